local support = require("support.init")
local tw = require("tilewright")

local states = support.sample("us-states")
local QUICK = 0.05

---A mainland of unit squares, and islands as { name, x, y, [width in regions] }.
local function country(columns, rows, islands)
  local features = {}
  local function add(id, x, y)
    local ring = ("[[%g,%g],[%g,%g],[%g,%g],[%g,%g],[%g,%g]]"):format(
      x,
      y,
      x + 1,
      y,
      x + 1,
      y + 1,
      x,
      y + 1,
      x,
      y
    )
    table.insert(
      features,
      ('{"type":"Feature","properties":{"id":"%s"},"geometry":{"type":"Polygon","coordinates":[%s]}}'):format(
        id,
        ring
      )
    )
  end
  for i = 0, columns * rows - 1 do
    add("m" .. i, i % columns, i // columns)
  end
  for _, island in ipairs(islands) do
    for k = 1, island[4] or 1 do
      add(island[1] .. (k > 1 and k or ""), island[2] + k - 1, island[3])
    end
  end
  local path = support.file(
    "country.geojson",
    '{"type":"FeatureCollection","features":[' .. table.concat(features, ",") .. "]}"
  )
  return tw.read(path, { crs = "planar", id = "id" })
end

local function extremes(layout)
  local box = { left = math.huge, right = -math.huge, bottom = math.huge, top = -math.huge }
  for _, tile in ipairs(layout.tiles.cells) do
    box.left, box.right = math.min(box.left, tile.x), math.max(box.right, tile.x)
    box.bottom, box.top = math.min(box.bottom, tile.y), math.max(box.top, tile.y)
  end
  return box
end

local function assert_at(layout, name, place, slack)
  local box, tile = extremes(layout), layout:tile(name)
  for side in place:gmatch("%a+") do
    local along = (side == "left" or side == "right") and tile.x or tile.y
    assert(
      math.abs(along - box[side]) < (slack or 0.01),
      ("%s is not at the %s"):format(name, side)
    )
  end
end

local function assert_clear(layout, names)
  local inside = {}
  for _, name in ipairs(names) do
    inside[layout.map:region(name).id] = true
  end
  for _, id in ipairs(layout.map.ids) do
    for _, name in ipairs(inside[id] and {} or names) do
      local apart = support.distance(layout:tile(id), layout:tile(name))
      assert(apart > layout.tiles.tiling.reach + 0.01, ("%s touches %s"):format(name, id))
    end
  end
end

local function refuses(map, options, words)
  support.fails(function()
    tw.auto(map, options)
  end, words)
end

local function ratio(layout)
  local box = layout.tiles:bounds()
  return (box.right - box.left) / (box.top - box.bottom)
end

describe("far territories", function()
  local overseas = country(6, 6, { { "a", -60, 5 }, { "b", -60.5, 3 }, { "c", -60.2, 1 } })

  it("stand in a column on their own side, in their true order", function()
    for seed = 1, 3 do
      local layout = tw.auto(overseas, { effort = QUICK, seed = seed })
      for _, name in ipairs({ "a", "b", "c" }) do
        assert_at(layout, name, "left")
      end
      assert.equal(1, layout:tile("a").row - layout:tile("b").row)
      assert.equal(1, layout:tile("b").row - layout:tile("c").row)
      assert_clear(layout, { "a", "b", "c" })
    end
  end)

  it("may be a quarter of the regions if they are an ocean away", function()
    local map = country(3, 3, { { "a", -90, 2 }, { "b", -90, 0 }, { "c", 80, -70 } })
    for _, centroid in ipairs(map:with_insets():centroids()) do
      assert.is_true(support.distance(centroid, { x = 1.5, y = 1.5 }) < 5)
    end
  end)

  it("that lie in one direction are drawn near without covering each other", function()
    local map = country(6, 6, { { "a", 60, 2 }, { "b", 65, 2 }, { "c", 90, 2 } }):with_insets()
    local a, b, c = table.unpack(map:centroids(), 37, 39)
    assert.is_true(a.x + 1 <= b.x and b.x + 1 <= c.x and c.x < 15)
  end)

  it("stay where they are pinned", function()
    local pins = { { id = "Hawaii", col = 0, row = 0 }, { id = "Kansas", col = 6, row = 4 } }
    local layout = tw.auto(states, { effort = QUICK, pins = pins, insets = "top" })
    assert.same({ 0, 0 }, { layout:tile("Hawaii").col, layout:tile("Hawaii").row })
    assert.same({ 6, 4 }, { layout:tile("Kansas").col, layout:tile("Kansas").row })
    assert_at(layout, "Puerto Rico", "top")
  end)
end)

describe("insets that the user places", function()
  local PLACES =
    { "top", "bottom", "left", "right", "top-left", "top-right", "bottom-left", "bottom-right" }

  it("lie at any side or corner, clear of other land, on every tiling", function()
    local map = country(5, 4, { { "far", -40, 2 }, { "near", 7, 1 } })
    for i, place in ipairs(PLACES) do
      local other, tile = PLACES[(i + 2) % 8 + 1], tw.tiles.tilings[i % 6 + 1]
      local layout = tw.auto(map, { effort = QUICK, tile = tile, insets = { place, near = other } })
      local slack = tile ~= "square" and 0.9 or nil
      assert_at(layout, "far", place, slack)
      assert_at(layout, "near", other, slack)
      assert_clear(layout, { "far" })
      assert_clear(layout, { "near" })
    end
  end)

  it("share a side in their true order, also with groups and gaps", function()
    for _, gaps in ipairs({ false, true }) do
      local options = { effort = QUICK, insets = "bottom", group = "division", gaps = gaps }
      local layout, last = tw.auto(states, options), -math.huge
      for _, name in ipairs({ "Hawaii", "Alaska", "Puerto Rico" }) do
        assert_at(layout, name, "bottom")
        assert_clear(layout, { name })
        assert.is_true(layout:tile(name).x > last)
        last = layout:tile(name).x
      end
    end
  end)

  it("take their land mass and the islands around it along, and no others", function()
    local map = country(6, 6, { { "a", 11, 2, 2 }, { "b", 11, 3.2 }, { "c", -3, 2 } })
    local layout = tw.auto(map, { effort = QUICK, insets = "a2=top-left" })
    assert.same({ a = true, a2 = true, b = true }, layout._placed)
    assert.near(1, support.distance(layout:tile("a"), layout:tile("a2")), 1e-9)
    assert.is_true(support.distance(layout:tile("a"), layout:tile("b")) < 3)
    assert.is_true(layout:tile("a").x < layout:tile("m33").x)
  end)

  it("are refused with the cause and the way out", function()
    local map = country(4, 4, { { "a", 7, 2, 2 } })
    for words, insets in pairs({
      ["is on the mainland"] = "m3=top",
      ["is no place"] = "a=middle",
      ["give them one place"] = { a = "top", a2 = "left" },
      ["two places"] = { "top", "left" },
      ["Atlantis"] = "Atlantis=top",
    }) do
      refuses(map, { insets = insets }, words)
    end
    refuses(
      map,
      { insets = "a=top", pins = { { id = "a2", col = 0, row = 0 } } },
      "also given a place"
    )
  end)
end)

describe("a frame", function()
  it("is met within 15%, on squares and hexagons", function()
    for frame, wanted in pairs({ ["1:1"] = 1, ["4:5"] = 0.8, [2.2] = 2.2 }) do
      local layout =
        tw.auto(states, { effort = 0.1, frame = frame, tile = wanted == 1 and "hex" or "square" })
      assert.near(0, math.log(ratio(layout) / wanted), math.log(1.15))
      assert.is_true(layout:tile("Oregon").x < layout:tile("Iowa").x)
      assert.is_true(layout:tile("Texas").y < layout:tile("Iowa").y)
    end
  end)

  it("must be a ratio", function()
    for _, frame in ipairs({ "wide", "16:0", "0:9", "-4:-3", "1:2:3", "", 0, -1, 500 }) do
      refuses(states, { frame = frame }, "as in 16:9")
    end
  end)

  it("and insets do not depend on the order of the records", function()
    local order, options = {}, { effort = QUICK, frame = 1, insets = "Hawaii=right" }
    for i = 1, states.count do
      order[i] = states.count + 1 - i
    end
    local a, b = tw.auto(states, options), tw.auto(states:select(order), options)
    for _, id in ipairs(states.ids) do
      assert.equal(0, support.distance(a:tile(id), b:tile(id)))
    end
  end)
end)

describe("the flags --frame and --insets", function()
  local flags, map = tw.command.flags, country(3, 3, {})

  it("give way to a recipe's own, declared before or after", function()
    local mine = { { "frame", default = "gilt" }, { "insets", default = true } }
    for _, declared in ipairs({ { mine, flags.tiles }, { flags.tiles, mine } }) do
      local args = tw.params(declared, { "--method", "compact", "--frame", "oak" })
      assert.same({ "oak", true }, { args.frame, args.insets })
      assert.equal(9, tw.command.layout(map, args).tiles.count)
    end
  end)
end)
