-- tw.draw.area_key: the legend of a cartogram's areas.
local areas = require("tilewright.figure.areas")
local check = require("tilewright.base.check")
local items = require("tilewright.figure.items")
local text = require("tilewright.base.text")

---The longest side of the square, and the size of its caption, in a figure that is 1,600 wide.
local SIDE, SIZE = 56, 16

---@param most number
---@return number round 1, 2 or 5 times a power of ten
local function round_below(most)
  local power = 10.0 ^ math.floor(math.log(most, 10))
  for _, factor in ipairs({ 5, 2 }) do
    if factor * power <= most then
      return factor * power
    end
  end
  return power
end

---Adds a square to the legends, with the value that so much of a cartogram stands for. A page's
---tooltips then tell each region's value.
---@param map tw.Map
---@param value tw.Source the cartogram's weight
---@param options? { title?: string }
---@return tw.Layer
---@usage tw.draw.area_key(map:cartogram("population"), "population", { title = "People" })
return function(map, value, options)
  check.value("tw.draw.area_key: the first argument", map, "tw.Map")
  local title = check.options("tw.draw.area_key", options, { title = "string" }).title
  local name = type(value) == "string" and value or "Weight"
  local total, land = 0.0, 0
  for region, weight in ipairs(map:values(value)) do
    if weight then
      total, land = total + weight, land + map:areas()[region]
    end
  end
  if not (total > 0 and total < math.huge and land > 0) then
    check.fail("tw.draw.area_key: the values must add up to more than 0, on regions with an area")
  end
  local function draw(view)
    local per_pixel = total / land / view.scale ^ 2
    local shown = round_below(per_pixel * (SIDE * view.unit) ^ 2)
    local side, label = math.sqrt(shown / per_pixel), text.number(shown)
    local function square(style)
      local size = SIZE * style.unit
      local box = items.rectangle(0, 0, side, side, style.rule)
      box.stroke, box.width = style.muted, style.unit
      local x, y = side + 0.6 * size, side / 2 + items.DROP * size
      local caption = { kind = "text", text = label, x = x, y = y, size = size, fill = style.ink }
      return { box, caption }, x + items.text_width(style, label) * size, side
    end
    local key = ("area %s %.1f"):format(label, side)
    table.insert(view.legends, { key = key, title = title or ("Area: " .. name), draw = square })
    table.insert(view.facts, { map = map, title = title or name, source = value })
    return {}
  end
  return areas.layer(map, { name = "area-key", has_legend = true, draw = draw })
end
