-- Colours for numbers.
local axis = require("tilewright.figure.axis")
local check = require("tilewright.base.check")
local colouring = require("tilewright.figure.colouring")
local declared = require("tilewright.figure.options")
local legend = require("tilewright.figure.legend")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local palettes = require("tilewright.figure.palettes")
local shared = require("tilewright.base.shared")

local ramps = {}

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
  check.value(where .. ": the value", value, colouring.SOURCE)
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
  return colouring.new(function(map)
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
    return colours, { legend._ramp(shade, scale, colouring.title(options, value)) }
  end, value, colouring.title(options, value))
end

---From light to dark.
---@param value tw.Source
---@param options? tw.SequentialOptions
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.sequential("high", { palette = "ember", classes = 5 }) })
function ramps.sequential(value, options)
  options = check.options("tw.colour.sequential", options, declared.sequential)
  return ramp("sequential", value, options, function(low, high, known)
    if options.scale == "quantile" then
      return axis.quantile(known)
    end
    local skewed = not options.domain and low > 0 and high > 8 * lists.quantile(known, 0.5)
    local log = options.scale == "log" or options.scale == "auto" and skewed
    return axis.between(log and "log" or "linear", low, high)
  end)
end

---Two hues, equally strong at equal distance from the centre.
---@param value tw.Source
---@param options? tw.DivergingOptions
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.diverging("high", { centre = 22 }) })
function ramps.diverging(value, options)
  options = check.options("tw.colour.diverging", options, declared.diverging)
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

return ramps
