local contains = require("tilewright.native.areas").contains
local support = require("support.init")
local tw = require("tilewright")
local fails = support.fails

local function ids_of(map, area)
  local ids = {}
  for i, region in ipairs(area.regions) do
    ids[i] = map.ids[region]
  end
  table.sort(ids)
  return table.concat(ids)
end

-- The first merge of a small square with one of four neighbours, each closest in one way.
local function partner(weights, options)
  local box = support.box
  local map = tw.polygons({
    { id = "0", value = 5, other = 0, rings = { box(0, 0, 1, 2) } },
    { id = "A", value = 0, other = 0, rings = { box(0, 2, 0.5, 8) } },
    { id = "B", value = 9, other = 7, rings = { box(1, 0, 11, 2) } },
    { id = "D", value = 1, other = 7, rings = { box(-2, -2, 3, 0) } },
    { id = "V", value = 5, other = 7, rings = { box(-20, 0.5, 0, 1.5) } },
  })
  options = options or {}
  options.values, options.weights = "value", { area = 0, distance = 0, value = 0, border = 0 }
  options.weights[weights] = 1
  return ids_of(map, tw.area_tree(map, options):area(6))
end

local function assert_guarantees(tree, options)
  local map, found, times, view = tree.map, tree:select(options), {}, options.view
  local function in_view(point)
    return not view
      or point.x >= view.left
        and point.x <= view.right
        and point.y >= view.bottom
        and point.y <= view.top
  end
  for i, area in ipairs(found) do
    local inside = false
    for _, region in ipairs(area.regions) do
      times[region], inside =
        (times[region] or 0) + 1, inside or contains(map:shapes(), region, area)
    end
    assert(inside and in_view(area), "an anchor lies outside its area, or out of view")
    for j = 1, i - 1 do
      assert(support.distance(area, found[j]) >= 2 * options.radius, "two glyphs overlap")
    end
  end
  for region, point in ipairs(map:interior_points()) do
    assert(
      times[region] == 1 or not times[region] and not in_view(point),
      "a region is not counted once"
    )
  end
  return found
end

describe("the area tree", function()
  it("merges by each of the four terms of the distance", function()
    assert.same(
      { "0A", "0D", "0V", "0B" },
      { partner("area"), partner("distance"), partner("value"), partner("border") }
    )
    assert.equal("0A", partner("value", { compare = "other" }))
  end)

  it("aggregates by sum, mean, weighted mean and frequency, without missing values", function()
    local map = support.squares("aab a.."):with("v", { 1, 2, false, 9 }):with("w", { 1, 3, 5, 0 })
    local function root(options)
      return tw.area_tree(map, options):area(7).values
    end
    assert.same({ 12, 9 }, root({ values = { "v", "w" }, aggregate = "sum" }))
    assert.same({ 4 }, root({ values = "v" }))
    assert.same({ 7 / 4 }, root({ values = "v", weighted_by = "w" }))
    assert.same({ 3, 1 }, root({ values = "zone" }))
    assert.same({ false }, tw.area_tree(map, { values = "v" }):area(3).values)
    fails(function()
      root({ values = "v", weighted_by = { 1, -1, 1, 1 } })
    end, "region 2", "negative")
  end)

  it("conserves sums and regions at every level, and finishes zones first", function()
    for seed = 1, 25 do
      local map = support.archipelago(seed, 3 + seed % 9, 7)
      local tree = tw.area_tree(map, { values = "value", aggregate = "sum", group = "zone" })
      local values, zones, size = map:values("value"), map:texts("zone"), {}
      for _, zone in ipairs(zones) do
        size[zone] = (size[zone] or 0) + 1
      end
      assert.equal(map.count, tree:area(tree.count).count)
      for index = map.count + 1, tree.count do
        local area, sum, held = tree:area(index), 0, {}
        local a, b = tree:area(area.parts[1]), tree:area(area.parts[2])
        for _, region in ipairs(area.regions) do
          sum, held[zones[region]] = sum + values[region], (held[zones[region]] or 0) + 1
        end
        assert.near(sum, area.values[1], 1e-9)
        assert.near(sum, a.values[1] + b.values[1], 1e-9)
        assert.equal(area.count, a.count + b.count)
        for zone, count in pairs(held) do
          assert(count == area.count or count == size[zone], "part of a zone merged with another")
        end
      end
    end
  end)

  it("selects as the paper does where nothing overlaps", function()
    local tree = tw.area_tree(support.archipelago(3, 12, 9), { values = "value" })
    for _, least in ipairs({ 0, 1, 3, 10, 1000 }) do
      for _, area in ipairs(tree:select({ min_area = least })) do
        assert(
          not area.parts
            or math.min(tree:area(area.parts[1]).area, tree:area(area.parts[2]).area) < least
        )
      end
    end
    local square = tw.area_tree(support.squares("aaaa aaaa aaaa aaaa"), { values = "value" })
    for _, area in ipairs(square:select({ min_area = 3 })) do
      assert.is_true(area.area >= 3)
    end
    assert.equal(16, #square:select())
  end)

  it("keeps its three guarantees for any view", function()
    for seed = 1, 40 do
      local map = seed % 4 == 0 and support.scatter(10 + 4 * seed, seed)
        or support.archipelago(seed, 4 + seed % 11, 9)
      local tree = tw.area_tree(map, { values = "value", group = seed % 4 == 1 and "zone" or nil })
      for trial = 1, 8 do
        local x, y, side = 8 * math.random(), 6 * math.random(), 0.2 + 6 * math.random()
        assert_guarantees(tree, {
          min_area = 5 * math.random() ^ 3,
          radius = 1.5 * math.random() ^ 2,
          view = trial > 2 and { left = x, bottom = y, right = x + side, top = y + side } or nil,
        })
      end
    end
  end)

  it("keeps them for thin rings, whose centroids coincide outside them", function()
    local rows = {}
    for i = 1, 12 do
      local hole = support.box(-i, -i, i, i)
      hole.hole, rows[i] =
        true, { value = i, rings = { support.box(-i - 1, -i - 1, i + 1, i + 1), hole } }
    end
    local tree = tw.area_tree(tw.polygons(rows), { values = "value" })
    for _, radius in ipairs({ 0.1, 1, 3 }) do
      assert_guarantees(tree, { radius = radius })
    end
  end)

  it("merges an islet across water, but leaves a far island its own glyph", function()
    local map = support.squares("aaaa.b" .. ("."):rep(60) .. "c aaaa aaaa")
    local found = tw.area_tree(map, { values = "value" }):select({ min_area = 5 })
    local alone = {}
    for _, area in ipairs(found) do
      alone[#alone + 1] = area.count == 1 and map:region(area.regions[1]).zone or nil
    end
    assert.same({ "c" }, alone)
  end)

  it("gives a glyph to a region that fills the view", function()
    local view = { left = 1.05, right = 1.2, bottom = -0.2, top = -0.05 }
    assert.equal(
      1,
      #assert_guarantees(
        tw.area_tree(support.squares("ab"), { values = "value" }),
        { radius = 0.01, view = view }
      )
    )
  end)

  it("outlines areas also where borders share no vertices", function()
    local box = support.box
    local map = tw.polygons({
      { rings = { box(0, 0, 2, 1) } },
      { rings = { box(0, 1.0001, 0.5, 2) } },
      { rings = { box(0.5, 1.0001, 2, 2) } },
    })
    local arcs, lengths = map:_arcs(), {}
    for arc = 1, #arcs.lines do
      local line, key =
        require("tilewright.native.geometry").rings(arcs.lines, arc)[1],
        arcs.sides[2 * arc - 1] .. arcs.sides[2 * arc]
      for i = 2, #line do
        lengths[key] = (lengths[key] or 0) + support.distance(line[i - 1], line[i])
      end
    end
    for key, length in pairs({
      ["12"] = 0.5,
      ["13"] = 1.5,
      ["23"] = 1,
      ["10"] = 4,
      ["20"] = 1.5,
      ["30"] = 2.5,
    }) do
      assert.near(length, lengths[key], 0.01)
    end
  end)
end)
