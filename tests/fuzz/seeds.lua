-- Writes each target's first inputs, made from the samples: tilewright seeds.lua FOLDER
package.path = "tests/spec/?.lua;" .. package.path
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
