-- A batch's job has a run and globals of its own, and changes nothing outside them.
local job = require("tilewright.app.batch.job")
local new_cache = require("tilewright.app.batch.memo")
local settings = require("tilewright.base.settings")
local support = require("support.init")
local tw = require("tilewright")

local POINTS = "id,x,y\na,0,0\nb,1,0\nc,2,0\n"

local function run_job(code, cache)
  local words = { [0] = code:find("%.lua$") and code or support.file("recipe.lua", code) }
  local outcome = job({ words = words, settings = { seed = 1 } }, { cache = cache or new_cache() })
  settings.muted = true
  assert.is_nil(outcome.problem)
  return outcome
end

-- Each field of the process's globals, Lua's libraries, the API and the classes.
local function snapshot()
  local fields = {}
  local function add(prefix, values)
    for name, value in pairs(values) do
      fields[prefix .. "." .. tostring(name)] = tostring(value)
    end
  end
  add("tw", tw)
  for name, part in pairs(tw) do
    add("tw." .. name, type(part) == "table" and part or {})
  end
  for name, methods in pairs(require("tilewright.base.check").methods) do
    add(name, methods)
  end
  for _, name in ipairs({ "_G", "io", "os", "string", "table", "package" }) do
    add(name, package.loaded[name])
  end
  return fields
end

describe("a job", function()
  it("changes no global, library, API table or class, while it runs or after", function()
    local path = support.file("points.csv", POINTS)
    local during
    package.loaded.look = function()
      during = snapshot()
    end
    local code = ([[
      local map = tw.read(%q):join(%q)
      LEAKED, _G.print, io.own = tw.auto(map), print, true
      require("look")()]]):format(path, path)
    tw.auto(tw.read(path):join(path)) -- loads the methods that are attached on first use
    local before = snapshot()
    run_job(code)
    package.loaded.look = nil
    assert.same(before, during)
    assert.same(before, snapshot())
    assert.is_false(rawequal(tw.read(path), tw.read(path)))
  end)

  for _, way in ipairs({
    "io.open(PATH):close()",
    "for _ in io.lines(PATH) do end",
    "io.input(PATH):close() io.input(io.stdin)",
    "dofile(PATH)",
    "loadfile(PATH)",
    "_G.io.open(PATH):close()",
    "require('io').open(PATH):close()",
    "load('io.open(PATH):close()')()",
    "dofile(FOLDER .. '/opens.lua')",
    "loadfile(FOLDER .. '/opens.lua')()",
    "require('opens')",
    "require('on_path')",
  }) do
    it("counts a file as read after " .. way, function()
      local folder, library = support.folder(), support.folder()
      local path = support.file(folder .. "/read.lua", "return 1")
      local opens = ("io.open(%q):close() print('opened')"):format(path)
      support.file(folder .. "/opens.lua", opens)
      support.file(library .. "/on_path.lua", opens)
      local code = way:gsub("%u%u+", { PATH = ("%q"):format(path), FOLDER = ("%q"):format(folder) })
      local search_path = package.path
      finally(function()
        package.path = search_path
      end)
      package.path = library .. "/?.lua;" .. search_path
      for _ = 1, 2 do -- a module is loaded anew for each job
        local outcome = run_job(support.file(folder .. "/recipe.lua", code))
        assert.truthy(outcome.inputs[path])
        assert.same(
          (way:find("opens") or way:find("on_path")) and { "opened" } or {},
          outcome.printed
        )
      end
    end)
  end

  it("shares its globals with the code that it loads, and collects the API's printing", function()
    local outcome = run_job([[
      SIZE = 3
      print(load("return SIZE")(), load("return SIZE", "", "t", { SIZE = 4 })(), nil)
      tw.command.finish(tw.params({ tw.command.flags.output }), { summary = "the end" })
      os.exit(true)
      print("too far")]])
    assert.same({ "3\t4\tnil", "the end" }, outcome.printed)
  end)

  it("takes a result from the cache until its file changes, and the cache keeps four", function()
    local cache, paths = new_cache(), {}
    for i = 1, 5 do
      paths[i] = support.file("points.csv", POINTS)
    end
    local maps = {}
    package.loaded.maps = maps
    local function read(i)
      local outcome =
        run_job(("table.insert(require('maps'), tw.read(%q))"):format(paths[i]), cache)
      assert.truthy(outcome.inputs[paths[i]])
      return maps[#maps]
    end
    local first = read(1)
    assert.is_true(rawequal(first, read(1)))
    support.file(paths[1], POINTS .. "d,3,0\n")
    local changed = read(1)
    assert.equal(4, changed.count)
    for i = 2, 5 do
      read(i)
    end
    assert.is_false(rawequal(changed, read(1)))
    package.loaded.maps = nil
  end)
end)

describe("tw.batch", function()
  it(
    "leaves its caller's globals and arguments alone, though it draws a PDF in its process",
    function()
      local folder = support.folder()
      support.file(folder .. "/points.csv", POINTS)
      support.file(folder .. "/jobs.csv", "title\nA\nB\n")
      support.file(
        folder .. "/recipe.lua",
        [[EARLY = true
      local args = tw.params({ { "title" } })
      tw.figure({ title = args.title, tw.draw.tiles(tw.auto(tw.read("points.csv"))) }):save(args.title .. ".svg")]]
      )
      local code = [[
      local open, read, words = io.open, tw.read, arg
      tw.batch("recipe.lua", "jobs.csv", { pdf = "all.pdf" })
      print(open == io.open, read == tw.read, words == arg, rawget(_G, "EARLY"))]]
      local result = support.run("-e " .. support.quote(code), "cd " .. folder .. " &&")
      assert.equal("true\ttrue\ttrue\tnil\n", result.out, result.err)
    end
  )
end)
