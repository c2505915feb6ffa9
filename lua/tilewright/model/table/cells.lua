-- The passage of values between a script and a table's columns.
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local text = require("tilewright.base.text")

local cells = {}

---A column of what a script gives. Nil and NaN are missing. So is false, unless the column also
---holds true: then both are text, as they are in a file. A column of strings alone stays text.
---@param name string
---@param count integer
---@param value_at fun(row: integer): any
---@param place fun(row: integer): string
---@return tw.Column
function cells.column(name, count, value_at, place)
  local seen = {}
  local values = arrays.fill(count, function(row)
    local value = value_at(row)
    if value == nil or value ~= value or value == "" then
      return ""
    elseif type(value) == "boolean" then
      seen[value] = true
      return value and "true"
    elseif type(value) ~= "string" and not (type(value) == "number" and value - value == 0) then
      check.fail(
        "%s: the column %s cannot hold %s: give text, a finite number, or nil if it is missing",
        place(row),
        text.quote(name),
        type(value) == "number" and value or "a " .. check.kind(value)
      )
    end
    seen[type(value)] = true
    return value
  end)
  if seen[false] then
    values = arrays.map(values, function(value)
      return value or seen[true] and "false" or ""
    end)
  end
  local made = column.new(name, values, place)
  made.literal = seen.string and not seen.number
  return made
end

---Whether a script sees a column's cells as numbers.
---@param from tw.Column
---@return boolean
function cells.are_numbers(from)
  return column.given_as(from) ~= "text" and column.is_numeric(from)
end

---@param from tw.Column
---@return (string|number|false)[] array as a script sees them, with false for a missing number
function cells.of(from)
  if cells.are_numbers(from) then
    return column.packed_numbers(from)
  end
  return column.packed_texts(from)
end

---Some rows of a column. Words in the rows that are left out, such as units, no longer make it text,
---but codes stay codes.
---@param from tw.Column
---@param rows integer[]
---@return tw.Column
function cells.subset(from, rows)
  local subset = column.select(from, rows)
  if column.has_words(from) then
    subset.whole, subset.origin = nil, from.origin or from
  end
  return subset
end

return cells
