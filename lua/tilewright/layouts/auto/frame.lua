-- A layout in a frame of a given shape. Seas and insets give way first, and then land is stretched.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local surroundings = require("tilewright.model.map.surroundings")
local text = require("tilewright.base.text")

local frame = {}

---The widest frame, and the inverse of the tallest.
local EXTREME = 20

---How much the frame's empty part counts. At this weight islands move, and tips are not cut off.
local FILL = 0.4

---The search ends within the first of these factors of the ratio, and says so beyond the second.
local CLOSE, MISSED = 1.1, 1.15

---A layout that is further than this factor from its own shape is hard to recognise.
local MOST_CHANGE = 2.5

---Tiles follow a stretch of the map only in part, since neighbours hold them together: to about
---this power, until two searches tell better.
local RESPONSE = 0.8

local MOST_STRETCH = 3.5

local SEARCHES = 4

---@param given string|number such as "16:9" or 1.5
---@return number width over height
function frame.ratio(given)
  local width, height = tostring(given):gsub("×", "x"):match("^(.-)[:/x](.*)$")
  width, height = tonumber(width or given), tonumber(height or 1)
  local ratio = width and height and height > 0 and width / height or 0
  if not (ratio >= 1 / EXTREME and ratio <= EXTREME) then
    check.fail(
      "the frame must be a width to a height, as in 16:9 or 1.5, from 1:%d to %d:1, not %s",
      EXTREME,
      EXTREME,
      text.quote(given)
    )
  end
  return ratio
end

---The map made wider, at the same area. What counts as a blunder stays as it was.
---@param map tw.Map
---@param factor number
---@return tw.Map
local function stretched(map, factor)
  local home, wider = map:without_exclaves(), math.sqrt(factor)
  local matrices = lists.fill(map.count, { wider, 0, 0, 0, 1 / wider, 0 })
  local result = home:_rearranged(matrices, home:_outliers())
  result:_once("surroundings", function()
    return surroundings.of(home)
  end)
  return result
end

---@param layout tw.Layout
---@return number
local function ratio_of(layout)
  local box = layout.tiles:bounds()
  return (box.right - box.left) / (box.top - box.bottom)
end

---@param logarithm number
---@param factor number
---@return number logarithm of a ratio that is no further than that factor from 1
local function within(logarithm, factor)
  return math.min(math.max(logarithm, -math.log(factor)), math.log(factor))
end

---Searches on the map as it is, and then stretched by what was missing, until it fits.
---@param map tw.Map
---@param options tw.AutoOptions checked, with the frame as a number
---@param lay_out fun(map: tw.Map, options: tw.AutoOptions): tw.Layout
---@return tw.Layout
function frame.fitted(map, options, lay_out)
  if not options.frame then
    return lay_out(map, options)
  elseif not options.minimise then
    options =
      check.merge(options, { weights = check.merge({ fill = FILL }, options.weights or {}) })
  end
  local steps <close> = progress.start("Fitting the frame", SEARCHES)
  steps:step()
  local best = lay_out(map, options)
  -- Shapes and stretches are logarithms.
  local wanted, natural = math.log(options.frame), math.log(ratio_of(best))
  local aim = natural + within(wanted - natural, MOST_CHANGE)
  local least, stretch, shape = math.abs(wanted - natural), 0, natural
  for _ = 2, SEARCHES do
    local response = stretch == 0 and RESPONSE or math.max((shape - natural) / stretch, 0.3)
    local further = within((aim - natural) / response, MOST_STRETCH)
    if math.abs(aim - shape) <= math.log(CLOSE) or further == stretch then
      break
    end
    steps:step()
    local layout = lay_out(stretched(map, math.exp(further)), options)
    stretch, shape = further, math.log(ratio_of(layout))
    if math.abs(wanted - shape) < least then
      best, least = layout, math.abs(wanted - shape)
    end
  end
  if least > math.log(MISSED) then
    report.note(
      "the layout is %.2f times as wide as high, and no nearer fit to a frame of %.2f was found\n"
        .. "  land is stretched only so far: wider or narrower tiles can do the rest",
      ratio_of(best),
      options.frame
    )
  end
  return best
end

return frame
