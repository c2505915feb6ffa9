-- KML, Esri JSON, WKT, curves and the looser forms of GeoJSON. Areas are worked out by hand.
local support = require("support.init")
local tw = require("tilewright")
local converted, fails, file, has = support.converted, support.fails, support.file, support.has

local function planar(name, content, options)
  options = options or {}
  options.crs = "planar"
  return tw.read(content and file(name, content) or name, options)
end

local function refuses(name, cases)
  for content, parts in pairs(cases) do
    fails(function()
      planar(name, content)
    end, name, table.unpack(parts))
  end
end

local SHP = converted("data/us-states.shp", "m.shp", [[-where "state IN ('MI', 'OH', 'IN', 'HI')"]])
local clean = tw.read(SHP)

describe("what GDAL writes gives the same map, and serves as a table:", function()
  for name, options in pairs({
    ["old.kml"] = "-f KML",
    ["new.kml"] = "-f LIBKML",
    ["m.kmz"] = "-f LIBKML",
    ["m.csv"] = "-lco GEOMETRY=AS_WKT",
    ["semicolons.csv"] = "-lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON -dim XYZ",
    ["measured.csv"] = "-lco GEOMETRY=AS_WKT -lco SEPARATOR=TAB -dim XYZM",
    ["surfaces.gpkg"] = "-nlt MULTISURFACE",
  }) do
    it(name, function()
      local path = converted(SHP, name, options)
      local map = tw.read(path)
      assert.same({ clean.ids, clean.names }, { map.ids, map.names })
      assert.same(clean:neighbours(), map:neighbours())
      for region, area in ipairs(clean:areas()) do
        assert.near(1, map:areas()[region] / area, 1e-6)
      end
      assert.equal(4, tw.inspect(path).regions)
      local joined = tw.points({ { id = "39", x = 0, y = 0 } }):join(path, { key = "GEOID" })
      assert.same({ "OH" }, joined:texts("state"))
    end)
  end
end)

local SQUARE = '{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2],[0,2],[0,0]]]}'

describe("GeoJSON", function()
  it("has a column for each property within another", function()
    local feature = '{"type":"Feature","geometry":' .. SQUARE .. ',"properties":%s}\n'
    local map = planar(
      "m.geojson",
      feature:format('{"id":"a","s":{"pop":100,"age":{"mean":1.234},"n":7},"tags":["x",2],"z":1}')
        .. feature:format('{"id":"b","s":null,"z":2}'),
      { decimal = "comma" }
    )
    assert.same({ "id", "s.pop", "s.age.mean", "s.n", "tags", "z" }, map.columns)
    assert.same(
      { { 100, false }, { 1.234, false } },
      { map:values("s.pop"), map:values("s.age.mean") }
    )
    assert.same({ "x; 2", "" }, map:texts("tags"))
  end)

  it("may be a bare geometry, or a collection of them", function()
    assert.same({ 4 }, planar("m.json", SQUARE):areas())
    local other = '{"coordinates":[[[2,0],[5,0],[5,2],[2,2]]],"type":"Polygon"}'
    local inner = '{"type":"GeometryCollection","geometries":[' .. other .. "]}"
    local line = '{"type":"LineString","coordinates":[[0,0],[1,1]]}'
    local all = ('{"geometries":[%s,%s,%s],"type":"GeometryCollection"}'):format(
      SQUARE,
      inner,
      line
    )
    assert.same({ 4, 6 }, planar("m.json", all):areas())
    local points = "id,x,y\na,1,1\nb,4,1\n"
    assert.near(10, planar("p.csv", points, { outline = file("o.json", all) }):area(), 1e-9)
  end)
end)

describe("a GeoPackage", function()
  local function package(rows)
    return converted(file("m.csv", "id,WKT\n" .. rows), "m.gpkg", "-oo KEEP_GEOM_COLUMNS=NO")
  end

  it("has its arcs made of short lines, the same on both sides", function()
    local map = planar(package([[
half,"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 -1,1 0,0 1),(0 1,0 -1)))"
rest,"MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 1,1 0,0 -1),(0 -1,2 -1,2 1,0 1))))"
ring,"CURVEPOLYGON Z(CIRCULARSTRING Z(10 0 1,14 0 1,10 0 1),(11 0 1,12 0 1,12 1 1,11 0 1))"
most,"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(21 0,20 -1,20 1),(20 1,20 0,21 0)))"
flat,"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(30 0,31 0,32 0),(32 0,32 2,30 0)))"
]]))
    local areas = map:areas()
    for region, area in ipairs({
      math.pi / 2,
      4 - math.pi / 2,
      4 * math.pi - 0.5,
      0.75 * math.pi,
      2,
    }) do
      assert.near(1, areas[region] / area, 1e-3)
    end
    assert.near(4, areas[1] + areas[2], 1e-12)
    assert.same({ 2 }, map:neighbours()[1])
  end)

  it("gives its numbers as they are", function()
    local feature =
      '{"type":"Feature","geometry":%s,"properties":{"v":1.234,"w":0.30000000000000004}}'
    local path = converted(file("m.geojson", feature:format(SQUARE)), "m.gpkg")
    local map = planar(path, nil, { decimal = "comma" })
    assert.same({ { 1.234 }, { 0.1 + 0.2 } }, { map:values("v"), map:values("w") })
  end)

  it("is told from SpatiaLite", function()
    fails(function()
      tw.read(
        converted(SHP, "m.sqlite", "-dsco SPATIALITE=YES -dsco INIT_WITH_EPSG=NO -nlt GEOMETRY")
      )
    end, "SpatiaLite", "ogr2ogr map.gpkg")
  end)
end)

describe("Esri JSON", function()
  local POLYGONS =
    [=[{"geometryType":"esriGeometryPolygon","spatialReference":{"wkid":102100,"latestWkid":3857},
    "fields":[{"name":"code","type":"esriFieldTypeString"},{"type":"esriFieldTypeDate","name":"day"}],
    "features":[{"attributes":{"code":"01","v":1.234,"day":1577923200000},"geometry":{"rings":[
      [[1001,1],[1002,1],[1002,2],[1001,2],[1001,1]], [[1000,0],[1000,4],[1004,4],[1004,0],[1000,0]],
      [[990,0],[990,2],[992,2],[992,0],[990,0]]]}},
    {"geometry":{"rings":[[[1004,0,null],[1004,4,null],[1006,4,1],[1006,0,1]]]},"attributes":{"code":"02","v":null}}]
    %s}]=]

  it("has holes by containment, typed fields and a system", function()
    local path = file("m.json", POLYGONS:format(""))
    local map = tw.read(path, { decimal = "comma" })
    assert.same({ { "01", "02" }, { 19, 8 } }, { map.ids, map:areas() })
    assert.same({ { 1.234, false }, { "2020-01-02", "" } }, { map:values("v"), map:texts("day") })
    assert.same({ "Esri JSON", "EPSG:3857" }, { tw.inspect(path).format, tw.inspect(path).crs })
  end)

  it("may hold points, or only a table", function()
    local map = planar(
      "m.json",
      [[{"features":[{"attributes":{"id":"a"},"geometry":{"x":1,"y":2}},
      {"attributes":{"id":"b"},"geometry":{"y":4,"x":3,"z":9}},{"attributes":{"id":"c"},"geometry":{"x":"NaN"}}]}]]
    )
    assert.same({ { x = 1, y = 2 }, { x = 3, y = 4 } }, map:centroids())
    local path = file(
      "t.json",
      '{"features":[{"attributes":{"id":"b","v":5}},{"attributes":{"id":"a","v":6}}]}'
    )
    assert.same({ 6, 5 }, map:join(path):values("v"))
    assert.equal(2, tw.inspect(path).rows)
  end)

  it("warns if the server held features back, also in GeoJSON", function()
    for _, content in ipairs({
      POLYGONS:format(',"exceededTransferLimit":true'),
      '{"type":"FeatureCollection","properties":{"exceededTransferLimit":true},"features":[{"geometry":'
        .. SQUARE
        .. "}]}",
    }) do
      has(
        support.said(function()
          planar("m.json", content)
        end),
        "the server stopped after",
        "resultOffset"
      )
    end
  end)

  it("is refused if it has lines, curves or an error", function()
    local feature = '{"features":[{"attributes":{},"geometry":%s}]}'
    refuses("m.json", {
      [feature:format('{"paths":[[[0,0],[1,1]]]}')] = { "feature 1", "a line" },
      [feature:format('{"curveRings":[[[0,0],{"c":[[1,1],[2,0]]}]]}')] = { "returnTrueCurves" },
      ['{"error":{"code":400,"message":"Invalid query","details":[]}}'] = { "Invalid query" },
    })
  end)
end)

describe("KML", function()
  local function ring(side, coordinates)
    local format =
      "<%sBoundaryIs><LinearRing><coordinates>%s</coordinates></LinearRing></%sBoundaryIs>"
    return format:format(side, coordinates, side)
  end
  local function point(name, x)
    local format =
      "<Placemark><name>%s</name><Point><coordinates>%s,0</coordinates></Point></Placemark>"
    return format:format(name, x)
  end
  local function folder(name, ...)
    return ("<Folder><name>%s</name>%s</Folder>"):format(name, table.concat({ ... }))
  end
  local function document(...)
    return "<kml><Document><name>all</name>" .. table.concat({ ... }) .. "</Document></kml>"
  end

  it("has data of both kinds, holes, several parts, and points for labels", function()
    local map = planar(
      "m.xml",
      '\n<?xml version="1.0" encoding="windows-1250"?>'
        .. document(
          '<Schema><SimpleField name="v" type="double"/></Schema><Placemark id="p1"><name> Plze\xF2 </name>',
          '<description>a <b>big</b> town</description><ExtendedData><Data name="code"><displayName>Code</displayName>',
          '<value>007</value></Data><SchemaData><SimpleData name="v">1.234</SimpleData></SchemaData></ExtendedData>',
          "<MultiGeometry><Point><coordinates>50,50</coordinates></Point><Polygon>",
          ring("inner", "1,1 2,1 2,2 1,2"),
          ring("outer", "\n0, 0, 5\t4,0,5\n4.,4e0 0,+4 "),
          "</Polygon><MultiGeometry><Polygon>",
          ring("outer", "-2,0 -.5,0 -.5,2 -2,2"),
          "</Polygon></MultiGeometry></MultiGeometry></Placemark>"
        ),
      { decimal = "comma" }
    )
    assert.same({ { "Plzeň" }, { 18 }, { 1.234 } }, { map.names, map:areas(), map:values("v") })
    assert.same(
      { "007", "a big town", "p1" },
      { map:texts("code")[1], map:texts("description")[1], map:texts("placemark")[1] }
    )
    assert.equal(3, #map:rings(1))
  end)

  it("has the fields that ArcGIS puts in a description", function()
    local html = "<description><![CDATA[<table><tr><td>a</td></tr><tr><td><table><tr>\n<td>WARD</td>\n"
      .. '<td>A &amp; B</td>\n</tr><tr bgcolor="#D4E4F3"><td>POP</td><td>12</td></tr>'
      .. "<tr><td>AGE</td><td>&lt;Null&gt;</td></tr></table></td></tr></table>]]></description><Point>"
    local map = planar("m.kml", document((point("a", 1):gsub("<Point>", html))))
    assert.same({ "name", "WARD", "POP", "AGE" }, map.columns)
    assert.same(
      { { "A & B" }, { 12 }, { "" } },
      { map:texts("WARD"), map:values("POP"), map:texts("AGE") }
    )
  end)

  it("has folders as layers, unless each holds one region", function()
    local path = file(
      "m.kml",
      document(folder("north", point("a", 1), point("b", 2)), folder("south", point("c", 3)))
    )
    fails(function()
      tw.read(path)
    end, '"north"', '"south"', "--layer")
    assert.same({ "c" }, planar(path, nil, { layer = "south" }).ids)
    assert.same({ "a", "b", "c" }, planar(path, nil, { layer = "all" }).ids)
    assert.same(
      { "a", "b" },
      planar("m.kml", document(folder("A", point("a", 1)), folder("B", point("b", 2)))).ids
    )
  end)

  it("is refused with its line if it is damaged", function()
    refuses("m.kml", {
      [document("\n", point("a", "east"))] = { "line 2", "coordinates" },
      [document("\n", point("a & b", 1))] = { "line 2", "not valid XML" },
      [document("<NetworkLink><Link><href>m.kmz</href></Link></NetworkLink>")] = { "only a link" },
      ['<!DOCTYPE kml [<!ENTITY a "b">]>' .. document()] = { "entities" },
      [document(("<Folder>"):rep(100))] = { "nesting" },
      [document()] = { "no regions" },
    })
  end)
end)

describe("a column of WKT", function()
  it("may have any name, a system, and rows without geometry", function()
    local path = file(
      "m.csv",
      [[
id,lon,lat,the_geom
z,0,0,NULL
a,0,0,"SRID=3857;polygon((1000 0,1004 0,1004 4,1000 4,1000 0),(1001 1,1002 1,1002 2,1001 1))"
b,1,0,"SRID=3857;GEOMETRYCOLLECTION(LINESTRING(0 0,1 1),POLYGON Z((1004 0 1,1006 0 1,1004 4 1,1004 0 1)))"
c,2,0,POLYGON EMPTY
]]
    )
    local said, map = support.said(function()
      return tw.read(path)
    end)
    assert.same(
      { { "a", "b" }, { 15.5, 4 }, { "id", "lon", "lat" } },
      { map.ids, map:areas(), map.columns }
    )
    has(said, '"z", "c"', "--x lon")
    assert.equal("EPSG:3857", tw.inspect(path).crs)
    assert.is_true(tw.read(path, { x = "lon", y = "lat" }):is_points())
    assert.same(
      { { x = 1, y = -2 } },
      planar("m.csv", "n,at\nPoint (north),POINT (1 -2)\n"):centroids()
    )
  end)

  it("may have cells of megabytes", function()
    local positions = {}
    for x = 0, 100000 do
      positions[x + 1] = x .. " 0"
    end
    local long = ("POLYGON ((%s,0 2,0 0))"):format(table.concat(positions, ","))
    for _, separator in ipairs({ ",", ";", "\t" }) do
      local rows = { "WKT", 'id\n"' .. long .. '"', 'a\n"POLYGON ((0 0,0 -2,2 0,0 0))"', "b\n" }
      assert.same({ 100000, 2 }, planar("m.csv", table.concat(rows, separator)):areas())
    end
  end)

  it("is refused with its line if it is damaged", function()
    local start = 'id,wkt\na,"SRID=4326;POINT (1 2)"\nb,'
    refuses("m.csv", {
      [start .. '"POLYGON ((0 0,1 0,1"'] = { "line 3", "cut off" },
      [start .. '"POLYGON ((0 0,1 0,1 1,0 1))"'] = { "line 3", "closed" },
      [start .. '"LINESTRING (0 0,1 0)"'] = { "line 3", "a line" },
      [start .. "POINT (1 2) POINT (3 4)"] = { "line 3", "more text" },
      [start .. "SRID=3857;POINT (1 2)"] = { "line 3", "one system" },
      [start .. '"CURVEPOLYGON (CIRCULARSTRING (0 0,1 0,0 0))"'] = { "CONVERT_TO_LINEAR" },
      [start .. ("GEOMETRYCOLLECTION("):rep(1e5)] = { "nesting" },
    })
  end)
end)

describe("TopoJSON", function()
  local FORM = '{"type":"Topology","arcs":%s,"objects":{"a":{"type":"Polygon","arcs":[[0]]}}}'

  it("may have more than two numbers in a position", function()
    local arcs = '[[[0,0,1],[3,0,null],[3,2,{"a":[1]}],[0,0,[2]]]]'
    assert.same({ 3 }, planar("m.json", FORM:format(arcs)):areas())
  end)

  it("is refused with the arc that is damaged", function()
    refuses("m.json", {
      [FORM:format("[[[0,0],[1,1]],[[0,0],[1]]]")] = { "arc 1", "two numbers" },
      [FORM:format('[[[0,"0"]]]')] = { "arc 0", "two numbers" },
      [FORM:format("[[[0,1e13]]]")] = { "arc 0", "two numbers" },
      [FORM:format("[[0,0]]")] = { "arc 0", "a list is missing" },
      [FORM:format("[]")] = { "which there is not" },
    })
  end)
end)

describe("HexJSON", function()
  it("is a table with a row for each hex", function()
    local path = file(
      "l.hexjson",
      '{"layout":"odd-r","hexes":{"b":{"q":0,"r":0,"v":5},"a":{"q":1,"r":0,"v":6}}}'
    )
    assert.same({ 2, "HexJSON" }, { tw.inspect(path).rows, tw.inspect(path).format })
    local map = tw.points({ { id = "a", x = 0, y = 0 }, { id = "b", x = 1, y = 0 } })
    assert.same({ 6, 5 }, map:join(path):values("v"))
  end)
end)
