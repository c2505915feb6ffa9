-- Reads a map, finds its neighbours, and draws its zones: zones.lua MAP OUTPUT
local tw = require("tilewright")

local map = tw.read(arg[1], { crs = "planar" })
local pairs_of_neighbours = 0
for _, others in ipairs(map:neighbours()) do
  pairs_of_neighbours = pairs_of_neighbours + #others / 2
end
local zones = map:dissolve("zone")
tw.figure({ tw.draw.map(zones, { fill = "#cccccc" }) }):save(arg[2])
print(zones.count, zones:area(), pairs_of_neighbours)
