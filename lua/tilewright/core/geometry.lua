-- The public module tilewright.core.geometry.
local arguments = require("tilewright.core.arguments")
local as_map = require("tilewright.core.regions")
local check = require("tilewright.base.check")
local contains = require("tilewright.native.areas").contains
local equalise = require("tilewright.model.map.equalise")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.geometry")

---{ a, b, c, d, e, f } for x' = ax + by + c, y' = dx + ey + f.
---@alias tw.Matrix number[]

---Shapes and points in the plane, with y up.
---@class tw.core.geometry
local geometry = {}

---Shapes from rings of points. A ring with `hole = true` is cut from the ring before it, and a ring
---of one point is that point. Polygons that cross themselves are repaired.
---@param rings tw.Point[][][] for each shape, its rings
---@return tw.Shapes
---@usage core.geometry.shapes({ { { { x = 0, y = 0 }, { x = 4, y = 0 }, { x = 0, y = 3 } } } })
function geometry.shapes(rings)
  local where = "core.geometry.shapes: rings"
  for i = 1, arguments.list(where, rings, "shapes") do
    for k = 1, arguments.list(("%s[%d]"):format(where, i), rings[i], "rings") do
      arguments.points(("%s[%d][%d]"):format(where, i, k), rings[i][k])
    end
  end
  return (arguments.call(where, native.repair, native.shapes(rings)))
end

---One shape's rings: lists of points, with `hole` set on those that are holes.
---@param shapes tw.Shapes
---@param index integer
---@return tw.Point[][]
---@usage #core.geometry.rings(shapes, 1)
function geometry.rings(shapes, index)
  arguments.shapes("core.geometry.rings: shapes", shapes)
  check.value("core.geometry.rings: index", index, arguments.position(#shapes))
  return native.rings(shapes, index)
end

---The shapes at these positions, in this order.
---@param shapes tw.Shapes
---@param indices integer[]
---@return tw.Shapes
---@usage core.geometry.select(shapes, { 3, 1 })
function geometry.select(shapes, indices)
  arguments.shapes("core.geometry.select: shapes", shapes)
  indices = arguments.numbers("core.geometry.select: indices", indices, arguments.position(#shapes))
  return native.select(shapes, indices)
end

---Each shape's centre of area.
---@param shapes tw.Shapes
---@return tw.Point[]
---@usage core.geometry.centroids(shapes)[1].x
function geometry.centroids(shapes)
  return (native.moments(arguments.shapes("core.geometry.centroids: shapes", shapes)))
end

---Each shape's area.
---@param shapes tw.Shapes
---@return number[]
---@usage core.geometry.areas(shapes)[1]
function geometry.areas(shapes)
  return (select(2, native.moments(arguments.shapes("core.geometry.areas: shapes", shapes))))
end

---For each shape a point deep inside it, which a centroid need not be. It suits a label.
---@param shapes tw.Shapes
---@return tw.Point[]
---@usage core.geometry.interior_points(shapes)[1].x
function geometry.interior_points(shapes)
  local where = "core.geometry.interior_points: shapes"
  return arguments.call(where, native.interior_points, arguments.shapes(where, shapes))
end

---@param where string
---@param subject tw.Shapes|tw.Point[]
---@return tw.Shapes? shapes if it is those
local function shapes_or_points(where, subject)
  if arguments.is_shapes(subject) then
    return subject
  elseif not arguments.is_list(subject) then
    arguments.refuse(where, "a tw.Shapes or a list of points", subject)
  end
  arguments.points(where, subject --[[@as tw.Point[] ]])
end

---The box around shapes or points.
---@param subject tw.Shapes|tw.Point[]
---@return tw.Box
---@usage core.geometry.bounds(shapes).left
function geometry.bounds(subject)
  local shapes = shapes_or_points("core.geometry.bounds: subject", subject)
  if not shapes then
    return lists.bounds(subject)
  end
  local left, bottom, right, top = native.bounds(shapes)
  return { left = left, bottom = bottom, right = right, top = top }
end

---For each shape, the positions of those that share a stretch of border with it, ascending. A corner
---is not enough, and hairline gaps are bridged. Points are neighbours if their Voronoi cells are.
---@param shapes tw.Shapes
---@return integer[][]
---@usage core.geometry.neighbours(shapes)[1]
function geometry.neighbours(shapes)
  local where = "core.geometry.neighbours: shapes"
  local map = as_map(arguments.shapes(where, shapes))
  return arguments.call(where, map.neighbours, map)
end

---All the shapes as one: their union or, if they are points, the land around them.
---@param shapes tw.Shapes
---@return tw.Shapes
---@usage core.geometry.areas(core.geometry.outline(shapes))[1]
function geometry.outline(shapes)
  local where = "core.geometry.outline: shapes"
  local map = as_map(arguments.shapes(where, shapes))
  return arguments.call(where, map.outline, map)
end

---Unites the shapes that have the same key. Also gives the keys, in the order of their first shapes.
---@param shapes tw.Shapes
---@param keys (string|number)[] one for each shape
---@return tw.Shapes united
---@return (string|number)[] distinct
---@usage core.geometry.dissolve(shapes, map:texts("division"))
function geometry.dissolve(shapes, keys)
  local where = "core.geometry.dissolve: "
  arguments.shapes(where .. "shapes", shapes)
  for i = 1, arguments.list(where .. "keys", keys, "texts or numbers", #shapes) do
    check.value(("%skeys[%d]"):format(where, i), keys[i], "string|number")
  end
  local group_of, _, distinct = lists.group(keys)
  return arguments.call(where .. "shapes", native.dissolve, shapes, group_of, #distinct), distinct
end

---Fewer vertices, with shared borders still shared.
---@param shapes tw.Shapes
---@param tolerance number the furthest that a border may move
---@return tw.Shapes
---@usage core.geometry.simplify(shapes, 20000)
function geometry.simplify(shapes, tolerance)
  local where = "core.geometry.simplify: "
  arguments.shapes(where .. "shapes", shapes)
  check.value(where .. "tolerance", tolerance, arguments.DISTANCE)
  return (arguments.call(where .. "shapes", native.repair, native.simplify(shapes, tolerance)))
end

---Grows each shape, with round corners. One that shrinks to nothing becomes its centroid.
---@param shapes tw.Shapes
---@param distance number negative to shrink
---@return tw.Shapes
---@usage core.geometry.buffer(core.geometry.select(shapes, { 1 }), -20000)
function geometry.buffer(shapes, distance)
  local where = "core.geometry.buffer: "
  arguments.shapes(where .. "shapes", shapes)
  check.value(where .. "distance", distance, arguments.COORDINATE)
  return arguments.call(where .. "distance", native.buffer, shapes, distance)
end

---Shapes or points under an affine map.
---@generic T: tw.Shapes|tw.Point[]
---@param subject T shapes, or a list of points
---@param matrix tw.Matrix
---@return T
---@usage core.geometry.transform(shapes, { 0.001, 0, 0, 0, 0.001, 0 })
function geometry.transform(subject, matrix)
  local where = "core.geometry.transform: "
  local shapes = shapes_or_points(where .. "subject", subject)
  matrix = arguments.matrix(where .. "matrix", matrix)
  if shapes then
    return arguments.call(where .. "matrix", native.transform, shapes, lists.fill(#shapes, matrix))
  end
  local a, b, c, d, e, f = table.unpack(matrix)
  return lists.map(subject, function(point)
    local x, y = point.x + 0.0, point.y + 0.0
    return { x = a * x + b * y + c, y = d * x + e * y + f }
  end)
end

---Bends the plane until each shape's area follows its weight. The shapes keep their shared borders,
---their total area and their common centre. Also gives where some points went.
---@param shapes tw.Shapes that do not overlap
---@param weights number[] one for each shape; 0 shrinks it to a sliver
---@param options? { amount?: number, points?: tw.Point[] } `amount` is the share of the way, from 0 to 1
---@return tw.Shapes warped
---@return tw.Point[] points
---@usage core.geometry.warp(shapes, map:values("population"), { points = map:centroids() })
function geometry.warp(shapes, weights, options)
  local name = "core.geometry.warp"
  arguments.shapes(name .. ": shapes", shapes)
  local rule = { "number", required = true, min = 0, max = 1e100 }
  weights = arguments.numbers(name .. ": weights", weights, rule, #shapes)
  options = check.options(name, options, {
    amount = { "number", default = 1, min = 0, max = 1 },
    points = "table",
  })
  if options.points then
    arguments.points(name .. ": points", options.points)
  end
  local weighed = false
  for i, area in ipairs(select(2, native.moments(shapes))) do
    weighed = weighed or area > 0 and weights[i] > 0
  end
  if not weighed then
    check.fail("%s: weights must be above 0 for one of the shapes that have an area", name)
  end
  local where, carried = name .. ": shapes", { points = options.points }
  local stage = arguments.call(where, equalise, shapes, weights, { options.amount }, carried)[1]
  return (arguments.call(where, native.repair, stage.shapes)), stage.points
end

---One shape around some points.
---@param points tw.Point[]
---@param margin number how far beyond the points it lies; above 0
---@param options? { bays?: number } it follows bays wider than about `bays`; without that, or from half the points' extent up, it is convex
---@return tw.Shapes
---@usage core.geometry.hull(map:centroids(), 100000, { bays = 500000 })
function geometry.hull(points, margin, options)
  local name = "core.geometry.hull"
  arguments.points(name .. ": points", points)
  if check.value(name .. ": margin", margin, arguments.DISTANCE) == 0 then
    arguments.refuse(name .. ": margin", "above 0", margin)
  end
  local furthest = arguments.DISTANCE.max
  options = check.options(name, options, { bays = { "number", min = 0, max = furthest } })
  return arguments.call(name .. ": margin", native.hull, points, options.bays or furthest, margin)
end

---For each point, the part of an outline that is nearer to it than to any other.
---@param points tw.Point[]
---@param outline tw.Shapes one shape
---@return tw.Shapes
---@usage core.geometry.voronoi(map:centroids(), core.geometry.outline(shapes))
function geometry.voronoi(points, outline)
  local where = "core.geometry.voronoi: "
  arguments.points(where .. "points", points)
  arguments.outline(where .. "outline", outline)
  return arguments.call(where .. "outline", native.voronoi, points, outline)
end

---Whether a point lies inside one of the shapes. On its border, either answer is possible.
---@param shapes tw.Shapes
---@param index integer of that shape
---@param point tw.Point
---@return boolean
---@usage core.geometry.contains(shapes, 1, { x = 0, y = 0 })
function geometry.contains(shapes, index, point)
  arguments.shapes("core.geometry.contains: shapes", shapes)
  check.value("core.geometry.contains: index", index, arguments.position(#shapes))
  return contains(shapes, index, arguments.point("core.geometry.contains: point", point))
end

---For each point, the position of the shape that holds it, or else of the nearest. Also gives the
---points, with those outside moved onto that shape's border.
---@param shapes tw.Shapes
---@param points tw.Point[]
---@return integer[] shape_of
---@return tw.Point[] moved
---@usage core.geometry.locate(shapes, { { x = 0, y = 0 } })[1]
function geometry.locate(shapes, points)
  local where = "core.geometry.locate: "
  arguments.shapes(where .. "shapes", shapes)
  arguments.points(where .. "points", points)
  return arguments.call(where .. "shapes", land.locate, shapes, points)
end

---For each point, the position of the nearest target.
---@param points tw.Point[]
---@param targets tw.Point[]
---@return integer[]
---@usage core.geometry.nearest({ { x = 0, y = 0 } }, map:centroids())[1]
function geometry.nearest(points, targets)
  arguments.points("core.geometry.nearest: points", points)
  arguments.points("core.geometry.nearest: targets", targets)
  return native.nearest(targets, points, 1)
end

return arguments.public("core.geometry", geometry)
