local candidates = require("tilewright.native.candidates")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local support = require("support.init")
local tw = require("tilewright")

local STEPS = 800

-- A side of a cell 100 wide, which is the same whichever region asks for it.
local function side(seed, col, row, dx, dy)
  math.randomseed(seed, 100 * col + 10 * row + dx)
  local line = {}
  for step = 0, STEPS do
    local t = step / STEPS
    local stray = (4 * math.sin(9 * t + col) + 0.6 * math.random()) * math.sin(math.pi * t)
    stray = step % STEPS == 0 and 0 or stray
    line[step] = { 100 * (col + t * dx) + stray * dy, 100 * (row + t * dy) + stray * dx }
  end
  return line
end

local function disc(x, y, radius, hole)
  local ring = { hole = hole }
  for k = 1, 60 do
    ring[k] = { x + radius * math.cos(k * math.pi / 30), y + radius * math.sin(k * math.pi / 30) }
  end
  return ring
end

-- Three by three jagged regions. The first has a tiny enclave, and the last an islet. A tiny island
-- is a region too. With `apart`, each region is moved a little, so that none shares a vertex.
local function jagged(seed, apart)
  local rows = {}
  for i = 0, 8 do
    local col, row, ring = i % 3, i // 3, {}
    local sides = {
      side(seed, col, row, 1, 0),
      side(seed, col + 1, row, 0, 1),
      side(seed, col, row + 1, 1, 0),
      side(seed, col, row, 0, 1),
    }
    for k, line in ipairs(sides) do
      for step = 0, STEPS - 1 do
        local point = line[k <= 2 and step or STEPS - step]
        if apart then
          point = { point[1] + 0.01 * col + 0.004 * math.random(), point[2] + 0.01 * row }
        end
        ring[#ring + 1] = point
      end
    end
    rows[i + 1] = { id = "r" .. i, value = i + 1, rings = { ring } }
  end
  table.insert(rows[1].rings, disc(50, 50, 0.05, true))
  table.insert(rows[9].rings, disc(320, 250, 0.05))
  rows[10] = { id = "enclave", value = 1, rings = { disc(50, 50, 0.05) } }
  rows[11] = { id = "island", value = 1, rings = { disc(-30, 150, 0.05) } }
  return tw.polygons(rows)
end

local function vertices(shapes)
  return lists.sum((geometry.sizes(shapes)))
end

local function distance_to(rings, p)
  local least = math.huge
  for _, ring in ipairs(rings) do
    for k, a in ipairs(ring) do
      local b = ring[k % #ring + 1]
      local dx, dy = b.x - a.x, b.y - a.y
      local t = ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy)
      t = math.max(0, math.min(1, t))
      least = math.min(least, support.distance(p, { x = a.x + t * dx, y = a.y + t * dy }))
    end
  end
  return least
end

describe("generalising", function()
  for seed, tolerance in ipairs({ 0.3, 1, 8 }) do
    local map = jagged(seed)
    local general = geometry.generalise(map:shapes(), tolerance, tolerance, 0)
    local areas = select(2, geometry.moments(general))

    it("keeps shared borders shared, within " .. tolerance, function()
      assert.same(geometry.borders(map:shapes(), 0), (geometry.borders(general, 0)))
      -- Any sliver would be a hole in the union, and any overlap would make it smaller.
      local whole = geometry.dissolve(general, lists.fill(map.count, 1), 1)
      assert.equal(2, #geometry.rings(whole, 1))
      assert.near(lists.sum(areas), select(2, geometry.moments(whole))[1], 1e-6)
    end)

    it("keeps every region, and drops the islet, within " .. tolerance, function()
      for region, area in ipairs(map:areas()) do
        assert.near(1, areas[region] / area, 0.2)
      end
      assert.equal(2, #geometry.rings(general, 1))
      assert.equal(1, #geometry.rings(general, 9))
    end)

    it("moves no border further than " .. tolerance, function()
      local rings, ring = geometry.rings(general, 5), map:rings(5)[1]
      assert.is_true(#rings[1] < #ring / 2)
      for k = 1, #ring, 7 do
        assert.is_true(distance_to(rings, ring[k]) <= tolerance * 1.00001)
      end
    end)
  end

  it("raises the tolerance until few enough vertices are left", function()
    local general, tolerance = geometry.generalise(jagged(1):shapes(), 0.01, 5, 500)
    assert.is_true(vertices(general) <= 500 and tolerance > 0.01 and tolerance < 5)
  end)
end)

describe("a detailed map", function()
  local map = jagged(4)

  it("is laid out from a twin with the same neighbours, areas and centroids", function()
    local twin, fresh = map:_for_layout(), jagged(4)
    assert.is_true(vertices(twin:shapes()) < vertices(map:shapes()) / 20)
    assert.same(fresh:neighbours(), twin:neighbours())
    assert.same({ 2, 4, 6, 8 }, twin:neighbours()[5])
    assert.same(fresh:areas(), twin:areas())
    assert.same(fresh:centroids(), twin:centroids())
  end)

  it("gets a twin without a search for neighbours", function()
    local fresh = jagged(4)
    fresh:_for_layout()
    assert.is_nil(fresh._cache.contacts)
  end)

  it("keeps its rings through a layout and a picture", function()
    local layout = tw.auto(map, { effort = 0.05 })
    support.is_valid(layout)
    tw.figure({ width = 300, tw.draw.map(map) }):render("svg")
    assert.equal(4 * STEPS, #layout.map:rings("r4")[1])
    assert.equal(2, #map:rings("r8"))
    assert.equal(4 * STEPS, #map:with_insets():rings("r4")[1])
  end)

  it("is drawn with more detail when zoomed", function()
    local function size(zoom)
      return #tw.figure({ width = 200, zoom = zoom, tw.draw.map(map) }):render("svg")
    end
    assert.is_true(size(20) > 5 * size(1))
  end)

  it("has an interior point in each true shape", function()
    for region, point in ipairs(map:interior_points()) do
      assert.is_true(require("tilewright.native.areas").contains(map:shapes(), region, point))
    end
  end)

  it("has no coast inland where its borders share no vertices", function()
    local sea = jagged(5, true):_ground().sea
    assert.equal(0, lists.sum(table.move(sea, 24 * 4 + 1, 24 * 5, 1, {})))
    assert.is_true(lists.sum(table.move(sea, 24 + 1, 24 * 2, 1, {})) > 3)
  end)
end)

describe("a simple map", function()
  it("is used as it is", function()
    local map = support.squares("ab")
    assert.equal(map, map:_for_layout())
    assert.equal(map:shapes(), (map:_drawn_shapes(0.001)))
  end)
end)

describe("a repair", function()
  it("takes out spikes wherever the ring starts, and nothing else", function()
    local spiked =
      { { 0, 0 }, { 2, 0 }, { 3, -1 }, { 4, -1 }, { 3, -1 }, { 2, 0 }, { 2, 2 }, { 0, 2 } }
    for start = 1, #spiked do
      local ring = lists.fill(#spiked, function(k)
        return spiked[(start + k) % #spiked + 1]
      end)
      local map = tw.polygons({ { id = "a", rings = { ring } } })
      assert.equal(4, #map:rings("a")[1])
      assert.equal(4, map:areas()[1])
    end
  end)

  it("unites polygons that overlap or lie in each other, and keeps the rest as they are", function()
    local function square(x, size, hole)
      return { { x, -size }, { x + size, -size }, { x + size, size }, { x, size }, hole = hole }
    end
    local rings = { square(0, 10), square(5, 10), square(1, 1), square(20, 4), square(21, 1, true) }
    local map = tw.polygons({ { id = "a", rings = rings } })
    assert.same({ "a" }, map:repaired())
    assert.equal(15 * 20 + 4 * 8 - 2, map:areas()[1])
    assert.equal(3, #map:rings("a"))
  end)

  it("is noted under the region's name", function()
    local path =
      support.file("bow.csv", 'id,name,WKT\n7,Elm,"POLYGON((500 0,503 3,503 -1,500 2,500 0))"\n')
    local said = support.said(function()
      return tw.read(path, { id = "id", name = "name" })
    end)
    support.has(said, 'repaired 1 invalid shape: "Elm"')
  end)

  it("keeps both loops of a bow", function()
    local bow = { { 0, 0 }, { 3, 3 }, { 3, -1 }, { 0, 2 } }
    assert.near(5, tw.polygons({ { id = "a", rings = { bow } } }):areas()[1], 1e-9)
  end)
end)

describe("dissolving", function()
  it("loses no region where shared corners differ in their last digits", function()
    -- Hexagons and the triangles between them, each from its own centre.
    local function regular(x, y, radius, corners, turn)
      local ring = lists.fill(corners, function(k)
        local angle = 2 * math.pi * (k + turn) / corners
        return { x + radius * math.cos(angle), y + radius * math.sin(angle) }
      end)
      return { zone = "all", rings = { ring } }
    end
    local root = math.sqrt(3)
    for _, trial in ipairs({ 1, 11, 53, 142, 153, 155 }) do -- GEOS 3.11 fails on the last five
      local size, rows = 0.5 + trial / 77, {}
      for i = 0, 24 do
        local x, y = (2 * (i % 5) + i // 5 % 2) * size, i // 5 * root * size
        table.insert(rows, regular(x, y, size, 6, 0))
        table.insert(rows, regular(x + size, y + size / root, size / root, 3, -0.75))
        table.insert(rows, regular(x + size, y - size / root, size / root, 3, 0.75))
      end
      local map = tw.polygons(rows)
      assert.near(25 * 2 * root * size ^ 2, map:dissolve("zone"):area(), 1e-6)
    end
  end)
end)

describe("the order of islands", function()
  it("ties each lone island to the nearest before it, outwards from the first", function()
    math.randomseed(7)
    local masses = lists.fill(60, function()
      return { { x = math.random(), y = math.random() } }
    end)
    local ties, reached = candidates.order(masses), 0
    for i = 2, #ties do
      local least, site = math.huge, masses[ties[i].mass][1]
      for before = 1, i - 1 do
        least = math.min(least, support.distance(masses[ties[before].mass][1], site))
      end
      assert.is_true(support.distance(masses[1][1], site) >= reached)
      reached = support.distance(masses[1][1], site)
      local anchor = masses[ties[ties[i].anchor].mass][1]
      assert.near(least, support.distance(masses[ties[i].mass][1], anchor), 1e-12)
    end
  end)
end)
