-- tilewright hierarchy: arrange zones, the zones within those, and last the regions.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Draws a layout of zones, such as states, each in one piece. Zones and the regions "
    .. "within them are each arranged by place or by value.",
  command.flags.map,
  {
    section = "Layout",
    {
      "zones",
      value = "COL=HOW",
      many = true,
      more = "=",
      required = true,
      help = "the column of a level of zones, outermost first, and how they are arranged: spatial, data, hybrid, shrink, or outline, which keeps their shapes",
    },
    {
      "regions",
      value = "HOW",
      default = "spatial",
      choices = { "spatial", "data", "hybrid" },
      help = "how the regions are arranged within each zone",
    },
    {
      "steps",
      type = "boolean",
      help = "draw how each level's zones got their tiles, beside the layout",
    },
  },
  command.flags.hierarchy,
  command.flags.tiles,
  command.flags.search,
  command.flags.arranged,
  command.flags.picture,
  command.flags.output,
  examples = {
    "tilewright hierarchy data/us-counties.shp --data data/us-counties.csv --value unemployment \\",
    "  --aggregate mean --zones division=spatial state=data --regions data -o counties.png",
  },
})

local WAYS = { spatial = true, data = true, hybrid = true, shrink = true, outline = true }

if args.weighted_by and args.aggregate == "sum" then
  tw.note("with --weighted-by, a zone's value is a mean, and not a sum")
  args.aggregate = "mean"
elseif args.weighted_by and args.aggregate ~= "mean" then
  command.wrong_usage("--weighted-by is for a mean, not a %s: leave one out", args.aggregate)
end

local levels, columns, has_hybrid = {}, {}, args.regions == "hybrid"
local outlined -- the innermost column whose zones keep their shapes
for depth, zones in ipairs(args.zones) do
  local column, how = zones:match("^(.*)=([^=]*)$")
  columns[depth], how = column or zones, how or args.method == "auto" and "outline" or "spatial"
  if not WAYS[how] then
    command.wrong_usage("--zones %s: after = comes spatial, data, hybrid, shrink or outline", zones)
  elseif how == "outline" then
    outlined = columns[depth]
  end
  levels[depth] = {
    by = columns[depth],
    arrange = how,
    aggregate = args.aggregate,
    weight = args.weighted_by,
    lambda = args.lambda,
  }
  has_hybrid = has_hybrid or how == "hybrid"
end
levels[#levels + 1] = { arrange = args.regions }
if args.from == "data" and not has_hybrid then
  command.wrong_usage(
    "--from is for hybrid levels: to start the regions from data, say --regions data"
  )
end

for _, level in ipairs(levels) do
  if level.arrange == "hybrid" or not has_hybrid and not level.by then
    level.slack = args.slack
  end
  if level.arrange == "hybrid" and not args.slack then
    command.wrong_usage("a hybrid level needs --slack: how much of its start's measure to give up")
  elseif not args.value and (level.slack or level.arrange == "data") then
    command.wrong_usage("--value COL is missing: data and hybrid levels are arranged by it")
  end
  level.value, level.from, level.swaps, level.restarts =
    args.value, args.from, args.swaps, args.restarts
end

if outlined and not (args.method or args.layout or args.grid or args.align ~= "spread") then
  args.method = "auto"
end

-- Gaps that are made with the tiles would hold every zone in its place, so they are made last.
-- Pins name cells of the finished layout, and so need the gaps first.
if args.gaps and (args.group or columns[1]) == columns[1] then
  if args.pin or args.layout then
    args.group = columns[1]
  else
    levels[1].gaps, args.gaps, args.group = true, nil, nil
  end
end

local map = command.read(args)
if args.layout then
  tw.note(
    "%s gives only the cells, and the levels say who goes where: to draw it as it is, use tiles --borders-by",
    args.layout
  )
end
local group, steps = args.group, {}
if not args.layout then
  args.group = group or outlined
end
local tiles = command.tiles(map, args)
local layout = tw.arrange.hierarchy(map, tiles, levels, {
  pins = args.pin,
  group = group,
  watch = args.steps and function(step)
    steps[#steps + 1] = step
  end or nil,
  importance = args.importance,
})
if group and group ~= columns[1] then
  columns[#columns + 1] = group
end

---@param layers tw.Layer[]
---@return tw.FigureOptions
local function with_steps(layers)
  local page = { columns = 3 }
  for _, step in ipairs(steps) do
    for _, panel in ipairs(step:panels()) do
      page[#page + 1] = panel
    end
  end
  layers.title = "The layout"
  page[#page + 1] = tw.panel(layers)
  return page
end

command.finish(args, {
  layout = layout,
  figure = function()
    local layers = command.layers(layout, args, { value = args.value or false, zones = columns })
    return command.figure(args, args.steps and with_steps(layers) or layers)
  end,
})
