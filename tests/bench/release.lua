-- The default layout beside that of release 0.1.0: whole commands, which must take no longer.
local rugged = require("rugged")
local tools = require("tools")

local COMMIT = "80ab40d"
local source = tools.build .. "/release-" .. COMMIT
local release = source .. "/build/tilewright"

local function succeeds(format, ...)
  return os.execute(format:format(...)) == true
end

if not succeeds("test -x %s", release) then
  if not succeeds("git cat-file -e %s 2>/dev/null", COMMIT) then
    tools.show("skipped", "this needs git, and a clone whose history has commit %s", COMMIT)
    return
  end
  tools.show("building the release", "in %s", source)
  assert(succeeds("mkdir -p %s && git archive %s | tar -x -C %s", source, COMMIT, source))
  -- The calling make's job server does not reach this far, so the build starts its own.
  tools.run("env -u MAKEFLAGS -u MAKELEVEL make -s -C %s BUILD=build build/tilewright", source)
end

-- An action that lays the map out. Warnings of blunders go to a log beside the layout.
local function laying_out(program, case, layout)
  local flags = case.flags or ""
  return tools.command("%s tiles %s %s -q -o %s 2>%s.log", program, case.map, flags, layout, layout)
end

-- Today's `measure` judges both layouts. It counts no blunders in a mosaic.
local function quality(case, layout)
  local json = tools.run("%s measure %s --layout %s -q --json", tools.program, case.map, layout)
  local function measure(name)
    return tonumber(json:match(('"%s":%%s*([%%d.e+-]+)'):format(name)))
  end
  local blunders = measure("blunders")
  return ("%sfill %.2f, loss %.3f"):format(
    blunders and ("blunders %d, "):format(blunders) or "",
    measure("fill"),
    measure("loss")
  )
end

-- Some of the atlas's countries have no id, and some share one.
local function atlas(scale)
  return ("%s/world-atlas/countries-%s.json --layer countries --id name"):format(tools.peers, scale)
end

local islands = rugged.islands(tools.folder .. "/islands-300.geojson", 300)

for _, case in ipairs({
  { name = "the world, 1:50m", map = atlas("50m") },
  { name = "the world, 1:110m", map = atlas("110m") },
  { name = "Europe", map = "data/europe.geojson" },
  { name = "the states", map = "data/us-states.shp" },
  { name = "95 counties", map = "data/us-counties.shp --where state=TN" },
  { name = "402 counties", map = "data/us-counties.shp --where state=OH,IN,IL,KY" },
  { name = "3,220 counties", map = "data/us-counties.shp", rounds = 2 },
  {
    name = "a mosaic of the states",
    map = "data/us-states.shp --data data/us-states.csv",
    flags = "--weight population --per 600000 --tile hex",
  },
  { name = "300 islands", map = islands .. " --crs planar" },
}) do
  local old, new = tools.folder .. "/release.csv", tools.folder .. "/current.csv"
  local before, now = tools.in_turns(
    case.rounds or 3,
    laying_out(release, case, old),
    laying_out(tools.program, case, new)
  )
  local what = case.name .. ": no slower"
  tools.expect("target", what, now <= before, "%.2f times the release's time", now / before)
  tools.show("  the release", "%.2f s; %s", before, quality(case, old))
  tools.show("  now", "%.2f s; %s", now, quality(case, new))
end
