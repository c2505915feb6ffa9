local support = require("support.init")
local tw = require("tilewright")
local fails, file, has = support.fails, support.file, support.has

local function feature(properties, geometry)
  return ('{"type":"Feature","properties":%s,"geometry":%s}'):format(properties, geometry)
end

local function collection(...)
  return '{"type":"FeatureCollection","features":[\n' .. table.concat({ ... }, ",\n") .. "]}"
end

local function square(x, y, side)
  local format = '{"type":"Polygon","coordinates":[[[%s,%s],[%s,%s],[%s,%s],[%s,%s],[%s,%s]]]}'
  return format:format(x, y, x + side, y, x + side, y + side, x, y + side, x, y)
end

describe("GeoJSON", function()
  it("keeps keys as text, and reads holes, parts, heights and members in any order", function()
    local holed = '{"coordinates":[[[[0,0,9],[4,0,9],[4,4,9],[0,4,9]],[[1,1],[2,1],[2,2],[1,2]]],'
      .. '[[[5,0],[6,0],[6,1],[5,1]]]],"type":"MultiPolygon"}'
    local text = collection(
      feature('{"id":"007","n":1.50}', holed),
      feature('{"n":null,"id":12}', square(8, 0, 2))
    )
    local map = tw.read(file("m.geojson", "\xEF\xBB\xBF" .. text), { crs = "planar" })
    assert.same({ "007", "12" }, map.ids)
    assert.same({ 16, 4 }, map:areas())
    assert.same({ 1.5, false }, map:values("n"))
  end)

  it("uses the features' own ids, and not the collection's", function()
    local text = '{"id":"all","properties":{"name":"x"},"type":"FeatureCollection","features":['
      .. ('{"type":"Feature","id":"a","geometry":%s},{"type":"Feature","id":2,"geometry":%s}]}'):format(
        square(0, 0, 1),
        square(1, 0, 1)
      )
    assert.same({ "a", "2" }, tw.read(file("m.json", text)).names)
  end)

  it("names a region without geometry as it leaves it out", function()
    local path = file(
      "m.geojson",
      collection(feature('{"id":"a"}', square(0, 0, 1)), feature('{"id":"b"}', "null"))
    )
    local said, map = support.said(function()
      return tw.read(path)
    end)
    has(said, "without geometry", '"b"')
    assert.same({ "a" }, map.ids)
  end)

  it("gives the place and the cause of a fault", function()
    local good = feature('{"id":"a"}', square(0, 0, 1))
    for text, parts in pairs({
      [collection(good, "{oops}")] = { "line 3", "not valid JSON" },
      [collection(good, feature("{}", '{"type":"LineString","coordinates":[[0,0],[1,1]]}'))] = {
        "feature 2",
        "line",
      },
      [collection(feature("{}", '{"type":"Polygon","coordinates":[[0,0],[1,1]]}'))] = {
        "do not fit",
      },
      [collection(feature("{}", '{"type":"Point","coordinates":["1",2]}'))] = { "not a number" },
      [collection(feature("{}", '{"type":"Point","coordinates":[1e999,2]}'))] = { "out of range" },
      [collection(good, good)] = { "feature 2", "duplicate key" },
      [collection()] = { "no regions" },
      ['{"type":"Topology"}'] = { "TopoJSON" },
      ['{"a":1}'] = { "not a GeoJSON" },
      [("["):rep(100)] = { "nesting" },
    }) do
      fails(function()
        tw.read(file("bad.geojson", text))
      end, "bad.geojson", table.unpack(parts))
    end
  end)

  it("refuses the file cut off at any byte", function()
    local text, path =
      collection(feature('{"id":"a"}', square(0, 0, 1))), support.folder() .. "/cut.json"
    for length = 0, #text - 1 do
      fails(function()
        tw.read(file(path, text:sub(1, length)))
      end, "cut.json")
    end
  end)
end)

describe("a shapefile", function()
  local function copy(change)
    local folder = support.folder()
    for extension in ("shp shx dbf prj cpg"):gmatch("%S+") do
      local bytes = change(extension, support.read("data/us-states." .. extension))
      if bytes then
        file(folder .. "/a.b." .. extension, bytes)
      end
    end
    return folder .. "/a.b.shp"
  end

  it("is projected to equal areas", function()
    local map = support.sample("us-states")
    assert.equal(52, map.count)
    -- The Census Bureau's total areas of two states with little water, in square kilometres.
    assert.near(269601, map:areas()[map:index("08")] / 1e6, 800)
    assert.near(253335, map:areas()[map:index("56")] / 1e6, 800)
    -- Alaska crosses 180°, and must not be torn across the map.
    assert.is_true(map:bounds().right - map:bounds().left < 1.1e7)
  end)

  it("can be projected as the user says", function()
    local map = tw.read("data/us-states.shp", { crs = "EPSG:5070" })
    assert.near(269601, map:areas()[map:index("08")] / 1e6, 800)
    fails(function()
      tw.read("data/us-states.shp", { crs = "EPSG:1" })
    end, "us-states.shp", "cannot project")
  end)

  it("decodes names", function()
    assert.equal("Doña Ana", support.sample("us-counties"):region("35013").name)
  end)

  it("needs neither .prj nor .cpg", function()
    local path = copy(function(extension, bytes)
      return extension == "prj" and "" or extension ~= "cpg" and bytes
    end)
    assert.same(support.sample("us-states"):areas(), tw.read(path):areas())
  end)

  it("is refused with a part missing, empty or cut off", function()
    for part in ("shp shx dbf"):gmatch("%S+") do
      for _, share in ipairs({ -1, 0, 0.01, 0.5, 0.95 }) do
        local path = copy(function(extension, bytes)
          return extension ~= part and bytes
            or share >= 0 and bytes:sub(1, math.floor(#bytes * share))
        end)
        if part ~= "shx" or share > 0 then
          fails(function()
            tw.read(path)
          end, "a.b.shp")
        end
      end
    end
  end)

  it("survives damage anywhere", function()
    math.randomseed(5)
    for round = 1, 24 do
      local path = copy(function(extension, bytes)
        local at = math.random(math.min(#bytes, round % 2 == 0 and 200 or #bytes))
        local damaged = extension == ({ "shp", "shx", "dbf" })[round % 3 + 1]
        return damaged
            and bytes:sub(1, at - 1) .. string.char(math.random(0, 255)) .. bytes:sub(at + 1)
          or bytes
      end)
      local ok, result = pcall(tw.read, path, { crs = "planar" })
      assert.is_true(ok and result.count >= 51 or not ok and result:find("a.b.shp", 1, true) ~= nil)
    end
  end)
end)

describe("a table of points", function()
  it("gives the same map however it was saved", function()
    local plain = 'id,name,x,y\n01,"Café, ""Le""",1.5,2\nNA,b,3,4\n'
    local function utf16(text)
      return text:gsub(utf8.charpattern, function(character)
        return string.pack("<I2", utf8.codepoint(character))
      end)
    end
    for _, text in ipairs({
      plain,
      "\xEF\xBB\xBF" .. plain:gsub("\n", "\r\n"),
      (plain:gsub("\n", "\r")),
      (plain:gsub("é", "\xE9")),
      "\xFF\xFE" .. utf16(plain),
      'sep=;\nid;name;x;y\n01;"Café, ""Le""";1.5;2\n;;;\n\nNA;b;3;4',
      'id\tname\tx\ty\n01\tCafé, "Le"\t1.5\t2\nNA\tb\t3\t4\n',
      'id, name, x, y,\n01, "Café, ""Le""" , 1.5, 2,\nNA, b, 3, 4,\n',
    }) do
      local map = tw.read(file("p.csv", text))
      assert.same({ "01", "NA" }, map.ids)
      assert.same({ 'Café, "Le"', "b" }, map.names)
      assert.same({ { x = 1.5, y = 2 }, { x = 3, y = 4 } }, map:centroids())
    end
  end)

  it("is projected if its columns are longitude and latitude, even across 180°", function()
    local points = tw.read(file("p.csv", "id,lon,lat\na,179.5,0\nb,-179.5,0\n")):centroids()
    assert.near(111319, points[2].x - points[1].x, 200) -- a degree of the equator
  end)

  it("takes its coordinates from a pair of columns, whatever else is called x or y", function()
    for _, stray in ipairs({ "X", "y" }) do
      local points = tw.read(file("p.csv", "id,lon,lat," .. stray .. "\na,1,0,2\nb,2,0,1\n"))
        :centroids()
      assert.near(111319, points[2].x - points[1].x, 200)
    end
  end)

  it("gives the line of a fault, counting the lines inside quotes", function()
    for text, parts in pairs({
      ['id,x,y\n"a\nb",1,2\nc,one,2\n'] = { "line 4", '"one"', "not a number" },
      ['id,x,y\na,1,2\n"b,1,2\n'] = { "line 3", "never closes" },
      ["id,x,y\na,1,2,3\n"] = { "line 2", "4 cells" },
      ["id,x,y\na,1,2\na,2,3\n"] = { "line 3", "duplicate", "line 2" },
      ["id,lon,lat\na,10,120\n"] = { "line 2", "exchanged" },
      ["id,x,y\na,0x10,2\n"] = { "not a number" },
      ["id,value\na,1\n"] = { "coordinates" },
      ["id,x,y\n"] = { "no regions" },
      [""] = { "empty" },
      ["PK\3\4\0\0"] = { "damaged" },
      ["id,x,y\0"] = { "byte 7", "not a text file" },
    }) do
      fails(function()
        tw.read(file("bad.csv", text))
      end, "bad.csv", table.unpack(parts))
    end
  end)
end)

describe("a join", function()
  local map = tw.points({
    { id = "01", x = 0, y = 0 },
    { id = "02", x = 1, y = 0 },
    { id = "NA", x = 2, y = 0 },
  })

  it("reports the keys that either side lacks, and leaves those values missing", function()
    local said, joined = support.said(function()
      return map:join(file("t.csv", "v,code\n5,NA\n6,01\n7,3\n"))
    end)
    assert.same({ 6, false, 5 }, joined:values("v"))
    has(
      said,
      'no region for 1 of 3 keys: "3"',
      "no row for 1 of 3 regions",
      '"02"',
      'key is "code"'
    )
  end)

  it("matches names rather than a column of ranks that looks like the keys", function()
    local named = map:with("name", { "One", "Two", "Namibia" })
    assert.same(
      { 6, 5, 7 },
      named:join(file("t.csv", "rank,who,v\n1,Two,5\n2,One,6\n3,Namibia,7\n")):values("v")
    )
  end)

  it("renames the regions if it replaces their names", function()
    local named = tw.read(file("p.csv", "id,name,x,y\na,Old,0,0\n"))
    assert.same({ "New" }, named:join(file("t.csv", "id,name\na,New\n")).names)
  end)

  it("replaces a column, with a note only if it differs", function()
    for row, differs in pairs({ ["NA,2"] = false, ["NA,9"] = true }) do
      local said = support.said(function()
        return map:join(file("t.csv", "id,x\n01,0\n02,1\n" .. row))
      end)
      assert.equal(differs, said:find("replaces") ~= nil)
    end
  end)

  it(
    "points at the table's own line when text is among the numbers, even after a filter",
    function()
      fails(function()
        map:join(file("t.csv", "id,v\nNA,many\n01,1\n")):select({ 3, 1 }):values("v")
      end, "t.csv: line 2", '"many"')
    end
  )

  it("refuses duplicate keys, an unknown key, and keys that match nothing", function()
    for text, part in pairs({
      ["id,v\n01,1\n01,2"] = "duplicate",
      ["idd,v\n01,1"] = '"idd"',
      ["id,v\n7,1"] = "no key",
    }) do
      fails(function()
        map:join(file("t.csv", text), { key = "id" })
      end, "t.csv", part)
    end
  end)
end)
