-- Seas, islands and dense cities in the automatic method. Each map has one plainly right layout.
local support = require("support.init")
local tw = require("tilewright")

local EFFORT = 0.15

local function region(id, left, bottom, right, top)
  return { id = id, rings = { support.box(left, bottom, right, top) } }
end

local function rows_of(picture)
  local rows, map = {}, support.squares(picture)
  for index, square in map:regions() do
    local ring = {}
    for k, point in ipairs(map:rings(index)[1]) do
      ring[k] = { point.x, point.y }
    end
    rows[index] = { id = square.id, rings = { ring } }
  end
  return rows
end

local function places(layout)
  local found = {}
  for _, id in ipairs(layout.map.ids) do
    found[id] = { layout:tile(id).col, layout:tile(id).row }
  end
  return found
end

for _, tile in ipairs({ "square", "hex" }) do
  describe("on " .. tile .. " tiles", function()
    local function auto(map)
      return tw.auto(map, { tile = tile, effort = EFFORT })
    end

    it("an island stays at the head of its gulf, whichever way that opens", function()
      for _, turn in ipairs({ 0, 90, 180 }) do
        local rows = rows_of("aaaaaaa aaaaaaa .....aa aaaaaaa aaaaaaa")
        table.insert(rows, region("isle", 5.3, -2.7, 5.7, -2.3))
        local layout = auto(tw.polygons(rows):transform({ rotate = turn }))
        for _, shore in ipairs({ "5,2", "5,4", "6,3" }) do
          assert.is_true(support.distance(layout:tile("isle"), layout:tile(shore)) < 2.3)
        end
        assert.equal(0, layout:measure().reversed)
      end
    end)

    it("a tail runs on in order", function()
      local rows, bottom = rows_of("aaa aaa aaa aaa"), 0
      for i, length in ipairs({ 2, 4, 1, 4, 3 }) do
        table.insert(rows, region("tail" .. i, 3, bottom, 4, bottom + length))
        bottom = bottom + length
      end
      local layout = auto(tw.polygons(rows))
      for i = 2, 5 do
        local below, above = layout:tile("tail" .. i - 1), layout:tile("tail" .. i)
        assert.is_true(above.y > below.y and support.distance(above, below) < 1.5)
      end
    end)

    it("an archipelago packs closely, in its order", function()
      local rows = {}
      for i = 0, 15 do
        local x, y = i % 4 * 3 + i // 4 % 2 * 0.5, i // 4 * 3
        rows[i + 1] = region("i" .. i, x, y, x + 1, y + 1)
      end
      local measured = auto(tw.polygons(rows)):measure()
      assert.is_true(measured.fill > 0.55) -- with a cell of water all round each, a third
      assert.equal(0, measured.reversed)
    end)

    it("a large lake stays open, and a pond does not", function()
      local lake = auto(support.squares("aaaaaaa aaaaaaa aa...aa aa...aa aaaaaaa aaaaaaa"))
      assert.equal(1, lake:measure().holes)
      assert.equal(0, auto(support.squares("aaaaa aaaaa aa.aa aaaaa aaaaa")):measure().holes)
    end)

    it("a dense city on the coast does not push past the northern row", function()
      local rows = {}
      for i = 0, 8 do
        local x, y = i % 3 * 10, i // 3 * 10
        rows[i + 1] = region("rural" .. i, x, y, x + 10, y + 10)
      end
      for i = 0, 48 do
        local x, y = 30 + i % 7 * 0.3, 14 + i // 7 * 0.3
        table.insert(rows, region("city" .. i, x, y, x + 0.3, y + 0.3))
      end
      local layout = auto(tw.polygons(rows))
      local top = layout.tiles:bounds().top
      for i = 6, 8 do
        assert.is_true(top - layout:tile("rural" .. i).y < 1)
      end
      local in_city = layout:pieces(function(found)
        return found.id:match("%a+")
      end)
      assert.equal(1, in_city.city)
    end)
  end)
end

describe("the order of the records", function()
  local function shuffled(map, seed)
    math.randomseed(seed)
    local order = {}
    for i = 1, map.count do
      table.insert(order, math.random(i), i)
    end
    return map:select(order)
  end

  it("changes no layout, with or without groups, weights and costs", function()
    for seed = 1, 6 do
      local map = seed == 6 and support.scatter(30, seed) or support.archipelago(seed, 7, 5)
      local options = { effort = 0.02, tile = tw.tiles.tilings[seed] }
      if seed == 2 then
        options.group, options.importance = "zone", "value"
      elseif seed == 3 then
        options.minimise = tw.cost.geography() - tw.cost.correlation("value")
      end
      assert.same(places(tw.auto(map, options)), places(tw.auto(shuffled(map, seed), options)))
    end
  end)

  it("changes none of a file in degrees, which is projected as it is read", function()
    local states, layouts = support.sample("us-states"), {}
    for seed = 1, 2 do
      local path = support.folder() .. "/states.geojson"
      shuffled(states, seed):save(path)
      layouts[seed] = places(tw.auto(tw.read(path), { effort = 0.05 }))
    end
    assert.same(layouts[1], layouts[2])
  end)

  it("still gives a cost's list to the regions that it was written for", function()
    local map, wanted = shuffled(support.squares("aaa aaa aaa"), 1), {}
    for index, found in map:regions() do
      wanted[index] = found.id == "2,2" and "top" or "other"
    end
    local lift = tw.cost.places(function(found, tile)
      return wanted[found.index] == "top" and -tile.y or tile.y / 8
    end)
    local layout = tw.auto(map, { minimise = lift, effort = 0.1 })
    assert.near(layout.tiles:bounds().top - 0.5, layout:tile("2,2").y, 1e-9)
  end)
end)

describe("an island in an inner sea", function()
  it("is linked to its shore, and stays there", function()
    local rows = rows_of("aaaaaaa aaaaaaa aa...aa aa...aa aa...aa aaaaaaa aaaaaaa")
    table.insert(rows, region("isle", 4.3, -3.7, 4.7, -3.3))
    local layout = tw.auto(tw.polygons(rows), { effort = EFFORT })
    for _, shore in ipairs({ "2,4", "6,4", "4,2", "4,6" }) do
      assert.is_true(support.distance(layout:tile("isle"), layout:tile(shore)) < 3.1)
    end
  end)

  it("keeps its coast where generalising shuts a narrow strait", function()
    -- A ring of land with a hairline gap, and enough ripples on its outer coast to be generalised.
    local outer = {}
    for i = 0, 20000 do
      local angle, radius = 0.002 + (2 * math.pi - 0.004) * i / 20000, 5 + 0.001 * (i % 2)
      outer[i + 1] = { radius * math.cos(angle), radius * math.sin(angle) }
    end
    for i = 100, 0, -1 do
      local angle = 0.002 + (2 * math.pi - 0.004) * i / 100
      table.insert(outer, { 3 * math.cos(angle), 3 * math.sin(angle) })
    end
    local map = tw.polygons({ { id = "ring", rings = { outer } }, region("isle", -1, -1, 1, 1) })
    local layout = tw.layout(map, tw.tiles.from_cells({ { 0, 0 }, { 2, 0 } }), { 1, 2 })
    assert.equal(0, layout:measure().beached)
  end)
end)
