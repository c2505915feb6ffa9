-- tw.anneal: improves a layout for any cost, with whichever annealer that takes.
local check = require("tilewright.base.check")
local constraints = require("tilewright.layouts.constraints")
local costs = require("tilewright.layouts.costs.class")
local mosaics = require("tilewright.layouts.weighted.improve")
local progress = require("tilewright.base.progress")
local search = require("tilewright.layouts.optimiser.search")
local settings = require("tilewright.base.settings")
local swaps = require("tilewright.layouts.optimiser.swaps")

---@class tw.AnnealOptions: tw.Constraints
---@field minimise tw.Cost the objective
---@field limit? tw.Cost may not rise by more than `slack` above its value at the start
---@field slack? number 0 by default
---@field tiles? "fixed"|"moving" whether the outline may change too; fixed by default
---@field moves? { near?: number, any?: number, alike?: number, home?: number } proportions of swaps with a near tile, any tile, a region alike in value, or a tile beside a true neighbour's; 3 near to 1 any by default. For fixed tiles, and no cost of geography.
---@field within? tw.Source regions swap only with those of the same value
---@field fixed? fun(region: tw.Region): any the regions that stay where they are
---@field heat? number scales the first temperature; 0 only goes downhill
---@field pull? number draws regions home while it is hot, so that the layout does not fold; try 12. For the same searches as `moves`.
---@field swaps? integer tried in each restart
---@field restarts? integer run on threads; the best is kept
---@field seed? integer

local WEIGHT = { "number", min = 0 }

---@param task tw.Search
---@param layout tw.Layout which fulfils its wishes
---@param options tw.AnnealOptions
---@return tw.Layout
local function on_a_field(task, layout, options)
  local centres = constraints.centres(layout)
  task.start = layout
  search.calibrate(task, centres)
  local how = { steps = options.swaps or search.steps(task, 1), heat = 0.5 * options.heat }
  return constraints.layout(task, search.improve(task, centres, how, options.restarts))
end

---Lowers a cost. The start is the layout, changed as far as pins and groups need. The result is the
---best layout that it met within the limit, which is never worse than that start.
---@param layout tw.Layout
---@param options tw.AnnealOptions
---@return tw.Layout
---@usage tw.anneal(layout, { minimise = -tw.cost.correlation("high"), limit = tw.cost.distortion(), slack = 0.5, swaps = 1e5 })
return function(layout, options)
  check.value("tw.anneal: the first argument", layout, "tw.Layout")
  options = check.options(
    "tw.anneal",
    options,
    check.merge(search.CONSTRAINTS, {
      minimise = { "tw.Cost", required = true },
      limit = "tw.Cost",
      slack = { "number", min = 0 },
      tiles = { "string", default = "fixed", choices = { "fixed", "moving" } },
      moves = { "table", default = { near = 3, any = 1 } },
      within = "string|table|function",
      fixed = "function",
      heat = { "number", default = 1, min = 0 },
      pull = { "number", default = 0, min = 0 },
      swaps = { "integer", min = 0 },
      restarts = { "integer", default = 1, min = 1, max = 4096 },
      seed = { "integer", default = settings.seed },
    })
  )
  options.moves = check.options(
    "tw.anneal: moves",
    options.moves,
    { near = WEIGHT, any = WEIGHT, alike = WEIGHT, home = WEIGHT }
  )
  local _ <close> = progress.start("Annealing")
  if layout.weighted then
    return mosaics.anneal(layout, options)
  end
  local task = constraints.search(layout, options)
  layout = constraints.impose(task)
  if task.fixed and not (costs.losses(options.minimise) or costs.losses(options.limit)) then
    return swaps(task, layout, options)
  end
  return on_a_field(task, layout, options)
end
