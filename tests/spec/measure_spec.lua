local support = require("support.init")
local tw = require("tilewright")

local function placed(map, cells, tile)
  local order = {}
  for i = 1, #cells do
    order[i] = i
  end
  return tw.layout(map, tw.tiles.from_cells(cells, { tile = tile }), order)
end

describe("the measures", function()
  it("are perfect for a map that is its own layout", function()
    local map = support.squares("aaa aaa")
    local measures = tw.arrange.spatial(map, tw.tiles.compact(map)):measure()
    for name, value in pairs({
      adjacency = 1,
      ["false"] = 0,
      angle = 0,
      order = 1,
      shape = 1,
      DIRN = 1,
      fourier = 1,
      location = 0,
      broken = 0,
    }) do
      assert.near(value, measures[name], name == "fourier" and 0.05 or 0.01, name)
    end
    assert.is_true(measures.coast > 0.8)
    assert.near(10 / (2 * math.sqrt(6 * math.pi)) - 1, measures.rough, 1e-9)
  end)

  it("answer to each of their names", function()
    local layout = placed(support.squares("ab"), { { 0, 0 }, { 1, 0 } })
    local rough = 6 / (2 * math.sqrt(2 * math.pi)) - 1
    assert.near(rough, layout:measure().roughness, 1e-9)
    assert.near(rough, layout:measure({ only = { "roughness" } }).rough, 1e-9)
    assert.is_nil(layout:measure({ only = { "S" } }).rough)
  end)

  it("are as calculated by hand for a row with one end moved to the other", function()
    local measures =
      placed(support.squares("abc"), { { 3, 0 }, { 1, 0 }, { 2, 0 } }):measure({ regions = true })
    for name, value in pairs({
      adjacency = 0.5,
      ["false"] = 0.5,
      angle = 90,
      order = 4 / 6,
      DIRN = 0.75,
      missing = 0.5,
      orientation = math.pi / 2,
    }) do
      assert.near(value, measures[name], 1e-9, name)
    end
    assert.same({ 0, 0.5, 1 }, measures.regions.adjacency)
    assert.same({ 0.5, 0.75, 0.75 }, measures.regions.order)
    assert.same({ 9, 0, 4.5 }, measures.regions.S)
    local loss = 0.5
      + 0.25
      + 1
      + 5 / 3
      + (1 - measures.shape) / 2
      + 1
      - measures.coast
      + measures.rough / 10
    assert.near(loss, measures.loss, 1e-9)
  end)

  it("count a corner as a touch, but not as a way out of a hole or as a join", function()
    local measures =
      placed(support.squares("aaaa"), { { 0, 1 }, { 1, 2 }, { 2, 1 }, { 1, 0 } }):measure()
    assert.same({ 1, 3, 1 }, { measures.adjacency, measures.broken, measures.holes })
  end)

  it("give the overlap of a row with a square", function()
    -- At equal area and centroid they share 2 x 1 of 4.
    assert.near(
      2 / 6,
      placed(support.squares("aa aa"), { { 0, 0 }, { 1, 0 }, { 2, 0 }, { 3, 0 } }):measure().shape,
      0.005
    )
  end)

  it("count reversed relations as a look at all pairs does", function()
    for seed, tile in ipairs(tw.tiles.tilings) do
      local map = support.archipelago(seed, 7, 6)
      local layout = tw.arrange.data(
        map,
        tw.tiles.compact(map, { tile = tile }),
        { value = "value", swaps = 500 }
      )
      local sites, reversed = map:centroids(), 0
      for a = 1, map.count do
        for b = 1, map.count do
          for _, axis in ipairs({ "x", "y" }) do
            local step = layout:tile(a)[axis] - layout:tile(b)[axis]
            reversed = reversed
              + (math.abs(step) > 0.01 and step * (sites[a][axis] - sites[b][axis]) < 0 and 1 or 0)
          end
        end
      end
      assert.near(1 - reversed / (2 * map.count * (map.count - 1)), layout:measure().DIRA, 1e-9)
    end
  end)
end)

describe("a layout file", function()
  local map = support.archipelago(2, 6, 5)

  it("reads back on every tiling, also shifted, rounded, and without its tiling's name", function()
    for _, tile in ipairs(tw.tiles.tilings) do
      local layout, lines =
        tw.arrange.spatial(map, tw.tiles.compact(map, { tile = tile })), { "y,x,id" }
      for i = map.count, 1, -1 do
        lines[#lines + 1] = ("%.2f,%.2f,%s"):format(
          layout:tile(i).y + 0.37,
          layout:tile(i).x - 8.2,
          map.ids[i]
        )
      end
      for _, text in ipairs({ layout:csv(), tile ~= "brick" and table.concat(lines, "\n") or nil }) do
        local read = tw.read_layout(support.file("l.csv", text), map)
        assert.equal(tile, read.tiles.tiling.name)
        assert.near(layout:measure().loss, read:measure().loss, 1e-6)
      end
    end
  end)

  it(
    "is refused with the line of a stray or shared tile, or the name of a region without one",
    function()
      local three = tw.points({
        { id = "a", x = 0, y = 0 },
        { id = "b", x = 1, y = 0 },
        { id = "c", x = 2, y = 0 },
      })
      for rows, parts in pairs({
        ["c,2.2,0"] = { "line 4", "no centre" },
        ["c,1,0"] = { "line 4", '"b" and "c" have the same tile' },
        ["c,,0"] = { "line 4", "missing" },
        ["d,2,0"] = { 'no tile for 1 region: "c"' },
      }) do
        support.fails(function()
          tw.read_layout(support.file("l.csv", "id,x,y\na,0,0\nb,1,0\n" .. rows), three)
        end, "l.csv", table.unpack(parts))
      end
    end
  )
end)

describe("far outliers", function()
  it("are drawn near as insets, and nothing else moves", function()
    local map = support.sample("us-states")
    local near, moved = map:with_insets(), {}
    for i, centroid in ipairs(near:centroids()) do
      moved[#moved + 1] = support.distance(centroid, map:centroids()[i]) > 1 and map:region(i).state
        or nil
    end
    assert.same({ "AK", "HI", "PR" }, moved)
    assert.is_true(
      near:bounds().right - near:bounds().left < 0.7 * (map:bounds().right - map:bounds().left)
    )
  end)

  it("among points are islands", function()
    local capitals = tw.read("data/us-capitals.csv")
    assert.same({}, capitals:neighbours()[capitals:index("Honolulu")])
  end)
end)
