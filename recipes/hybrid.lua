-- tilewright hybrid: start from the spatial or the data layout, and give up a little of its own
-- measure for much of the other.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Draws a layout between geography and data: regions stay near their neighbours, and "
    .. "similar values gather. S is the spatial distortion, and D the data correlation.",
  command.flags.map,
  command.flags.hybrid,
  {
    section = "Layout",
    {
      "frontier",
      type = "boolean",
      or_numbers = true,
      min = 0,
      help = "try four slacks from each end, or a list that follows, such as 0.1,0.3, and draw the curve of S against D above the layouts",
    },
  },
  command.flags.series,
  command.flags.tiles,
  command.flags.search,
  command.flags.arranged,
  command.flags.picture,
  command.flags.output,
  examples = {
    "tilewright hybrid states.shp --data states.csv --value income --slack 0.5 -o hybrid.png",
    "tilewright hybrid states.shp --data states.csv --value income --frontier -o curve.png",
    "tilewright hybrid states.shp --data years.csv --time year --value income --slack 0.3 -o 'income-{time}.csv'",
  },
})
if args.layout and args.from == "data" then
  command.wrong_usage("--layout is the starting layout: leave out --from data")
elseif args.frontier and args.slack then
  command.wrong_usage("--frontier chooses its own slacks: leave out --slack")
end

local map = command.read(args)
local start = args.layout and command.layout(map, args)
local tiles = start and start.tiles or command.tiles(map, args)
local is_mosaic = start and start.weighted
if is_mosaic and args.frontier then
  command.wrong_usage("--frontier needs one tile for each region: give a --slack instead")
end
local options = {
  value = args.value,
  swaps = args.swaps,
  restarts = args.restarts,
  pins = args.pin,
  importance = args.importance,
}
if args.pin or args.polish or not args.layout or args.slack then
  options.group = args.group
end

if command.is_series(map, args) then
  if args.frontier then
    command.wrong_usage("--frontier is for one time: name its column, as in --value 'income 2009'")
  elseif is_mosaic then
    command.wrong_usage("a series needs one tile for each region: give another --layout")
  end
  command.finish(args, command.series(map, tiles, args, options))
  return
end

---@return tw.Layout
local function arranged()
  options.slack = args.slack
  options.heat = args.layout and 0.02 or nil -- so that the result stays near that layout
  if not is_mosaic then
    options.from = args.from
    return tw.arrange.hybrid(map, tiles, options)
  elseif not args.slack then
    return start
  end
  -- An arrangement would leave each region just one of its tiles.
  options.value = nil
  options.minimise, options.limit = -tw.cost.correlation(args.value), tw.cost.distortion()
  return tw.anneal(start, options)
end

if not args.frontier then
  local layout = arranged()
  command.finish(args, {
    layout = layout,
    measures = layout:measure({ only = { "S", "D" }, value = args.value }),
    figure = function(moving)
      local layers = command.layers(layout, args, { value = args.value, zones = { args.group } })
      layers.stages = moving
          and not is_mosaic
          and (args.slack or args.from == "data")
          and {
            map:with_insets(),
            { tw.arrange.spatial(map, tiles), title = "Spatial layout" },
            { layout, title = args.slack and "Hybrid" or "Data layout" },
          }
        or nil
      return command.figure(args, layers)
    end,
  })
  return
end

if args.frontier ~= true then
  options.spatial, options.data = args.frontier, args.frontier
end
local points = tw.arrange.frontier(map, tiles, options)
local rows, lines, measures = { { "number", "from", "slack", "S", "D" } }, {}, {}
for i, point in ipairs(points) do
  rows[i + 1] = { i, point.from, point.slack, point.S, point.D }
  measures[i] = { from = point.from, slack = point.slack, S = point.S, D = point.D }
  lines[i] = ("%2d  from %-7s  slack %-6g  S %8.4f  D %7.4f"):format(table.unpack(rows[i + 1]))
end

---@param point tw.FrontierPoint
---@return string
local function title_of(point)
  return (point.from == "data" and "Data" or "Spatial")
    .. (point.slack > 0 and (", slack %g"):format(point.slack) or " layout")
end

---One map that morphs along the frontier, from the spatial layout to the data layout.
---@return tw.Figure
local function morph()
  local layers, in_order =
    command.layers(points[1].layout, args, { value = args.value }), { table.unpack(points) }
  table.sort(in_order, function(a, b)
    return a.S < b.S or a.S == b.S and title_of(a) < title_of(b)
  end)
  layers.stages = { map:with_insets() }
  for i, point in ipairs(in_order) do
    layers.stages[i + 1] =
      { point.layout, title = ("%s: S %.2f, D %.2f"):format(title_of(point), point.S, point.D) }
  end
  return command.figure(args, layers)
end

---@param moving boolean
---@return tw.Figure
local function figure(moving)
  if moving then
    return morph()
  end
  local columns = #points // 2
  local page =
    { columns = columns, tw.panel({ span = columns, tw.draw.frontier(points, { aspect = 0.3 }) }) }
  args.label = args.label or "none"
  for i, point in ipairs(points) do
    local panel = command.layers(point.layout, args, { value = args.value })
    panel.title = ("%d  %s"):format(i, title_of(point))
    panel.subtitle = ("S %.2f, D %.2f"):format(point.S, point.D)
    page[i + 1] = tw.panel(panel)
  end
  return command.figure(args, page)
end

command.finish(args, {
  rows = rows,
  summary = table.concat(lines, "\n"),
  extra = { frontier = measures },
  figure = figure,
})
