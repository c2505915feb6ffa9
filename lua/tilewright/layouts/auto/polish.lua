-- Changes a layout that there is already: tw.polish and tw.steer.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local finish = require("tilewright.layouts.auto.finish")
local groups = require("tilewright.layouts.constraints.groups")
local lists = require("tilewright.base.lists")
local mosaics = require("tilewright.layouts.weighted.improve")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.optimiser.search")
local text = require("tilewright.base.text")

local auto = {}

---Gives each region that has no tile one on the edge of the mass where it belongs.
---@param map tw.Map
---@param tiling tw.Tiling
---@param was (tw.Point|false)[]
---@return tw.Point[]
local function completed(map, tiling, was)
  local tiles, centroids, mass_of = table.move(was, 1, #was, 1, {}), map:centroids(), {}
  for mass, regions in ipairs(map:land_masses()) do
    for _, region in ipairs(regions) do
      mass_of[region] = mass
    end
  end
  for region = 1, map.count do
    local kin, others, nearest, least = {}, {}, nil, math.huge
    for other, tile in ipairs(tiles[region] and {} or tiles) do
      local gap = tile and lists.distance(centroids[region], centroids[other]) or math.huge
      nearest, least = gap < least and other or nearest, math.min(least, gap)
      local into = mass_of[other] == mass_of[region] and kin or others
      into[#into + 1] = tile or nil
    end
    if nearest then
      local point = lists.move(
        { centroids[region] },
        centroids[nearest],
        tiles[nearest],
        least > 0 and (kin[1] and 0.7 or 2) / least or 0
      )[1]
      tiles[region] = board.free_cell(tiling, point, kin, others, {})
    end
  end
  return tiles
end

---@class tw.PolishOptions: tw.SteeringOptions
---@field map? tw.Map a newer map: its new regions are fitted in, and those that it lacks left out
---@field counts? tw.Source new numbers of tiles for the regions, as tw.mosaic takes them
---@field inertia? number how much a tile must gain to move; about 0.4 is one pair of neighbours

---@param where string
---@param layout tw.Layout
---@param options tw.PolishOptions?
---@param improve boolean
---@return tw.Layout
local function changed(where, layout, options, improve)
  check.value(where .. ": the first argument", layout, "tw.Layout")
  local inertia = { "number", default = 0.6, min = 0, max = 1000 }
  options = check.options(
    where,
    options,
    check.merge(search.RULES, {
      map = { "tw.Map", default = layout.map },
      inertia = inertia,
      counts = "string|table|function",
    })
  )
  local task <close> = progress.start("Polishing", 2)
  task:step()
  if layout.weighted or options.counts then
    return mosaics.change(where, layout, options, improve)
  end
  local map, tiling = options.map, layout.tiles.tiling
  local own, new = search.new(map, tiling, options), {}
  own.fence = layout.tiles.grid
      and layout.tiles.count >= map.count
      and board.around(
        lists.move(layout.tiles.cells, layout.tiles.origin, { x = 0, y = 0 }, 1),
        tiling,
        1
      )
    or nil
  local was = lists.map(map.ids, function(id)
    local tile = layout.tiles.cells[layout.tile_of[layout.map:index(id)]]
    new[#new + 1] = not tile and id or nil
    return tile and lists.move({ tile }, layout.tiles.origin, { x = 0, y = 0 }, 1)[1] or false
  end)
  if #new == map.count then
    check.fail("%s: the layout has none of the map's regions", where)
  elseif #new > 0 then
    report.note("fitted in %s: %s", text.count(#new, "new region"), text.list(new))
  end
  local tiles = completed(map, tiling, was)
  if own.keys then
    tiles = groups.attach(map, tiling, tiles, own.keys)
    tiles = board.gather(tiles, tiling, own.keys, options.seed)
  end
  task:step()
  if options.minimise then
    search.calibrate(own, tiles)
  end
  if improve or #new > 0 then
    tiles = search.anneal(
      own,
      { tiles, tiles },
      { steps = search.steps(own, 0.5), heat = 0.4, stay = was, inertia = options.inertia }
    )[1]
  end
  local result = finish.layout(own, finish.granted(own, tiles))
  return options.gaps and result or result:_moved_by(layout.tiles.origin)
end

---Improves a layout, and moves few of its tiles.
---@param layout tw.Layout
---@param options? tw.PolishOptions
---@return tw.Layout
---@usage tw.polish(found:layout(), { effort = 0.1 })
function auto.polish(layout, options)
  return changed("tw.polish", layout, options, true)
end

---Changes a layout only as far as groups and pins need.
---@param layout tw.Layout
---@param options? tw.PolishOptions
---@return tw.Layout
---@usage tw.steer(found:layout(), { pins = { { id = "48", relation = "south", other = "40" } }, effort = 0.1 })
function auto.steer(layout, options)
  return changed("tw.steer", layout, options, false)
end

return auto
