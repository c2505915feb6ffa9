-- The program on a real pseudo-terminal, which script(1) provides.
local support = require("support.init")

local ENDLESS = "local m = tw.read('data/us-capitals.csv') "
  .. "tw.arrange.data(m, tw.tiles.compact(m), { value = 'lat', swaps = 1e14 })"

local function terminal(arguments)
  local log = support.file("log", "")
  local command = ("exec %s %s"):format(support.program, arguments)
  local pipe = io.popen(
    ("TERM=xterm timeout 100 script -qfec %s /dev/null >%s"):format(support.quote(command), log),
    "w"
  )
  local session, seen = {}, 0
  function session.type(keys)
    pipe:write(keys):flush()
  end
  function session.expect(text)
    for _ = 1, 3000 do
      local _, last = support.read(log):find(text, seen + 1, true)
      if last then
        seen = last
        return
      end
      os.execute("sleep 0.02")
    end
    error(("%q never came:\n%s"):format(text, support.read(log)))
  end
  function session.status()
    return (select(3, pipe:close()))
  end
  return session
end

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
