local support = require("support.init")
local tw = require("tilewright")

describe("each tiling", function()
  local EXPECTED = { -- sides, tiles touched, area
    square = { 4, 8, 1 },
    hex = { 6, 6, 3 ^ 0.5 / 2 },
    ["hex-flat"] = { 6, 6, 3 ^ 0.5 / 2 },
    brick = { 6, 6, 3 ^ 0.5 / 2 },
    triangle = { 3, 12, 3 * 3 ^ 0.5 / 4 },
    ["triangle-side"] = { 3, 12, 3 * 3 ^ 0.5 / 4 },
  }
  for _, name in ipairs(tw.tiles.tilings) do
    it("covers the plane, with side neighbours exactly 1 apart: " .. name, function()
      local tiling, rows = tw.tiling(name), {}
      local tiles = tw.tiles.compact(support.squares("a"), { tile = name, grid = { 6, 5 } })
      for i, tile in ipairs(tiles.cells) do
        local cell, ring = tiling:cell(tile.col, tile.row), {}
        assert.same({ EXPECTED[name][1], EXPECTED[name][2] }, { #cell.sides, #cell.touches })
        for k, corner in ipairs(cell.corners) do
          ring[k] = { tile.x + corner.x, tile.y + corner.y }
        end
        rows[i] = { all = "all", rings = { ring } }
      end
      local map = tw.polygons(rows)
      assert.near(30 * EXPECTED[name][3], map:dissolve("all"):area(), 1e-6)
      assert.near(EXPECTED[name][3], tiling.area, 1e-12)
      for i, tile in ipairs(tiles.cells) do
        local near = {}
        for k, other in ipairs(tiles.cells) do
          near[#near + 1] = math.abs(support.distance(tile, other) - 1) < 1e-9 and k or nil
        end
        assert.same(near, map:neighbours()[i])
        local beside = tiles:beside(i)
        table.sort(beside)
        assert.same(near, { table.unpack(beside, #beside - #near + 1) })
      end
    end)
  end

  it("names an argument of the wrong kind", function()
    local tiling = tw.tiling("hex")
    for _, case in ipairs({
      { "cell", 0.5, 1, "first argument must be an integer" },
      { "centre", 1, nil, "second argument must be an integer" },
      { "nearest", { x = 1, y = 2 }, nil, "first argument must be a number" },
      { "width_at", "deep", nil, "depth must be a number" },
    }) do
      support.fails(function()
        tiling[case[1]](tiling, case[2], case[3])
      end, "tiling:" .. case[1], case[4])
    end
    assert.equal(tiling:cell(2, 1), tiling:cell(2.0, 1.0))
  end)

  it("called hex has a corner on top", function()
    local tiles = tw.tiles.from_cells({ { 0, 0 } }, { tile = "hex" })
    assert.near(0.5, tiles:bounds().right, 1e-12)
    assert.near(3 ^ -0.5, tiles:bounds().top, 1e-12)
  end)
end)

describe("the compact grid", function()
  it("has the map's proportions", function()
    assert.same({ 6, 2 }, tw.tiles.compact(support.squares("aaaaaa aaaaaa")).grid)
    assert.same({ 1, 4 }, tw.tiles.compact(support.squares("a a a a")).grid)
  end)

  it("has no row or column to spare", function()
    for count = 1, 90 do
      local grid = tw.tiles.compact(
        support.scatter(count, count),
        { tile = count % 2 == 0 and "hex" or "square" }
      ).grid
      assert.is_true(grid[1] * grid[2] >= count)
      assert.is_true((grid[1] - 1) * grid[2] < count and grid[1] * (grid[2] - 1) < count)
    end
  end)

  it("is centred on the coordinates if they are not to be aligned", function()
    local map = tw.points({ { x = 10, y = 20 }, { x = 14, y = 21 } })
    local tiles = tw.tiles.compact(map, { grid = "3x2", align = "none" })
    assert.same({ left = 10.5, right = 13.5, bottom = 19.5, top = 21.5 }, tiles:bounds())
    assert.same(map:centroids(), tiles:sites(map))
  end)

  it("puts the map's box on its own, if asked", function()
    local map = tw.points({ { x = 10, y = 20 }, { x = 11, y = 21 }, { x = 14, y = 22 } })
    local sites = tw.tiles.compact(map, { grid = "3x2", align = "box" }):sites(map)
    assert.same({ { x = 0, y = 0 }, { x = 0.5, y = 0.5 }, { x = 2, y = 1 } }, sites)
  end)

  it("says what would fit when it is too small", function()
    support.fails(function()
      tw.tiles.compact(support.scatter(10, 1), { grid = "3x3" })
    end, "too small", "3x4")
  end)
end)
