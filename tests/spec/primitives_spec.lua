-- The four public modules of primitives, against hand calculation and brute force.
local anneal = require("tilewright.core.anneal")
local geometry = require("tilewright.core.geometry")
local layout = require("tilewright.core.layout")
local render = require("tilewright.core.render")
local support = require("support.init")
local tw = require("tilewright")

local function point(x, y)
  return { x = x, y = y }
end

local function ring(left, bottom, right, top, hole)
  return {
    point(left, bottom),
    point(right, bottom),
    point(right, top),
    point(left, top),
    hole = hole,
  }
end

local function box(left, bottom, right, top)
  return { left = left, bottom = bottom, right = right, top = top }
end

local function copy(list)
  return table.move(list, 1, #list, 1, {})
end

local function scatter(count, size)
  local points = {}
  for i = 1, count do
    points[i] = point(size * math.random(), size * math.random())
  end
  return points
end

local function squared(a, b)
  return (a.x - b.x) ^ 2 + (a.y - b.y) ^ 2
end

-- The least cost of any way to give `count` regions their own tiles.
local function least(count, tiles, cost, chosen, taken)
  chosen, taken = chosen or {}, taken or {}
  if #chosen == count then
    return cost(chosen)
  end
  local best = math.huge
  for tile = 1, tiles do
    if not taken[tile] then
      chosen[#chosen + 1], taken[tile] = tile, true
      best = math.min(best, least(count, tiles, cost, chosen, taken))
      chosen[#chosen], taken[tile] = nil, nil
    end
  end
  return best
end

describe("core.geometry", function()
  -- 3 4
  -- 1 2    5
  local blocks = geometry.shapes({
    { ring(0, 0, 1, 1) },
    { ring(1, 0, 2, 1) },
    { ring(0, 1, 1, 2) },
    { ring(1, 1, 2, 2) },
    { ring(5, 0, 7, 1) },
  })
  local frame = geometry.shapes({ { ring(0, 0, 4, 4), ring(1, 1, 3, 3, true) } })

  it("gives areas, centroids, bounds and rings", function()
    local notched = geometry.shapes({ { ring(0, 0, 4, 2), ring(2.5, 0.5, 3.5, 1.5, true) } })
    assert.same({ 7 }, geometry.areas(notched))
    assert.near((8 * 2 - 3) / 7, geometry.centroids(notched)[1].x, 1e-12)
    assert.same(box(0, 0, 7, 2), geometry.bounds(blocks))
    assert.same(box(-1, 2, 3, 5), geometry.bounds({ point(3, 2), point(-1, 5) }))
    assert.same({ ring(0, 0, 4, 4, false), ring(1, 1, 3, 3, true) }, geometry.rings(frame, 1))
    assert.same({ 2, 1, 2 }, geometry.areas(geometry.select(blocks, { 5, 1, 5 })))
  end)

  it("repairs a bow tie into its two triangles", function()
    local tie = geometry.shapes({ { { point(0, 0), point(2, 2), point(2, 0), point(0, 2) } } })
    assert.same({ 2 }, geometry.areas(tie))
  end)

  it("counts a shared border as neighbours, and not a corner", function()
    assert.same({ { 2, 3 }, { 1, 4 }, { 1, 4 }, { 2, 3 }, {} }, geometry.neighbours(blocks))
    assert.same({ { 1, 1, 1, 1, 2 }, 2 }, { layout.pieces(geometry.neighbours(blocks)) })
    local row = geometry.shapes({ { { point(0, 0) } }, { { point(1, 0) } }, { { point(2, 0) } } })
    assert.same({ { 2 }, { 1, 3 }, { 2 } }, geometry.neighbours(row))
  end)

  it("unites shapes", function()
    local outline = geometry.outline(blocks)
    assert.same({ { 6 }, 2 }, { geometry.areas(outline), #geometry.rings(outline, 1) })
    local united, keys = geometry.dissolve(blocks, { "b", 7, "b", "b", 7 })
    assert.same({ { 3, 3 }, { "b", 7 } }, { geometry.areas(united), keys })
  end)

  it("tests points", function()
    assert.is_true(geometry.contains(frame, 1, point(0.5, 2)))
    assert.is_false(geometry.contains(frame, 1, geometry.centroids(frame)[1]))
    assert.is_true(geometry.contains(frame, 1, geometry.interior_points(frame)[1]))
    local homes, moved = geometry.locate(blocks, { point(1.5, 1.5), point(4, 0.5) })
    assert.same({ { 4, 5 }, { point(1.5, 1.5), point(5, 0.5) } }, { homes, moved })
  end)

  it("finds the nearest target, as brute force does", function()
    math.randomseed(1)
    local points, targets = scatter(40, 1), scatter(25, 1)
    for i, found in ipairs(geometry.nearest(points, targets)) do
      for _, target in ipairs(targets) do
        assert(squared(points[i], targets[found]) <= squared(points[i], target))
      end
    end
  end)

  it("simplifies only what is within the tolerance", function()
    local outer = ring(0, 0, 10, 10)
    table.insert(outer, 2, point(5, -0.1))
    local bent = geometry.shapes({ { outer } })
    assert.near(100.5, geometry.areas(geometry.simplify(bent, 0.05))[1], 1e-9)
    assert.near(100, geometry.areas(geometry.simplify(bent, 0.2))[1], 1e-9)
  end)

  it("grows and shrinks by Steiner's formula, and keeps holes", function()
    assert.near(2 + 6 + math.pi, geometry.areas(geometry.buffer(blocks, 1))[5], 0.01)
    assert.near(1.5 * 0.5, geometry.areas(geometry.buffer(blocks, -0.25))[5], 1e-9)
    assert.near(16 + 8 + math.pi / 4 - 1, geometry.areas(geometry.buffer(frame, 0.5))[1], 0.01)
    assert.same({ { point(6, 0.5), hole = false } }, geometry.rings(geometry.buffer(blocks, -9), 5))
    local dots = geometry.shapes({ { { point(0, 0) } }, { { point(0, 0) }, { point(9, 0) } } })
    assert.near(2 * math.pi, geometry.areas(geometry.buffer(dots, 1))[2], 0.02)
  end)

  it("transforms shapes and points alike", function()
    local matrix = { 0, -2, 10, 3, 0, 1 }
    assert.same({ point(6, 4) }, geometry.transform({ point(1, 2) }, matrix))
    assert.same(box(6, 1, 10, 22), geometry.bounds(geometry.transform(blocks, matrix)))
  end)

  it("makes hulls and Voronoi cells", function()
    assert.near(6 + 10 * 0.01, geometry.areas(geometry.hull(ring(0, 0, 3, 2), 0.01))[1], 1e-3)
    local bay = {}
    for _, cell in ipairs(layout.cells(box(0, 0, 10, 10)).cells) do
      if cell.x <= 1 or cell.x >= 9 or cell.y <= 1 then
        bay[#bay + 1] = cell
      end
    end
    assert.is_true(geometry.contains(geometry.hull(bay, 0.5), 1, point(5, 8)))
    assert.is_false(geometry.contains(geometry.hull(bay, 0.5, { bays = 2 }), 1, point(5, 8)))
    local strip = geometry.shapes({ { ring(0, 0, 10, 1) } })
    assert.same({ 2, 8 }, geometry.areas(geometry.voronoi({ point(1, 0.5), point(3, 0.5) }, strip)))
  end)
end)

describe("core.layout", function()
  it("lists the cells in a box, and their neighbours", function()
    local tiles = layout.cells(box(0, 0, 2, 1))
    assert.same({ 6, { col = 0, row = 1, x = 0, y = 1 } }, { tiles.count, tiles.cells[4] })
    assert.same({ 1, 3, 5 }, layout.neighbours(tiles)[2])
    assert.same({ 1, 3, 4, 5, 6 }, layout.neighbours(tiles, { corners = true })[2])
    assert.equal(3 + 2 + 3, layout.cells(box(0, 0, 2, 1.8), { tile = "hex" }).count)
  end)

  for _, tile in ipairs(tw.tiles.tilings) do
    it("fits " .. tile .. " tiles whose polygons join without cracks", function()
      local outline = geometry.shapes({ { ring(100, 200, 160, 240) } })
      local tiles, matrix = layout.fit(outline, 60, { tile = tile })
      local shapes = layout.shapes(tiles)
      local whole = geometry.outline(shapes)
      assert.same({ 60, 1 }, { tiles.count, #geometry.rings(whole, 1) })
      assert.near(60 * tiles.tiling.area, geometry.areas(whole)[1], 1e-9)
      assert.same(layout.neighbours(tiles), geometry.neighbours(shapes))
      local middle = geometry.transform({ point(130, 220) }, matrix)[1]
      assert(squared(middle, geometry.centroids(whole)[1]) < 1)
    end)
  end

  it("fits a rectangle exactly", function()
    local outline = geometry.shapes({ { ring(0, 0, 40, 30) } })
    local tiles, matrix = layout.fit(outline, 12, { rule = "overlap" })
    for side, at in pairs(geometry.bounds(geometry.transform(outline, matrix))) do
      assert.near(at, tiles:bounds()[side], 1e-6)
    end
  end)

  it("assigns as well as brute force", function()
    math.randomseed(2)
    for _ = 1, 10 do
      local sites, targets = scatter(5, 1), scatter(6, 1)
      local function cost(target_of)
        local sum = 0
        for i, target in ipairs(target_of) do
          sum = sum + squared(sites[i], targets[target])
        end
        return sum
      end
      assert.near(least(5, 6, cost), cost(layout.assign(sites, targets)), 1e-9)
    end
  end)

  it("measures a row of three, right and with its first two swapped", function()
    local tiles = layout.cells(box(0, 0, 2, 0))
    local shapes = layout.shapes(tiles)
    local right = layout.measure(shapes, tiles, { 1, 2, 3 }, { values = { 1, 2, 3 } })
    assert.same({ 1, 0, 1, 0 }, { right.adjacency, right["false"], right.order, right.D })
    local swapped = layout.measure(shapes, tiles, { 2, 1, 3 }, { regions = true })
    assert.same({ 0.5, 0.5 }, { swapped.adjacency, swapped["false"] })
    assert.same({ 1, 0.5, 0 }, copy(swapped.regions.adjacency))
  end)
end)

describe("core.anneal", function()
  local function difference(a, b)
    return math.abs(a - b)
  end

  it("evaluates each kind of term", function()
    local sites = { point(0, 0), point(1, 0), point(2, 0) }
    local total, values = anneal.evaluate(layout.cells(box(0, 0, 3, 0)), { 2, 1, 3 }, {
      { kind = "displacement", sites = sites, weight = 3 },
      { kind = "pairs", price = difference, weight = -2 },
      {
        kind = "places",
        price = function(region, tile)
          return region * tile.x
        end,
      },
      { kind = "correlation", values = { 1, 2, 3 }, weight = 0 },
      { kind = "distortion", sites = sites, weight = 0 },
    })
    for i, expected in ipairs({ 2 / 3, (1 + 2) / 2, (1 + 0 + 6) / 3, (0 - 1.5) / 2, (4 + 1) / 2 }) do
      assert.near(expected, values[i], 1e-9, i)
    end
    assert.near(2 - 3 + 7 / 3, total, 1e-9)
  end)

  it(
    "swaps to the optimum of a small case: free, with a region fixed, and under a limit",
    function()
      math.randomseed(3)
      local tiles, start = layout.cells(box(0, 0, 2, 1)), { 6, 1, 5, 2, 4 }
      local home = { { kind = "displacement", sites = scatter(5, 2) } }
      local near = { { kind = "pairs", price = difference } }
      local bound = anneal.evaluate(tiles, start, near) - 1e-9
      for _, case in ipairs({ {}, { fixed = { 1 } }, { limit = near } }) do
        local function cost(tile_of)
          local broken = case.fixed and tile_of[1] ~= 6
            or case.limit and anneal.evaluate(tiles, tile_of, near) > bound + 2e-9
          return broken and math.huge or anneal.evaluate(tiles, tile_of, home)
        end
        case.minimise = home
        assert.near(least(5, 6, cost), cost(anneal.swap(tiles, start, case)), 1e-9)
      end
    end
  )

  local block = layout.cells(box(0, 0, 2, 2))
  local shapes, row = layout.shapes(block), layout.cells(box(0, 0, 8, 0))
  local order = { 1, 2, 3, 4, 5, 6, 7, 8, 9 }

  it("moves a row of tiles into the block that its map is", function()
    local tiles, tile_of = anneal.move(shapes, row, order, { restarts = 2 })
    local measures = layout.measure(shapes, tiles, tile_of)
    assert.same({ 1, 0, 1 }, { measures.adjacency, measures["false"], measures.order })
    assert.near(1, measures.shape, 0.01)
  end)

  it("moves tiles to their sites, but not a fixed one, nor beyond a limit", function()
    local home = { { kind = "displacement", sites = block.cells } }
    local tiles, tile_of = anneal.move(shapes, row, order, { minimise = home })
    assert.equal(0, (anneal.evaluate(tiles, tile_of, home)))
    tiles = anneal.move(shapes, row, order, { minimise = home, fixed = { 9 } })
    assert.same(row.cells[9], tiles.cells[9])
    local rough = { { kind = "rough", weight = -1 } }
    local function adjacency(options)
      return layout.measure(shapes, anneal.move(shapes, block, order, options)).adjacency
    end
    assert(adjacency({ minimise = rough }) < 0.75)
    assert.equal(1, adjacency({ minimise = rough, limit = { { kind = "adjacency" } } }))
  end)

  it("takes a measure under either of its names", function()
    local function cells(kind)
      local options = { minimise = { { kind = kind } }, steps = 2000 }
      return anneal.move(shapes, row, order, options).cells
    end
    assert.same(cells("rough"), cells("roughness"))
    assert.same(cells("adjacency"), cells("ADJ"))
  end)

  it("never raises the loss, and gives the same tiles at any thread count", function()
    local map = tw.read("data/us-states.shp", { where = "state!=AK,HI,PR" })
    local tiles = layout.fit(map:outline(), map.count, { tile = "hex" })
    local tile_of, found = layout.assign(tiles:sites(map), tiles.cells), {}
    for threads = 1, 2 do
      tw.configure({ threads = threads })
      found[threads] = { anneal.move(map:shapes(), tiles, tile_of, { steps = 2e4, restarts = 3 }) }
    end
    tw.configure({ threads = 0 })
    assert.same(found[1][1].cells, found[2][1].cells)
    local after = layout.measure(map:shapes(), table.unpack(found[1]))
    assert(after.loss < layout.measure(map:shapes(), tiles, tile_of).loss)
    assert.same({ 0, 0 }, { after.broken, after.holes })
  end)
end)

describe("core.render", function()
  it("centres a box in a frame, with y turned down", function()
    local view = render.view(box(10, 20, 14, 22), { x = 5, y = 7, width = 40, height = 100 })
    assert.same(
      { point(5, 67), point(45, 47) },
      geometry.transform({ point(10, 20), point(14, 22) }, view)
    )
  end)

  it("measures text by the font's own widths", function()
    -- In Arial's metrics an H is 722 thousandths of an em, and an i 222, or 278 in bold.
    assert.near(94.4, render.text_width("Hi", 100), 0.2)
    assert.near(100, render.text_width("Hi", 100, { bold = true }), 0.2)
  end)

  it("paints the pixels that an item covers, and writes each format", function()
    local shapes = geometry.shapes({ { ring(0, 1, 1, 2) } })
    local picture = {
      width = 20,
      height = 20,
      background = "#0000ff",
      {
        kind = "group",
        transform = render.view(box(0, 0, 2, 2), { width = 20, height = 20 }),
        { kind = "path", shapes = shapes, index = 1, fill = "#ff0000", id = "corner" },
      },
    }
    local path = support.folder() .. "/p.png"
    render.save(picture, path, { scale = 2 })
    assert.same({ 40, 40, 25 }, { string.unpack(">I4I4", support.read(path), 17) })
    for at, colour in pairs({ ["10 10"] = "255\n0\n0\n", ["10 30"] = "0\n0\n255\n" }) do
      support.has(support.shell(("gdallocationinfo -valonly %s %s"):format(path, at)), colour)
    end
    support.has(render.encode(picture, "svg"), 'id="corner"', "#ff0000")
    assert.equal("%PDF", render.encode(picture, "pdf"):sub(1, 4))
    assert.is_nil(picture.font)
  end)
end)

-- Stock Lua cannot load a library that was built for the sanitisers.
if not os.getenv("TW_SANITISED") then
  it("in stock Lua, a primitive loads before tilewright itself", function()
    local folder = support.folder()
    local script = [[
      mkdir -p FOLDER/tilewright/core && cp src/packaging/tilewright.lua FOLDER/tilewright/core/layout.lua
      cp LIBRARY FOLDER/tilewright && cd FOLDER && LUA_PATH='?.lua' LUA_CPATH='./?.so' lua5.4 -e '
        local tiles = require("tilewright.core.layout").cells({ left = 0, bottom = 0, right = 2, top = 1 })
        print(tiles.count, require("tilewright").tiling("square") == tiles.tiling)' 2>&1]]
    local library = support.program:gsub("[^/]*$", "native.so")
    assert.equal(
      "6\ttrue\n",
      (support.shell((script:gsub("%u+", { FOLDER = folder, LIBRARY = library }))))
    )
  end)
end
