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

---@param path string
---@return tw.Column[] columns at least one
return function(path)
  local content = files.read_text(path)
  local declared = content:match('^"?sep=(.)"?[\r\n]')
  local records = files.about(path, formats.parse_csv, content, declared or separator_of(content))
  local columns, lines = nil, {}
  local function place(index)
    return ("%s: line %d"):format(path, lines[index])
  end
  for i = declared and 2 or 1, #records do
    local row, line = records[i], records.lines[i]
    local width = width_of(row)
    if width > 0 and not columns then
      columns = columns_of(path, row, place)
    elseif width > 0 then
      if width > #columns then
        local format = "%s: line %d has %d cells, but the header has %d\n"
          .. "  quote any cell that holds the separator, and put the header on the first line"
        check.fail(format, path, line, width, #columns)
      elseif #row < #columns then
        local format = "%s: line %d has %s, but the header has %d: the rest count as missing"
        if not lines.short then
          report.warn(format, path, line, text.count(#row, "cell"), #columns)
        end
        lines.short = true
      end
      lines[#lines + 1] = line
      for position, into in ipairs(columns) do
        into.cells[#lines] = row[position] or ""
      end
    end
  end
  return columns or check.fail("%s: the file is empty: a table needs a header and rows", path)
end
