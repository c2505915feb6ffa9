-- tilewright new: starts a recipe from a template.
local tw = require("tilewright")

local args = tw.params({
  about = "Writes a commented recipe that runs as it is, for you to change.",
  {
    "name",
    type = "file",
    positional = true,
    required = true,
    help = "the name of the file to write; .lua is added",
  },
  examples = { "tilewright new incomes" },
})

local TEMPLATE = [[
-- Run this with `tilewright NAME.lua`. Add --watch to redraw whenever you save, or start with
-- `tilewright -i NAME.lua` to go on at the prompt. `tilewright help tw` lists the API.
local tw = require("tilewright")

-- Each parameter is a flag, a line of --help, and a column that a batch may have.
local args = tw.params({
  about = "Draws a grid map of one column.",
  { "map", type = "file", positional = true, default = tw.sample("us-states.shp") },
  { "data", type = "file", default = tw.sample("us-states.csv"), help = "a table to join" },
  { "value", type = "column", default = "high", help = "the column to show" },
  { "tile", default = "hex", choices = tw.tiles.tilings },
  { "title", default = "A first map" },
  { "output", type = "output", short = "o", default = "NAME.png", help = "or .svg, .pdf, .html" },
})

-- Read the map, and join the table. Name `id` and `key` here if the guesses are wrong.
local map = tw.read(args.map):join(args.data)

-- Give each region a tile. tw.arrange has other answers to who goes where.
local layout = tw.auto(map, { tile = args.tile })

-- Draw layers, from the bottom up. For several values, add tw.draw.glyphs(layout, { values = ... }).
tw.figure({
  title = args.title,
  tw.draw.tiles(layout, { fill = tw.colour.sequential(args.value) }),
  tw.draw.labels(layout),
}):save(args.output)

print("drew " .. args.output)
]]

local path = args.name:gsub("%.lua$", "") .. ".lua"
local existing <close> = io.open(path)
if existing then
  error(path .. " exists already: choose another name", 0)
end
local stem = path:match("([^/]*)%.lua$"):gsub('[%c"\\`]', "_")
tw.write(path, (TEMPLATE:gsub("NAME", { NAME = stem })))
print(("wrote %s: run it with tilewright %s"):format(path, path))
