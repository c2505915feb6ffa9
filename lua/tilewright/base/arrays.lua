-- Immutable arrays of text, numbers and false, packed in C. Lua reads one as it does a list: by
-- index, with #, ipairs, table.concat and table.unpack. Every function here also takes plain lists.
local native = require("tilewright.native.arrays")

local arrays = {}

---How many items are Lua values at a time, while an array is made.
local BATCH = 16384

---Kilobytes of garbage that long arrays may leave, or an eighth of what is in use if that is more.
local MOST_GARBAGE = 8192

local in_use = 0

---The collector waits until memory has tripled, and would let the scraps of a few steps over a long
---table outweigh the table. Collecting is quick while the bulk is in arrays.
---@param count integer the length of the array at hand
function arrays.sweep(count)
  if count <= BATCH then
    return
  end
  in_use = math.min(in_use, collectgarbage("count"))
  if collectgarbage("count") > in_use + math.max(MOST_GARBAGE, in_use / 8) then
    collectgarbage()
    in_use = collectgarbage("count")
  end
end

---@param value any
---@return boolean
function arrays.is(value)
  return getmetatable(value) == "tw.Array"
end

---@generic T
---@param list T[]
---@return T[] array
function arrays.of(list)
  return arrays.is(list) and list or native.concat({ list })
end

---@generic T
---@param array T[]
---@return T[] list a plain copy, which may be changed
function arrays.list(array)
  return arrays.is(array) and native.list(array) or table.move(array, 1, #array, 1, {})
end

---@generic T
---@param count integer
---@param item_at fun(index: integer): T? nil adds nothing
---@return T[] array
function arrays.fill(count, item_at)
  local parts = {}
  for first = 1, count, BATCH do
    local batch, size = {}, 0
    for index = first, math.min(first + BATCH - 1, count) do
      local item = item_at(index)
      if item ~= nil then
        size = size + 1
        batch[size] = item
      end
    end
    parts[#parts + 1] = arrays.of(batch)
    arrays.sweep(count)
  end
  return #parts == 1 and parts[1] or native.concat(parts)
end

---@generic T, U
---@param array T[]
---@param change fun(item: T): U
---@return U[] array
function arrays.map(array, change)
  return arrays.fill(#array, function(index)
    return (change(array[index]))
  end)
end

---@param count integer
---@param accepts fun(position: integer): any
---@return integer[] positions those up to `count` that it accepts
function arrays.where(count, accepts)
  return arrays.fill(count, function(position)
    if accepts(position) then
      return position
    end
  end)
end

---@generic T
---@param array T[]
---@param positions integer[]
---@param none? T for position 0; false by default
---@return T[] array
function arrays.pick(array, positions, none)
  arrays.sweep(#positions)
  return native.pick(array, positions, none or false)
end

---Numbers the different items in the order of their first appearance. 1 and 1.0 differ.
---@param array any[]
---@return integer[] group_of
---@return integer[] firsts the position of each group's first item
function arrays.group(array)
  arrays.sweep(#array)
  return native.group(array)
end

---@generic T
---@param array T[]
---@return T[] distinct in the order of their first appearance
---@return integer[] group_of each item's position among them
function arrays.distinct(array)
  local group_of, firsts = arrays.group(array)
  return #firsts == #array and arrays.of(array) or arrays.pick(array, firsts), group_of
end

---Splits groups by the items of an array.
---@param group_of integer[]
---@param by any[]
---@return integer[] group_of
---@return integer[] firsts
function arrays.split(group_of, by)
  local value_of, firsts = arrays.group(by)
  local values = #firsts
  return arrays.group(arrays.fill(#group_of, function(position)
    return group_of[position] * values + value_of[position]
  end))
end

---@param group_of integer[]
---@param groups integer
---@return integer[][] members each group's positions, in a new list whenever it is asked for
function arrays.members(group_of, groups)
  local order, ends = native.by_group(group_of, groups)
  return setmetatable({}, {
    __len = function()
      return groups
    end,
    __index = function(_, group)
      arrays.sweep(#order)
      return ends[group] and table.move(order, (ends[group - 1] or 0) + 1, ends[group], 1, {})
    end,
  })
end

---Where two groupings meet.
---@param inner_of integer[]
---@param inners integer
---@param outer_of integer[]
---@param outers integer
---@return integer[][] positions for each outer group, the last position of each inner one, or 0
function arrays.cross(inner_of, inners, outer_of, outers)
  local crossed = {}
  for outer, members in ipairs(arrays.members(outer_of, outers)) do
    local position_of = {}
    for _, position in ipairs(members) do
      position_of[inner_of[position]] = position
    end
    crossed[outer] = arrays.fill(inners, function(inner)
      return position_of[inner] or 0
    end)
  end
  return crossed
end

---@param wanted any[]
---@param among any[]
---@return integer[] positions for each wanted item, the first in `among` that holds it, or 0
function arrays.find(wanted, among)
  arrays.sweep(#wanted)
  return native.find(wanted, among)
end

---@param array any[]
---@param item any
---@return integer? position of the first that is equal
function arrays.index(array, item)
  local position = native.find({ item }, array)[1]
  return position > 0 and position or nil
end

---@param value any
---@return boolean whether it is an array, and holds only text
function arrays.is_text(value)
  return arrays.is(value) and native.is_text(value)
end

return arrays
