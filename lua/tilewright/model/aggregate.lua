-- The ways to make one number of a group's numbers. Missing values are left out.
local lists = require("tilewright.base.lists")

local aggregate = {}

---@alias tw.AggregateName "sum"|"mean"|"median"|"min"|"max"|"count"

---Whole numbers give a whole number, unless their sum is too large for one.
---@param values number[]
---@return number
local function sum(values)
  local exact, rounded = 0, 0.0
  for _, value in ipairs(values) do
    exact, rounded = exact + value, rounded + value
  end
  return math.abs(rounded) < 2 ^ 62 and exact or rounded
end

---@param values number[]
---@return number[] values
local function sorted(values)
  table.sort(values)
  return values
end

---Each takes at least one number, in a list that it may reorder.
---@type table<string, fun(values: number[]): number>
local FOLDS = {
  sum = sum,
  mean = function(values)
    return sum(values) / #values
  end,
  median = function(values)
    return lists.quantile(sorted(values), 0.5)
  end,
  min = function(values)
    return sorted(values)[1]
  end,
  max = function(values)
    return sorted(values)[#values]
  end,
  count = function(values)
    return #values
  end,
}

aggregate.NAMES = { "sum", "mean", "median", "min", "max", "count" }

---@param known number[] at least one, in a list that may be reordered
---@param how tw.AggregateName
---@return number
function aggregate.fold(known, how)
  return FOLDS[how](known)
end

---One number for each group. "count" counts the values that are not missing.
---@param values (number|false)[]
---@param members integer[][] for each group, positions in `values`
---@param how tw.AggregateName
---@return (number|false)[] results false for a group with no value, whose count is 0
function aggregate.of(values, members, how)
  return lists.map(members, function(positions)
    local known = {}
    for _, position in ipairs(positions) do
      if values[position] then
        known[#known + 1] = values[position]
      end
    end
    if #known == 0 and how ~= "count" then
      return false
    end
    return FOLDS[how](known)
  end)
end

---Each group's weighted mean, over the members that have both a value and a weight.
---@param values (number|false)[]
---@param members integer[][] for each group, positions in `values`
---@param weights (number|false)[] none negative: see `aggregate.first_negative`
---@return (number|false)[] means false where the weights add up to nothing
function aggregate.weighted_mean(values, members, weights)
  return lists.map(members, function(positions)
    local total, weight = 0.0, 0.0
    for _, position in ipairs(positions) do
      if values[position] and weights[position] then
        total = total + 1.0 * values[position] * weights[position]
        weight = weight + weights[position]
      end
    end
    return weight > 0 and total / weight
  end)
end

---@param weights (number|false)[]
---@return integer? position of the first weight that cannot be one
function aggregate.first_negative(weights)
  for position, weight in ipairs(weights) do
    if weight and weight < 0 then
      return position
    end
  end
end

return aggregate
