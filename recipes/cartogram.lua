-- tilewright cartogram: bend the map until each region's area follows a column.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Draws a contiguous cartogram: the map, bent until each region's area follows a column. "
    .. "A page or an animation morphs to it from the true map.",
  command.flags.map,
  command.flags.cartogram,
  {
    section = "Cartogram",
    { "insets", default = true, help = "leave far outliers, such as Alaska, where they are" },
    { "weight-title", value = "TEXT", help = "the heading of the key to the areas" },
  },
  {
    section = "Picture",
    {
      "label",
      type = "column",
      default_text = "the regions' names",
      help = "label the regions that have room with this column; none draws no labels",
    },
    { "circles", hidden = true },
    { "morph", hidden = true },
  },
  command.flags.picture,
  {
    section = "Output",
    {
      "output",
      short = "o",
      type = "output",
      many = true,
      help = "a file to write: .png, .svg, .pdf, .html, .gif, .geojson, .topojson, .shp or .csv; "
        .. "or frames, as in f-%03d.png. May be repeated",
    },
    { "outlines", hidden = true },
    { "hex-layout", hidden = true },
  },
  command.flags.output,
  examples = {
    "tilewright cartogram states.shp --data states.csv --weight population --colour income -o income.png",
    "tilewright cartogram constituencies.geojson --colour party -o seats.html -o seats.geojson",
  },
})

if args.circles or args.morph or args.outlines or args.hex_layout then
  command.wrong_usage(
    "--circles, --morph, --outlines and --hex-layout are for tiles: leave them out"
  )
elseif args.weight_title and not args.weight then
  command.wrong_usage("--weight-title needs --weight, the column that it describes")
end

local map = command.read(args)
if args.insets then
  map = map:with_insets()
end
local fill, legends = command.fill(map, args), nil
if not args.colour then -- the key to these colours is the true map
  fill, legends = tw.colour.location():of(map)
end
local cartogram, errors = map:cartogram(args.weight, { amount = args.amount })
local whole_way = (args.amount or 1) == 1

---@return tw.Figure
local function figure()
  local layers = { tw.draw.map(cartogram, { fill = fill }), legends = legends }
  if args.borders_by then
    layers[#layers + 1] = tw.draw.borders(cartogram, { by = args.borders_by, outer = false })
  end
  if args.label ~= "none" then
    layers[#layers + 1] = tw.draw.labels(cartogram, { text = args.label })
  end
  if args.weight and whole_way then -- part of the way, no area stands for one value
    layers[#layers + 1] = tw.draw.area_key(cartogram, args.weight, { title = args.weight_title })
  end
  return command.figure(args, layers)
end

local summary =
  "cartogram of %d regions\narea error: median %.2f%%; %.2f%% of the land is in the wrong regions"
command.finish(args, {
  map = cartogram,
  figure = figure,
  summary = summary:format(map.count, 100 * errors.median, 100 * errors.misplaced),
  measures = { median = errors.median, worst = errors.worst, misplaced = errors.misplaced },
  extra = { regions = map.count },
})
