-- tilewright glyphs: several values for each region, on the true map or on tiles.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Draws a small chart of several values for each region. On the true map, regions merge until "
    .. "their glyphs fit. With --method or --layout, each region has a tile for its glyph. "
    .. "Glyphs take the place of the other commands' circles.",
  {
    "map",
    type = "file",
    positional = true,
    help = command.flags.map[1].help .. "; not needed to draw on a --layout",
  },
  command.flags.map,
  command.flags.glyphs,
  {
    section = "On the true map",
    {
      "group",
      like = "tw.TreeOptions",
      help = "merge regions within each group first; on tiles, keep each in one piece",
    },
    { "insets", default = true, help = "leave far outliers, such as Alaska, where they are" },
  },
  {
    section = "Tiles",
    {
      "method",
      value = "M",
      choices = tw.tiles.methods,
      help = "draw on these tiles, and not on the true map",
    },
  },
  command.flags.tiles,
  {
    section = "Picture",
    {
      "palette",
      like = "tw.LookOptions",
      help = "the glyphs' colours: a palette's name, a list as in red,#27c, or by variable as in low=red,high=#27c",
    },
    { "circles", hidden = true },
  },
  command.flags.picture,
  command.flags.output,
  {
    section = "Output",
    { "ids", like = "tw.RenderOptions" },
  },
  examples = {
    "tilewright glyphs counties.shp --data ages.csv --values young,middle,old -o ages.png -o ages.html",
    "tilewright glyphs states.shp --data incomes.csv --time year --values income --method auto -o lines.svg",
    "tilewright glyphs --layout grid.csv --data incomes.csv --time year --values income -o lines.png",
  },
})

if not (args.map or args.layout) then
  command.wrong_usage(
    "MAP is missing: name a map, or a --layout to draw on\n  see tilewright glyphs --help"
  )
elseif not args.map and (args.polish or args.pin or args.gaps) then
  command.wrong_usage("a layout can only be changed with its map: name that too")
end
if
  not (args.method or args.layout)
  and (args.tile or args.tile_aspect or args.gaps or args.pin or args.grid or args.importance)
then
  args.method = args.grid and "compact" or "auto"
end
local on_tiles = args.method or args.layout
if args.circles then
  command.wrong_usage("--circles would cover the glyphs: leave it out")
end
local map, options = command.read(args), command.glyphs(args, on_tiles ~= nil)
args.palette = nil

local layout, layers
if on_tiles then
  layout = command.layout(map, args)
  layers = command.layers(
    layout,
    args,
    { fill = "#80808018", zones = { args.group }, glyphs = tw.draw.glyphs(layout, options) }
  )
else
  local near = args.insets and map:with_insets() or map
  if near ~= map then
    tw.note("far outliers are drawn near: --no-insets leaves them where they are")
  end
  layers = {}
  if args.colour then
    layers[1] = tw.draw.map(near, { fill = command.fill(near, args) })
  elseif args.borders_by then
    -- Without a map below them, the glyphs bring land of their own, which would hide the borders.
    layers[1] = tw.draw.map(near, { fill = "#80808018", width = 0 })
  end
  if args.borders_by then
    layers[2] = tw.draw.borders(near, { by = args.borders_by, width = 4.5, outer = false })
  end
  layers[#layers + 1] = tw.draw.glyphs(near, options)
end

local figure = command.figure(args, layers)
local count, regions = #figure:glyphs(), 0
for _, glyph in ipairs(figure:glyphs()) do
  regions = regions + glyph.count
end
command.finish(args, {
  layout = layout,
  measures = {},
  glyphs = true,
  figure = function()
    return figure
  end,
  summary = ("glyphs: %d, for %d of %d regions"):format(count, regions, map.count),
  extra = { glyphs = count, regions = map.count, width = figure.width, height = figure.height },
})
