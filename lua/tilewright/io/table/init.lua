-- tw.table, and the saving of a Table.
local Table = require("tilewright.model.table")
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local files = require("tilewright.base.files")
local formats = require("tilewright.io.formats")
local from_rows = require("tilewright.model.table.build")
local numbers = require("tilewright.base.numbers")
local report = require("tilewright.base.report")
local tables = require("tilewright.io.read.table")
local text = require("tilewright.base.text")

local table_files = {}

---@class tw.NewTableOptions: tw.TableOptions
---@field columns? string[] of a list of rows: their names, in order. The rows may then be lists.

local RULES = check.merge(tables.RULES, { columns = "table" })

---Raises if an option that says how to read a file is given for something else.
---@param where string the function
---@param options table
function table_files.refuse_reading(where, options)
  for _, name in ipairs(check.keys(tables.RULES)) do
    if options[name] ~= nil then
      local format = "%s: the option %s is for reading a file: give it where the file is named"
      check.fail(format, where, text.quote(name))
    end
  end
end

---What publishers call the row that sums the others.
local TOTALS = {
  "Total",
  "TOTAL",
  "total",
  "Totals",
  "Grand Total",
  "Grand total",
  "Sum",
  "Insgesamt",
  "Gesamt",
  "Summe",
  "Totaal",
  "Totale",
  "Ensemble",
}

---A join lists such a row as a key with no region, but a sum over the table would count it unseen.
---@param first tw.Column
local function warn_of_total(first)
  for _, row in ipairs(arrays.find(TOTALS, first.cells)) do
    if row > 0 then
      report.warn(
        "%s: %s counts as a row: if it is a sum of the others, filter it out",
        first.place(row),
        text.quote(first.cells[row])
      )
      return
    end
  end
end

---Warns if the first row has no number where the second has one, and has words there or no key.
---@param columns tw.Column[]
local function warn_of_units(columns)
  local has_no_key, suspect = columns[1].cells[1] == "", false
  for _, each in ipairs(columns) do
    if numbers.read(each.cells[2] or "") then
      local reading = numbers.read(each.cells[1])
      if reading then
        return
      end
      suspect = suspect or has_no_key or reading == nil
    end
  end
  if suspect then
    local format =
      "%s: this row has no numbers, but counts as a row: if it gives units, filter it out"
    report.warn(format, columns[1].place(1))
  end
end

---Decides a column that reads as numbers, though its file gives some of it as text.
---@param from tw.Column
local function settle_type(from)
  if from.quoted then
    from.literal = column.is_numeric(from)
  elseif column.given_as(from) == "text" and column.is_numeric(from) then
    for _, cell in ipairs(from.cells) do
      if type(cell) == "number" then
        from.given = "numbers" -- the others were typed into cells that were set to text
        return
      end
    end
  end
end

---A table, from any file that can be joined, from a list of rows, or from a map's columns.
---@param source string|table[]|tw.Map a path, or rows such as `{ id = "a", sales = 12 }`
---@param options? tw.NewTableOptions
---@return tw.Table
---@usage tw.table({ { id = "a", sales = 12 }, { id = "b", sales = 7 } })
function table_files.new(source, options)
  check.value("tw.table: the source", source, "string|table|tw.Map|tw.Table")
  options = check.options("tw.table", options, RULES)
  local kind = check.kind(source)
  if options.columns and kind ~= "table" then
    check.fail("tw.table: `columns` is for a list of rows: choose columns with table:select")
  elseif type(source) == "string" then
    local columns = tables.read(source, options)
    for _, each in ipairs(columns) do
      settle_type(each)
    end
    warn_of_units(columns)
    warn_of_total(columns[1])
    return Table.create(columns, source)
  end
  table_files.refuse_reading("tw.table", options)
  if kind == "table" then
    return Table.create(from_rows(source --[[@as table[] ]], options.columns), false)
  end
  return Table.create(source._columns, source.file)
end

---Writes the table as CSV, TSV or JSON, by the name's extension: whole, or not at all.
---@param path string
---@usage rows:select({ "fips", "population" }):save("people.csv")
function Table:save(path)
  files.write_all(formats.files(path, "save_table", self, {}))
end

return table_files
