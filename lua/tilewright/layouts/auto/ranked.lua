-- Ranks annealed layouts. What only a start can have, and annealing cannot mend, counts again here.
local costs = require("tilewright.layouts.costs.class")
local lakes = require("tilewright.layouts.costs.lakes")
local lists = require("tilewright.base.lists")
local measure = require("tilewright.model.layout.measure")
local objective = require("tilewright.layouts.costs.objective")
local search = require("tilewright.layouts.optimiser.search")

---What a hole adds to the cost, and to that of single regions, in a map without lakes. It may be an
---inner sea, or a bay that an islet shuts.
local HOLE = { whole = 0.03, regions = 6 }

---The share of their weights by which gross blunders count again. A start that has shut an island
---out of its sea is compact, and so cheap in every other way.
local GROSS = { stranger = 0.3, torn = 0.7, reversed = 0.3 }

---@param task tw.Search
---@param results tw.Point[][]
---@param totals number[] is changed
local function add_holes(task, results, totals)
  local problems = lists.map(results, function(tiles)
    return { tiles = tiles, sites = tiles }
  end)
  for i, found in ipairs(measure.many(search.geography(task).ground, task.tiling, problems)) do
    totals[i] = totals[i] + (HOLE.whole + HOLE.regions / task.map.count) * found.holes
  end
end

---@param task tw.Search
---@param results tw.Point[][]
---@param totals number[] is changed
local function add_gross(task, results, totals)
  local terms = {}
  for _, name in ipairs({ "stranger", "torn", "reversed" }) do
    local weight = (costs.losses(task.goal.minimise) or {})[name] or 0
    table.insert(terms, { name = name, loss = name, weight = GROSS[name] * weight })
  end
  local how = { steps = 0, heat = 0, goal = { minimise = costs.new(terms) } }
  for _, found in ipairs(search.anneal(task, results, how)) do
    totals[found.start] = totals[found.start] + found.cost
  end
end

---@param task tw.Search
---@param results (tw.Point[]|{ cost: number })[]
---@return table[] results the best first
return function(task, results)
  local totals = lists.field(results, "cost")
  if not lakes.of(objective.known(task.map)) then
    add_holes(task, results, totals)
  end
  if #task.map:land_masses() > 1 then
    add_gross(task, results, totals)
  end
  return lists.pick(results, lists.order(totals))
end
