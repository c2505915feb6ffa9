-- Writes each target's first inputs, made from the samples: tilewright seeds.lua FOLDER
package.path = "tests/spec/?.lua;" .. package.path
local sheets = require("support.sheets")
local support = require("support.init")
local tw = require("tilewright")
local converted, read = support.converted, support.read

local count = 0
local function seed(target, ...)
  count = count + 1
  for _, name in ipairs({ target, target ~= "geopackage" and target ~= "zip" and "core" or nil }) do
    os.execute(("mkdir -p %s/%s"):format(arg[1], name))
    tw.write(("%s/%s/seed-%d"):format(arg[1], name, count), table.concat({ ... }, "\n--\n"))
  end
end

local FEW = [[-where "state IN ('RI', 'DC', 'CO')" -simplify 0.1 -nlt PROMOTE_TO_MULTI]]
local shp = converted("data/us-states.shp", "m.shp", FEW)
for _, path in ipairs({ shp, converted(shp, "z.shp", "-dim XYZM") }) do
  local dbf = read((path:gsub("shp$", "dbf")))
  seed("shapefile", read(path), dbf, read((path:gsub("shp$", "shx"))), "UTF-8")
  seed("shapefile", read(path), dbf)
end
seed("zip", read(converted(shp, "m.shp.zip")))
seed("zip", read(converted("data/us-capitals.csv", "t.xlsx", "-limit 3")))
seed("geojson", read(converted(shp, "m.geojson")))
seed("geojson", read(converted(shp, "m.geojsons")))
local package = read(converted(shp, "m.gpkg", "-nlt PROMOTE_TO_MULTI -lco SPATIAL_INDEX=NO"))
seed("geopackage", package)
for at in package:gmatch("()GP\0") do
  seed("geometry", package:sub(at, at + 400))
end

local curves = support.file(
  "c.csv",
  'id,WKT\na,"MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,0 2),(0 2,0 0))))"\n'
)
seed("geometry", read(converted(curves, "c.gpkg")):match("GP\0" .. ("."):rep(200)))
seed("geojson", '{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2]}]}')
seed("kml", read(converted(shp, "m.kml", "-f KML")))
seed("kml", read(converted(shp, "m.kml", "-f LIBKML")))
seed("zip", read(converted(shp, "m.kmz", "-f LIBKML")))
seed(
  "wkt",
  "SRID=4326;GEOMETRYCOLLECTION(POINT Z(1 2 3),MULTIPOLYGON(((0 0,4 0,4 4,0 0),(2 1,3 1,3 2,2 1))))"
)
seed(
  "esri",
  '{"spatialReference":{"wkid":4326},"fields":[{"name":"d","type":"esriFieldTypeDate"}],"features":['
    .. '{"attributes":{"d":1,"s":{"l":[1,"a"]}},"geometry":{"rings":[[[0,0],[0,4],[4,4]],[[1,2],[1,3],[2,3]]]}},'
    .. '{"attributes":{},"geometry":{"x":1,"y":2}}],"exceededTransferLimit":true}'
)
seed("records", '{"layout":"odd-r","hexes":{"01":{"q":0,"r":0,"n":"a"}}}')

seed("csv", read("data/us-states.csv"):sub(1, 200))
seed("csv", read("data/us-capitals.csv"):sub(1, 200))
seed(
  "csv",
  'Title\n\nid;day;v\n1;31.01.2020;"1.234,5 €"\n1;1 Feb 2020;(2)\n02;2020-Q1;..\n\nSource: none\n'
)
seed("records", '[{"id":"01","t":2020,"v":{"a":1.5}},{"id":2,"t":null}]')
seed("records", '{"rows":[["id","v"],["01",1]]}')
seed(
  "xlsx",
  '<row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>v</t></is></c></row><row><c s="1"><v>1</v></c><c s="2"><v>43831.5</v></c></row>',
  "<si><t>id</t></si>",
  '<numFmts><numFmt numFmtId="164" formatCode="00"/></numFmts><cellXfs><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs>'
)
seed(
  "ods",
  '<table:table table:name="a"><table:table-row><table:table-cell office:value-type="float" office:value="1"/></table:table-row></table:table>'
)
seed("xls", sheets.xls({ { "a", { { "id", "v" }, { "01", 2.5 } } } }))
seed("gzip", sheets.gzip("id,v\n01,2\n"))

local map = tw.read(shp)
for name, tile in pairs({
  ["l.csv"] = "triangle",
  ["l.geofacet.csv"] = "square",
  ["l.hexjson"] = "hex",
  ["l.topojson"] = "hex",
}) do
  local path = support.folder() .. "/" .. name
  tw.arrange.spatial(map, tw.tiles.compact(map, { tile = tile })):save(path)
  seed("layout", read(path))
  if name == "l.topojson" then
    seed("topojson", read(path))
  end
end
