-- A steady series on the counties, against one hybrid for each time.
local tools = require("tools")
local tw = require("tilewright")

local TIMES, SLACK = 4, 0.5

-- Each county's value takes a random step at each time.
local counties, rows = tools.counties(), {}
math.randomseed(1)
for _, id in ipairs(counties.ids) do
  local level = math.random()
  for time = 1, TIMES do
    level = level + 0.3 * (math.random() - 0.5)
    rows[#rows + 1] = { county = id, year = 2000 + time, level = level }
  end
end
local map = counties:join(rows, { key = "county", time = "year" })
local tiles = tw.tiles.compact(map)

local together, steps = tools.fastest(1, function()
  return tw.arrange.series(map, tiles, { value = "level", slack = SLACK })
end)
local apart, hybrids = tools.fastest(1, function()
  local layouts = {}
  for i, step in ipairs(steps) do
    layouts[i] = tw.arrange.hybrid(step.layout.map, tiles, { value = "level", slack = SLACK })
  end
  return layouts
end)

local function summary(layouts)
  local D, moved = 0, 0
  for i, layout in ipairs(layouts) do
    D = D + tw.cost.correlation("level"):of(layout) / TIMES
    for region, tile in ipairs(layout.tile_of) do
      if i > 1 and tile ~= layouts[i - 1].tile_of[region] then
        moved = moved + 1
      end
    end
  end
  return D, 100 * moved / map.count / (TIMES - 1)
end

local steady = {}
for i, step in ipairs(steps) do
  steady[i] = step.layout
end
local FORMAT = "%.1f s, mean D %.3f, %.0f%% move at a step"
tools.show(("a hybrid for each of %d times"):format(TIMES), FORMAT, apart, summary(hybrids))
tools.show("one series", FORMAT, together, summary(steady))
tools.expect(
  "target",
  "series / hybrids, at most 2",
  together <= 2 * apart,
  "%.2f",
  together / apart
)
