-- Flags come from the declared options: what --help says is what a command does.
local job = require("tilewright.app.batch.job")
local method_flags = require("tilewright.app.cli.method_flags")
local new_cache = require("tilewright.app.batch.memo")
local recipe = require("tilewright.app.cli.recipe")
local settings = require("tilewright.base.settings")
local support = require("support.init")
local tw = require("tilewright")

local flags = tw.command.flags
local folder, cache = support.folder(), new_cache()

-- Twelve points in two zones. "@" stands for the folder.
local rows = { "id,x,y,zone,a,b,c" }
local series = { "id,year,v" }
for i = 0, 11 do
  local x, y = i % 4, i // 4
  rows[#rows + 1] = ("p%d,%g,%g,z%d,%d,%d,%d"):format(
    i,
    x ^ 1.4,
    y + x * x / 9,
    x // 2,
    i * 7 % 12 + 1,
    i + 1,
    20 - i
  )
  series[#series + 1] = ("p%d,2001,%d\np%d,2002,3"):format(i, i, i)
end
for name, content in pairs({
  ["map.csv"] = table.concat(rows, "\n"),
  ["long.csv"] = table.concat(series, "\n"),
  ["table.csv"] = table.concat(series, "\n"):gsub("\n[^\n]*2002,3", ""),
  ["pairs.csv"] = "p0,p1\n",
  ["pins.csv"] = "id,relation,other\np0,west,p3\n",
  ["outline.geojson"] = '{"type":"Polygon","coordinates":[[[-1,-1],[6,-1],[6,4],[-1,4],[-1,-1]]]}',
}) do
  support.file(folder .. "/" .. name, content)
end

-- Runs a command in this process, and returns its problem, if any. A `dry` one draws nothing.
local function run(line, dry)
  local words = {}
  for word in line:gmatch("%S+") do
    words[words[0] and #words + 1 or 0] = word:gsub("@", folder .. "/")
  end
  local outcome = job({ words = words, settings = { seed = 1 }, survey = dry }, { cache = cache })
  settings.muted = true
  return outcome.problem
end

local MAP = "@map.csv --crs planar"
local COMMANDS = {
  tiles = "tiles " .. MAP,
  hybrid = "hybrid " .. MAP .. " --value a --swaps 200",
  hierarchy = "hierarchy " .. MAP .. " --zones zone=spatial --value a --swaps 200",
  glyphs = "glyphs " .. MAP .. " --values a,b,c",
  cartogram = "cartogram " .. MAP .. " --weight a",
  measure = "measure " .. MAP .. " --layout @layout.csv",
  inspect = "inspect " .. MAP,
}

-- A value for each flag whose type does not suggest one.
local VALUES = {
  id = "id",
  key = "id",
  on = "id",
  x = "x",
  y = "y",
  time = "year",
  times = "2001..2002",
  group = "zone",
  parts = "zone",
  ["colour-cost"] = "adjacency",
  where = "a>0",
  crs = "planar",
  encoding = "utf-8",
  outline = "@outline.geojson",
  neighbours = "@pairs.csv",
  cuts = "@pairs.csv",
  pin = "@pins.csv",
  data = "@table.csv",
  layout = "@layout.csv",
  output = "@out.svg",
  costs = "adjacency=2",
  merge = "area=2",
  grid = "4x3",
  domain = "0,20",
  values = "a,b",
  captions = "A,B,C",
  zones = "id=spatial",
  palette = "tide",
  background = "red",
  centre = "p1",
  width = "300",
  per = "10",
  frame = "4:3",
  insets = "bottom",
}

-- The flags that a flag goes with, as its help says.
local COMPANIONS = {
  key = "--data @table.csv",
  on = "--data @table.csv",
  time = "--data @long.csv",
  times = "--data @long.csv --time year --value v --slack 0.1",
  price = "--data @long.csv --time year --value v --slack 0.1",
  polish = "--layout @layout.csv",
  freeze = "--layout @layout.csv --polish",
  gaps = "--group zone",
  per = "--weight a",
  palette = "--colour a",
  scale = "--colour a",
  cells = "--placement grid",
  slack = "--slack 0.1",
  captions = "--values a,b,c",
  range = "--values a,b,c",
  proportional = "--values a,b,c",
}

local function companions(command, name)
  local methods = command ~= "measure" and command ~= "cartogram" and method_flags.methods_of[name]
  return methods and "--method " .. methods[1] or COMPANIONS[name] or ""
end

-- The flags in a command's --help: each one's spelling, name and text.
local function listed(command)
  local found = {}
  local text = support.run(command .. " --help").out:gsub("\n   +", " ")
  for spelling, about in text:gmatch("\n  %-?%a?,? ?(%-%-[%a-]+)([^\n]*)") do
    local name = spelling:gsub("^%-%-", ""):gsub("^no%-", "")
    found[#found + 1] = { spelling = spelling, name = name, about = about }
  end
  return found
end

-- These end a run, or need a file with layers or sheets, for which the readers' specs have cases.
local UNTRIED = { help = true, watch = true, layer = true, sheet = true }

describe("each flag in --help", function()
  setup(function()
    assert.is_nil(run(COMMANDS.tiles .. " --method compact -o @layout.csv"))
  end)

  for command, line in pairs(COMMANDS) do
    it("is taken by " .. command, function()
      local params, refused, tried = recipe.params(command), {}, 0
      for _, flag in ipairs(listed(command)) do
        local param = params["--" .. flag.name]
        local value = param.type == "boolean" and ""
          or VALUES[flag.name]
          or param.choices and param.choices[1]
          or (param.type == "number" or param.type == "integer") and "1"
          or "a"
        local words = { line, companions(command, flag.name), flag.spelling, value }
        local problem = not UNTRIED[flag.name] and run(table.concat(words, " "), true)
        if problem then
          refused[flag.name] = problem
        end
        tried = tried + 1
      end
      assert.same({}, refused)
      assert.is_true(tried > 15)
    end)
  end

  for _, command in ipairs({ "tiles", "hybrid", "hierarchy", "glyphs", "measure" }) do
    local line = COMMANDS[command]
    it("has the default that it shows, in " .. command, function()
      local compared = 0
      local function compare(name, default, others)
        local output = (
          name == "fps" and " --width 100 --seconds 0.3 -o @out.gif" or " -o @out.svg"
        )
        local words = ("%s %s%s"):format(line, others, output)
        local path = folder .. "/" .. output:match("out%.%a+")
        assert.is_nil(run(words))
        local usual = support.read(path)
        assert.is_nil(run(("%s --%s=%s"):format(words, name, default)))
        assert(usual == support.read(path), ("--%s %s is not the default"):format(name, default))
        compared = compared + 1
      end
      for _, flag in ipairs(listed(command)) do
        local default = flag.about:match("%(default (%S+)%)$")
        if default then
          compare(flag.name, default, companions(command, flag.name))
        end
        for method, usual in
          (flag.about:match("%(default: (for .*)") or ""):gmatch("for (%a+) ([%d.,]+)[;)]")
        do
          compare(flag.name, usual, "--method " .. method)
        end
      end
      assert.is_true(compared > 5)
    end)
  end

  it("is in the manual, whose tables are up to date", function()
    local result = support.run("src/packaging/flags.lua --check man/commands.md man/batches.md")
    assert.equal(0, result.status, result.err)
    local pages = support.read("man/commands.md") .. support.read("man/batches.md")
    for _, command in ipairs(recipe.COMMANDS) do
      for _, flag in ipairs(listed(command[1])) do
        assert(pages:find("`" .. flag.spelling:gsub("%-", "%%-") .. "[ `][^\n]*|\n"), flag.spelling)
      end
    end
  end)
end)

describe("a declared option", function()
  it("has help, and a default that its own rule accepts", function()
    require("tilewright.app.help.reference")
    local check, count = require("tilewright.base.check"), 0
    for class, options in pairs(require("tilewright.base.options").classes) do
      for _, option in ipairs(options) do
        assert(option.help, class .. "." .. option.name)
        if option.default ~= nil then
          assert.same(option.default, check.value(option.name, option.default, option))
        end
        count = count + 1
      end
    end
    assert.is_true(count > 100)
  end)

  it("lends its type, bounds and help to a recipe's parameter", function()
    local declaration = { { "restarts", like = "tw.AnnealOptions" } }
    assert.equal(3, tw.params(declaration, { "--restarts", "3" }).restarts)
    assert.is_nil(tw.params(declaration, {}).restarts)
    local path =
      support.file("like.lua", 'tw.params({ { "restarts", like = "tw.AnnealOptions" } })')
    support.has(support.run(path .. " --help").out, "--restarts N", "how many searches run")
    support.has(support.run(path .. " --restarts 0").err, "--restarts must be at least 1")
    support.fails(function()
      tw.params({ { "restart", like = "tw.AnnealOptions" } }, {})
    end, 'did you mean "restarts"')
    support.fails(function()
      tw.params({ { "restarts", like = "tw.AnealOptions" } }, {})
    end, 'did you mean "tw.AnnealOptions"')
  end)

  it("is checked, explained and completed from its one declaration", function()
    local map = support.squares("aa aa")
    support.fails(function()
      tw.candidates.snake(map, { noise = { 0, 11 } })
    end, "noise must be at most 10")
    support.has(run(COMMANDS.tiles .. " --method snake --noise 0,11"), "--noise must be at most 10")
    support.has(support.run("help candidates.snake").out:gsub("%s+", " "), "{ 0, 0.02, 0.04 }")
    support.has(support.run("tiles --help").out:gsub("%s+", " "), "for snake 0,0.02,0.04")
    assert.equal("outline,hull\n", support.run("--complete tiles --boundary outline,h").out)
    local complete = require("tilewright.app.repl.complete")
    assert.equal("ull", complete('tw.candidates.centroid(map, { boundary = "h', { tw = tw }))
  end)
end)

describe("a parameter's type", function()
  local function parsed(param, word)
    return tw.params({ param }, { "--it=" .. word }).it
  end

  for _, case in ipairs({
    { { "it", type = "number", list = true }, "0, 2.5", { 0, 2.5 }, "1,x" },
    { { "it", type = "integer", list = true, max = 9 }, "3", { 3 }, "3,10" },
    { { "it", list = true, choices = { "a", "b" } }, "b,a", { "b", "a" }, "a,c" },
    { { "it", type = "names" }, "a b,c\\,d", { "a b", "c,d" } },
    { { "it", type = "weights" }, "a=2,b=0.5", { a = 2, b = 0.5 }, "a=2,b" },
    { { "it", type = "size" }, "17X23", { 17, 23 }, "0x3" },
    { { "it", type = "range" }, "-1,5", { -1, 5 }, "1,2,3" },
    { { "it", type = "fraction" }, "2/8", { 2, 8 }, "9/8" },
    { { "it", type = "place" }, "4.5,52", { x = 4.5, y = 52 } },
  }) do
    it("reads " .. case[2], function()
      assert.same(case[3], parsed(case[1], case[2]))
      if case[4] then
        local ok, exit = pcall(parsed, case[1], case[4])
        assert.same({ false, 2 }, { ok, exit.status })
        support.has(exit.message, "--it ")
      end
    end)
  end

  it("is not changed by its placeholder", function()
    for _, placeholder in ipairs({ "LIST", "A,B,C", "WxH", "NAME=W" }) do
      assert.equal("1,2", parsed({ "it", value = placeholder }, "1,2"))
    end
  end)
end)

describe("a released recipe", function()
  it("finds the shared flags' words as they were typed, and no new defaults", function()
    local args = tw.params({ flags.tiles, flags.glyphs, flags.picture, flags.output }, {
      "--noise=0,0.1",
      "--grid=3x4",
      "--values=a,b",
      "--domain=0,1",
      "--costs=a=1",
      "--centre=1,2",
    })
    local found = {}
    for name, value in pairs(args) do
      if value and not (type(value) == "table" and #value == 0) then
        found[name] = value
      end
    end
    assert.same({
      noise = "0,0.1",
      grid = "3x4",
      values = "a,b",
      domain = "0,1",
      costs = { "a=1" },
      centre = "1,2",
      align = "spread",
      repel = true,
      scale = "auto",
      legend = "auto",
      width = 1600,
      background = "white",
    }, found)
  end)

  it("may declare a method's flag again with the placeholder LIST", function()
    local args = tw.params(
      { { "noise", value = "LIST", default = "0.3,0.7" }, flags.tiles },
      { "--method=centroid" }
    )
    local _, candidates = tw.command.layout(support.squares("aaa aa. aaa"), args)
    for _, candidate in ipairs(candidates) do
      assert.is_true(candidate.options.noise == 0.3 or candidate.options.noise == 0.7)
    end
    assert.is_true(#candidates > 0)
  end)
end)
