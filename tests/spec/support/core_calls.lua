-- One right call of each function in the core, for the tests that spoil its arguments.
local support = require("support.init")

local calls = {}
for name in support.shell("ls tests/spec/support/calls"):gmatch("(%S+)%.lua") do
  for call, arguments in pairs(require("support.calls." .. name)) do
    calls[call] = arguments
  end
end
return calls
