-- The countries of the world and of Europe, as the automatic method lays them out by itself.
local tw = require("tilewright")

local args = tw.params({
  about = "Draws the world and Europe.",
  { "into", type = "file", default = ".", help = "the folder to draw into" },
})

---@param figure tw.Figure
---@param name string
local function save(figure, name)
  figure:save(args.into .. "/" .. name)
  print(args.into .. "/" .. name)
end

local CONTINENTS = {
  Africa = "#f3c766",
  Asia = "#ee9f8b",
  Europe = "#93bde3",
  ["North America"] = "#9fd0a0",
  Oceania = "#86d3d0",
  ["South America"] = "#c7aedd",
}

local world = tw.auto(tw.read(tw.sample("world.geojson")))
local continents = tw.colour.categorical("continent", { colours = CONTINENTS })
local figure = tw.figure({
  title = "The world, with a square for each country",
  subtitle = "Colours are continents, and labels are ISO codes",
  source = "Source: Natural Earth",
  tw.draw.tiles(world, { fill = continents, legend = false }),
  -- At this size a tile has room for a code, but not for a name.
  tw.draw.labels(world, { text = "id", bold = true }),
})
save(figure, "world.png")

local europe = tw.auto(tw.read(tw.sample("europe.geojson")), { tile = "hex" })
local wealth =
  tw.colour.sequential("gdp_per_head", { scale = "log", title = "GDP a head, dollars" })
figure = tw.figure({
  title = "Where Europe is rich",
  source = "Source: Natural Earth, with figures for 2018 or 2019",
  legend = "below",
  tw.draw.tiles(europe, { fill = wealth }),
  tw.draw.labels(europe),
})
save(figure, "europe.png")
