-- A large GeoJSON file to an SVG of its zones, beside mapshaper.
local tools = require("tools")

local map, svg = tools.synthetic(10000, 37), tools.folder .. "/zones.svg"
local mapshaper = ("node %s/mapshaper/bin/mapshaper %s -quiet"):format(tools.peers, map)
local answer, memory, peers_memory, _
local ours, theirs = tools.in_turns(5, function()
  answer, _, memory =
    tools.run("%s tests/bench/zones.lua %s %s 2>/dev/null", tools.program, map, svg)
end, function()
  _, _, peers_memory = tools.run("%s -dissolve zone -o %s", mapshaper, svg)
end)
tools.expect(
  "target",
  ("%.0f MB: 3 times as fast as mapshaper"):format(#tools.read(map) / 1e6),
  theirs / ours >= 3,
  "%.2f s, mapshaper %.2f s: %.1f times",
  ours,
  theirs,
  theirs / ours
)
tools.expect(
  "target",
  "in a third of its memory",
  3 * memory <= peers_memory,
  "%.0f MB, mapshaper %.0f MB: %.2f",
  memory,
  peers_memory,
  memory / peers_memory
)

local zones, area, neighbours = tools.numbers(answer)
local rows = tools.run(
  "%s -each area=this.planarArea -dissolve zone sum-fields=area -o format=csv -",
  mapshaper
)
local borders =
  tools.run("%s -innerlines -explode -each n=1 -dissolve sum-fields=n -o format=csv -", mapshaper)
local count, sum = 0, 0
for own in rows:gmatch("\n([^,]+),z") do
  count, sum = count + 1, sum + tonumber(own)
end
tools.expect(
  "target",
  "the same zones, area and neighbours",
  count == zones
    and math.abs(sum / area - 1) < 1e-9
    and tonumber(borders:match("%d+")) == neighbours,
  "%d zones, %.0f pairs",
  zones,
  neighbours
)
