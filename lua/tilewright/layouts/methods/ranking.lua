-- Scores candidates by weighted criteria. A lower score is better.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")

---@class tw.Criterion
---@field name string what its weight is called
---@field measure string
---@field weight number
---@field higher? boolean whether more of the measure is better; it is then at most 1

---@class tw.Ranking
---@field how "sum"|"topsis"
---@field criteria tw.Criterion[]

local ranking = {}

---Any ranking can also weigh these.
local OTHERS = {
  { name = "roughness", measure = "rough" },
  { name = "shape", measure = "fourier", higher = true },
  { name = "overlap", measure = "shape", higher = true },
  { name = "false", measure = "false" },
  { name = "order", measure = "order", higher = true },
  { name = "coast", measure = "coast", higher = true },
  { name = "loss", measure = "loss" },
}

---@param how "sum"|"topsis"
---@param criteria tw.Criterion[]
---@return tw.Ranking
local function with_others(how, criteria)
  local own = lists.set(lists.field(criteria, "name"))
  for _, other in ipairs(OTHERS) do
    criteria[#criteria + 1] = not own[other.name] and check.merge(other, { weight = 0 }) or nil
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
    { name = "adjacency", measure = "adjacency", weight = 1, higher = true },
    { name = "orientation", measure = "link_angle", weight = 1 },
    { name = "shape", measure = "fourier", weight = 1, higher = true },
  }),
}

---The same ranking with some weights changed.
---@param from tw.Ranking
---@param weights? table<string, number>
---@return tw.Ranking
function ranking.weigh(from, weights)
  local rules, total = {}, 0
  for _, criterion in ipairs(from.criteria) do
    rules[criterion.name] = { "number", default = criterion.weight, min = 0, max = 1e9 }
  end
  weights = check.options("the table of weights", weights, rules)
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
  return criterion.higher and 1 - value or value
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
    local best, worst =
      sorted[criterion.higher and #sorted or 1], sorted[criterion.higher and 1 or #sorted]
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
      cost.share = near > 0 and score * cost.share / near or 0
    end
    return { score = score, costs = results[i].costs }
  end)
end

return ranking
