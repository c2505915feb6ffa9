-- The legends of glyphs: the average glyph with its variables and scale, and the density indicator.
local axis = require("tilewright.figure.axis")
local indicators = require("tilewright.figure.glyphs.indicators")
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")
local look = require("tilewright.figure.glyphs.look")
local no_value = require("tilewright.figure.legend")._no_value
local text = require("tilewright.base.text")

local legend = {}

local SIZE, STEP, RADIUS = 16, 25, 50

---@param style tw.Style
---@param label string
---@param x number
---@param y number of the middle
---@param fields? table
---@return tw.Item
local function caption(style, label, x, y, fields)
  fields = fields or {}
  local size = (fields.size or SIZE) * style.unit
  return {
    kind = "text",
    text = label,
    x = x,
    y = y + items.DROP * size,
    size = size,
    fill = fields.fill or style.ink,
    anchor = fields.anchor,
  }
end

---@param value number|false
---@return string
function legend.number(value)
  return value and axis.labels({ value + 0.0 }, true)[1] or "–"
end

---@param scales tw.Scales
---@param k integer
---@return string
local function range_of(scales, k)
  return (scales.low[k] ~= 0 and legend.number(scales.low[k]) .. " to " or "")
    .. legend.number(scales.high[k])
end

---@param own tw.Look
---@return boolean
local function is_ranged(own)
  return own.glyph ~= "pie" and (own.range ~= "free" or own.domain ~= nil)
end

---Each variable's average as text. Those on one scale have equally many decimals, and categories
---show their shares.
---@param own tw.Look
---@param scales tw.Scales
---@return string[]
local function averages_of(own, scales)
  local labels, total, most = lists.map(scales.average, legend.number), 0, 0
  for _, k in ipairs(own.shown) do
    total, most = total + (scales.average[k] or 0), math.max(most, math.abs(scales.average[k] or 0))
  end
  local decimals = scales.common
    and most >= 0.1
    and most < 1000
    and 2 - math.floor(math.log(most, 10))
  for k, value in ipairs(scales.average) do
    if own.data.aggregate == "frequency" and total > 0 then
      labels[k] = ("%.0f%%"):format(100 * (value or 0) / total)
    elseif value and decimals then
      labels[k] = ("%." .. decimals .. "f"):format(value):gsub("^%-", "−")
    end
  end
  return labels
end

---A row for each variable or line, after the headings. Of a long series, only a few.
---@param own tw.Look
---@param scales tw.Scales
---@param style tw.Style
---@return { [integer]: string, colour?: string }[]
local function rows_of(own, scales, style)
  local span, is_line = #own.data.names // own.sets, own.glyph == "line"
  local ranged, averages = is_ranged(own) and not scales.common, averages_of(own, scales)
  local count = #own.shown // span
  local some = count > 12 and own.data.is_series or count > 60
  local rows = { { some and ("5 of %d"):format(count) or "" } }
  rows[1][2] = not is_line and (own.data.aggregate == "frequency" and "Share" or "Average") or nil
  rows[1][#rows[1] + 1] = ranged and (is_line and "Scale" or "Full scale") or nil
  for place = 1, some and 5 or count do
    local i = (some and (place - 1) * (count - 1) // 4 or place - 1) * span + 1
    local k = own.shown[i]
    local row = { own.captions[(k - 1) // span + 1], not is_line and averages[k] or nil }
    row[#row + 1] = ranged and range_of(scales, k) or nil
    rows[place + 1], row.colour = row, own.grey[k] and look.grey(style, i) or own.colours[k]
  end
  return rows
end

---@param into tw.Item[]
---@param style tw.Style
---@param rows { [integer]: string, colour?: string }[]
---@param place { x: number, top: number, most: number }
---@return number right
---@return number bottom
local function add_table(into, style, rows, place)
  local unit, widths = style.unit, {}
  for c = 1, #rows[1] do
    widths[c] = 0
    for _, row in ipairs(rows) do
      widths[c] = math.max(widths[c], items.text_width(style, row[c]) * SIZE * unit + 20 * unit)
    end
  end
  widths[1] =
    math.max(math.min(widths[1], place.most - 26 * unit - lists.sum(widths) + widths[1]), 60 * unit)
  local y = place.top + (#rows[1] > 1 and 9 or 9 - STEP) * unit
  for r, row in ipairs(rows) do
    local x = place.x + 26 * unit + widths[1] - 20 * unit
    into[#into + 1] = row.colour
        and items.rectangle(place.x, y - 8 * unit, 16 * unit, 16 * unit, row.colour)
      or nil
    for c = 2, #row do
      x = x + widths[c]
      into[#into + 1] = caption(
        style,
        row[c],
        x,
        y,
        { anchor = "end", fill = r == 1 and style.muted or nil, size = r == 1 and 14 or nil }
      )
    end
    local lines = items.wrap(style, row[1], (widths[1] - 19 * unit) / (SIZE * unit))
    for n, line in ipairs(lines) do
      into[#into + 1] = caption(style, line, place.x + 26 * unit, y + (n - 1) * 19 * unit)
    end
    y = y + (STEP + 19 * math.max(#lines - 1, 0)) * unit
  end
  return place.x + 6 * unit + lists.sum(widths), y - 14 * unit
end

---The average glyph, within its full scale.
---@param own tw.Look
---@param scales tw.Scales
---@param style tw.Style
---@return tw.Item[] items
---@return number width
---@return number height
local function sample(own, scales, style)
  local unit, average = style.unit, { values = scales.average, count = 1, plain = true }
  local radius = RADIUS * unit
  if own.glyph ~= "line" then
    local list = look.marks(own, scales, average, { radius = radius }, style)
    table.insert(
      list,
      1,
      { kind = "circle", radius = radius, stroke = style.muted .. "99", width = unit }
    )
    return { items.at(list, radius, radius) }, 2 * radius, 2 * radius
  end
  local k, times, muted = own.shown[1], own.data.times, { size = 14, fill = style.muted }
  local ends = scales.common
      and (own.range ~= "free" or own.domain)
      and { legend.number(scales.high[k]), legend.number(scales.low[k]) }
    or { "high", "low" }
  local left = math.max(items.text_width(style, ends[1]), items.text_width(style, ends[2]))
      * 14
      * unit
    + 8 * unit
  local room = {
    radius = radius,
    width = math.max(150, 14 * items.text_width(style, times[1] .. "  " .. times[#times])) * unit,
    height = 76 * unit,
  }
  local chart = look.marks(own, scales, average, room, style)
  table.insert(
    chart,
    1,
    items.rectangle(-room.width / 2, -room.height / 2, room.width, room.height, style.muted .. "14")
  )
  local right = { size = 14, fill = style.muted, anchor = "end" }
  return {
    items.at(chart, left + room.width / 2, 4 * unit + room.height / 2),
    caption(style, ends[1], left - 8 * unit, 6 * unit, right),
    caption(style, ends[2], left - 8 * unit, room.height + 2 * unit, right),
    caption(style, times[1], left, room.height + 18 * unit, muted),
    caption(style, times[#times], left + room.width, room.height + 18 * unit, right),
  },
    left + room.width,
    room.height + 26 * unit
end

---@param own tw.Look
---@param scales tw.Scales
---@param notes string[] sentences to add below
---@return tw.Legend
function legend.average(own, scales, notes)
  notes[#notes + 1] = own.range == "free"
      and own.glyph ~= "pie"
      and not own.domain
      and "Each glyph has a scale of its own"
    or nil
  notes[#notes + 1] = is_ranged(own)
      and scales.common
      and own.glyph ~= "line"
      and "Full scale is " .. range_of(scales, own.shown[1])
    or nil
  notes[#notes + 1] = own.highlight
    and ("Values %s the average are in colour"):format(own.highlight)
  local function draw(style, most)
    local list, width, height = sample(own, scales, style)
    local rows, gap = rows_of(own, scales, style), 24 * style.unit
    local beside = most > width + gap + 300 * style.unit
    local place = beside and { x = width + gap, top = 0, most = most - width - gap }
      or { x = 0, top = height + gap / 2, most = most }
    local right, bottom = add_table(list, style, rows, place)
    width, height = math.max(width, right), math.max(height, bottom)
    if notes[1] then
      width = math.max(width, math.min(most, 420 * style.unit))
      local block = {
        x = 0,
        top = height + 10 * style.unit,
        width = width,
        size = 14 * style.unit,
        fill = style.muted,
      }
      height = items.paragraph(list, style, table.concat(notes, ".\n") .. ".", block)
    end
    return list, width, height
  end
  local key =
    { "glyph", tostring(own.glyph), table.concat(own.captions), table.concat(own.colours) }
  for _, k in ipairs(own.shown) do
    key[#key + 1] = range_of(scales, k) .. legend.number(scales.average[k])
  end
  return { key = table.concat(key, " "), title = own.title or "The average glyph", draw = draw }
end

---@param kind string
---@param most integer regions in one glyph
---@param radius number
---@return tw.Legend
function legend.indicator(kind, most, radius)
  local middle = math.floor(axis.round_down(((1 + math.sqrt(most)) / 2) ^ 2 * 1.3))
  local counts = middle > 1 and middle < most and { 1, middle, most } or { 1, most }
  local function draw(style, room)
    local widest = math.min((room / #counts - 12 * style.unit) / 2, RADIUS * style.unit)
    local list, reach = {}, math.min(radius * indicators.REACH[kind], widest)
    local step = math.max(2 * reach + 12 * style.unit, 52 * style.unit)
    for i, count in ipairs(counts) do
      local x = reach + (i - 1) * step
      list[#list + 1] = items.at(
        indicators.draw(kind, indicators.share(count, most), reach / indicators.REACH[kind], style),
        x,
        reach
      )
      list[#list + 1] =
        caption(style, text.number(count), x, 2 * reach + 15 * style.unit, { anchor = "middle" })
    end
    return list, (#counts - 1) * step + 2 * reach, 2 * reach + 26 * style.unit
  end
  return {
    key = ("indicator %s %d %.1f"):format(kind, most, radius),
    title = "Regions in a glyph",
    draw = draw,
  }
end

---Adds the average glyph, and the mark of missing values if there are any.
---@param view tw.View
---@param own tw.Look
---@param scales tw.Scales
---@param areas tw.Area[]
---@param notes string[]
---@param between? tw.Legend
function legend.add(view, own, scales, areas, notes, between)
  local missing = false
  for _, area in ipairs(areas) do
    for _, k in ipairs(own.shown) do
      missing = missing or not area.values[k]
    end
  end
  if own.legend then
    view.legends[#view.legends + 1] = legend.average(own, scales, notes)
    view.legends[#view.legends + 1] = between
    view.legends[#view.legends + 1] = missing and no_value or nil
  end
end

return legend
