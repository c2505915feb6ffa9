-- tw.draw: the layers of a figure.
local areas = require("tilewright.picture.areas")
local check = require("tilewright.util.check")
local workings = require("tilewright.picture.workings")

---@class tw.draw
local draw = {
  tiles = areas.tiles,
  map = areas.map,
  borders = areas.borders,
  circles = require("tilewright.picture.circles"),
  labels = require("tilewright.picture.labels"),
  draft = workings.draft,
  parts = workings.parts,
  costs = workings.costs,
  frontier = require("tilewright.picture.curve"),
}

local ITEM =
  { kind = { "string", required = true, choices = { "path", "circle", "text", "group" } } }
for kinds, names in pairs({
  string = "fill stroke text anchor id region title",
  number = "width x y index radius size angle",
  boolean = "open bold",
  table = "lines transform",
  userdata = "shapes",
}) do
  for name in names:gmatch("%S+") do
    ITEM[name] = kinds
  end
end

---@param list tw.Item[]
---@param depth integer
---@return tw.Item[]
local function checked(list, depth)
  for _, item in ipairs(check.value("what a custom layer returns", list, "table")) do
    check.options(
      "an item of a custom layer",
      check.value("each item of a custom layer", item, "table"),
      ITEM,
      true
    )
    if depth < 32 then
      checked(item, depth + 1)
    end
  end
  return list
end

---A layer of your own, over a layout or a map.
---@param subject tw.Layout|tw.Map
---@param paint fun(view: tw.View): tw.Item[]
---@return tw.Layer
function draw.custom(subject, paint)
  check.value("tw.draw.custom: the first argument", subject, "tw.Layout|tw.Map")
  check.value("tw.draw.custom: the second argument", paint, "function")
  return areas.layer(subject, {
    name = "custom",
    draw = function(view)
      return checked(paint(view), 1)
    end,
  })
end

return check.strict("tw.draw", draw)
