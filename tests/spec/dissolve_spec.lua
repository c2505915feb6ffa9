local support = require("support.init")
local tw = require("tilewright")

local function strip(rows)
  for i, row in ipairs(rows) do
    row.id, row.rings = "r" .. i, { { { i, 0 }, { i + 1, 0 }, { i + 1, 1 }, { i, 1 } } }
  end
  return tw.polygons(rows)
end

local map = strip({
  { zone = "a", income = 10, age = 30, people = 1, homes = 1 },
  { zone = "a", income = 20, age = 50, people = 3, homes = 1 },
  { zone = "a", age = 70, people = 4, homes = 2 },
  { zone = "b", income = 7, age = 20, people = 0, homes = 5 },
})

describe("dissolving", function()
  it("weights means by the regions that have a value, and counts all", function()
    local zones = map:dissolve(
      "zone",
      { mean = { "income", "age" }, sum = { "people" }, weight = "people", count = "parts" }
    )
    assert.same({ (10 + 60) / 4, false }, zones:values("income"))
    assert.same({ (30 + 150 + 280) / 8, false }, zones:values("age"))
    assert.same({ 8, 0 }, zones:values("people"))
    assert.same({ "3", "1" }, zones:texts("parts"))
  end)

  it("takes one column without a list, as table:group does", function()
    local zones = map:dissolve("zone", { sum = "homes", mean = "age", weight = "homes" })
    assert.same({ 4, 5 }, zones:values("homes"))
    assert.same({ (30 + 50 + 140) / 4, 20 }, zones:values("age"))
  end)

  it("takes a weight for each column", function()
    local zones =
      map:dissolve("zone", { mean = { "income", "age" }, weight = { AGE = "homes" }, count = true })
    assert.same({ 15, 7 }, zones:values("income"))
    assert.same({ (30 + 50 + 140) / 4, 20 }, zones:values("age"))
    assert.same({ 3, 1 }, zones:values("count"))
  end)

  it("gives a column for each way that a column is named under", function()
    local zones = map:dissolve("zone", { min = { "age" }, max = { "age" }, median = { "age" } })
    assert.same({ 30, 20 }, zones:values("age_min"))
    assert.same({ 70, 20 }, zones:values("age_max"))
    assert.same({ 50, 20 }, zones:values("age_median"))
  end)

  it("gives the same weighted mean in two steps as in one", function()
    math.randomseed(5)
    local rows = {}
    for i = 1, 30 do
      rows[i] = { all = "x", zone = "z" .. i // 7, v = math.random(), w = math.random(1, 99) }
    end
    local options = { mean = { "v" }, sum = { "w" }, weight = "w" }
    local once = strip(rows):dissolve("all", options)
    local twice = strip(rows):dissolve("zone", options):dissolve("all", options)
    assert.near(once:values("v")[1], twice:values("v")[1], 1e-12)
  end)

  it("tells of values that have no weight", function()
    local said = support.said(function()
      map:dissolve("zone", { mean = { "age" }, weight = "income" })
    end)
    support.has(said, '"age" leaves out 1 region without a weight: "r3"')
  end)

  it("refuses weights and counts that make no sense", function()
    for message, options in pairs({
      ['the weight of "r2" is -1'] = { mean = { "age" }, weight = { 1, -1, 1, 1 } },
      ["a weight is for means"] = { sum = { "age" }, weight = "people" },
      ['"income" has a weight, but no mean'] = { mean = { "age" }, weight = { income = "homes" } },
      ['did you mean "people"'] = { mean = { "age" }, weight = "poeple" },
      ['cannot be called "people" too'] = { sum = { "people" }, count = "people" },
    }) do
      support.fails(function()
        map:dissolve("zone", options)
      end, message)
    end
  end)
end)
