-- Layouts with several tiles for a region: making, measuring, steering and annealing them.
local core = require("tilewright.native.mosaic")
local potts = require("tilewright.native.potts")
local support = require("support.init")
local tw = require("tilewright")

local cost = tw.cost

-- A layout of squares, drawn with the ids of a map that was dissolved by zone.
local function drawn(map, picture)
  local rows, y = { "id,x,y" }, 0
  for line in picture:gmatch("%S+") do
    y = y - 1
    for x, letter in line:gmatch("()([^.])") do
      rows[#rows + 1] = ("%s,%d,%d"):format(letter, x, y)
    end
  end
  return tw.read_layout(
    support.file("drawn.csv", table.concat(rows, "\n")),
    map,
    { tile = "square" }
  )
end

local function counts_of(layout)
  local counts = {}
  for region = 1, layout.map.count do
    counts[region] = #layout:tiles_of(region)
  end
  return counts
end

local function check_mosaic(layout, counts)
  assert.same(counts, counts_of(layout))
  local pieces = layout:pieces(layout.map.ids)
  for _, id in ipairs(layout.map.ids) do
    assert.equal(1, pieces[id])
  end
end

local function holder_at(layout, col, row)
  return layout.map.ids[layout.region_of[layout.tiles:index(col, row)]]
end

local function cells_of(layout)
  local cells = {}
  for tile, cell in ipairs(layout.tiles.cells) do
    cells[cell.col .. "," .. cell.row] = layout.map.ids[layout.region_of[tile]]
  end
  return cells
end

local function middle(layout, id)
  local x, y, tiles = 0, 0, layout:tiles_of(id)
  for _, tile in ipairs(tiles) do
    x, y = x + tile.x / #tiles, y + tile.y / #tiles
  end
  return { x = x, y = y }
end

-- The ids across the sides of a region's tiles, and "sea".
local function beside(layout, id)
  local found = {}
  for tile, region in ipairs(layout.region_of) do
    for _, other in ipairs(layout.map.ids[region] == id and layout.tiles:beside(tile) or {}) do
      found[layout.map.ids[layout.region_of[other]] or "sea"] = true
    end
  end
  return found
end

local function quietly(action, ...)
  local arguments = { ... }
  return select(
    2,
    support.said(function()
      return action(table.unpack(arguments))
    end)
  )
end

local NINE = support.squares("abc def ghi"):dissolve("zone")
local COUNTS = { 6, 9, 4, 8, 5, 12, 7, 6, 9 }

local function nine(options)
  options = options or {}
  options.effort = 0.1
  return quietly(tw.mosaic, NINE, COUNTS, options)
end

describe("the measures of a mosaic", function()
  it("are perfect for the map itself, enlarged", function()
    local map = support.squares("ab cd"):dissolve("zone")
    local measures = drawn(map, "aabb aabb ccdd ccdd"):measure()
    assert.same(
      { 1, 0, 0, 0 },
      { measures.contacts, measures["false"], measures.broken, measures.holes }
    )
    assert.near(0, measures.angle, 1e-9)
    assert.near(1, measures.shapes, 0.01)
    assert.near(1, measures.outline, 0.01)
    assert.near(0, measures.S, 1e-9)
    assert.near(16 / (2 * math.sqrt(math.pi * 16)) - 1, measures.rough, 1e-9)
  end)

  it("agree with a calculation by hand", function()
    local map = support.squares("abc"):dissolve("zone")
    local measures = drawn(map, "aacc bb.."):measure({ regions = true, value = { 1, 2, 3 } })
    -- a touches b, as it should, and c; b has lost c.
    assert.same({ 0.5, 0.5 }, { measures.contacts, measures["false"] })
    assert.near((90 + math.deg(math.atan(1, 2))) / 2, measures.angle, 1e-9)
    -- A domino and a square of its area have √2 of their 2 in common.
    assert.near(math.sqrt(2) / (4 - math.sqrt(2)), measures.shapes, 0.02)
    assert.near((0 - 1.5) / 2, measures.D, 1e-9)
    assert.same({ 1, 0.5, 0 }, measures.regions.contacts)
    local m = measures
    assert.near(
      2.5 - m.contacts + m["false"] + m.angle / 90 - m.shapes + (1 - m.outline - m.coast) / 2,
      m.loss,
      1e-9
    )
  end)

  it("count a region's extra pieces, and holes", function()
    local map = support.squares("ab"):dissolve("zone")
    local measures = drawn(map, "aab.a a.b.. aab.b"):measure()
    assert.same({ 2, 1 }, { measures.broken, measures.holes })
  end)

  it("are costs, and name themselves where one has no meaning", function()
    local layout = nine()
    local measures = layout:measure()
    for _, name in ipairs({ "loss", "false", "angle", "rough", "S" }) do
      assert.near(measures[name], cost.measure(name):of(layout), 1e-9)
    end
    for _, name in ipairs({ "contacts", "shapes", "outline", "coast" }) do
      assert.near(1 - measures[name], cost.measure(name):of(layout), 1e-9)
    end
    support.fails(function()
      layout:measure({ only = { "fourier" } })
    end, "fourier", "contacts")
    support.fails(function()
      cost.measure("order"):of(layout)
    end, "order", "contacts")
    support.fails(function()
      cost.measure("shapes"):of(drawn(NINE, "abc def ghi"))
    end, "shapes", "several tiles")
  end)

  it("give a recipe's costs their means over contacts and over regions", function()
    local layout = drawn(support.squares("abc"):dissolve("zone"), "aacc bb..")
    local with_c = cost.pairs(function(a, b)
      return (a.name == "c" or b.name == "c") and 3 or 0
    end)
    assert.near(1.5, with_c:of(layout), 1e-9)
    local eastward = cost.places(function(_, tile)
      return tile.x
    end)
    assert.near((1.5 + 1.5 + 3.5) / 3, eastward:of(layout), 1e-9)
  end)
end)

describe("a mosaic", function()
  it("gives each shape its count, in one piece, on every tiling", function()
    for seed = 1, 24 do
      local map, counts = support.archipelago(seed, 5, 4), {}
      for i = 1, map.count do
        counts[i] = math.tointeger(math.random(3) ^ 3)
      end
      local tile = tw.tiles.tilings[seed % #tw.tiles.tilings + 1]
      local said, layout = support.said(function()
        return tw.mosaic(
          map,
          counts,
          { tile = tile, effort = 0.03, group = seed > 12 and "zone" or nil }
        )
      end)
      check_mosaic(layout, counts)
      assert.is_nil(said:find("one piece"))
    end
  end)

  it("keeps shapes and contacts where it can", function()
    local map = support.squares("abb abb aaa"):dissolve("zone")
    local said, layout = support.said(function()
      return tw.mosaic(map, { 20, 16 })
    end)
    assert.equal("\n", said)
    local box = layout.tiles:bounds()
    assert.same({ 6, 6 }, { box.right - box.left, box.top - box.bottom })
    for _, tile in ipairs(layout:tiles_of("b")) do
      assert.is_true(tile.x > box.left + 2 and tile.y > box.bottom + 2)
    end
  end)

  it("gives up some contacts of a single tile, and says so", function()
    local map = support.squares(".bbbcc. fxxxxxd fxxxxxd .eeegg."):dissolve("zone")
    local said, layout = support.said(function()
      return tw.mosaic(map, function(region)
        return region.name == "x" and 1 or 4
      end, { effort = 0.1 })
    end)
    support.has(said, "could not be kept", "x")
    check_mosaic(layout, { 4, 4, 4, 1, 4, 4, 4 })
  end)

  it("does not wrap a swollen region round a small neighbour", function()
    local map = support.squares("bb aa aa"):dissolve("zone")
    for _, tile in ipairs({ "square", "hex" }) do
      local layout = tw.mosaic(map, function(region)
        return region.name == "a" and 80 or 4
      end, { tile = tile, effort = 0.2 })
      for _, held in ipairs(layout:tiles_of("a")) do
        assert.is_true(held.y <= middle(layout, "b").y)
      end
    end
  end)

  it("is enlarged to thousands of tiles, whole and without thin strips", function()
    local counts = {}
    for region, count in ipairs(COUNTS) do
      counts[region] = 50 * count + region
    end
    for _, tile in ipairs({ "square", "hex", "triangle" }) do
      local layout = quietly(tw.mosaic, NINE, counts, { tile = tile, effort = 0.3 })
      check_mosaic(layout, counts)
      assert.equal(1, layout:measure().contacts)
      local lonely = 0
      for index, region in ipairs(tile == "hex" and layout.region_of or {}) do
        local kin = 0
        for _, other in ipairs(layout.tiles:beside(index)) do
          kin = kin + (layout.region_of[other] == region and 1 or 0)
        end
        lonely = lonely + (kin <= 2 and 1 or 0)
      end
      assert.is_true(lonely < 0.01 * layout.tiles.count)
    end
  end)

  it("keeps a gulf open and its island in it, and fills a lake", function()
    local map = support.squares("aaaaaaa a.....b a..x..b a.....b ccc.ccc"):dissolve("zone")
    local layout = quietly(tw.mosaic, map, { 40, 12, 3, 24 }, { effort = 0.2 })
    local island = middle(layout, "x")
    assert.same({ x = true, sea = true }, beside(layout, "x"))
    assert.is_true(island.y < middle(layout, "a").y and island.x < middle(layout, "b").x)
    local ring = support.squares("aab d.b dcc"):dissolve("zone")
    assert.equal(0, quietly(tw.mosaic, ring, { 9, 9, 9, 9 }, { effort = 0.1 }):measure().holes)
  end)

  it("joins a land that the warp leaves in pieces", function()
    local map =
      support.squares("aa..bb aa..bb"):dissolve("zone"):edit_neighbours({ add = { { "a", "b" } } })
    assert.is_true(beside(tw.mosaic(map, { 12, 12 }, { effort = 0.1 }), "a").b)
  end)

  it("has a last resort that cannot fail", function()
    local guided, anneal = core.guided, potts.anneal
    core.guided = function(...)
      local results = guided(...)
      for _, result in ipairs(results) do
        result.connected = false
      end
      return results
    end
    potts.anneal = function()
      return {}
    end
    finally(function()
      core.guided, potts.anneal = guided, anneal
    end)
    for _, tile in ipairs(tw.tiles.tilings) do
      local layout = quietly(tw.mosaic, support.squares("ab cd"), { 1, 7, 2, 5 }, { tile = tile })
      check_mosaic(layout, { 1, 7, 2, 5 })
    end
  end)

  it("is the same at any number of threads", function()
    local threads = tw.configure().threads
    finally(function()
      tw.configure({ threads = threads })
    end)
    tw.configure({ threads = 1 })
    local alone = cells_of(nine())
    tw.configure({ threads = 3 })
    assert.same(alone, cells_of(nine()))
  end)
end)

describe("wishes in a mosaic", function()
  local layout = nine()

  it("give a region cells that others held, and keep one empty", function()
    local west, south, hole = layout:tile("e"), layout:tile("i"), layout:tile("d")
    local pins = {
      { id = "f", col = west.col, row = west.row },
      { id = "f", col = south.col, row = south.row },
      { col = hole.col, row = hole.row },
    }
    for _, steered in ipairs({ nine({ pins = pins }), tw.steer(layout, { pins = pins }) }) do
      check_mosaic(steered, COUNTS)
      assert.same(
        { "f", "f" },
        { holder_at(steered, west.col, west.row), holder_at(steered, south.col, south.row) }
      )
      assert.is_nil(steered.tiles:index(hole.col, hole.row))
    end
  end)

  it("move the whole map to a far pin", function()
    local steered = tw.steer(layout, { pins = { { id = "e", col = 100, row = -50 } } })
    assert.equal("e", holder_at(steered, 100, -50))
    assert.near(layout:measure().loss, steered:measure().loss, 1e-6)
  end)

  it("bring the land along when a single tile is pinned out at sea", function()
    local map = support.squares("ab"):dissolve("zone")
    local start = drawn(map, "aaaa. aaaab aaaa.")
    local a, b = start:tile("a"), start:tile("b")
    local pins =
      { { id = "a", col = a.col, row = a.row }, { id = "b", col = b.col + 3, row = b.row } }
    local steered = tw.steer(start, { pins = pins })
    check_mosaic(steered, { 12, 1 })
    assert.equal("b", holder_at(steered, b.col + 3, b.row))
    assert.is_true(beside(steered, "b").a)
  end)

  it("keep relations", function()
    local function steered(pin)
      local result = tw.steer(layout, { pins = { pin } })
      check_mosaic(result, COUNTS)
      return result
    end
    assert.is_true(beside(steered({ id = "a", relation = "touches", other = "i" }), "a").i)
    assert.is_true(beside(steered({ id = "e", relation = "rim" }), "e").sea)
    local turned = steered({ id = "a", relation = "east", other = "b" })
    assert.is_true(middle(turned, "a").x > middle(turned, "b").x)
  end)

  it("join an island to the land that it is to touch", function()
    local map = support.squares("ab..c"):dissolve("zone")
    local pins = { { id = "c", relation = "touches", other = "b" } }
    local apart = tw.mosaic(map, { 5, 6, 4 }, { effort = 0.1 })
    assert.is_nil(beside(apart, "c").b)
    assert.is_true(beside(tw.steer(apart, { pins = pins }), "c").b)
    assert.is_true(beside(tw.mosaic(map, { 5, 6, 4 }, { effort = 0.1, pins = pins }), "c").b)
  end)

  it("change nothing if they hold", function()
    local a = layout:tile("a")
    assert.same(
      cells_of(layout),
      cells_of(tw.steer(layout, { pins = { { id = "a", col = a.col, row = a.row } } }))
    )
  end)

  it("are refused where a region has too few tiles", function()
    local pins = {}
    for col = 1, 5 do
      pins[col] = { id = "c", col = col, row = 0 }
    end
    support.fails(function()
      nine({ pins = pins })
    end, "it has 4 tiles")
    support.fails(function()
      tw.steer(layout, { pins = { pins[1], { id = "c", col = 9, row = 0 } }, effort = 0 })
    end, "cannot all hold")
  end)

  it("join a group, and set groups apart", function()
    local map = support.squares("ab cd"):dissolve("zone")
    local split, group = drawn(map, "aaccbbdd aaccbbdd"), { "top", "top", "bottom", "bottom" }
    for _, joined in ipairs({
      tw.steer(split, { group = group, effort = 0.1 }),
      tw.anneal(split, { minimise = cost.geography(), group = group, swaps = 1e4 }),
    }) do
      check_mosaic(joined, { 4, 4, 4, 4 })
      assert.same({ top = 1, bottom = 1 }, joined:pieces(group))
    end
    local apart = quietly(
      tw.mosaic,
      map,
      { 4, 4, 4, 4 },
      { group = group, gaps = true, effort = 0.1 }
    )
    assert.same({ a = true, b = true, sea = true }, beside(apart, "a"))
  end)
end)

describe("improving a mosaic", function()
  local map = support.squares("ab cd"):dissolve("zone")
  local stripes = drawn(map, "aaaaaab bbbbbbb cccccdd cdddddd")
  local counts = counts_of(stripes)

  it("polishes it, but not against a great inertia", function()
    local polished = tw.polish(stripes, { effort = 0.2 })
    check_mosaic(polished, counts)
    assert.is_true(polished:measure().loss < stripes:measure().loss - 0.3)
    assert.same(cells_of(stripes), cells_of(tw.polish(stripes, { inertia = 1000, effort = 0.1 })))
  end)

  it("fits it to new counts, and to a newer map", function()
    check_mosaic(tw.polish(stripes, { counts = { 9, 3, 6, 12 }, effort = 0.1 }), { 9, 3, 6, 12 })
    local newer = support.squares("abe cde"):dissolve("zone")
    local said, fitted = support.said(function()
      return tw.polish(stripes, { map = newer, effort = 0.1 })
    end)
    support.has(said, "1 new region")
    check_mosaic(fitted, { counts[1], counts[2], 1, counts[3], counts[4] })
    local fewer = tw.polish(stripes, { map = map:select({ 1, 2, 4 }), effort = 0.1 })
    check_mosaic(fewer, { counts[1], counts[2], counts[4] })
  end)

  local objectives = {
    geography = cost.geography(),
    loss = cost.measure("loss"),
    shapes = cost.measure("shapes"),
    angle = cost.measure("angle"),
    contacts = cost.measure("contacts"),
    distortion = cost.distortion(),
    displacement = cost.displacement(),
    correlation = -cost.correlation({ 1, 5, 2, 9 }),
    pairs = cost.pairs(function(a, b)
      return a.name .. b.name == "bc" and 1 or 0
    end),
    places = cost.places(function(region, tile)
      return region.name == "a" and -tile.x or 0
    end),
  }
  for name, objective in pairs(objectives) do
    it("lowers the cost " .. name .. ", on fixed and on moving tiles", function()
      for _, tiles in ipairs({ "fixed", "moving" }) do
        local result = tw.anneal(stripes, { minimise = objective, tiles = tiles, swaps = 4e4 })
        check_mosaic(result, counts)
        assert.is_true(objective:of(result) < objective:of(stripes) - 1e-3)
        assert.equal(tiles == "fixed", result.tiles == stripes.tiles)
      end
    end)
  end

  it("uses its slack, and no more", function()
    local start, limit, reached = nine(), cost.measure("loss"), {}
    local northward = cost.places(function(region, tile)
      return region.name == "h" and -tile.y or 0
    end)
    for i, slack in ipairs({ 0.1, 1 }) do
      local result =
        tw.anneal(start, { minimise = northward, limit = limit, slack = slack, swaps = 2e5 })
      check_mosaic(result, COUNTS)
      assert.is_true(limit:of(result) <= limit:of(start) + slack + 1e-9)
      reached[i] = northward:of(result)
    end
    assert.is_true(reached[2] < reached[1] and reached[1] < northward:of(start))
  end)

  it("leaves fixed regions where they are, and trades only within a zone", function()
    local before = cells_of(stripes)
    local function still(region)
      return region.name == "a"
    end
    local options = { minimise = cost.geography(), swaps = 2e4, fixed = still }
    for cell, id in pairs(cells_of(tw.anneal(stripes, options))) do
      assert.equal(before[cell] == "a", id == "a")
    end
    options.fixed, options.within = nil, { "top", "top", "bottom", "bottom" }
    for cell, id in pairs(cells_of(tw.anneal(stripes, options))) do
      assert.equal(before[cell] < "c", id < "c")
    end
  end)
end)

describe("the commands", function()
  it("make, measure, pin and polish a mosaic", function()
    local map = support.folder() .. "/nine.geojson"
    NINE:save(map)
    local rows = { "id,seats" }
    for region, id in ipairs(NINE.ids) do
      rows[region + 1] = id .. "," .. COUNTS[region]
    end
    local seats, out = support.file("seats.csv", table.concat(rows, "\n")), map .. ".csv"
    local pins = support.file("pins.csv", "id,col,row\ne,30,40\n")
    local function run(...)
      local result = support.run(table.concat({ ... }, " "))
      assert.equal(0, result.status, result.err)
      return result.out
    end
    local weight = "--data " .. seats .. " --weight seats --effort 0.1"
    support.has(run("tiles", map, weight, "--pin", pins, "-o", out), "contacts", "outline")
    assert.equal("e", holder_at(tw.read_layout(out, NINE), 30, 40))
    support.has(run("measure", map, "--layout", out, "--json --each"), '"shapes"', '"each"')
    run("tiles", map, weight, "--per 0.5 --polish --layout", out, "-o", out .. ".csv")
    assert.equal(2 * COUNTS[1], #tw.read_layout(out .. ".csv", NINE):tiles_of("a"))
  end)
end)

describe("tw.mosaic with an objective", function()
  it("lowers it, and keeps the counts", function()
    local map = tw.read("data/us-states.shp"):join("data/us-states.csv")
    local counts = tw.apportion(map, "population", { per = 2e6 })
    local objective = tw.cost.geography() + 5 * tw.cost.measure("shapes")
    local usual = tw.mosaic(map, counts, { effort = 0.05 })
    local lowered = tw.mosaic(map, counts, { effort = 0.05, minimise = objective })
    assert.is_true(objective:of(lowered) < objective:of(usual))
    assert.equal(usual.tiles.count, lowered.tiles.count)
    assert.equal(0, lowered:measure().broken)
  end)
end)
