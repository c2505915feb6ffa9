-- Tilegrams' TopoJSON: one object, `tiles`, with a geometry for each region and a ring for each
-- tile. Shapes that are united from several tiles are read too.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local common = require("tilewright.io.exchange.common")
local fields = require("tilewright.io.exchange.fields")
local lattice = require("tilewright.model.tiles.lattice")
local lists = require("tilewright.base.lists")
local reader = require("tilewright.io.read.topojson")
local report = require("tilewright.base.report")
local serialise = require("tilewright.base.serialise")
local shapes = require("tilewright.io.exchange.shapes")
local tilings = require("tilewright.model.tiles.tiling")
local trace = require("tilewright.io.exchange.trace")
local unit = require("tilewright.model.tiles.unit")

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

---The cells of a file of ours whose tiles are wide or the user's own: each polygon is one tile.
---@param polygons tw.Point[][][]
---@param tiling tw.Tiling
---@param origin any where the file says that the tiling's 0, 0 lies
---@return tw.Tiling? tiling nil if they do not fit
---@return { col: integer, row: integer }[]? places
---@return integer[]? owners the polygon of each
local function single_tiles(polygons, tiling, origin)
  local centres = {}
  for i, polygon in ipairs(polygons) do
    local area, centre = unit.moments(polygon[1])
    if not (math.abs(centre.x) + math.abs(centre.y) < 1e8 and math.abs(area) > 0) then
      return nil
    end
    centres[i] = { x = centre.x / SPACING, y = centre.y / SPACING }
  end
  local x, y = table.unpack(type(origin) == "table" and origin or {})
  local sound = math.type(x) and math.type(y) and math.abs(x) + math.abs(y) < 1e8
  local likely = sound and { x = x / SPACING, y = y / SPACING } or nil
  local places = #centres > 0 and lattice.cells_at(tiling, centres, likely)
  return places and tiling or nil, places or nil, lists.range(#centres)
end

---@param path string
---@param json table
---@param tile tw.Tiling?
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
  local about = type(json.properties) == "table" and json.properties or {}
  local named = common.tiling(path, {
    name = about.tile or nil,
    definition = about.tileDefinition,
    aspect = about.tileAspect or nil,
  }, tile)
  local tiling, places, owners
  if named and about.tileOrigin then
    tiling, places, owners = single_tiles(polygons, named, about.tileOrigin)
  else
    tiling, places, owners = trace(polygons, named and { named._regular } or tilings.names)
  end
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
  if tiling ~= tilings.named("hex") then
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
  if tiling._definition or tiling.uneven then
    local origin = layout.tiles.origin
    properties.tileDefinition = tiling._definition or nil
    properties.tileAspect = tiling.aspect
    properties.tileOrigin = { SPACING * (origin.x - box.left), SPACING * (origin.y - box.bottom) }
  end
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
