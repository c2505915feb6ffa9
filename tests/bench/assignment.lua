-- Exact assignment beside SciPy. Our time is the whole process; SciPy's is its solver alone.
local tools = require("tools")
local tw = require("tilewright")

local input, output = tools.folder .. "/points.csv", tools.folder .. "/layout.csv"

-- Writes the sites, and returns our command for them.
local function command_for(sites, grid)
  local lines = { "id,x,y" }
  for i, site in ipairs(sites) do
    lines[i + 1] = ("%d,%.17g,%.17g"):format(i, site.x, site.y)
  end
  local file = io.open(input, "w")
  file:write(table.concat(lines, "\n")):close()
  return ("%s tiles %s --method compact --grid %dx%d --align none -q -o %s"):format(
    tools.program,
    input,
    grid[1],
    grid[2],
    output
  )
end

-- Without a goal, only the cost is a target.
local function compare(name, sites, grid, goal)
  local run = tools.command("%s", command_for(sites, grid))
  local before = tools.fastest(goal and 20 or 3, run)
  local optimum, theirs = tools.numbers(
    (tools.run("/usr/bin/python3 tests/bench/scipy_assign.py %s %d %d", input, grid[1], grid[2]))
  )
  local ours, cost = math.min(before, (tools.fastest(goal and 20 or 3, run))), 0
  for i, tile in ipairs(tw.read(output):centroids()) do
    cost = cost + (tile.x - sites[i].x) ^ 2 + (tile.y - sites[i].y) ^ 2
  end
  local same = math.abs(cost / optimum - 1) < 1e-9
  tools.expect(
    "target",
    name .. (goal and (": %d times"):format(goal) or ": exact"),
    same and theirs / ours >= (goal or 0),
    "%.3f s, SciPy %.1f s: %.0f times; %s cost",
    ours,
    theirs,
    theirs / ours,
    same and "the same" or "ANOTHER"
  )
end

local function points(count, place)
  math.randomseed(1)
  local sites = {}
  for i = 1, count do
    sites[i] = place(i, sites)
  end
  return sites
end

local function clusters(count, deviation)
  return points(count, function(i, sites)
    local home = i > 12 and sites[i % 12 + 1] or { x = 60 * math.random(), y = 50 * math.random() }
    local reach, angle =
      deviation * math.sqrt(-2 * math.log(1 - math.random())), 2 * math.pi * math.random()
    return { x = home.x + reach * math.cos(angle), y = home.y + reach * math.sin(angle) }
  end)
end

local counties = tools.counties()
local tiles = tw.tiles.compact(counties)
compare("3,108 counties", tiles:sites(counties), tiles.grid, 200)
compare("3,000 in 12 clusters", clusters(3000, 2), { 60, 50 }, 200)
compare("1,500 in tight clusters", clusters(1500, 0.01), { 43, 35 })
compare("1,500 on 12 spots", clusters(1500, 0), { 43, 35 })
compare("1,500 on 6,000 tiles", clusters(1500, 2), { 100, 60 })
compare(
  "1,500 along a line",
  points(1500, function()
    return { x = 500 * math.random() ^ 2, y = 3 * math.random() }
  end),
  { 500, 3 }
)

local _, seconds, memory = tools.run(
  "%s tiles %s/vega-datasets/data/zipcodes.csv --id zip_code --method compact -q -o %s",
  tools.program,
  tools.peers,
  output
)
tools.show(tw.read(output).count .. " ZIP code points", "%.1f s, %.0f MB", seconds, memory)
