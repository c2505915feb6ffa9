-- TopoJSON: shapes made of shared arcs.
local check = require("tilewright.base.check")
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local records = require("tilewright.io.read.records")
local source = require("tilewright.io.read.source")
local text = require("tilewright.base.text")

local topojson = {}

---@class tw.Topology
---@field path string
---@field arcs tw.Point[][]
---@field sizes? integer[] of arcs that the core holds: rings then list arcs, and not points
---@field transform? number[] as an affine map
---@field place fun(x: number, y: number): tw.Point
---@field vertices integer used so far

---@param where string
---@param value any
---@return table
local function list(where, value)
  return type(value) == "table" and value
    or check.fail("%s: a list is missing or damaged: export it anew", where)
end

---@param where string
---@param position any
---@return number x
---@return number y
local function pair(where, position)
  local x, y = list(where, position)[1], position[2]
  if
    not (math.type(x) and math.type(y) and math.abs(x + 0.0) <= 1e12 and math.abs(y + 0.0) <= 1e12)
  then
    check.fail("%s: a position is not two numbers within 1e12: export it anew", where)
  end
  return x + 0.0, y + 0.0
end

---@param path string
---@param json table
---@return tw.Topology
function topojson.topology(path, json)
  local own, transform =
    { path = path, arcs = {}, vertices = 0 }, type(json.transform) == "table" and json.transform
  local scale_x, scale_y = pair(path .. ": its scale", transform and transform.scale or { 1, 1 })
  local left, bottom =
    pair(path .. ": its translation", transform and transform.translate or { 0, 0 })
  own.transform = transform and { scale_x, 0, left, 0, scale_y, bottom } or nil
  function own.place(x, y)
    return { x = x * scale_x + left, y = y * scale_y + bottom }
  end
  for index, arc in ipairs(list(path .. ": its arcs", json.arcs or {})) do
    local where, x, y = ("%s: arc %d"):format(path, index - 1), 0, 0
    own.arcs[index] = lists.map(list(where, arc), function(position)
      local dx, dy = pair(where, position)
      x, y = dx + (transform and x or 0), dy + (transform and y or 0)
      return own.place(x, y)
    end)
  end
  return own
end

---@param own tw.Topology
---@param where string
---@param indices any
---@return tw.Point[]
local function ring_of(own, where, indices)
  local ring = {}
  for _, index in ipairs(list(where, indices)) do
    local number = math.type(index) and math.tointeger(index)
    local position = number and (number < 0 and ~number or number) + 1
    local arc = own.arcs[position]
    local size = arc and #arc
      or own.sizes and own.sizes[position]
      or check.fail(
        "%s: it uses the arc %s, which there is not: export it anew",
        where,
        text.quote(index)
      )
    own.vertices = own.vertices + size
    limits.check(own.path, own.vertices, limits.VERTICES, "vertices")
    if arc then
      for k = 2, size do
        ring[#ring + 1] = arc[number < 0 and size + 1 - k or k]
      end
    elseif size > 1 then
      ring[#ring + 1] = number
    end
  end
  return ring
end

---A geometry's rings. A point is a ring of one vertex.
---@param own tw.Topology
---@param where string
---@param given table
---@param into? tw.Point[][] the rings of the collection that it is in
---@return tw.Point[][]
function topojson.rings(own, where, given, into)
  local rings, kind = into or {}, list(where, given).type
  if kind == "Polygon" or kind == "MultiPolygon" then
    for _, polygon in ipairs(kind == "Polygon" and { given.arcs } or list(where, given.arcs)) do
      for k, indices in ipairs(list(where, polygon)) do
        local ring = ring_of(own, where, indices)
        ring.hole, rings[#rings + 1] = k > 1, ring[1] and ring
      end
    end
  elseif kind == "Point" or kind == "MultiPoint" then
    for _, position in
      ipairs(kind == "Point" and { given.coordinates } or list(where, given.coordinates))
    do
      rings[#rings + 1] = { own.place(pair(where, position)) }
    end
  elseif kind == "GeometryCollection" then
    for _, part in ipairs(list(where, given.geometries)) do
      topojson.rings(own, where, part, rings)
    end
  elseif kind and not (into and tostring(kind):find("Line")) then
    check.fail("%s: it is a %s, and a map needs polygons or points", where, text.quote(kind))
  end
  return rings
end

---@type tw.Reader
function topojson.read(file, options)
  local content, from = encoding.text_of(file, options.encoding)
  local points, sizes, rest = files.about(file.name, formats.topojson_arcs, content)
  local json = files.about(file.name, formats.parse_json, rest, "properties")
  if type(json) ~= "table" or type(json.objects) ~= "table" then
    check.fail("%s: this TopoJSON has no objects: export it anew", file.name)
  end
  local names = check.keys(json.objects, true)
  local name = names[source.choose(file.name, names, options.layer, "layer")]
  local own, object =
    topojson.topology(file.name, json), list(file.name .. ": its object", json.objects[name])
  own.sizes = sizes
  local shapes, objects, ids = {}, {}, {}
  for i, given in
    ipairs(object.type == "GeometryCollection" and list(file.name, object.geometries) or { object })
  do
    shapes[i] = topojson.rings(own, ("%s: geometry %d"):format(file.name, i), given)
    objects[i] = type(given.properties) == "table" and given.properties[0] and given.properties
      or { [0] = {} }
    ids[i] = math.type(given.id) and given.id - given.id == 0 and text.exact(given.id)
      or type(given.id) == "string" and given.id
      or ""
  end
  local named = type(json.crs) == "table" and json.crs.properties
  local crs = type(named) == "table" and type(named.name) == "string" and named.name or nil
  return {
    crs = crs and (crs:gsub("[\0\128-\255]", "?")),
    shapes = files.about(file.name, formats.stitch_arcs, points, sizes, shapes, own.transform),
    columns = records.of_objects(file.name, objects, "geometry", options),
    ids = ids,
    unit = "geometry",
    facts = { format = "TopoJSON", encoding = from, layers = names, layer = name },
  }
end

return topojson
