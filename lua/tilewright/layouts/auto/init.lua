-- The automatic method: layouts from the warp and from the papers' methods, annealed.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.options")
local finish = require("tilewright.layouts.auto.finish")
local frame = require("tilewright.layouts.auto.frame")
local geography = require("tilewright.layouts.costs.geography")
local grant = require("tilewright.layouts.constraints.grant")
local insets = require("tilewright.layouts.auto.insets")
local line_up = require("tilewright.layouts.auto.line_up")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local ranked = require("tilewright.layouts.auto.ranked")
local search = require("tilewright.layouts.optimiser.search")
local sorted = require("tilewright.layouts.auto.sorted")
local starts = require("tilewright.layouts.auto.starts")
local tilings = require("tilewright.model.tiles.tiling")

local auto = {}

---The share of the usual steps that a map needs. An island of one region soon finds its place.
---@param map tw.Map
---@return number
local function need(map)
  local alone = 0
  for _, neighbours in ipairs(map:neighbours()) do
    if #neighbours == 0 then
      alone = alone + 1
    end
  end
  return 1 - 0.8 * alone / map.count
end

---Anneals many starts briefly, and then the two best at length. A huge map has too few steps for
---each region to come back from much heat.
---@param task tw.Search
---@param tiles tw.Point[][]
---@return tw.Point[]
local function best_of(task, tiles)
  local steps <close> = progress.start("Annealing", 7)
  steps:step(3)
  local huge = task.map.count > search.HUGE
  local share = need(task.map) * (task.map.count > starts.LARGE and 0.5 or 1.2)
  local tried = search.anneal(task, tiles, {
    steps = search.steps(task, share / math.max(#tiles, 6)),
    heat = huge and 0.7 or 1.6,
    last_heat = 0.25,
    outlines = task.map.count > starts.LARGE and tiles or nil,
  })
  steps:step(4)
  tried = ranked(task, tried)
  local two = { tried[1], tried[2] or tried[1] }
  local best = search.anneal(task, two, {
    steps = search.steps(task, need(task.map) * (huge and 0.5 or 0.85)),
    heat = huge and 0.8 or 1.5,
    last_heat = 0.15,
    outlines = two[1].outline and lists.field(two, "outline"),
  })
  return ranked(task, best)[1]
end

---@param map tw.Map
---@param options tw.AutoOptions checked
---@return tw.Layout
local function lay_out(map, options)
  local steps <close> = progress.start("Searching", 10)
  steps:step()
  local task = search.new(map, tilings.named(options.tile), options)
  steps:step(2)
  local found, wanted = starts.of(task), task.goal
  if options.minimise then
    found = lists.map(found, function(tiles)
      return board.at_origin(tiles, task.tiling) -- where a cost of places will find them
    end)
    search.calibrate(task, found[1])
  end
  if options.limit then -- slack counts from the default layout
    task.goal = { minimise = geography(options.weights) }
  end
  steps:step(7)
  local tiles = board.at_origin(best_of(task, found), task.tiling)
  if options.gaps then
    tiles = board.spread(tiles, task.tiling, task.keys)
  end
  local free = board.at_origin(line_up.all(task, tiles), task.tiling)
  tiles = grant.moving(task, free)
  if options.limit or options.minimise and (options.pins or options.gaps) then
    local how = { goal = wanted, steps = search.steps(task, 1), heat = 0.4 }
    tiles = search.improve(task, tiles, how, 2)
  end
  return finish.layout(task, tiles == free and tiles or line_up.placed(task, tiles))
end

---The default layout: land and sea are laid out together, and improved by annealing.
---@param map tw.Map
---@param options? tw.AutoOptions
---@return tw.Layout
---@usage tw.auto(map, { tile = "hex", effort = 0.1 })
function auto.layout(map, options)
  check.value("tw.auto: the first argument", map, "tw.Map")
  options = check.options("tw.auto", options, declared.auto)
  options.frame = options.frame and frame.ratio(options.frame)
  local placed
  local layout = sorted(map, options, function(ordered, given)
    ordered, placed = insets.moved(ordered, given)
    return frame.fitted(ordered, given, lay_out)
  end)
  layout._placed = placed
  return layout
end

return auto
