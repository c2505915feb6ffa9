-- What scripts hand in and get back: arrangers of their own, and columns that are totalled twice.
local support = require("support.init")
local tw = require("tilewright")

describe("a hierarchy's own arranger", function()
  local map = support.squares("aabb aabb ccdd ccdd")
  local tiles = tw.tiles.compact(map)

  local function with(arrange)
    return tw.arrange.hierarchy(
      map,
      tiles,
      { { by = "zone", arrange = arrange }, { arrange = arrange } }
    )
  end

  it("may return its map in another order", function()
    local straight = with(function(part, room)
      return tw.arrange.spatial(part, room)
    end)
    local turned = with(function(part, room)
      return tw.arrange.spatial(part, room):with_map(part:select({ 2, 3, 4, 1 }))
    end)
    assert.same(straight.tile_of, turned.tile_of)
  end)

  it("may not return other regions", function()
    support.fails(function()
      with(function(_, room)
        return tw.arrange.spatial(support.scatter(4, 1), room)
      end)
    end, "a layout of the map")
  end)
end)

describe("map:dissolve", function()
  it("keeps the sum and the mean of one column", function()
    local map = support.squares("aab")
    local zones = map:dissolve("zone", { sum = { "value" }, mean = { "value" } })
    assert.same({ 3, 3 }, zones:values("value_sum"))
    assert.same({ 1.5, 3 }, zones:values("value_mean"))
    assert.same({ 3, 3 }, map:dissolve("zone", { sum = { "value" } }):values("value"))
  end)
end)
