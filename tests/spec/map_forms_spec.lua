-- A map as users save it gives what the clean one gives.
local support = require("support.init")
local tw = require("tilewright")
local converted, fails, file, has, zip =
  support.converted, support.fails, support.file, support.has, support.zip

local SHP = converted(
  "data/us-counties.shp",
  "clean.shp",
  [[-where "state IN ('NM', 'CO')" -lco ENCODING=UTF-8]]
)
local clean = tw.read(SHP)

local function part(extension, path)
  return support.read(((path or SHP):gsub("shp$", extension)))
end

local function assert_clean(map, tolerance)
  assert.same(
    { clean.ids, clean.names, clean:texts("state"), clean:neighbours() },
    { map.ids, map.names, map:texts("state"), map:neighbours() }
  )
  for region, area in ipairs(clean:areas()) do
    assert.near(1, map:areas()[region] / area, tolerance or 1e-9)
  end
end

-- The clean shapefile with some parts changed or, where false, left out.
local function changed(changes, rename)
  local folder = support.folder()
  for extension in ("shp shx dbf prj cpg"):gmatch("%S+") do
    if changes[extension] ~= false then
      file(
        folder .. "/" .. (rename or tostring)("m." .. extension),
        changes[extension] or part(extension)
      )
    end
  end
  return folder .. "/" .. (rename or tostring)("m.shp")
end

local function entries(prefix, into)
  for extension in ("shp shx dbf prj cpg"):gmatch("%S+") do
    table.insert(into, { prefix .. "." .. extension, part(extension) })
  end
  return into
end

describe("a shapefile", function()
  it("needs no .shx, .prj or .cpg, and nothing is written beside it", function()
    for _, missing in ipairs({ false, "" }) do
      local path = changed({ shx = missing, prj = missing, cpg = missing })
      local before = support.shell("ls -lA " .. path:gsub("[^/]*$", ""))
      assert_clean(tw.read(path))
      assert.equal(before, support.shell("ls -lA " .. path:gsub("[^/]*$", "")))
    end
  end)

  it("may have names in any case, and be named by any part", function()
    assert_clean(tw.read(changed({}, string.upper)))
    assert_clean(tw.read(changed({}, function(name)
      return name == "m.dbf" and "M.Dbf" or name
    end)))
    assert_clean(tw.read((SHP:gsub("shp$", "dbf"))))
  end)

  it("may have Z and M, or a projection", function()
    for _, kind in ipairs({ "XYZ", "XYM", "XYZM" }) do
      assert_clean(tw.read(converted(SHP, "z.shp", "-dim " .. kind)))
    end
    assert_clean(tw.read(converted(SHP, "p.shp", "-t_srs EPSG:5070")), 1e-3)
  end)

  it("is decoded by the option, the .cpg, the language byte, or a guess", function()
    local dos, windows =
      part("dbf", converted(SHP, "e.shp", "-lco ENCODING=CP850")),
      part("dbf", converted(SHP, "e.shp", "-lco ENCODING=CP1252"))
    assert_clean(tw.read(changed({ dbf = dos, cpg = "1252" }), { encoding = "cp850" }))
    assert_clean(tw.read(changed({ dbf = dos, cpg = "OEM 850\r\n" })))
    assert_clean(tw.read(changed({ dbf = dos:sub(1, 29) .. "\2" .. dos:sub(31), cpg = false })))
    assert_clean(
      tw.read(
        changed({ dbf = part("dbf"):sub(1, 29) .. "\87" .. part("dbf"):sub(31), cpg = false })
      )
    )
    has(
      support.said(function()
        assert_clean(tw.read(changed({ dbf = windows, cpg = false })))
      end),
      "Windows-1252"
    )
  end)

  it("loses its deleted records quietly, and its null shapes with a warning", function()
    local dbf, shp = part("dbf"), part("shp")
    local first = ("<I2"):unpack(dbf, 9)
    local said, map = support.said(function()
      local second = 2 * (">I4"):unpack(part("shx"), 109)
      return tw.read(changed({
        dbf = dbf:sub(1, first) .. "*" .. dbf:sub(first + 2),
        shp = shp:sub(1, second + 8) .. "\0" .. shp:sub(second + 10),
      }))
    end)
    assert.same({ table.unpack(clean.ids, 3) }, map.ids)
    has(said, '1 record without geometry: "08003"')
  end)

  it("may be zipped in folders, among litter", function()
    local litter = {
      { "__MACOSX/a/._m.shp", "x" },
      { "a/._m.shp", "x" },
      { "a/", "" },
      { "a/notes.txt", "x" },
      { "a/m.csv", "x" },
    }
    assert_clean(tw.read(file("m.ZIP", zip(entries("a\\b/m", litter)))))
    assert_clean(tw.read(converted(SHP, "m.shp.zip")))
  end)

  it("is chosen among several in a zip", function()
    local path = file("m.zip", zip(entries("x/counties", { { "rivers.shp", "" } })))
    fails(function()
      tw.read(path)
    end, "2 layers", '"rivers", "counties"', "--layer")
    assert_clean(tw.read(path, { layer = "Counties" }))
    assert.same({ "rivers", "counties" }, tw.inspect(path).layers)
  end)

  it("unpacks nothing, whatever its entries are called", function()
    local folder = support.folder()
    assert_clean(
      tw.read(file(folder .. "/m.zip", zip(entries("../../" .. folder .. "/escape", {}))))
    )
    assert.equal("m.zip\n", (support.shell("ls -A " .. folder)))
  end)
end)

describe("other formats give the same map:", function()
  for name, options in pairs({
    ["plain.geojson"] = "",
    ["rfc.json"] = "-f GeoJSON -lco RFC7946=YES -lco COORDINATE_PRECISION=15",
    ["high.geojson"] = "-dim XYZ",
    ["lines.geojsonl"] = "-lco COORDINATE_PRECISION=15",
    ["records.geojsons"] = "-lco COORDINATE_PRECISION=15",
    ["plain.gpkg"] = "-nlt PROMOTE_TO_MULTI",
    ["measured.gpkg"] = "-dim XYZM -nlt GEOMETRYCOLLECTIONZM",
  }) do
    it(name, function()
      assert_clean(tw.read(converted(SHP, name, options)))
    end)
  end

  it("a legacy crs, and a GeoPackage's own", function()
    for _, name in ipairs({ "m.geojson", "m.gpkg" }) do
      local path = converted(SHP, name, "-t_srs EPSG:5070 -nlt PROMOTE_TO_MULTI")
      assert_clean(tw.read(path), 1e-3)
      assert.near(1, tw.read(path, { crs = "EPSG:6933" }):area() / clean:area(), 1e-3)
    end
  end)

  it("zipped GeoJSON, and GeoJSON in UTF-16", function()
    local json = support.read(converted(SHP, "m.geojson"))
    assert_clean(tw.read(file("m.zip", zip({ { "m.geojson", json } }))))
    assert_clean(
      tw.read(file("m.geojson", "\xFF\xFE" .. json:gsub(utf8.charpattern, function(character)
        return ("<I2"):pack(utf8.codepoint(character))
      end)))
    )
  end)

  it("a layer of a GeoPackage", function()
    local path =
      converted(converted(SHP, "m.gpkg", "-nln 'my \"layer\"' -nlt PROMOTE_TO_MULTI"), "two.gpkg")
    converted("data/us-states.shp", path, "-update -nlt PROMOTE_TO_MULTI")
    assert_clean(tw.read(path, { layer = 'my "layer"' }))
    fails(function()
      tw.read(path, { layer = "us-state" })
    end, 'did you mean "us-states"')
  end)

  it("TopoJSON, with a transform, reversed arcs, holes and numeric ids", function()
    local path = file(
      "m.json",
      [[{"objects":{"land":{"type":"Polygon","arcs":[ [2] ]},"parts":{"type":"GeometryCollection","geometries":[
      {"type":"Polygon","id":7,"arcs":[ [0,1] ],"properties":{"code":"07","v":1.50}},
      {"type":"MultiPolygon","id":8,"arcs":[ [ [-1,2],[3] ] ],"properties":{"code":"08","v":null}}, {"type":null}]}},
      "arcs":[ [ [2,0],[0,4] ], [ [2,4],[-2,0],[0,-4],[2,0] ], [ [2,0],[4,0],[0,4],[-4,0] ], [ [3,1],[1,0],[0,1],[-1,0],[0,-1] ] ],
      "transform":{"scale":[2,3],"translate":[1000,2000]},"type":"Topology"}]]
    )
    local map = tw.read(path, { layer = "parts" })
    assert.same(
      { { "7", "8" }, { 48, 90 }, { { 2 }, { 1 } }, { 1.5, false }, { "07", "08" } },
      { map.ids, map:areas(), map:neighbours(), map:values("v"), map:texts("code") }
    )
    assert.same({ x = 1002, y = 2006 }, map:centroids()[1])
  end)
end)

describe("a map's regions", function()
  it("are made of the records that share the given key", function()
    local said, map = support.said(function()
      return tw.read(SHP, { id = "state" })
    end)
    assert.same({ "CO", "NM" }, map.ids)
    assert.near(1, map:area() / clean:area(), 1e-3)
    has(said, "2 regions are made of several records", '"GEOID", "name"')
  end)

  it("may have a key of two columns", function()
    assert.equal("NM-Doña Ana", tw.read(SHP, { id = "state,name" }).ids[clean:index("35013")])
  end)

  it("never get a measurement as their key", function()
    local map = tw.read(
      file("p.csv", 'isolation,area_code,sales,x,y\n1,0.5,"$1,000",0,0\n2,0.7,"$2,500",1,1\n')
    )
    assert.same({ "1", "2" }, map.ids)
    assert.same({}, tw.inspect(map.file).keys)
  end)

  it("are filtered by conditions, before the map is projected", function()
    assert_clean(tw.read("data/us-counties.shp", { where = "State = nm, 'CO'" }))
    local states = support.sample("us-states")
    assert.same({ "06", "48" }, states:filter("population>=27862596").ids)
    assert.same({ "48" }, states:filter({ "population>2.7e7", "GEOID!=6" }).ids)
    for condition, problem in pairs({
      ["os.exit()"] = "no condition",
      ["state=XX"] = "no region is left",
      ["state>3"] = "not a number",
    }) do
      fails(function()
        states:filter(condition)
      end, problem)
    end
    local run = support.run(
      "tiles data/us-states.shp --data data/us-states.csv --strict --where 'division=Mountain' --where 'high>20' --method compact"
    )
    assert(
      run.status == 0 and run.out:find("^3 regions") and not run.err:find("warning"),
      run.out .. run.err
    )
  end)
end)

describe("inspect", function()
  it("tells what a map holds", function()
    local out = support.run("inspect data/us-states.shp").out
    for _, line in ipairs({
      "format +shapefile",
      "encoding +UTF%-8",
      "system +GCS_WGS_1984",
      "candidates +GEOID, name, state",
      "repaired +41",
      "masses +4, of 49, 1, 1, 1",
      "neighbours +Alaska, Hawaii, Puerto Rico",
      "GEOID +code +0 +01 | 02",
    }) do
      assert.matches(line, out)
    end
  end)

  it("tells what a table holds, and what is wrong with it", function()
    local found = tw.inspect(
      file("t.csv", "Title\nk;when;v;w\na;2020-01-31;1,5;1\nb;2020-02-01;..;2\nc;;3;n0\n")
    )
    assert.same({ 2, 3, ";", { "k" } }, { found.header, found.rows, found.separator, found.keys })
    assert.same(
      { "date", "number", 1 },
      { found.columns[2].type, found.columns[3].type, found.columns[3].missing }
    )
    has(found.columns[4].problem, "line 5", '"n0"')
  end)
end)
