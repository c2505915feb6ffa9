-- A map as GeoJSON.
local coordinates = require("tilewright.io.write.coordinates")
local fields = require("tilewright.io.exchange.fields")
local json = require("tilewright.io.write.json")
local lists = require("tilewright.base.lists")
local wound = require("tilewright.io.exchange.shapes").wound

---@param polygon tw.Point[][]
---@return string
local function polygon_text(polygon)
  local rings = {}
  for k, ring in ipairs(polygon) do
    local positions = lists.map(wound(ring, k == 1), json.position)
    repeat -- a ring is closed, and has four positions even if it has no area
      positions[#positions + 1] = positions[1]
    until #positions >= 4
    rings[k] = json.list(positions)
  end
  return json.list(rings)
end

---@param map tw.Map
---@param options tw.MapSaveOptions
---@return string
return function(map, options)
  local placed, records, names = coordinates.of(map, options.crs), fields.of(map)
  local properties, lines = json.record_writer(names), {}
  for region, record in ipairs(records) do
    local polygons = placed.polygons(region)
    local points = coordinates.points_in(polygons)
    local members = points
        and json.geometry("Point", "coordinates", lists.map(points, json.position))
      or json.geometry("Polygon", "coordinates", lists.map(polygons, polygon_text))
    lines[region] = ('{"type":"Feature","properties":%s,"geometry":{%s}}'):format(
      properties(record),
      members
    )
  end
  local format = '{"type":"FeatureCollection",%s"features":[\n%s\n]}\n'
  return format:format(json.crs(placed.system), table.concat(lines, ",\n"))
end
