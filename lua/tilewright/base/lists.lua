-- Lists of numbers and of points.
local native = require("tilewright.native.points")

local lists = {}

---@class tw.Point
---@field x number
---@field y number

---@class tw.Box
---@field left number
---@field bottom number
---@field right number
---@field top number

---@generic T
---@param count integer
---@param item T|fun(index: integer): T
---@return T[]
function lists.fill(count, item)
  local list, call = {}, type(item) == "function"
  for i = 1, count do
    if call then
      list[i] = item(i)
    else
      list[i] = item
    end
  end
  return list
end

---@param count integer
---@return integer[]
function lists.range(count)
  return lists.fill(count, math.tointeger)
end

---@generic T
---@param list T[]
---@param indices integer[]
---@return T[]
function lists.pick(list, indices)
  local picked = {}
  for i = 1, #indices do
    picked[i] = list[indices[i]]
  end
  return picked
end

---@generic T, U
---@param list T[]
---@param change fun(item: T): U
---@return U[]
function lists.map(list, change)
  local changed = {}
  for i, item in ipairs(list) do
    changed[i] = change(item)
  end
  return changed
end

---@generic T
---@param list T[]
---@param accepts fun(item: T): boolean
---@return T[]
function lists.filter(list, accepts)
  local kept = {}
  for _, item in ipairs(list) do
    if accepts(item) then
      kept[#kept + 1] = item
    end
  end
  return kept
end

---@param list table[]
---@param name string
---@return any[]
function lists.field(list, name)
  local values = {}
  for i, item in ipairs(list) do
    values[i] = item[name]
  end
  return values
end

---@generic T
---@param list T[]
---@return table<T, boolean>
function lists.set(list)
  local set = {}
  for _, item in ipairs(list) do
    set[item] = true
  end
  return set
end

---@generic T
---@param list T[]
---@param item T
---@return integer? position of the first that is equal
function lists.index(list, item)
  for position, other in ipairs(list) do
    if other == item then
      return position
    end
  end
end

---Keeps an item on a stack until the result is closed.
---@param stack any[]
---@param item any
---@return table
function lists.pushed(stack, item)
  stack[#stack + 1] = item
  return setmetatable({}, {
    __close = function()
      stack[#stack] = nil
    end,
  })
end

---@param values number[]
---@return number
function lists.sum(values)
  local total = 0
  for _, value in ipairs(values) do
    total = total + value
  end
  return total
end

---@param a tw.Point
---@param b tw.Point
---@return number
function lists.distance(a, b)
  return math.sqrt((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2)
end

---The indices in the order of their keys. Equal keys keep their order.
---@param keys (number|string)[]
---@return integer[]
function lists.order(keys)
  local order = lists.range(#keys)
  table.sort(order, function(a, b)
    return keys[a] < keys[b] or keys[a] == keys[b] and a < b
  end)
  return order
end

---Numbers the distinct keys in the order of their first appearance.
---@generic T
---@param keys T[]
---@return integer[] group_of
---@return integer[][] members
---@return T[] distinct
function lists.group(keys)
  local number, group_of, members, distinct = {}, {}, {}, {}
  for i, key in ipairs(keys) do
    if not number[key] then
      number[key] = #members + 1
      members[#members + 1], distinct[#distinct + 1] = {}, key
    end
    group_of[i] = number[key]
    table.insert(members[number[key]], i)
  end
  return group_of, members, distinct
end

---The numbers that are not missing, ascending.
---@param values (number|false)[]
---@return number[]
function lists.known(values)
  local known = {}
  for _, value in ipairs(values) do
    known[#known + 1] = value or nil
  end
  table.sort(known)
  return known
end

---@param sorted number[] not empty
---@param share number from 0 to 1
---@return number
function lists.quantile(sorted, share)
  local at, part = math.modf(1 + share * (#sorted - 1))
  at = math.tointeger(at)
  return part == 0 and sorted[at] or sorted[at] * (1 - part) + sorted[at + 1] * part
end

---@param points tw.Point[] not empty
---@param weights? number[]
---@return tw.Point
function lists.mean(points, weights)
  if not weights then
    return (native.spread(points))
  end
  local origin, x, y, total = points[1], 0, 0, 0
  for i = 1, #points do
    local point, weight = points[i], weights[i] or 1
    x, y = x + weight * (point.x - origin.x), y + weight * (point.y - origin.y)
    total = total + weight
  end
  return total > 0 and { x = origin.x + x / total, y = origin.y + y / total } or lists.mean(points)
end

---@param points tw.Point[] not empty
---@return tw.Point mean
---@return tw.Point deviation standard, along each axis
function lists.spread(points)
  return native.spread(points)
end

---@param points tw.Point[]
---@return tw.Box
function lists.bounds(points)
  local left, bottom, right, top = native.bounds(points)
  return { left = left, bottom = bottom, right = right, top = top }
end

---@param points tw.Point[] not empty
---@return tw.Point centre of their bounding box
---@return tw.Point size
function lists.extent(points)
  local box = lists.bounds(points)
  return { x = (box.left + box.right) / 2, y = (box.bottom + box.top) / 2 }, {
    x = box.right - box.left,
    y = box.top - box.bottom,
  }
end

---One number for a cell. With a power of two as the factor, a table would hash many alike.
---@param col integer
---@param row integer
---@return integer
function lists.cell_key(col, row)
  return col * 2654435761 + row
end

---One number for a tile's centre or corner, whatever the rounding on the way there.
---@param x number
---@param y number
---@return integer
function lists.point_key(x, y)
  return lists.cell_key(math.floor(x * 64 + 0.37), math.floor(y * 64 + 0.37))
end

---The points, scaled about `from` and moved so that it lies at `to`.
---@param points tw.Point[]
---@param from tw.Point
---@param to tw.Point
---@param scale_x number
---@param scale_y? number the same by default
---@return tw.Point[]
function lists.move(points, from, to, scale_x, scale_y)
  return native.move(points, from, to, scale_x, scale_y)
end

return lists
