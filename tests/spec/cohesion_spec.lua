-- No search may buy a mean over pairs by shedding pairs.
local support = require("support.init")
local tw = require("tilewright")

local cost = tw.cost
local map = support.squares([[
  aaabbb.
  aaabbbb
  ccccbbb
  ccddddd
  .cddd..
]])

---Random values, and one in five missing if there are to be `gaps`.
local function random_values(seed, gaps)
  math.randomseed(seed)
  local values = {}
  for region = 1, map.count do
    values[region] = math.random() ^ 3
    if gaps and region % 5 == seed % 5 then
      values[region] = false
    end
  end
  return values
end

local function key(col, row)
  return col .. "," .. row
end

---The sets of cells that sides join. Empties the table.
local function count_pieces(cells, tiling)
  local function remove(col, row)
    if cells[key(col, row)] then
      cells[key(col, row)] = nil
      for _, step in ipairs(tiling:cell(col, row).sides) do
        remove(col + step.col, row + step.row)
      end
    end
  end
  local count = 0
  while next(cells) do
    local _, cell = next(cells)
    remove(cell.col, cell.row)
    count = count + 1
  end
  return count
end

local function build_of(layout, values)
  local tiling, land, water = layout.tiles.tiling, {}, {}
  for region, tile in ipairs(layout.tile_of) do
    local cell = layout.tiles.cells[tile]
    land[key(cell.col, cell.row)] = { col = cell.col, row = cell.row, region = region }
  end
  local build, first = { pairs = 0, valued = 0 }, layout.tiles.cells[layout.tile_of[1]]
  for _, cell in pairs(land) do
    for _, step in ipairs(tiling:cell(cell.col, cell.row).sides) do
      local other = land[key(cell.col + step.col, cell.row + step.row)]
      if other and other.region > cell.region then
        build.pairs = build.pairs + 1
        if values[cell.region] and values[other.region] then
          build.valued = build.valued + 1
        end
      end
    end
  end
  for col = first.col - 18, first.col + 18 do
    for row = first.row - 18, first.row + 18 do
      if not land[key(col, row)] then
        water[key(col, row)] = { col = col, row = row }
      end
    end
  end
  build.pieces, build.waters = count_pieces(land, tiling), count_pieces(water, tiling)
  return build
end

local function assert_as_connected(start, layout, values, about)
  local before, after = build_of(start, values), build_of(layout, values)
  assert.is_true(after.pieces <= before.pieces, about .. ": more pieces")
  assert.is_true(after.waters <= before.waters, about .. ": more holes")
  assert.is_true(after.pairs >= before.pairs, about .. ": fewer pairs")
  assert.is_true(after.valued >= before.valued, about .. ": fewer pairs with values")
end

local APART = cost.pairs(function(a, b)
  return a.zone == b.zone and 0 or 1
end, { by = "zone" })

local GOALS = {
  D = function(values)
    return { minimise = -cost.correlation(values) }
  end,
  ["D within S"] = function(values)
    return { minimise = -cost.correlation(values), limit = cost.distortion(), slack = 0.5 }
  end,
  ["D and geography"] = function(values)
    return { minimise = cost.geography() - 20 * cost.correlation(values) }
  end,
  ["D with importance"] = function(values)
    local importance = {}
    for region = 1, map.count do
      importance[region] = 1 + region % 3
    end
    return { minimise = -cost.correlation(values), importance = importance }
  end,
  pairs = function()
    return { minimise = APART }
  end,
  ["-S"] = function()
    return { minimise = -cost.distortion() }
  end,
  ["false"] = function()
    return { minimise = cost.measure("false") }
  end,
}

describe("an annealed layout stays as connected as its start", function()
  for name, goal_of in pairs(GOALS) do
    for _, kind in ipairs({ "fixed", "moving" }) do
      it(("for %s, on %s tiles"):format(name, kind), function()
        local gained = false
        for seed, tile in ipairs({ "square", "hex", "square", "triangle" }) do
          local values = random_values(seed, seed > 2 and name:find("D"))
          local tiles = tw.tiles.compact(map, { grid = seed == 1 and "9x7" or "8x5", tile = tile })
          local start = tw.arrange.spatial(map, tiles, { value = seed > 1 and values or nil })
          for _ = 1, 6 do
            start = start:swap(math.random(map.count), math.random(map.count))
          end
          local goal = goal_of(values)
          goal.tiles, goal.seed, goal.swaps = kind, seed, 20000
          local layout, weights = tw.anneal(start, goal), { importance = goal.importance }
          assert_as_connected(start, layout, values, "seed " .. seed)
          gained = gained or goal.minimise:of(layout, weights) < goal.minimise:of(start, weights)
        end
        assert.is_true(gained)
      end)
    end
  end
end)

describe("an annealed mosaic", function()
  local function count_contacts(layout)
    local met, count = {}, 0
    for tile, region in ipairs(layout.region_of) do
      for _, beside in ipairs(layout.tiles:beside(tile)) do
        local other = layout.region_of[beside] or 0
        if region > 0 and other > region and not met[key(region, other)] then
          met[key(region, other)], count = true, count + 1
        end
      end
    end
    return count
  end

  it("keeps as many contacts as its start", function()
    local start = tw.mosaic(map, function()
      return 5
    end, { effort = 0.1 })
    for seed, name in ipairs({ "D", "pairs", "false", "D within S" }) do
      for _, kind in ipairs({ "fixed", "moving" }) do
        local goal = GOALS[name](random_values(seed))
        goal.tiles, goal.seed, goal.swaps = kind, seed, 50000
        assert.is_true(count_contacts(tw.anneal(start, goal)) >= count_contacts(start), name)
      end
    end
  end)
end)

describe("on a roomy grid", function()
  it("a whole frontier is one piece, on the tiles of its spatial layout", function()
    for seed, grid in ipairs({ "8x6", "12x9", "20x4" }) do
      local values, tiles = random_values(seed, seed == 2), tw.tiles.compact(map, { grid = grid })
      local points = tw.arrange.frontier(map, tiles, { value = values, swaps = 10000, seed = seed })
      assert.equal(1, build_of(points[1].layout, values).pieces)
      for _, point in ipairs(points) do
        assert_as_connected(points[1].layout, point.layout, values, grid)
        for _, tile in ipairs(point.layout.tile_of) do
          assert.is_true(points[1].layout.region_of[tile] > 0)
        end
      end
    end
  end)

  it("a region can still take a spare cell, for a cost that is no mean over pairs", function()
    local start = tw.arrange.spatial(map, tw.tiles.compact(map, { grid = "8x5" }))
    local east = cost.places(function(_, tile)
      return -tile.x
    end)
    assert.is_true(
      east:of(tw.anneal(start, { minimise = east, swaps = 20000 })) < east:of(start) - 0.5
    )
  end)
end)
