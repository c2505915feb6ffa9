-- The methods that follow the outline, from a map that has just been read. The baseline is our own
-- compact layout with the same measures: the work that any method must do anyway.
local tools = require("tools")
local tw = require("tilewright")

local function timed(states, method, options)
  local found
  local seconds = tools.fastest(3, function()
    found = tw.candidates[method](tools.counties(states), options)
  end)
  local baseline = tools.fastest(3, function()
    local map = tools.counties(states)
    tw.arrange.spatial(map, tw.tiles.compact(map)):measure()
  end)
  return seconds,
    ("%.3f s, %.1f times the baseline; loss %.3f"):format(
      seconds,
      seconds / baseline,
      found[1].measures.loss
    ),
    found
end

local seconds, line, found = timed("TN", "centroid")
tools.expect(
  "guide",
  ("centroid, %d of %d regions: 0.2 s"):format(found.tried, found.map.count),
  seconds < 0.2,
  "%s",
  line
)

seconds, line, found = timed("OH IN IL KY TN MO", "snake", { noise = 0, shifts = 1 })
local nodes = math.max(table.unpack(found[1].drafts[1].links))
tools.expect("guide", ("snake, one layout of %d nodes: 1 s"):format(nodes), seconds < 1, "%s", line)

seconds, line, found = timed("OH IN IL KY", "coherent")
tools.expect(
  "guide",
  ("coherent, %d of %d regions: 0.4 s"):format(found.tried, found.map.count),
  seconds < 0.4,
  "%s",
  line
)
local drafts
for _, stage in ipairs({
  {
    "outline",
    function()
      return tw.steps.lands(tools.counties("OH IN IL KY"))
    end,
  },
  {
    "partition",
    function()
      return { tw.steps.partition(drafts[1]) }
    end,
  },
  {
    "mosaic",
    function()
      return tw.steps.mosaic(drafts)
    end,
  },
  {
    "assignment",
    function()
      return tw.steps.assign_parts(drafts)
    end,
  },
}) do
  seconds, drafts = tools.fastest(3, stage[2])
  tools.show("  one " .. stage[1], "%.4f s", seconds)
end

for _, method in ipairs({ "centroid", "snake", "coherent" }) do
  local output, total, memory =
    tools.run("%s tiles data/us-counties.shp --method %s -q", tools.program, method)
  tools.expect(
    "guide",
    method .. ", 3,220 counties: 10 s, 300 MB",
    total < 10 and memory < 300,
    "%.1f s, %.0f MB; %s",
    total,
    memory,
    output:match("loss %S+")
  )
end
