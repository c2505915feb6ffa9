-- A map warped so that each region's area follows its weight, with the sea flowing between them.
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.warp")

---@class tw.WarpHow
---@field weights? number[] 1 for each region by default
---@field area? number that a weight of 1 gets; 1 by default
---@field sea? number the least density of the sea, as a share of the land's
---@field even_sea? boolean the sea has just that density, and does not swell between small regions
---@field blur? number the finest scale that is evened out, in widths of a mean region
---@field rounds? integer of evening at that scale
---@field shapes? tw.Shapes to carry along; the regions' by default
---@field points? tw.Point[] to carry along
---@field shares? number[] of the way, at which they are wanted; the end alone by default

---@class tw.WarpStage
---@field shapes tw.Shapes which may cross by a hairline, as a generalised map's do
---@field points tw.Point[]

---@class tw.Warped: { [integer]: tw.WarpStage }
---@field centres tw.Point[] of each region at the end
---@field scale number what the map's coordinates were multiplied by

local ZERO = { x = 0, y = 0 }

---@param map tw.Map
---@param how tw.WarpHow
---@return tw.Warped
return function(map, how)
  local regions = map:_for_layout():shapes()
  local warped = native.warp({
    regions = regions,
    weights = how.weights or lists.fill(map.count, 1),
    sea = how.sea or 0.3,
    even_sea = how.even_sea,
    blur = how.blur or 0.4,
    rounds = how.rounds or 5,
  }, how.shares or { 1 }, how.shapes or regions, how.points)
  local scale = math.sqrt((how.area or 1) / warped.unit)
  local result = { centres = lists.move(warped.centres, ZERO, ZERO, scale), scale = scale }
  for i, stage in ipairs(warped) do
    local matrices = lists.fill(#stage.shapes, { scale, 0, 0, 0, scale, 0 })
    result[i] = {
      shapes = geometry.transform(stage.shapes, matrices),
      points = lists.move(stage.points, ZERO, ZERO, scale),
    }
  end
  return result
end
