-- An origin-destination map: each state's tile holds a small copy of the whole grid, which shows
-- where its flights go.
local tw = require("tilewright")

local args = tw.params({
  about = "Draws the flights between the states.",
  { "output", type = "output", short = "o", default = "flights.png" },
})

-- The table has a row for each origin, and a column for each destination.
local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-flights.csv"), { key = "fips" })
  :filter("state!=DC,PR")
local layout = tw.auto(map)
local box = layout.tiles:bounds()
local shrink = 0.9 / math.max(box.right - box.left, box.top - box.bottom)

local LEAST = { 25000, 10000, 2500, 1, 0 }
local CLASSES = {
  { label = "25,000 or more", colour = "#3b0f4f" },
  { label = "10,000 to 24,999", colour = "#a52c60" },
  { label = "2,500 to 9,999", colour = "#ed6f3a" },
  { label = "Under 2,500", colour = "#f9c976" },
  { label = "None", colour = "#dcdcd8" },
}

---@param flights number
---@return string
local function colour_of(flights)
  local class = 1
  while flights < LEAST[class] do
    class = class + 1
  end
  return CLASSES[class].colour
end

---@param view tw.View
---@return tw.Item[]
local function small_maps(view)
  local items, half = {}, 0.46 * shrink * view.scale
  local square = {
    {
      { x = -half, y = -half },
      { x = half, y = -half },
      { x = half, y = half },
      { x = -half, y = half },
    },
  }
  for from, origin in map:regions() do
    local home = layout:tile(from)
    local x, y = view.point(home.x - 0.43, home.y + 0.33)
    items[#items + 1] = {
      kind = "text",
      text = origin.name,
      x = x,
      y = y,
      size = 0.115 * view.scale,
      bold = true,
      anchor = "start",
      fill = view.ink,
    }
    for to, destination in map:regions() do
      local tile, flights = layout:tile(to), origin[destination.state]
      x, y = view.point(
        home.x + shrink * (tile.x - (box.left + box.right) / 2),
        home.y + shrink * (tile.y - (box.bottom + box.top) / 2) - 0.08
      )
      items[#items + 1] = {
        kind = "path",
        lines = square,
        x = x,
        y = y,
        fill = colour_of(flights),
        stroke = from == to and view.ink or nil,
        width = 1.3 * view.unit,
        title = ("%s to %s: %d flights"):format(origin.name, destination.name, flights),
      }
    end
  end
  return items
end

tw.figure({
  title = "Where each state's flights go",
  subtitle = "Each tile is a state of departure, outlined on its own small map of destinations",
  source = "Source: US Bureau of Transportation Statistics",
  width = 2400,
  tw.draw.tiles(layout, { fill = "#f5f5f2" }),
  tw.draw.custom(layout, small_maps),
  legends = { tw.legend.swatches(CLASSES, { title = "Flights in 2008" }) },
}):save(args.output)
