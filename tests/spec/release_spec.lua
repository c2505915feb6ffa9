-- What was written against release 80ab40d still runs, and what it saved still opens.
local check = require("tilewright.base.check")
local support = require("support.init")
local tw = require("tilewright")

local root = support.shell("pwd"):gsub("\n", "")
local sanitised = os.getenv("TW_SANITISED")

local function records(name, separator)
  local lines, rows = io.lines("tests/release/" .. name), {}
  local header = lines() .. separator
  for line in lines do
    local row, cells = {}, (line .. separator):gmatch("(.-)" .. separator)
    for column in header:gmatch("(.-)" .. separator) do
      row[column] = cells()
    end
    rows[#rows + 1] = row
  end
  return rows
end

-- Runs shell commands in a new folder that has the samples, and the program on the path.
local function run_afresh(commands)
  local output, status = support.shell(
    ("cd %s && ln -s %s/data . && mkdir build && ln -s %s build/tilewright && export PATH=$PWD/build:$PATH && (%s) 2>&1"):format(
      support.folder(),
      root,
      support.program,
      commands
    )
  )
  assert(status == 0, output)
  return output
end

local GIVEN = [[
map = tw.read(tw.sample("us-states.shp")):join(tw.sample("us-states.csv"))
tiles = tw.tiles.compact(map, { tile = "hex" })
layout = tw.arrange.spatial(map, tiles)
figure = tw.figure({ width = 400, tw.draw.tiles(layout) })
found = tw.candidates.centroid(map, { limit = 6 })
draft = tw.steps.lands(map)[1]
tree = tw.area_tree(map, { values = { "low", "high" } })
flags = tw.command.flags
args = tw.params({ flags.map, flags.tiles, flags.picture, flags.output }, { tw.sample("us-states.shp") })
]]

local function statement(example)
  return load("return " .. example) and "local _ = " .. example or example
end

describe("the released functions", function()
  local functions = records("functions.tsv", "\t")

  it("run their examples", function()
    local code = { GIVEN }
    for _, entry in ipairs(functions) do
      code[#code + 1] = ("do %s end"):format(statement(entry.example))
    end
    local path = support.file("examples.lua", table.concat(code, "\n"))
    run_afresh("TILEWRIGHT_GRAPHICS=blocks tilewright " .. path)
  end)

  -- The table that holds a function, and its name there.
  local function home_of(entry)
    local home, name = tw, entry.name:match("[%w_]+$")
    for part in entry.name:gmatch("%.([%w_]+)%f[.]") do
      home = home[part]
    end
    return check.methods[entry.class] or home, name
  end

  local given
  local function arguments_of(entry)
    if not given then
      given = setmetatable({ tw = tw }, { __index = _G })
      assert(load(GIVEN, "given", "t", given))()
    end
    local home, name = home_of(entry)
    local action, arguments = home[name], nil
    home[name] = function(...)
      arguments = { ... }
      error("caught")
    end
    local example = entry.example
    for saved in entry.example:gmatch(':save%(("[^"]+")') do -- not into the current folder
      local path = ("%q"):format(support.folder() .. "/" .. saved:sub(2, -2))
      example = example:gsub(saved:gsub("%p", "%%%0"), function()
        return path
      end)
    end
    pcall(assert(load(statement(example), "example", "t", given)))
    home[name] = action
    return action, arguments
  end

  for _, entry in ipairs(functions) do
    if entry.options ~= "" and entry.name ~= "tw.batch" then
      -- Only a function that knows an option can say that its value is of the wrong kind.
      it("know their options: " .. entry.name, function()
        local action, arguments = arguments_of(entry)
        local at = tonumber(entry.options_at) + (entry.class ~= "" and 1 or 0)
        local options = arguments[at] or {}
        for option in entry.options:gmatch("%S+") do
          arguments[at] = check.merge(options, { [option] = coroutine.create(print) })
          support.fails(function()
            action(table.unpack(arguments, 1, at))
          end, option, "not thread")
        end
      end)
    end
  end

  it("give values that read as they did", function()
    support.has(run_afresh(("tilewright %s/tests/release/idioms.lua"):format(root)), "all hold")
  end)
end)

describe("the released flags", function()
  local by_command = {}
  for _, flag in ipairs(records("flags.tsv", "\t")) do
    by_command[flag.command] = by_command[flag.command] or {}
    table.insert(by_command[flag.command], flag)
  end
  local VALUES = { number = "1", integer = "100", boolean = "true" }

  for command, flags in pairs(by_command) do
    it("are all taken by " .. command, function()
      local words = {}
      for _, flag in ipairs(flags) do
        local values = flag.choices ~= "" and flag.choices or VALUES[flag.type] or "1"
        for value in values:gmatch("%S+") do
          if flag.flag ~= "help" and flag.flag ~= "watch" then
            words[#words + 1] = ("--%s=%s"):format(flag.flag, value)
          end
        end
      end
      -- Flags are read in order, so the one complaint is of the last.
      local result = support.run(("%s %s --never-a-flag"):format(command, table.concat(words, " ")))
      support.has(result.err, "there is no option --never-a-flag")

      local help = support.run(command .. " --help").out
      for _, flag in ipairs(flags) do
        assert(help:find(flag.flag, 1, true), flag.flag)
        assert(flag.short == "" or help:find(" -" .. flag.short, 1, true), flag.short)
      end
    end)
  end
end)

describe("the released example", function()
  local examples = support.read("tests/release/examples.md")
  for page, language, code in examples:gmatch("\n## (%S+)\n\n```(%a+)\n(.-)```") do
    -- Today's manual and recipes take the same code through the sanitisers.
    if not sanitised then
      it(("in %s runs: %s"):format(page, code:match("[^\n]*")), function()
        local runner = language == "lua" and "tilewright " or "sh -e "
        run_afresh(runner .. support.file("example.lua", code))
      end)
    end
  end
end)

describe("a copy of the released command", function()
  local MAP = "data/us-states.shp --where state=ME,NH,VT,MA,CT,RI,NY,NJ,PA,DE,MD,OH "
  local DATA = MAP .. "--data data/us-states.csv "
  local SAVED = root .. "/tests/release/saved/"
  local USES = {
    tiles = {
      DATA .. "--colour high --group division --gaps -o a.svg -o a.csv",
      DATA .. "--weight population --per 2e6 --tile hex -o a.svg -o a.topojson",
      MAP
        .. "--method snake --candidates 3 --colour cost --costs roughness=2 --noise 0,0.1 -o a.svg",
      MAP .. "--method coherent --dilation 3,5 --steps -o a.svg",
      MAP .. "--method compact --grid 4x4 --json",
      MAP .. "--layout " .. SAVED .. "square.geofacet.csv --polish -o a.html",
    },
    hybrid = {
      DATA .. "--value high --slack 0.2 --swaps 1000 -o a.svg",
      DATA .. "--value high --frontier --swaps 1000 -o a.svg -o a.csv",
    },
    hierarchy = {
      DATA .. "--value high --zones division=spatial --regions data --swaps 1000 -o a.svg",
    },
    glyphs = {
      DATA .. "--values low,middle,high --captions a,b,c -o a.svg -o a.csv",
      DATA .. "--values low,high --method compact --glyph bar --domain 0,50 -o a.svg",
    },
    measure = { DATA .. "--layout " .. SAVED .. "hex.csv --value high -o a.csv -o a.svg" },
    inspect = { "data/us-states.shp", "data/us-states.csv" },
    batch = {
      "tiles " .. support.file("jobs.csv", "title\nOne\n") .. " -- " .. MAP .. "-o '{title}.svg'",
    },
  }
  for name, code in
    support.read("tests/release/commands.md"):gmatch("\n## (%S+)\n\n```lua\n(.-)```")
  do
    it(name .. " runs, and the command takes the same words", function()
      local copy = support.file("copy.lua", code)
      for _, words in ipairs(USES[name]) do
        run_afresh(("tilewright %s %s"):format(copy, words))
        run_afresh(("tilewright %s %s"):format(name, words))
      end
    end)
  end
end)

describe("what the release saved", function()
  local map = support.sample("us-states"):filter("state=ME,NH,VT,MA,CT,RI,NY,NJ,PA,DE,MD,OH")
  local tiles_in = {}
  for _, tile in ipairs(records("tiles.csv", ",")) do
    tiles_in[tile.file] = tiles_in[tile.file] or {}
    table.insert(tiles_in[tile.file], tile)
  end

  -- Only a layout CSV says where its tiles lie. The other formats keep their places among each other.
  local function described(tiles, keeps_origin)
    local left, bottom, lines = math.huge, math.huge, {}
    for _, tile in ipairs(tiles) do
      left, bottom = math.min(left, tonumber(tile.x)), math.min(bottom, tonumber(tile.y))
    end
    if keeps_origin then
      left, bottom = 0, 0
    end
    for i, tile in ipairs(tiles) do
      lines[i] = ("%s %.2f %.2f"):format(tile.id, tile.x - left + 1e-3, tile.y - bottom + 1e-3)
    end
    table.sort(lines)
    return lines
  end

  local function tiles_of(layout)
    local tiles = {}
    for _, id in ipairs(layout.map.ids) do
      for _, tile in ipairs(layout:tiles_of(id)) do
        tiles[#tiles + 1] = { id = id, x = tile.x, y = tile.y }
      end
    end
    return tiles
  end

  for name, tiles in pairs(tiles_in) do
    local path = "tests/release/saved/" .. name
    if name:find("%.geojson$") or name:find("%.shp$") then
      it("opens as a map with its columns: " .. name, function()
        local saved = tw.read(path, { id = "id" })
        assert.equal(12, saved.count)
        assert.equal(map:region("39").population, saved:region("39").population)
      end)
    else
      it("opens with the same tiles, with its map and without: " .. name, function()
        local keeps_origin = name:find("^[^.]*%.csv$")
        for _, layout in ipairs({ tw.read_layout(path, map), tw.read_layout(path) }) do
          assert.equal(tiles[1].tile, layout.tiles.tiling.name)
          assert.same(described(tiles, keeps_origin), described(tiles_of(layout), keeps_origin))
        end
      end)
    end
  end

  local STATES = "data/us-states.shp --id GEOID --where state=ME,NH,VT,MA,CT,RI,NY,NJ,PA,DE,MD,OH"

  it("opens as pins", function()
    local pins = support.file(
      "pins.csv",
      "id,col,row,relation,other\nMaine,6,5,,\n,2,2,,\nOhio,,,touches,Maryland\n10,,,south,34\n"
    )
    local out = support.folder() .. "/pinned.csv"
    run_afresh(("tilewright tiles %s --pin %s -o %s"):format(STATES, pins, out))
    local layout = tw.read_layout(out, map)
    assert.same({ 6, 5 }, { layout:tile("23").col, layout:tile("23").row })
    assert.equal(0, layout.region_of[layout.tiles:index(2, 2)] or 0)
    assert.is_true(support.distance(layout:tile("39"), layout:tile("24")) < 1.5)
    assert.is_true(layout:tile("10").y < layout:tile("34").y)
  end)

  it("opens as neighbours", function()
    local edited =
      map:edit_neighbours(support.file("n.csv", "a,b,action\n23,39,add\n23,33,remove\n"))
    assert.same({ map:index("39") }, edited:neighbours()[map:index("23")])
  end)

  it("opens as cuts", function()
    local cuts = support.file("cuts.csv", "36,42\n23,33,keep\n")
    run_afresh(("tilewright tiles %s --method coherent --cuts %s"):format(STATES, cuts))
  end)

  it("opens as jobs", function()
    local jobs = support.file("jobs.csv", "tile,output,notes\nhex,a.csv|b.csv,x\n,c.csv,\n")
    local output =
      run_afresh(("tilewright batch tiles %s -- %s && cat b.csv c.csv"):format(jobs, STATES))
    support.has(output, "Ohio,hex,", "Ohio,square,")
  end)
end)
