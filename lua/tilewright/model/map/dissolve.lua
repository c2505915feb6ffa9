-- Zones: the regions that share a value, and the map of those zones.
local Map = require("tilewright.model.map.class")
local aggregate = require("tilewright.model.aggregate")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local declare = require("tilewright.base.options").declare
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---@param map tw.Map
---@param source tw.Source
---@return (number|false)[]
local function weights_of(map, source)
  local weights = column.numbers(map:_column(source, "the weight"))
  local negative = aggregate.first_negative(weights)
  if negative then
    local format = "the weight of %s is %s: a weight cannot be negative"
    check.fail(format, text.quote(map.ids[negative]), text.exact(weights[negative]))
  end
  return weights
end

---@param map tw.Map
---@param source tw.Source
---@param members integer[][]
---@param weight tw.Source
---@return (number|false)[]
local function weighted_means(map, source, members, weight)
  local values, weights, unweighted = map:values(source), weights_of(map, weight), {}
  for _, positions in ipairs(members) do
    for _, position in ipairs(positions) do
      if values[position] and not weights[position] then
        unweighted[#unweighted + 1] = map.ids[position]
      end
    end
  end
  if #unweighted > 0 then
    report.warn(
      "the mean of %s leaves out %s without a weight: %s",
      type(source) == "string" and text.quote(source) or "the values",
      text.count(#unweighted, "region"),
      text.list(unweighted)
    )
  end
  return aggregate.weighted_mean(values, members, weights)
end

---One number for the values of each group. Missing ones are left out.
---@param source tw.Source
---@param members (integer|string)[][] positions, ids or names of regions
---@param how "sum"|"mean"|"median"|"min"|"max"|"count"
---@param options? { weight?: tw.Source } `weight` is for a mean
---@return (number|false)[] false for a group with no value
---@usage map:aggregate("population", map:land_masses(), "sum")
function Map:aggregate(source, members, how, options)
  check.value("map:aggregate: the groups", members, "table")
  check.value(
    "map:aggregate: the way",
    how,
    { "string", required = true, choices = aggregate.NAMES }
  )
  local weight =
    check.options("map:aggregate", options, { weight = "string|table|function" }).weight
  local groups = lists.fill(#members, function(group)
    return lists.map(
      check.value("map:aggregate: each group", members[group], "table"),
      function(which)
        return self:_position("map:aggregate", which)
      end
    )
  end)
  if weight and how ~= "mean" then
    check.fail("map:aggregate: a weight is for a mean, and not for a %s: leave it out", how)
  elseif weight then
    return weighted_means(self, source, groups, weight)
  end
  local results = aggregate.of(self:values(source), groups, how)
  for group, result in ipairs(results) do
    if result and how ~= "count" then
      results[group] = result + 0.0 -- a script may multiply them, and integers would wrap around
    end
  end
  return results
end

---The united shapes of the regions that share a value, in the order of their first regions.
---@package
---@param by tw.Source
---@return tw.Shapes
function Map:_zone_shapes(by)
  local zone_of, members = lists.group(self:texts(by))
  return self:_once("zones " .. table.concat(zone_of, " "), function()
    return geometry.dissolve(self:shapes(), zone_of, #members)
  end)
end

---The columns in which no zone has two values.
---@param map tw.Map
---@param zone_of integer[]
---@param firsts integer[] a region of each zone
---@return tw.Column[]
local function constant_columns(map, zone_of, firsts)
  local kept = {}
  for _, candidate in ipairs(map._columns) do
    local constant = true
    for i, cell in ipairs(candidate.cells) do
      constant = constant and cell == candidate.cells[firsts[zone_of[i]]]
    end
    kept[#kept + 1] = constant and column.select(candidate, firsts) or nil
  end
  return kept
end

---@class tw.DissolveOptions
local DISSOLVE_RULES = declare("tw.DissolveOptions", {
  { "sum", also = "table", lua = "string|string[]", help = "columns to add up" },
  { "mean", also = "table", lua = "string|string[]", help = "columns to average" },
  { "median", also = "table", lua = "string|string[]", help = "columns to take the median of" },
  { "min", also = "table", lua = "string|string[]", help = "columns to take the least of" },
  { "max", also = "table", lua = "string|string[]", help = "columns to take the greatest of" },
  {
    "weight",
    type = "source",
    lua = "tw.Source|table<string, tw.Source>",
    help = "of every mean, or of some by their columns' names",
  },
  {
    "count",
    also = "boolean",
    help = "a new column with the number of each zone's regions; true calls it `count`",
  },
})

---A column under several of these holds the last itself.
local WAYS = { "min", "max", "median", "sum", "mean" }

---@param map tw.Map
---@param name any
---@return tw.Column
local function column_named(map, name)
  return map:_column(check.value("map:dissolve: a column", name, "string"))
end

---@param map tw.Map
---@param options tw.DissolveOptions
---@return table<tw.Column, tw.Source> weights of the means that have one
local function weights_by_column(map, options)
  local weight, weights, averaged = options.weight, {}, {}
  local by_name = type(weight) == "table" and weight[1] == nil
  if weight and #(options.mean or {}) == 0 then
    check.fail("map:dissolve: a weight is for means: name their columns under `mean`")
  end
  for _, name in ipairs(options.mean or {}) do
    averaged[column_named(map, name)] = true
    if not by_name then
      weights[column_named(map, name)] = weight
    end
  end
  if not by_name then
    return weights
  end
  for _, name in ipairs(check.keys(weight, true)) do
    if not averaged[column_named(map, name)] then
      check.fail("map:dissolve: %s has a weight, but no mean: add it to `mean`", text.quote(name))
    end
    weights[column_named(map, name)] = weight[name]
  end
  return weights
end

---@param map tw.Map
---@param members integer[][]
---@param options tw.DissolveOptions
---@return tw.Column[] columns of the zones
local function totals_of(map, members, options)
  local weights, ways_of, totals = weights_by_column(map, options), {}, {}
  local function add(name, values)
    totals[#totals + 1] = column.computed(name, #members, function(zone)
      return values[zone]
    end)
  end
  for _, how in ipairs(WAYS) do
    for _, name in ipairs(options[how] or {}) do
      local found = column_named(map, name)
      ways_of[found] = check.merge(ways_of[found] or {}, { [how] = true })
    end
  end
  for _, how in ipairs(WAYS) do
    for _, name in ipairs(options[how] or {}) do
      local found = column_named(map, name)
      local values =
        map:aggregate(name, members, how, { weight = how == "mean" and weights[found] or nil })
      if #check.keys(ways_of[found]) > 1 then
        add(name .. "_" .. how, values)
      end
      add(name, values)
    end
  end
  if options.count then
    local name = options.count == true and "count" or options.count
    if column.find(totals, name) then
      check.fail(
        "map:dissolve: the count cannot be called %s too: give it another name",
        text.quote(name)
      )
    end
    add(
      name,
      lists.map(members, function(regions)
        return #regions
      end)
    )
  end
  return totals
end

---A map with one region for each value of `by`, which is its id. It keeps the columns that are
---constant within each, and those named under `sum`, `mean` and the like. A column under several
---gives one more for each, such as `rain_sum` and `rain_mean`, and itself holds the mean, or else
---the sum.
---@param by tw.Source
---@param options? tw.DissolveOptions
---@return tw.Map
---@usage map:dissolve("division", { sum = { "population" }, mean = { "high" }, weight = "population", count = "states" })
function Map:dissolve(by, options)
  options = check.options("map:dissolve", options, DISSOLVE_RULES)
  for _, how in ipairs(WAYS) do
    if type(options[how]) == "string" then
      options[how] = { options[how] }
    end
  end
  local source = self:_column(by, "map:dissolve: the zone")
  local zone_of, members, ids = lists.group(column.texts(source))
  local firsts, edits = {}, {}
  for zone, id in ipairs(ids) do
    firsts[zone] = members[zone][1]
    if id == "" then
      local format =
        "%s: the column %s is empty, so the region has no zone: fill it in, or filter it out"
      check.fail(format, "region " .. text.quote(self.ids[firsts[zone]]), text.quote(source.name))
    end
  end
  local totals = totals_of(self, members, options)
  for _, edit in ipairs(self._edits) do
    local a, b = self._index_of[edit[1]], self._index_of[edit[2]]
    edits[#edits + 1] = edit[3] and a and b and { ids[zone_of[a]], ids[zone_of[b]], true } or nil
  end
  local key = column.select(source, firsts)
  local zones = self:_derive({
    _raw = self:_zone_shapes(zone_of),
    _columns = constant_columns(self, zone_of, firsts),
    _key = key,
    _label = key,
    _edits = edits,
    _outline = false,
  })
  return zones:_with_columns(totals)
end
