-- The prompt, progress and --watch, on a real pseudo-terminal.
local support = require("support.init")
local terminal = require("support.terminal")

local ENDLESS = "local m = tw.read('data/us-capitals.csv') "
  .. "tw.arrange.data(m, tw.tiles.compact(m), { value = 'lat', swaps = 1e14 })"

describe("on a terminal", function()
  it("long work shows progress, and Ctrl-C ends it", function()
    local session = terminal("-e " .. support.quote(ENDLESS))
    session.expect("Arranging [")
    session.type("\3")
    assert.equal(130, session.status())
  end)

  it("Ctrl-C cancels a call in the REPL, even under pcall, and keeps the variables", function()
    local session = terminal("")
    session.expect("> ")
    session.type("kept = 6\r")
    session.expect("> ")
    for code, sign in pairs({
      ["do " .. ENDLESS .. " end"] = "Arranging [",
      ["print(7 * 11) while true do pcall(function() while true do end end) end"] = "77",
    }) do
      session.type(code .. "\r")
      session.expect(sign)
      session.type("\3")
      session.expect("interrupted")
      session.expect("> ")
    end
    session.type("kept * 7\r")
    session.expect("42")
    session.expect("> ")
    session.type("\4")
    assert.equal(0, session.status())
  end)
end)

describe("the prompt", function()
  local function prompt(before)
    local session = terminal("", before)
    session.expect("> ")
    function session.enter(keys, answer)
      session.type(keys .. "\r")
      session.expect("\n")
      local shown = session.expect(answer)
      session.expect("> ")
      return shown
    end
    return session
  end

  it("remembers lines between runs, and the last result", function()
    local home = "XDG_STATE_HOME=" .. support.folder()
    local session = prompt(home)
    session.enter("20 + 1", "21")
    session.enter("_ * 2", "42")
    session.enter("111 * 3", "333")
    session.type("\4")
    assert.equal(0, session.status())
    session = prompt(home)
    session.enter("\27[A", "333")
    session.type("\4")
    assert.equal(0, session.status())
  end)

  it("recalls a statement of several lines whole", function()
    local session = prompt()
    session.type("N = (rawget(_G, 'N') or 0) + 1 print(N *\r")
    session.expect(">> ")
    session.enter("111 + 1000)", "1111")
    session.enter("\27[A", "1222")
    session.enter("help", "explains a function")
    session.type("\4")
    assert.equal(0, session.status())
  end)

  it("completes functions, paths, methods, options and columns", function()
    local session = prompt()
    session.enter('local m = tw.rea\t("data/us-cap\t") print(m.count)', "50")
    session.enter("#m:centr\t() + 1", "51")
    session.enter('m:texts("sta\t")[2]', "Alaska")
    session.enter('tw.tiles.comp\t(m, { til\t"bri\t" }).tiling.name:upper()', "BRICK")
    session.type("tw.cost.dis\t\t")
    session.expect("displacement  distortion")
    session.type("\21\4")
    assert.equal(0, session.status())
  end)

  it("prints a layout as a coloured grid, draws it, and explains it", function()
    local session = prompt("NO_COLOR=")
    session.enter('m = tw.read("data/us-capitals.csv") print(m)', "50 points")
    support.has(session.enter("tw.arrange.spatial(m, tw.tiles.compact(m))", "Jun"), "\27[48;2;")
    session.enter('show(_, { graphics = "blocks" })', "▀")
    session.enter("help(_.swap)", 'layout:swap("48", "40")')
    session.type("\4")
    assert.equal(0, session.status())
  end)

  for way, case in pairs({
    kitty = { "\27_Gi=1;OK\27\\\27[?62;c", "\27_Ga=T,f=100,q=2,m=" },
    sixel = { "\27[?62;4;22c", "\27Pq" },
    blocks = { "\27[?62;22;42c", "▀" },
  }) do
    it("shows " .. way .. " where the terminal answers so", function()
      local session = prompt()
      session.type("show(tw.points({ { x = 0, y = 0 }, { x = 1, y = 1 }, { x = 2, y = 0 } }))\r")
      session.expect("\27[c")
      session.type(case[1])
      session.expect(case[2])
      session.expect("> ")
      session.type("\4")
      assert.equal(0, session.status())
    end)
  end

  it("follows a recipe with -i, and has its variables", function()
    local session =
      terminal("-i " .. support.file("own.lua", "local answer = 6 * tonumber(arg[1])") .. " 7")
    session.expect("> ")
    session.type("answer\r")
    session.expect("42")
    session.expect("> ")
    session.type("\4")
    assert.equal(0, session.status())
  end)
end)

describe("--watch", function()
  it("runs again when the recipe, its module or its data changes, and survives errors", function()
    local folder = support.folder()
    local code = ('print("sum " .. require("extra") + tw.read(%q).count)'):format(
      folder .. "/points.csv"
    )
    support.file(folder .. "/extra.lua", "return 10")
    support.file(folder .. "/points.csv", "id,x,y\na,0,0\nb,1,1\n")
    local session = terminal(support.file(folder .. "/own.lua", code) .. " --watch")
    session.expect("sum 12")
    for _, change in ipairs({
      { "points.csv", "id,x,y\na,0,0\nb,1,1\nc,2,0\n", "sum 13" },
      { "extra.lua", "return 200", "sum 203" },
      { "own.lua", "print(", "own.lua:1:" },
      { "own.lua", code, "sum 203" },
      { "points.csv", "", "points.csv" },
      { "points.csv", "id,x,y\na,0,0\n", "sum 201" },
    }) do
      session.expect("watching")
      support.file(folder .. "/" .. change[1], change[2])
      session.expect(change[3])
    end
    session.type("\3")
    assert.equal(130, session.status())
  end)
end)

describe("the REPL on a pipe", function()
  it("prints values, joins lines, keeps locals, and goes on after an error", function()
    local input = support.file(
      "in",
      "local a = 2\nfunction f(x)\nreturn x * a\nend\nf(4), 'b'\nnope()\n1 +\n2\n"
    )
    local result = support.run("<" .. input)
    assert.same({ 1, "8\tb\n3\n" }, { result.status, result.out })
    support.has(result.err, '"nope"')
  end)
end)
