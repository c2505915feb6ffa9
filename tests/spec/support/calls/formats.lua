-- The calls that read and project files.
local support = require("support.init")
local tw = require("tilewright")

local shapes = support.squares("ab"):shapes()
local array = require("tilewright.base.arrays").of({ "a", "b", 1 << 40 })
local geojson = '{"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]}}'
local small = support.folder() .. "/p.shp"
local lettered = support.squares("ab")
tw.arrange.spatial(lettered, tw.tiles.compact(lettered)):save(small)

local function shapefile(extension)
  return support.read((small:gsub("shp$", extension)))
end

return {
  ["projection.longitudes"] = { shapes },
  ["projection.describe"] = { "+proj=longlat +type=crs" },
  ["projection.on_globe"] = { shapes, 0 },
  ["projection.unproject"] = { shapes, "+proj=laea" },
  ["projection.wkt"] = { "+proj=laea +type=crs" },
  ["projection.project"] = { shapes, "+proj=longlat", "+proj=laea", 0 },
  ["arrays.concat"] = { { { "a", 1, 2.5, false }, array } },
  ["arrays.list"] = { array },
  ["arrays.is_text"] = { array },
  ["arrays.pick"] = { array, { 2, 0 }, "" },
  ["arrays.group"] = { { "a", "b", "a" } },
  ["arrays.by_group"] = { { 1, 2, 1 }, 2 },
  ["arrays.find"] = { { "b", 1 }, array },
  ["columns.plain_numbers"] = { { "1", "", "2.5" }, true },
  ["columns.csv_rows"] = { 'a,"b"\n', "," },
  ["columns.csv_columns"] = { 'a,"b"\nc', ",", { 0, 6 }, 2 },
  ["formats.parse_csv"] = { 'a,"b"\n', "," },
  ["formats.parse_json"] = { '{"a":[1,"b",null,true,{}]}', "a" },
  ["formats.decode"] = { "\xe9", "CP1252" },
  ["formats.fold"] = { "Ça va" },
  ["formats.read_geojson"] = { support.file("p.json", geojson) },
  ["formats.read_kml"] = {
    "<kml><Folder><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></Folder></kml>",
  },
  ["formats.read_wkt"] = { { "POINT (1 2)", "" } },
  ["formats.topojson_arcs"] = { '{"arcs":[[[0,0],[1,0,5]]]}' },
  ["formats.stitch_arcs"] = {
    ("dddddd"):pack(0, 0, 1, 0, 0, 1),
    { 3 },
    { { { 0, -1, hole = false }, { { x = 1, y = 2 } } } },
    { 1, 0, 0, 0, 1, 0 },
  },
  ["formats.read_shapefile"] = { shapefile("dbf"), shapefile("shp"), shapefile("shx") },
  ["formats.query_geopackage"] = {
    support.read(support.converted(small, "p.gpkg")),
    "SELECT geom, id FROM p",
  },
  ["formats.zip_entries"] = { support.zip({ { "a", "b" } }) },
  ["formats.zip_entry"] = { support.zip({ { "a", "b" } }), 1, 10 },
  ["formats.pick_xml"] = { '<a><b c="d"><t>e</t></b></a>', "a", "b", "c" },
}
