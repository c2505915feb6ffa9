-- tw.anneal: improves a layout for any cost, with whichever annealer that takes.
local check = require("tilewright.base.check")
local constraints = require("tilewright.layouts.constraints")
local costs = require("tilewright.layouts.costs.class")
local declared = require("tilewright.layouts.optimiser.options")
local mosaics = require("tilewright.layouts.weighted.improve")
local progress = require("tilewright.base.progress")
local search = require("tilewright.layouts.optimiser.search")
local settings = require("tilewright.base.settings")
local swaps = require("tilewright.layouts.optimiser.swaps")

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
  options = check.options("tw.anneal", options, declared)
  options.seed = options.seed or settings.seed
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
