-- tw.read: a map from a file.
local Map = require("tilewright.model.map")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local declared = require("tilewright.io.options")
local geometry = require("tilewright.native.geometry")
local keys = require("tilewright.io.read.keys")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local maps = require("tilewright.io.read.maps")
local points = require("tilewright.io.read.points")
local progress = require("tilewright.base.progress")
local projection = require("tilewright.io.read.projection")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")
local where = require("tilewright.model.where")
local wkt = require("tilewright.io.read.wkt")

local read = {}

---Gives a table its shapes, from its coordinates or its WKT.
---@param found tw.Contents
---@param options tw.ReadOptions
---@return tw.Contents
function read.with_shapes(found, options)
  if not found.shapes then
    limits.check(found.name, #found.columns[1].cells, limits.REGIONS, "regions")
    local geometries = wkt.column(found.name, found.columns, options)
    if geometries then
      found.shapes, found.crs = wkt.shapes(geometries)
      found.columns = lists.filter(found.columns, function(candidate)
        return not wkt.kind(candidate)
      end)
    elseif
      found.facts.format:find("HexJSON$") and not points.axes(found.name, found.columns, options)
    then
      check.fail("%s: this is HexJSON, a layout and no map: give it with --layout", found.name)
    else
      found.tabular = true
      found.shapes, found.crs = points.shapes(found.name, found.columns, options)
    end
  end
  limits.check(found.name, #found.shapes, limits.REGIONS, "regions")
  if #found.shapes == 0 then
    check.fail("%s: it has no regions: check how it was exported", found.name)
  end
  return found
end

---@param found tw.Contents
---@param kept integer[]
---@param shapes? tw.Shapes
local function keep(found, kept, shapes)
  found.shapes = shapes or geometry.select(found.shapes, kept)
  found.columns = lists.map(found.columns, function(own)
    return column.select(own, kept)
  end)
end

---Leaves out the records that have no geometry, and says so.
---@param found tw.Contents
---@param key tw.Column
---@return integer[]? kept nil if that is all
local function with_geometry(found, key)
  local kept, lost = {}, {}
  for i, count in ipairs((geometry.sizes(found.shapes))) do
    table.insert(
      count > 0 and kept or lost,
      count > 0 and i or key.cells[i] ~= "" and key.cells[i] or key.place(i):match("%a+ %d+$")
    )
  end
  if #kept == 0 then
    check.fail("%s: none of its regions has any geometry: check how it was exported", found.name)
  elseif #lost > 0 then
    report.warn(
      "%s: left out %s without geometry: %s",
      found.name,
      text.count(#lost, "record"),
      text.list(lost)
    )
  end
  return lost[1] and kept
end

---@param found tw.Contents
---@param options tw.ReadOptions
---@return tw.Map map not yet projected
local function keyed(found, options)
  local key, label = keys.choose(found.name, found.columns, found.shapes, options)
  local function narrow(kept, shapes)
    keep(found, kept, shapes)
    key, label = column.select(key, kept), key ~= label and column.select(label, kept)
    label = label or key
  end
  local kept = with_geometry(found, key)
  if kept then
    narrow(kept)
  end
  if options.id and not found.tabular then
    local shapes, chosen =
      require("tilewright.io.read.parts")(found.name, found.shapes, key, found.columns)
    if shapes then
      narrow(chosen, shapes)
    end
  end
  return Map.create({
    file = found.name,
    _raw = found.shapes,
    _columns = found.columns,
    _key = key,
    _label = label,
  })
end

---A file's geometry alone, in the coordinates of another map.
---@param path string
---@param crs string
---@return tw.Shapes
function read.shapes(path, crs)
  local found = read.with_shapes(maps.contents(path, {}), {})
  return (projection.flatten(path, found.shapes, found.crs, crs))
end

---@param found tw.Contents
---@param options tw.ReadOptions checked
---@param lenient? boolean conditions on columns that the file lacks are left in the map's `_later`
---@return tw.Map
function read.map_of(found, options, lenient)
  local later = lenient and {} or nil
  local kept =
    where.rows(found.name, read.with_shapes(found, options).columns, options.where, later)
  if kept then
    keep(found, kept)
  end
  local map = keyed(found, options)
  local planar, crs, system, datum =
    projection.flatten(found.name, map._raw, found.crs, options.crs)
  map = map:_derive({
    _raw = planar,
    crs = crs,
    _system = system or false,
    _datum = datum or false,
    _later = later,
  })
  local total = map:index("Total") or map:index("TOTAL") or map:index("total")
  if total then
    report.warn(
      "%s: %s counts as a region: if it is a sum, remove its row",
      found.name,
      text.quote(map.ids[total])
    )
  end
  local repaired = map:repaired()
  for k, id in ipairs(repaired) do
    repaired[k] = map.names[map:index(id)]
  end
  if #repaired > 0 then
    report.note(
      "%s: repaired %s: %s",
      found.name,
      text.count(#repaired, "invalid shape"),
      text.list(repaired, 3)
    )
  end
  map = options.outline and map:with_outline(options.outline) or map
  return options.neighbours and map:edit_neighbours(options.neighbours) or map
end

---Reads a map: a shapefile, zipped or not, GeoJSON, TopoJSON, Esri JSON, a GeoPackage, KML, or a
---table of points or with a column of WKT.
---@param path string
---@param options? tw.ReadOptions
---@return tw.Map
---@usage tw.read(tw.sample("us-counties.shp"), { id = "GEOID", where = "state=OH" })
function read.file(path, options)
  check.value("tw.read: the path", path, "string")
  local lenient = type(options) == "table" and options._lenient
  options = check.options("tw.read", options, declared.read)
  local _ <close> = progress.start("Reading")
  local before = collectgarbage("count")
  local map = read.map_of(maps.contents(path, options), options, lenient)
  if collectgarbage("count") > 8 * before + 16384 then
    collectgarbage() -- or else the scraps of reading would stay until memory had tripled again
  end
  return map
end

return read
