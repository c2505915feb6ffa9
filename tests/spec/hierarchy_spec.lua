local support = require("support.init")
local tw = require("tilewright")

local function assert_connected(layout, ...)
  support.is_valid(layout)
  for _, by in ipairs({ ... }) do
    for zone, count in pairs(support.pieces(layout, layout.map:texts(by))) do
      assert(count == 1, ("%s is in %d pieces on %s"):format(zone, count, layout))
    end
  end
end

local function mean_tile(layout, zone)
  local x, count = 0, 0
  for index, region in layout.map:regions() do
    if region.zone == zone then
      x, count = x + layout:tile(index).x, count + 1
    end
  end
  return x / count
end

describe("a hierarchy", function()
  it("keeps every zone of every level in one piece on a compact grid", function()
    local ways = { "spatial", "data", "shrink", "hybrid" }
    for seed = 1, 96 do
      local map = support.scatter(1 + seed * 7 % 110, seed)
      local tiles = tw.tiles.compact(map, { tile = tw.tiles.tilings[seed % 6 + 1] })
      local way = ways[seed // 6 % 4 + 1]
      assert_connected(
        tw.arrange.hierarchy(map, tiles, {
          { by = "outer", arrange = ways[seed // 24 % 3 + 1], value = "value", swaps = 500 },
          {
            by = "inner",
            arrange = way,
            slack = way == "hybrid" and 0.3 or nil,
            swaps = 500,
            lambda = seed % 5 == 0 and 1 or nil,
          },
          { arrange = ways[seed % 2 + 1], swaps = 500 },
        }),
        "outer",
        "inner"
      )
    end
  end)

  it("does so for the counties by division and state, without the last resort", function()
    local map = support.sample("us-counties")
    for _, tile in ipairs({ "square", "hex", "triangle" }) do
      local said, layout = support.said(function()
        return tw.arrange.hierarchy(
          map,
          tw.tiles.compact(map, { tile = tile }),
          { { by = "division" }, { by = "state" } }
        )
      end)
      assert.equal("\n", said)
      for _, by in ipairs({ "division", "state" }) do
        for _, count in pairs(layout:pieces(by)) do
          assert.equal(1, count)
        end
      end
    end
  end)

  it("reproduces a map whose zones are blocks", function()
    local map = support.squares("aabb aabb ccdd ccdd")
    for _, way in ipairs({ tw.arrange.spatial, "shrink" }) do
      local layout =
        tw.arrange.hierarchy(map, tw.tiles.compact(map), { { by = "zone", arrange = way } })
      assert.near(0, layout:measure().S, 1e-12)
    end
  end)

  it("orders zones by the sum or by the mean of their values", function()
    -- The sums are 12, 6 and 9, and the means 2, 6 and 3. In a row, the middling one goes between.
    local map = support.squares("aaaaaabccc"):with("v", { 2, 2, 2, 2, 2, 2, 6, 3, 3, 3 })
    local function middle(values, aggregate)
      local level =
        { by = "zone", arrange = tw.arrange.data, value = values, aggregate = aggregate }
      local layout = tw.arrange.hierarchy(map, tw.tiles.compact(map), { level })
      local order = { "a", "b", "c" }
      table.sort(order, function(a, b)
        return mean_tile(layout, a) < mean_tile(layout, b)
      end)
      return order[2]
    end
    assert.equal("c", middle("v", "sum"))
    assert.equal("c", middle("v", "mean"))
    local other = { 2, 2, 2, 2, 2, 2, 4, 9, 9, 9 } -- sums 12, 4, 27; means 2, 4, 9
    assert.equal("a", middle(other, "sum"))
    assert.equal("b", middle(other, "mean"))
  end)

  it("raises D with a data level for the regions, and leaves the zones' tiles alone", function()
    local map = support.scatter(90, 11)
    local tiles = tw.tiles.compact(map)
    local plain = tw.arrange.hierarchy(map, tiles, { { by = "outer", value = "value" } })
    local sorted = tw.arrange.hierarchy(
      map,
      tiles,
      { { by = "outer" }, { arrange = "data", value = "value", swaps = 20000 } }
    )
    assert.is_true(sorted:measure().D > plain:measure().D + 0.2)
    for region, tile in ipairs(sorted.tile_of) do
      assert.equal(map:region(region).outer, map:region(plain.region_of[tile]).outer)
    end
  end)

  it("takes a recipe's own way to arrange a level", function()
    local map = support.squares("aabb")
    local function backwards(zones, tiles)
      return tw.layout(zones, tiles, { 2, 1 })
    end
    local layout =
      tw.arrange.hierarchy(map, tw.tiles.compact(map), { { by = "zone", arrange = backwards } })
    assert.same({ 3, 4, 1, 2 }, layout.tile_of)
  end)

  it("names a zone that other tiles cannot hold in one piece", function()
    local map = support.squares("aaab")
    local said, layout = support.said(function()
      return tw.arrange.hierarchy(
        map,
        tw.tiles.from_cells({ { 0, 0 }, { 1, 0 }, { 5, 0 }, { 6, 0 } }),
        { { by = "zone" } }
      )
    end)
    support.has(said, '1 zone in one piece: "a"')
    assert.same({ a = 2, b = 1 }, layout:pieces("zone"))
  end)

  it("can always fall back on a walk through the grid", function()
    local zones = require("tilewright.layouts.constraints.zones")
    local connect = zones.connect
    zones.connect = function()
      return false
    end
    finally(function()
      zones.connect = connect
    end)
    for seed = 1, 36 do
      local map = support.scatter(3 * seed, seed)
      local tiles = tw.tiles.compact(map, { tile = tw.tiles.tilings[seed % 6 + 1] })
      assert_connected(
        tw.arrange.hierarchy(map, tiles, { { by = "outer" }, { by = "inner" } }),
        "outer",
        "inner"
      )
    end
  end)
end)
