-- tw.draw: the layers of a figure.
local areas = require("tilewright.figure.areas")
local check = require("tilewright.base.check")
local items = require("tilewright.figure.items")
local workings = require("tilewright.figure.workings")

---@class tw.draw
local draw = {
  tiles = areas.tiles,
  map = areas.map,
  borders = areas.borders,
  circles = require("tilewright.figure.circles"),
  moves = require("tilewright.figure.moves"),
  area_key = require("tilewright.figure.area_key"),
  labels = require("tilewright.figure.labels"),
  glyphs = require("tilewright.figure.glyphs"),
  draft = workings.draft,
  parts = workings.parts,
  costs = workings.costs,
  frontier = require("tilewright.figure.curve"),
}

---A layer of your own, over a layout or a map.
---@param subject tw.Layout|tw.Map
---@param paint fun(view: tw.View): tw.Item[]
---@return tw.Layer
---@usage tw.draw.custom(layout, function(view) local x, y = view.point(0, 0) return { { kind = "circle", x = x, y = y, radius = 9, fill = "#cc0000" } } end)
function draw.custom(subject, paint)
  check.value("tw.draw.custom: the first argument", subject, "tw.Layout|tw.Map")
  check.value("tw.draw.custom: the second argument", paint, "function")
  return areas.layer(subject, {
    name = "custom",
    draw = function(view)
      return items.checked("a custom layer", paint(view))
    end,
  })
end

return check.strict("tw.draw", draw)
