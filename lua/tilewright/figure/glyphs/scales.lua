-- The range of each variable, and its average. The page does the same in page/scales.js.
local data = require("tilewright.model.areas.data")
local lists = require("tilewright.base.lists")
local shared = require("tilewright.base.shared")

---@class tw.Scales
---@field low number[] for each variable
---@field high number[]
---@field average (number|false)[]
---@field common boolean whether all that are shown have one range
---@field quiet? boolean values beyond it are expected, as on the way from one view to the next

local scales = {}

---Variables whose largest values differ by less than this are taken to have one unit.
local COMPARABLE = 4

---@param look tw.Look
---@param low number[]
---@param high number[]
---@param together fun(k: integer): integer variables with one answer share their range
local function pool(look, low, high, together)
  local lows, highs = {}, {}
  for _, k in ipairs(look.shown) do
    local set = together(k)
    lows[set], highs[set] =
      math.min(lows[set] or low[k], low[k]), math.max(highs[set] or high[k], high[k])
  end
  for _, k in ipairs(look.shown) do
    low[k], high[k] = lows[together(k)], highs[together(k)]
  end
end

---Lines start at 0 only if they come near it or cross it. Everything else does, and all its variables have 0 at
---the same height, so that bars have one baseline.
---@param look tw.Look
---@param low number[]
---@param high number[]
local function ground(look, low, high)
  local below, above = 0, 0
  for _, k in ipairs(look.shown) do
    if low[k] > high[k] then
      low[k], high[k] = 0, 0
    end
    local size = math.max(-low[k], high[k], 1e-300)
    below, above = math.min(below, low[k] / size), math.max(above, high[k] / size)
  end
  for _, k in ipairs(look.shown) do
    local size = math.max(-low[k], high[k])
    if look.glyph ~= "line" or below < 0 and above > 0 then
      low[k], high[k] = below * size, above * size
    elseif low[k] > 0 and low[k] < high[k] / 2 and look.range ~= "free" then
      low[k] = 0
    end
  end
end

---@param look tw.Look
---@param low number[] each variable's least value; is changed
---@param high number[]
---@return tw.Scales
local function finish(look, low, high)
  local times = look.data.is_series and #look.data.times
    or look.glyph == "line" and #look.data.times
    or 1
  pool(look, low, high, function(k)
    return (k - 1) // times
  end)
  local least, most = math.huge, 0
  for _, k in ipairs(look.shown) do
    local size = math.max(-low[k], high[k])
    least, most = size > 0 and math.min(least, size) or least, math.max(most, size)
  end
  local common = look.range == "common"
    or look.range ~= "each" and most < COMPARABLE * least
    or look.range == "auto" and look.data.aggregate == "frequency"
  if common or look.range == "free" and times == 1 then
    pool(look, low, high, function()
      return 1
    end)
  end
  ground(look, low, high)
  for _, k in ipairs(look.domain and look.shown or {}) do
    low[k], high[k] = look.domain[1], look.domain[2]
  end
  return { low = low, high = high, common = common or look.domain ~= nil or #look.shown <= times }
end

---@param look tw.Look
---@param areas tw.Area[] those that are drawn
---@return tw.Scales
function scales.of(look, areas)
  local own, low, high, average = look.data, {}, {}, {}
  for k, column in ipairs(own.columns) do
    local least, most, sum, count = math.huge, -math.huge, 0, 0
    for _, area in ipairs(areas) do
      local value = area.values[k]
      if value then
        least, most, sum, count =
          math.min(least, value), math.max(most, value), sum + value, count + 1
      end
    end
    if look.over == "regions" then
      least, most = math.huge, -math.huge
      for _, value in ipairs(column) do
        least, most = math.min(least, value or least), math.max(most, value or most)
      end
    end
    local ends = shared.values("variable " .. k, look, least <= most and { least, most } or {})
    low[k], high[k], average[k] = ends[1] or least, ends[#ends] or most, count > 0 and sum / count
  end
  local result = finish(look, low, high)
  result.average = own.aggregate == "mean" and data.total(own, lists.range(own.map.count))
    or average
  return result
end

---The ranges of one glyph, where each has its own.
---@param look tw.Look
---@param values (number|false)[]
---@return tw.Scales
function scales.free(look, values)
  local low, high = {}, {}
  for k, value in ipairs(values) do
    low[k], high[k] = value or math.huge, value or -math.huge
  end
  return finish(look, low, high)
end

return scales
