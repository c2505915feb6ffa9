-- Starting and ending, beside stock Lua.
local tools = require("tools")

local ours, stock =
  tools.in_turns(50, tools.command("%s -e ''", tools.program), tools.command("lua5.4 -e ''"))
tools.expect(
  "target",
  "at most 15 ms more than lua5.4",
  ours - stock <= 0.015,
  "%.1f ms, lua5.4 %.1f ms",
  1000 * ours,
  1000 * stock
)
