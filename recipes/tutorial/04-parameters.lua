-- Parameters give a recipe its flags and --help, and make it fit for a batch:
--   tilewright 04-parameters.lua --value low -o low.png
--   printf 'value\nlow\nmiddle\nhigh\n' > jobs.csv
--   tilewright batch 04-parameters.lua jobs.csv --share-scales -- -o '{value}.png'
local tw = require("tilewright")

local args = tw.params({
  about = "Draws one column of the states.",
  { "value", type = "column", default = "high", help = "the column to show" },
  { "tile", default = "hex", choices = tw.tiles.tilings },
  { "output", type = "output", short = "o", default = "04-parameters.png" },
})

-- In a batch, each worker reads and lays out this map only once.
local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-states.csv"), { key = "fips" })
local layout = tw.auto(map, { tile = args.tile })

tw.figure({
  title = "The states by " .. args.value,
  tw.draw.tiles(layout, { fill = tw.colour.sequential(args.value) }),
  tw.draw.labels(layout),
}):save(args.output)
