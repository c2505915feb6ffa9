-- Points within an outline that the user gives.
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")

local outline = {}

---Each polygon of a shape, as a shape of its own.
---@param shape tw.Shapes
---@return tw.Shapes
function outline.polygons(shape)
  local polygons = {}
  for _, ring in ipairs(geometry.rings(shape, 1)) do
    polygons[#polygons + 1] = not ring.hole and {} or nil
    table.insert(polygons[#polygons], ring)
  end
  return geometry.shapes(polygons)
end

---Voronoi cells, of which none reaches across water to another polygon. A point outside counts as
---lying on the nearest shore.
---@param points tw.Point[]
---@param shape tw.Shapes
---@return tw.Shapes
function outline.cells(points, shape)
  local polygons, cells = outline.polygons(shape), lists.fill(#points, false)
  local homes, ashore = land.locate(polygons, points)
  local _, members, numbers = lists.group(homes)
  for k, number in ipairs(numbers) do
    local own =
      geometry.voronoi(lists.pick(ashore, members[k]), geometry.select(polygons, { number }))
    for i, point in ipairs(members[k]) do
      cells[point] = geometry.rings(own, i)
    end
  end
  return geometry.shapes(cells)
end

return outline
