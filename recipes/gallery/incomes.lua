-- A steady series: in each decade, states of like income lie together, and few of them move.
local tw = require("tilewright")

local args = tw.params({
  about = "Draws the states' incomes for each decade, in layouts that change little.",
  { "price", like = "tw.SeriesOptions" },
  { "swaps", like = "tw.ArrangeOptions" },
  { "output", type = "output", short = "o", default = "incomes.png" },
})

local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-states.csv"), { key = "fips" })
  :filter("state!=AK,HI,DC,PR")
  :join(tw.sample("us-incomes.csv"), { key = "fips", time = "year" })
local steps = tw.arrange.series(map, tw.tiles.compact(map), {
  value = "income",
  times = "1930..2000:10",
  slack = 0.3,
  price = args.price,
  swaps = args.swaps,
})

-- Incomes grew so much that growth, on one scale, would hide the differences between states.
local function against_the_mean(layout)
  local incomes, total = layout.map:values("income"), 0
  for _, income in ipairs(incomes) do
    total = total + income
  end
  for region, income in ipairs(incomes) do
    incomes[region] = 100 * income / (total / #incomes)
  end
  return tw.colour.diverging(
    incomes,
    { centre = 100, domain = { 50, 150 }, title = "Income a head, % of the states' mean" }
  )
end

local page = {
  title = "The states' incomes have drawn together",
  subtitle = "States stay near their neighbours, and move only to join others of like income",
  source = "Source: US Bureau of Economic Analysis",
  columns = 4,
}
for i, step in ipairs(steps) do
  page[i] = tw.panel({
    title = step.time,
    subtitle = i == 1 and "The first layout" or ("States that move: %d"):format(step.moved),
    tw.draw.tiles(step.layout, { fill = against_the_mean(step.layout) }),
    tw.draw.labels(step.layout, { text = "state" }),
  })
end
tw.figure(page):save(args.output)
