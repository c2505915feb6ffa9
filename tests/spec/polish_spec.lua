local support = require("support.init")
local tw = require("tilewright")
local fails = support.fails

local states = support.sample("us-states")
local GOOD = {}
for _, tile in ipairs({ "square", "hex" }) do
  GOOD[tile] = tw.auto(states, { effort = 0.1, tile = tile })
end

local function cell(layout, id)
  local tile = layout:tile(id)
  return { col = tile.col, row = tile.row }
end

local function moved(before, after)
  local ids = {}
  for _, id in ipairs(after.map.ids) do
    if not before.map:index(id) or support.distance(before:tile(id), after:tile(id)) > 0.01 then
      table.insert(ids, id)
    end
  end
  return ids
end

-- A layout in which each square of support.squares has its true cell, but for some.
local function true_layout(map, others, tile)
  local rows = { "id,x,y" }
  for _, id in ipairs(map.ids) do
    local x, y = (others and others[id] or id):match("(.*),(.*)")
    table.insert(rows, ('"%s",%d,%d'):format(id, x, -y))
  end
  return tw.read_layout(support.file("true.csv", table.concat(rows, "\n")), map, tile)
end

local function without(map, ...)
  local gone = {}
  for _, id in ipairs({ ... }) do
    gone[id] = true
  end
  return map:filter(function(region)
    return not gone[region.id]
  end)
end

local function pairs_of(layout)
  local found = {}
  for _, case in ipairs((layout:blunders())) do
    local a, b = table.unpack(case.regions)
    if b and case.kind ~= "adrift" then
      found[("%s %d %d"):format(case.kind, math.min(a, b), math.max(a, b))] = true
    end
  end
  return found
end

local function blamed(layout)
  return #select(2, layout:blunders())
end

local function assert_listed(before, after)
  local ids = moved(before, after)
  assert.equal(#ids, #after.moves)
  for i, move in ipairs(after.moves) do
    assert.equal(ids[i], move.id)
    assert.same(cell(after, move.id), move.to)
    assert.same(before.map:index(move.id) and cell(before, move.id) or nil, move.from)
    support.has(move.text, move.name)
    if move.why == "room" then
      assert.same(move.from, cell(after, move.other))
    end
  end
end

local BLOCK = support.squares(("aaaaaaaa "):rep(7))

describe("polishing", function()
  it("leaves a layout without blunders as it is", function()
    local map = support.squares("aaaa aaaa aa.. aaaa")
    local layout = true_layout(map, { ["4,4"] = "4,5", ["4,1"] = "5,2" })
    assert.equal(0, blamed(layout))
    local polished = tw.polish(layout)
    assert.same({}, moved(layout, polished))
    assert.same({}, polished.moves)
  end)

  it("puts back two tiles that were exchanged, and says why", function()
    for _, tile in ipairs({ "square", tw.tiling("square", { aspect = 2 }) }) do
      local right = true_layout(BLOCK, nil, { tile = "square" })
      if tile ~= "square" then
        local places = {}
        for i, each in ipairs(right.tiles.cells) do
          places[i] = { col = each.col, row = each.row }
        end
        right = tw.layout(BLOCK, tw.tiles.from_cells(places, { tile = tile }), right.tile_of)
      end
      local polished = tw.polish(right:swap("2,2", "7,6"))
      assert.same({}, moved(right, polished))
      assert.same({ "blunder", "blunder" }, { polished.moves[1].why, polished.moves[2].why })
    end
  end)

  it("lets a tile leave the wrong land, and go back into its hole", function()
    local map = support.squares(("aaaaaa...bbbbbb "):rep(6))
    local polished = tw.polish(true_layout(map, { ["3,3"] = "16,3" }))
    assert.same({}, moved(true_layout(map), polished))
  end)

  it("closes no gap that parts the land, while it mends a blunder", function()
    local shifted = {}
    for _, id in ipairs(BLOCK.ids) do
      local x, y = id:match("(.*),(.*)")
      shifted[id] = ("%d,%d"):format(tonumber(x) > 4 and x + 1 or x, y)
    end
    local parted = true_layout(BLOCK, shifted)
    assert.same({}, tw.polish(parted).moves)
    assert.same({}, moved(parted, tw.polish(parted:swap("1,1", "3,6"))))
  end)

  it("leaves insets where their maker put them", function()
    local good = GOOD.square
    local florida = good:tile("12")
    local inset = good:move("02", florida.col + 3, florida.row - 2)
    assert.is_true(blamed(inset) > blamed(good))
    assert.same(cell(inset, "02"), cell(tw.polish(inset), "02"))
    local function warning(layout)
      return (support.said(function()
        tw.command.warn_of_blunders(layout, {})
      end))
    end
    support.has(warning(inset), "Alaska")
    assert.is_nil(warning(tw.polish(inset)):find("Alaska"))
  end)

  it("leaves an island where `insets` placed it", function()
    local map = support.squares(("aaaaaa.. "):rep(2) .. "aaaaaa.b " .. ("aaaaaa.. "):rep(2))
    local layout = tw.auto(map, { insets = { ["8,3"] = "left" }, effort = 0.05 })
    assert.is_true(blamed(layout) > 0)
    assert.same(cell(layout, "8,3"), cell(tw.polish(tw.polish(layout)), "8,3"))
  end)

  it("never adds to the blunders, makes no new pair, and lists exactly what moved", function()
    math.randomseed(14)
    local mended = 0
    for trial = 1, 16 do
      local spoilt = GOOD[trial % 2 == 0 and "hex" or "square"]
      for _ = 1, 1 + trial % 4 do
        local first = math.random(states.count)
        spoilt = spoilt:swap(first, (first + math.random(states.count - 1) - 1) % states.count + 1)
      end
      local polished, known = tw.polish(spoilt), pairs_of(spoilt)
      support.is_valid(polished)
      assert.is_true(blamed(polished) <= blamed(spoilt))
      for pair in pairs(pairs_of(polished)) do
        assert.is_true(known[pair], pair)
      end
      assert.is_true(polished:measure().holes <= spoilt:measure().holes)
      assert_listed(spoilt, polished)
      mended = mended + (blamed(polished) < blamed(spoilt) and 1 or 0)
    end
    assert.is_true(mended >= 14)
  end)

  it("keeps a pin, though it makes a blunder", function()
    local spoilt = true_layout(BLOCK):swap("2,2", "7,6")
    local pin = cell(spoilt, "2,2")
    local polished = tw.polish(spoilt, { pins = { { id = "2,2", col = pin.col, row = pin.row } } })
    assert.same(pin, cell(polished, "2,2"))
  end)

  it("lowers the whole objective only when it is asked to", function()
    local rough = true_layout(BLOCK):move("1,1", 0, -2)
    local cost = tw.cost.geography()
    local polished = tw.polish(rough, { inertia = 0.1, effort = 0.1 })
    assert.is_true(cost:of(polished) < cost:of(rough))
    assert.equal("objective", polished.moves[1].why)
  end)
end)

describe("new regions", function()
  it("take the cells that were left for them", function()
    local map = support.squares("aaaaa..b aaaaa... aaaaa... aaaaa...")
    local old = true_layout(without(map, "2,2", "5,3", "8,1"))
    local layout = tw.polish(old, { map = map, freeze = true })
    assert.same({ "8,1", "2,2", "5,3" }, moved(old, layout))
    assert.same({ "8,1" }, moved(true_layout(map, { ["8,1"] = "30,30" }), layout))
    assert.is_true(layout:tile("8,1").col > layout:tile("5,1").col)
    assert_listed(old, layout)
  end)

  it("make room for themselves inland, unless the others are frozen", function()
    local closed = {}
    for x = 5, 8 do
      closed[x .. ",4"] = (x - 1) .. ",4"
    end
    local old = true_layout(without(BLOCK, "4,4"), closed)
    assert.same({}, moved(true_layout(BLOCK), tw.polish(old, { map = BLOCK })))
    assert.same({ "4,4" }, moved(old, tw.polish(old, { map = BLOCK, freeze = true })))
  end)

  it("may be pinned while the others are frozen, but push none aside", function()
    local old = true_layout(without(BLOCK, "8,4"))
    local function pinned(place)
      local pin = { id = "8,4", col = place.col, row = place.row }
      return tw.polish(old, { map = BLOCK, freeze = true, pins = { pin }, effort = 0.02 })
    end
    local free = cell(old, "8,3")
    free.col = free.col + 1
    assert.same(free, cell(pinned(free), "8,4"))
    fails(function()
      pinned(cell(old, "7,4"))
    end, "frozen", "8,4")
  end)
end)

describe("steering a layout", function()
  it("moves only the tiles that a wish needs", function()
    local rough = tw.candidates.snake(states, { limit = 4 }):layout()
    local target = cell(rough, "31")
    local pins = { { id = "20", col = target.col, row = target.row } }
    local steered = tw.steer(rough, { pins = pins, effort = 0.1 })
    assert.same(target, cell(steered, "20"))
    assert.is_true(#steered.moves <= 3)
    assert_listed(rough, steered)
  end)
end)

describe("--polish", function()
  local path = support.folder() .. "/spoilt.csv"
  GOOD.square:swap("20", "23"):save(path)
  local command = "tiles data/us-states.shp --layout " .. path

  it("notes each move, and gives them in --json", function()
    local result = support.run(command .. " --polish --json")
    support.has(result.err, "moved Kansas from", "moved Maine from", "to mend this")
    support.has(result.out, '"moves"', '"why"', '"blunder"')
  end)

  it("moves nothing with --freeze, which needs it", function()
    support.has(support.run(command .. " --polish --freeze").err, "moved 0 of")
    support.has(support.run(command .. " --freeze").err, "--freeze needs --polish")
  end)
end)
