-- A worker's memory over many maps, beside that over a tenth as many.
local tools = require("tools")

local function memory_for(count)
  return select(3, tools.run(tools.batch(count), " --threads 1"))
end

local few, many = memory_for(100), memory_for(1000)
tools.expect(
  "target",
  "1,000 maps in the memory of 100, plus a fifth",
  many < 1.2 * few,
  "%.0f MB, and %.0f MB",
  many,
  few
)
