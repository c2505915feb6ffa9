-- A hybrid from the spatial layout, with slack 1, beside the paper's annealer written plainly.
local tools = require("tools")
local tw = require("tilewright")

local SWAPS = 10000000

local counties = tools.counties("OH IN IL KY")
local grid, values, rows = tw.tiles.compact(counties), counties:values("unemployment"), {}
for i, site in ipairs(grid:sites(counties)) do
  rows[i] = { x = site.x, y = site.y, value = values[i] }
end
local map = tw.points(rows)
local tiles = tw.tiles.compact(map, { grid = grid.grid, align = "none" })
local start, lines = tw.arrange.spatial(map, tiles), {}
for i, row in ipairs(rows) do
  lines[i] = ("%d %d %.17g %.17g %.17g"):format(
    start:tile(i).col,
    start:tile(i).row,
    row.x,
    row.y,
    row.value
  )
end
tw.write(tools.folder .. "/start.txt", table.concat(lines, "\n"))

local seconds, layout = tools.fastest(5, function()
  return tw.arrange.hybrid(map, tiles, { value = "value", slack = 1, swaps = SWAPS })
end)
local _, plain_D, plain_seconds = tools.numbers(
  tools.run(
    "%s/plain-annealer %d %d 1 %d < %s/start.txt",
    tools.build,
    grid.grid[1],
    grid.grid[2],
    SWAPS,
    tools.folder
  )
)
local rate = SWAPS / seconds / 1e6
tools.expect(
  "guide",
  map.count .. " counties: 50 million swaps a second",
  rate >= 50,
  "%.0f million",
  rate
)
tools.show(
  "beside the plain annealer",
  "%.1f million: %.1f times",
  SWAPS / plain_seconds / 1e6,
  plain_seconds / seconds
)
tools.expect(
  "target",
  "D no lower than the plain annealer's",
  layout:measure().D >= plain_D,
  "%.3f, plain %.3f",
  layout:measure().D,
  plain_D
)

-- Runs of ever more swaps, until the middle one of five seeds is as good.
local swaps = SWAPS // 200
local middle
repeat
  swaps, middle = swaps * 6 // 5, {}
  for seed = 1, 5 do
    local time, own = tools.fastest(3, function()
      return tw.arrange.hybrid(
        map,
        tiles,
        { value = "value", slack = 1, swaps = swaps, seed = seed }
      )
    end)
    middle[seed] = { seconds = time, D = own:measure({ only = { "D" } }).D }
  end
  table.sort(middle, function(a, b)
    return a.D < b.D
  end)
until middle[3].D >= plain_D or swaps >= SWAPS
tools.expect(
  "target",
  "its final D in a twentieth of its time",
  middle[3].D >= plain_D and 20 * middle[3].seconds <= plain_seconds,
  "%.4f s, plain %.2f s: %.0f times",
  middle[3].seconds,
  plain_seconds,
  plain_seconds / middle[3].seconds
)

local function data_layout(value)
  return tools.fastest(3, function()
    return tw.arrange.data(counties, grid, { value = value, swaps = SWAPS })
  end)
end
local one_column = data_layout("unemployment")
local five_columns, by_five = data_layout("unemployment,bullfrog,robin,deer,gartersnake")
tools.expect(
  "target",
  "five columns in at most three times the time of one",
  five_columns <= 3 * one_column,
  "%.1f times, D %.3f",
  five_columns / one_column,
  by_five:measure({ only = { "D" } }).D
)
