-- The automatic method: the other methods' best layouts, annealed.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local groups = require("tilewright.layouts.constraints.groups")
local geography = require("tilewright.layouts.costs.geography")
local grant = require("tilewright.layouts.constraints.grant")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local methods = require("tilewright.layouts.methods")
local mosaics = require("tilewright.layouts.weighted.improve")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.optimiser.search")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

---@class tw.AutoOptions: tw.SteeringOptions
---@field tile? string the tiling

local auto = {}

---Beyond this many regions annealing can only blur a peninsula, and not make one. So it starts from
---coherent layouts alone, and keeps to their outlines.
local LARGE = 150

---On a huge map the snake may keep neighbours far better, but it closes narrow bays. So it gives the
---starts only if its loss is below this share of the coherent one.
local CLEARLY = 0.9

---The map with a link between each two regions that are to touch, so that they share a land mass.
---@param own tw.Search
---@return tw.Map
local function bridged(own)
  local links = {}
  for _, wish in ipairs(own.wishes) do
    links[#links + 1] = wish.kind == "touches"
        and { own.map.ids[wish.region], own.map.ids[wish.other] }
      or nil
  end
  return links[1] and own.map:edit_neighbours({ add = links }) or own.map
end

---The best few candidates of each method, with their groups in one piece.
---@param own tw.Search
---@return tw.Point[][]
local function starts_of(own)
  local map, starts = bridged(own), {}
  local names, coherent_loss = { "coherent", "centroid", "snake" }, nil
  if map.count > LARGE then
    names = { "coherent", map.count > search.HUGE and not own.keys and "snake" or nil }
  end
  local task <close> = progress.start("Trying layouts", #names)
  for _, name in ipairs(names) do
    task:step()
    local options = {
      tile = own.tiling,
      seed = own.options.seed,
      limit = math.min(48, 4 + 30000 // map.count),
    }
    options.parts = name == "coherent" and own.keys or nil
    local found = methods[name](map, options)
    found = name == "coherent" and found or found:rank({ loss = 100 })
    if coherent_loss and map.count > LARGE then
      if found[1].measures.loss > CLEARLY * coherent_loss then
        break
      end
      starts = {}
    end
    coherent_loss = found[1].measures.loss
    for rank = 1, math.min(#found, 4) do
      local tiles, split = found[rank]._task.tiles, {}
      if own.keys then
        tiles, split = board.gather(tiles, own.tiling, own.keys, own.options.seed)
      end
      starts[#starts + 1] = #split == 0 and tiles or nil
    end
  end
  return starts
end

---The tiles with their gaps and wishes.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
local function granted(own, tiles)
  if own.options.gaps then
    tiles = board.at_origin(board.spread(tiles, own.tiling, own.keys), own.tiling)
  end
  return grant.moving(own, tiles)
end

---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Layout
local function finished(own, tiles)
  local layout = layouts.from_centres(own.map, own.tiling, tiles)
  local _, split = board.gather(tiles, own.tiling, own.keys or own.map.ids, own.options.seed)
  if #split > 0 then
    check.fail(
      "these tiles cannot hold %s in one piece: %s\n  choose another method, or fewer wishes",
      text.count(#split, "group"),
      text.list(split)
    )
  elseif own.keys then
    groups.report_splits(layout, own.keys)
  end
  return layout
end

---The default layout: the best of three methods, improved by annealing.
---@param map tw.Map
---@param options? tw.AutoOptions
---@return tw.Layout
---@usage tw.auto(map, { tile = "hex", effort = 0.1 })
function auto.layout(map, options)
  check.value("tw.auto: the first argument", map, "tw.Map")
  options = check.options("tw.auto", options, check.merge(search.RULES, { tile = tilings.rule }))
  local task <close> = progress.start("Searching", 10)
  task:step()
  local own = search.new(map, tilings.named(options.tile), options)
  task:step(2)
  local starts, wanted = starts_of(own), own.goal
  if options.minimise then
    starts = lists.map(starts, function(tiles)
      return board.at_origin(tiles, own.tiling) -- where a cost of places will find them
    end)
    search.calibrate(own, starts[1])
  end
  if options.limit then -- slack counts from the default layout
    own.goal = { minimise = geography(options.weights) }
  end
  starts = lists.map(starts, function(tiles)
    return search.with_islands_set(own, tiles)
  end)
  task:step(3)
  -- Many starts briefly, and then the two best at length.
  local tried = search.anneal(own, starts, {
    steps = search.steps(own, (map.count > search.HUGE and 0.5 or 1.5) / math.max(#starts, 6)),
    heat = 0.5,
    outlines = map.count > LARGE and starts or nil,
  })
  task:step(4)
  local two = { tried[1], tried[2] or tried[1] }
  local best = search.anneal(own, two, {
    outlines = two[1].outline and lists.field(two, "outline"),
    steps = search.steps(own, 1),
    heat = 0.4,
  })
  local tiles = granted(own, board.at_origin(best[1], own.tiling))
  if options.limit or options.minimise and (options.pins or options.gaps) then
    tiles =
      search.improve(own, tiles, { goal = wanted, steps = search.steps(own, 1), heat = 0.4 }, 2)
  end
  return finished(own, tiles)
end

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
  local result = finished(own, granted(own, tiles))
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
