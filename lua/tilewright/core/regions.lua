-- Bare shapes as a map, so that the primitives find the same neighbours and coasts as the methods.
local Map = require("tilewright.model.map")
local column = require("tilewright.model.column")

---@type table<tw.Shapes, tw.Map>
local maps = setmetatable({}, { __mode = "k" })

---@param shapes tw.Shapes
---@return tw.Map
return function(shapes)
  if not maps[shapes] then
    local key = column.computed("number", #shapes, math.tointeger)
    ---@diagnostic disable-next-line: undefined-field
    maps[shapes] = Map.create({ _raw = shapes, _columns = {}, _key = key, _label = key })
  end
  return maps[shapes]
end
