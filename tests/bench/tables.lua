-- Joins of a million short rows to the counties, as whole processes. The baseline parses the same
-- file into a Lua list for each row and indexes those by key: no guessing, checking or reporting.
local tools = require("tools")
local tw = require("tilewright")

local ROWS = 1000000
local ids = tw.read("data/us-counties.shp").ids

local function written(name, header, row_at)
  local lines, path = { header }, ("%s/%s.csv"):format(tools.folder, name)
  for row = 0, ROWS - 1 do
    lines[row + 2] = ("%s,%.2f"):format(row_at(row), row * 7919 % 100003 / 100)
  end
  tw.write(path, table.concat(lines, "\n"))
  return path
end

local long = written("long", "fips,year,value", function(row)
  return ids[row % #ids + 1] .. "," .. 1700 + row // #ids
end)
local unique = written("unique", "id,class,value", function(row)
  return (ids[row + 1] or "k" .. row) .. "," .. row % 997
end)

-- Warnings are muted, since most of the unique keys have no county.
local function run(path, code)
  local script = tools.folder .. "/join.lua"
  local opening = [[
    local tw = require("tilewright")
    require("tilewright.base.settings").muted = true
    local map, path = tw.read("data/us-counties.shp"), %q
  ]]
  tw.write(script, opening:format(path) .. code)
  return select(2, tools.run("%s %s", tools.program, script))
end

local BASELINE = [=[
  local row_of = {}
  for _, row in ipairs(require("tilewright.native.formats").parse_csv(io.open(path):read("a"), ",")) do
    row_of[row[1]] = row
  end
]=]

for _, cases in ipairs({
  {
    path = long,
    { "a series", 'map:join(path, { time = "year" })' },
    { "summed", 'map:join(path, { duplicates = "sum" })' },
    { "one year", 'map:join(path, { where = "year=1800" })' },
    { "a grouped Table", 'map:join(tw.table(path):group("fips", { mean = "value" }))' },
  },
  { path = unique, { "all keys differ", "map:join(path)" } },
}) do
  local plain_seconds, plain_memory = run(cases.path, BASELINE)
  tools.show("baseline: rows as Lua lists", "%.1f s, %.0f MB", plain_seconds, plain_memory)
  for _, case in ipairs(cases) do
    local seconds, memory = run(cases.path, case[2])
    tools.expect(
      "target",
      case[1] .. ": under 150 MB",
      memory < 150e6 / 2 ^ 20,
      "%.0f MB, %.2f of the baseline's; %.1f times its time",
      memory,
      memory / plain_memory,
      seconds / plain_seconds
    )
  end
end
