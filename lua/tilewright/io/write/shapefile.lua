-- A map as a shapefile.
local check = require("tilewright.base.check")
local coordinates = require("tilewright.io.write.coordinates")
local fields = require("tilewright.io.exchange.fields")
local proj = require("tilewright.native.projection")
local projection = require("tilewright.io.read.projection")
local shp = require("tilewright.io.exchange.shp")
local text = require("tilewright.base.text")

---@param system tw.SavedSystem
---@return string? wkt in Esri's dialect; nil for longitude and latitude
local function prj_of(system)
  local definition = system.definition
  if not definition or definition:find("^%s*PROJCS%[") or definition:find("^LOCAL_CS%[") then
    return definition
  end
  local ok, wkt = pcall(proj.wkt, projection.as_system(definition))
  if not ok then
    local format = 'a shapefile cannot name the system %s: set crs to another, such as "EPSG:4326"'
    check.fail(format, text.quote(projection.name(definition)))
  end
  return wkt
end

---@param map tw.Map
---@param options tw.MapSaveOptions
---@return table<string, string> files by extension
return function(map, options)
  local placed, records, names = coordinates.of(map, options.crs, true), fields.of(map)
  local kind = placed.is_points and "point" or "polygon"
  for region = 1, placed.is_points and map.count or 0 do
    if #placed.polygons(region) > 1 then
      kind = "multipoint"
    end
  end
  return shp.pack(kind, placed.polygons, records, names, prj_of(placed.system))
end
