local json = require("tilewright.native.formats").parse_json
local lists = require("tilewright.base.lists")
local support = require("support.init")
local tw = require("tilewright")

local KINDS = { "stranger", "torn", "reversed", "beached", "buried" }

local function placed(map, cells, tile)
  return tw.layout(map, tw.tiles.from_cells(cells, { tile = tile }), lists.range(#cells))
end

-- A map of unit squares named "column,row", and the cells at which it is its own layout.
local function block(columns, rows)
  local regions, cells = {}, {}
  for row = 0, rows - 1 do
    for col = 0, columns - 1 do
      regions[#regions + 1] =
        { id = col .. "," .. row, rings = { support.box(col, row, col + 1, row + 1) } }
      cells[#cells + 1] = { col, row }
    end
  end
  return tw.polygons(regions), cells
end

local function texts(layout, kind)
  return lists.field(
    lists.filter(layout:blunders(), function(case)
      return case.kind == kind
    end),
    "text"
  )
end

local function warnings(layout, args)
  local said = support.said(function()
    tw.command.warn_of_blunders(layout, args or {})
  end)
  return (said:gsub("\n$", ""))
end

describe("blunders", function()
  it("are none for a map that is its own layout, however small", function()
    for _, size in ipairs({ { 1, 1 }, { 2, 1 }, { 3, 3 }, { 8, 7 } }) do
      local layout = placed(block(size[1], size[2]))
      assert.same({ {}, {} }, { layout:blunders() })
      assert.equal(0, layout:measure().blunders)
      assert.near(1, layout:measure().fill, 1e-9)
    end
  end)

  it("hold a torn link from 2.3 steps, and a gross one from twice that", function()
    local map = block(2, 1)
    for gap, expected in pairs({ [2] = {}, [3] = { false }, [4] = { true, true, false } }) do
      local cases = placed(map, { { 0, 0 }, { gap, 0 } }):blunders()
      assert.equal(#expected, #cases)
      for i, gross in ipairs(expected) do
        assert.equal(gross and "adrift" or "torn", cases[i].kind)
        assert.equal(gross, cases[i].gross)
      end
    end
    local far = placed(map, { { 0, 0 }, { 5, 0 } })
    assert.same({ "0,0 lies 5.0 tiles from 1,0, its neighbour" }, texts(far, "torn"))
    assert.is_true(far:blunders()[3].gross)
  end)

  it("are not gross where an island keeps to one of its shores", function()
    local map = support.squares("aa.b.cc")
    local function gross(island)
      local layout = placed(map, { { 0, 0 }, { 1, 0 }, { island, 0 }, { 19, 0 }, { 20, 0 } })
      return layout:blunders()[1].gross
    end
    assert.same({ false, true }, { gross(3), gross(10) })
  end)

  it("say which way a reversed pair should lie", function()
    local layout = placed(block(3, 1), { { 2, 0 }, { 1, 0 }, { 0, 0 } })
    assert.same({ "0,0 lies east of 2,0, but west of it on the map" }, texts(layout, "reversed"))
    local case = layout:blunders()[1]
    assert.same({ "west", true, { 1, 3 } }, { case.way, case.gross, case.regions })
  end)

  it("find the beached and the buried when the middle and a corner change places", function()
    local map, cells = block(3, 3)
    cells[1], cells[5] = cells[5], cells[1]
    local measures = placed(map, cells):measure({ regions = true })
    assert.same({ 0, 0, 0, 0, 1, 0, 0, 0, 0 }, measures.regions.beached)
    assert.same({ 1, 0, 0, 0, 0, 0, 0, 0, 0 }, measures.regions.buried)
    assert.same({ 1, 1 }, { measures.beached, measures.buried })
  end)

  it("blame only the two far corners that change places", function()
    local map, cells = block(12, 12)
    cells[1], cells[144] = cells[144], cells[1]
    local layout = placed(map, cells)
    local cases, blamed = layout:blunders()
    assert.same({ 1, 144 }, blamed)
    local measures = layout:measure()
    assert.same({ 2, 4, 4 }, { measures.blunders, measures.stranger, measures.torn })
    for _, case in ipairs(cases) do
      assert.is_true(case.regions[1] == 1 or case.regions[1] == 144)
      assert.is_true(case.gross or case.kind == "reversed")
    end
  end)

  it("agree with brute force on shuffled layouts, at any aspect", function()
    local map, home = block(5, 4)
    for seed = 1, 20 do
      math.randomseed(seed)
      local cells = table.move(home, 1, #home, 1, {})
      for _ = 1, seed do
        local a, b = math.random(#cells), math.random(#cells)
        cells[a], cells[b] = cells[b], cells[a]
      end
      local function is_inner(cell)
        return cell[1] > 0 and cell[1] < 4 and cell[2] > 0 and cell[2] < 3
      end
      local function apart(a, b)
        return math.sqrt((a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2)
      end
      local torn, beached = 0, 0
      for a = 1, #cells do
        if is_inner(home[a]) and not is_inner(cells[a]) then
          beached = beached + 1
        end
        for b = 1, a - 1 do
          if apart(home[a], home[b]) == 1 and apart(cells[a], cells[b]) > 2.3 then
            torn = torn + 1
          end
        end
      end
      local layout = placed(map, cells)
      local measures = layout:measure({ regions = true })
      assert.same({ torn, beached }, { measures.torn, measures.beached })
      assert.equal(2 * torn, lists.sum(measures.regions.torn))
      local cases, blamed = layout:blunders()
      local guilty = lists.set(blamed)
      for _, case in ipairs(cases) do
        assert.is_true(case.kind == "adrift" or guilty[case.regions[1]] or guilty[case.regions[2]])
      end
      local wide = placed(map, cells, tw.tiling("square", { aspect = 3 })):measure()
      for _, kind in ipairs(KINDS) do
        assert.equal(measures[kind], wide[kind], kind)
      end
    end
  end)

  it("never tear tiles that touch, however long they are", function()
    local tiling = tw.tiling({
      name = "wedges",
      periods = { { 2, 0 }, { 0, 1 } },
      polygons = { { { 0, 0 }, { 2, 0 }, { 0, 1 } }, { { 2, 0 }, { 2, 1 }, { 0, 1 } } },
    })
    local longest = 0
    for _, step in ipairs(tiling:cell(0, 0).touches) do
      local layout = placed(block(2, 1), { { 0, 0 }, { step.col, step.row } }, tiling)
      assert.equal(0, layout:measure().torn)
      longest = math.max(longest, math.sqrt(step.x ^ 2 + step.y ^ 2))
    end
    assert.is_true(longest > 2.3)
  end)

  it("are none for a layout that is read without its map", function()
    local ring = "id,x,y\na,0,0\nb,1,0\nc,2,0\nd,0,1\ne,2,1\nf,0,2\ng,1,2\nh,2,2\nfar,12,0\n"
    assert.same({}, (tw.read_layout(support.file("ring.csv", ring)):blunders()))
  end)

  it("are costs, and rank candidates", function()
    local map, cells = block(2, 1)
    local cost = tw.cost.measure("torn")
    assert.equal(0, cost:of(placed(map, cells)))
    local torn = cost:of(placed(map, { { 0, 0 }, { 3, 0 } }))
    assert.is_true(torn >= 1 / 2 and cost:of(placed(map, { { 0, 0 }, { 5, 0 } })) > torn)
    assert.near(1 - 2 / 6, tw.cost.measure("fill"):of(placed(map, { { 0, 0 }, { 5, 0 } })), 1e-9)
    local found = tw.candidates.centroid(support.scatter(40, 1), { limit = 12 })
    for name, sign in pairs({ blunders = 1, fill = -1 }) do
      local weights = { location = 0, adjacency = 0, orientation = 0, roughness = 0, [name] = 1 }
      local ranked, least = found:rank(weights), math.huge
      for _, candidate in ipairs(found) do
        least = math.min(least, sign * candidate:layout():measure()[name])
      end
      assert.near(least, sign * ranked:layout():measure()[name], 1e-9)
      assert.near(1, lists.sum(ranked[1]:shares()), 1e-9)
    end
  end)
end)

describe("fill", function()
  it("is as calculated by hand on each kind of tiling", function()
    local map = block(2, 1)
    for _, case in ipairs({
      { "square", { 2, 1 }, 2 / 6 },
      { tw.tiling("square", { aspect = 2 }), { 2, 1 }, 2 / 6 },
      { "hex", { 1, 0 }, math.sqrt(3) / 2 },
      { "triangle", { 1, 0 }, 2 / 3 },
    }) do
      assert.near(case[3], placed(map, { { 0, 0 }, case[2] }, case[1]):measure().fill, 1e-6)
    end
  end)

  it("counts every tile of a mosaic", function()
    local path = support.file("l.csv", 'id,x,y\n"0,0",0,0\n"0,0",0,1\n"1,0",1,0\n')
    local layout = tw.read_layout(path, (block(2, 1)))
    assert.near(3 / 4, layout:measure().fill, 1e-9)
    support.fails(function()
      tw.cost.measure("fill"):of(layout)
    end, "is no cost")
  end)
end)

describe("the warning of blunders", function()
  local map, cells = block(6, 6)
  cells[1] = { 6, 5 }
  local astray = placed(map, cells)

  it("names the region once, with a pin that mends it", function()
    local said = warnings(astray)
    support.has(said, "1 region is out of place", "0,0 lies", "--pin pins.csv")
    local pins = support.file("pins.csv", (said:match("id,relation.*"):gsub("\n +", "\n")))
    for _, case in ipairs((tw.steer(astray, { pins = pins }):blunders())) do
      assert.is_false(case.gross, case.text)
    end
  end)

  it("leaves out what the user pinned, and slight blunders", function()
    assert.equal("", warnings(astray, { pin = support.file("p.csv", 'id,col,row\n"0,0",6,5\n') }))
    assert.equal("", warnings(placed(block(2, 1), { { 0, 0 }, { 3, 0 } })))
  end)

  it("offers no pin that would make two large land masses touch", function()
    local lands, apart = support.squares("aaaa.bbbb"), {}
    for region = 1, 8 do
      apart[region] = { region + (region > 4 and 10 or 0), 0 }
    end
    local said = warnings(placed(lands, apart))
    support.has(said, "across the water", "a whole land mass")
    assert.is_nil(said:find("touches"))
  end)
end)

describe("the commands", function()
  local states = tw.sample("us-states.shp")
  local map = tw.read(states)
  local cells = lists.fill(map.count, function(region)
    return { region % 8, region // 8 }
  end)
  local path = support.file("jumble.csv", placed(map, cells):csv())

  it("measure: cuts a long list, and gives all with --all and --json", function()
    local command = ("measure %s --layout %s -q"):format(states, path)
    local summary = json(support.run(command .. " --json").out)
    assert.equal(summary.measures.blunders, #summary.blamed)
    local more = ("and %d more: --all"):format(#summary.cases - 10)
    support.has(support.run(command).out, "To blame: ", summary.cases[1].text, more)
    support.has(support.run(command .. " --all").out, summary.cases[#summary.cases].text)
  end)

  it("measure: colours by a measure, and saves each region's", function()
    local folder = support.folder()
    local command = "measure %s --layout %s --colour torn -o %s/a.svg -o %s/a.csv"
    support.run(command:format(states, path, folder, folder))
    support.has(support.read(folder .. "/a.svg"), "Torn")
    support.has(support.read(folder .. "/a.csv"), "blunders", "stranger")
  end)

  it("have blunders and fill in --json, and warn of no layout that they did not search", function()
    for _, command in ipairs({
      "tiles %s --method compact",
      "tiles %s --layout " .. path,
      "hybrid %s --data " .. tw.sample("us-states.csv") .. " --value high",
    }) do
      local summary = json(support.run(command:format(states) .. " --json -q").out)
      assert.is_true(summary.measures.blunders > 0 and summary.measures.fill > 0.5)
      assert.same({}, summary.warnings)
    end
  end)
end)
