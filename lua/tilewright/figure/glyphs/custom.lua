-- Calls a user's glyph function, and holds it to its circle.
local check = require("tilewright.base.check")
local items = require("tilewright.figure.items")

local custom = {}

---How far an item reaches from 0, 0.
---@param item tw.Item
---@param style tw.Style
---@return number
local function reach_of(item, style)
  local x, y, reach = item.x or 0, item.y or 0, 0
  if item.kind == "text" then
    local width = items.text_width(style, item.text or "", item.bold) * (item.size or 0)
    local left = x - width * (({ middle = 0.5, ["end"] = 1 })[item.anchor] or 0)
    local across = math.max(-left, left + width)
    local up = math.max(math.abs(y - 0.75 * (item.size or 0)), math.abs(y + 0.2 * (item.size or 0)))
    reach = item.angle and math.sqrt(x * x + y * y) + width + (item.size or 0)
      or math.sqrt(across ^ 2 + up ^ 2)
  elseif item.kind ~= "path" then
    reach = math.sqrt(x * x + y * y) + (item.radius or 0)
  end
  for _, line in ipairs(item.lines or {}) do
    for _, point in ipairs(check.value("each line of a glyph", line, "table")) do
      check.value("each point of a glyph", point, "table")
      reach = math.max(
        reach,
        math.sqrt(
          (x + check.value("each x of a glyph", point.x, "number")) ^ 2
            + (y + check.value("each y of a glyph", point.y, "number")) ^ 2
        )
      )
    end
  end
  return reach + (item.stroke and (item.width or 1) / 2 or 0)
end

---@param item tw.Item
---@param factor number
---@return tw.Item
local function scaled(item, factor)
  local copy = check.merge({ width = 1 }, item, { transform = { factor, 0, 0, 0, factor, 0 } })
  for _, name in ipairs({ "radius", "size", "width" }) do
    copy[name] = copy[name] and copy[name] * factor
  end
  return copy
end

---A glyph whose strokes just leave its circle is shrunk to fit. More would falsify its sizes.
---@param paint fun(glyph: tw.Glyph): tw.Item[]
---@param g tw.Glyph
---@param style tw.Style
---@return tw.Item[]
function custom.marks(paint, g, style)
  local list, reach = items.checked("a glyph", paint(check.strict("a glyph", g))), 0
  for _, item in ipairs(list) do
    if item.kind == "group" or item.shapes or item.transform then
      check.fail(
        "a glyph is a plain list of paths, circles, wedges and text: leave out groups, shapes and transforms"
      )
    end
    reach = math.max(reach, reach_of(item, style))
  end
  if reach > 1.1 * g.radius + 1.5 then
    check.fail(
      "a glyph reaches %.1f pixels from its centre, and would overlap others: keep it within its radius, %.1f",
      reach,
      g.radius
    )
  end
  local fitted = {}
  for i, item in ipairs(list) do
    fitted[i] = reach > g.radius and scaled(item, g.radius / reach) or item
  end
  return fitted
end

return custom
