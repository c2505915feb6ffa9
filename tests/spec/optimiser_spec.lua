-- Every cost and every constraint, with fixed and with moving tiles.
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
local tiles = tw.tiles.compact(map, { grid = "7x5" })
local start = tw.arrange.spatial(map, tiles)

local function shuffled(layout, seed)
  math.randomseed(seed)
  for _ = 1, 12 do
    layout = layout:swap(math.random(map.count), math.random(map.count))
  end
  return layout
end

local function cells_of(layout)
  local cells = {}
  for _, tile in ipairs(layout.tile_of) do
    cells[layout.tiles.cells[tile].col .. "," .. layout.tiles.cells[tile].row] = true
  end
  return cells
end

local COSTS = {
  geography = cost.geography(),
  distortion = cost.distortion(),
  correlation = -cost.correlation("value"),
  displacement = cost.displacement(),
  pairs = cost.pairs(function(a, b)
    return a.zone == b.zone and 0 or 1e6
  end, { by = "zone" }),
  places = cost.places(function(region, tile)
    return 1e-6 * (tile.y - region.value / 6) ^ 2
  end),
  mixed = cost.geography() - 2 * cost.correlation("value"),
}
local MEASURES =
  "loss adjacency false angle order shape coast rough location missing orientation DIRN S"
for name in ("loss angle location missing DIRN"):gmatch("%S+") do
  COSTS[name] = cost.measure(name)
end

describe("a measure as a cost", function()
  local HIGH = { adjacency = true, order = true, shape = true, coast = true, DIRN = true }
  for _, tile in ipairs({ "square", "hex" }) do
    it("has the measure's value on " .. tile, function()
      local layout = shuffled(tw.arrange.spatial(map, tw.tiles.compact(map, { tile = tile })), 1)
      local measured = layout:measure()
      for name in MEASURES:gmatch("%S+") do
        local expected = HIGH[name] and 1 - measured[name] or measured[name]
        assert.near(expected, cost.measure(name):of(layout), name == "angle" and 0.1 or 0.003, name)
      end
    end)
  end

  it("says why where there is none", function()
    support.fails(function()
      cost.measure("D")
    end, "tw.cost.correlation")
  end)
end)

describe("a measure's older name", function()
  it("serves wherever the present one does", function()
    assert.equal(start:measure().rough, start:measure({ only = { "roughness" } }).roughness)
    assert.equal(
      cost.geography({ rough = 2 }):of(start),
      cost.geography({ roughness = 2 }):of(start)
    )
    local found = tw.candidates.centroid(map, { limit = 6 })
    assert.equal(found:rank({ rough = 4 })[1].score, found:rank({ roughness = 4 })[1].score)
    support.fails(function()
      cost.geography({ rough = 1, roughness = 2 })
    end, "of one measure")
  end)
end)

for name, objective in pairs(COSTS) do
  describe("the cost " .. name, function()
    local from = shuffled(start, 2)

    it("falls on fixed tiles, which stay", function()
      local layout = tw.anneal(from, { minimise = objective, swaps = 2e4 })
      support.is_valid(layout)
      assert.equal(from.tiles, layout.tiles)
      assert.is_true(objective:of(layout) < objective:of(from))
    end)

    it("falls on moving tiles, which stay in one piece", function()
      local layout = tw.anneal(from, { minimise = objective, tiles = "moving", swaps = 2e4 })
      support.keeps_land(layout)
      assert.is_true(objective:of(layout) < objective:of(from))
    end)

    it("holds as a limit against an objective that fights it", function()
      local rival = cost.correlation("value") - cost.distortion()
      local slack = 0.2 * math.abs(objective:of(shuffled(start, 3)) - objective:of(start))
      for _, kind in ipairs({ "fixed", "moving" }) do
        local options =
          { minimise = rival, limit = objective, slack = slack, tiles = kind, swaps = 3e4 }
        local layout = tw.anneal(start, options)
        assert.is_true(objective:of(layout) <= objective:of(start) + slack * (1 + 1e-6), kind)
        assert.is_true(rival:of(layout) < rival:of(start), kind)
      end
    end)

    it("ranks candidates", function()
      local ranked = tw.candidates.centroid(map, { limit = 8 }):rank(objective)
      for rank, candidate in ipairs(ranked) do
        local value = objective:of(candidate:layout())
        assert.near(value, candidate.score, 1e-6 * math.abs(value))
        assert.is_true(rank == 1 or ranked[rank - 1].score <= candidate.score)
      end
      assert.is_true(#ranked > 1 and ranked:rank({ coast = 1 })[1].score > 0)
    end)
  end)
end

describe("moving tiles", function()
  it("take the outline that the cost asks for", function()
    local flat = cost.places(function(_, tile)
      return (tile.y - 2) ^ 2
    end)
    local layout = tw.anneal(start, { minimise = flat, tiles = "moving", swaps = 1e5 })
    assert.are_not.same(cells_of(start), cells_of(layout))
    assert.is_true(flat:of(layout) < 0.7 * flat:of(start))
  end)
end)

describe("tw.auto", function()
  local usual = tw.auto(map, { effort = 0.1 })

  it("minimises geography by default", function()
    assert.equal(usual:csv(), tw.auto(map, { effort = 0.1, minimise = cost.geography() }):csv())
  end)

  local odd = cost.correlation(function(region)
    return region.index % 2
  end)

  it("gives up geography for another cost", function()
    local layout = tw.auto(map, { effort = 0.1, minimise = cost.geography() - 2 * odd })
    support.keeps_land(layout)
    assert.is_true(odd:of(layout) > odd:of(usual) + 0.3)
  end)

  it("gives up no more than the slack", function()
    local layout =
      tw.auto(map, { effort = 0.1, minimise = -odd, limit = cost.geography(), slack = 0.5 })
    assert.is_true(odd:of(layout) > odd:of(usual))
    assert.is_true(cost.geography():of(layout) <= cost.geography():of(usual) + 0.5 + 1e-4)
  end)
end)

describe("importance", function()
  it("weighs a mean as calculated by hand", function()
    local row = support.squares("abc")
    local layout = tw.arrange.spatial(row, tw.tiles.compact(row, { grid = "3x1" }))
    local by_value = cost.places(function(region)
      return region.value
    end)
    assert.near((1 + 2 + 3 * 6) / 8, by_value:of(layout, { importance = { 1, 1, 6 } }), 1e-12)
    local sums = cost.pairs(function(a, b)
      return a.value + b.value
    end)
    assert.near((3 * 1 + 5 * 3.5) / 4.5, sums:of(layout, { importance = { 1, 1, 6 } }), 1e-12)
  end)

  it("keeps the neighbours of the regions that count", function()
    local states = support.sample("us-states"):filter("state!=AK,HI,PR")
    local function weight(region)
      return region.division == "New England" and 30 or 1
    end
    local lost, weighed =
      cost.measure("adjacency") + cost.measure("angle") / 90, { importance = weight }
    local plain, steered =
      tw.auto(states, { effort = 0.1 }), tw.auto(states, { effort = 0.1, importance = weight })
    assert.is_true(lost:of(steered, weighed) < lost:of(plain, weighed))
  end)

  it("refuses a weight below 0", function()
    support.fails(function()
      tw.auto(support.squares("ab"), { importance = { 1, -1 } })
    end, '"2,1"', "at least 0")
  end)
end)

describe("pins, groups and relations hold together", function()
  local PINS = {
    { id = "2,2", col = 0, row = 4 },
    { col = 5, row = 0 },
    { id = "1,2", relation = "east", other = "3,1" },
    { id = "4,1", relation = "touches", other = "6,2" },
    { id = "4,4", relation = "rim" },
  }
  local function with(options)
    options.pins, options.group = PINS, "zone"
    return options
  end
  local few = { value = "value", swaps = 2e4 }
  local WAYS = {
    auto = function()
      return tw.auto(map, with({ effort = 0.1 }))
    end,
    ["auto with a cost"] = function()
      return tw.auto(map, with({ effort = 0.1, minimise = COSTS.mixed }))
    end,
    ["auto with gaps"] = function()
      return tw.auto(map, with({ effort = 0.1, gaps = true }))
    end,
    spatial = function()
      return tw.arrange.spatial(map, tiles, with({}))
    end,
    data = function()
      return tw.arrange.data(map, tiles, with({ value = "value", swaps = 2e4 }))
    end,
    hybrid = function()
      return tw.arrange.hybrid(map, tiles, with({ value = "value", slack = 3, swaps = 2e4 }))
    end,
    hierarchy = function()
      return tw.arrange.hierarchy(map, tiles, { { by = "zone" }, few }, { pins = PINS })
    end,
    ["hierarchy of a group"] = function()
      return tw.arrange.hierarchy(map, tiles, { few }, with({}))
    end,
    ["anneal on fixed tiles"] = function()
      return tw.anneal(start, with({ minimise = cost.correlation("value"), swaps = 2e4 }))
    end,
    ["anneal for geography"] = function()
      return tw.anneal(start, with({ minimise = cost.geography(), swaps = 2e4 }))
    end,
    ["anneal on moving tiles"] = function()
      return tw.anneal(
        start,
        with({ minimise = cost.correlation("value"), tiles = "moving", swaps = 2e4 })
      )
    end,
  }
  for name, make in pairs(WAYS) do
    it("in " .. name, function()
      local layout = make()
      local used, rim = cells_of(layout), layout:tile("4,4")
      support.is_valid(layout)
      assert.same({ 0, 4 }, { layout:tile("2,2").col, layout:tile("2,2").row })
      assert.is_nil(used["5,0"])
      assert.is_true(layout:tile("1,2").x > layout:tile("3,1").x)
      assert.is_true(support.distance(layout:tile("4,1"), layout:tile("6,2")) < 1.5)
      local shared = 0
      for _, step in ipairs({ { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } }) do
        shared = shared + (used[rim.col + step[1] .. "," .. rim.row + step[2]] and 1 or 0)
      end
      assert.is_true(shared < 4)
      assert.same({ a = 1, b = 1, c = 1, d = 1 }, support.pieces(layout, map:texts("zone")))
      if name:find("gaps") then
        for _, pair in ipairs(support.side_pairs(layout)) do
          assert.equal(map:region(pair[1]).zone, map:region(pair[2]).zone)
        end
      end
    end)
  end

  it("through any search that is set against them", function()
    for seed = 1, 8 do
      local land = support.archipelago(seed, 7, 6)
      local grid = tw.tiles.compact(land, { tile = seed % 2 == 0 and "hex" or "square" })
      local apart = cost.pairs(function(a, b)
        return a.zone == b.zone and 1 or 0
      end, { by = "zone" })
      local from = tw.arrange.hierarchy(land, grid, { { by = "zone" } })
      local layout = tw.anneal(from, { minimise = apart, group = "zone", swaps = 2e4, seed = seed })
      assert.same(
        support.pieces(from, land:texts("zone")),
        support.pieces(layout, land:texts("zone"))
      )
      assert.is_true(apart:of(layout) < apart:of(from))
    end
  end)

  it("or the conflict is named", function()
    support.fails(function()
      tw.arrange.spatial(map, tiles, { pins = { { id = "1,1", col = 40, row = 0 } } })
    end, "not one of the tiles", "column 40")
    support.fails(function()
      local touching = { { id = "1,1", relation = "touches", other = "4,1" } }
      tw.auto(map, { effort = 0, group = "zone", gaps = true, pins = touching })
    end, "gaps between their groups")
    support.fails(function()
      tw.arrange.hierarchy(map, tiles, { { by = "zone" } }, {
        group = function(region)
          return region.index % 2
        end,
      })
    end, "cut across")
  end)
end)

describe("the commands", function()
  local pins = support.file("pins.csv", "id,col,row,relation\nOhio,4,3,\nKansas,,,rim\n")
  for _, command in ipairs({
    "hybrid --value high --slack 0.5 --swaps 1e5 --group division",
    "hierarchy --zones division=spatial",
    "tiles --group division --gaps --effort 0.1 --importance population",
  }) do
    it("keep pins and groups: " .. command, function()
      local out = support.folder() .. "/l.csv"
      local result = support.run(
        ("%s --data data/us-states.csv --where state!=AK,HI,PR --pin %s -o %s -- data/us-states.shp"):format(
          command,
          pins,
          out
        )
      )
      assert.equal(0, result.status, result.err)
      local states = support.sample("us-states"):filter("state!=AK,HI,PR")
      local layout = tw.read_layout(out, states)
      assert.same({ 4, 3 }, { layout:tile("39").col, layout:tile("39").row })
      for _, count in pairs(support.pieces(layout, states:texts("division"))) do
        assert.equal(1, count)
      end
    end)
  end
end)

describe("a cost", function()
  it("prints as the sum of its terms", function()
    local sum = cost.distortion() - 2 * cost.correlation("index")
    assert.equal("cost 1 distortion - 2 correlation", tostring(sum))
  end)
end)
