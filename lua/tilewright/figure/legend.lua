-- tw.legend: keys that explain a figure's marks.
local axis = require("tilewright.figure.axis")
local check = require("tilewright.base.check")
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")

---@class tw.Legend
---@field key string a figure shows equal legends once
---@field title? string
---@field draw fun(style: tw.Style, width: number): tw.Item[], number, number items, width, height

---@class tw.legend
local legend = {}

local SIZE = 16

---@param style tw.Style
---@param label string
---@param x number
---@param middle number
---@param anchor? string
---@return tw.Item
local function caption(style, label, x, middle, anchor)
  local size = SIZE * style.unit
  return {
    kind = "text",
    text = label,
    x = x,
    y = middle + items.DROP * size,
    size = size,
    fill = style.ink,
    anchor = anchor,
  }
end

---The fill of a region whose value is missing: close to the paper, and unlike any scale's colour.
---@package
---@param style tw.Style
---@return string fill
---@return string stroke
function legend._missing_paint(style)
  return oklab.is_dark(style.paper) and "#333333" or "#ececec", "#9a9a9a"
end

---@package
---@type tw.Legend
legend._missing = {
  key = "missing",
  draw = function(style)
    local side = 18 * style.unit
    local fill, stroke = legend._missing_paint(style)
    local slash = items.line(0.15 * side, 0.85 * side, 0.85 * side, 0.15 * side, stroke, style.unit)
    return {
      items.rectangle(0, 0, side, side, fill),
      slash,
      caption(style, "No data", 1.45 * side, side / 2),
    },
      5 * side,
      side
  end,
}

---@package
---@type tw.Legend
legend._no_value = {
  key = "no value",
  draw = function(style)
    local unit = style.unit
    local cross = items.cross(9 * unit, 9 * unit, 5 * unit, style.muted, 1.4 * unit)
    return { cross, caption(style, "No value", 26 * unit, 9 * unit) }, 92 * unit, 18 * unit
  end,
}

---Colours with their meanings, in as many columns as fit.
---@param entries { label: string, colour: string }[]
---@param options? { title?: string }
---@return tw.Legend
---@usage tw.figure({ tw.draw.tiles(layout), legends = { tw.legend.swatches({ { label = "Yes", colour = "#0072b2" } }) } })
function legend.swatches(entries, options)
  options = check.options("tw.legend.swatches", options, { title = "string" })
  local key, colours = { "swatches" }, {}
  for i, entry in ipairs(check.value("tw.legend.swatches: the entries", entries, "table")) do
    check.options(
      "tw.legend.swatches: an entry",
      entry,
      { label = { "string", required = true }, colour = "string" }
    )
    colours[i] = oklab.check("tw.legend.swatches: each colour", entry.colour)
    key[i + 1] = entry.label .. colours[i]
  end
  local function draw(style, width)
    local side, step, widest, list = 18 * style.unit, 26 * style.unit, 0, {}
    for _, entry in ipairs(entries) do
      widest =
        math.max(widest, items.text_width(style, entry.label) * SIZE * style.unit + 2.6 * side)
    end
    local columns = math.max(1, math.min(width // widest, math.ceil(#entries / 6)))
    local rows = math.ceil(#entries / columns)
    for i, entry in ipairs(entries) do
      local x, y = (i - 1) // rows * widest, (i - 1) % rows * step
      list[#list + 1] = items.rectangle(x, y, side, side, colours[i])
      list[#list + 1] = caption(style, entry.label, x + 1.45 * side, y + side / 2)
    end
    return list, columns * widest - side, math.max(0, rows * step - (step - side))
  end
  return { key = table.concat(key, "\0"), title = options.title, draw = draw }
end

---Whether there are many, in equal steps. If their labels are crowded, those shown should be too.
---@param ticks number[]
---@return boolean
local function is_even(ticks)
  for i = 3, #ticks do
    if math.abs((ticks[i] - ticks[i - 1]) / (ticks[2] - ticks[1]) - 1) > 1e-6 then
      return false
    end
  end
  return #ticks >= 5 and ticks[2] > ticks[1]
end

---A bar of colour with marked values.
---@package
---@param shade fun(share: number): string
---@param scale tw.Axis
---@param title string?
---@return tw.Legend
function legend._ramp(shade, scale, title)
  local labels, from, to = axis.labels(scale.ticks), table.unpack(scale.shown or { 0, 1 })
  for i, tick in ipairs(scale.ticks) do
    labels[i] = (
      tick == scale.low and scale.under and "≤"
      or tick == scale.high and scale.over and "≥"
      or ""
    ) .. labels[i]
  end
  local function draw(style, width)
    local unit, list, strips = style.unit, {}, scale.high > scale.low and 120 or 1
    width = math.min(width, 340 * unit)
    for i = 1, strips do -- each runs under the next, so that no seam shows
      local x = (i - 1) / strips * width
      list[i] = items.rectangle(
        x,
        0,
        math.min(3 * width / strips, width - x),
        16 * unit,
        shade(from + (to - from) * (i - 0.5) / strips)
      )
    end
    local free, every = -math.huge, 1
    if scale.kind == "linear" and is_even(scale.ticks) then
      local pitch = (scale.share(scale.ticks[2]) - scale.share(scale.ticks[1])) / (to - from)
      for _, label in ipairs(labels) do
        local room = (items.text_width(style, label) * SIZE + 10) * unit
        every = math.max(every, math.ceil(room / (pitch * width)))
      end
    end
    for i, tick in ipairs(scale.ticks) do
      local share = scale.kind == "quantile" and (i - 1) / (#scale.ticks - 1)
        or (scale.share(tick) - from) / (to - from)
      local half = items.text_width(style, labels[i]) * SIZE * unit / 2
      local x = math.min(math.max(share * width, half), width - half)
      if (i - 1) % every == 0 and x - half >= free and tick ~= scale.ticks[i + 1] then
        list[#list + 1] =
          items.line(share * width, 16 * unit, share * width, 21 * unit, style.muted, unit)
        list[#list + 1] = caption(style, labels[i], x, 33 * unit, "middle")
        free = x + half + 10 * unit
      end
    end
    return list, width, 42 * unit
  end
  local remark = ({ log = "log scale", quantile = "by rank" })[scale.kind]
  return {
    key = table.concat({ "ramp", shade(0), shade(0.5), shade(1), scale.low, scale.high }, " "),
    title = remark and (title and ("%s (%s)"):format(title, remark) or remark) or title,
    draw = draw,
  }
end

---Circles of a few sizes with their values.
---@package
---@param samples { [integer]: number, capped?: boolean } whether some values exceed the first
---@param circle fun(value: number, x: number, y: number): tw.Item
---@param title string?
---@return tw.Legend
function legend._circles(samples, circle, title)
  local labels = axis.labels(samples)
  labels[1] = (samples.capped and "≥" or "") .. labels[1]
  local function draw(style, width)
    local list, x, top, widest = {}, 0, 0, 0
    local tallest, line = circle(samples[1], 0, 0).radius, 24 * style.unit
    for i, value in ipairs(samples) do
      local radius = circle(value, 0, 0).radius
      local room = math.max(2 * radius, items.text_width(style, labels[i]) * SIZE * style.unit)
      if x > 0 and x + room > width then
        x, top, tallest = 0, top + 2 * tallest + 1.5 * line, radius
      end
      list[#list + 1] = circle(value, x + room / 2, top + 2 * tallest - radius)
      list[#list + 1] =
        caption(style, labels[i], x + room / 2, top + 2 * tallest + 0.65 * line, "middle")
      x, widest = x + room + 18 * style.unit, math.max(widest, x + room)
    end
    return list, widest, top + 2 * tallest + line
  end
  local key = ("circles %s %.1f"):format(table.concat(labels, " "), circle(samples[1], 0, 0).radius)
  return { key = key, title = title, draw = draw }
end

---A small true map in the regions' colours.
---@param map tw.Map
---@param colours (string|false)[]
---@param options? { title?: string, by?: tw.Source } `by` outlines zones
---@return tw.Legend
---@usage tw.legend.map(map, (tw.colour.location():of(map)), { by = "division" })
function legend.map(map, colours, options)
  check.value("tw.legend.map: the first argument", map, "tw.Map")
  check.value("tw.legend.map: the colours", colours, "table")
  colours = lists.fill(map.count, function(i)
    return colours[i] and oklab.check("tw.legend.map: each colour", colours[i]) or false
  end)
  options =
    check.options("tw.legend.map", options, { title = "string", by = "string|table|function" })
  local function draw(style, width)
    local near = map:with_insets()
    local box = near:bounds()
    local across, up =
      math.max(box.right - box.left, 1e-300), math.max(box.top - box.bottom, 1e-300)
    local scale = math.min(
      math.min(width, 400 * style.unit) / across,
      (width < 400 * style.unit and 380 or 260) * style.unit / up
    )
    local group =
      { kind = "group", transform = { scale, 0, -scale * box.left, 0, -scale, scale * box.top } }
    local shapes = near:_for_picture(near:_for_layout():shapes(), scale)
    local few = map.count <= 120 and not options.by
    for i = 1, map.count do
      local fill = colours[i] or legend._missing_paint(style)
      group[i] = {
        kind = "path",
        shapes = shapes,
        index = i,
        fill = fill,
        stroke = few and style.paper or fill,
        width = 0.5 * style.unit,
      }
    end
    if options.by then
      local zones = near:_for_picture(near:_for_layout():_zone_shapes(options.by), scale)
      for i = 1, #zones do
        group[#group + 1] = {
          kind = "path",
          shapes = zones,
          index = i,
          stroke = style.paper,
          width = 0.9 * style.unit,
        }
      end
    end
    return { group }, across * scale, up * scale
  end
  local key = { "map" }
  for i = 1, map.count do
    key[i + 1] = colours[i] or ""
  end
  return { key = table.concat(key), title = options.title, draw = draw }
end

return check.strict("tw.legend", legend)
