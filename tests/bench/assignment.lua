-- Exact assignment beside SciPy. Our time is the whole process; SciPy's is its solver alone.
local tools = require("tools")
local tw = require("tilewright")

local function compare(kind, name, sites, grid)
  local input, output, lines =
    tools.folder .. "/points.csv", tools.folder .. "/layout.csv", { "id,x,y" }
  for i, site in ipairs(sites) do
    lines[i + 1] = ("%d,%.17g,%.17g"):format(i, site.x, site.y)
  end
  local file = io.open(input, "w")
  file:write(table.concat(lines, "\n")):close()
  local ours = tools.fastest(5, function()
    tools.run(
      "%s tiles %s --method compact --grid %dx%d --align none -q -o %s",
      tools.program,
      input,
      grid[1],
      grid[2],
      output
    )
  end)
  local cost = 0
  for i, tile in ipairs(tw.read(output):centroids()) do
    cost = cost + (tile.x - sites[i].x) ^ 2 + (tile.y - sites[i].y) ^ 2
  end
  local optimum, theirs = tools.numbers(
    tools.run("/usr/bin/python3 tests/bench/scipy_assign.py %s %d %d", input, grid[1], grid[2])
  )
  tools.expect(
    "target",
    name .. ": cost",
    math.abs(cost / optimum - 1) < 1e-9,
    "%.3f, SciPy %.3f",
    cost,
    optimum
  )
  tools.expect(
    kind,
    name .. ": 50 times the speed",
    theirs / ours >= 50,
    "%.3f s, SciPy %.1f s: %.0f times",
    ours,
    theirs,
    theirs / ours
  )
end

local counties = tools.counties()
local tiles = tw.tiles.compact(counties)
compare("target", "3,108 counties", tiles:sites(counties), tiles.grid)

math.randomseed(1)
local sites = {}
for i = 1, 3000 do
  local home = i > 12 and sites[i % 12 + 1] or { x = 60 * math.random(), y = 50 * math.random() }
  local reach, angle = 2 * math.sqrt(-2 * math.log(1 - math.random())), 2 * math.pi * math.random()
  sites[i] = { x = home.x + reach * math.cos(angle), y = home.y + reach * math.sin(angle) }
end
compare("guide", "3,000 in 12 clusters", sites, { 60, 50 })
