-- tilewright measure: how well a layout from a file keeps its map.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Prints the measures of a layout. A .csv output holds them for each region, and a picture "
    .. "shows each region's loss.",
  command.flags.map,
  {
    section = "Layout",
    {
      "layout",
      type = "file",
      required = true,
      help = "the layout file to measure",
    },
    { "value", type = "column", help = "also measure D, on this column of numbers" },
    {
      "tile",
      type = "tiling",
      choices = tw.tiles.tilings,
      default_text = "the file's own, or else the first that its centres fit",
      help = "the shape of the tiles: one of these, or a .lua or .json file that defines a tiling",
    },
    {
      "align",
      value = "HOW",
      choices = { "none" },
      help = "for S, compare the tiles with the map as it is, if it is in tile widths already",
    },
    { "each", type = "boolean", help = "with --json, also give each region's measures" },
  },
  command.flags.picture,
  command.flags.output,
  examples = { "tilewright measure states.shp --layout layout.csv -o regions.csv -o loss.png" },
})

local map = command.read(args)
local layout = tw.read_layout(args.layout, map, { tile = args.tile, align = args.align })
local measures = layout:measure({ value = args.value, regions = true })
local regions = measures.regions
measures.regions = nil

local names = {}
for name in pairs(regions) do
  names[#names + 1] = name ~= "loss" and name or nil
end
table.sort(names)
table.insert(names, 1, "loss")
local rows, each = { { "id", "name", table.unpack(names) } }, {}
for region, id in ipairs(map.ids) do
  rows[region + 1], each[region] = { id, map.names[region] }, { id = id }
  for _, name in ipairs(names) do
    local value = regions[name][region] and tonumber(("%.4f"):format(regions[name][region]))
    table.insert(rows[region + 1], value)
    each[region][name] = value or nil
  end
end

---@return tw.Fill
local function cost()
  return tw.colour.sequential(regions.loss, { palette = "ember", title = "Loss" })
end

command.finish(args, {
  layout = layout,
  measures = measures,
  rows = rows,
  printed = true,
  extra = { each = args.each and each or nil, location_from = measures.location_from },
  figure = function()
    args.colour = args.colour or "cost"
    return command.figure(args, command.layers(layout, args, { cost = cost }))
  end,
})
