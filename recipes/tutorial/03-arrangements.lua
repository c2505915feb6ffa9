-- Which tiles, and who goes where, are separate questions. Here one grid gets three answers.
local tw = require("tilewright")

local map =
  tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name", where = "state!=AK,HI,PR" })
    :join(tw.sample("us-states.csv"), { key = "fips" })
local tiles = tw.tiles.compact(map)
local fill = tw.colour.sequential("high", { title = "Households with $100,000 or more, %" })

---@param title string
---@param layout tw.Layout
---@return tw.Panel
local function panel(title, layout)
  -- S is the spatial distortion, and D how well like values gather.
  local measures = layout:measure({ value = "high" })
  return tw.panel({
    title = title,
    subtitle = ("S %.2f, D %.2f"):format(measures.S, measures.D),
    tw.draw.tiles(layout, { fill = fill }),
    tw.draw.labels(layout, { text = "state" }),
  })
end

tw.figure({
  title = "From place to value",
  columns = 3,
  panel("By place", tw.arrange.spatial(map, tiles)),
  -- Slack lets S rise by that much, to raise D.
  panel("By both", tw.arrange.hybrid(map, tiles, { value = "high", slack = 0.3 })),
  panel("By value", tw.arrange.data(map, tiles, { value = "high" })),
}):save("03-arrangements.png")
