-- A synthetic map of 100,000 regions, as whole processes.
local tools = require("tools")

for _, case in ipairs({
  { "compact", "tiles %s --method compact -o %s/huge.csv" },
  { "glyphs", "glyphs %s --values a,b,c -o %s/huge.png" },
  { "auto", "tiles %s -o %s/huge.csv" },
}) do
  local output, seconds, memory =
    tools.run("%s " .. case[2] .. " -q", tools.program, tools.synthetic(100000), tools.folder)
  tools.expect(
    "target",
    case[1] .. ": under 2 GB",
    memory < 2e9 / 2 ^ 20,
    "%.0f s, %.0f MB %s",
    seconds,
    memory,
    output:match("loss %S+") or ""
  )
end
