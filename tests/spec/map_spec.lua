local support = require("support.init")
local tw = require("tilewright")
local box, fails = support.box, support.fails

local function sum(values)
  local total = 0
  for _, value in ipairs(values) do
    total = total + value
  end
  return total
end

describe("neighbours", function()
  it("share a border, not a corner", function()
    assert.same({ { 2, 3 }, { 1, 4 }, { 1, 4 }, { 2, 3 } }, support.squares("ab cd"):neighbours())
  end)

  it("are found across hairline gaps, overlaps and T-junctions, but not across a strait", function()
    for gap, expected in pairs({
      [0] = { 2, 3 },
      [0.001] = { 2, 3 },
      [-0.001] = { 2, 3 },
      [0.05] = {},
    }) do
      local map = tw.polygons({
        { rings = { box(0, 0, 1, 2) } },
        { rings = { box(1 + gap, 0.1, 2, 0.9) } },
        { rings = { box(1 + gap, 0.9, 2, 1.9) } },
      })
      assert.same(expected, map:neighbours()[1])
    end
  end)

  it("stay the same when every region is drawn a little differently", function()
    local exact, rows = support.squares("aaaaa aaaaa aaaaa aaaaa"), {}
    math.randomseed(2)
    for i = 1, exact.count do
      rows[i] = { rings = exact:rings(i) }
      for _, point in ipairs(rows[i].rings[1]) do
        point.x, point.y = point.x + math.random() * 0.002, point.y + math.random() * 0.002
      end
    end
    assert.same(exact:neighbours(), tw.polygons(rows):neighbours())
  end)

  it("of Colorado leave out Arizona, which it meets at a point", function()
    local map, codes = support.sample("us-states"), {}
    for i, other in ipairs(map:neighbours()[map:index("08")]) do
      codes[i] = map:region(other).state
    end
    table.sort(codes)
    assert.equal("KS NE NM OK UT WY", table.concat(codes, " "))
    assert.equal(4, #map:land_masses())
  end)

  it(
    "can be added and removed, with or without a header, and the edits outlast a filter",
    function()
      for _, header in ipairs({ "", "a,b,action\n" }) do
        local path = support.file("n.csv", header .. '"1,1","4,1",add\n"2,1","1,1",remove\n')
        local map = support.squares("ab.c"):edit_neighbours(path)
        assert.same({ { 3 }, {}, { 1 } }, map:neighbours())
        assert.same({ { 2 }, { 1 } }, map:select({ 1, 3 }):neighbours())
      end
      fails(function()
        support.squares("ab"):edit_neighbours(support.file("n.csv", "1,4\n"))
      end, "n.csv: line 1")
      fails(function()
        support.squares("ab"):edit_neighbours(support.file("n.csv", 'a,b\n"1,1","2,2"\n'))
      end, "n.csv: line 2", '"2,2"')
    end
  )
end)

describe("points", function()
  it("get cells that fill their outline, each nearest to its own point", function()
    for seed = 1, 8 do
      local map = support.scatter(5 * seed, seed)
      assert.near(map:area(), sum(map:areas()), 1e-6)
      assert.equal(1, #map:land_masses())
      for i, own in ipairs(map:centroids()) do
        for _, vertex in ipairs(map:rings(i)[1]) do
          for _, other in ipairs(map:centroids()) do
            assert(support.distance(vertex, own) <= support.distance(vertex, other) + 1e-6)
          end
        end
      end
    end
  end)

  it("may be alone, coincide or lie on a line", function()
    for _, xs in ipairs({
      { 5 },
      { 5, 5 },
      { 5, 5, 5, 5, 5 },
      { 1, 2, 3, 4 },
      { 1, 1, 1 + 1e-13, 7 },
    }) do
      local rows = {}
      for i, x in ipairs(xs) do
        rows[i] = { x = x, y = 3 }
      end
      local map = tw.points(rows)
      assert.equal(1, #map:land_masses())
      assert.is_true(math.min(table.unpack(map:areas())) > 0)
    end
  end)
end)

describe("a map", function()
  it("repairs a bow tie, and keeps a region that has no area", function()
    local map = tw.polygons({
      { id = "bow", rings = { { { 0, 0 }, { 2, 2 }, { 2, 0 }, { 0, 2 } } } },
      { id = "flat", rings = { { { 3, 0 }, { 4, 0 }, { 5, 0 } } } },
    })
    assert.same({ "bow", "flat" }, map:repaired())
    assert.same({ 2, 0 }, map:areas())
    assert.same({ x = 4, y = 0 }, map:centroids()[2])
  end)

  it("dissolves, with sums, means and the columns that are constant", function()
    local zones = support
      .squares("aab abb")
      :with("twice", "value")
      :dissolve("zone", { sum = { "value" }, mean = { "twice" } })
    assert.same({ "a", "b" }, zones.ids)
    assert.same({ 3, 3 }, zones:areas())
    assert.same({ 1 + 2 + 4, 3 + 5 + 6 }, zones:values("value"))
    assert.near(7 / 3, zones:values("twice")[1], 1e-12)
    assert.same({ "zone", "value", "twice" }, zones.columns)
    assert.same({ { 2 }, { 1 } }, zones:neighbours())
  end)

  it("has an interior point where the centroid lies outside", function()
    local ring = support.squares("aaa a.a aaa"):dissolve("zone")
    assert.near(0, support.distance({ x = 2.5, y = -1.5 }, ring:centroids()[1]), 1e-9)
    local inside = ring:interior_points()[1]
    assert.near(1, math.max(math.abs(inside.x - 2.5), math.abs(inside.y + 1.5)), 0.2)
  end)

  it("simplifies without opening gaps", function()
    local map = support.sample("us-states")
    local simple = map:simplify(5000)
    assert.is_true(#simple:rings("21")[1] < #map:rings("21")[1] / 2)
    assert.near(1, simple:area() / map:area(), 0.002)
    assert.same(map:neighbours()[map:index("21")], simple:neighbours()[map:index("21")])
  end)

  it("transforms chosen regions about their centroid", function()
    local map = support.squares("a.bb"):transform({
      scale = 2,
      rotate = 90,
      translate = { 10, 0 },
      where = function(region)
        return region.zone == "b"
      end,
    })
    assert.near(0, support.distance({ x = 1.5, y = -0.5 }, map:centroids()[1]), 1e-9)
    assert.near(0, support.distance({ x = 14, y = -1.5 }, map:centroids()[2]), 1e-9)
    assert.near(4, map:areas()[3], 1e-9)
  end)

  it("shows numbers as numbers and codes as text, whatever was filtered out", function()
    local texas = support.sample("us-states"):filter(function(region)
      return region.population > 2e7 and region.state ~= "CA" and region.state ~= "FL"
    end)
    assert.same({ "Texas" }, texas.names)
    assert.equal("48", texas:region(1).fips)
  end)
end)

describe("a map with an invalid shape", function()
  local bow_tie = { { 0, 0 }, { 2, 2 }, { 2, 0 }, { 0, 2 } }
  local map = tw.polygons({
    { id = "far", rings = { support.box(2, 0, 4, 2), support.box(90, 0, 91, 1) } },
    { id = "tie", rings = { bow_tie } },
    { id = "top", rings = { support.box(0, 2, 4, 3) } },
  })

  it("keeps it repaired through any chain of selections and trims", function()
    assert.same({ "tie" }, map:repaired())
    for _, derived in ipairs({
      map:select({ 3, 2, 1 }):without_exclaves(),
      map:without_exclaves():select({ 2, 1 }),
      map:select({ 2, 1 }):without_exclaves():with_insets():select({ 2, 1 }):without_exclaves(),
    }) do
      assert.near(2, derived:areas()[derived:index("tie")], 1e-9)
    end
    assert.same({}, map:select({ 1, 3 }):repaired())
  end)
end)
