-- tw.colour: ways to give each region a colour, each with the legend that explains it.
local axis = require("tilewright.picture.axis")
local check = require("tilewright.util.check")
local geometry = require("tilewright.core.geometry")
local legend = require("tilewright.picture.legend")
local lists = require("tilewright.util.lists")
local oklab = require("tilewright.picture.oklab")
local palettes = require("tilewright.picture.palettes")
local report = require("tilewright.util.report")
local shared = require("tilewright.util.shared")
local text = require("tilewright.util.text")

---A rule that gives any map its colours and legends.
---@class tw.Colouring
---@field package _paint fun(map: tw.Map): (string|false)[], tw.Legend[]
---@field package _fact { source: tw.Source, title: string }|false for tooltips
local Colouring = check.class("tw.Colouring")

---A colour, a colouring, a colour for each region, or a function that gives a region's colour.
---@alias tw.Fill string|tw.Colouring|(string|false)[]|fun(region: tw.Region): string?

---Each region's colour, false where its value is missing, and the legends.
---@param map tw.Map
---@return (string|false)[]
---@return tw.Legend[]
---@usage tw.colour.sequential("high"):of(map)
function Colouring:of(map)
  return self._paint(check.value("colouring:of: the argument", map, "tw.Map"))
end

---@param paint fun(map: tw.Map): (string|false)[], tw.Legend[]
---@param source? tw.Source what it shows
---@param title? string
---@return tw.Colouring
local function colouring(paint, source, title)
  return setmetatable(
    { _paint = paint, _fact = source and { source = source, title = title or "Value" } or false },
    Colouring
  )
end

---@class tw.colour
local colour = { palettes = palettes.names }

---A colour in Oklch.
---@param lightness number from 0 to 1
---@param chroma number up to about 0.3
---@param hue number degrees
---@return string
---@usage tw.colour.lch(0.7, 0.12, 250)
function colour.lch(lightness, chroma, hue)
  for _, number in ipairs({ lightness or false, chroma or false, hue or false }) do
    check.value(
      "tw.colour.lch: each of its three arguments",
      number,
      { "number", min = -1e6, max = 1e6 }
    )
  end
  return oklab.lch(lightness, chroma, hue)
end

local SOURCE = "string|table|function"

---@param options { title?: string }
---@param source tw.Source
---@return string?
local function title_of(options, source)
  return options.title or type(source) == "string" and source or nil
end

---Where each point lies among the others, from 0 to 1 along each axis. Ranks keep a far island from
---squeezing all the rest into one colour.
---@param points tw.Point[]
---@return tw.Point[]
local function relative_places(points)
  local shares = {}
  for _, name in ipairs({ "x", "y" }) do
    shares[name] = axis.quantile(lists.known(lists.fill(#points, function(i)
      return points[i][name]
    end))).share
  end
  return lists.fill(#points, function(i)
    return { x = shares.x(points[i].x), y = shares.y(points[i].y) }
  end)
end

---A gradient over the true map, which is its key. Lightness and blue against yellow tell the four
---corners apart even without red and green.
---@param options? { title?: string }
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.location() })
function colour.location(options)
  options = check.options(
    "tw.colour.location",
    options,
    { title = { "string", default = "True location" } }
  )
  return colouring(function(map)
    local colours = {}
    for i, place in ipairs(relative_places(map:centroids())) do
      local east, north = 2 * place.x - 1, 2 * place.y - 1
      local lightness = 0.85 - 0.06 * east - 0.035 * north - 0.045 * (east ^ 2 + north ^ 2)
      colours[i] =
        oklab.to_hex(lightness, 0.01 + 0.078 * east - 0.012 * north, 0.012 - 0.095 * north)
    end
    return colours, { legend.map(map, colours, { title = options.title }) }
  end)
end

---Evenly spaced hues, each used equally often, and dealt so that zones near each other differ most.
---@param centres tw.Point[]
---@return number[]
local function hues_for(centres)
  local count, hues, uses = math.min(#centres, 18), {}, {}
  local near = lists.fill(math.min(#centres - 1, 8), function(k)
    return geometry.nearest(centres, centres, k + 1)
  end)
  local middle = lists.mean(centres)
  local outwards = lists.order(lists.fill(#centres, function(zone)
    return (centres[zone].x - middle.x) ^ 2 + (centres[zone].y - middle.y) ^ 2
  end))
  for rank, zone in ipairs(outwards) do
    local best, least = nil, math.huge
    for slot = 1, count do
      local hue = 250 + 360 * (slot - 1) / count
      local clash = (uses[slot] or 0) > (rank - 1) // count + (#centres > count and 1 or 0) and 1e3
        or 0
      for k, others in ipairs(near) do
        local apart = hues[others[zone]] and math.abs((hue - hues[others[zone]] + 180) % 360 - 180)
        clash = clash + (apart and math.exp(-apart / 30) / (k + 2) or 0)
      end
      clash = clash + 0.01 * (uses[slot] or 0)
      if clash < least then
        best, least = slot, clash
      end
    end
    hues[zone], uses[best] = 250 + 360 * (best - 1) / count, (uses[best] or 0) + 1
  end
  return hues
end

---The most zones or categories that a legend lists.
local MOST_SWATCHES = 24

---@param names string[]
---@param colours string[]
---@param order integer[]
---@return { label: string, colour: string }[]
local function entries_of(names, colours, order)
  local entries = {}
  for _, k in ipairs(order) do
    entries[#entries + 1] = names[k] ~= "" and { label = names[k], colour = colours[k] } or nil
  end
  return entries
end

---A hue for each zone. Within it, colour darkens to the south and strengthens to the east, or
---darkens with the rank of `value`.
---@param by tw.Source
---@param options? { value?: tw.Source, title?: string, value_title?: string }
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.zones("division") })
function colour.zones(by, options)
  check.value("tw.colour.zones: the zone", by, SOURCE)
  options = check.options(
    "tw.colour.zones",
    options,
    { value = SOURCE, title = "string", value_title = "string" }
  )
  return colouring(function(map)
    local _, members, names = lists.group(map:texts(by))
    local values = options.value and map:values(options.value)
    local known = values and lists.known(values)
    local ranks = known and known[1] and axis.quantile(known)
    local hues = hues_for(lists.fill(#members, function(zone)
      return lists.mean(lists.pick(map:centroids(), members[zone]))
    end))
    local function shade(depth, strength, hue)
      return oklab.lch(0.92 - (values and 0.42 or 0.22) * depth, 0.04 + 0.085 * strength, hue)
    end
    local colours, plain = {}, {}
    for zone, indices in ipairs(members) do
      plain[zone] = shade(0.5, 0.65, hues[zone])
      for k, place in ipairs(relative_places(lists.pick(map:centroids(), indices))) do
        local region = indices[k]
        if names[zone] == "" or values and not values[region] then
          colours[region] = false
        elseif ranks then
          local depth = ranks.share(values[region])
          colours[region] = shade(depth, math.sqrt(depth), hues[zone])
        else
          colours[region] = shade(1 - place.y, 0.7 * place.x + 0.3 * (1 - place.y), hues[zone])
        end
      end
    end
    local legends = { legend.map(map, colours, { title = "True location", by = by }) }
    if #names <= MOST_SWATCHES then
      legends[2] = legend.swatches(
        entries_of(names, plain, lists.order(names)),
        { title = title_of(options, by) }
      )
    end
    if ranks then
      local function grey(share)
        return oklab.lch(0.92 - 0.42 * share, 0, 0)
      end
      legends[#legends + 1] =
        legend._ramp(grey, ranks, title_of({ title = options.value_title }, options.value))
    end
    return colours, legends
  end, by, title_of(options, by))
end

---@class tw.RampOptions
---@field palette? string|string[] a name, or colours
---@field reverse? boolean
---@field domain? number[] { low, high }; values beyond it get the colour at its end
---@field classes? integer steps instead of a smooth ramp
---@field title? string of the legend

local RAMP_RULES = {
  reverse = "boolean",
  domain = "table",
  classes = { "integer", min = 2, max = 24 },
  title = "string",
}

---Whole numbers have no halves to mark.
---@param ticks number[]
---@param known number[]
---@return number[]
local function worth_marking(ticks, known)
  local whole = {}
  for _, value in ipairs(known) do
    if value % 1 ~= 0 then
      return ticks
    end
  end
  for _, tick in ipairs(ticks) do
    whole[#whole + 1] = tick % 1 == 0 and tick or nil
  end
  return #whole >= 2 and whole or ticks
end

---@param kind "sequential"|"diverging"
---@param value tw.Source
---@param options tw.RampOptions
---@param axis_for fun(low: number, high: number, known: number[]): tw.Axis
---@return tw.Colouring
local function ramp(kind, value, options, axis_for)
  local where = "tw.colour." .. kind
  check.value(where .. ": the value", value, SOURCE)
  local smooth, classes =
    oklab.ramp(palettes.get(kind, options.palette, options.reverse)), options.classes
  local low = options.domain
    and check.value(where .. ": the domain's start", options.domain[1], "number")
  local high = low
    and check.value(
      where .. ": the domain's end",
      options.domain[2],
      { "number", required = true, min = low }
    )
  local function shade(share)
    return smooth(
      classes and math.min(math.floor(share * classes), classes - 1) / (classes - 1) or share
    )
  end
  return colouring(function(map)
    local values = map:values(value)
    local known = shared.values(kind, options, lists.known(values))
    if #known == 0 then
      return values, {}
    end
    local scale = axis_for(low or known[1], high or known[#known], known)
    if classes then
      scale.ticks = lists.fill(classes + 1, function(i)
        return scale.value((i - 1) / classes)
      end)
    end
    scale.under, scale.over = known[1] < scale.low, known[#known] > scale.high
    if options.domain and not classes and scale.kind ~= "quantile" then
      local marks = { scale.low }
      for _, tick in ipairs(scale.ticks) do
        marks[#marks + 1] = math.abs(scale.share(tick) - 0.5) < 0.39 and tick or nil
      end
      marks[#marks + 1], scale.ticks = scale.high, marks
    end
    if not classes and scale.kind ~= "quantile" then
      scale.ticks = worth_marking(scale.ticks, known)
    end
    local colours = lists.fill(#values, function(i)
      return values[i] and shade(scale.share(values[i]))
    end)
    return colours, { legend._ramp(shade, scale, title_of(options, value)) }
  end, value, title_of(options, value))
end

---@class tw.SequentialOptions: tw.RampOptions
---@field scale? "auto"|"linear"|"log"|"quantile" "auto" is log where a few values dwarf the rest

---From light to dark.
---@param value tw.Source
---@param options? tw.SequentialOptions
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.sequential("high", { palette = "ember", classes = 5 }) })
function colour.sequential(value, options)
  options = check.options(
    "tw.colour.sequential",
    options,
    check.merge(RAMP_RULES, {
      palette = { "string|table", default = "tide" },
      scale = { "string", default = "auto", choices = { "auto", "linear", "log", "quantile" } },
    })
  )
  return ramp("sequential", value, options, function(low, high, known)
    if options.scale == "quantile" then
      return axis.quantile(known)
    end
    local skewed = not options.domain and low > 0 and high > 8 * lists.quantile(known, 0.5)
    local log = options.scale == "log" or options.scale == "auto" and skewed
    return axis.between(log and "log" or "linear", low, high)
  end)
end

---@class tw.DivergingOptions: tw.RampOptions
---@field centre? number 0 if the values lie on both sides of it, and else their median

---Two hues, equally strong at equal distance from the centre.
---@param value tw.Source
---@param options? tw.DivergingOptions
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.diverging("high", { centre = 22 }) })
function colour.diverging(value, options)
  options = check.options(
    "tw.colour.diverging",
    options,
    check.merge(RAMP_RULES, {
      palette = { "string|table", default = "blue-red" },
      centre = "number",
    })
  )
  return ramp("diverging", value, options, function(low, high, known)
    local usual = options.domain and low / 2 + high / 2 or lists.quantile(known, 0.5)
    local centre = options.centre or low < 0 and high > 0 and 0 or usual
    local reach = math.min(math.max(high - centre, centre - low), 1e307)
    local scale = axis.between("linear", centre - reach, centre + reach)
    if not (options.classes or options.domain) and reach > 0 then -- the legend ends where the values do
      low, high = math.min(low, centre), math.max(high, centre)
      scale.shown, scale.ticks = { scale.share(low), scale.share(high) }, { centre }
      for _, tick in ipairs(axis.between("linear", low, high).ticks) do
        scale.ticks[#scale.ticks + 1] = math.abs(tick - centre) > 0.16 * (high - low) and tick
          or nil
      end
      table.sort(scale.ticks)
    end
    return scale
  end)
end

---A colour for each distinct value.
---@param by tw.Source
---@param options? { palette?: string|string[], colours?: table<string, string>, title?: string }
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.categorical("division") })
function colour.categorical(by, options)
  local where = "tw.colour.categorical"
  check.value(where .. ": the category", by, SOURCE)
  options = check.options(
    where,
    options,
    { palette = "string|table", colours = { "table", default = {} }, title = "string" }
  )
  return colouring(function(map)
    local category_of, members, names = lists.group(map:texts(by))
    local numbers = map:is_numeric(by) and map:values(by)
    local order = lists.order(lists.fill(#names, function(k)
      return numbers and (numbers[members[k][1]] or math.huge) or names[k]
    end))
    local all = shared.values("categories", options, lists.pick(names, order))
    local entries = entries_of(all, {}, lists.range(#all))
    local palette =
      palettes.get("categorical", options.palette or #entries > 8 and "tol" or "okabe-ito")
    local chosen, own_colours = {}, {}
    for name, own in pairs(options.colours) do
      own_colours[tostring(name)] = own
      if not lists.set(names)[tostring(name)] then
        report.warn("%s: no region is %s: %s", where, text.quote(name), check.advice(name, names))
      end
    end
    for rank, entry in ipairs(entries) do
      local own = own_colours[entry.label]
      if not own and rank > #palette then
        local format =
          "%s are more than the palette has colours, and some will be hard to tell apart"
        report.warn(format, text.count(#entries, "category", "categories"))
      end
      entry.colour = own and oklab.check(where .. ": each colour", own)
        or palette[rank]
        or oklab.lch(0.55 + rank % 3 * 0.14, 0.11, rank * 137.5)
      chosen[entry.label] = entry.colour
    end
    local colours = lists.fill(map.count, function(i)
      return chosen[names[category_of[i]]] or false
    end)
    return colours,
      {
        #entries <= 2 * MOST_SWATCHES
            and legend.swatches(entries, { title = title_of(options, by) })
          or nil,
      }
  end, by, title_of(options, by))
end

---Any kind of fill as a colouring.
---@package
---@param where string
---@param fill tw.Fill
---@return tw.Colouring
function colour._resolve(where, fill)
  if check.kind(fill) == "tw.Colouring" then
    return fill
  end
  return colouring(function(map)
    local given = type(fill) == "string" and lists.fill(map.count, fill) or map:texts(fill)
    return lists.fill(map.count, function(i)
      return given[i] ~= "" and oklab.check(where, given[i])
    end),
      {}
  end)
end

return check.strict("tw.colour", colour)
