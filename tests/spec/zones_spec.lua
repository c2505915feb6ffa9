local support = require("support.init")
local tw = require("tilewright")

local STATES = "hierarchy data/us-states.shp --data data/us-states.csv "

local function towns()
  return tw.points({
    { id = "a", x = 0, y = 0, land = "W", zone = "A", rate = 10, people = 1, party = "red" },
    { id = "b", x = 0, y = 1, land = "W", zone = "A", rate = 20, people = 1, party = "red" },
    { id = "c", x = 1, y = 0, land = "W", zone = "A", rate = 60, people = 8, party = "blue" },
    { id = "d", x = 3, y = 0, land = "W", zone = "B", rate = 4, people = 3, party = "blue" },
    { id = "e", x = 3, y = 1, land = "W", zone = "B", people = 5 },
    { id = "f", x = 6, y = 1, land = "E", zone = "C", people = 2 },
  })
end

--- What the arranger of a level of zones is given.
local function given(level, outer)
  local map, seen = towns(), nil
  level.by = "zone"
  level.arrange = function(zones, tiles, options, context)
    seen = { zones = zones, value = options.value, context = context }
    return tw.arrange.spatial(zones, tiles, options)
  end
  support.said(function()
    tw.arrange.hierarchy(map, tw.tiles.compact(map), outer and { outer, level } or { level })
  end)
  return seen
end

local function states()
  return select(
    2,
    support.said(function()
      return tw.read("data/us-states.shp"):join("data/us-states.csv"):filter("state!=AK,HI")
    end)
  )
end

local function assert_apart(layout, by)
  local keys = layout.map:texts(by)
  support.is_valid(layout)
  for zone, count in pairs(support.pieces(layout, keys)) do
    assert(count == 1, zone .. " is in pieces")
  end
  for tile, region in ipairs(layout.region_of) do
    for _, other in ipairs(layout.tiles:beside(tile)) do
      assert(other == 0 or keys[layout.region_of[other]] == keys[region], "two zones touch")
    end
  end
end

describe("an arranger of zones", function()
  it("sees every column, aggregated", function()
    local zones = given({}).zones
    assert.same({ "A", "B", "C" }, zones.ids)
    assert.same({ 90, 4, false }, zones:values("rate"))
    assert.same({ "red", "blue", "" }, zones:texts("party"))
    assert.same({ "W", "W", "E" }, zones:texts("land"))
  end)

  it("sees weighted means, the weight's sum and the heaviest category", function()
    local seen = given({ aggregate = "mean", weight = "people", value = "rate" })
    assert.same({ (10 + 20 + 8 * 60) / 10, 4, false }, seen.value)
    assert.same(seen.value, seen.zones:values("rate"))
    assert.same({ 10, 8, 2 }, seen.zones:values("people"))
    assert.same({ "blue", "blue", "" }, seen.zones:texts("party"))
  end)

  it("sees a way for each column, and a function's results", function()
    local function range(values, members, name)
      assert.equal("rate", name)
      return 100 * members.count + math.max(table.unpack(values)) - math.min(table.unpack(values))
    end
    local zones = given({ aggregate = { "max", rate = range } }).zones
    assert.same({ 350, 200, false }, zones:values("rate"))
    assert.same({ 8, 5, 2 }, zones:values("people"))
  end)

  it("sees the members and the zones around them", function()
    local context = given({}, { by = "land" }).context
    assert.same({ "a", "b", "c" }, context.members[1].ids)
    assert.same({ "d", "e" }, context.members[2].ids)
    assert.same({ "W", 5 }, { context.parent.name, context.parent.map.count })
    assert.same({ "", 6 }, { context.parent.parent.name, context.parent.parent.map.count })
    assert.is_nil(context.parent.parent.parent)
  end)

  it("gets each column of a value, with its weight", function()
    local value = given({ value = "rate=2,party", aggregate = "median" }).value
    assert.same({ { 20, 4, false }, 2 }, { value[1].values, value[1].weight })
    assert.same({ { "red", "blue", false }, 1 }, { value[2].values, value[2].weight })
  end)

  it("is not reached by a wrong aggregate", function()
    local function words()
      return "many"
    end
    for message, level in pairs({
      ["is for a mean"] = { weight = "people" },
      ["cannot be negative"] = { aggregate = "mean", weight = { 1, 1, 1, 1, 1, -1 } },
      ['gave many for the zone "A"'] = { aggregate = words },
      ["rat"] = { aggregate = { rat = "mean" } },
      ["average"] = { aggregate = { rate = "average" } },
    }) do
      support.fails(function()
        given(level)
      end, message)
    end
  end)
end)

describe("zones", function()
  it("are arranged by several columns, some constant, missing or categories", function()
    for seed = 1, 6 do
      local map = support.scatter(7 * seed, seed)
      local value = {
        "outer",
        "value",
        function()
          return 1
        end,
        function(region)
          return region.inner ~= "z1" and region.x or region.index == 1 and 0 or nil
        end,
      }
      local _, layout = support.said(function()
        return tw.arrange.hierarchy(map, tw.tiles.compact(map), {
          { by = "inner", arrange = "data", aggregate = "mean", swaps = 500 },
          { arrange = "hybrid", slack = 1, value = value, swaps = 500 },
        })
      end)
      support.is_valid(layout)
    end
  end)

  it("keep the tiles that a method gave them, with outline", function()
    local map = states()
    local start = tw.auto(map, { group = "division", effort = 0.05 })
    local layout = tw.arrange.hierarchy(map, start.tiles, {
      { by = "division", arrange = "outline" },
      { arrange = "data", value = "high", swaps = 2000 },
    })
    local zones = map:texts("division")
    for tile, region in ipairs(start.region_of) do
      assert.equal(zones[region], zones[layout.region_of[tile]])
    end
    assert.not_same(start.region_of, layout.region_of)
  end)

  it("lie apart with gaps, each in one piece", function()
    for seed, tile in ipairs(tw.tiles.tilings) do
      local map = support.scatter(10 + 9 * seed, seed)
      local _, layout = support.said(function()
        return tw.arrange.hierarchy(map, tw.tiles.compact(map, { tile = tile }), {
          { by = "outer", arrange = "data", value = "value", gaps = true, swaps = 500 },
          { by = "inner", gaps = seed % 2 == 0 },
        })
      end)
      assert_apart(layout, seed % 2 == 0 and "inner" or "outer")
    end
  end)

  it("lie apart with --gaps, however they are arranged", function()
    for _, zones in ipairs({ "division=data", "division=outline --effort 0.05" }) do
      local path = support.folder() .. "/zones.csv"
      local flags = "--where state!=AK,HI --value high,low --gaps --zones %s -o %s"
      assert.equal(0, support.run(STATES .. flags:format(zones, path)).status)
      assert_apart(tw.read_layout(path, states()), "division")
    end
  end)
end)

describe("a hierarchy's steps", function()
  it("shrink each zone towards its place by lambda, and change nothing", function()
    local map, steps = support.scatter(40, 3), {}
    local tiles, levels = tw.tiles.compact(map), { { by = "outer", lambda = 0.25 } }
    local layout = tw.arrange.hierarchy(map, tiles, levels, {
      watch = function(step)
        steps[#steps + 1] = step
      end,
    })
    assert.same(tw.arrange.hierarchy(map, tiles, levels).tile_of, layout.tile_of)
    assert.equal(1, #steps)
    local step, count, keys = steps[1], 0, map:texts("outer")
    for _, zone in ipairs(step.zones) do
      for _, region in ipairs(zone.regions) do
        local before = support.distance(step.fitted[region], zone.place)
        assert.near(before / 4, support.distance(step.sites[region], zone.place), 1e-9)
        assert.equal(zone.key, keys[layout.region_of[step.layout.tile_of[region]]])
        count = count + 1
      end
    end
    assert.equal(40, count)
  end)

  it("are drawn by --steps", function()
    local path = support.folder() .. "/steps.svg"
    local run = support.run(STATES .. "--zones division --lambda 0.25 --steps -o " .. path)
    assert.equal(0, run.status)
    support.has(support.read(path), "The zone layout", "λ = 0.25", "The layout")
  end)
end)
