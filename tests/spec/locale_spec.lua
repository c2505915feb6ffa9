-- The same bytes in a locale with other letters, another order and a decimal comma.
local support = require("support.init")
local terminal = require("support.terminal")

local TABLE =
  "id,x,y,rate,kind\nŁódź,0,0,1.5,b\nÎle,1,0,2.25,B\nCittà,0,1,1e-30,a\nŚląsk,1.5,1,4,Å\n"

local SCRIPT = [[
local chosen = assert(os.setlocale(""))
local tw = require("tilewright")
local map = tw.read("t.csv", { crs = "planar" })
local layout = tw.arrange.spatial(map, tw.tiles.compact(map, { tile = "hex" }))
for _, name in ipairs({ "o.geojson", "o.csv", "o.hexjson", "o.shp" }) do
  layout:save(name)
end
local figure = tw.figure({
  width = 300,
  tw.draw.tiles(layout, { fill = tw.colour.categorical("kind") }),
  tw.draw.circles(layout, { value = "rate" }),
})
for _, name in ipairs({ "o.svg", "o.png", "o.pdf", "o.html" }) do
  figure:save(name)
end
tw.write("o.txt", tw.json(layout:measure()) .. tostring(layout))
tw.write("o.measures", tostring(layout:measure()))
tw.write("o.region", tostring(map:region("śląsk")) .. tw.json(map:region("Łódź").RATE))
assert(not pcall(tw.read, "missing.csv"))
assert(os.setlocale() == chosen, "the script's locale was not restored")
]]

describe("in another locale", function()
  local locales = support.folder()
  local german = ("LOCPATH=%s LC_ALL=de_DE.ISO-8859-1"):format(locales)

  setup(function()
    local said, status =
      support.shell(("localedef -i de_DE -f ISO-8859-1 %s/de_DE.ISO-8859-1 2>&1"):format(locales))
    assert(status == 0, said)
  end)

  local function outputs(command, environment)
    local folder = support.folder()
    support.file(folder .. "/t.csv", TABLE)
    support.file(folder .. "/s.lua", SCRIPT)
    local said, status = support.shell(
      ("cd %s && %s %s 2>&1 && LC_ALL=C cksum $(LC_ALL=C ls o.*)"):format(
        folder,
        environment,
        command
      )
    )
    assert(status == 0, said)
    return said
  end

  local stock = support.file(
    "module.lua",
    ([[
    package.preload["tilewright.native"] = package.loadlib(%q, "luaopen_tilewright_native")
    package.preload["tilewright.native"]()
  ]]):format((support.program:gsub("[^/]*$", "native.so")))
  )

  local commands = {
    ["a command"] = support.program .. " tiles t.csv --colour kind -o o.geojson -o o.csv -o o.svg",
    ["a recipe that sets the locale"] = support.program .. " s.lua",
  }
  if not os.getenv("TW_SANITISED") then -- stock Lua cannot load a sanitised module
    commands["stock Lua"] = ("lua5.4 -e 'dofile(%q)' s.lua"):format(stock)
  end
  for name, command in pairs(commands) do
    it(name .. " gives the same bytes", function()
      assert.equal(outputs(command, "LC_ALL=C"), outputs(command, german))
    end)
  end

  it("the prompt gives the same bytes", function()
    local session = terminal("", german)
    session.expect("> ")
    session.type('print(#tw.json("\\u{141}"), 1 / 4, #("\\xe9"):gsub("%a", ""))\r')
    session.expect("4\t0.25\t1")
    session.type("\4")
    assert.equal(0, session.status())
  end)

  it("the prompt still takes letters beyond ASCII", function()
    local session = terminal("", "LC_ALL=C.UTF-8")
    session.expect("> ")
    session.type('print(utf8.codepoint("Ł"))\r')
    session.expect("321")
    session.type("\4")
    assert.equal(0, session.status())
  end)
end)
