-- Labels that lie within their regions and grow with them, as a cartogram needs.
local contains = require("tilewright.native.areas").contains
local fit = require("tilewright.figure.fit")
local geometry = require("tilewright.native.geometry")
local items = require("tilewright.figure.items")

---In pixels of a figure that is 1,600 wide.
local SMALLEST, LARGEST = 10, 34

---Each size that is tried, as a share of the one before.
local SHRINK = 0.88

---@class tw.InsideLabel: tw.Fitted
---@field at tw.Point in the map's coordinates

---The label on one line and, if it has a space, on two of about equal length.
---@param label string
---@return string[][]
local function settings_of(label)
  local best
  for at in label:gmatch("() ") do
    if not best or math.abs(at - #label / 2) < math.abs(best - #label / 2) then
      best = at
    end
  end
  return { { label }, best and { label:sub(1, best - 1), label:sub(best + 1) } }
end

---@param shapes tw.Shapes
---@param region integer
---@param centre tw.Point
---@param width number
---@param height number
---@return boolean holds judged by points along the top and the bottom
local function holds_box(shapes, region, centre, width, height)
  for across = -2, 2 do
    for up = -1, 1, 2 do
      local point = { x = centre.x + across * width / 4, y = centre.y + up * height / 2 }
      if not contains(shapes, region, point) then
        return false
      end
    end
  end
  return true
end

---@param shapes tw.Shapes
---@param labels string[]
---@param options tw.LabelsOptions
---@return fun(view: tw.View, region: integer): tw.InsideLabel? place nil if the region has no room
return function(shapes, labels, options)
  local centroids, areas = geometry.moments(shapes)
  local deepest = geometry.interior_points(shapes)
  return function(view, region)
    local least = math.max((options.size or SMALLEST) * view.unit, 7)
    local side = math.sqrt(areas[region]) * view.scale
    local size = math.max(math.min(0.1 * side + 7 * view.unit, LARGEST * view.unit), least)
    size = options.size and least or size
    while side > least do
      for _, lines in ipairs(settings_of(labels[region])) do
        local ems = 0
        for _, line in ipairs(lines) do
          ems = math.max(ems, items.text_width(view, line, options.bold))
        end
        local width = (ems + 0.2) * size / view.scale
        local height = (#lines * fit.LEADING - 0.3) * size / view.scale
        for _, at in ipairs({ deepest[region], centroids[region] }) do
          if holds_box(shapes, region, at, width, height) then
            return { lines = lines, size = size, at = at }
          end
        end
      end
      if size == least then
        return nil
      end
      size = math.max(size * SHRINK, least)
    end
  end
end
