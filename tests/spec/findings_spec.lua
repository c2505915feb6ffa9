-- Replays what `make fuzz` has found. A finding's name starts with that of its target.
local support = require("support.init")
local targets = dofile("tests/fuzz/targets.lua")

describe("the fuzzer's finding", function()
  for name in support.shell("ls tests/fuzz/findings"):gmatch("%S+") do
    it(name, function()
      assert.has_no.errors(function()
        targets[name:match("^%a+")](support.read("tests/fuzz/findings/" .. name))
      end)
    end)
  end
end)
