-- Maps values to shares from 0 to 1, and finds round values to mark.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---@class tw.Axis
---@field low number
---@field high number
---@field kind "linear"|"log"|"quantile"
---@field share fun(value: number): number
---@field value fun(share: number): number
---@field ticks number[]
---@field under? boolean some values lie below it
---@field over? boolean
---@field shown? number[] the shares between which a legend shows it

local axis = {}

---The largest of 1, 2 and 5 times a power of ten that is not above the value.
---@param value number above 0
---@return number
function axis.round_down(value)
  local power = 10 ^ math.floor(math.log(value, 10) + 1e-9)
  local digit = value / power + 1e-9
  return power * (digit >= 5 and 5 or digit >= 2 and 2 or 1)
end

---@param low number
---@param high number
---@return number[]
local function even_ticks(low, high)
  local step, ticks = axis.round_down((high / 2 - low / 2) / 1.5), {}
  local first = math.ceil(low / step - 1e-9)
  for k = 0, 10 do
    ticks[#ticks + 1] = (first + k) * step <= high + step * 1e-9 and (first + k) * step or nil
  end
  return ticks
end

---@param low number
---@param high number
---@return number[]
local function log_ticks(low, high)
  local ticks = {}
  local digits = high / low > 1000 and { 1 } or high / low > 50 and { 1, 3 } or { 1, 2, 5 }
  for power = math.floor(math.log(low, 10)), math.log(high, 10) do
    for _, digit in ipairs(digits) do
      local tick = digit * 10 ^ power
      ticks[#ticks + 1] = tick >= low and tick <= high and tick or nil
    end
  end
  return #ticks >= 2 and ticks or even_ticks(low, high)
end

---@param sorted number[]
---@param value number
---@param inclusive boolean
---@return integer count of those below it
local function count_below(sorted, value, inclusive)
  local low, high = 0, #sorted
  while low < high do
    local middle = (low + high + 1) // 2
    if sorted[middle] < value or inclusive and sorted[middle] == value then
      low = middle
    else
      high = middle - 1
    end
  end
  return low
end

---@param sorted number[]
---@return tw.Axis
function axis.quantile(sorted)
  local result = { kind = "quantile", low = sorted[1], high = sorted[#sorted] }
  function result.share(value)
    local rank = (count_below(sorted, value, false) + count_below(sorted, value, true) - 1) / 2
    return #sorted > 1 and rank / (#sorted - 1) or 0.5
  end
  function result.value(share)
    return lists.quantile(sorted, share)
  end
  result.ticks = lists.fill(5, function(i)
    return result.value((i - 1) / 4)
  end)
  return result
end

---@param kind "linear"|"log"
---@param low number
---@param high number
---@return tw.Axis
function axis.between(kind, low, high)
  if kind == "log" and low <= 0 then
    check.fail(
      "a log scale needs values above 0, and one is %s: choose another scale",
      text.number(low)
    )
  end
  local function forward(value)
    return kind == "log" and math.log(math.max(value, low)) or value / 2
  end
  local from, span = forward(low), forward(high) - forward(low)
  local result = { kind = kind, low = low, high = high }
  function result.share(value)
    return span > 0 and (forward(value) - from) / span or 0.5
  end
  function result.value(share)
    return kind == "log" and math.exp(from + share * span) or 2 * (from + share * span)
  end
  result.ticks = span <= 1e-300 and { low }
    or kind == "log" and log_ticks(low, high)
    or even_ticks(low, high)
  return result
end

---Labels for values that are shown together: as short as keeps them apart.
---@param values number[]
---@param amounts? boolean they are never years
---@return string[]
function axis.labels(values, amounts)
  local labels, years, least_short = nil, not amounts, 1e6
  for _, value in ipairs(values) do
    years = years and value % 1 == 0 and value >= 1500 and value <= 2200
    least_short = math.abs(value) >= 1e6 and 1e3 or least_short -- "500k" goes with "1m"
  end
  for digits = 3, 15 do
    labels = lists.fill(#values, function(i)
      local size = math.abs(values[i])
      if size >= least_short and size < 1e15 then
        local thousands = size < 1e6 and 1 or size < 1e9 and 2 or size < 1e12 and 3 or 4
        return text.number(values[i] / 1000 ^ thousands, digits)
          .. ({ "k", "m", "bn", "tn" })[thousands]
      end
      return years and ("%d"):format(values[i]) or text.number(values[i], digits)
    end)
    if #select(2, lists.group(labels)) == #select(2, lists.group(values)) then
      break
    end
  end
  return lists.fill(#labels, function(i)
    return (labels[i]:gsub("^%-", "−"))
  end)
end

return axis
