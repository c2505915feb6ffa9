-- A table's columns from the rows that a script gives.
local cells = require("tilewright.model.table.cells")
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")

---@param index integer
---@return string
local function place(index)
  return "the table: row " .. index
end

---@param rows table[]
---@return string[] names of all their fields, sorted, since a Lua table keeps no order
local function fields_of(rows)
  local names = {}
  for index, row in ipairs(rows) do
    for name in pairs(row) do
      if type(name) ~= "string" then
        check.fail(
          '%s: its cells have no names: write { id = "a", sales = 1 }, or give the option `columns`',
          place(index)
        )
      end
      names[name] = true
    end
  end
  return check.keys(names, true)
end

---@param rows table[] each has fields by name, or is a list in the order of `names`
---@param names? string[] by default, those of the fields
---@return tw.Column[]
return function(rows, names)
  if #rows == 0 and not names then
    check.fail(
      "the table has no rows, so its columns are unknown: give a list of rows, or the option `columns`"
    )
  end
  for index = 1, #rows do
    local row = check.value(place(index), rows[index], "table")
    if names and #row > #names then
      check.fail(
        "%s has %d cells, but `columns` names %d: name them all",
        place(index),
        #row,
        #names
      )
    end
  end
  names = names or fields_of(rows)
  return lists.fill(#names, function(position)
    local name = check.value("tw.table: each of the columns", names[position], "string")
    return cells.column(name, #rows, function(index)
      local value = rows[index][position]
      if value == nil then
        return rows[index][name]
      end
      return value
    end, place)
  end)
end
