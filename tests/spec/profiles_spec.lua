-- Layouts arranged by several columns, by weights and by categories.
local tw = require("tilewright")

local function points(count, row_at)
  local rows = {}
  for i = 1, count do
    rows[i] = row_at(i)
    rows[i].x, rows[i].y = (i - 1) % 6, (i - 1) // 6
  end
  return tw.points(rows)
end

local function random_map(seed, count)
  math.randomseed(seed)
  return points(count, function(i)
    return {
      a = math.random(),
      b = math.random(100),
      c = math.random() ^ 3,
      kind = ({ "red", "green", "blue" })[math.random(3)],
      gaps = i % 4 > 0 and math.random() or nil,
      holes = i % 5 > 0 and math.random() or nil,
      same = 7,
      only = "one",
    }
  end)
end

local function D(layout, value)
  return layout:measure({ only = { "D" }, value = value }).D
end

local function in_a_row(map)
  local cells, tile_of = {}, {}
  for i = 1, map.count do
    cells[i], tile_of[i] = { col = i, row = 1 }, i
  end
  return tw.layout(map, tw.tiles.from_cells(cells), tile_of)
end

local function described(profile)
  local words = {}
  for i, column in ipairs(profile) do
    words[i] = ("%s:%g%s"):format(column.name or "?", column.weight, column.category and "c" or "")
  end
  return table.concat(words, " ")
end

describe("map:profile", function()
  local map = random_map(1, 3):with("a,b", "c"):with("n=5", "c")

  it("reads every way to name columns", function()
    for expected, value in pairs({
      ["b:2 a:1 kind:0.5c"] = "b=2,a,kind=0.5",
      ["a:1 b:1"] = { "a", "b" },
      ["a:1 b:1 c:3"] = { "a", "b", "c=3" },
      ["c:1 a:2 b:3"] = { "c", b = 3, a = 2 },
      ["?:1 b:4c"] = { { 1, 2, 3 }, { values = "b", weight = 4, category = true } },
    }) do
      assert.equal(expected, described(map:profile(value)))
      assert.same(map:profile(value), map:profile(map:profile(value)))
    end
  end)

  it("takes a name with a comma or an equals sign whole", function()
    assert.equal("a,b:1", described(map:profile("a,b")))
    assert.equal("c:1 a,b:2 n=5:1", described(map:profile("c,a,b=2,n=5")))
  end)

  it("takes a list with an item for each region as one column", function()
    assert.same({ 3, false, 1 }, map:profile({ 3, false, 1 })[1].values)
    assert.same({ 3, 2, 1 }, map:profile({ "3", "2", "1" })[1].values)
    assert.same({ "z", "a" }, map:profile({ "a", "y", "z" }, { 3, 1 })[1].values)
  end)

  it("says what is wrong", function()
    for value, message in pairs({
      ["a,nope"] = "nope",
      ["a=x,b"] = 'the weight of "a"',
      ["a=-1,b"] = 'the weight of "a"',
      ["a=0,b=0"] = "the weight 0",
      [{ 1, 2 }] = "has 2 items",
    }) do
      assert.error_matches(function()
        map:profile(value)
      end, message, 1, true)
    end
  end)
end)

describe("D of several columns", function()
  it("agrees with a calculation by hand", function()
    local layout = in_a_row(points(4, function(i)
      return { a = ({ 0, 0, 1, 1 })[i], b = i % 2, kind = ({ "x", "x", "y", "z" })[i] }
    end))
    -- The three pairs give 1, -1, 1 for a, and -1, -1, -1 for b.
    assert.near((3 * 1 / 3 - 1) / 4, D(layout, "a=3,b"), 1e-12)
    -- A pair gives (same - p - q + 3/8) / (5/8), where p and q are its categories' shares.
    assert.near((3 / 5 - 3 / 5 - 1 / 5) / 3, D(layout, "kind"), 1e-12)
    assert.near(1 / 3, D(layout, { "p", "p", "q", "q" }), 1e-12)
  end)

  it("is the weighted mean of each one's, whatever is missing or constant", function()
    for seed = 1, 10 do
      local map = random_map(seed, 20 + seed)
      local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
      local weights, sum, total = {}, 0, 0
      for _, name in ipairs({ "a", "b", "kind", "gaps", "holes", "same", "only" }) do
        weights[name] = name == "a" and 1 or math.random(0, 3)
        sum, total = sum + weights[name] * D(layout, name), total + weights[name]
      end
      assert.near(sum / total, D(layout, weights), 1e-12)
      assert.near(sum / total, tw.cost.correlation(weights):of(layout), 1e-12)
      assert.equal(0, D(layout, "same,only"))
    end
  end)

  it("is the mean of theirs at each region too", function()
    local map = random_map(3, 24)
    local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
    local function each(value)
      return layout:measure({ only = { "D" }, value = value, regions = true }).regions.D
    end
    local a, gaps = each("a"), each("gaps")
    for region, both in ipairs(each("a,gaps")) do
      assert.near((a[region] + (gaps[region] or a[region])) / 2, both, 1e-12)
    end
  end)

  it("refuses a column with too many categories", function()
    local map = points(300, function(i)
      return { word = "w" .. i }
    end)
    assert.error_matches(function()
      D(in_a_row(map), "word")
    end, '"word" has 300 categories')
  end)
end)

describe("an arrangement by several columns", function()
  local function best_D(layout, value, order, first)
    if first > #order then
      return D(tw.layout(layout.map, layout.tiles, order), value)
    end
    local best = -math.huge
    for i = first, #order do
      order[first], order[i] = order[i], order[first]
      best = math.max(best, best_D(layout, value, order, first + 1))
      order[first], order[i] = order[i], order[first]
    end
    return best
  end

  it("finds the best of all layouts of a small map", function()
    for seed, value in ipairs({ "a,b=2,c", "kind,a" }) do
      local map = random_map(seed, 6)
      local tiles = tw.tiles.compact(map, { grid = { 3, 2 } })
      local layout = tw.arrange.data(map, tiles, { value = value, swaps = 5e4 })
      assert.near(best_D(layout, value, { 1, 2, 3, 4, 5, 6 }, 1), layout:measure().D, 1e-9)
    end
  end)

  it("keeps to its slack from either end", function()
    for seed, value in ipairs({ "a,b,c", "kind=2,a", "gaps,holes,a" }) do
      local map = random_map(seed, 30)
      local tiles, options = tw.tiles.compact(map), { value = value, swaps = 1e5 }
      local spatial = tw.arrange.spatial(map, tiles, options):measure()
      local data = tw.arrange.data(map, tiles, options):measure()
      options.slack = 0.1
      local near_data = tw.arrange.data(map, tiles, options):measure()
      assert.is_true(near_data.D >= data.D - 0.1 - 1e-12 and near_data.S < data.S)
      options.slack = 1
      local near_spatial = tw.arrange.spatial(map, tiles, options):measure()
      assert.is_true(near_spatial.S <= spatial.S + 1 and near_spatial.D > spatial.D)
    end
  end)

  it("follows the heavier column", function()
    local map = random_map(4, 36)
    local tiles = tw.tiles.compact(map)
    local by_a = tw.arrange.data(map, tiles, { value = "a=9,b", swaps = 1e5 })
    local by_b = tw.arrange.data(map, tiles, { value = "a,b=9", swaps = 1e5 })
    assert.is_true(D(by_a, "a") > D(by_b, "a") and D(by_b, "b") > D(by_a, "b"))
  end)

  it("serves where tiles move", function()
    local map = tw.read("data/us-states.shp"):join("data/us-states.csv")
    local start, value = tw.auto(map, { effort = 0.05 }), "high,low,division"
    local cost = tw.cost.geography() - 20 * tw.cost.correlation(value)
    local moved = tw.anneal(start, { minimise = cost, swaps = 2e4, tiles = "moving" })
    assert.is_true(D(moved, value) > D(start, value))
  end)
end)
