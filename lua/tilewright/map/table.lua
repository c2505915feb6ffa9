-- Reads delimited text into columns.
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local files = require("tilewright.util.files")
local formats = require("tilewright.core.formats")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

---The separator that the first line with any uses most, outside quotes.
---@param content string
---@return string
local function separator_of(content)
  for line in content:sub(1, 65536):gsub('"[^"]*"', ""):gmatch("[^\r\n]+") do
    local best, most = nil, 0
    for separator in ("\t;,|"):gmatch(".") do
      local _, count = line:gsub(separator, "")
      if count > most then
        best, most = separator, count
      end
    end
    if best then
      return best
    end
  end
  return ","
end

---The number of cells up to the last that is not empty.
---@param row string[]
---@return integer
local function width_of(row)
  local width = #row
  while row[width] == "" do
    width = width - 1
  end
  return width
end

---@param path string
---@param header string[]
---@param place fun(index: integer): string
---@return tw.Column[]
local function columns_of(path, header, place)
  local columns, seen = {}, {}
  for position, name in ipairs(header) do
    name = name == "" and "column " .. position or name
    if seen[name] then
      local renamed = ("%s (column %d)"):format(name, position)
      local format = "%s has two columns %s: the later is called %s"
      report.warn(format, path, text.quote(name), text.quote(renamed))
      name = renamed
    end
    seen[name], columns[position] = true, column.new(name, {}, place)
  end
  return columns
end

local tables = {}

---@param path string
---@return { [integer]: string[], lines: integer[] } rows that are not empty, and where they are
---@return string separator
function tables.rows(path)
  local content = files.read_text(path)
  local declared = content:match('^"?sep=(.)"?[\r\n]')
  local separator = declared or separator_of(content)
  local records, rows = files.about(path, formats.parse_csv, content, separator), { lines = {} }
  for i = declared and 2 or 1, #records do
    if width_of(records[i]) > 0 then
      rows[#rows + 1], rows.lines[#rows + 1] = records[i], records.lines[i]
    end
  end
  return rows, separator
end

---@param path string
---@return tw.Column[] columns at least one
function tables.read(path)
  local rows, separator = tables.rows(path)
  local function place(index)
    return ("%s: line %d"):format(path, rows.lines[index + 1])
  end
  local header = rows[1]
    or check.fail("%s: the file is empty: a table needs a header and rows", path)
  local columns, short = columns_of(path, header, place), false
  for i = 1, #rows - 1 do
    local row = rows[i + 1]
    if width_of(row) > #columns then
      local format = "%s has %d cells, but the header has %d\n"
        .. "  quote any cell that holds the separator, and put the header on the first line"
      check.fail(format, place(i), width_of(row), #columns)
    elseif #row < #columns and not short then
      short = true
      report.warn(
        "%s has %s, but the header has %d: the rest count as missing",
        place(i),
        text.count(#row, "cell"),
        #columns
      )
    end
    for position, into in ipairs(columns) do
      into.cells[i], into.dots_may_group = row[position] or "", separator == ";"
    end
  end
  return columns
end

return tables
