-- The Table itself: its rows, its columns, and new tables from old. No table ever changes.
local arrays = require("tilewright.base.arrays")
local cells = require("tilewright.model.table.cells")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local locale = require("tilewright.base.locale")
local text = require("tilewright.base.text")
local where = require("tilewright.model.where")

---A row's cells by their columns' names: text, a number, or nil for a missing number.
---@alias tw.TableRow table<string, any>

---A column's name, a value for each row, or a function that gives a row's value.
---@alias tw.TableSource string|any[]|fun(row: tw.TableRow, index: integer): any

---Rows under named columns. Each cell knows the file and line that it came from.
---@class tw.Table
---@field count integer of rows
---@field columns string[] the names of its columns
---@field file string|false that it was read from
---@field package create fun(columns: tw.Column[], file: string|false): tw.Table
---@field package _columns tw.Column[] at least one
---@field package _name string for messages
---@field package _cells table<string, (string|number|false)[]> the columns that rows have been asked for
local Table = check.class("tw.Table")

---@param columns tw.Column[]
---@param file string|false
---@return tw.Table
local function create(columns, file)
  local names, seen = column.names(columns), {}
  for _, name in ipairs(names) do
    if seen[name] then
      check.fail("the table would have two columns %s: give one another name", text.quote(name))
    end
    seen[name] = true
  end
  if #columns == 0 then
    check.fail("a table needs at least one column: name one")
  end
  return setmetatable({
    count = #columns[1].cells,
    columns = names,
    file = file,
    _columns = columns,
    _name = file or "the table",
    _cells = {},
  }, Table)
end
rawset(Table, "create", create)

---@param columns tw.Column[]
---@return tw.Table
function Table:_with_columns(columns)
  return create(columns, self.file)
end

---@param rows integer[]
---@return tw.Table
function Table:_with_rows(rows)
  rows = arrays.of(rows)
  return self:_with_columns(lists.map(self._columns, function(each)
    return cells.subset(each, rows)
  end))
end

---@param what string the function and the argument
---@param names string|string[]
---@return tw.Column[]
function Table:_named(what, names)
  if type(check.value(what, names, "string|table")) == "string" then
    names = {
      names --[[@as string]],
    }
  elseif
    check.keys(names --[[@as table]])[1]
  then
    check.fail('%s must be a list of names, such as { "a", "b" }', what)
  end
  return lists.map(names --[[@as string[] ]], function(name)
    return column.need(
      self._columns,
      check.value(what .. ": each name", name, "string"),
      self._name
    )
  end)
end

---@param source tw.Table
---@param index integer
---@return tw.TableRow
local function row_of(source, index)
  local function cell(_, name)
    if type(name) ~= "string" then
      return nil
    end
    if not source._cells[name] then
      source._cells[name] = locale.call(cells.of, column.need(source._columns, name, source._name))
    end
    return source._cells[name][index] or nil
  end
  return setmetatable({}, {
    __index = cell,
    __newindex = function()
      check.fail("a row cannot be changed: derive a column with table:with")
    end,
    __pairs = function(row)
      local position = 0
      return function()
        repeat
          position = position + 1
          local each = source._columns[position]
          if each and cell(row, each.name) then
            return each.name, cell(row, each.name)
          end
        until not each
      end
    end,
    __tostring = function()
      return source._columns[1].place(index)
    end,
  })
end

---@param what string the function and the argument
---@param source tw.TableSource
---@param name? string of the column that a list or a function makes
---@return tw.Column
function Table:_column(what, source, name)
  if type(check.value(what, source, "string|table|function")) == "string" then
    return column.need(self._columns, source --[[@as string]], self._name)
  elseif type(source) == "table" and #source ~= self.count then
    check.fail(
      "%s has %d items, but the table has %s",
      what,
      #source,
      text.count(self.count, "row")
    )
  end
  return cells.column(name or "the value", self.count, function(index)
    if type(source) == "table" then
      return source[index]
    end
    return source(row_of(self, index), index)
  end, self._columns[1].place)
end

---A column as text, in a list of your own.
---@param source tw.TableSource
---@return string[]
---@usage rows:texts("fips")
function Table:texts(source)
  return column.texts(self:_column("table:texts: the column", source))
end

---A column as numbers, in a list of your own. Text among them is an error.
---@param source tw.TableSource
---@return (number|false)[] false is missing
---@usage rows:values("population")
function Table:values(source)
  return column.numbers(self:_column("table:values: the column", source))
end

---One row.
---@param index integer
---@return tw.TableRow
---@usage rows:row(1).population
function Table:row(index)
  local rule = { "integer", required = true, min = 1, max = self.count }
  return row_of(self, check.value("table:row: the position", index, rule))
end

---Goes through the rows.
---@return fun(): integer?, tw.TableRow?
---@usage for index, row in rows:rows() do print(index, row.fips) end
function Table:rows()
  local index = 0
  return function()
    index = index + 1
    if index <= self.count then
      return index, row_of(self, index)
    end
  end
end

---All rows as plain Lua tables, which may be changed, or given to `tw.json`.
---@return table<string, string|number>[]
---@usage tw.json(rows:head(2):records())
function Table:records()
  local records = lists.fill(self.count, function()
    return {}
  end)
  for _, each in ipairs(self._columns) do
    for index, value in ipairs(cells.of(each)) do
      records[index][each.name] = value or nil
    end
  end
  return records
end

---The rows for which a function holds, or conditions such as "unit=PC" and "year>=2020". There may be none.
---@param keep string|string[]|fun(row: tw.TableRow, index: integer): any
---@return tw.Table
---@usage rows:filter("population>5000000")
function Table:filter(keep)
  if type(check.value("table:filter: the test", keep, "function|string|table")) ~= "function" then
    local kept = where.matching(self._name, self._columns, keep --[[@as string[] ]], {
      noun = "row",
      may_be_empty = true,
    })
    return kept and self:_with_rows(kept) or self
  end
  return self:_with_rows(arrays.where(self.count, function(index)
    return keep(row_of(self, index), index)
  end))
end

---The first rows.
---@param count integer
---@return tw.Table
---@usage rows:head(10)
function Table:head(count)
  count = check.value("table:head: the number", count, { "integer", required = true, min = 0 })
  return self:_with_rows(arrays.fill(math.min(count, self.count), math.tointeger))
end

---@param from tw.Column
---@param name string
---@return tw.Column
local function renamed(from, name)
  return check.merge(from, { name = name, folded = false, aliases = false })
end

---Derives a column. It replaces any of that name.
---@param name string
---@param source tw.TableSource
---@return tw.Table
---@usage rows:with("ratio", function(row) return row.high / row.low end)
function Table:with(name, source)
  check.value("table:with: the name", name, "string")
  local columns, _, position = arrays.list(self._columns), column.find(self._columns, name, true)
  columns[position or #columns + 1] =
    renamed(self:_column("table:with: the source", source, name), name)
  return self:_with_columns(columns)
end

---Only these columns, in this order.
---@param names string|string[]
---@return tw.Table
---@usage rows:select({ "fips", "population" })
function Table:select(names)
  return self:_with_columns(self:_named("table:select: the columns", names))
end

---The table with new names for some columns.
---@param names table<string, string> the new names, by the old
---@return tw.Table
---@usage rows:rename({ population = "people" })
function Table:rename(names)
  if check.value("table:rename: the names", names, "table")[1] ~= nil then
    check.fail('table:rename takes the new names by the old, as in { old = "new" }')
  end
  local columns = arrays.list(self._columns)
  for _, old in ipairs(check.keys(names, true)) do
    local found = column.need(self._columns, old, self._name)
    columns[lists.index(self._columns, found)] =
      renamed(found, check.value("table:rename: the new name", names[old], "string"))
  end
  return self:_with_columns(columns)
end

---@param from tw.Column
---@return (string|number|false)[] keys false is missing
local function sort_keys(from)
  if not column.is_category(from) and not from.literal then
    return column.numbers(from)
  end
  return lists.map(column.texts(from), function(cell)
    return cell ~= "" and text.fold(cell) .. "\0" .. cell
  end)
end

---The rows in the order of a column, then of the next. Ties keep their order, and missing values come
---last. Text is compared without case and accents.
---@param by string|string[]|fun(row: tw.TableRow, index: integer): any
---@param options? { descending?: boolean }
---@return tw.Table
---@usage rows:sort("population", { descending = true })
function Table:sort(by, options)
  local descending = check.options("table:sort", options, { descending = "boolean" }).descending
  local what = "table:sort: the columns"
  local columns = type(by) == "function" and { self:_column(what, by) }
    or self:_named(what, by --[[@as string]])
  local keys, order = lists.map(columns, sort_keys), lists.range(self.count)
  table.sort(order, function(a, b)
    for k = 1, #keys do
      local first, second = keys[k][a], keys[k][b]
      if first ~= second then
        if not (first and second) then
          return not second
        elseif descending then
          return second < first
        end
        return first < second
      end
    end
    return a < b
  end)
  return self:_with_rows(order)
end

---@return integer
function Table:__len()
  return self.count
end

return Table
