local geometry = require("tilewright.native.geometry")
local ranking = require("tilewright.layouts.methods.ranking")
local support = require("support.init")
local tw = require("tilewright")
local box, steps = support.box, tw.steps

for _, method in ipairs({ "centroid", "snake", "coherent" }) do
  describe("the method " .. method, function()
    local function layout_of(map, tile)
      return tw.candidates[method](map, { tile = tile, limit = 8 }):layout()
    end

    it("keeps each land mass whole and apart, on every tiling", function()
      for seed = 1, 36 do
        support.keeps_land(
          layout_of(
            support.archipelago(seed, 2 + seed % 9, 1 + seed % 7),
            tw.tiles.tilings[seed % 6 + 1]
          )
        )
      end
    end)

    it("gives a map of equal squares back as it is", function()
      local measures =
        tw.candidates[method](support.squares("aaaaa aaaaa aa... aa...")):layout():measure()
      assert.same({ 1, 0, 0 }, { measures.adjacency, measures["false"], measures.angle })
    end)

    it("draws far islands near, in their true direction", function()
      local layout = layout_of(support.sample("us-states"), "hex")
      support.keeps_land(layout)
      for island, expected in pairs({
        ["02"] = { "53", 110 },
        ["15"] = { "06", 190 },
        ["72"] = { "12", 330 },
      }) do
        local from, to = layout:tile(expected[1]), layout:tile(island)
        local turn = math.deg(math.atan(to.y - from.y, to.x - from.x)) - expected[2]
        assert.near(0, (turn + 180) % 360 - 180, 45)
        assert.is_true(support.distance(from, to) < 3.1)
      end
    end)

    it("takes enclaves, far exclaves, bridges, slivers, points and a lone region", function()
      local ring = box(1, 1, 2, 2)
      ring.hole = true
      local enclave =
        tw.polygons({ { rings = { box(0, 0, 3, 3), ring } }, { rings = { box(1, 1, 2, 2) } } })
      local sliver = tw.polygons({
        { rings = { box(0, 0, 1e4, 1) } },
        { rings = { box(0, 1, 1e4, 2) } },
        { rings = { { { 0, 9 }, { 1, 9 } } } },
      })
      local bridged = support.squares("aa....aa"):edit_neighbours({ add = { { "2,1", "7,1" } } })
      local heap =
        tw.points({ { x = 1, y = 1 }, { x = 1, y = 1 }, { x = 1, y = 1 }, { x = 2, y = 1 } })
      for _, map in ipairs({
        enclave,
        sliver,
        bridged,
        heap,
        support.scatter(40, 1),
        support.squares("a"),
      }) do
        support.keeps_land(layout_of(map, "hex"))
      end
      local colonial = tw.polygons({
        { rings = { box(0, 0, 1, 1), box(40, 0, 40.5, 1) } },
        { rings = { box(1, 0, 2, 1) } },
        { rings = { box(39, 0, 40, 1) } },
      })
      local layout = layout_of(colonial)
      assert.same(
        { 1, 3 },
        { layout:tile(2).x - layout:tile(1).x, layout:tile(3).x - layout:tile(1).x }
      )
    end)

    it("gives the same layouts at any thread count", function()
      local function run(threads)
        tw.configure({ threads = threads })
        return layout_of(support.archipelago(3, 9, 8)):csv()
      end
      assert.equal(run(1), run(0))
    end)

    it("makes tiles that every arrangement can use, with regions kept on their islands", function()
      local map = support.squares("aabb.c aabb.c ddee.. ddee.f")
      local tiles = tw.tiles[method](map)
      assert.same(
        tw.candidates[method](map):layout().tile_of,
        tw.arrange.spatial(map, tiles).tile_of
      )
      support.keeps_land(
        tw.arrange.data(map, tiles, { value = "value", slack = 0.1, swaps = 5000 })
      )
      local zoned =
        tw.arrange.hierarchy(map, tiles, { { by = "zone", arrange = "data", value = "value" } })
      support.keeps_land(zoned)
      assert.same({ a = 1, b = 1, c = 1, d = 1, e = 1, f = 1 }, zoned:pieces("zone"))
    end)
  end)
end

describe("the steps", function()
  local uneven = tw.polygons({
    { rings = { box(0, 0, 1, 1) } },
    { rings = { box(1, 0, 2, 1) } },
    { rings = { box(2, 0, 8, 1) } },
  })
  local land = steps.lands(uneven)[1]

  local function gaps(draft)
    return draft.sites[2].x - draft.sites[1].x, draft.sites[3].x - draft.sites[2].x
  end

  it("start from an area of 1 for each region", function()
    assert.near(math.sqrt(3 / 8), gaps(land), 1e-9)
  end)

  it("put neighbours one step apart, or a part of the way", function()
    local even = steps.equalise(land)
    assert.near(1, gaps(even), 0.01)
    assert.near(1, select(2, gaps(even)), 0.01)
    assert.near((1 + gaps(land)) / 2, gaps(steps.partly(even, 0.5)), 0.01)
  end)

  it("push apart regions that are no neighbours, if asked", function()
    local folded =
      steps.change(land, { sites = { { x = 0, y = 0.1 }, { x = 1, y = 0 }, { x = 0, y = -0.1 } } })
    local function apart(repel)
      local sites = steps.equalise(folded, { repel = repel }).sites
      return support.distance(sites[1], sites[3])
    end
    assert.is_true(apart(false) < 0.25 and apart(true) > 0.6)
  end)

  it("add noise in proportion to the distance between neighbours", function()
    local grid, sum = steps.lands(support.squares((("a"):rep(20) .. " "):rep(20)))[1], 0
    for i, site in ipairs(steps.noise(grid, 0.1).sites) do
      sum = sum + support.distance(site, grid.sites[i]) ^ 2
    end
    assert.near(0.1, math.sqrt(sum / 800), 0.01)
  end)

  it("drag the boundary to the square root of its distance", function()
    local lone = steps.lands(support.squares("a"))[1]
    local left, _, right = geometry.bounds(
      steps.drag(steps.change(lone, { boundary = geometry.hull(lone.sites, 1, 4) })).boundary
    )
    assert.near(4, right - left, 1e-9)
  end)

  it("smooth away teeth, and keep the area", function()
    local comb = steps.lands(support.squares("a.a.a.a.a aaaaaaaaa aaaaaaaaa aaaaaaaaa"))[1]
    local smooth = steps.smooth(comb, 8).boundary
    local function length(shapes)
      local ring, total = geometry.rings(shapes, 1)[1], 0
      for i, point in ipairs(ring) do
        total = total + support.distance(point, ring[i % #ring + 1])
      end
      return total
    end
    assert.is_true(length(smooth) < 0.75 * length(comb.boundary))
    assert.near(32, select(2, geometry.moments(smooth))[1], 3)
  end)

  it("cap all forces alike", function()
    local network = steps.network(land)
    local free, capped = steps.forces(network, { cap = 9 }), steps.forces(network, { cap = 0.1 })
    assert.near(1 - select(2, gaps(land)), free[3].x, 1e-9)
    assert.near(-0.1, capped[3].x, 1e-9)
    assert.near(free[1].x / free[3].x, capped[1].x / capped[3].x, 1e-9)
  end)

  it("carry the whole snake along under an even force", function()
    local push = { x = 0, y = 0.25 }
    local moved = steps.bend(steps.network(land), { push, push, push }, { anchor = 1 })
    assert.near(0.25, moved.sites[2].y - land.sites[2].y, 0.08)
    assert.near(
      0.25,
      select(2, geometry.bounds(moved.boundary)) - select(2, geometry.bounds(land.boundary)),
      0.1
    )
  end)

  it("stop the snake at rest, when it moves more, or at its limit, and say the last", function()
    local network = steps.network(land)
    assert.equal("rest", steps.relax(network, { iterations = 500 }).options.stop)
    assert.equal(
      "growth",
      steps.relax(network, { alpha = 1e-3, beta = 0, anchor = 0.05 }).options.stop
    )
    local said, layout = support.said(function()
      return tw.candidates.snake(uneven, { iterations = 1 }):layout()
    end)
    support.has(said, "still moving after 1 iteration")
    support.keeps_land(layout)
  end)

  it("compose into a method of one's own", function()
    local found = steps.search(support.sample("us-states"), function(own)
      return steps.assign(
        steps.fit(steps.shifts(steps.hull(steps.equalise(own)), 9), { tile = "brick" })
      )
    end, { tile = "brick", ranking = "snake" })
    assert.equal(9, found.tried)
    support.keeps_land(found:layout())
  end)
end)

describe("candidates", function()
  local map = support.sample("us-states")
  local found = tw.candidates.centroid(map)

  it("are distinct, and sorted by the sum of the four costs", function()
    assert.equal(144, found.tried)
    local seen = {}
    for rank, candidate in ipairs(found) do
      local own, places = candidate:layout():measure(), {}
      assert.near(own.location + own.missing + own.orientation + own.rough, candidate.score, 1e-9)
      assert.is_true(rank == 1 or found[rank - 1].score <= candidate.score)
      for i, tile in ipairs(candidate:layout().tiles.cells) do
        places[i] = (tile.col - candidate:layout():tile(1).col)
          .. ","
          .. (tile.row - candidate:layout():tile(1).row)
      end
      assert.is_nil(seen[table.concat(places, " ")])
      seen[table.concat(places, " ")] = true
      if rank == 12 then
        break
      end
    end
  end)

  it("are ranked again without being made again", function()
    local smooth = found:rank({ location = 0, adjacency = 0, orientation = 0 })
    local drafts = {}
    for _, candidate in ipairs(found._all) do
      assert.is_true(smooth[1].measures.rough <= candidate.measures.rough)
      drafts[candidate.drafts] = true
    end
    assert.is_true(drafts[smooth[1].drafts])
  end)

  it("share out their cost among the regions", function()
    local total = 0
    for _, share in ipairs(found[1]:shares()) do
      assert.is_true(share > 0)
      total = total + share
    end
    assert.near(1, total, 1e-9)
  end)

  it("are scored by TOPSIS as calculated by hand", function()
    -- Both columns have length 5. The best is 0, 4 and the worst 4, 0.
    local by = {
      how = "topsis",
      criteria = { { measure = "a", weight = 1 }, { measure = "order", weight = 1 } },
    }
    local scores =
      ranking.score(by, { { a = 0, order = 3 }, { a = 3, order = 4 }, { a = 4, order = 0 } })
    assert.near(1 / (1 + 5), scores[1].score, 1e-12)
    assert.near(3 / (3 + 17 ^ 0.5), scores[2].score, 1e-12)
    assert.near(1, scores[3].score, 1e-12)
  end)
end)
