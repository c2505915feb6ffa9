-- Numbers and lines in few characters of JSON. dom.js unpacks them.
local lists = require("tilewright.base.lists")

local pack = {}

---@param values number[]
---@param digits integer significant ones
---@return number[]
function pack.numbers(values, digits)
  local format = "%." .. digits .. "g"
  return lists.map(values, function(value)
    return tonumber(format:format(value))
  end)
end

---Whole steps from each point to the next: { x1, y1, dx2, dy2, ... }.
---@param points tw.Point[]
---@param fineness number steps in a pixel
---@return integer[]
function pack.points(points, fineness)
  local flat, x, y = {}, 0, 0
  for i, point in ipairs(points) do
    local next_x, next_y =
      math.floor(point.x * fineness + 0.5), math.floor(point.y * fineness + 0.5)
    flat[2 * i - 1], flat[2 * i], x, y = next_x - x, next_y - y, next_x, next_y
  end
  return flat
end

---@param lines tw.Point[][]
---@param fineness number
---@return integer[][]
function pack.lines(lines, fineness)
  return lists.map(lines, function(line)
    return pack.points(line, fineness)
  end)
end

return pack
