-- Detailed maps beside their simplified twins, and maps with ten times the islands.
local rugged = require("rugged")
local tools = require("tools")

local function path(name)
  return ("%s/%s"):format(tools.folder, name)
end

-- Processor time, which other work on the machine disturbs least, and the peak memory in MB.
local function cost(command, map)
  local least, memory = math.huge, 0
  for _ = 1, 2 do
    local _, _, peak = tools.run(
      "/usr/bin/time -f '%%U %%S' -o %s %s %s -q -o %s",
      path("seconds"),
      tools.program,
      command:format(map),
      path("detail.png")
    )
    local user, system = tools.numbers(tools.read(path("seconds")))
    least, memory = math.min(least, user + system), peak
  end
  return least, memory
end

local function compare(what, most, command, small, large)
  local base = cost(command, small)
  local seconds, memory = cost(command, large)
  tools.expect(
    "target",
    ("%s: %d times, 400 MB"):format(what, most),
    seconds <= most * base and memory < 400,
    "%.2f to %.2f s: %.1f; %.0f MB",
    base,
    seconds,
    seconds / base,
    memory
  )
end

local function mapshaper(format, ...)
  tools.run("node %s/mapshaper/bin/mapshaper %s -quiet", tools.peers, format:format(...))
end

-- Natural Earth's 1:10m countries (public domain), from the package world-atlas (ISC).
local world, simple_world = path("world.shp"), path("world-simple.shp")
mapshaper(
  "%s/world-atlas/countries-10m.json -target countries -filter 'this.area > 0' -each 'id=name, a=1+this.id%%7, b=1+this.id%%5, c=1+this.id%%3' -o %s -simplify 5%% keep-shapes -o %s",
  tools.peers,
  world,
  simple_world
)

local jagged = rugged.jagged(path("jagged.geojson"), 1000000)
local simple_jagged = path("jagged-simple.geojson")
mapshaper("%s -simplify 0.5%% planar keep-shapes -o %s", jagged, simple_jagged)

for _, case in ipairs({
  { "auto", "tiles %s" },
  { "centroid", "tiles %s --method centroid" },
  { "snake", "tiles %s --method snake" },
  { "coherent", "tiles %s --method coherent" },
  { "compact", "tiles %s --method compact" },
  { "glyphs", "glyphs %s --values a,b,c" },
}) do
  local name, command = table.unpack(case)
  compare("the world, " .. name, 2, command, simple_world, world)
  compare("a million vertices, " .. name, 2, command .. " --crs planar", simple_jagged, jagged)
end

local function compare_measuring(what, flags, small, large)
  local layout = path("detail.csv")
  tools.run("%s tiles %s %s --method compact -q -o %s", tools.program, small, flags, layout)
  compare(what, 2, ("measure %%s %s --layout %s"):format(flags, layout), small, large)
end
compare_measuring("the world, measure", "", simple_world, world)
compare_measuring("a million vertices, measure", "--crs planar", simple_jagged, jagged)

for _, kind in ipairs({ "islands", "islets" }) do
  local few = rugged[kind](path(kind .. "-300.geojson"), 300)
  local many = rugged[kind](path(kind .. "-3000.geojson"), 3000)
  compare(kind .. ", auto", 15, "tiles %s --crs planar", few, many)
  compare(kind .. ", centroid", 15, "tiles %s --method centroid --crs planar", few, many)
  compare(kind .. ", glyphs", 15, "glyphs %s --values a,b,c --crs planar", few, many)
end
