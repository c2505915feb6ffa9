-- Reads a table of any format into columns.
local check = require("tilewright.base.check")
local decimal = require("tilewright.base.decimal")
local delimited = require("tilewright.io.read.delimited")
local foreign = require("tilewright.io.read.foreign")
local header = require("tilewright.io.read.header")
local source = require("tilewright.io.read.source")
local text = require("tilewright.base.text")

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

---An .xls file is a compound file, or else the bare stream of records that would be in one.
---@param file tw.File
---@return boolean
local function is_xls(file)
  local start = file.read(8):sub(1, 8)
  return (start:find("^\xD0\xCF\x11\xE0") or start:find("^\9\8.\0\0[\5\6]")) ~= nil
end

---@param file tw.File
---@return (fun(): tw.Workbook)? open if it is a workbook
local function opener_of(file)
  if is_xls(file) then
    return function()
      return require("tilewright.io.read.xls").workbook(file)
    end
  elseif not tables.is_zip(file) then
    return nil
  end
  local parts, xlsx = source.entries(file), require("tilewright.io.read.xlsx")
  local main = xlsx.workbook_in(parts)
  if main then
    return function()
      return xlsx.workbook(main, parts)
    end
  elseif parts["content.xml"] then
    return function()
      return require("tilewright.io.read.ods").workbook(file, parts)
    end
  end
end

---@param file tw.File
---@return boolean
function tables.is_workbook(file)
  return opener_of(file) ~= nil
end

---@param file tw.File
---@param options tw.TableOptions
---@return tw.Rows|tw.File rows or else a file that has records
local function rows_of(file, options)
  foreign.refuse(file)
  local start =
    file.read(512):sub(1, 512):gsub("^\xEF\xBB\xBF", ""):gsub("^\xFF\xFE", ""):gsub("^\xFE\xFF", "")
  local open = opener_of(file)
  if open then
    return require("tilewright.io.read.workbook").rows(file, open(), options)
  elseif file.extension:find("^km[lz]$") or start:find("^%s*<") and start:find("<kml", 1, true) then
    return file
  elseif tables.is_zip(file) and file.inner then
    check.fail("%s: this is an archive within an archive: unpack the outer one", file.name)
  elseif tables.is_zip(file) then
    local kinds = { "xlsx xls ods csv tsv", "json dbf", "txt", "geojson topojson gpkg kml kmz" }
    local inner, sheet = source.within(file, kinds, options.sheet, "sheet")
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
  local has_records = ({ dbf = true, shp = true, gpkg = true })[file.extension]
    or file.extension:find("json")
    or start:find("^SQLite format 3")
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
  local found = require("tilewright.io.read.maps").attributes(rows, options)
  if #found.columns == 0 then
    check.fail("%s: it has no columns: choose another table", rows.name)
  end
  return found.columns, found.facts
end

return tables
