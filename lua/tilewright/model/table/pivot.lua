-- Turns a long table into a wide one, and back.
local Table = require("tilewright.model.table.class")
local aggregate = require("tilewright.model.aggregate")
local arrays = require("tilewright.base.arrays")
local cells = require("tilewright.model.table.cells")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local dates = require("tilewright.base.dates")
local declare = require("tilewright.base.options").declare
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---@class tw.PivotOptions
---@field names string the column whose cells name the new columns
---@field values string|string[] the column that fills them. With several, the names are such as `sales 2020`.
---@field key? string|string[] the columns that tell the new rows apart; by default all others
---@field duplicates? tw.AggregateName of rows that would fill the same cell, which are otherwise an error

local PIVOT_RULES = {
  names = { "string", required = true },
  values = { "string|table", required = true },
  key = "string|table",
  duplicates = { "string", choices = aggregate.NAMES },
}

---@param columns tw.Column[]
---@param taken tw.Column[]
---@return tw.Column[]
local function others(columns, taken)
  return lists.filter(columns, function(each)
    return not lists.index(taken, each)
  end)
end

---@param names tw.Column
---@param slot_of integer[] for each row, its new row and column as one number
---@param earliest integer[] each slot's first row
local function refuse_duplicates(names, slot_of, earliest)
  for row, slot in ipairs(slot_of) do
    if earliest[slot] < row then
      check.fail(
        '%s: a second row with this key and %s in the column %s, first seen at %s\n  filter the rows, add a column to `key`, or combine them with duplicates = "sum"',
        names.place(row),
        text.quote(names.cells[row]),
        text.quote(names.name),
        names.place(earliest[slot])
      )
    end
  end
end

---@param from tw.Column
---@param slot_of integer[]
---@param slots integer
---@param how tw.AggregateName
---@return tw.Column combined in which each row holds the result for its slot
local function combined(from, slot_of, slots, how)
  local results = aggregate.of(column.packed_numbers(from), arrays.members(slot_of, slots), how)
  return cells.column(from.name, #slot_of, function(row)
    return results[slot_of[row]]
  end, from.place)
end

---From long to wide: a column for each different cell of `names`. Numbers and dates are put in order,
---and other names stay in the order in which they first appear.
---@param options tw.PivotOptions
---@return tw.Table
---@usage rows:unpivot({ key = "fips" }):pivot({ names = "name", values = "value" })
function Table:pivot(options)
  options = check.options("table:pivot", options, PIVOT_RULES)
  local names = self:_column("table:pivot: names", options.names)
  local values = self:_named("table:pivot: values", options.values)
  local keys = options.key and self:_named("table:pivot: key", options.key)
    or others(others(self._columns, values), { names })
  local key_of, firsts = self:_groups(keys)
  local labels, label_of = arrays.distinct(column.packed_texts(names))
  local blank = arrays.index(names.cells, "")
  if blank then
    local format =
      "%s: the column %s is empty, and cannot name a column: fill it in, or filter it out"
    check.fail(format, names.place(blank), text.quote(names.name))
  end
  limits.check(self._name, #labels * #values, limits.COLUMNS, "columns")
  limits.check(self._name, #firsts * #labels * #values, limits.CELLS, "cells")
  local slot_of, earliest = arrays.split(key_of, label_of)
  if not options.duplicates then
    refuse_duplicates(names, slot_of, earliest)
  end
  local rows = arrays.cross(key_of, #firsts, label_of, #labels)
  local are_clear, times = pcall(dates.times, arrays.list(labels), nil, self._name)
  local order = are_clear and times and lists.order(times) or lists.range(#labels)
  local columns = lists.map(keys, function(key)
    return column.select(key, firsts)
  end)
  for _, from in ipairs(values) do
    if options.duplicates then
      from = combined(from, slot_of, #earliest, options.duplicates)
    end
    for _, label in ipairs(order) do
      local part = cells.subset(from, rows[label])
      part.name, part.aliases =
        values[2] and from.name .. " " .. labels[label] or labels[label], nil
      columns[#columns + 1] = part
    end
  end
  return self:_with_columns(columns)
end

---@class tw.UnpivotOptions
local UNPIVOT_RULES = declare("tw.UnpivotOptions", {

  {
    "key",
    also = "table",
    lua = "string|string[]",
    default_text = "all but `columns`",
    help = "the columns that are repeated on each new row",
  },
  {
    "columns",
    also = "table",
    lua = "string|string[]",
    default_text = "all but `key`",
    help = "the columns that become rows",
  },
  { "names", default = "name", help = "the new column of their names" },
  { "values", default = "value", help = "the new column of their cells" },
})

---From wide to long: each row becomes one for each of some columns.
---@param options tw.UnpivotOptions with `key` or `columns`
---@return tw.Table
---@usage rows:unpivot({ key = "fips", columns = { "low", "middle", "high" }, names = "income" })
function Table:unpivot(options)
  options = check.options("table:unpivot", options, UNPIVOT_RULES)
  if not (options.key or options.columns) then
    check.fail(
      "table:unpivot needs `key`, the columns that stay, or `columns`, those that become rows"
    )
  end
  local keys = self:_named("table:unpivot: key", options.key or {})
  local turned = options.columns and self:_named("table:unpivot: columns", options.columns)
    or others(self._columns, keys)
  keys = options.key and keys or others(self._columns, turned)
  if #turned == 0 then
    check.fail("table:unpivot: no column is left to become rows: name fewer as the key")
  end
  local count = self.count * #turned
  limits.check(self._name, count * (#keys + 2), limits.CELLS, "cells")
  local row_of = arrays.fill(count, function(index)
    return (index - 1) // #turned + 1
  end)
  local function place(index)
    return turned[(index - 1) % #turned + 1].place(row_of[index] or 0)
  end
  local columns = lists.map(keys, function(key)
    return column.select(key, row_of)
  end)
  local names = arrays.fill(count, function(index)
    return turned[(index - 1) % #turned + 1].name
  end)
  -- Each column is read by itself, since each may have its own decimal mark.
  local read = lists.map(turned, cells.of)
  columns[#keys + 1] = column.new(options.names, names, place)
  columns[#keys + 2] = cells.column(options.values, count, function(index)
    return read[(index - 1) % #turned + 1][row_of[index]] or nil
  end, place)
  return self:_with_columns(columns)
end
