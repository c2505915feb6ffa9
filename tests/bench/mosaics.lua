-- Mosaics of the states by population. The baseline is the automatic method on the same map.
local tools = require("tools")
local tw = require("tilewright")

local function states()
  return tw.read("data/us-states.shp"):join("data/us-states.csv")
end

local baseline = tools.fastest(2, function()
  return tw.auto(states(), { tile = "hex" })
end)

for _, case in ipairs({
  { per = 6e5, most = 1.5 },
  { per = 6e4, most = 2 },
  { per = 1700, most = 5 },
}) do
  local seconds, layout = tools.fastest(2, function()
    local map = states()
    return tw.mosaic(map, tw.apportion(map, "population", { per = case.per }), { tile = "hex" })
  end)
  local measures = layout:measure()
  tools.expect(
    "guide",
    ("a mosaic of %d tiles: %g times the baseline"):format(layout.tiles.count, case.most),
    seconds < case.most * baseline,
    "%.2f s, %.1f times; contacts %.3f, false %.3f, loss %.3f",
    seconds,
    seconds / baseline,
    measures.contacts,
    measures["false"],
    measures.loss
  )
end
