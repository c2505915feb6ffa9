-- Density indicators: how many regions a glyph stands for. The page has them in page/marks.js.
local oklab = require("tilewright.figure.oklab")
local palettes = require("tilewright.figure.palettes")
local shared = require("tilewright.base.shared")

local indicators = {}

---How far a glyph can reach with each, in radii.
indicators.REACH =
  { none = 1, outline = 1.16, size = 1.25, both = 1.45, shadow = 1.35, colour = 1.2 }

indicators.shade = oklab.ramp(palettes.get("sequential", "ember"))

---The count at the top of the indicator's scale, which a batch may share between its maps.
---@param layer table whose scale it is
---@param most integer regions in one of its glyphs
---@return integer
function indicators.top(layer, most)
  local counts = shared.values("indicator", layer, { most })
  return math.max(most, counts[#counts])
end

---@param count integer
---@param most integer of all the glyphs
---@return number share from 0 for one region to 1
function indicators.share(count, most)
  return most > 1 and math.min((math.sqrt(count) - 1) / (math.sqrt(most) - 1), 1) or 0
end

---What lies behind a glyph.
---@param kind string
---@param share number
---@param radius number the usual one
---@param style tw.Style
---@return tw.Item[] items
---@return number radius of the glyph itself
---@return number reach of it all
function indicators.draw(kind, share, radius, style)
  radius = (kind == "size" or kind == "both") and radius * (0.62 + 0.63 * share) or radius
  local list, reach, rim = {}, radius, style.muted .. "70"
  if kind == "shadow" then
    reach = radius * (1 + 0.35 * share)
    for ring = 0, share > 0 and 7 or -1 do
      list[#list + 1] = {
        kind = "circle",
        radius = reach - (reach - radius) * ring / 8,
        fill = ("%s%02x"):format(style.ink, 8 + 3 * ring),
      }
    end
  elseif kind == "colour" then
    reach, rim = 1.2 * radius, indicators.shade(0.12 + 0.88 * share)
  elseif (kind == "outline" or kind == "both") and share > 0 then
    reach, rim = radius * (1 + 0.16 * share), style.muted
  end
  local inner = radius * 0.975
  local width = (kind == "shadow" and radius or reach) - inner
  list[#list + 1] =
    { kind = "circle", radius = inner + width / 2, fill = style.paper, stroke = rim, width = width }
  return list, inner, reach
end

return indicators
