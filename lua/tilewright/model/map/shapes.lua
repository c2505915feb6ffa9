-- A map's geometry. Lists that these methods return are shared: read them, do not change them.
local Map = require("tilewright.model.map.class")
local check = require("tilewright.base.check")
local clusters = require("tilewright.model.map.clusters")
local contains = require("tilewright.native.areas").contains
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local outline = require("tilewright.model.map.outline")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---@param map tw.Map
---@return { shapes: tw.Shapes, repaired: integer[] }
local function validate(map)
  if map:is_points() then
    return { shapes = map._raw, repaired = {} }
  end
  local origin = map._cache.origin
  if origin then
    local before = origin.map:_once("valid", validate)
    if before.shapes == origin.map._raw then
      return { shapes = map._raw, repaired = {} }
    end
    return {
      shapes = geometry.transform(before.shapes, origin.matrices),
      repaired = before.repaired,
    }
  end
  local shapes, repaired = geometry.repair(map._raw)
  return { shapes = shapes, repaired = repaired }
end

---@param map tw.Map
---@return { [1]: tw.Point[], [2]: number[] }
local function moments(map)
  return { geometry.moments(map:_once("valid", validate).shapes) }
end

---The ids of the regions whose polygons were invalid.
---@return string[]
---@usage map:repaired()
function Map:repaired()
  return lists.pick(self.ids, self:_once("valid", validate).repaired)
end

---Whether every region is a point, or several.
---@return boolean
---@usage map:is_points()
function Map:is_points()
  return self:_once("is_points", function()
    return (select(2, geometry.sizes(self._raw)))
  end)
end

---Each region's centre of area.
---@return tw.Point[]
---@usage map:centroids()[1].x
function Map:centroids()
  return self:_once("moments", moments)[1]
end

---A concave hull around each group of points that lie together.
---@param points tw.Point[]
---@return tw.Shapes
local function hulls(points)
  local gaps = geometry.nearest(points, points, 4)
  for i, other in ipairs(gaps) do
    gaps[i] = lists.distance(points[i], points[other])
  end
  table.sort(gaps)
  -- Most points may coincide, or all of them.
  local centre, size = lists.extent(points)
  local offset = math.abs(centre.x) + math.abs(centre.y)
  local spacing =
    math.max(lists.quantile(gaps, 0.5), math.max(size.x, size.y) / math.sqrt(#points) / 8)
  spacing = spacing > 1e-9 * offset and spacing or math.max(1, 1e-6 * offset)
  local groups, rings =
    clusters.within(points, math.max(2.5 * spacing, 0.5 * clusters.radius(points))), {}
  for i, group in ipairs(groups) do
    rings[i] = geometry.rings(
      geometry.hull(lists.pick(points, group), math.min(3 * spacing, 1e15), spacing / 2),
      1
    )
  end
  return geometry.dissolve(geometry.shapes(rings), lists.fill(#groups, 1), 1)
end

---The land as one shape: the union of the regions, or what lies around points.
---@return tw.Shapes
---@usage #map:outline()
function Map:outline()
  return self._outline
    or self:_once("outline", function()
      return self:is_points() and hulls(self:centroids())
        or self:_zone_shapes(lists.fill(self.count, 1))
    end)
end

---@package
---@param shapes tw.Shapes in the map's coordinates
---@param name string of their file
---@return tw.Map
function Map:_within(shapes, name)
  local whole = geometry.dissolve(geometry.repair(shapes), lists.fill(#shapes, 1), 1)
  if select(2, geometry.moments(whole))[1] <= 0 then
    check.fail("%s: it has no polygons: choose a file that has", name)
  end
  local polygons, points, outside = outline.polygons(whole), self:centroids(), {}
  local homes, ashore = land.locate(polygons, points)
  for i, point in ipairs(points) do
    outside[#outside + 1] = lists.distance(point, ashore[i]) > 0 and self.ids[i] or nil
  end
  if #outside == self.count and self.count > 2 then
    check.fail("%s: none of the points lies within it: give both in the same coordinates", name)
  elseif #outside > 0 then
    report.warn(
      "%s: %s outside it went to the nearest part: %s",
      name,
      text.count(#outside, "point"),
      text.list(outside)
    )
  end
  local inhabited = select(3, lists.group(homes))
  return self:_derive({ _outline = geometry.select(polygons, inhabited, lists.fill(#inhabited, 1)) })
end

---Each region's valid polygons. For points these are their Voronoi cells within the outline.
---@return tw.Shapes
---@usage #map:shapes()
function Map:shapes()
  if not self:is_points() then
    return self:_once("valid", validate).shapes
  end
  return self:_once("cells", function()
    return (self._outline and outline.cells or geometry.voronoi)(self:centroids(), self:outline())
  end)
end

---One region's rings: lists of points, with `hole` set on those that are holes.
---@param which integer|string a position, an id or a name
---@return tw.Point[][]
---@usage #map:rings("26")
function Map:rings(which)
  return geometry.rings(self:shapes(), self:region(which).index)
end

---Each region's area, in the square of the map's unit, which is the metre after a projection.
---@return number[]
---@usage map:with("area", map:areas())
function Map:areas()
  if not self:is_points() then
    return self:_once("moments", moments)[2]
  end
  return self:_once("cell_areas", function()
    return (select(2, geometry.moments(self:shapes())))
  end)
end

---The area of all the land.
---@return number
---@usage map:area()
function Map:area()
  return self:_once("area", function()
    return lists.sum(
      self:is_points() and select(2, geometry.moments(self:outline())) or self:areas()
    )
  end)
end

---For each region a point deep inside it, which a centroid need not be.
---@return tw.Point[]
---@usage map:interior_points()[1].x
function Map:interior_points()
  return self:is_points() and self:centroids()
    or self:_once("interior", function()
      local points = geometry.interior_points(self:_for_layout():shapes())
      if self:_for_layout() ~= self then
        for region, point in ipairs(points) do
          if not contains(self:shapes(), region, point) then
            points[region] = geometry.interior_points(geometry.select(self:shapes(), { region }))[1]
          end
        end
      end
      return points
    end)
end

---The box around all the regions.
---@return tw.Box
---@usage map:bounds().left
function Map:bounds()
  local left, bottom, right, top =
    geometry.bounds(self:is_points() and self:outline() or self:shapes())
  return { left = left, bottom = bottom, right = right, top = top }
end

---Fewer vertices, with shared borders still shared.
---@param tolerance number the furthest that a border may move, in the map's units
---@return tw.Map
---@usage map:simplify(20000)
function Map:simplify(tolerance)
  check.value("map:simplify: the tolerance", tolerance, { "number", required = true, min = 0 })
  return self:_derive({ _raw = geometry.simplify(self._raw, tolerance) })
end

---@class tw.TransformOptions
---@field scale? number|number[] one factor, or { x, y }
---@field rotate? number degrees, anticlockwise
---@field translate? number[] { x, y }
---@field matrix? number[] { a, b, c, d, e, f } for x' = ax + by + c, y' = dx + ey + f; comes last
---@field where? fun(region: tw.Region): any the regions to move; all by default

---@param name string
---@param values table
---@param count integer
---@return number ...
local function numbers(name, values, count)
  for i = 1, count do
    check.value(("map:transform: item %d of %s"):format(i, name), values[i], "number")
  end
  return table.unpack(values, 1, count)
end

---Scales and rotates regions about their common centroid, and then moves them.
---@param options tw.TransformOptions
---@return tw.Map
---@usage map:transform({ scale = 0.4, where = function(region) return region.state == "AK" end })
function Map:transform(options)
  options = check.options("map:transform", options, {
    scale = { "number|table", default = 1 },
    rotate = { "number", default = 0 },
    translate = { "table", default = { 0, 0 } },
    matrix = { "table", default = { 1, 0, 0, 0, 1, 0 } },
    where = "function",
  })
  local moved = {}
  for index, region in self:regions() do
    moved[#moved + 1] = (not options.where or options.where(region)) and index or nil
  end
  if #moved == 0 then
    check.fail("map:transform: `where` holds for no region")
  end
  local all = self:_once("moments", moments)
  local centre = lists.mean(lists.pick(all[1], moved), lists.pick(all[2], moved))
  local scale = type(options.scale) == "number" and { options.scale, options.scale }
    or options.scale
  local sx, sy = numbers("scale", scale, 2)
  local dx, dy = numbers("translate", options.translate, 2)
  local cos, sin = math.cos(math.rad(options.rotate)), math.sin(math.rad(options.rotate))
  local a, b, d, e = cos * sx, -sin * sy, sin * sx, cos * sy
  local c, f =
    centre.x - a * centre.x - b * centre.y + dx, centre.y - d * centre.x - e * centre.y + dy
  local A, B, C, D, E, F = numbers("matrix", options.matrix, 6)
  local matrix = {
    A * a + B * d,
    A * b + B * e,
    A * c + B * f + C,
    D * a + E * d,
    D * b + E * e,
    D * c + E * f + F,
  }
  local matrices = lists.fill(self.count, false)
  for _, index in ipairs(moved) do
    matrices[index] = matrix
  end
  return self:_derive({
    _raw = geometry.transform(self._raw, matrices),
    _outline = self._outline
      and not options.where
      and geometry.transform(self._outline, { matrix }),
  })
end
