-- Reads a table of any format into columns.
local check = require("tilewright.util.check")
local decimal = require("tilewright.read.decimal")
local delimited = require("tilewright.read.delimited")
local header = require("tilewright.read.header")
local source = require("tilewright.read.source")
local text = require("tilewright.util.text")

---@class tw.TableOptions
---@field encoding? string of text that is not UTF-8 or UTF-16
---@field decimal? "point"|"comma" where 1.234 or 1,234 could be either
---@field sheet? string of a workbook, or a file in an archive
---@field header? integer its line; found by default

local tables = {}

tables.RULES =
  { encoding = "string", decimal = decimal.rule, sheet = "string", header = { "integer", min = 1 } }

---@param file tw.File
---@return boolean
function tables.is_zip(file)
  return file.read(4):find("^PK[\3\5]") ~= nil
end

---@param file tw.File
---@param options tw.TableOptions
---@return tw.Rows|tw.File rows or else a file that has records
local function rows_of(file, options)
  local start =
    file.read(512):sub(1, 512):gsub("^\xEF\xBB\xBF", ""):gsub("^\xFF\xFE", ""):gsub("^\xFE\xFF", "")
  if tables.is_zip(file) then
    local parts, xlsx = source.entries(file), require("tilewright.read.xlsx")
    if xlsx.workbook_in(parts) then
      return xlsx.rows(file, parts, options)
    elseif parts["content.xml"] or file.inner then
      check.fail("%s: this is no Excel workbook: save it as .xlsx or as CSV", file.name)
    end
    local inner, sheet =
      source.within(file, { "xlsx csv tsv", "json dbf", "txt" }, options.sheet, "sheet")
    return rows_of(inner, check.merge(options, { sheet = sheet or false }))
  elseif start:find("^\xD0\xCF\x11\xE0") then
    check.fail(
      "%s: this is an old .xls workbook, or one with a password: save it as plain .xlsx or as CSV",
      file.name
    )
  elseif start:find("^\x1F\x8B") then
    check.fail("%s: it is compressed with gzip: unpack it first", file.name)
  elseif start:lower():find("^%s*<[!?h][dxt][om]") then
    check.fail(
      "%s: this is a web page or XML, and no table: fetch the file itself, or save it as CSV",
      file.name
    )
  elseif file.extension:find("^xls[xm]$") and not start:find("^[%g%s\128-\255]+$") then
    check.fail("%s: byte 1: this is not the start of a workbook: fetch it again", file.name)
  end
  local has_records = ({ dbf = true, shp = true, gpkg = true })[file.extension]
    or file.extension:find("json")
    or start:gsub("\0", ""):find('^%s*[%[{]%s*[%[{"]')
  return has_records and file or delimited(file, options)
end

---The rows of a small table that needs no header.
---@param path string
---@return { [integer]: string[], lines: integer[] } rows that are not empty, and where they are
function tables.rows(path)
  local given, rows = rows_of(source.file(path), {}), { lines = {} }
  for i, row in
    ipairs(header.filled(given.lines and given or check.fail("%s: save it as CSV", path)))
  do
    rows[i], rows.lines[i] = {}, row.line
    for k, cell in ipairs(row.cells) do
      rows[i][k] = type(cell) == "number" and text.exact(cell) or cell
    end
  end
  return rows
end

---@param file string|tw.File
---@param options? tw.TableOptions
---@return tw.Column[] columns at least one
---@return table facts
function tables.read(file, options)
  options = options or {}
  local rows = rows_of(type(file) == "string" and source.file(file) or file, options)
  if rows.lines then
    return header.table_of(rows, options), rows.facts
  end
  local found = require("tilewright.read.maps").attributes(rows, options)
  if #found.columns == 0 then
    check.fail("%s: it has no columns: choose another table", rows.name)
  end
  return found.columns, found.facts
end

return tables
