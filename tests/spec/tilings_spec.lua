-- Tilings that users define, and wide tiles.
local support = require("support.init")
local tilings = require("support.tilings")
local tw = require("tilewright")

local DEFINED = tilings.DEFINED
local SQUARE = support.box(0, 0, 1, 1)

local function area_of(ring)
  local twice = 0
  for k, a in ipairs(ring) do
    local b = ring[k % #ring + 1]
    twice = twice + a[1] * b[2] - a[2] * b[1]
  end
  return twice / 2
end

local function covers_the_plane(tiling)
  local tiles = tw.tiles.compact(support.squares("a"), { tile = tiling, grid = { 9, 8 } })
  local rows, sum = {}, 0
  for i, tile in ipairs(tiles.cells) do
    local ring = tilings.ring(tiling, tile)
    for _, point in ipairs(ring) do -- so that shared corners are exactly alike
      point[1], point[2] =
        (point[1] + 1e-7) // 2 ^ -20 / 2 ^ 20, (point[2] + 1e-7) // 2 ^ -20 / 2 ^ 20
    end
    rows[i], sum = { all = "all", rings = { ring } }, sum + area_of(ring)
    local sides, touches = {}, {}
    for _, other in ipairs(tiles:beside(i)) do
      sides[other] = true
    end
    for _, step in ipairs(tiling:cell(tile.col, tile.row).touches) do
      touches[tiles:index(tile.col + step.col, tile.row + step.row) or 0] = true
    end
    for k = i + 1, tiles.count do
      local shared = tilings.shared_corners(tiling, tile, tiles.cells[k])
      assert.equal(shared == 2, sides[k] == true)
      assert.equal(shared > 0, touches[k] == true)
    end
  end
  assert.near(sum, tw.polygons(rows):dissolve("all"):area(), 1e-6)
  sum = 0
  for _, cell in ipairs(tiling.cells) do
    local ring = {}
    for k, corner in ipairs(cell.corners) do
      ring[k] = { corner.x, corner.y }
    end
    sum = sum + area_of(ring)
  end
  assert.near(tiling.period.x * tiling.period.y, sum, 1e-6)
end

describe("a user's tiling", function()
  -- The sides and the tiles touched, of each polygon.
  for name, expected in pairs({
    cairo = { ["5 7"] = true },
    rhombille = { ["4 10"] = true },
    herringbone = { ["6 6"] = true },
    octagons = { ["8 8"] = true, ["4 4"] = true },
    pythagoras = { ["8 8"] = true, ["4 4"] = true },
    kagome = { ["6 12"] = true, ["3 6"] = true },
  }) do
    it("covers the plane, and knows its neighbours: " .. name, function()
      local tiling, found = tw.tiling(DEFINED[name]), {}
      for _, cell in ipairs(tiling.cells) do
        found[#cell.sides .. " " .. #cell.touches] = true
      end
      assert.same(expected, found)
      covers_the_plane(tiling)
    end)
  end

  it("may be any convex quadrilateral and its half turn, at any angle and size", function()
    math.randomseed(13)
    local map = support.squares("aaaa aaaa aa.a")
    for _ = 1, 8 do
      local size, turn, ring, turned = 10 ^ math.random(-3, 5), 7 * math.random(), {}, {}
      for k = 1, 4 do
        local angle = turn + (k + 0.5 * math.random()) * math.pi / 2
        ring[k] = { size * math.cos(angle), size * math.sin(angle) }
      end
      for k, corner in ipairs(ring) do
        turned[k] = { ring[1][1] + ring[2][1] - corner[1], ring[1][2] + ring[2][2] - corner[2] }
      end
      local periods = {}
      for k = 1, 2 do
        periods[k] = { ring[k + 2][1] - ring[k][1], ring[k + 2][2] - ring[k][2] }
      end
      local tiling = tw.tiling({ periods = periods, polygons = { ring, turned } })
      covers_the_plane(tiling)
      local measures = tw.auto(map, { tile = tiling, effort = 0.01 }):measure()
      assert.same({ 0, 0 }, { measures.broken, measures.holes })
    end
  end)

  it("is the built-in one if it has its shape", function()
    local map = support.squares("aaa aa. aaa")
    local plain =
      tw.tiling({ periods = { { 0, 5 }, { 5, 5 } }, polygons = { support.box(0, 0, 5, 5) } })
    assert.is_false(plain.uneven)
    local measures = tw.arrange.spatial(map, tw.tiles.compact(map, { tile = plain })):measure()
    assert.near(tw.arrange.spatial(map, tw.tiles.compact(map)):measure().loss, measures.loss, 1e-9)
  end)

  it("says when it is sheared to repeat along rows", function()
    local said = support.said(function()
      local leaning = { { 0, 0 }, { 1, 0 }, { 1.371, 1 }, { 0.371, 1 } }
      return tw.tiling({ periods = { { 1, 0 }, { 0.371, 1 } }, polygons = { leaning } })
    end)
    assert.truthy(said:find("sheared by 0%.%d degrees"))
  end)

  local STEPS = { { 1, 0 }, { 0, 1 } }
  for problem, given in pairs({
    ["a gap beyond the edge of polygon 1"] = { { { 2, 0 }, { 0, 1 } }, { SQUARE } },
    ["cover 50% of the plane"] = { STEPS, { { { 0, 0 }, { 1, 0 }, { 0, 1 } } } },
    ["polygon 1 overlaps polygon 2"] = { { { 2, 0 }, { 0, 1 } }, { SQUARE, SQUARE } },
    ["overlaps the copy of polygon 1"] = { { { 0.8, 0 }, { 0, 1.25 } }, { SQUARE } },
    ["along one line"] = { { { 1, 1 }, { 2, 2 } }, { SQUARE } },
    ["periods must be two vectors"] = { { { 1, 0 } }, { SQUARE } },
    ["period 1 must be a pair"] = { { 1, 1 }, { SQUARE } },
    ["y of corner 2 must be a number"] = { STEPS, { { { 0, 0 }, { 1, 0 / 0 }, { 0, 1 } } } },
    ["polygon 1 must be a list of 3"] = { STEPS, SQUARE },
    ["from 1 to 32 polygons"] = { STEPS, {} },
    ["is not convex"] = { STEPS, { { { 0, 0 }, { 1, 0.3 }, { 2, 0 }, { 1, 1 } } } },
    ["has no area"] = { STEPS, { { { 0, 0 }, { 1, 1 }, { 2, 2 } } } },
    ["too long for its periods"] = { STEPS, { support.box(0, 0, 100, 100) } },
    ["is too short"] = { { { 1, 0 }, { 0.04, 1 } }, { SQUARE } },
  }) do
    it("is refused with: " .. problem, function()
      support.fails(function()
        tw.tiling({ periods = given[1], polygons = given[2] })
      end, "tw.tiling", problem)
    end)
  end

  it("has a path of any length, for a mosaic's last resort", function()
    for _, name in ipairs({ "cairo", "kagome" }) do
      local tiling = tw.tiling(DEFINED[name])
      local path = require("tilewright.layouts.compact").spiral(tiling, 60)
      assert.equal(60, tw.tiles.from_cells(path, { tile = tiling }).count)
      for i = 2, #path do
        assert.equal(2, tilings.shared_corners(tiling, path[i - 1], path[i]))
      end
    end
  end)

  it("cannot take a built-in name", function()
    support.fails(function()
      tw.tiling({ name = "hex", periods = STEPS, polygons = { SQUARE } })
    end, "built-in")
  end)

  it("is mirrored only if it has that symmetry", function()
    local map = support.squares("aaaa aaaa aaa.")
    for name in pairs(DEFINED) do
      local layout = tw.auto(map, { tile = tw.tiling(DEFINED[name]), effort = 0 })
      local ok, image = pcall(layout.mirror, layout, "x")
      if ok then
        assert.near(layout:measure().adjacency, image:measure().adjacency, 1e-9)
        local again = tw.read_layout(support.file("image.csv", image:csv()), map)
        for region = 1, map.count do
          local was, is = image:tile(region), again:tile(region)
          assert.same({ was.col, was.row }, { is.col, is.row })
        end
      else
        support.has(image, "is not its own mirror image")
      end
      assert.equal(name ~= "pythagoras" and name ~= "herringbone", ok, name)
    end
  end)
end)

describe("wide tiles", function()
  it("have that aspect, and their old area", function()
    local wide = tw.tiling("square", { aspect = 4 })
    local box = tw.tiles.from_cells({ { 0, 0 } }, { tile = wide }):bounds()
    assert.same({ left = -1, right = 1, bottom = -0.25, top = 0.25 }, box)
    assert.equal(tw.tiling("square"), tw.tiling(wide, { aspect = 1 }))
    covers_the_plane(tw.tiling("hex", { aspect = 2.5 }))
  end)

  it("keep the map's proportions, with fewer columns", function()
    local map, wide = support.squares(("aaaaaaaa "):rep(8)), tw.tiling("square", { aspect = 4 })
    assert.same({ 4, 16 }, tw.tiles.compact(map, { tile = wide }).grid)
    local box = tw.auto(map, { tile = wide, effort = 0.1 }).tiles:bounds()
    assert.near(1, (box.right - box.left) / (box.top - box.bottom), 0.35)
  end)

  it("give a chart their width", function()
    local map = support.squares("a"):with("later", { 2 })
    local tiles = tw.tiles.compact(map, { tile = tw.tiling("square", { aspect = 3 }) })
    local options = { values = { "value", "later" }, glyph = "line", legend = false, axes = false }
    local layer = tw.draw.glyphs(tw.arrange.spatial(map, tiles), options)
    local svg = tw.figure({ width = 600, layer }):render("svg")
    local left, bottom, right, top = svg:match('.*d="M(%S+) (%S+)L(%S+) (%S+)"')
    assert.is_true(right - left > 0.75 * 600)
    assert.near(3, (right - left) / (bottom - top), 0.3)
  end)
end)

local CASES = {
  tw.tiling(DEFINED.cairo),
  tw.tiling(DEFINED.cairo, { aspect = 2 }),
  tw.tiling(DEFINED.octagons),
  tw.tiling(DEFINED.kagome),
  tw.tiling(DEFINED.pythagoras),
  tw.tiling("square", { aspect = 3 }),
  tw.tiling("hex", { aspect = 0.5 }),
}

for _, tile in ipairs(CASES) do
  describe("on " .. tostring(tile), function()
    local map = support.squares("aaabbb.. aaabbb.e cccddd.e cc.ddd.. cccddd..")
    local zones, masses = map:texts("zone"), {}
    for region, zone in ipairs(zones) do
      masses[region] = zone == "e" and "island" or "main"
    end
    local function shared(layout, a, b)
      return tilings.shared_corners(tile, layout:tile(a), layout:tile(b))
    end
    local function compact()
      return tw.tiles.compact(map, { tile = tile })
    end
    local function is_sound(layout)
      assert.equal(tile, layout.tiles.tiling)
      local again = tw.read_layout(support.file("layout.csv", layout:csv()), map)
      assert.equal(tile, again.tiles.tiling)
      assert.equal(layout:csv(), again:csv())
    end
    local function keeps_land(layout)
      is_sound(layout)
      support.is_valid(layout)
      assert.equal(1, tilings.most_pieces(layout, masses))
      assert.equal(0, layout:measure().holes)
      assert.is_true(layout:measure().order > 0.85)
    end

    for _, method in ipairs({ "centroid", "snake", "coherent" }) do
      it(method .. " keeps the land whole", function()
        keeps_land(tw.candidates[method](map, { tile = tile, limit = 3 }):layout())
      end)
    end

    it("auto and polish keep it whole, and the measures count what the corners say", function()
      local layout = tw.auto(map, { tile = tile, effort = 0.03 })
      keeps_land(layout)
      local kept, all = 0, 0
      for region, others in ipairs(map:neighbours()) do
        for _, other in ipairs(others) do
          kept, all = kept + math.min(shared(layout, region, other), 1), all + 1
        end
      end
      assert.near(kept / all, layout:measure().adjacency, 1e-9)
      keeps_land(tw.polish(layout, { effort = 0.03 }))
    end)

    it("pins, relations, groups and gaps hold", function()
      local start = tw.auto(map, { tile = tile, effort = 0 })
      local cell = start:tile("2,2")
      local pins = {
        { id = "1,1", col = cell.col, row = cell.row },
        { id = "3,1", relation = "touches", other = "5,2" },
      }
      local options = { pins = pins, group = "zone", effort = 0.03 }
      local steered = tw.steer(start, options)
      options.tile = tile
      for _, layout in ipairs({ steered, tw.auto(map, options) }) do
        is_sound(layout)
        assert.same({ cell.col, cell.row }, { layout:tile("1,1").col, layout:tile("1,1").row })
        assert.is_true(shared(layout, "3,1", "5,2") > 0)
        assert.equal(1, tilings.most_pieces(layout, zones))
      end
      local apart = tw.auto(map, { tile = tile, group = "zone", gaps = true, effort = 0.03 })
      assert.equal(1, tilings.most_pieces(apart, zones))
      for a = 1, map.count do
        for b = 1, a - 1 do
          assert.is_true(zones[a] == zones[b] or shared(apart, a, b) == 0)
        end
      end
    end)

    it("a mosaic gives each region its count, in one piece", function()
      local layout = tw.mosaic(map, function(region)
        return 1 + region.index % 4
      end, { tile = tile, group = "zone" })
      is_sound(layout)
      for region = 1, map.count do
        assert.equal(1 + region % 4, #layout:tiles_of(region))
      end
      assert.equal(1, tilings.most_pieces(layout, map.ids))
      assert.equal(1, tilings.most_pieces(layout, zones))
    end)

    it("hybrid keeps its slack, and hierarchy its zones", function()
      local tiles = compact()
      local spatial = tw.arrange.spatial(map, tiles)
      local hybrid = tw.arrange.hybrid(map, tiles, { value = "value", slack = 0.3, swaps = 20000 })
      is_sound(hybrid)
      assert.is_true(hybrid:measure().S <= spatial:measure().S + 0.3 + 1e-9)
      local nested = tw.arrange.hierarchy(map, tiles, { { by = "zone" }, { arrange = "spatial" } })
      is_sound(nested)
      assert.equal(1, tilings.most_pieces(nested, zones))
    end)

    it("anneal keeps a limit and a relation", function()
      local start = tw.arrange.spatial(map, compact())
      local layout = tw.anneal(start, {
        minimise = -tw.cost.correlation("value"),
        limit = tw.cost.distortion(),
        slack = 0.5,
        swaps = 20000,
      })
      assert.is_true(layout:measure().S <= start:measure().S + 0.5 + 1e-9)
      local pins = { { id = "1,1", relation = "touches", other = "6,5" } }
      layout = tw.anneal(start, { minimise = tw.cost.distortion(), pins = pins, swaps = 20000 })
      assert.is_true(shared(layout, "1,1", "6,5") > 0)
    end)

    it("each format holds the layout, or refuses it", function()
      local layout, folder = tw.auto(map, { tile = tile, effort = 0 }), support.folder()
      local area = 0
      for region = 1, map.count do
        area = area + area_of(tilings.ring(tile, layout:tile(region)))
      end
      for _, name in ipairs({ "/a.geojson", "/a.shp" }) do
        layout:save(folder .. name)
        local read = tw.read(folder .. name, { id = "id", crs = "planar" })
        assert.near(area * 0.1 ^ 2, read:area(), 1e-6)
      end
      layout:save(folder .. "/a.topojson")
      assert.equal(tile, tw.read_layout(folder .. "/a.topojson", map).tiles.tiling)
      for region, cell in ipairs(tw.read_layout(folder .. "/a.topojson", map).tiles.cells) do
        assert.same({ layout:tile(region).col, layout:tile(region).row }, { cell.col, cell.row })
      end
      for _, name in ipairs({ "/a.hexjson", "/a.geofacet.csv" }) do
        local ok, problem = pcall(layout.save, layout, folder .. name)
        assert.is_false(ok)
        assert.truthy(
          problem:find("holds only") or problem:find("cannot hold tiles with an aspect")
        )
      end
    end)
  end)
end

describe("the command line", function()
  local STATES = "data/us-states.shp --data data/us-states.csv -q "

  it("takes a tiling's file, and its layout opens again without it", function()
    local json = support.file("cairo.json", tw.json(DEFINED.cairo))
    local lua = support.file("cairo.lua", ('return require("tilewright").tiling(%q)'):format(json))
    local folder, saved = support.folder(), {}
    for i, path in ipairs({ json, lua }) do
      local words = "tiles %s --method compact --tile %s --tile-aspect 1.5 -o %s/first.csv"
      assert.equal(0, support.run(words:format(STATES, path, folder)).status)
      saved[i] = support.read(folder .. "/first.csv")
    end
    assert.equal(saved[1], saved[2])
    support.has(saved[1], "id,x,y,name,tile,col,row,tile_aspect,tile_definition\n")
    os.remove(json)
    local words = "tiles %s --layout @/first.csv --width 300 -o @/again.csv"
      .. " -o @/a.png -o @/a.svg -o @/a.pdf -o @/a.html -o @/a.gif"
    local result = support.run((words:format(STATES):gsub("@", folder)))
    assert.equal(0, result.status, result.err)
    assert.equal(saved[1], support.read(folder .. "/again.csv"))
  end)

  it("widens a layout from a file, and makes it regular again", function()
    local plain = "id,x,y,name,tile,col,row\na,0,0,a,square,0,0\nb,1,1,b,square,1,1\n"
    local there = ("cd %s &&"):format(support.file("plain.csv", plain):match(".*/"))
    support.run("tiles --layout plain.csv --tile-aspect 4 -o wide.csv", there)
    support.run("tiles --layout wide.csv --tile-aspect 1 -o back.csv", there)
    support.has(support.shell(there .. " cat wide.csv"), "b,2,0.5,b,square,1,1,4\n")
    assert.equal(plain, (support.shell(there .. " cat back.csv")))
  end)

  it("gives the aspect to each command that makes tiles", function()
    local path = support.folder() .. "/a.csv"
    for _, words in ipairs({
      "tiles @ --weight population --per 4e6 --effort 0",
      "hybrid @ --value high --slack 0.2 --swaps 1000",
      "hierarchy @ --zones division=shrink",
    }) do
      local result = support.run(words:gsub("@", STATES) .. " --tile-aspect 2 -o " .. path)
      assert.equal(0, result.status, result.err)
      assert.equal(2, tw.read_layout(path).tiles.tiling.aspect)
    end
  end)

  it(
    "asks for the file when a layout has lost its definition, and runs none that it names",
    function()
      local lua = support.file("a.lua", "error('was run')")
      local lost = support.file("lost.csv", ("id,x,y,tile\na,0,0,%s\n"):format(lua))
      support.fails(function()
        tw.read_layout(lost)
      end, "lost.csv", "--tile")
      local result = support.run("tiles " .. STATES .. "--tile hexx")
      assert.equal(2, result.status)
      support.has(result.err, 'did you mean "hex"')
    end
  )
end)

describe("a morph", function()
  it("ends with the shapes of the other layout's tiles", function()
    local map, tile = support.squares("aa"), tw.tiling(DEFINED.octagons)
    local tiles = tw.tiles.from_cells({ { 0, 0 }, { 1, 0 } }, { tile = tile })
    local first, second = tw.layout(map, tiles, { 1, 2 }), tw.layout(map, tiles, { 2, 1 })
    local view = {
      layout = first,
      bounds = tiles:bounds(),
      scale = 100,
      point = function(x, y)
        return 100 * x, -100 * y
      end,
      fills = {},
      group = {},
      unit = 1,
    }
    local morph = require("tilewright.output.motion.morph")
    local panel =
      morph.panel(morph.of({ views = { view }, options = { stages = { first, second } } }), view, 2)
    for region = 1, 2 do
      local ring = {}
      for k, point in ipairs(panel[region].lines[1]) do
        ring[k] = { point.x, point.y }
      end
      assert.near(area_of(tilings.ring(tile, second:tile(region))) * 96 ^ 2, area_of(ring), 1)
    end
  end)
end)
