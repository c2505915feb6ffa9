-- How glyphs look: their kind, colours and filters, and the marks of one glyph.
local check = require("tilewright.base.check")
local custom = require("tilewright.figure.glyphs.custom")
local lists = require("tilewright.base.lists")
local marks = require("tilewright.figure.glyphs.marks")
local oklab = require("tilewright.figure.oklab")
local palettes = require("tilewright.figure.palettes")
local report = require("tilewright.base.report")
local scales = require("tilewright.figure.glyphs.scales")
local text = require("tilewright.base.text")

---@class tw.Look: tw.LookOptions
---@field data tw.GlyphData
---@field shown integer[] variables
---@field grey boolean[] for each variable
---@field colours string[]
---@field captions string[]
---@field sets integer how many variables or lines have a colour and a caption of their own

local look = {}

---Colours for so many variables. Those of a long series are a ramp.
---@param count integer
---@param palette? string|string[]
---@param ordered boolean
---@return string[]
function look.colours(count, palette, ordered)
  local is_ramp = type(palette) == "string" and lists.set(palettes.names("sequential"))[palette]
  local colours = not is_ramp
    and palettes.get("categorical", palette or count > 8 and "tol" or "okabe-ito")
  if colours and count <= #colours and (palette or not ordered) then
    return table.move(colours, 1, count, 1, {})
  elseif colours and palette then
    check.fail(
      "the palette has %s for %s: choose a larger one, or a sequential one such as tide",
      text.count(#colours, "colour"),
      text.count(count, "variable")
    )
  end
  if not (palette or ordered) then
    return lists.fill(count, function(k)
      return colours[k] or oklab.lch(0.55 + k % 3 * 0.14, 0.11, k * 137.5)
    end)
  end
  local ramp = oklab.ramp(palettes.get("sequential", palette or "tide"))
  return lists.fill(count, function(k)
    return ramp(0.25 + 0.75 * (count > 1 and (k - 1) / (count - 1) or 0.6))
  end)
end

---@param what string
---@param given string[]?
---@param names string[]
---@return table<integer, boolean>?
local function chosen(what, given, names)
  local set, lower = {}, lists.map(names, string.lower)
  for _, name in ipairs(given or {}) do
    local found = lists.index(names, name) or lists.index(lower, tostring(name):lower())
    set[found or check.unknown(("there is no variable to %s called"):format(what), name, names)] =
      true
  end
  return next(set) and set or nil
end

---@param own tw.Look
local function refuse_negatives(own)
  for _, k in ipairs(own.shown) do
    for region, value in ipairs(own.data.columns[k]) do
      if value and value < 0 then
        local format =
          "%s: %s is %s for %s, and a %s glyph cannot show a negative value\n  draw bars, lines or stars instead"
        check.fail(
          format,
          own.data.places[k](region),
          text.quote(own.data.names[k]),
          text.exact(value),
          text.quote(own.data.map.names[region]),
          own.glyph
        )
      end
    end
  end
end

---@param data tw.GlyphData
---@param options tw.LookOptions checked
---@return tw.Look
function look.of(data, options)
  local own = check.merge(options, { data = data, shown = {}, grey = {}, colours = {} })
  own.glyph = own.glyph
    or data.is_series and "line"
    or data.aggregate == "frequency" and "pie"
    or "polar"
  own.over = own.over
    or type(own.glyph) == "function" and data.aggregate == "mean" and "regions"
    or "areas"
  local names = own.glyph == "line" and data.lines or data.names
  local show, focus = chosen("show", options.show, names), chosen("focus on", options.focus, names)
  local colours =
    look.colours(#names, options.palette, own.glyph ~= "line" and data.is_series and #names > 4)
  for _, name in ipairs(check.keys(options.colours or {}, true)) do
    colours[next(chosen("colour", { name }, names))] =
      oklab.check("each of the colours", options.colours[name])
  end
  own.sets, own.captions = #names, options.captions or names
  for set = 1, math.max(#names, #own.captions) do
    if #own.captions ~= #names or type(own.captions[set]) ~= "string" then
      check.fail("the captions must be one text for each of %s", text.list(names, 12))
    end
  end
  for k = 1, #data.names do
    local set = (k - 1) * #names // #data.names + 1
    own.shown[#own.shown + 1] = (not show or show[set]) and k or nil
    own.grey[k], own.colours[k] = focus ~= nil and not focus[set], colours[set]
  end
  if own.domain then
    local low = check.value("the domain's start", own.domain[1], "number")
    if check.value("the domain's end", own.domain[2], "number") <= low then
      check.fail("the domain must end above its start, %s", low)
    end
  end
  if own.glyph == "line" and #data.times < 2 then
    check.fail("a line needs at least two times: name more columns, or a series")
  end
  if own.glyph == "pie" or own.glyph == "polar" then
    refuse_negatives(own)
  end
  return own
end

---A grey that is near the paper, and differs from one variable to the next.
---@param style tw.Style
---@param turn integer
---@return string
function look.grey(style, turn)
  return (oklab.is_dark(style.paper) and { "#4a4a4a", "#5c5c5c" } or { "#c4c4c4", "#dadada" })[turn % 2 + 1]
end

---Whether a value is on the side of the average that is not highlighted. A line goes by its mean, and
---a slice by its share.
---@param own tw.Look
---@param values (number|false)[]
---@param average (number|false)[]
---@param k integer
---@return boolean
local function is_context(own, values, average, k)
  local excess, span, whole, usual = 0, #values // own.sets, 0, 0
  for _, j in ipairs(own.glyph == "pie" and own.shown or {}) do
    whole, usual = whole + (values[j] or 0), usual + (average[j] or 0)
  end
  local factor = whole > 0 and usual / whole or 1
  for j = k - (k - 1) % span, k - (k - 1) % span + span - 1 do
    excess = excess + (values[j] and average[j] and factor * values[j] - average[j] or 0)
  end
  return own.highlight == "above" and excess <= 0 or own.highlight == "below" and excess >= 0
end

---@class tw.Room
---@field radius number
---@field width? number of the box for bars and lines
---@field height? number

---The marks of one glyph, about 0, 0.
---@param own tw.Look
---@param shared tw.Scales
---@param area { values: (number|false)[], count: integer, plain?: boolean }
---@param room tw.Room
---@param style tw.Style
---@return tw.Item[]
function look.marks(own, shared, area, room, style)
  local range = own.range == "free" and not own.domain and scales.free(own, area.values) or shared
  local g = {
    values = {},
    shares = {},
    colours = {},
    names = {},
    count = area.count,
    radius = room.radius,
    width = room.width or 1.46 * room.radius,
    height = room.height or 1.18 * room.radius,
    ink = style.ink,
    muted = style.muted,
    paper = style.paper,
    along = own.data.along,
    power = own.proportional == "area" and 0.5 or 1,
  }
  local known = false
  for i, k in ipairs(own.shown) do
    local value, low, span = area.values[k], range.low[k], range.high[k] - range.low[k]
    local share = value
      and (span > 0 and (value - low) / span or own.glyph == "line" and low ~= 0 and 0.5 or 0)
    if
      share
      and (share < -1e-9 or share > 1 + 1e-9)
      and own.glyph ~= "pie"
      and not shared.quiet
    then
      report.warn("some values lie beyond the range of the glyphs, and are drawn at its end")
    end
    local grey = own.grey[k]
      or own.highlight and not area.plain and is_context(own, area.values, shared.average, k)
    g.values[i], g.shares[i], known =
      value, share and math.min(math.max(share, 0), 1), known or value
    g.colours[i], g.names[i] = grey and look.grey(style, i) or own.colours[k], own.data.names[k]
    g.zero = g.zero or span > 0 and -low / span or nil
  end
  g.zero = own.glyph == "line" and (g.zero or -1) or math.min(math.max(g.zero or 0, 0), 1)
  if not known then
    return { marks.cross(g, 0, 0, 0.22 * g.radius) }
  end
  return marks[own.glyph] and marks[own.glyph](g) or custom.marks(own.glyph, g, style)
end

return look
