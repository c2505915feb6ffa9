-- Cartograms, the public forms of the warp, and morphs along it.
local geometry = require("tilewright.core.geometry")
local lists = require("tilewright.base.lists")
local morph = require("tilewright.output.motion.morph")
local native = require("tilewright.native.geometry")
local support = require("support.init")
local tw = require("tilewright")

local grid = support.squares("abcd\nefgh\nijkl")
local STEEP = { 1, 1, 1, 1, 1, 30, 1, 1, 0.2, 1, 1, 9 }

-- The summed areas over the area of the union: above 1 where shapes overlap.
local function overlap(shapes)
  return lists.sum(geometry.areas(shapes)) / geometry.areas(geometry.outline(shapes))[1]
end

local function copy_of(map)
  return tw.polygons(lists.fill(map.count, function(region)
    return { rings = map:rings(region) }
  end))
end

describe("a cartogram", function()
  it("has the areas of its weights, and keeps its borders", function()
    for seed = 1, 4 do
      math.randomseed(seed)
      local map = seed % 2 == 0 and grid or support.archipelago(seed, 6, 5)
      local weights = lists.fill(map.count, function()
        return 20 ^ math.random()
      end)
      local cartogram, errors = map:cartogram(weights)
      local copy = copy_of(cartogram)
      for region, area in ipairs(copy:areas()) do
        local ratio = area / (map:area() * weights[region] / lists.sum(weights))
        assert.near(1, ratio, 0.02)
        assert.near(ratio - 1, errors.regions[region], 1e-6)
      end
      assert.same({}, copy:repaired())
      assert.near(1, overlap(copy:shapes()), 1e-6)
      assert.same(map:neighbours(), copy:neighbours())
      assert.same(map.ids, cartogram.ids)
      assert.same(map.columns, cartogram.columns)
    end
  end)

  it("has equal areas without a weight, also of points", function()
    for _, map in ipairs({ grid:cartogram(STEEP), (support.scatter(20, 1)) }) do
      for _, area in ipairs(map:cartogram():areas()) do
        assert.near(1, area * map.count / map:area(), 0.03)
      end
    end
  end)

  it("comes nearer to the weights with each amount, at the same total area", function()
    local before = math.huge
    for _, amount in ipairs({ 0, 0.3, 0.6, 1 }) do
      local cartogram, errors = grid:cartogram(STEEP, { amount = amount })
      assert.near(12, cartogram:area(), 1e-6)
      assert.is_true(errors.misplaced < before)
      before = errors.misplaced
    end
    local _, start = grid:cartogram(STEEP, { amount = 0 })
    local _, halfway = grid:cartogram(STEEP, { amount = 0.5 })
    assert.near(0.5, halfway.misplaced / start.misplaced, 0.1)
    assert.same(grid:rings(6), grid:cartogram(STEEP, { amount = 0 }):rings(6))
  end)

  it("does not depend on the unit of the weights", function()
    local row = support.squares("abc")
    for _, unit in ipairs({ 1e-200, 1e200, math.maxinteger // 4 }) do
      assert.near(1.5, row:cartogram({ unit, 3 * unit, 2 * unit }):areas()[2], 0.02)
    end
  end)

  it("shrinks a sparse island whole, unless another lies in its bay", function()
    local function with_island(ring, weight)
      local boxes = { ring, support.box(4.2, 0, 9, 4), support.box(1.2, 1.2, 2.9, 1.8) }
      local rows = lists.fill(weight and 3 or 2, function(i)
        return { rings = { boxes[i] } }
      end)
      return (tw.polygons(rows):cartogram({ 1, 20, weight }))
    end
    local square = geometry.select(with_island(support.box(0, 0, 3, 3)):shapes(), { 1 })
    local box = geometry.bounds(square)
    assert.near(
      1,
      geometry.areas(square)[1] / (box.right - box.left) / (box.top - box.bottom),
      0.03
    )
    local bay = { { 0, 0 }, { 3, 0 }, { 3, 1 }, { 1, 1 }, { 1, 2 }, { 3, 2 }, { 3, 3 }, { 0, 3 } }
    assert.near(1, overlap(with_island(bay, 1):shapes()), 1e-6)
  end)

  it("leaves a lone region its area", function()
    assert.near(1, support.squares("a"):cartogram():area(), 1e-9)
  end)

  it("keeps the area of a missing weight, shrinks a weight of 0, and says so", function()
    local areas
    local said = support.said(function()
      areas = support.squares("ab\ncd"):cartogram({ false, 0, 1, 2 }):areas()
    end)
    support.has(said, "no weight for 1 region", "a weight of 0 for 1 region")
    for region, wanted in ipairs({ 1, 0, 1, 2 }) do
      assert.near(wanted, areas[region], 0.03)
    end
    assert.is_true(areas[2] > 0)
  end)

  it("refuses weights that no area can show", function()
    local row = support.squares("ab")
    for words, weights in pairs({ ["below 0"] = { 1, -2 }, ["above 0"] = { 0, false } }) do
      support.fails(function()
        row:cartogram(weights)
      end, words)
    end
  end)

  it("has a key whose square is to scale", function()
    local cartogram = grid:cartogram(STEEP)
    local page = tw.figure({ tw.draw.map(cartogram), tw.draw.area_key(cartogram, STEEP) })._page
    local marks, _, side = page.legends[1].draw(page.style, 300)
    local land = 12 * page.views[1].scale ^ 2
    assert.near(tonumber(marks[2].text) / lists.sum(STEEP), side ^ 2 / land, 1e-9)
  end)

  it("labels only the regions that have room", function()
    local cartogram = support.squares("ab"):cartogram({ 1, 0.001 })
    local labels = tw.draw.labels(cartogram, { text = { "Roomy", "Cramped for room" } })
    local svg = tw.figure({ width = 200, labels }):render("svg")
    assert.truthy(svg:find("Roomy"))
    assert.falsy(svg:find("Cramped"))
  end)
end)

describe("core.geometry.warp", function()
  it("keeps points in their shapes", function()
    local shapes, points = geometry.warp(grid:shapes(), STEEP, { points = grid:centroids() })
    assert.same(lists.range(12), (geometry.locate(shapes, points)))
    assert.near(12 * 30 / lists.sum(STEEP), geometry.areas(shapes)[6], 0.05)
  end)
end)

describe("tw.steps.warp", function()
  it("spreads crowded regions, in a draft that can be fitted", function()
    local rows, edges = {}, { 0, 0.2, 0.4, 0.6, 4 }
    for i = 0, 15 do
      local col, row = i % 4 + 1, i // 4
      rows[i + 1] = { rings = { support.box(edges[col], row, edges[col + 1], row + 1) } }
    end
    local steps, even = tw.steps, nil
    local found = steps.search(tw.polygons(rows), function(land)
      even = steps.warp(land)
      return steps.assign(steps.fit(steps.shifts(even, 4)))
    end)
    assert.near(16, geometry.areas(even.boundary)[1], 1)
    for i = 1, 3 do
      assert.is_true(support.distance(even.sites[i + 4], even.sites[i + 5]) > 0.5)
    end
    support.is_valid(found:layout(1))
    support.fails(function()
      steps.warp(even)
    end, "call it before")
  end)
end)

describe("a morph along the warp", function()
  local uneven = copy_of((grid:cartogram(STEEP)))

  local function shapes_at(figure, position)
    local page = figure._page
    local panel = morph.panel(morph.of(page), page.views[1], position)
    return (
      native.repair(native.shapes(lists.fill(12, function(region)
        return panel[region].lines
      end)))
    )
  end

  it("overlaps nothing on the way to a cartogram", function()
    local figure = tw.figure({ tw.draw.map((grid:cartogram(STEEP))) })
    for _, position in ipairs({ 1, 1.1, 1.45, 1.9 }) do
      assert.near(1, overlap(shapes_at(figure, position)), 1e-3)
    end
    local first, last = shapes_at(figure, 1), shapes_at(figure, 1.999)
    assert.near(1, geometry.areas(first)[6] / geometry.areas(first)[12], 0.01)
    assert.near(30 / 9, geometry.areas(last)[6] / geometry.areas(last)[12], 0.05)
  end)

  it("overlaps less on the way to tiles than the straight one", function()
    local tiles = tw.draw.tiles(tw.arrange.spatial(uneven, tw.tiles.compact(uneven)))
    local warped = overlap(shapes_at(tw.figure({ tiles, morph = "warp" }), 1.5))
    assert.near(1, warped, 1e-3)
    assert.is_true(overlap(shapes_at(tw.figure({ tiles, morph = "straight" }), 1.5)) > 1.02)
  end)
end)

describe("tilewright cartogram", function()
  it("writes a picture, and a map whose areas follow the column", function()
    local folder = support.folder()
    local result = support.run(
      "cartogram data/us-states.shp --data data/us-states.csv --weight population --colour high"
        .. (" -o %s/a.svg -o %s/a.geojson"):format(folder, folder)
    )
    assert.equal(0, result.status)
    support.has(support.read(folder .. "/a.svg"), "Area: population", "California")
    local map = tw.read(folder .. "/a.geojson")
    local texas, ohio = map:region("Texas"), map:region("Ohio")
    local ratio = map:areas()[texas.index] / map:areas()[ohio.index]
    assert.near(texas.population / ohio.population, ratio, 0.02)
  end)
end)
