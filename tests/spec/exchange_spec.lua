local support = require("support.init")
local tw = require("tilewright")
local fails, file, has = support.fails, support.file, support.has

local map = support.sample("us-states")

local function layout_on(tile)
  return tw.arrange.spatial(map, tw.tiles.compact(map, { tile = tile, grid = "11x6" }))
end

local function saved(layout, name, options)
  local path = support.folder() .. "/" .. name
  layout:save(path, options)
  return path
end

-- The centres are those of the layout, but for a shift and a scale.
local function assert_alike(layout, centre_of)
  local first, second = layout:tile(1), layout:tile(2)
  local scale = support.distance(first, second)
    / support.distance(centre_of[map.ids[1]], centre_of[map.ids[2]])
  for region, id in ipairs(map.ids) do
    for _, axis in ipairs({ "x", "y" }) do
      assert.near(
        layout:tile(region)[axis] - first[axis],
        (centre_of[id][axis] - centre_of[map.ids[1]][axis]) * scale,
        1e-3
      )
    end
  end
end

local function centres_of(layout)
  local centre_of = {}
  for region, id in ipairs(layout.map.ids) do
    centre_of[id] = layout:tile(region)
  end
  return centre_of
end

local function as_others_read(path)
  local output, status =
    support.shell("NODE_PATH=build/node/node_modules node tests/readers.cjs " .. path)
  assert.equal(0, status)
  local centre_of = {}
  for id, x, y, rest in output:gmatch("(%S+) (%S+) (%S+)([^\n]*)") do
    centre_of[id] = { x = tonumber(x), y = tonumber(y), neighbours = tonumber(rest) }
  end
  return centre_of
end

describe("HexJSON", function()
  it("is read as its specification says, in all four layouts and below 0", function()
    for kind, step in pairs({
      ["odd-r"] = { 0.5, 0.866 },
      ["even-r"] = { -0.5, 0.866 },
      ["odd-q"] = { 0.866, 0.5 },
      ["even-q"] = { 0.866, -0.5 },
    }) do
      local far = kind:find("r$") and '"q":-2,"r":-1' or '"q":-1,"r":-2'
      local layout = tw.read_layout(
        file(
          "l.hexjson",
          ('{"layout":"%s","hexes":{"a":{"q":-2,"r":-2,"n":"A","v":3},"b":{%s,"name":"B"}}}'):format(
            kind,
            far
          )
        )
      )
      assert.near(step[1], layout:tile("b").x - layout:tile("a").x, 0.001)
      assert.near(step[2], layout:tile("b").y - layout:tile("a").y, 0.001)
      assert.same({ { "A", "B" }, { 3, false } }, { layout.map.names, layout.map:values("v") })
    end
  end)

  it("is written so that d3-hexjson and we both draw the same, wherever the layout lies", function()
    for _, kind in ipairs({ "odd-r", "even-r", "odd-q", "even-q" }) do
      for shift = -7, -6 do
        local layout = layout_on(kind:find("r$") and "hex" or "hex-flat"):shift(shift, shift)
        local path = saved(layout, "l.hexjson", { hex_layout = kind })
        has(support.read(path), kind, '"population":4863300')
        assert_alike(layout, as_others_read(path))
        assert_alike(layout, centres_of(tw.read_layout(path, map)))
      end
    end
  end)
end)

describe("a geofacet grid", function()
  it("counts from 1 at the top left, with columns in any order", function()
    local layout =
      tw.read_layout(file("g.csv", "name_fr,Col,code_iso,row\nHaut,1,01,1\nBas,3,02,2\n"))
    assert.same({ 2, -1, "Bas" }, {
      layout:tile("02").x - layout:tile("01").x,
      layout:tile("02").y - layout:tile("01").y,
      layout.map.names[2],
    })
    assert.equal(
      "row,col,code,name\n1,1,01,Haut\n2,3,02,Bas\n",
      support.read(saved(layout:shift(5, -9), "l.geofacet.csv"))
    )
  end)
end)

describe("Tilegrams TopoJSON", function()
  it("has shared arcs that topojson-client follows, and reads back on every tiling", function()
    for _, tile in ipairs(tw.tiles.tilings) do
      local layout = layout_on(tile)
      local path, sides = saved(layout, "l.topojson"), 0
      local read = as_others_read(path)
      for _, centre in pairs(read) do
        sides = sides + centre.neighbours
      end
      assert.equal(2 * #support.side_pairs(layout), sides)
      assert_alike(layout, read)
      assert_alike(layout, centres_of(tw.read_layout(path, map)))
    end
  end)

  it("gives back the tiles of a region that has several", function()
    local layout = tw.mosaic(support.squares("ab cd"), { 7, 1, 12, 3 }, { tile = "hex" })
    local text = support.read(saved(layout, "l.topojson")):gsub('"tile":"hex",', "")
    local read = tw.read_layout(file("l.json", text), layout.map)
    assert.same(
      { "hex", 7, 12, 23 },
      { read.tiles.tiling.name, #read:tiles_of(1), #read:tiles_of(3), read.tiles.count }
    )
  end)

  it("may be quantised", function()
    local text = '{"type":"Topology","transform":{"scale":[5,5],"translate":[1,1]},"arcs":[[[1,0],[0,1]],[[1,1],[-1,0],[0,-1],[1,0]],[[1,0],[1,0],[0,1],[-1,0]]],'
      .. '"objects":{"tiles":{"geometries":[{"type":"Polygon","id":"a","arcs":[[0,1]]},{"type":"Polygon","id":2,"arcs":[[2,-1]]}]}}}'
    local layout = tw.read_layout(file("l.topojson", text))
    assert.same(
      { 1, 0 },
      { layout:tile("2").x - layout:tile("a").x, layout:tile("2").y - layout:tile("a").y }
    )
  end)
end)

describe("GeoJSON and shapefiles", function()
  for _, name in ipairs({ "l.geojson", "l.shp" }) do
    it("open in GDAL with the regions' columns, near 0, 0: " .. name, function()
      local output, status = support.shell("ogrinfo -al 2>&1 " .. saved(layout_on("hex"), name))
      assert.equal(0, status)
      has(
        output,
        "Feature Count: 52",
        'GEOGCRS["WGS 84"',
        "Extent: (-0.5",
        "id (String) = 01",
        "= 4863300",
        "engineers (Real) = 0.34"
      )
      assert.is_nil(output:find("Warning") or output:find("ERROR"))
    end)

    it("have corners that are exactly equal, on every tiling: " .. name, function()
      for _, tile in ipairs(tw.tiles.tilings) do
        local layout = layout_on(tile)
        local read = tw.read(saved(layout, name), { crs = "planar" })
        local _, lengths = require("tilewright.native.geometry").borders(read:shapes(), 0)
        local sides = 0
        for _, length in ipairs(lengths) do
          sides = sides + (length > 1e-12 and 1 or 0) -- rounding gives some corners a length
        end
        assert.equal(#support.side_pairs(layout), sides)
        local centre_of = {}
        for region, id in ipairs(read.ids) do
          centre_of[id] = read:centroids()[region]
        end
        assert_alike(layout, centre_of)
      end
    end)

    it("hold the outlines of groups on request: " .. name, function()
      local read =
        tw.read(saved(layout_on("square"), name, { outlines = "division" }), { crs = "planar" })
      assert.equal(10, read.count)
      assert.near(6 * 0.1 ^ 2, read:areas()[read:index("New England")], 1e-9)
    end)
  end

  it("shorten a shapefile's column names, and keep them apart", function()
    local wide =
      support.squares("a"):with("population_2010", { 1e-5 }):with("population_2020", { "é" })
    local read = tw.read(saved(tw.arrange.spatial(wide, tw.tiles.compact(wide)), "l.shp"))
    assert.same({ 1e-5, "é" }, { read:region(1).population, read:region(1).populati_6 })
  end)
end)

describe("a layout file", function()
  local named = tw.points({
    { id = "1", name = "Saint-Denis", x = 0, y = 0 },
    { id = "2", name = "District of Columbia", x = 1, y = 0 },
    { id = "3", name = "North Dakota", x = 2, y = 0 },
  })

  it("matches names where its keys do not, and lists the tiles that it leaves out", function()
    local said, layout = support.said(function()
      return tw.read_layout(
        file(
          "g.csv",
          "row,col,code,name\n1,3,SD,saint denis\n1,2,DC,District of Columbia\n1,1,ND,North Dakota\n2,1,X,Atlantis\n"
        ),
        named
      )
    end)
    assert.same({ 2, 1, 0 }, { layout:tile(1).col, layout:tile(2).col, layout:tile(3).col })
    has(said, 'left out 1 region that the map lacks: "Atlantis"')
  end)

  it("takes an abbreviation with a warning, but not a name that is merely alike", function()
    local text = layout_on("square"):csv():gsub("\n%d+,", "\nK%0"):gsub("K\n", "K")
    local said = support.said(function()
      return tw.read_layout(
        file(
          "l.csv",
          (
            text
              :gsub("K11,([^,]*,[^,]*),District of Columbia", "DC,%1,Washington D.C.")
              :gsub("North Dakota", "Nh Dakota")
          )
        ),
        map
      )
    end)
    has(
      said,
      '"Washington D.C." matches no name, and was taken for "District of Columbia"',
      '"North Dakota"'
    )
    fails(function()
      tw.read_layout(file("l.csv", (text:gsub("North Dakota", "Forth Dakota"))), map)
    end, 'no tile for 1 region: "North Dakota"', '"Forth Dakota"', "--polish")
  end)

  it("is refused with the place and the cause", function()
    for text, parts in pairs({
      ['{"layout":"odd-r","hexes":{"a":{"q":1,"r":1},"b":{"q":1,"r":1}}}'] = {
        'hex "b"',
        "same tile",
      },
      ['{"layout":"odd-r","hexes":{"a":{"q":1.5,"r":1}}}'] = { 'hex "a"', "whole number" },
      ['{"layout":"odd-s","hexes":{}}'] = { "odd-s" },
      ['{"layout":"odd-r","hexes":{}}'] = { "no tiles" },
      ['{"layout":"odd-r",\n"hexes":{'] = { "line 2", "not valid JSON" },
      ['{"type":"Topology","arcs":[],"objects":{"tiles":{"geometries":[{"type":"Polygon","arcs":[[3]]}]}}}'] = {
        "geometry 1",
      },
      ['{"type":"Topology","arcs":[[[0,0],[7,1],[2,3],[0,0]]],"objects":{"tiles":{"geometries":[{"type":"Polygon","arcs":[[0]]}]}}}'] = {
        "not made of equal tiles",
      },
      ['{"a":1}'] = { "holds no layout", "HexJSON" },
      ["row,col,code\n1,one,a\n"] = { "line 2", "whole number" },
    }) do
      fails(function()
        tw.read_layout(file("bad.txt", text))
      end, "bad.txt", table.unpack(parts))
    end
  end)

  it("is not written in a format that lacks its tiling", function()
    for name, tile in pairs({ ["l.hexjson"] = "square", ["l.geofacet.csv"] = "hex" }) do
      fails(function()
        saved(layout_on(tile), name)
      end, name, "holds only")
    end
  end)
end)
