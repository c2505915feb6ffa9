local lists = require("tilewright.base.lists")
local support = require("support.init")
local tw = require("tilewright")

-- Squares that do not touch, scattered over a grid.
local function islets(columns, rows, seed)
  math.randomseed(seed)
  return tw.polygons(lists.fill(columns * rows, function(i)
    local x, y = (i - 1) % columns + 0.3 * math.random(), (i - 1) // columns + 0.3 * math.random()
    return { rings = { support.box(x, y, x + 0.5, y + 0.5) } }
  end))
end

local function extent(layout, axis)
  local values = lists.fill(layout.map.count, function(region)
    return layout:tile(region)[axis]
  end)
  return math.max(table.unpack(values)) - math.min(table.unpack(values)) + 1
end

for _, method in ipairs({ "centroid", "snake", "coherent" }) do
  describe("the islands of the method " .. method, function()
    local function layout_of(map, tile)
      return tw.candidates[method](map, { tile = tile, limit = 8 }):layout()
    end

    it("lie in their gulf, though they must touch its shores", function()
      local rows = { { id = "isle", rings = { support.box(3.3, 3.3, 3.7, 3.7) } } }
      for i = 0, 48 do
        local x, y = i % 7, i // 7
        if y ~= 3 or x > 4 then
          table.insert(rows, { id = x .. "," .. y, rings = { support.box(x, y, x + 1, y + 1) } })
        end
      end
      local layout = layout_of(tw.polygons(rows), "square")
      support.keeps_land(layout)
      for _, shore in ipairs({ "3,2", "3,4" }) do
        assert.is_true(support.distance(layout:tile("isle"), layout:tile(shore)) < 2.3)
      end
    end)

    it("keep their order between two lands, with water round them", function()
      local layout = layout_of(support.squares("aaa.....ddd aaa.b.c.ddd aaa.....ddd"), "square")
      local row = { "3,2", "5,2", "7,2", "9,2" }
      for i = 2, #row do
        local from, to = layout:tile(row[i - 1]), layout:tile(row[i])
        assert.is_true(to.x - from.x >= (i == 3 and 1 or 2) and to.x - from.x <= 3)
        assert.near(from.y, to.y, 1)
      end
    end)

    it("stay side by side when they are drawn in from afar", function()
      local row, sea = ("a"):rep(14), ("."):rep(50)
      local map = support.squares(("%s %s%sb.c %s"):format(row, row, sea, row))
      local layout = layout_of(map, "square")
      local near, far = layout:tile("65,2"), layout:tile("67,2")
      assert.is_true(layout:tile("14,2").x < near.x and near.x < far.x)
      assert.is_true(extent(layout, "x") <= 14 + 5)
    end)
  end)
end

describe("an archipelago", function()
  it("packs closer than with water round each islet", function()
    local layout = tw.candidates.centroid(islets(6, 5, 1)):layout()
    assert.is_true(extent(layout, "x") * extent(layout, "y") < 11 * 9)
  end)

  it("shuts in no water, and keeps west from east, on every tiling", function()
    for seed, tile in ipairs(tw.tiles.tilings) do
      local layout = tw.candidates.centroid(islets(12, 9, seed), { tile = tile }):layout()
      support.keeps_land(layout)
      for first = 1, 108, 12 do
        for region = first, first + 7 do
          assert.is_true(layout:tile(region).x < layout:tile(region + 4).x)
        end
      end
    end
  end)
end)
