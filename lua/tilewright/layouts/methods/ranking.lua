-- Scores candidates by weighted criteria. A lower score is better.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local measures = require("tilewright.model.measures")

---@class tw.Criterion
---@field name string what its weight is called
---@field measure string
---@field weight number

---@class tw.Ranking
---@field how "sum"|"topsis"
---@field criteria tw.Criterion[]

local ranking = {}

---The released names of two weights, which differ from those of their measures.
local OLDER = { fourier = "shape", shape = "overlap", rough = "roughness" }

---Any ranking can also weigh each other measure of the map, from 0.
---@param how "sum"|"topsis"
---@param criteria tw.Criterion[]
---@return tw.Ranking
local function with_others(how, criteria)
  local own = lists.set(lists.field(criteria, "name"))
  local weighed = lists.set(lists.field(criteria, "measure"))
  for _, measure in ipairs(measures.ALL) do
    local name = OLDER[measure.name] or measure.name
    if not (own[name] or weighed[measure.name] or name == "S" or name == "D") then
      criteria[#criteria + 1] = { name = name, measure = measure.name, weight = 0 }
    end
  end
  return { how = how, criteria = criteria }
end

ranking.NAMED = {
  centroid = with_others("sum", {
    { name = "location", measure = "location", weight = 1 },
    { name = "adjacency", measure = "missing", weight = 1 },
    { name = "orientation", measure = "orientation", weight = 1 },
    { name = "roughness", measure = "rough", weight = 1 },
  }),
  coherent = with_others("sum", {
    { name = "loss", measure = "loss", weight = 1 },
    { name = "location", measure = "location", weight = 0.3 },
    { name = "contacts", measure = "lost", weight = 0.1 },
  }),
  snake = with_others("topsis", {
    { name = "location", measure = "location", weight = 1 },
    { name = "adjacency", measure = "adjacency", weight = 1 },
    { name = "orientation", measure = "link_angle", weight = 1 },
    { name = "shape", measure = "fourier", weight = 1 },
  }),
}

---The same ranking with some weights changed.
---@param from tw.Ranking
---@param weights? table<string, number>
---@return tw.Ranking
function ranking.weigh(from, weights)
  local rules, total, measure_of = {}, 0, {}
  for _, criterion in ipairs(from.criteria) do
    rules[criterion.name] = { "number", default = criterion.weight, min = 0, max = 1e9 }
    measure_of[criterion.name] = criterion.measure
  end
  weights =
    check.options("the table of weights (--costs)", measures.renamed(weights, measure_of), rules)
  local criteria = lists.fill(#from.criteria, function(i)
    total = total + weights[from.criteria[i].name]
    return check.merge(from.criteria[i], { weight = weights[from.criteria[i].name] })
  end)
  return total > 0 and { how = from.how, criteria = criteria }
    or check.fail("at least one weight must be above 0")
end

---@param criterion tw.Criterion
---@param value number
---@return number
function ranking.cost(criterion, value)
  return measures.shortfall(criterion.measure, value)
end

---Each candidate's score, and what each criterion adds to it. With TOPSIS the score is the distance
---from the best of each criterion, over that plus the distance from the worst.
---@param by tw.Ranking
---@param measured table<string, number>[]
---@return { score: number, costs: { name: string, value: number, share: number }[] }[]
function ranking.score(by, measured)
  local results = lists.fill(#measured, function()
    return { score = 0, costs = {}, near = 0, far = 0 }
  end)
  for _, criterion in ipairs(by.criteria) do
    local values, norm =
      criterion.weight > 0 and lists.field(measured, criterion.measure) or {}, 1e-300
    for _, value in ipairs(values) do
      norm = norm + value ^ 2
    end
    local sorted, unit = lists.known(values), criterion.weight / math.sqrt(norm)
    local higher = (measures.find(criterion.measure) or {}).better == "high"
    local best, worst = sorted[higher and #sorted or 1], sorted[higher and 1 or #sorted]
    for i, value in ipairs(values) do
      local part = by.how == "sum" and criterion.weight * ranking.cost(criterion, value)
        or (unit * (value - best)) ^ 2
      table.insert(results[i].costs, { name = criterion.name, value = value, share = part })
      results[i].near, results[i].far =
        results[i].near + part, results[i].far + (unit * (value - worst)) ^ 2
    end
  end
  return lists.fill(#results, function(i)
    local near, far = results[i].near, results[i].far
    local score = by.how == "sum" and near
      or near > 0 and math.sqrt(near) / (math.sqrt(near) + math.sqrt(far))
      or 0
    for _, cost in ipairs(results[i].costs) do
      cost.share = near ~= 0 and score * cost.share / near or 0
    end
    return { score = score, costs = results[i].costs }
  end)
end

return ranking
