-- Tilegrams' TopoJSON: one object, `tiles`, with a geometry for each region, and shared arcs.
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local common = require("tilewright.exchange.common")
local lists = require("tilewright.util.lists")
local reader = require("tilewright.read.topojson")
local serialise = require("tilewright.util.serialise")
local shapes = require("tilewright.exchange.shapes")
local tilings = require("tilewright.tiles.tiling")
local trace = require("tilewright.exchange.trace")

local topojson = {}

---@param path string
---@param json table
---@param tile string?
---@return tw.Sheet
function topojson.read(path, json, tile)
  local objects = check.value(path .. ": its objects", json.objects, "table")
  local object = check.value(
    path .. ': its object "tiles"',
    objects.tiles or objects[check.keys(objects)[1] or ""],
    "table"
  )
  local topology, records, regions = reader.topology(path, json), {}, {}
  for i, geometry in ipairs(check.value(path .. ": its geometries", object.geometries, "table")) do
    local place = ("%s: geometry %d"):format(path, i)
    if check.value(place, geometry, "table").type then
      regions[#regions + 1] = reader.rings(topology, place, geometry)
      records[#regions] = check.merge(
        type(geometry.properties) == "table" and geometry.properties or {},
        { id = geometry.id or nil }
      )
    end
  end
  local named = tile or type(json.properties) == "table" and json.properties.tile or nil
  local tiling, places, owners = trace(
    regions,
    named and { check.value(path .. ": its tile", named, tilings.rule) } or tilings.names
  )
  if not tiling then
    check.fail(
      "%s: its shapes are not made of equal tiles: export it from Tilegrams, or as HexJSON",
      path
    )
  end
  local columns = common.columns(lists.pick(records, owners), function(row)
    return ("%s: geometry %d"):format(path, owners[row])
  end)
  local name = column.find(columns, "name")
  local key = column.find(columns, "id")
    or name
    or check.fail("%s: its geometries have no ids: give them some", path)
  return {
    tiling = tiling,
    places = places,
    columns = common.in_order(columns, key, name, "tilegramValue"),
  }
end

---Each edge is an arc, which the shapes on both sides of it share.
---@param layout tw.Layout
---@return string
function topojson.write(layout)
  local features, arcs, arc_of, holdings = shapes.features(layout, 100), {}, {}, layout:_holdings()
  local box = layout.tiles:bounds()
  local width, height = 100 * (box.right - box.left), 100 * (box.top - box.bottom)
  local function arc(a, b)
    local from, to =
      ("[%.4f,%.4f]"):format(a.x + width / 2, a.y + height / 2),
      ("[%.4f,%.4f]"):format(b.x + width / 2, b.y + height / 2)
    if arc_of[to .. from] then
      return ~arc_of[to .. from]
    end
    arc_of[from .. to], arcs[#arcs + 1] = #arcs, "[" .. from .. "," .. to .. "]"
    return #arcs - 1
  end
  local geometries = lists.fill(#features, function(region)
    local polygons = lists.map(features[region].polygons, function(polygon)
      return lists.fill(#polygon, function(k)
        local ring = shapes.wound(polygon[k], k > 1) -- d3 wants shells clockwise
        return lists.fill(#ring, function(i)
          return arc(ring[i], ring[i % #ring + 1])
        end)
      end)
    end)
    local properties, single =
      check.merge(features[region].properties, { tilegramValue = #holdings[region] }),
      #polygons == 1
    return serialise.json({
      type = single and "Polygon" or "MultiPolygon",
      id = properties.id,
      properties = properties,
      arcs = single and polygons[1] or polygons,
    })
  end)
  local tiling = layout.tiles.tiling
  local size = lists.bounds(tiling.cells[1].corners)
  local properties = {
    tile = tiling.name,
    tilegramMetricPerTile = 1,
    tilegramTileSize = {
      width = 100 * (size.right - size.left),
      height = 100 * (size.top - size.bottom),
    },
  }
  local format =
    '{"type":"Topology","properties":%s,"objects":{"tiles":{"type":"GeometryCollection","geometries":[\n%s\n]}},"arcs":[\n%s\n]}\n'
  return format:format(
    serialise.json(properties),
    table.concat(geometries, ",\n"),
    table.concat(arcs, ",\n")
  )
end

return topojson
