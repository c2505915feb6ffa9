-- The measure `fill`: the tiles' share of the box around them.
local lists = require("tilewright.base.lists")
local set = require("tilewright.model.tiles.set")

---Their tiles count as 1 wide and 1 high, which leaves out the very tips of hexagons.
local UNIT = lists.set({ "square", "hex", "hex-flat" })

---@param tiling tw.Tiling
---@param centres tw.Point[] of the tiles in use
---@param origin? tw.Point
---@return number
return function(tiling, centres, origin)
  local regular, steps = tiling._regular, tiling:_in_steps(centres, origin)
  local box, margin = lists.bounds(steps), 1
  if not UNIT[regular.name] then
    box, margin = set.at_centres(regular, steps):bounds(), 0
  end
  return #centres * regular.area / (box.right - box.left + margin) / (box.top - box.bottom + margin)
end
