-- The examples in the README and the manual run as printed.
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
