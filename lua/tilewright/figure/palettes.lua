-- The named palettes. Each ramp changes steadily in lightness, and each diverging pair differs
-- along the blue-yellow axis, so that readers who confuse red and green lose nothing.
local check = require("tilewright.base.check")
local oklab = require("tilewright.figure.oklab")

local lch = oklab.lch

---@param light number hue at the light end
---@param dark number
---@return string[]
local function single_hue(light, dark)
  return { lch(0.96, 0.025, light), lch(0.68, 0.14, (light + dark) / 2), lch(0.34, 0.11, dark) }
end

---@param low number hue
---@param high number
---@return string[]
local function two_hues(low, high)
  return {
    lch(0.42, 0.12, low + 8),
    lch(0.7, 0.11, low),
    lch(0.96, 0.005, 90),
    lch(0.73, 0.13, high + 8),
    lch(0.45, 0.14, high - 8),
  }
end

local NAMED = {
  sequential = {
    tide = {
      lch(0.96, 0.06, 108),
      lch(0.82, 0.1, 160),
      lch(0.66, 0.11, 208),
      lch(0.49, 0.13, 250),
      lch(0.31, 0.11, 275),
    },
    ember = {
      lch(0.96, 0.06, 98),
      lch(0.82, 0.13, 68),
      lch(0.66, 0.17, 32),
      lch(0.49, 0.17, 355),
      lch(0.3, 0.11, 315),
    },
    blue = single_hue(230, 262),
    green = single_hue(130, 160),
    orange = single_hue(75, 35),
    purple = single_hue(320, 295),
    grey = { "#f2f2f2", "#2b2b2b" },
  },
  diverging = {
    ["blue-red"] = two_hues(245, 36),
    ["teal-brown"] = two_hues(200, 66),
    ["purple-orange"] = two_hues(295, 58),
  },
  categorical = {
    -- Masataka Okabe and Kei Ito's set, with grey for their black.
    ["okabe-ito"] = {
      "#0072b2",
      "#e69f00",
      "#009e73",
      "#cc79a7",
      "#56b4e9",
      "#d55e00",
      "#f0e442",
      "#666666",
    },
    -- Paul Tol's "bright" and "vibrant" sets.
    bright = { "#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee", "#aa3377", "#bbbbbb" },
    vibrant = { "#ee7733", "#0077bb", "#33bbee", "#ee3377", "#cc3311", "#009988", "#bbbbbb" },
    -- His "muted" and "light" sets.
    tol = {
      "#332288",
      "#88ccee",
      "#44aa99",
      "#117733",
      "#999933",
      "#ddcc77",
      "#cc6677",
      "#882255",
      "#aa4499",
      "#77aadd",
      "#ee8866",
      "#ffaabb",
    },
  },
}

local palettes = {}

---The names of the palettes of one kind.
---@param kind "sequential"|"diverging"|"categorical"
---@return string[]
---@usage tw.colour.palettes("diverging")
function palettes.names(kind)
  return check.keys(
    NAMED[check.value(
      "the kind of palette",
      kind,
      { "string", required = true, choices = check.keys(NAMED) }
    )]
  )
end

---@param kind "sequential"|"diverging"|"categorical"
---@param palette string|string[] a name, or colours
---@param reverse? boolean
---@return string[]
function palettes.get(kind, palette, reverse)
  if type(palette) == "string" and palette:find(",") then
    check.fail("write a palette's colours as in #1f78b4,#ff7f00, not as %q", palette)
  elseif type(palette) == "string" then
    palette = NAMED[kind][palette]
      or check.unknown(("there is no %s palette"):format(kind), palette, palettes.names(kind))
  elseif #palette == 0 then
    check.fail("a palette needs at least one colour")
  end
  local colours = {}
  for i, colour in ipairs(palette) do
    colours[reverse and #palette + 1 - i or i] = oklab.check("each colour of a palette", colour)
  end
  return colours
end

return palettes
