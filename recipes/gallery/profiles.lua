-- A hierarchy arranged by several columns, with a glyph of them on each tile: the states keep their
-- places, and within each state the counties with like habitats lie together.
local tw = require("tilewright")

local args = tw.params({
  about = "Draws the habitats of the counties in seven states, gathered within each state.",
  { "into", type = "file", default = ".", help = "the folder to draw into" },
})

local ANIMALS = { "bullfrog", "robin", "deer", "gartersnake" }
local STATES = {
  WA = "#a9cce6",
  OR = "#dfc497",
  ID = "#c3b6e6",
  MT = "#b7d694",
  WY = "#eab0b8",
  ND = "#eedc7f",
  SD = "#96d5c3",
}

local counties = tw.read(tw.sample("us-counties.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-counties.csv"), { key = "fips" })
  :filter("state=WA,OR,ID,MT,WY,ND,SD")

local layout = tw.arrange.hierarchy(counties, tw.tiles.compact(counties, { tile = "hex" }), {
  { by = "state", arrange = "shrink" },
  { arrange = "data", value = ANIMALS },
})

local fill = tw.colour.categorical("state", { colours = STATES, title = "State" })
local figure = tw.figure({
  title = "Habitats from the Pacific to the Dakotas",
  subtitle = "Each hexagon is a county. States keep their places, and within them similar counties lie together",
  source = "Source: US Geological Survey, Gap Analysis Project",
  tw.draw.tiles(layout, { fill = fill }),
  tw.draw.borders(layout, { by = "state", width = 3 }),
  tw.draw.glyphs(layout, {
    values = ANIMALS,
    captions = { "American bullfrog", "American robin", "White-tailed deer", "Common gartersnake" },
    title = "Habitat, % of the land",
    domain = { 0, 100 },
  }),
  legends = { tw.legend.map(counties, (fill:of(counties)), { by = "state", title = "True map" }) },
})
local path = args.into .. "/profiles.png"
figure:save(path)
print(path)
