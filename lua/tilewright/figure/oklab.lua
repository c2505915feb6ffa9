-- Colours in Björn Ottosson's Oklab space, where equal steps look equal.
local check = require("tilewright.base.check")
local text = require("tilewright.base.text")

local oklab = {}

---A word as "#rrggbb" or "#rrggbbaa", if it is a colour.
---@param word string
---@return string?
function oklab.parse(word)
  local hex = not word:find("^#") and require("tilewright.figure.colour_names")[word:lower()]
    or word:lower():gsub("^#(%x)(%x)(%x)$", "#%1%1%2%2%3%3")
  return hex:find("^#%x+$") and (#hex == 7 or #hex == 9) and hex or nil
end

---A user's colour as "#rrggbb" or "#rrggbbaa".
---@param where string
---@param colour string
---@return string
function oklab.check(where, colour)
  return oklab.parse(check.value(where, colour, "string"))
    or check.fail(
      '%s must be a colour such as "#1f78b4", "navy" or "none", not %s',
      where,
      text.quote(colour)
    )
end

---@param colour string
---@return number L
---@return number a
---@return number b
function oklab.from_hex(colour)
  local linear = {}
  for i = 1, 3 do
    local value = tonumber(colour:sub(2 * i, 2 * i + 1), 16) / 255
    linear[i] = value <= 0.04045 and value / 12.92 or ((value + 0.055) / 1.055) ^ 2.4
  end
  local r, g, b = linear[1], linear[2], linear[3]
  local l = (0.4122214708 * r + 0.5363325363 * g + 0.0514459929 * b) ^ (1 / 3)
  local m = (0.2119034982 * r + 0.6806995451 * g + 0.1073969566 * b) ^ (1 / 3)
  local s = (0.0883024619 * r + 0.2817188376 * g + 0.6299787005 * b) ^ (1 / 3)
  return 0.2104542553 * l + 0.7936177850 * m - 0.0040720468 * s,
    1.9779984951 * l - 2.4285922050 * m + 0.4505937099 * s,
    0.0259040371 * l + 0.7827717662 * m - 0.8086757660 * s
end

---@param linear number
---@return integer
local function channel(linear)
  linear = math.min(math.max(linear, 0), 1)
  return math.floor(
    255 * (linear <= 0.0031308 and 12.92 * linear or 1.055 * linear ^ (1 / 2.4) - 0.055) + 0.5
  )
end

---A colour that no screen can show loses chroma until one can.
---@param L number
---@param a number
---@param b number
---@return string
function oklab.to_hex(L, a, b)
  local red, green, blue
  for _ = 1, 60 do
    local l = (L + 0.3963377774 * a + 0.2158037573 * b) ^ 3
    local m = (L - 0.1055613458 * a - 0.0638541728 * b) ^ 3
    local s = (L - 0.0894841775 * a - 1.2914855480 * b) ^ 3
    red = 4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s
    green = -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s
    blue = -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s
    if math.min(red, green, blue) > -0.002 and math.max(red, green, blue) < 1.002 then
      break
    end
    a, b = a * 0.96, b * 0.96
  end
  return ("#%02x%02x%02x"):format(channel(red), channel(green), channel(blue))
end

---@param lightness number from 0 to 1
---@param chroma number up to about 0.3
---@param hue number degrees
---@return string
function oklab.lch(lightness, chroma, hue)
  return oklab.to_hex(lightness, chroma * math.cos(math.rad(hue)), chroma * math.sin(math.rad(hue)))
end

---@param stops string[] evenly spaced
---@return fun(share: number): string
function oklab.ramp(stops)
  local labs = {}
  for i, stop in ipairs(stops) do
    labs[i] = { oklab.from_hex(stop) }
  end
  return function(share)
    local at = math.min(math.max(share, 0), 1) * (#labs - 1)
    local low, t = labs[math.floor(at) + 1], at % 1
    local high = labs[math.floor(at) + 2] or low
    return oklab.to_hex(
      low[1] + t * (high[1] - low[1]),
      low[2] + t * (high[2] - low[2]),
      low[3] + t * (high[3] - low[3])
    )
  end
end

---@param colour string
---@return integer alpha from 0, which is clear, to 255
function oklab.alpha(colour)
  return tonumber(colour:sub(8, 9), 16) or 255
end

---What shows of a colour with an alpha on an opaque one.
---@param colour string
---@param behind string
---@return string
function oklab.over(colour, behind)
  local alpha, mixed = oklab.alpha(colour), "#"
  if alpha == 255 then
    return colour:sub(1, 7)
  end
  for at = 2, 6, 2 do
    local own, other = tonumber(colour:sub(at, at + 1), 16), tonumber(behind:sub(at, at + 1), 16)
    mixed = ("%s%02x"):format(mixed, (own * alpha + other * (255 - alpha)) // 255)
  end
  return mixed
end

---Whether white text reads better on it than dark text.
---@param colour string
---@return boolean
function oklab.is_dark(colour)
  return oklab.from_hex(colour) < 0.64
end

return oklab
