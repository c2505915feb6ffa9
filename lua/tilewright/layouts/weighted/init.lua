-- tw.mosaic: a map on which each region has its own number of tiles.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.weighted.options")
local geometry = require("tilewright.native.geometry")
local groups = require("tilewright.layouts.constraints.groups")
local lands = require("tilewright.layouts.methods.lands")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local mosaic = require("tilewright.layouts.coherent.mosaic")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local set = require("tilewright.model.tiles.set")
local settings = require("tilewright.base.settings")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

local MOST_TILES = 200000

---@param map tw.Map
---@param source tw.Source
---@return integer[]
local function counts_of(map, source)
  local counts = map:values(source)
  for region, count in ipairs(counts) do
    local where = "tw.mosaic: the tiles of " .. text.quote(map.ids[region])
    counts[region] =
      check.value(where, count or nil, { "integer", required = true, min = 1, max = MOST_TILES })
  end
  if lists.sum(counts) > MOST_TILES then
    check.fail(
      "%s tiles are over the limit of %s: let each stand for more",
      text.number(lists.sum(counts)),
      text.number(MOST_TILES)
    )
  end
  return counts
end

---The best of a few mosaics of one land mass: with the least border lost, and then nearest to shape.
---@param land tw.Draft
---@param counts integer[] for the whole map
---@param keys string[]? of the groups
---@param options table
---@return tw.MosaicResult
local function best_mosaic(land, counts, keys, options)
  local own = lists.pick(counts, land.regions)
  local shapes = geometry.transform(
    geometry.select(land.map:_for_layout():shapes(), land.regions),
    lists.fill(#own, land.matrix)
  )
  local parents = keys and lists.group(lists.pick(keys, land.regions)) or lists.range(#own)
  local task = {
    shapes = shapes,
    counts = own,
    parents = parents,
    contacts = mosaic.contacts(shapes, land.neighbours, 0.01),
  }
  local tries = math.max(1, math.min(2 * #own, 8, 20000 // lists.sum(own)))
  local results = mosaic.many(
    lists.fill(tries, function(i)
      return check.merge(
        task,
        { shift = { x = i * 0.618 % 1, y = i * 0.414 % 1 }, seed = options.seed + i }
      )
    end),
    tilings.named(options.tile),
    mosaic.MANY_PARTS
  )
  return results[lists.order(lists.field(results, "cost"))[1]]
end

---Islands are anchored by regions, so each region's first tile comes before all the others.
---@param land tw.Draft
---@param tiles tw.MosaicResult
---@return tw.Draft draft with `placed`, and `owners`, the region of each
local function as_draft(land, tiles)
  local placed, owners, rest = {}, {}, {}
  for i, part in ipairs(tiles.part_of) do
    table.insert(part ~= tiles.part_of[i - 1] and placed or rest, i)
  end
  table.move(rest, 1, #rest, #placed + 1, placed)
  for k, i in ipairs(placed) do
    owners[k] = land.regions[tiles.part_of[i]]
  end
  return lands.change(land, { placed = lists.pick(tiles, placed), owners = owners })
end

---A layout with several tiles for each region. Each region is one piece of exactly its count, in
---about its own shape, and touches its neighbours wherever it can.
---@param map tw.Map
---@param counts tw.Source whole numbers, each at least 1
---@param options? tw.MosaicOptions
---@return tw.Layout
---@usage tw.mosaic(map, tw.apportion(map, "population", { per = 3e6 }), { tile = "hex" })
return function(map, counts, options)
  check.value("tw.mosaic: the first argument", map, "tw.Map")
  options = check.options("tw.mosaic", options, declared.mosaic)
  options.seed = options.seed or settings.seed
  counts = counts_of(map, counts)
  local task <close> = progress.start("Making the mosaic", lists.sum(counts))
  local tiling, keys, lost =
    tilings.named(options.tile), options.group and map:texts(options.group), {}
  local drafts = lists.map(lands.split(map), function(land)
    task:step(lists.sum(lists.pick(counts, land.regions)))
    local tiles = best_mosaic(land, counts, keys, options)
    for _, contact in ipairs(tiles.lost) do
      lost[#lost + 1] = { land.regions[contact[1]], land.regions[contact[2]] }
    end
    return as_draft(land, tiles)
  end)
  if lost[1] then
    report.note("%s", mosaic.describe_loss(lost, map.names))
  end
  local centres, owners = {}, {}
  for _, draft in ipairs(lands.place({ drafts }, tiling)[1]) do
    table.move(draft.placed, 1, #draft.placed, #centres + 1, centres)
    table.move(draft.owners, 1, #draft.owners, #owners + 1, owners)
  end
  if options.gaps then
    centres = board.spread(centres, tiling, lists.pick(keys or map.ids, owners))
  end
  centres = board.at_origin(centres, tiling)
  local layout = layouts.from_regions(map, set.at_centres(tiling, centres), owners)
  if keys then
    groups.report_splits(layout, keys)
  end
  return layout
end
