local support = require("support.init")
local tw = require("tilewright")

local map = tw.read("data/us-states.shp", { id = "GEOID", name = "name" })
  :filter("GEOID!=02,11,15,72")
local tiles = tw.tiles.compact(map)

-- `value_at(region, year)` gives a number, or nil for no row.
local function over(years, value_at)
  local rows = {}
  for region, id in ipairs(map.ids) do
    for year = 2001, 2000 + years do
      local value = value_at(region, year)
      if value then
        rows[#rows + 1] = { key = id, year = year, a = value, b = region % 7 }
      end
    end
  end
  return map:join(rows, { key = "key", time = "year" })
end

local function noise(region, year)
  return math.sin(region * region * year)
end

local function arranged(timed, options)
  options.value, options.slack, options.swaps = options.value or "a", 0.3, 2e4
  return tw.arrange.series(timed, tiles, options)
end

local function total_moved(steps)
  local total = 0
  for _, step in ipairs(steps) do
    total = total + step.moved
  end
  return total
end

describe("a series", function()
  it("counts the slack from the spatial layout at every time, and counts its moves", function()
    local timed, spatial = over(5, noise), tw.arrange.spatial(map, tiles)
    for seed = 1, 3 do
      local steps = arranged(timed, { seed = seed })
      assert.equal(5, #steps)
      for i, step in ipairs(steps) do
        local moved, column = 0, "a " .. step.time
        for region, tile in ipairs(step.layout.tile_of) do
          moved = moved + (i > 1 and steps[i - 1].layout.tile_of[region] ~= tile and 1 or 0)
        end
        assert.equal(moved, step.moved)
        assert.is_true(step.S <= tw.cost.distortion():of(spatial) + 0.3 + 1e-9)
        assert.near(tw.cost.correlation(column):of(step.layout), step.D, 1e-9)
        assert.same(timed:values(column), step.layout.map:values("a"))
      end
    end
  end)

  it("moves nothing at a high price, and gains D by moving at none", function()
    local timed = over(3, noise)
    local still, free = arranged(timed, { price = 1e3 }), arranged(timed, { price = 0 })
    assert.equal(0, total_moved(still))
    assert.is_true(total_moved(free) > 0)
    assert.is_true(free[1].D + free[2].D + free[3].D > still[1].D + still[2].D + still[3].D)
  end)

  it("takes one time, a constant, absent regions and several columns", function()
    assert.equal(1, #arranged(over(1, noise), {}))
    local constant = arranged(
      over(2, function()
        return 4
      end),
      {}
    )
    assert.same({ 0, 0, 0 }, { constant[1].D, constant[2].D, total_moved(constant) })
    local gappy = over(3, function(region, year)
      return region ~= year - 2000 and noise(region, year) or nil
    end)
    for _, step in ipairs(arranged(gappy, { value = "a,b" })) do
      local a, b = tw.cost.correlation("a"), tw.cost.correlation("b")
      assert.equal(48, #step.layout.tile_of)
      assert.near((a + b):of(step.layout) / 2, step.D, 1e-9)
    end
  end)

  it("keeps groups whole at every time", function()
    local timed = over(3, noise):join("data/us-states.csv", { key = "fips" })
    for _, step in ipairs(arranged(timed, { group = "division" })) do
      for _, pieces in pairs(support.pieces(step.layout, timed:texts("division"))) do
        assert.equal(1, pieces)
      end
    end
  end)

  it("keeps a pin at every time", function()
    local pins = support.file("pins.csv", "id,relation,other\nTexas,north,Kansas\n")
    for _, step in ipairs(arranged(over(3, noise), { pins = pins })) do
      assert.is_true(step.layout:tile("Texas").y > step.layout:tile("Kansas").y)
    end
  end)

  it("chooses times by list, range and step, and names one that it lacks", function()
    local timed, labels = over(7, noise), {}
    local options = { value = "a", times = "2006,2001..2005:2" }
    for i, step in ipairs(tw.arrange.series(timed, tiles, options)) do
      labels[i] = step.time
    end
    assert.same({ "2001", "2003", "2005", "2006" }, labels)
    assert.error_matches(function()
      arranged(timed, { times = { 1999 } })
    end, "from 2001 to 2007")
    assert.error_matches(function()
      arranged(map, {})
    end, "has no times")
  end)
end)

describe("hybrid --time", function()
  local COMMAND = "hybrid data/us-states.shp --data data/us-incomes.csv --time year --swaps 1e4 -q "

  it("writes a file for each time, all with one legend", function()
    local stem = support.folder() .. "/income-"
    support.run(
      COMMAND
        .. ("--value income --times 1930,2000 --slack 0.3 -o '%s{time}.svg' -o '%s{time}.csv'"):format(
          stem,
          stem
        )
    )
    local legends = {}
    for i, year in ipairs({ 1930, 2000 }) do
      legends[i] = assert(support.read(stem .. year .. ".svg"):match('id="legend".*'))
      assert.equal(52, tw.read_layout(stem .. year .. ".csv").map.count)
    end
    assert.equal(legends[1], legends[2])
  end)

  it("makes one layout of a column that names its time, and a frontier of listed slacks", function()
    local path = support.folder() .. "/curve.csv"
    support.run(COMMAND .. "--value 'income 2000' --frontier 0.1,0.25 -o " .. path)
    local slacks = {}
    for slack in support.read(path):gmatch("\n%d+,%a+,([^,]+)") do
      slacks[#slacks + 1] = tonumber(slack)
    end
    assert.same({ 0, 0.1, 0.25, 0, 0.1, 0.25 }, slacks)
  end)

  it("leaves any other word after --frontier alone", function()
    local declared =
      { { "map", positional = true }, { "frontier", type = "boolean", or_numbers = true } }
    local args = tw.params(declared, { "--frontier", "1.shp" })
    assert.same({ true, "1.shp" }, { args.frontier, args.map })
  end)
end)
