-- The examples in the README and the manual run as printed, and so do the tutorial and the gallery.
local support = require("support.init")

local root = support.shell("pwd"):gsub("\n", "")

-- Under the sanitisers the maps of counties would take minutes, and other specs cover their code.
local sanitised = os.getenv("TW_SANITISED")

describe("the examples in", function()
  for page in support.shell("ls README.md man/*.md"):gmatch("%S+") do
    for language, code in support.read(page):gmatch("```(%a+)\n(.-)```") do
      local runnable = language == "lua" or language == "sh" and code:find("tilewright ")
      if runnable and not (sanitised and code:find("counties")) then
        it(("%s run: %s"):format(page, code:match("[^\n]*")), function()
          local folder = support.folder()
          local setup =
            "cd %s && ln -s %s/data . && mkdir build && ln -s %s build/tilewright && export PATH=$PWD/build:$PATH && %s 2>&1"
          local command = (language == "lua" and "tilewright " or "sh -e ")
            .. support.file("example.lua", code)
          local output, status = support.shell(setup:format(folder, root, support.program, command))
          assert(status == 0 and not output:find("warning"), output)
        end)
      end
    end
  end
end)

describe("the recipe", function()
  for path in support.shell("ls recipes/*/*.lua"):gmatch("%S+") do
    if not (sanitised and support.read(path):find("counties")) then
      it(path .. " draws without a warning", function()
        local folder = support.folder()
        local result = support.run(("%s/%s -q"):format(root, path), "cd " .. folder .. " &&")
        assert.same({ 0, false }, { result.status, result.err:find("warning") ~= nil }, result.err)
        support.has(support.shell(("head -c 4 %s/*.png"):format(folder)), "PNG")
      end)
    end
  end

  it("that `new` writes runs as it is, and is never written over", function()
    local there = "cd " .. support.folder() .. " &&"
    assert.equal(0, support.run("new first", there).status)
    assert.equal("drew first.png\n", support.run("first.lua", there).out)
    support.has(support.run("new first.lua", there).err, "exists already")
  end)
end)
