local support = require("support.init")
local tw = require("tilewright")
local fails = support.fails

local states = support.sample("us-states")
local QUICK = 0.1

local function touch(layout, a, b)
  return support.distance(layout:tile(a), layout:tile(b)) < layout.tiles.tiling.reach + 0.01
end

local function moved(before, after)
  local count = 0
  for _, id in ipairs(after.map.ids) do
    count = count
      + (
        before.map:index(id) and support.distance(before:tile(id), after:tile(id)) > 0.01 and 1 or 0
      )
  end
  return count
end

local function assert_grouped(layout, by)
  local keys = layout.map:texts(by)
  for mass, regions in ipairs(layout.map:land_masses()) do
    for _, region in ipairs(regions) do
      keys[region] = keys[region] .. " on " .. mass
    end
  end
  for _, count in pairs(support.pieces(layout, keys)) do
    assert.equal(1, count)
  end
end

describe("the automatic method", function()
  it("keeps each land mass whole and apart, on every tiling", function()
    for seed = 1, 12 do
      local map = support.archipelago(seed, 1 + seed % 8, 1 + seed % 5)
      support.keeps_land(tw.auto(map, { tile = tw.tiles.tilings[seed % 6 + 1], effort = 0.02 }))
    end
  end)

  it("beats the methods that it starts from, and keeps the landmarks", function()
    local map = states:select(states:land_masses()[1])
    local layout = tw.auto(map)
    for _, method in ipairs({ "centroid", "snake", "coherent" }) do
      assert.is_true(layout:measure().loss < tw.candidates[method](map)[1].measures.loss)
    end
    local box, washington, maine = layout.tiles:bounds(), layout:tile("53"), layout:tile("23")
    assert.same(
      { box.left + 0.5, box.right - 0.5, box.top - 0.5 },
      { washington.x, maine.x, maine.y }
    )
    local texas, florida = layout:tile("48"), layout:tile("12")
    assert.equal(box.left + 0.5, layout:tile("06").x)
    assert.equal(box.bottom + 0.5, florida.y)
    for _, step in ipairs({ { -1, 0 }, { 1, 0 }, { 2, 1 } }) do -- it hangs from the south-east
      assert.is_nil(layout.tiles:index(florida.col + step[1], florida.row + step[2]))
    end
    for _, step in ipairs({ { -1, 0 }, { 0, -1 } }) do
      assert.is_nil(layout.tiles:index(texas.col + step[1], texas.row + step[2]))
    end
    assert.same({ washington.y, washington.y }, { layout:tile("30").y, layout:tile("38").y })
  end)

  it("follows the user's weights", function()
    local plain, round =
      tw.auto(states, { effort = QUICK }),
      tw.auto(states, { effort = QUICK, weights = { rough = 30, landmarks = 0 } })
    assert.is_true(round:measure().rough < plain:measure().rough - 0.2)
  end)

  it("gives the same layout at any thread count", function()
    local function run(threads)
      tw.configure({ threads = threads })
      return tw.auto(states, { effort = 0.03, tile = "hex" }):csv()
    end
    assert.equal(run(1), run(0))
  end)
end)

describe("groups", function()
  it("are one piece on each land mass, even those that the map splits", function()
    for seed = 1, 8 do
      local map = support.archipelago(seed, 7, 5):with("group", function(region)
        return (region.zone:gsub("2", "0"))
      end)
      local layout =
        tw.auto(map, { tile = tw.tiles.tilings[seed % 6 + 1], group = "group", effort = 0.02 })
      support.keeps_land(layout)
      assert_grouped(layout, "group")
      assert_grouped(
        tw.steer(tw.candidates.centroid(map, { limit = 1 }):layout(), { group = "group" }),
        "group"
      )
    end
  end)

  it("touch no other group if there are gaps", function()
    for _, tile in ipairs({ "square", "hex", "triangle" }) do
      local layout =
        tw.auto(states, { tile = tile, group = "division", gaps = true, effort = 0.02 })
      assert_grouped(layout, "division")
      for a, one in states:regions() do
        for b, other in states:regions() do
          assert.is_false(one.division ~= other.division and touch(layout, a, b))
        end
      end
    end
  end)
end)

describe("wishes", function()
  local free = tw.auto(states, { effort = QUICK })

  local function with(pins)
    local layout = tw.auto(states, { effort = QUICK, pins = pins })
    support.is_valid(layout)
    return layout
  end

  it(
    "pin a region in the cells of the layout without them, and the rest adapts a little",
    function()
      local to = free:tile("20")
      local layout = with({ { id = "Colorado", col = to.col, row = to.row } })
      support.keeps_land(layout)
      assert.same({ to.col, to.row }, { layout:tile("08").col, layout:tile("08").row })
      assert.is_true(moved(free, layout) < 15)
    end
  )

  it("pin far from anything, across the map, and an island beside the coast", function()
    assert.same({ 500, -40 }, { with({ { id = "48", col = 500, row = -40 } }):tile("48").col, -40 })
    local a, b, corner = free:tile("53"), free:tile("12"), free:tile("06")
    local layout = with({
      { id = "12", x = a.x, y = a.y },
      { id = "53", x = b.x, y = b.y },
      { id = "15", col = corner.col - 1, row = corner.row - 1 },
    })
    assert.same(
      { a.x, b.y, corner.col - 1 },
      { layout:tile("12").x, layout:tile("53").y, layout:tile("15").col }
    )
    assert.equal(0, layout:measure().broken)
  end)

  it("keep cells empty, on the coast and inland", function()
    local cells = { free:tile("29"), free:tile("53") }
    local layout = with({
      { col = cells[1].col, row = cells[1].row },
      { col = cells[2].col, row = cells[2].row },
    })
    assert.is_nil(
      layout.tiles:index(cells[1].col, cells[1].row)
        or layout.tiles:index(cells[2].col, cells[2].row)
    )
    assert.equal(0, layout:measure().broken)
  end)

  it("make regions touch, also across water, and lie in a direction, from a file", function()
    local layout = with(
      support.file(
        "p.csv",
        "id,relation,other\nOhio,touches,Kansas\nAlaska,touches,53\n48,north,Oklahoma\nUtah,east,08\n"
      )
    )
    assert.is_true(touch(layout, "39", "20") and touch(layout, "02", "53"))
    assert.is_true(
      layout:tile("48").y > layout:tile("40").y and layout:tile("49").x > layout:tile("08").x
    )
  end)

  it("hold on a compact grid, which they do not leave", function()
    local map = support.squares("aaaa aaaa aaaa")
    local layout = tw.steer(
      tw.arrange.spatial(map, tw.tiles.compact(map)),
      { pins = { { id = "1,1", col = 3, row = 0 } } }
    )
    assert.same(
      { 3, 0, { left = -0.5, right = 3.5, bottom = -0.5, top = 2.5 } },
      { layout:tile(1).col, layout:tile(1).row, layout.tiles:bounds() }
    )
  end)

  it("that cannot all hold are named", function()
    local map, many = support.squares("abc def ghi jkl"), "id,relation,other\n"
    for i = 2, 10 do
      many = many .. ('"1,1",touches,"%s"\n'):format(map.ids[i])
    end
    for text, parts in pairs({
      ['id,col,row\n"1,1",0,0\n"2,1",0,0'] = { "one cell", "line 2", "line 3" },
      ['id,col,row\n"1,1",0,0\n,0,0'] = { "one cell", "no tile" },
      ['id,col,row\n"1,1",0,0\n"1,1",1,0'] = { "one tile" },
      ['id,col,row,relation,other\n"1,1",0,0,,\n"2,1",3,0,,\n"1,1",,,touches,"2,1"'] = {
        "no choice",
        "line 4",
      },
      ['id,relation,other\n"1,1",north,"2,1"\n"2,1",north,"3,1"\n"1,1",south,"3,1"'] = {
        "circle",
        "line 2",
        "line 3",
        "line 4",
      },
      [many] = { "touches only 8" },
      ['id,col,row\n"1,1",0,0\n"2,1",40,0'] = { "no layout was found", "column" },
      ['id,x,y\n"1,1",0.5,0'] = { "line 2", "centre of a square" },
      ["id,col,row\nnowhere,0,0"] = { "line 2", '"nowhere"' },
    }) do
      fails(function()
        tw.auto(map, { effort = 0.02, pins = support.file("p.csv", text) })
      end, "p.csv", table.unpack(parts))
    end
  end)
end)

describe("polishing", function()
  local good = tw.auto(states, { effort = QUICK, tile = "hex" })

  it("mends two tiles that were exchanged, and moves few others", function()
    local spoilt = good:swap("20", "39")
    local mended = tw.polish(spoilt)
    assert.is_true(mended:measure().loss < spoilt:measure().loss - 0.1)
    assert.is_true(moved(spoilt, mended) <= 6)
  end)

  it("fits in regions that the map has gained", function()
    local old = good:with_map(states:filter(function(region)
      return region.state ~= "KS" and region.state ~= "HI" and region.state ~= "ME"
    end))
    local layout = tw.polish(old, { map = states })
    support.keeps_land(layout)
    assert.is_true(
      touch(layout, "20", "31") and touch(layout, "23", "33") and moved(old, layout) <= 8
    )
  end)
end)

describe("weights", function()
  local map = support.squares("abcd")

  it("are rounded by largest remainder, to at least one tile", function()
    assert.same({ 3, 2, 4, 1 }, tw.apportion(map, { 26, 24, 37, 13 }, { per = 10 }))
    assert.same({ 4, 1, 4, 1 }, tw.apportion(map, { 46, 1, 47, 6 }, { per = 10 }))
    assert.same({ 1, 1, 9, 1 }, tw.apportion(map, { 0, false, 9, 0.2 }))
    fails(function()
      tw.apportion(map, { 1, -1, 1, 1 })
    end, '"2,1"', "below 0")
  end)

  it("give a layout CSV with a row for each tile, in which groups hold together", function()
    local path = support.folder() .. "/w.csv"
    local result = support.run(
      ("tiles data/us-states.shp --data data/us-states.csv --weight population --per 3e6 --group division -o %s -o %s.svg"):format(
        path,
        path
      )
    )
    assert.equal(0, result.status)
    local layout = tw.read_layout(path, states)
    assert.same({ 13, 1 }, { #layout:tiles_of("06"), #layout:tiles_of("56") })
    assert.same({ 1, 1, 3 }, {
      layout:pieces("state").TX,
      layout:pieces("division").Mountain,
      layout:pieces("division").Pacific,
    })
  end)
end)

describe("changes by hand", function()
  it("swap, move and shift, and leave the old layout as it was", function()
    local map = support.squares("ab")
    local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
    assert.same({ 1, 5, 3, 0 }, {
      layout:swap(1, "2,1"):tile(1).x,
      layout:move(1, 0, 5):tile(1).y,
      layout:shift(2, 0):tile(2).x,
      layout:tile(1).x,
    })
    fails(function()
      layout:move(1, 1, 0)
    end, '"1,1" and "2,1"')
  end)

  it("keep the shape when they mirror or shift, on every tiling", function()
    for _, tile in ipairs(tw.tiles.tilings) do
      local layout = tw.arrange.spatial(states, tw.tiles.compact(states, { tile = tile }))
      for changed, signs in pairs({
        [layout:mirror("x")] = { -1, 1 },
        [layout:mirror("y")] = { 1, -1 },
        [layout:shift(-3, 1)] = { 1, 1 },
      }) do
        for region = 2, states.count do
          assert.near(
            signs[1] * (layout:tile(region).x - layout:tile(1).x),
            changed:tile(region).x - changed:tile(1).x,
            1e-9
          )
          assert.near(
            signs[2] * (layout:tile(region).y - layout:tile(1).y),
            changed:tile(region).y - changed:tile(1).y,
            1e-9
          )
        end
      end
    end
  end)
end)

describe("the commands with --layout", function()
  local folder = support.folder()
  local start = tw.auto(states, { effort = QUICK }):shift(3, -2):save(folder .. "/a.csv")
  local flags = " data/us-states.shp --data data/us-states.csv --layout "
    .. folder
    .. "/a.csv -o "
    .. folder
    .. "/b.csv"

  it("draw it unchanged, with or without its map", function()
    for _, command in ipairs({
      "tiles" .. flags,
      flags:gsub("^.* %-%-layout", "tiles --layout") .. " -o " .. folder .. "/b.png",
    }) do
      assert.equal(0, support.run(command).status)
      assert.equal(start:csv(), support.read(folder .. "/b.csv"))
    end
  end)

  it("start a hybrid from it, which stays near it and within the slack", function()
    assert.equal(0, support.run("hybrid --value high --slack 0.05" .. flags).status)
    local layout = tw.read_layout(folder .. "/b.csv", states)
    assert.is_true(layout:measure().S <= start:measure().S + 0.05)
    assert.is_true(layout:measure({ value = "high" }).D > start:measure({ value = "high" }).D)
    assert.is_true(moved(start, layout) < states.count / 3)
  end)
end)
