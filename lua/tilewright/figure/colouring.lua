-- Colourings: rules that give each region a colour, each with the legend that explains it.
local check = require("tilewright.base.check")

local colouring = { SOURCE = "string|table|function" }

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

function Colouring:__tostring()
  local fact = self._fact
  local subject = fact and " by " .. (type(fact.source) == "string" and fact.source or fact.title)
  return ("colouring%s: a fill for tw.draw, and :of(map) gives its colours"):format(subject or "")
end

---@param paint fun(map: tw.Map): (string|false)[], tw.Legend[]
---@param source? tw.Source what it shows
---@param title? string
---@return tw.Colouring
function colouring.new(paint, source, title)
  return setmetatable(
    { _paint = paint, _fact = source and { source = source, title = title or "Value" } or false },
    Colouring
  )
end

---@param options { title?: string }
---@param source tw.Source
---@return string?
function colouring.title(options, source)
  return options.title or type(source) == "string" and source or nil
end

---The most zones or categories that a legend lists.
colouring.MOST_SWATCHES = 24

---@param names string[]
---@param colours string[]
---@param order integer[]
---@return { label: string, colour: string }[]
function colouring.entries(names, colours, order)
  local entries = {}
  for _, k in ipairs(order) do
    entries[#entries + 1] = names[k] ~= "" and { label = names[k], colour = colours[k] } or nil
  end
  return entries
end

return colouring
