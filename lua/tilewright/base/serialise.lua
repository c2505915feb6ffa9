-- Lua values as JSON and CSV.
local text = require("tilewright.base.text")

local serialise = {}

---A value as JSON. Keys are sorted, and an empty table is a list.
---@param value any
---@return string
---@usage tw.json(layout:measure())
function serialise.json(value)
  if type(value) == "string" then
    local valid = utf8.len(value) and value or value:gsub("[\128-\255]", "?")
    return '"'
      .. valid
        :gsub('[%c"\\]', function(character)
          return character:find("%c") and ("\\u%04x"):format(character:byte()) or "\\" .. character
        end)
        :gsub("[\xC2\xE2][\x80-\x9F][\xA6-\xAE]?", function(bytes) -- which a terminal would obey
          return utf8.len(bytes)
              and text.printable(bytes) ~= bytes
              and ("\\u%04x"):format(utf8.codepoint(bytes))
            or nil
        end)
      .. '"'
  elseif type(value) == "number" then
    return math.abs(value) < math.huge and text.exact(value) or "null"
  elseif type(value) ~= "table" then
    return type(value) == "boolean" and tostring(value) or "null"
  end
  local parts = {}
  if #value > 0 and value[1] ~= nil or next(value) == nil then
    for i, item in ipairs(value) do
      parts[i] = serialise.json(item)
    end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for key, item in next, value do
    parts[#parts + 1] = serialise.json(tostring(key)) .. ":" .. serialise.json(item)
  end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

---One cell of CSV.
---@param cell string|number|false
---@return string
function serialise.cell(cell)
  if type(cell) ~= "string" then
    return cell and text.exact(cell) or ""
  elseif not cell:find("[^%w_.]") then
    return cell
  end
  -- A spreadsheet would run it as a formula. Our reader takes the apostrophe off again.
  cell = cell:find("^'*[=+%-@\t\r]") and not cell:find("^[+-]%d*%.?%d*$") and "'" .. cell or cell
  local plain = not cell:find('[,;|"%c]') and cell:byte() ~= 32 and cell:byte(-1) ~= 32
  return plain and cell or '"' .. cell:gsub('"', '""') .. '"'
end

---@param rows (string|number|false)[][] false is an empty cell
---@return string
function serialise.csv(rows)
  local lines, cells = {}, {}
  for i, row in ipairs(rows) do
    for k = 1, #row do
      cells[k] = serialise.cell(row[k])
    end
    lines[i] = table.concat(cells, ",", 1, #row)
  end
  return table.concat(lines, "\n") .. "\n"
end

return serialise
