-- A Table as the bytes of a file. Numbers are written with a decimal point and all their digits.
local column = require("tilewright.model.column")
local fields = require("tilewright.io.exchange.fields")
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")

local write = {}

---Text that would be read as numbers is put in quotes, which `tw.table` takes to mean text.
---@param from tw.Column
---@return string[]
local function delimited_cells(from)
  local values, like_numbers = fields.values(from), column.is_numeric(from)
  for row, value in ipairs(values) do
    local cell = serialise.cell(value)
    if like_numbers and type(value) == "string" and cell:find('^[^"]') then
      cell = '"' .. cell .. '"'
    end
    values[row] = cell
  end
  return values --[[@as string[] ]]
end

---@param source tw.Table
---@param separator string
---@return string
local function delimited(source, separator)
  local cells = lists.map(source._columns, delimited_cells)
  local lines =
    { table.concat(lists.map(column.names(source._columns), serialise.cell), separator) }
  for row = 1, source.count do
    local line = lists.map(cells, function(written)
      return written[row]
    end)
    lines[row + 1] = table.concat(line, separator)
  end
  return table.concat(lines, "\n") .. "\n"
end

---@param source tw.Table
---@return string
function write.csv(source)
  return delimited(source, ",")
end

---@param source tw.Table
---@return string
function write.tsv(source)
  return delimited(source, "\t")
end

---A list of objects, one on each line, with null for a missing number.
---@param source tw.Table
---@return string
function write.json(source)
  local names = lists.map(column.names(source._columns), serialise.json)
  local values = lists.map(source._columns, fields.values)
  local lines = lists.fill(source.count, function(row)
    local members = lists.fill(#names, function(k)
      return names[k] .. ":" .. serialise.json(values[k][row] or nil)
    end)
    return "{" .. table.concat(members, ",") .. "}"
  end)
  return "[\n" .. table.concat(lines, ",\n") .. "\n]\n"
end

return write
