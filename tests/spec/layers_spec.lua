-- Each folder of lua/tilewright builds only on those below it.
local support = require("support.init")

local LAYERS = { "base", "model", "core", "io", "layouts", "figure", "output", "app" }

local height = { native = 0 }
for position, name in ipairs(LAYERS) do
  height[name] = position
end

-- The layers that some code names, at its top or within a function. The whole API counts as `app`.
local function needs(code)
  local found = {}
  for line in code:gmatch("[^\n]+") do
    if not line:find("^%s*%-%-") then
      for name in line:gmatch("[\"']tilewright%.(%w*)") do
        found[#found + 1] = name
      end
      if line:find("require%s*%(?%s*[\"']tilewright[\"']") then
        found[#found + 1] = "app"
      end
    end
  end
  return found
end

describe("the layers", function()
  it("are found in every form of require", function()
    local code = [[
      -- require("tilewright.app")
      local a = require("tilewright.io.read")
      return function() return require 'tilewright', require("tilewright." .. name) end
    ]]
    assert.same({ "io", "", "app" }, needs(code))
  end)

  it("require nothing above them", function()
    local upward, count = {}, 0
    for path in support.shell("find lua/tilewright/*/ -name '*.lua' | sort"):gmatch("%S+") do
      local layer = path:match("^lua/tilewright/+(%w+)")
      assert(height[layer], path .. " is in no layer")
      count = count + 1
      for _, name in ipairs(needs(support.read(path))) do
        if (height[name] or height.app) > height[layer] then
          upward[#upward + 1] = ("%s requires %q"):format(path, name)
        end
      end
    end
    assert.same({}, upward)
    assert.is_true(count > 100)
  end)
end)
