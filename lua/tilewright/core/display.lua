-- The display list, and the measuring of its text.
local render = require("tilewright.native.render")
local report = require("tilewright.base.report")

---One entry of the display list. Positions are pixels, y down, unless a `transform` above maps
---them there. Widths, radii and font sizes are always pixels.
---@class tw.Item
---@field kind "path"|"circle"|"wedge"|"text"|"group" a group also holds a list of items
---@field fill? string "#rrggbb" or "#rrggbbaa"
---@field stroke? string for a text, a halo
---@field width? number of the stroke
---@field x? number a centre, a point on a baseline, or the offset of a path's lines
---@field y? number
---@field lines? tw.Point[][] of a path
---@field open? boolean whether those lines are left unclosed
---@field shapes? tw.Shapes a path may be one of these instead
---@field index? integer
---@field radius? number
---@field text? string
---@field size? number
---@field bold? boolean
---@field anchor? "start"|"middle"|"end"
---@field angle? number degrees, clockwise; a wedge starts that far from the top
---@field sweep? number of a wedge
---@field opacity? number of a group
---@field clip? tw.Point[][] a group shows only within these
---@field transform? number[] { a, b, c, d, e, f } for x' = ax + by + c, y' = dx + ey + f
---@field id? string in SVG
---@field region? string the id of the region that it shows
---@field title? string a tooltip

local display = {}

---These three have the same widths, so an SVG fits wherever it is opened.
display.FONT = "Liberation Sans, Arial, Helvetica, sans-serif"

local widths, cached = {}, 0

---In ems.
---@param style { font: string }
---@param text string
---@param bold? boolean
---@return number
function display.text_width(style, text, bold)
  local key = style.font .. (bold and "\1" or "\2") .. text
  if not widths[key] then
    if cached > 200000 then
      widths, cached = {}, 0
    end
    local width, whole = render.text_width(text, style.font, bold)
    widths[key], cached = width, cached + 1
    if not whole then
      report.warn(
        "no installed font has all the characters of the text: install one, such as fonts-noto"
      )
    end
  end
  return widths[key]
end

---@type table<string, string|tw.Rule>
local RULES =
  { kind = { "string", required = true, choices = { "path", "circle", "wedge", "text", "group" } } }
for kinds, names in pairs({
  string = "fill stroke text anchor id region title",
  number = "width x y index radius size angle sweep opacity",
  boolean = "open bold",
  table = "lines transform clip",
  userdata = "shapes",
}) do
  for name in names:gmatch("%S+") do
    RULES[name] = kinds
  end
end

local NEEDS = { circle = "radius", wedge = "radius", text = "text size" }

display.RULES, display.NEEDS = RULES, NEEDS

return display
