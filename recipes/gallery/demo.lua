-- What `make demo` draws: US counties by state in four arrangements, a hybrid of the states, and glyph
-- maps on the true map and on tiles.
local tw = require("tilewright")

local args = tw.params({
  about = "Draws the sample maps.",
  { "into", type = "file", default = ".", help = "the folder to draw into" },
})

---@param name string of a sample map and its table
---@return tw.Map
local function sample(name)
  return tw.read(tw.sample(name .. ".shp"), { id = "GEOID", name = "name" })
    :join(tw.sample(name .. ".csv"), { key = "fips" })
end

---@param figure tw.Figure
---@param ... string file names
local function save(figure, ...)
  for _, name in ipairs({ ... }) do
    figure:save(args.into .. "/" .. name)
    print(args.into .. "/" .. name)
  end
end

---@param region tw.Region
---@return boolean
local function contiguous(region)
  return region.state ~= "AK" and region.state ~= "HI" and region.state ~= "PR"
end

local counties = sample("us-counties"):filter(contiguous)
local tiles = tw.tiles.compact(counties)
local fill = tw.colour.sequential(
  "unemployment",
  { domain = { 3, 16 }, palette = "ember", title = "Unemployment, %" }
)
local WORDS = { spatial = "place", data = "unemployment" }
local SOURCE = "Sources: US Bureau of Labor Statistics, about 2009; US Census Bureau"

local panels = {
  title = "Unemployment in 3,108 counties, four ways",
  subtitle = "Each square is a county, and each state is one piece",
  source = SOURCE,
  width = 2400,
}
for _, states_by in ipairs({ "spatial", "data" }) do
  for _, counties_by in ipairs({ "spatial", "data" }) do
    local layout = tw.arrange.hierarchy(counties, tiles, {
      {
        by = "state",
        arrange = states_by == "spatial" and "shrink" or "data",
        value = "unemployment",
        aggregate = "mean",
      },
      { arrange = counties_by },
    })
    local title = ("States by %s, counties by %s"):format(WORDS[states_by], WORDS[counties_by])
    local borders, labels =
      tw.draw.borders(layout, { by = "state" }), tw.draw.labels(layout, { by = "state" })
    local measures = layout:measure({ only = { "S", "D" } })
    panels[#panels + 1] = tw.panel({
      title = title,
      subtitle = ("Spatial distortion %.1f, data correlation %.2f"):format(measures.S, measures.D),
      tw.draw.tiles(layout, { fill = fill }),
      borders,
      labels,
    })
    local figure = tw.figure({
      title = title,
      subtitle = "Each square is a county: the darker, the higher its unemployment",
      source = SOURCE,
      width = 2400,
      tw.draw.tiles(layout, {
        fill = tw.colour.zones(
          "state",
          { value = "unemployment", value_title = "Unemployment, %" }
        ),
      }),
      borders,
      labels,
    })
    save(figure, ("counties-%s-%s.png"):format(states_by, counties_by))
  end
end
save(tw.figure(panels), "counties.png", "counties.pdf")

local states = sample("us-states"):filter(contiguous)
local hexagons = tw.auto(states, { tile = "hex" }).tiles
local hybrid = tw.arrange.hybrid(states, hexagons, { value = "high", slack = 0.004 })
local figure = tw.figure({
  title = "Where the well-off households are",
  subtitle = "States stay near their neighbours, but shift a little so that similar ones gather",
  source = "Source: US Census Bureau, American Community Survey, 2011 to 2013",
  tw.draw.tiles(
    hybrid,
    { fill = tw.colour.sequential("high", { title = "Households with $100,000 or more, %" }) }
  ),
  tw.draw.labels(hybrid),
})
save(figure, "states-hybrid.png", "states-hybrid.svg")

local habitats = {
  values = { "bullfrog", "robin", "deer", "gartersnake" },
  captions = { "American bullfrog", "American robin", "White-tailed deer", "Common gartersnake" },
  title = "Habitat, % of the land",
  domain = { 0, 100 },
}
local SURVEY = "Source: US Geological Survey, Gap Analysis Project"
figure = tw.figure({
  title = "Where four common animals live all year",
  subtitle = "Counties merge with similar neighbours until each area has room for its glyph",
  source = SURVEY,
  tw.draw.glyphs(counties, habitats),
})
save(figure, "habitats.png", "habitats.html")

local west = counties:filter(function(region)
  return region.division == "Pacific"
    or region.state == "NV"
    or region.state == "ID"
    or region.state == "AZ"
    or region.state == "UT"
end)
local nested = tw.arrange.hierarchy(west, tw.auto(west, { tile = "hex", group = "state" }).tiles, {
  { by = "state", arrange = "shrink" },
  { arrange = "spatial" },
})
figure = tw.figure({
  title = "Habitats in the counties of the far West",
  subtitle = "Each hexagon is a county, and each state is one piece",
  source = SURVEY,
  tw.draw.tiles(nested, {
    fill = tw.colour.categorical("state", {
      title = "State",
      palette = { "#ecdfc6", "#d2e3ee", "#dae8c9", "#f0d6d9", "#ddd6ee", "#f5edbf", "#cdeae0" },
    }),
  }),
  tw.draw.borders(nested, { by = "state", width = 2.5 }),
  tw.draw.glyphs(nested, habitats),
  tw.draw.labels(nested),
})
save(figure, "habitats-tiles.png")

local incomes = states
  :filter(function(region)
    return region.state ~= "DC"
  end)
  :join(tw.sample("us-incomes.csv"), { key = "fips", time = "year" })
local squares = tw.auto(incomes)
figure = tw.figure({
  title = "Income a head, 1929 to 2009",
  subtitle = "In dollars of each year",
  source = "Source: US Bureau of Economic Analysis",
  tw.draw.tiles(squares, { fill = "#f1f1ef" }),
  tw.draw.glyphs(
    squares,
    { values = "income", captions = { "Income" }, title = "The average state" }
  ),
  tw.draw.labels(squares),
})
save(figure, "incomes.png", "incomes.html")
