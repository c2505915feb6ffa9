-- Reads a table of any format into columns.
local check = require("tilewright.base.check")
local declared = require("tilewright.io.options")
local delimited = require("tilewright.io.read.delimited")
local foreign = require("tilewright.io.read.foreign")
local formats = require("tilewright.io.formats")
local header = require("tilewright.io.read.header")
local sniff = require("tilewright.io.formats.sniff")
local source = require("tilewright.io.read.source")
local text = require("tilewright.base.text")

local tables = {}

tables.RULES = declared.table

---@param file tw.File
---@param options tw.TableOptions
---@return tw.Rows|tw.File rows or else a file that has records
local function rows_of(file, options)
  foreign.refuse(file)
  local start =
    file.read(512):sub(1, 512):gsub("^\xEF\xBB\xBF", ""):gsub("^\xFF\xFE", ""):gsub("^\xFE\xFF", "")
  local format = sniff.format_of(file)
  if format and format.read_workbook then
    local book = formats.load(format.read_workbook)(file)
    return require("tilewright.io.read.workbook").rows(file, book, options)
  elseif format and format.read_map then
    return file
  elseif sniff.is_zip(file) and file.inner then
    check.fail("%s: this is an archive within an archive: unpack the outer one", file.name)
  elseif sniff.is_zip(file) then
    local inner, sheet = source.within(file, sniff.in_zip("table"), options.sheet, "sheet")
    return rows_of(inner, check.merge(options, { sheet = sheet or false }))
  elseif start:lower():find("^%s*<[!?][dx][om]") then
    check.fail(
      "%s: this is XML, and no table: fetch the data as CSV, or save it as that",
      file.name
    )
  elseif
    (file.extension:find("^xls[xm]$") or file.extension == "ods")
    and not start:find("^[%g%s\128-\255]+$")
  then
    check.fail("%s: byte 1: this is not the start of a workbook: fetch it again", file.name)
  end
  return format and file or delimited(file, options)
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
  local found = require("tilewright.io.read.maps").attributes(rows, options)
  if #found.columns == 0 then
    check.fail("%s: it has no columns: choose another table", rows.name)
  end
  return found.columns, found.facts
end

return tables
