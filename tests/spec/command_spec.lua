local support = require("support.init")
local tw = require("tilewright")
local file, has, run = support.file, support.has, support.run

local STATES = "data/us-states.shp --data data/us-states.csv "

local function succeeds(arguments)
  local result = run(arguments)
  assert(result.status == 0, arguments .. "\n" .. result.err)
  return result
end

describe("a recipe", function()
  local recipe = file(
    "r.lua",
    [[
local args = tw.params({
  about = "Says hello.",
  { "who", positional = true, required = true, help = "a name" },
  { "times", type = "integer", default = 1, min = 1, short = "n" },
  { "lean-by", default = 0.5 },
  { "loud", default = true },
  { "tag", many = true, choices = { "red", "blue" } },
})
print(args.who, args.times, args.lean_by, args.loud, table.concat(args.tag, "+"), tw.configure().seed)]]
  )

  it("gets its flags from its parameters", function()
    assert.equal("you\t1\t0.5\ttrue\t\t1\n", succeeds(recipe .. " you").out)
    local flags = " -n 1e3 --lean-by -2 --no-loud --tag=red --tag blue --seed 9 -- --me"
    assert.equal("--me\t1000\t-2\tfalse\tred+blue\t9\n", succeeds(recipe .. flags).out)
  end)

  it("gets --help from them", function()
    has(
      succeeds(recipe .. " --help").out,
      "r.lua WHO [OPTIONS]",
      "Says hello.",
      "-n, --times N",
      "(default 0.5)",
      "red, blue"
    )
  end)

  it("ends with status 2 on wrong usage", function()
    for arguments, part in pairs({
      [""] = "WHO is missing",
      ["a b"] = "too many",
      ["a --tmies 2"] = "did you mean --times?",
      ["a --times"] = "needs a value",
      ["a --times 1.5"] = "an integer",
      ["a --times 0"] = "at least 1",
      ["a --tag rde"] = 'did you mean "red"?',
    }) do
      local result = run(recipe .. " " .. arguments)
      assert.same({ 2, "" }, { result.status, result.out })
      has(result.err, part, "--help")
    end
  end)

  it("has its own line in each error, with the nearest name", function()
    for code, part in pairs({
      ["local layout = 1 print(layuot)"] = 'did you mean "layout"?',
      ["pritn(1)"] = 'did you mean "print"?',
      ["tw.read('data/us-states.shp', { idd = 'x' })"] = 'did you mean "id"?',
      ["tw.read('data/us-states.shp', { id = 'GEIOD' })"] = 'did you mean "GEOID"?',
      ["print(tw.params({ { 'size' } }).szie)"] = 'did you mean "size"?',
      ["error('mine')"] = "bad.lua:3: mine",
      ["local function f() return 1 + f() end f()"] = "stack overflow",
      ["x = = 1"] = "near",
    }) do
      local result = run(file("bad.lua", "#!/usr/bin/env tilewright\n\n" .. code))
      assert.equal(1, result.status)
      has(result.err, "bad.lua:3:", part)
      assert.is_nil(result.err:find("traceback"))
    end
  end)

  it("may be given as code, and runs from any folder", function()
    assert.equal("a\t6\n", run("-e 'print(..., #tw.tiles.tilings)' a", "cd / &&").out)
  end)
end)

describe("the commands", function()
  it("write every format, and the layout CSV that the manual describes", function()
    local folder = support.folder()
    succeeds(
      ("tiles data/us-states.shp --method compact --tile hex -o @.png -o @.svg -o @.PDF -o @.csv"):gsub(
        "@",
        folder .. "/m"
      ) .. ""
    )
    assert.equal("m.PDF\nm.csv\nm.png\nm.svg\n", support.shell("LC_ALL=C ls -A " .. folder))
    assert.equal("id,x,y,", support.read(folder .. "/m.csv"):sub(1, 7))
    local tiles = tw.read(folder .. "/m.csv")
    local maine, florida = tiles:region("23"), tiles:region("12")
    assert.same({ 52, "hex", "Maine" }, { tiles.count, maine.tile, maine.name })
    assert.is_true(maine.y > florida.y and maine.x > tiles:region("06").x)
  end)

  it("give the same bytes at any thread count", function()
    local folder = support.folder()
    for _, threads in ipairs({ 1, 4 }) do
      local flags =
        "--value high --from data --slack 0.1 --swaps 2e4 --restarts 3 --threads @ -o #/@.png -o #/@.csv"
      succeeds("hybrid " .. STATES .. flags:gsub("@", threads):gsub("#", folder))
    end
    assert.same(
      { "", 0 },
      { support.shell(("cd %s && cmp 1.png 4.png && cmp 1.csv 4.csv"):format(folder)) }
    )
  end)

  it("print a summary as JSON", function()
    local out = succeeds("hybrid " .. STATES .. "--value high --json").out
    has(out, '"measures":{"D":', '"regions":52', '"warnings":[]', '"total":', '\\"GEOID\\"')
    assert.equal("{}", out:gsub("%b{}\n", "{}") .. "")
  end)

  it("draw the frontier with its layouts", function()
    local folder = support.folder()
    succeeds(
      "hybrid "
        .. STATES
        .. ("--value high --frontier --swaps 5000 -o %s/f.svg -o %s/f.csv"):format(folder, folder)
    )
    assert.equal(10, select(2, support.read(folder .. "/f.svg"):gsub('id="region%-48', "")))
    assert.equal(11, select(2, support.read(folder .. "/f.csv"):gsub("\n", "")))
  end)

  it("draw a sheet of candidates, pick one of them, and measure it from its file", function()
    local folder = support.folder()
    local flags =
      "tiles data/us-states.shp --method centroid --tile hex --costs roughness=0.5 --noise 0,0.1 "
    local sheet = succeeds(flags .. ("--candidates 3 --colour cost -o %s/s.svg"):format(folder)).out
    assert.equal(3, select(2, support.read(folder .. "/s.svg"):gsub('id="region%-48', "")))
    local picked =
      succeeds(flags .. ("--pick 3 --steps -o %s/3.csv -o %s/3.svg"):format(folder, folder)).out
    has(sheet:match("\n 3 [^\n]*"), picked:match("location %S+"), picked:match("orientation %S+"))
    has(support.read(folder .. "/3.svg"), 'id="draft"')
    local measured = succeeds(
      ("measure data/us-states.shp --layout %s/3.csv -o %s/m.csv -o %s/m.png"):format(
        folder,
        folder,
        folder
      )
    )
    has(measured.out, picked:match("loss[^\n]*"))
    assert.equal(53, select(2, support.read(folder .. "/m.csv"):gsub("\n", "")))
  end)

  it("draw the stages of a coherent map of points within an outline", function()
    local out, cuts =
      support.folder() .. "/s.svg", file("cuts.csv", "Albany,Augusta\nAustin,Denver,keep\n")
    succeeds(
      ("tiles data/us-capitals.csv --outline data/us-states.shp --method coherent --dilation 3 --cuts %s --steps -o %s"):format(
        cuts,
        out
      )
    )
    has(support.read(out), "cut into parts", "mosaic of the parts", 'id="region-Honolulu')
  end)

  it("take levels of zones in either spelling", function()
    local flags = "hierarchy "
      .. STATES
      .. "--value high --swaps 2000 --regions hybrid --slack 1 --zones division=data "
    assert.equal(
      succeeds(flags .. "state=shrink").out,
      succeeds(flags .. "--zones state=shrink").out
    )
  end)

  it("draw a single point, and colour by any kind of column", function()
    local path, out = file("one.csv", "id,x,y,v,kind\na,1,1,-3,b\n"), support.folder() .. "/o.svg"
    for _, flags in ipairs({
      "tiles @ --colour kind",
      "hybrid @ --value v --slack 1 --colour v",
      "hierarchy @ --zones kind",
    }) do
      succeeds(flags:gsub("@", path) .. " -o " .. out)
      has(support.read(out), 'id="region-a"')
    end
  end)

  it("end with status 1 on bad input and 2 on wrong usage, and write nothing", function()
    local folder, table_path = support.folder(), file("t.csv", "fips,v\n01,1\n02,many\n")
    for arguments, expected in pairs({
      ["tiles none.shp"] = { 1, "none.shp: no such file" },
      ["tiles README.md"] = { 1, "are coordinates" },
      ["tiles data/us-states.shp --grid 5x5"] = { 1, "too small" },
      ["tiles data/us-states.shp --label stat"] = { 1, 'did you mean "state"?' },
      ["tiles data/us-states.shp -o " .. folder .. "/no/x.png"] = { 1, "no folder" },
      ["hybrid data/us-states.shp --value v --data " .. table_path] = { 1, "t.csv: line 3" },
      ["tiles data/us-states.shp --data " .. table_path .. " -o " .. table_path] = {
        1,
        "overwrite an input",
      },
      ["tiles data/us-states.shp -o x.bmp"] = { 2, "extension" },
      ["tiles data/us-states.shp --grid big"] = { 2, "17x23" },
      ["hybrid data/us-states.shp"] = { 2, "--value" },
      ["hierarchy data/us-states.shp --zones division=data"] = { 2, "--value" },
      ["hierarchy data/us-states.shp --zones division=dta"] = { 2, "spatial, data" },
      ["tiles data/us-states.shp --colour v --data " .. file(
        "c.csv",
        "fips;v\n01;1,5\n02;2,5x\n04;3\n"
      )] = {
        1,
        "not a number",
      },
      ["tiles data/us-states.shp --scale log"] = { 2, "need --colour" },
      ["tiles data/us-states.shp --colour division --palette blue"] = { 2, "categories" },
      ["tiles data/us-states.shp --colour division --palette blu"] = { 2, 'did you mean "blue"?' },
      ["tiles data/us-states.shp --title \xfc"] = { 2, "UTF-8" },
      ["tiles data/us-states.shp --method snake --smoothing 3"] = { 2, "is for --method centroid" },
      ["tiles data/us-states.shp --method snake --costs adjacent=2"] = {
        1,
        'did you mean "adjacency"?',
      },
      ["tiles data/us-states.shp --method snake --pick 999"] = { 1, "no candidate 999" },
      ["hybird"] = { 2, 'did you mean "hybrid"?' },
    }) do
      local result = run(("%s -o %s/a.csv -o %s/a.svg"):format(arguments, folder, folder))
      assert.same({ arguments, expected[1] }, { arguments, result.status })
      has(result.err, expected[2])
      assert.equal("", (support.shell("ls -A " .. folder)))
    end
  end)

  it("leave an earlier file whole when the disk takes no more", function()
    local path = file("m.svg", "earlier")
    local result = run("tiles data/us-states.shp --method compact -o " .. path, "ulimit -f 8;")
    assert.equal(1, result.status)
    has(result.err, "m.svg: cannot be written")
    assert.equal("earlier", support.read(path))
    assert.equal("m.svg\n", (support.shell("ls -A " .. path:match("(.*)/"))))
  end)

  it("use only the public API", function()
    assert.equal(
      "",
      (support.shell([[grep -rP 'require\("tilewright\.(?!core\.)|[.:]_[a-z]' recipes]]))
    )
  end)
end)
