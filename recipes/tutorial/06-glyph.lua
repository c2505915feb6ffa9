-- A glyph of your own: a waffle of 25 squares, shared out among the values.
local tw = require("tilewright")

local SIDE = 5

---Returns marks in pixels about 0, 0, with y down. They must keep within the glyph's radius.
---@param glyph tw.Glyph
---@return tw.Item[]
local function waffle(glyph)
  local step, total, marks = math.sqrt(2) * glyph.radius / SIDE, 0, {}
  for _, value in ipairs(glyph.values) do
    total = total + (value or 0) -- false is missing
  end
  local sum, size = 0, 0.9 * step
  for i, value in ipairs(total > 0 and glyph.values or {}) do
    sum = sum + (value or 0)
    for k = #marks, math.floor(SIDE * SIDE * sum / total + 0.5) - 1 do
      marks[k + 1] = {
        kind = "path",
        x = (k % SIDE - SIDE / 2) * step,
        y = (SIDE / 2 - k // SIDE - 1) * step,
        lines = {
          { { x = 0, y = 0 }, { x = size, y = 0 }, { x = size, y = size }, { x = 0, y = size } },
        },
        fill = glyph.colours[i],
      }
    end
  end
  return marks
end

local map = tw.read(tw.sample("us-states.shp"), { id = "GEOID", name = "name" })
  :join(tw.sample("us-states.csv"), { key = "fips" })
local layout = tw.auto(map)

-- Give tw.draw.glyphs the map instead, and the same glyph goes on the true map.
tw.figure({
  title = "Households by income",
  subtitle = "Each small square is 4% of a state's households",
  tw.draw.tiles(layout, { fill = "#f1f1ef" }),
  tw.draw.glyphs(layout, {
    glyph = waffle,
    values = { "low", "middle", "high" },
    captions = { "Under $35,000", "Between", "$100,000 or more" },
  }),
  tw.draw.labels(layout),
}):save("06-glyph.png")
