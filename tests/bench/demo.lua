-- The demo, as one process.
local tools = require("tools")

local _, seconds, memory =
  tools.run("%s recipes/gallery/demo.lua -q --into %s", tools.program, tools.folder)
tools.expect("target", "under 200 MB", memory < 200, "%.0f MB, in %.1f s", memory, seconds)
