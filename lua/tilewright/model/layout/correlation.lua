-- D as the annealers take it, for any number of columns.
local anneal = require("tilewright.native.anneal")
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---One column is given as `values`. Several are `columns`, whose `shares` of D add up to 1.
---@class tw.CorrelationTerm
---@field kind "correlation"
---@field values? (number|false)[]
---@field columns? (number|false)[][]
---@field shares? number[]
---Where columns lack different regions, each counts other pairs, and the term only estimates their
---mean. Its parts, one for each set of missing regions, give it exactly.
---@field parts? { term: tw.CorrelationTerm, share: number }[]

local correlation = {}

local MOST_CATEGORIES = 256

---A column of 0 and 1 for each category, whose share follows its variance. Their D is then
---Moran's I of the vectors that mark each region's category.
---@param column tw.ProfileColumn
---@return (number|false)[][] columns
---@return number[] shares
local function indicators(column)
  local known = lists.known(column.values)
  local _, members, names = lists.group(known)
  if #names > MOST_CATEGORIES then
    check.fail(
      "%s has %d categories, and D takes at most %d: merge some, or choose another column",
      column.name and text.quote(column.name) or "the value",
      #names,
      MOST_CATEGORIES
    )
  elseif #names < 2 then
    local constant = lists.map(column.values, function(value)
      return value and 0
    end)
    return { constant }, { 1 }
  end
  local columns, variances = {}, {}
  for i, name in ipairs(names) do
    variances[i] = #members[i] * (#known - #members[i])
    columns[i] = lists.map(column.values, function(value)
      return value and (value == name and 1 or 0)
    end)
  end
  local total = lists.sum(variances)
  return columns, lists.map(variances, function(variance)
    return variance / total
  end)
end

---Numbers alone, and no column that has no weight.
---@param profile tw.ProfileColumn[]
---@return (number|false)[][] columns
---@return number[] shares which add up to 1
function correlation.numbers(profile)
  local columns, shares, total = {}, {}, lists.sum(lists.field(profile, "weight"))
  for _, column in ipairs(profile) do
    if column.weight > 0 then
      local found, within = { column.values }, { 1 }
      if column.category then
        found, within = indicators(column)
      end
      for i, values in ipairs(found) do
        table.insert(columns, values)
        table.insert(shares, within[i] * column.weight / total)
      end
    end
  end
  return columns, shares
end

---@param columns (number|false)[][]
---@param weights number[]
---@return tw.CorrelationTerm
local function term_of(columns, weights)
  if #columns == 1 then
    return { kind = "correlation", values = columns[1] }
  end
  local total = lists.sum(weights)
  local shares = lists.map(weights, function(weight)
    return weight / total
  end)
  return { kind = "correlation", columns = columns, shares = shares }
end

---@param values (number|false)[]
---@return string
local function missing_regions(values)
  local missing = {}
  for region, value in ipairs(values) do
    if not value then
      missing[#missing + 1] = region
    end
  end
  return table.concat(missing, " ")
end

---@param map tw.Map
---@param value tw.Profile
---@return tw.CorrelationTerm
function correlation.term(map, value)
  local columns, shares = correlation.numbers(map:profile(value))
  local term = term_of(columns, shares)
  local _, members = lists.group(lists.map(columns, missing_regions))
  if #members > 1 then
    term.parts = lists.map(members, function(alike)
      local weights = lists.pick(shares, alike)
      return { term = term_of(lists.pick(columns, alike), weights), share = lists.sum(weights) }
    end)
  end
  return term
end

---Puts the regions of any term's columns in a new order.
---@param term table it is changed
---@param order integer[]
function correlation.reorder(term, order)
  term.values = term.values and lists.pick(term.values, order)
  term.columns = term.columns
    and lists.map(term.columns, function(values)
      return lists.pick(values, order)
    end)
  for _, part in ipairs(term.parts or {}) do
    correlation.reorder(part.term, order)
  end
end

---The exact value of any term, with or without parts.
---@param problem table as the annealer evaluates it, but for its terms
---@param term table
---@return number mean
---@return number[]? means with `problem.each`, that at each region, or NaN
function correlation.evaluate(problem, term)
  if not term.parts then
    local values, means = anneal.evaluate(check.merge(problem, { terms = { term } }))
    return values[1], means
  end
  local total, sums, shares = 0, {}, {}
  for _, part in ipairs(term.parts) do
    local mean, means = correlation.evaluate(problem, part.term)
    total = total + part.share * mean
    for region, here in ipairs(means or {}) do
      if here == here then
        sums[region] = (sums[region] or 0) + part.share * here
        shares[region] = (shares[region] or 0) + part.share
      end
    end
  end
  if not problem.each then
    return total
  end
  return total,
    lists.fill(#problem.sites, function(region)
      return sums[region] and sums[region] / shares[region] or 0 / 0
    end)
end

return correlation
