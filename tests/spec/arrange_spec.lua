local support = require("support.init")
local tw = require("tilewright")

-- S and D from their definitions, for coordinates in tile widths.
local function measures(layout, values)
  local sites, S, pairs_count, products, valued = layout.map:centroids(), 0, 0, 0, 0
  local mean, variance, known = 0, 0, 0
  for _, value in ipairs(values) do
    mean, known = mean + (value or 0), known + (value and 1 or 0)
  end
  mean = mean / known
  for _, value in ipairs(values) do
    variance = variance + ((value or mean) - mean) ^ 2 / known
  end
  for _, pair in ipairs(support.side_pairs(layout)) do
    local a, b = pair[1], pair[2]
    local p, q = layout:tile(a), layout:tile(b)
    S = S + (sites[a].x - sites[b].x - p.x + q.x) ^ 2 + (sites[a].y - sites[b].y - p.y + q.y) ^ 2
    pairs_count = pairs_count + 1
    if values[a] and values[b] then
      products, valued = products + (values[a] - mean) * (values[b] - mean), valued + 1
    end
  end
  return S / pairs_count, products / valued / variance
end

describe("the spatial layout", function()
  it("leaves a map that is a grid as it is, with no distortion", function()
    local map = support.squares("aaaa aaaa aaaa")
    local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
    assert.same({ 0, 2 }, { layout:tile("1,1").col, layout:tile("1,1").row })
    assert.near(0, layout:measure().S, 1e-12)
  end)

  it("uses the nearest of spare tiles", function()
    assert.same(
      { 3, 1 },
      tw.assign(
        { { x = 9, y = 0 }, { x = 1, y = 0 } },
        { { x = 0, y = 0 }, { x = 5, y = 0 }, { x = 8, y = 0 } }
      )
    )
  end)
end)

describe("S and D", function()
  it("are -1 for a chequerboard", function()
    local map = support.squares("aa aa")
    assert.near(
      -1,
      tw.arrange.spatial(map, tw.tiles.compact(map)):measure({ value = { 1, 0, 0, 1 } }).D,
      1e-12
    )
  end)

  it("follow their definitions on every tiling, with gaps and missing values", function()
    for seed, tile in ipairs(tw.tiles.tilings) do
      local map = support.scatter(40, seed)
      local values = map:values("value")
      values[3], values[17] = false, false
      local layout = tw.arrange.spatial(
        map,
        tw.tiles.compact(map, { tile = tile, grid = "8x6", align = "none" })
      )
      local S, D = measures(layout, values)
      assert.near(S, layout:measure().S, 1e-9)
      assert.near(D, layout:measure({ value = values }).D, 1e-9)
    end
  end)
end)

describe("a hybrid", function()
  it("never exceeds its slack, and gains in the other measure", function()
    for seed = 1, 24 do
      local map = support.scatter(25 + seed, seed)
      local values = map:values("value")
      values[seed] = seed % 3 ~= 0 and values[seed]
      local tiles = tw.tiles.compact(
        map,
        { tile = tw.tiles.tilings[seed % 6 + 1], grid = "9x6", align = "none" }
      )
      local options =
        { value = values, from = seed // 6 % 2 == 0 and "spatial" or "data", swaps = 30000 }
      local S, D = measures(tw.arrange.hybrid(map, tiles, options), values)
      options.slack = ({ 0, 0.001, 0.05, 0.5, 3 })[seed % 5 + 1]
      local layout = tw.arrange.hybrid(map, tiles, options)
      local new_S, new_D = measures(layout, values)
      support.is_valid(layout)
      local lost, gained = new_S - S, new_D - D
      if options.from == "data" then
        lost, gained = D - new_D, S - new_S
      end
      assert.is_true(lost <= options.slack + 1e-12)
      assert.is_true(options.slack < 0.05 and gained >= 0 or gained > 0)
    end
  end)

  it("without slack is its starting layout", function()
    local map = support.scatter(30, 1)
    local tiles = tw.tiles.compact(map)
    assert.same(
      tw.arrange.spatial(map, tiles).tile_of,
      tw.arrange.hybrid(map, tiles, { value = "value" }).tile_of
    )
  end)

  it("from data with ample slack unfolds to the true map, whatever the seed", function()
    local map = support.squares(("aaaaaaaaaa "):rep(8))
    for seed = 1, 5 do
      local options = { value = "value", slack = 2, swaps = 600000, seed = seed }
      assert.near(0, tw.arrange.data(map, tw.tiles.compact(map), options):measure().S, 1e-9)
    end
  end)

  it("works for one region, equal values, huge values and coincident points", function()
    for _, values in ipairs({ { 1 }, { 2, 2, 2, 2, 2 }, { 1e308, -1e308, 1e308, 0 } }) do
      local rows = {}
      for i, value in ipairs(values) do
        rows[i] = { x = 1, y = 1, value = value }
      end
      local map = tw.points(rows)
      for _, from in ipairs({ "spatial", "data" }) do
        local layout = tw.arrange.hybrid(
          map,
          tw.tiles.compact(map),
          { value = "value", from = from, slack = 1, swaps = 2000 }
        )
        support.is_valid(layout)
        assert.is_true(math.abs(layout:measure().D) < 2 and layout:measure().S < math.huge)
      end
    end
  end)

  it("is swept from both ends by the frontier", function()
    local map = support.scatter(30, 2)
    local points = tw.arrange.frontier(
      map,
      tw.tiles.compact(map),
      { value = "value", swaps = 20000, data = { 0.1 } }
    )
    assert.equal(7, #points)
    for i, point in ipairs(points) do
      assert.equal(i <= 5 and "spatial" or "data", point.from)
      assert.is_true(
        i <= 5 and point.S <= points[1].S + point.slack or point.D >= points[6].D - point.slack
      )
    end
  end)
end)

describe("the annealer", function()
  local map = support.scatter(6, 4)
  local start = tw.arrange.spatial(map, tw.tiles.compact(map, { grid = "3x2" }))

  local function best_of_all(cost, allowed)
    local order, least = { 1, 2, 3, 4, 5, 6 }, math.huge
    local function permute(from)
      if from > 6 then
        local layout = tw.layout(map, start.tiles, order)
        least = (not allowed or allowed(layout)) and math.min(least, cost:of(layout)) or least
      end
      for k = from, 6 do
        order[from], order[k] = order[k], order[from]
        permute(from + 1)
        order[from], order[k] = order[k], order[from]
      end
    end
    permute(1)
    return least
  end

  it("finds the optimum of a sum of every kind of term", function()
    local own = tw.cost.pairs(function(a, b)
      return math.abs(a.value - b.value) / 50
    end) + tw.cost.places(function(region, tile)
      return region.value * tile.row / 20
    end)
    local cost = own
      + tw.cost.distortion() / 4
      - 2 * tw.cost.correlation("value")
      + tw.cost.displacement() * 0.1
    assert.near(
      best_of_all(cost),
      cost:of(tw.anneal(start, { minimise = cost, swaps = 20000 })),
      1e-9
    )
  end)

  it("finds the optimum under a constraint", function()
    local goal, limit = -tw.cost.correlation("value"), tw.cost.distortion()
    local best = best_of_all(goal, function(layout)
      return limit:of(layout) <= limit:of(start) + 1
    end)
    assert.near(
      best,
      goal:of(tw.anneal(start, { minimise = goal, limit = limit, slack = 1, swaps = 50000 })),
      1e-9
    )
  end)

  it("asks a cost by class once for each pair of classes", function()
    local zoned, calls = support.squares("abab baba"), 0
    local apart = tw.cost.pairs(function(a, b)
      calls = calls + 1
      return a.zone == b.zone and 0 or 1
    end, { by = "zone" })
    local layout = tw.anneal(
      tw.arrange.spatial(zoned, tw.tiles.compact(zoned)),
      { minimise = apart, swaps = 5000 }
    )
    assert.equal(3, calls)
    assert.near(2 / 10, apart:of(layout), 1e-12)
  end)

  it("keeps regions fixed, and within their zones, under every move", function()
    local many = support.scatter(50, 3)
    local before = tw.arrange.spatial(many, tw.tiles.compact(many))
    local after = tw.anneal(before, {
      minimise = -tw.cost.correlation("value"),
      moves = { near = 1, any = 1, alike = 1, home = 1 },
      within = "outer",
      fixed = function(region)
        return region.index <= 5
      end,
      swaps = 20000,
    })
    assert.are_not.same(before.tile_of, after.tile_of)
    for region, tile in ipairs(after.tile_of) do
      assert.equal(many:region(before.region_of[tile]).outer, many:region(region).outer)
      assert.is_true(region > 5 or tile == before.tile_of[region])
    end
  end)

  it("depends on the seed, and not on the number of threads", function()
    local many = support.scatter(60, 3)
    local function run(threads, seed)
      tw.configure({ threads = threads })
      return tw.arrange.data(
        many,
        tw.tiles.compact(many),
        { value = "value", swaps = 9000, restarts = 5, seed = seed }
      ).tile_of
    end
    assert.same(run(1, 7), run(3, 7))
    assert.are_not.same(run(1, 7), run(0, 8))
  end)
end)
