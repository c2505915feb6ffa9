-- A map as TopoJSON, with each border once. It is not quantised, so no vertex moves.
local coordinates = require("tilewright.io.write.coordinates")
local fields = require("tilewright.io.exchange.fields")
local json = require("tilewright.io.write.json")
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")
local wound = require("tilewright.io.exchange.shapes").wound

---Vertices are numbered in the order in which they are first met.
---@class tw.ArcBuilder
---@field positions string[] of each vertex, in JSON
---@field vertex_at table<string, integer> by position
---@field between (integer|false)[] the two vertices beside each, or false where rings part
---@field arcs string[] in JSON
---@field arc_from table<integer, integer> the arc that starts with an edge, or its complement

---@param a integer
---@param b integer
---@return integer
local function edge(a, b)
  return a << 32 | b
end

---Numbers a ring's vertices, and notes those at which it parts from earlier rings.
---@param builder tw.ArcBuilder
---@param ring tw.Point[]
---@return integer[]
local function add_ring(builder, ring)
  local vertices = {}
  for _, point in ipairs(ring) do
    local position = json.position(point)
    if not builder.vertex_at[position] then
      builder.positions[#builder.positions + 1] = position
      builder.vertex_at[position] = #builder.positions
    end
    if builder.vertex_at[position] ~= vertices[#vertices] then
      vertices[#vertices + 1] = builder.vertex_at[position]
    end
  end
  if #vertices > 1 and vertices[#vertices] == vertices[1] then
    vertices[#vertices] = nil
  end
  for i, vertex in ipairs(vertices) do
    local before, after = vertices[i - 1] or vertices[#vertices], vertices[i + 1] or vertices[1]
    local beside, known =
      edge(math.min(before, after), math.max(before, after)), builder.between[vertex]
    builder.between[vertex] = before ~= after and (known == nil or known == beside) and beside
  end
  return vertices
end

---Between junctions there is only one way to go, so an arc is known by its first edge.
---@param builder tw.ArcBuilder
---@param path integer[]
---@return integer index as TopoJSON counts arcs
local function arc_along(builder, path)
  local first = edge(path[1], path[2])
  if not builder.arc_from[first] then
    builder.arc_from[edge(path[#path], path[#path - 1])] = ~#builder.arcs
    builder.arc_from[first] = #builder.arcs
    builder.arcs[#builder.arcs + 1] = json.list(lists.pick(builder.positions, path))
  end
  return builder.arc_from[first]
end

---@param builder tw.ArcBuilder with all the rings added
---@param ring integer[]
---@return string arcs in JSON
local function arcs_of(builder, ring)
  local start = 1 -- a junction or, so that an island and its hole agree, the lowest vertex
  for i, vertex in ipairs(ring) do
    if not builder.between[vertex] then
      start = i
      break
    elseif vertex < ring[start] then
      start = i
    end
  end
  local indices, path = {}, { ring[start] }
  for step = 1, #ring do
    local vertex = ring[(start + step - 1) % #ring + 1]
    path[#path + 1] = vertex
    if step == #ring or not builder.between[vertex] then
      indices[#indices + 1] = arc_along(builder, path)
      path = { vertex }
    end
  end
  return json.list(indices)
end

---@param map tw.Map
---@param options tw.MapSaveOptions
---@return string
return function(map, options)
  local placed, records, names = coordinates.of(map, options.crs), fields.of(map)
  ---@type tw.ArcBuilder
  local builder = { positions = {}, vertex_at = {}, between = {}, arcs = {}, arc_from = {} }
  local members, numbered = {}, {}
  for region = 1, map.count do
    local polygons = placed.polygons(region)
    local points = coordinates.points_in(polygons)
    if points then
      members[region] = json.geometry("Point", "coordinates", lists.map(points, json.position))
    else
      numbered[region] = lists.map(polygons, function(polygon)
        return lists.fill(#polygon, function(k)
          return add_ring(builder, wound(polygon[k], k > 1)) -- d3 wants shells clockwise
        end)
      end)
    end
  end
  local function polygon_text(rings)
    return json.list(lists.map(rings, function(ring)
      return arcs_of(builder, ring)
    end))
  end
  -- The id is the geometry's own, where d3 looks for it.
  local properties, lines = json.record_writer(table.move(names, 2, #names, 1, {})), {}
  for region, record in ipairs(records) do
    lines[region] = ('{"id":%s,"properties":%s,%s}'):format(
      serialise.json(record.id),
      properties(record),
      members[region] or json.geometry("Polygon", "arcs", lists.map(numbered[region], polygon_text))
    )
  end
  local format = '{"type":"Topology",%s"objects":{"regions":{"type":"GeometryCollection",'
    .. '"geometries":[\n%s\n]}},"arcs":[\n%s\n]}\n'
  return format:format(
    json.crs(placed.system),
    table.concat(lines, ",\n"),
    table.concat(builder.arcs, ",\n")
  )
end
