-- The papers' finer controls: nearest centroids, tangles, single costs and edited mosaics.
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local support = require("support.init")
local tw = require("tilewright")
local steps = tw.steps

local function points(...)
  local flat = { ... }
  return lists.fill(#flat // 2, function(i)
    return { x = flat[2 * i - 1], y = flat[2 * i] }
  end)
end

local function refuses(words, action, ...)
  local arguments = { ... }
  support.fails(function()
    action(table.unpack(arguments))
  end, words)
end

local function pair_within(ring, sites)
  local land = steps.lands(support.squares("aa"))[1]
  return steps.change(land, { boundary = geometry.shapes({ { ring } }), sites = sites })
end

describe("the boundary's transform", function()
  it("follows as many centroids as it is told", function()
    local draft = pair_within(points(0, 1, 0, -1, 5, 0), points(-1, 0, 1, 0))
    local ring = geometry.rings(steps.drag(draft, { nearest = 2 }).boundary, 1)[1]
    -- Midway between two sites, and 1 from their mean: it stays.
    assert.near(0, ring[1].x, 1e-9)
    assert.near(1, ring[1].y, 1e-9)
    ring = geometry.rings(steps.drag(draft, { nearest = 1 }).boundary, 1)[1]
    assert.near(1 + math.sqrt(4), ring[3].x, 1e-9)
    refuses("nearest", steps.drag, draft, { nearest = 65 })
  end)

  it("is set for the whole method, and follows three by default", function()
    local map = support.squares("aaa.bbb aaaabbb aaa.bbb")
    local function outline(nearest)
      local options = { nearest = nearest, noise = 0, smoothing = 0, limit = 1 }
      return { geometry.bounds(tw.candidates.centroid(map, options)[1].drafts[1].boundary) }
    end
    assert.same(outline(nil), outline(3))
    assert.are_not.same(outline(3), outline(9))
  end)
end)

describe("tangles", function()
  it("are none in a square, one in a bow tie and five in a pentagram", function()
    local sites = points(0.5, 2, 2, 3.5)
    local square, bow = points(0, 0, 4, 0, 4, 4, 0, 4), points(0, 0, 4, 4, 4, 0, 0, 4)
    assert.same({ crossings = 0, escaped = 0 }, steps.tangles(pair_within(square, sites)))
    assert.same({ crossings = 1, escaped = 1 }, steps.tangles(pair_within(bow, sites)))
    local star = lists.fill(5, function(i)
      return { x = math.cos(0.8 * math.pi * i), y = math.sin(0.8 * math.pi * i) }
    end)
    assert.same({ crossings = 5, escaped = 2 }, steps.tangles(pair_within(star, sites)))
  end)

  it("are among the snake's measures, and an escape gets a note", function()
    local map = tw.read("data/us-states.shp")
    local wild = tw.candidates.snake(map, { limit = 1, cap = 50, alpha = 0.001, beta = 0 })[1]
    local counted = steps.tangles(wild.drafts[1])
    assert.is_true(counted.escaped > 0)
    assert.same(counted, { crossings = wild.measures.crossings, escaped = wild.measures.escaped })
    local said = support.said(function()
      wild:layout()
    end)
    support.has(said, counted.escaped .. " escaped")
  end)
end)

describe("a single cost", function()
  it("falls on the regions that have lost a neighbour", function()
    local map = support.squares("aaaa")
    local function row(...)
      local placed = points(...)
      return steps.search(map, function(land)
        return { steps.change(land, { tiles = placed, placed = placed }) }
      end)[1]
    end
    assert.same({ 0, 0, 0, 0 }, row(0, 0, 1, 0, 2, 0, 3, 0):shares("adjacency"))
    -- The third has lost one neighbour of two, and the fourth its only one.
    local torn = row(1, 0, 2, 0, 3, 0, 0, 0)
    for region, share in ipairs({ 0, 0, 1 / 3, 2 / 3 }) do
      assert.near(share, torn:shares("adjacency")[region], 1e-9)
    end
    refuses("choose from location, adjacency", torn.shares, torn, "fill")
  end)

  it("titles the legend of a sheet", function()
    local path = support.folder() .. "/sheet.svg"
    support.run(
      "tiles data/us-states.shp --candidates 2 --limit 4 --colour-cost location -o " .. path
    )
    support.has(support.read(path), "Share of the location cost")
  end)
end)

describe("an edited mosaic", function()
  local map = support.squares("aaa.bbb aaaabbb aaa.bbb")
  local function mosaic(tile)
    local cut = steps.partition(steps.lands(map)[1], { dilation = 5, productivity = 9 })
    return steps.assign_parts(steps.mosaic({ cut }, { tile = tile }))[1]
  end
  local function cells(list)
    return lists.set(lists.map(list, function(point)
      return lists.point_key(point.x, point.y)
    end))
  end

  for _, tile in ipairs({ "square", "hex", "triangle" }) do
    it("has just the moved tile elsewhere, or is refused, on " .. tile, function()
      local draft, made = mosaic(tile), 0
      for index, from in ipairs(draft.tiles) do
        local x, y = draft.tiling:centre(draft.tiling:nearest(from.x + 1, from.y + 1))
        local to = { x = x, y = y }
        local ok, edited = pcall(steps.edit_mosaic, draft, { { from = from, to = to } })
        if ok then
          local expected = lists.map(draft.tiles, function(point)
            return point
          end)
          if not cells(expected)[lists.point_key(x, y)] then
            expected[index], made = to, made + 1
          end
          assert.same(cells(expected), cells(edited.placed))
          local layout = steps.layout(map, edited)
          assert.equal(tile, layout.tiles.tiling.name)
          assert.equal(0, layout:measure().broken)
        else
          support.has(tostring(edited), "the moves")
        end
      end
      assert.is_true(made > 0)
    end)
  end

  it("names what is wrong", function()
    local draft = mosaic("square")
    local function move(words, one)
      refuses(words, steps.edit_mosaic, draft, { one })
    end
    move("move 1: there is no tile at x = 90", { from = { x = 90, y = 0 }, by = { x = 1 } })
    move("either `to` or `by`", { from = map.ids[1] })
    move("must be a point", { from = map.ids[1], by = { 1, 0 } })
    move("into pieces", { from = map.ids[1], by = { y = 20 } })
    local away = {}
    for i, part in ipairs(draft.tile_parts) do
      if part == 2 then
        table.insert(away, { from = draft.tiles[i], by = { y = 20 } })
      end
    end
    refuses("must stay in one piece", steps.edit_mosaic, draft, away)
    local lopsided = steps.change(draft, { tile_parts = lists.fill(map.count, 1) })
    refuses("has 19 tiles for", steps.assign_parts, { lopsided })
    refuses("not of a land mass of this map", steps.layout, support.squares("aa"), draft)
    refuses("the second of its land mass", steps.layout, map, { draft, draft })
  end)
end)
