-- The quick annealer, which swaps what fixed tiles hold, for costs that are means.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local core = require("tilewright.native.anneal")
local costs = require("tilewright.layouts.costs.class")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local search = require("tilewright.layouts.optimiser.search")
local wishes = require("tilewright.layouts.constraints.wishes")

---For each tile, the group within which it swaps, or 0 if it does not.
---@param task tw.Search
---@param layout tw.Layout
---@param frozen tw.Point[]
---@return integer[]
local function swapping_groups(task, layout, frozen)
  local groups = lists.map(layout.region_of, function(region)
    if not task.within then
      return 1
    end
    return task.within[region] or 0
  end)
  for _, points in ipairs({ frozen, task.still or {} }) do
    for _, point in ipairs(points) do
      local col, row = task.tiling:nearest(point.x, point.y)
      local tile = layout.tiles:index(col, row)
      if tile then
        groups[tile] = 0
      end
    end
  end
  return groups
end

---The groups and zones, on each island of the tiles in use.
---@param task tw.Search
---@param layout tw.Layout
---@return integer[][]?
local function layers_of(task, layout)
  if not (task.keys or task.zones) then
    return nil
  end
  local used = layout.tiles:select(layout.tile_of)
  local layers = search.layers(task, (base.pieces(used.count, used:_pairs())))
  table.remove(layers, 1)
  return layers
end

---@param task tw.Search
---@param layout tw.Layout which fulfils its wishes
---@param options tw.AnnealOptions checked
---@return tw.Layout
return function(task, layout, options)
  local tiles, goal, rules = layout.tiles, task.goal, wishes.rules(task.wishes, task.tiling)
  local problem = check.merge(costs.arena(layout, tiles, goal.minimise, goal.limit), {
    holder = layout.region_of,
    importance = task.importance,
    group = swapping_groups(task, layout, rules.frozen),
    layers = layers_of(task, layout),
    wishes = rules.wishes,
    on_rim = rules.on_rim,
    slack = goal.slack,
    moves = options.moves,
    heat = options.heat,
    pull = options.pull,
    swaps = options.swaps or math.max(10000000, 25000 * layout.map.count),
    restarts = options.restarts,
    seed = options.seed,
  })
  if tiles.tiling.uneven then
    problem.uneven, problem.origin = tiles.tiling, tiles.origin
  end
  if #rules.on_rim > 0 or tiles.count > layout.map.count then
    problem.edges = lists.map(tiles.cells, function(tile)
      return #tiles.tiling:cell(tile.col, tile.row).sides
    end)
  end
  return layouts.from_regions(layout.map, tiles, core.anneal(problem), layout.value)
end
