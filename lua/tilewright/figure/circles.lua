-- A circle on each tile, whose area shows a value.
local areas = require("tilewright.figure.areas")
local axis = require("tilewright.figure.axis")
local check = require("tilewright.base.check")
local declare = require("tilewright.base.options").declare
local items = require("tilewright.figure.items")
local legend = require("tilewright.figure.legend")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local shared = require("tilewright.base.shared")

---@class tw.CirclesOptions
local RULES = declare("tw.CirclesOptions", {

  { "value", type = "source", required = true, help = "what the circles' areas show" },
  {
    "max",
    type = "number",
    min = 0,
    default_text = "the largest",
    help = "the value that fills a tile",
  },
  { "fill", default = "#1d1d1fcc", help = "a colour" },
  { "title", help = "of the legend" },
  { "legend", type = "boolean", default = true, help = "explain the sizes" },
})

---Three round values that span the data, and a negative one if there is any.
---@param known number[]
---@param largest number
---@return number[]
local function samples_of(known, largest)
  if largest == 0 then
    return { 0 }
  end
  local capped = known[#known] > largest
  local top, sign = capped and largest or axis.round_down(largest), known[#known] > 0 and 1 or -1
  local least = known[1] > 0 and math.max(1.5 * known[1], top / 25) or top / 20
  local samples = { sign * top, capped = capped }
  for _, size in ipairs({ axis.round_down(1.3 * math.sqrt(top * least)), axis.round_down(least) }) do
    samples[#samples + 1] = size < math.abs(samples[#samples]) and sign * size or nil
  end
  samples[#samples + 1] = sign > 0 and known[1] < 0 and -axis.round_down(-known[1]) or nil
  return samples
end

---A circle on each tile, whose area shows a value. A negative value is a hollow circle, and a
---missing one a cross.
---@param layout tw.Layout
---@param options tw.CirclesOptions
---@return tw.Layer
---@usage tw.draw.circles(layout, { value = "population" })
return function(layout, options)
  local where = "tw.draw.circles"
  check.value(where .. ": the first argument", layout, "tw.Layout")
  options = check.options(where, options, RULES)
  local fill, values =
    oklab.check(where .. ": fill", options.fill), layout.map:values(options.value)
  local own = lists.known(values)
  local known = shared.values("circles", options, own)
  local largest = options.max or math.max(math.abs(known[1] or 0), math.abs(known[#known] or 0))
  local title = options.title or type(options.value) == "string" and options.value or nil
  local function draw(view)
    local room = layout.tiles.tiling.radius * view.scale
    local full, lift = room * (view.labelled and 0.52 or 0.84), view.labelled and 0.34 * room or 0
    local function circle(value, x, y, behind)
      local radius = largest > 0 and full * math.sqrt(math.min(math.abs(value) / largest, 1)) or 0
      local paint = fill == "#1d1d1fcc"
          and oklab.from_hex(behind or view.paper) < 0.5
          and "#ffffffe6"
        or fill
      if value < 0 then
        local width = math.min(1.6 * view.unit, radius)
        return {
          kind = "circle",
          x = x,
          y = y,
          radius = radius - width / 2,
          stroke = paint,
          width = width,
        }
      end
      return { kind = "circle", x = x, y = y, radius = radius, fill = paint }
    end
    local list = {}
    for region, tile in ipairs(lists.pick(layout.tiles.cells, layout.tile_of)) do
      local x, y = view.point(tile.x, tile.y)
      local id = layout.map.ids[region]
      local behind = oklab.over(view.fills[id] or view.paper, view.paper)
      list[region] = values[region] and circle(values[region], x, y - lift, behind)
        or items.cross(
          x,
          y - lift,
          math.min(0.4 * full, 6 * view.unit),
          oklab.is_dark(behind) and "#ffffff" or "#1d1d1f",
          1.4 * view.unit
        )
      list[region].region = id
    end
    view.facts[#view.facts + 1] = { map = layout.map, title = title or "Value", source = values }
    if options.legend then
      view.legends[#view.legends + 1] = known[1]
          and legend._circles(samples_of(known, largest), circle, title)
        or nil
      view.legends[#view.legends + 1] = #own < #values and legend._no_value or nil
    end
    return list
  end
  return areas.layer(layout, { name = "circles", has_legend = options.legend, draw = draw })
end
