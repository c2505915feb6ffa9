-- tilewright tiles: choose the tiles, then give each region the one nearest to its place.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Draws a grid map: one tile for each region, as near to its true place as can be.",
  command.flags.map,
  {
    section = "Tiles",
    {
      "method",
      value = "M",
      choices = { "compact", "centroid", "snake", "coherent" },
      help = "where the tiles come from (default centroid)",
    },
    {
      "candidates",
      type = "integer",
      min = 1,
      max = 100,
      help = "draw a sheet of the N best layouts",
    },
    { "steps", type = "boolean", help = "draw the method's steps beside the layout" },
  },
  command.flags.tiles,
  command.flags.picture,
  command.flags.output,
  examples = {
    "tilewright tiles states.shp --tile hex --label state -o states.png",
    "tilewright tiles states.shp --data states.csv --colour income -o income.svg",
    "tilewright tiles states.shp --method snake --candidates 12 -o sheet.png",
  },
})
args.method = args.method or (args.grid or args.align ~= "spread") and "compact" or "centroid"
if args.method == "compact" and (args.candidates or args.steps or args.colour == "cost") then
  command.wrong_usage("the compact grid has no candidates, steps or costs: choose another --method")
elseif args.candidates and args.steps then
  command.wrong_usage("--candidates and --steps are different pictures: choose one")
end

local map = command.read(args)
local tiles, candidates = command.tiles(map, args)
local layout = tw.arrange.spatial(map, tiles)

---@param candidate tw.Candidate?
---@return tw.Layer[]
local function layers_of(candidate)
  local function cost()
    local shares = candidate:shares()
    for region, share in ipairs(shares) do
      shares[region] = 100 * share
    end
    local domain = args.candidates and { 0, 250 / map.count }
    return tw.colour.sequential(
      shares,
      { palette = "ember", domain = domain, title = "Share of the cost, %" }
    )
  end
  return command.layers(candidate and candidate:layout() or layout, args, { cost = cost })
end

local shown = candidates and math.min(args.candidates or 0, #candidates) or 0

---@return tw.FigureOptions
local function contact_sheet()
  local sheet = {}
  args.label = args.label or (shown > 4 or map.count > 60) and "none" or nil
  for rank = 1, shown do
    local candidate, costs = candidates[rank], {}
    for i, cost in ipairs(candidate.costs) do
      costs[i] = ("%s\u{a0}%.2f"):format(cost.name, cost.value)
    end
    local panel = layers_of(candidate)
    panel.title, panel.subtitle =
      ("%d: score %.3f"):format(rank, candidate.score), table.concat(costs, ", ")
    panel[#panel + 1] = tw.draw.costs(candidate, { max = candidates[shown].score })
    sheet[rank] = tw.panel(panel)
  end
  return sheet
end

---@return tw.Figure
local function figure()
  local picked = candidates and candidates:pick(args.pick)
  local page = args.candidates and contact_sheet()
    or args.steps and picked:panels()
    or layers_of(picked)
  if args.steps then
    local last = layers_of(picked)
    last.title = "The layout"
    page[#page + 1] = tw.panel(last)
    page.columns = #page == 3 and 3 or nil
  end
  return command.figure(args, page)
end

local measures = layout:measure({ only = not candidates and { "S" } or nil })
local lines, ranked = { tostring(layout), tostring(measures) }, {}
for rank = 1, shown do
  local candidate = candidates[rank]
  lines[#lines + 1] = tostring(candidate)
  ranked[rank] = { score = candidate.score, costs = candidate.costs, options = candidate.options }
end
if shown < (args.candidates or 0) then
  tw.note("there are only %s", candidates)
end

command.finish(args, {
  layout = layout,
  figure = figure,
  measures = measures,
  summary = table.concat(lines, "\n"),
  extra = { method = args.method, candidates = ranked[1] and ranked },
})
