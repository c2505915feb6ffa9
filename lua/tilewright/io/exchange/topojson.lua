-- Tilegrams' TopoJSON: one object, `tiles`, with a geometry for each region and a ring for each
-- tile. Shapes that are united from several tiles are read too.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local common = require("tilewright.io.exchange.common")
local fields = require("tilewright.io.exchange.fields")
local lists = require("tilewright.base.lists")
local reader = require("tilewright.io.read.topojson")
local report = require("tilewright.base.report")
local serialise = require("tilewright.base.serialise")
local shapes = require("tilewright.io.exchange.shapes")
local tilings = require("tilewright.model.tiles.tiling")
local trace = require("tilewright.io.exchange.trace")

local topojson = {}

---The distance between tiles in the file, and the steps into which each of its units is quantised.
local SPACING, STEPS = 100, 1000

---A geometry's rings as polygons. A later ring that does not lie within the first is a tile, and
---no hole.
---@param rings tw.Point[][] those after a polygon's first have `hole`
---@return tw.Point[][][]
local function polygons_of(rings)
  local polygons, shell = {}, nil
  for _, ring in ipairs(rings) do
    local box = lists.bounds(ring)
    local within = shell
      and box.left > shell.left
      and box.right < shell.right
      and box.bottom > shell.bottom
      and box.top < shell.top
    if ring.hole and within then
      table.insert(polygons[#polygons], ring)
    else
      polygons[#polygons + 1], shell = { ring }, box
    end
  end
  return polygons
end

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
  local topology, records, polygons, geometry_of = reader.topology(path, json), {}, {}, {}
  for i, geometry in ipairs(check.value(path .. ": its geometries", object.geometries, "table")) do
    local place = ("%s: geometry %d"):format(path, i)
    if check.value(place, geometry, "table").type then
      for _, polygon in ipairs(polygons_of(reader.rings(topology, place, geometry))) do
        polygons[#polygons + 1] = polygon
        geometry_of[#polygons] = i
      end
      records[i] = check.merge(
        type(geometry.properties) == "table" and geometry.properties or {},
        { id = geometry.id or nil }
      )
    end
  end
  local named = tile or type(json.properties) == "table" and json.properties.tile or nil
  local tiling, places, owners = trace(
    polygons,
    named and { check.value(path .. ": its tile", named, tilings.rule) } or tilings.names
  )
  if not tiling then
    check.fail(
      "%s: its shapes are not made of equal tiles: export it from Tilegrams, or as HexJSON",
      path
    )
  end
  owners = lists.pick(geometry_of, owners)
  local columns = common.columns(lists.pick(records, owners), function(row)
    return ("%s: geometry %d"):format(path, owners[row])
  end)
  local name = column.find(columns, "name")
  local key = column.find(columns, "id")
    or name
    or common.guess_key(path, columns, { "tilegramValue" })
    or check.fail("%s: its geometries have no ids: give them some", path)
  return {
    tiling = tiling,
    places = places,
    columns = common.in_order(columns, key, name, "tilegramValue"),
  }
end

---Tilegrams takes each ring for one hexagon, and arcs always as quantised deltas. Each edge is an
---arc, which the tiles on both sides of it share.
---@param layout tw.Layout
---@return string
function topojson.write(layout)
  local tiling, box = layout.tiles.tiling, layout:_used_bounds()
  if tiling.name ~= "hex" then
    report.note("Tilegrams opens only hex tiles, so this TopoJSON is for other programs")
  end
  local rings = shapes.rings(layout, function(x, y)
    return {
      x = math.floor((x - box.left) * SPACING * STEPS + 0.5),
      y = math.floor((y - box.bottom) * SPACING * STEPS + 0.5),
    }
  end)
  local arcs, arc_of = {}, {}
  local function arc(a, b)
    local back = arc_of[b] and arc_of[b][a]
    if back then
      return ~back
    end
    arc_of[a] = arc_of[a] or {}
    arc_of[a][b] = #arcs
    arcs[#arcs + 1] = ("[[%d,%d],[%d,%d]]"):format(a.x, a.y, b.x - a.x, b.y - a.y)
    return #arcs - 1
  end
  local records, holdings = fields.of(layout.map, { "tilegramValue" }), layout:_holdings()
  local geometries = lists.fill(#records, function(region)
    local polygons = lists.map(holdings[region], function(tile)
      local ring = shapes.wound(rings[tile], false) -- d3 wants shells clockwise
      return {
        lists.fill(#ring, function(i)
          return arc(ring[i], ring[i % #ring + 1])
        end),
      }
    end)
    local single = #polygons == 1
    return serialise.json({
      type = single and "Polygon" or "MultiPolygon",
      id = records[region].id,
      properties = check.merge(records[region], { tilegramValue = #polygons }),
      arcs = single and polygons[1] or polygons,
    })
  end)
  local size = lists.bounds(tiling.cells[1].corners)
  local properties = {
    tile = tiling.name,
    tilegramMetricPerTile = 1,
    tilegramTileSize = {
      width = SPACING * (size.right - size.left),
      height = SPACING * (size.top - size.bottom),
    },
  }
  local format =
    '{"type":"Topology","properties":%s,"transform":%s,"objects":{"tiles":{"type":"GeometryCollection","geometries":[\n%s\n]}},"arcs":[\n%s\n]}\n'
  return format:format(
    serialise.json(properties),
    serialise.json({ scale = { 1 / STEPS, 1 / STEPS }, translate = { 0, 0 } }),
    table.concat(geometries, ",\n"),
    table.concat(arcs, ",\n")
  )
end

return topojson
