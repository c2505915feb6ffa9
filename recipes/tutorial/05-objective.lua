-- An objective of your own: keep each division together, without straying far from the map.
local tw = require("tilewright")

local map =
  tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name", where = "state!=AK,HI,PR" })
local start = tw.auto(map, { tile = "hex" })

-- What two regions cost when they lie side by side. With `by`, it is asked once for each two divisions.
local mixed = tw.cost.pairs(function(a, b)
  return a.division == b.division and 0 or 1
end, { by = "division" })

-- Costs add and scale like numbers. The limit may rise by no more than the slack.
local layout = tw.anneal(start, {
  minimise = mixed + 0.05 * tw.cost.displacement(),
  limit = tw.cost.distortion(),
  slack = 0.4,
})

local fill = tw.colour.categorical("division", { title = "Division" })
local figure = { title = "Divisions, before and after annealing" }
for i, own in ipairs({ start, layout }) do
  figure[i] = tw.panel({
    title = ("%.0f%% of contacts cross a division's border"):format(100 * mixed:of(own)),
    tw.draw.tiles(own, { fill = fill }),
    tw.draw.labels(own, { text = "state" }),
  })
end
tw.figure(figure):save("05-objective.png")
