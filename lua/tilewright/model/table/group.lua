-- Makes one row of the rows that share their values in some columns.
local Table = require("tilewright.model.table.class")
local aggregate = require("tilewright.model.aggregate")
local arrays = require("tilewright.base.arrays")
local cells = require("tilewright.model.table.cells")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---@class tw.GroupOptions
---@field sum? string|string[] columns to add up
---@field mean? string|string[] columns to average
---@field median? string|string[]
---@field min? string|string[]
---@field max? string|string[]
---@field weight? tw.TableSource of the means
---@field count? string|boolean a new column with the number of each group's rows; true calls it `count`
---@field with? table<string, fun(group: tw.Table): any> new columns by name, from each group's rows

local WAYS = { "sum", "mean", "median", "min", "max" }

local RULES = { weight = "string|table|function", count = "string|boolean", with = "table" }
for _, how in ipairs(WAYS) do
  RULES[how] = "string|table"
end

---Numbers the rows by their cells in these columns, in the order of first appearance.
---@param keys tw.Column[]
---@return integer[] group_of
---@return integer[] firsts each group's first row
function Table:_groups(keys)
  local group_of, firsts =
    arrays.group(keys[1] and column.packed_texts(keys[1]) or arrays.fill(self.count, function()
      return 1
    end))
  for k = 2, #keys do
    group_of, firsts = arrays.split(group_of, column.packed_texts(keys[k]))
  end
  return group_of, firsts
end

---@param from tw.Column
---@param members integer[][]
---@param weight tw.Column
---@return (number|false)[]
local function weighted_means(from, members, weight)
  local values, weights = column.packed_numbers(from), column.packed_numbers(weight)
  local negative = aggregate.first_negative(weights)
  if negative then
    local format = "%s: the weight is %s: a weight cannot be negative"
    check.fail(format, weight.place(negative), text.exact(weights[negative]))
  end
  local unweighted = arrays.where(#values, function(row)
    return values[row] and not weights[row]
  end)
  if #unweighted > 0 then
    report.warn(
      "%s: the mean of %s leaves out this row, which has no weight (%s in all)",
      weight.place(unweighted[1]),
      text.quote(from.name),
      text.count(#unweighted, "row")
    )
  end
  return aggregate.weighted_mean(values, members, weights)
end

---@param source tw.Table
---@param keys tw.Column[]
---@param options tw.GroupOptions
---@return { from: tw.Column, how: tw.AggregateName, name: string }[]
local function totals_asked(source, keys, options)
  local totals, uses = {}, {}
  for _, key in ipairs(keys) do
    uses[key] = 1
  end
  for _, how in ipairs(WAYS) do
    for _, from in ipairs(source:_named("table:group: " .. how, options[how] or {})) do
      totals[#totals + 1] = { from = from, how = how, name = from.name }
      uses[from] = (uses[from] or 0) + 1
    end
  end
  for _, total in ipairs(totals) do
    if uses[total.from] > 1 then
      total.name = total.name .. "_" .. total.how
    end
  end
  return totals
end

---One row for each value of a column, or of several together, in the order in which they first appear.
---Missing values are left out. A column that is asked for twice gives two, as `rain_sum` and `rain_max`.
---@param by string|string[] an empty list makes one group of all rows
---@param options? tw.GroupOptions
---@return tw.Table
---@usage rows:group("hurricanes", { sum = "population", mean = "low", weight = "population", count = true })
function Table:group(by, options)
  local keys = self:_named("table:group: the columns", by)
  options = check.options("table:group", options, RULES)
  if options.weight and not options.mean then
    check.fail("table:group: a weight is for means: name their columns under `mean`")
  elseif options.with and options.with[1] then
    check.fail("table:group: each function under `with` needs the name of its column")
  end
  local weight = options.weight and self:_column("table:group: weight", options.weight)
  local group_of, firsts = self:_groups(keys)
  local members = arrays.members(group_of, #firsts)
  local columns = lists.map(keys, function(key)
    return column.select(key, firsts)
  end)
  local place = column.select(self._columns[1], firsts).place
  local function add(name, value_at)
    columns[#columns + 1] = cells.column(name, #firsts, value_at, place)
  end
  for _, total in ipairs(totals_asked(self, keys, options)) do
    local values = weight and total.how == "mean" and weighted_means(total.from, members, weight)
      or aggregate.of(column.packed_numbers(total.from), members, total.how)
    add(total.name, function(group)
      return values[group]
    end)
  end
  if options.count then
    add(options.count == true and "count" or options.count, function(group)
      return #members[group]
    end)
  end
  for _, name in ipairs(check.keys(options.with or {}, true)) do
    local summarise = check.value("table:group: with." .. name, options.with[name], "function")
    add(name, function(group)
      return summarise(self:_with_rows(members[group]))
    end)
  end
  return self:_with_columns(columns)
end
