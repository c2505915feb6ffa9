-- tilewright tiles: choose the tiles, then give each region the one nearest to its true place.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Draws a grid map: one tile for each region, as near to its true place as can be.",
  command.flags.map,
  command.flags.tiles,
  command.flags.picture,
  command.flags.output,
  examples = {
    "tilewright tiles data/us-states.shp --tile hex --label state -o states.png",
    "tilewright tiles data/us-states.shp --data data/us-states.csv --colour high -o income.svg",
  },
})

local map = command.read(args)
local layout = tw.arrange.spatial(map, command.tiles(map, args))

command.finish(args, {
  layout = layout,
  figure = function()
    return command.figure(args, command.layers(layout, args))
  end,
})
