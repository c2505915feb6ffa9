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
      help = "the column of a level of zones, outermost first, and how they are arranged: spatial, data, hybrid or shrink",
    },
    {
      "regions",
      value = "HOW",
      default = "spatial",
      choices = { "spatial", "data", "hybrid" },
      help = "how the regions are arranged within each zone",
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

local levels, columns, has_hybrid = {}, {}, args.regions == "hybrid"
for depth, zones in ipairs(args.zones) do
  local column, how = zones:match("^(.*)=([^=]*)$")
  columns[depth], how = column or zones, how or "spatial"
  if not ({ spatial = true, data = true, hybrid = true, shrink = true })[how] then
    command.wrong_usage("--zones %s: after = comes spatial, data, hybrid or shrink", zones)
  end
  levels[depth] =
    { by = columns[depth], arrange = how, aggregate = args.aggregate, lambda = args.lambda }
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

if args.gaps and not args.group then
  args.group = columns[1]
end

local map = command.read(args)
if args.layout then
  tw.note(
    "%s gives only the cells, and the levels say who goes where: to draw it as it is, use tiles --borders-by",
    args.layout
  )
end
local layout = tw.arrange.hierarchy(map, command.tiles(map, args), levels, {
  pins = args.pin,
  group = args.group,
  importance = args.importance,
})
if args.group and args.group ~= columns[1] then
  columns[#columns + 1] = args.group
end

command.finish(args, {
  layout = layout,
  figure = function()
    return command.figure(
      args,
      command.layers(layout, args, { value = args.value or false, zones = columns })
    )
  end,
})
