-- The recipes of the demo, each as one process.
local tools = require("tools")

local seconds, memory = 0, 0
for _, recipe in ipairs({ "demo", "countries", "profiles" }) do
  local _, took, peak =
    tools.run("%s recipes/gallery/%s.lua -q --into %s", tools.program, recipe, tools.folder)
  seconds, memory = seconds + took, math.max(memory, peak)
end
tools.expect("target", "under 200 MB", memory < 200, "%.0f MB, in %.1f s", memory, seconds)
