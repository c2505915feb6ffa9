-- A saved map comes back the same, and GDAL finds it where the source was.
local support = require("support.init")
local tw = require("tilewright")
local has = support.has

local FORMATS = { "geojson", "topojson", "shp" }

local function saved(map, extension, options)
  local path = support.folder() .. "/map." .. extension
  map:save(path, options)
  return path
end

local function comes_back(map, extension, columns)
  local again = tw.read(saved(map, extension))
  assert.same(map.ids, again.ids)
  assert.same(map.names, again.names)
  assert.same(map:neighbours(), again:neighbours())
  assert.equal(map:is_points(), again:is_points())
  for _, name in ipairs(columns or {}) do
    assert.same(map:texts(name), again:texts(name))
  end
  return again
end

-- West, south, east and north, as GDAL has them.
local function extent(path, options)
  local degrees = support.converted(path, "extent.gpkg", options or "-t_srs EPSG:4326")
  local said = support.shell("ogrinfo -so -al " .. degrees)
  local box = { said:match("Extent: %((%S+), (%S+)%) %- %((%S+), (%S+)%)") }
  assert(box[4], said)
  return box
end

local function assert_same_place(path, source)
  local expected = extent(source)
  for i, bound in ipairs(extent(path)) do
    assert.near(tonumber(expected[i]), tonumber(bound), 2e-6)
  end
end

local function geojson(rings)
  local features = {}
  for i, ring in ipairs(rings) do
    local geometry = { type = "Polygon", coordinates = { ring } }
    features[i] = { type = "Feature", properties = { id = "r" .. i }, geometry = geometry }
  end
  return support.file(
    "source.geojson",
    tw.json({ type = "FeatureCollection", features = features })
  )
end

local function box(west, south, east, north)
  return { { west, south }, { east, south }, { east, north }, { west, north }, { west, south } }
end

local states = tw.read(tw.sample("us-states.shp")):join(tw.sample("us-states.csv"))

for _, extension in ipairs(FORMATS) do
  describe("a map saved as ." .. extension, function()
    it("keeps its joined and derived columns, and its place", function()
      local map = states:with("ratio", function(region)
        return region.high and region.high / region.low
      end)
      local again = comes_back(map, extension, { "GEOID", "population", "division" })
      assert.same(map:values("ratio"), again:values("ratio"))
      assert.near(1, again:area() / map:area(), 1e-9)
      local path = saved(map, extension)
      has(
        support.shell("ogrinfo -al -geom=no " .. path),
        "GEOID (String) = 01",
        "Count: " .. map.count
      )
      local source = extent(tw.sample("us-states.shp"), "")
      assert.same(source, extent(path, ""))
    end)

    it("may be dissolved, selected or of points", function()
      comes_back(
        states:dissolve("division", { sum = { "population" } }),
        extension,
        { "population" }
      )
      comes_back(states:select({ "Ohio", "Texas", "Indiana" }), extension, { "state" })
      comes_back(tw.read(tw.sample("us-capitals.csv")), extension)
    end)

    it("keeps ids as names, though a column of words has been added", function()
      local map = support.squares("ab"):with("colour", { "Red", "Green" })
      comes_back(map:with_names(map.ids), extension)
    end)

    it("keeps the text that a script gave, though it has only digits", function()
      local map = support.squares("ab"):with("zip", { "10001", "94105" })
      has(support.shell("ogrinfo -al " .. saved(map, extension)), "zip (String) = 94105")
    end)

    it("stays planar, with its holes and islands", function()
      for seed = 1, 4 do
        local map = support.archipelago(seed, 7, 6)
        assert.same(map:bounds(), comes_back(map, extension):bounds())
      end
      local zones = support.squares("aaa.b aba.. aaa.b"):dissolve("zone")
      assert.same({ 8, 3 }, comes_back(zones, extension):areas())
      has(support.shell("ogrinfo -so -al " .. saved(zones, extension)), "Count: 2")
    end)

    it("keeps regions of several points", function()
      local path = support.file("p.csv", 'id,wkt\na,"MULTIPOINT (0 0, 1 2)"\nb,POINT (5 5)\n')
      local map = tw.read(path, { crs = "planar" })
      assert.same(map:centroids(), comes_back(map, extension):centroids())
    end)

    it("names the system that it is asked for", function()
      local source = geojson({ box(10, 50, 11, 51), box(11, 50, 12, 51) })
      local path = saved(tw.read(source), extension, { crs = "EPSG:3035" })
      if extension ~= "topojson" then -- whose system GDAL does not read
        assert_same_place(path, source)
      end
      has(support.read(saved(tw.read(path), "geojson")), "[11,51]")
      assert.is_true(tw.read(path):bounds().left > 4e6)
    end)
  end)
end

describe("a saved map", function()
  local source = geojson({ box(14.25, 49.5, 15.1234567, 50), box(15.1234567, 49.5, 16, 50) })

  it("has the very degrees of its source", function()
    local content = support.read(saved(tw.read(source), "geojson"))
    has(content, "[[[14.25,49.5],[15.1234567,49.5],[15.1234567,50],[14.25,50],[14.25,49.5]]]")
    assert.is_nil(content:find('"crs"'))
  end)

  -- A usual system, one whose axes point south and west, and degrees on a datum 100 m away.
  for _, crs in ipairs({ "EPSG:3035", "EPSG:2065", "EPSG:4230" }) do
    it("lies where its source in " .. crs .. " did", function()
      local converted = support.converted(source, "source.gpkg", "-t_srs " .. crs)
      for _, extension in ipairs({ "geojson", "shp" }) do
        assert_same_place(saved(tw.read(converted), extension), converted)
      end
    end)
  end

  it("keeps a projected system in a shapefile", function()
    local map = tw.read(source, { crs = "EPSG:3035" })
    assert.same(map:bounds(), tw.read(saved(map, "shp")):bounds())
  end)

  it("keeps its sides of 180°, and reaches the pole", function()
    local cap = { { -180, -90 }, { 180, -90 } }
    for lon = 180, -180, -30 do
      cap[#cap + 1] = { lon, -70 }
    end
    cap[#cap + 1] = cap[1]
    for _, rings in ipairs({
      { box(178, -18, 180, -16), box(-180, -18, -179, -16) },
      { cap },
      { cap, box(-100, 30, 60, 60) },
    }) do
      local path = geojson(rings)
      local sql = 'ogrinfo -q -dialect sqlite -sql "select round(st_area(geometry), 5) from %s" %s'
      local function areas(layer, file)
        return (support.shell(sql:format(layer, file)):gsub("Layer name.-\n", ""))
      end
      has(areas("source", path), "(Real) =")
      assert.equal(areas("source", path), areas("map", saved(tw.read(path), "geojson")))
    end
  end)

  it("has each border once in TopoJSON", function()
    local content = support.read(saved(support.squares("ab"), "topojson"))
    local arcs = require("tilewright.native.formats").parse_json(content).arcs
    assert.equal(3, #arcs)
    assert.equal(2 + 4 + 4, #arcs[1] + #arcs[2] + #arcs[3])
  end)

  it("is a table of its columns in CSV, with the places of points", function()
    local lines = support.read(saved(states:select({ "Alabama" }), "csv"))
    has(lines, "id,name,GEOID,", "\n01,Alabama,01,", ",4863300,")
    local capitals = tw.read(tw.sample("us-capitals.csv"))
    assert.same(capitals:centroids(), comes_back(capitals, "csv"):centroids())
    local moved = support.scatter(9, 1):transform({ translate = { 5, 0 } })
    assert.same(moved:centroids(), comes_back(moved, "csv"):centroids())
  end)

  it("says what it cannot hold", function()
    local said = support.said(function()
      saved(states:edit_neighbours({ add = { { "Alaska", "Washington" } } }), "csv")
    end)
    has(said, "holds no edits of neighbours")
  end)

  it("is refused with the way out", function()
    for _, case in ipairs({
      { states, "kml", nil, '"geojson"' },
      { states, "shp", { crs = "EPSG:0" }, 'PROJ knows no system "EPSG:0"' },
      { states, "shp", { crs = "EPSG:4230" }, "WGS 84 only" },
      { support.squares("a"), "shp", { crs = "EPSG:4326" }, "no known place" },
      { states:transform({ scale = 99 }), "geojson", nil, 'set crs to "planar"' },
    }) do
      support.fails(function()
        saved(case[1], case[2], case[3])
      end, case[4])
    end
    support.fails(function()
      tw.read(source):save(source)
    end, "overwrite an input")
  end)
end)
