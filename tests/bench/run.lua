-- Runs the benchmarks, each beside its peer or baseline. Fails if a target is missed.
local tw = require("tilewright")

local PARTS = {
  "start",
  "assignment",
  "annealing",
  "geometry",
  "detail",
  "tables",
  "glyphs",
  "batches",
  "cores",
  "methods",
  "auto",
  "mosaics",
  "profiles",
  "series",
  "release",
  "scale",
  "huge",
  "demo",
}
local args = tw.params({
  { "parts", positional = true, many = true, choices = PARTS, default = PARTS },
  { "build", default = "build" },
})

package.path = "tests/bench/?.lua;" .. package.path
local tools = require("tools")
tools.build, tools.program, tools.folder =
  args.build, args.build .. "/tilewright", args.build .. "/bench"
tw.configure({ quiet = true })

for _, part in ipairs(args.parts) do
  print(part)
  dofile(("tests/bench/%s.lua"):format(part))
  collectgarbage()
end
os.exit(tools.missed == 0)
