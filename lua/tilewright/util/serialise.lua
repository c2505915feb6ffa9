-- Lua values as JSON and CSV.
local text = require("tilewright.util.text")

local serialise = {}

---Keys are sorted, and an empty table is a list.
---@param value any
---@return string
function serialise.json(value)
  if type(value) == "string" then
    local valid = utf8.len(value) and value or value:gsub("[\128-\255]", "?")
    return '"'
      .. valid:gsub('[%c"\\]', function(character)
        return character:find("%c") and ("\\u%04x"):format(character:byte()) or "\\" .. character
      end)
      .. '"'
  elseif type(value) == "number" then
    return math.abs(value) < math.huge and text.exact(value) or "null"
  elseif type(value) ~= "table" then
    return type(value) == "boolean" and tostring(value) or "null"
  end
  local parts = {}
  if rawget(value, 1) ~= nil or next(value) == nil then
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

---@param rows (string|number|false)[][] false is an empty cell
---@return string
function serialise.csv(rows)
  local lines = {}
  for i, row in ipairs(rows) do
    local cells = {}
    for k, cell in ipairs(row) do
      if
        type(cell) == "string" and (cell:find('[,"\r\n]') or cell:find("^%s") or cell:find("%s$"))
      then
        cell = '"' .. cell:gsub('"', '""') .. '"'
      end
      cells[k] = type(cell) == "number" and text.exact(cell) or cell or ""
    end
    lines[i] = table.concat(cells, ",") .. "\n"
  end
  return table.concat(lines)
end

return serialise
