-- tw.anneal: improves who goes where, for any cost.
local check = require("tilewright.base.check")
local core = require("tilewright.native.anneal")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local settings = require("tilewright.base.settings")

---@class tw.AnnealOptions
---@field minimise tw.Cost the objective
---@field limit? tw.Cost may not rise by more than `slack` above its value at the start
---@field slack? number 0 by default
---@field moves? { near?: number, any?: number, alike?: number, home?: number } proportions of swaps with a near tile, any tile, a region alike in value, or a tile beside a true neighbour's; 3 near to 1 any by default
---@field within? tw.Source regions swap only with those of the same value
---@field fixed? fun(region: tw.Region): any the regions that stay where they are
---@field heat? number scales the first temperature; 0 only goes downhill
---@field pull? number draws regions home while it is hot, so that the layout does not fold; try 12
---@field swaps? integer tried in each restart
---@field restarts? integer run on threads; the best is kept
---@field seed? integer

local WEIGHT = { "number", min = 0 }

---For each tile, the group within which it swaps, or 0 if it does not.
---@param layout tw.Layout
---@param options tw.AnnealOptions
---@return integer[]
local function groups(layout, options)
  local map = layout.map
  local group_of = options.within and lists.group(map:texts(options.within))
  return lists.fill(layout.tiles.count, function(tile)
    local region = layout.region_of[tile]
    if region > 0 and options.fixed and options.fixed(map:region(region)) then
      return 0
    end
    return not group_of and 1 or group_of[region] or 0
  end)
end

---Swaps regions to lower a cost. Returns the best layout that it met within the limit, which is
---never worse than the start.
---@param layout tw.Layout
---@param options tw.AnnealOptions
---@return tw.Layout
---@usage tw.anneal(layout, { minimise = -tw.cost.correlation("high"), limit = tw.cost.distortion(), slack = 0.5, swaps = 1e5 })
return function(layout, options)
  check.value("tw.anneal: the first argument", layout, "tw.Layout")
  options = check.options("tw.anneal", options, {
    minimise = { "tw.Cost", required = true },
    limit = "tw.Cost",
    slack = { "number", min = 0 },
    moves = { "table", default = { near = 3, any = 1 } },
    within = "string|table|function",
    fixed = "function",
    heat = { "number", default = 1, min = 0 },
    pull = { "number", default = 0, min = 0 },
    swaps = { "integer", default = math.max(10000000, 25000 * layout.map.count), min = 0 },
    restarts = { "integer", default = 1, min = 1, max = 4096 },
    seed = { "integer", default = settings.seed },
  })
  if options.slack and not options.limit then
    check.fail("tw.anneal: `slack` needs a `limit`, the cost that it applies to")
  end
  local moves = check.options(
    "tw.anneal: moves",
    options.moves,
    { near = WEIGHT, any = WEIGHT, alike = WEIGHT, home = WEIGHT }
  )
  local _ <close> = progress.start("Annealing")
  local problem = check.merge(options.minimise:_problem(layout, options.limit), {
    group = groups(layout, options),
    slack = options.limit and (options.slack or 0),
    moves = moves,
    heat = options.heat,
    pull = options.pull,
    swaps = options.swaps,
    restarts = options.restarts,
    seed = options.seed,
  })
  return layouts.from_regions(layout.map, layout.tiles, core.anneal(problem), layout.value)
end
