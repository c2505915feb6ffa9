-- The automatic method: quality against time. The baseline is the best of our other three methods.
local tools = require("tools")
local tw = require("tilewright")

for _, case in ipairs({
  { states = "TN", guide = 1, efforts = { 0.1, 0.3, 1, 3, 10 } },
  { states = "OH IN IL KY", guide = 3, efforts = { 0.1, 0.3, 1, 3 } },
}) do
  local baseline = math.huge
  for _, method in ipairs({ "centroid", "snake", "coherent" }) do
    local found = tw.candidates[method](tools.counties(case.states))
    baseline = math.min(baseline, found:layout():measure().loss)
  end
  for _, effort in ipairs(case.efforts) do
    local seconds, layout = tools.fastest(1, function()
      return tw.auto(tools.counties(case.states), { effort = effort })
    end)
    local loss, count = layout:measure().loss, layout.map.count
    local line = ("%.2f s; loss %.3f, %.2f of the baseline's"):format(
      seconds,
      loss,
      loss / baseline
    )
    if effort == 1 then
      local what = ("%d regions, by default: %d s"):format(count, case.guide)
      tools.expect("guide", what, seconds < case.guide, "%s", line)
    else
      tools.show(("%d regions, effort %g"):format(count, effort), "%s", line)
    end
  end
end

local output, seconds, memory = tools.run("%s tiles data/us-counties.shp -q", tools.program)
tools.expect(
  "guide",
  "3,220 counties: 30 s, 500 MB",
  seconds < 30 and memory < 500,
  "%.1f s, %.0f MB; %s",
  seconds,
  memory,
  output:match("loss %S+")
)
