-- Layers, and the panels in which they are drawn over each other at one scale.
local check = require("tilewright.util.check")
local items = require("tilewright.picture.items")

---What the layers of a panel know of it, and tell each other.
---@class tw.View: tw.Style
---@field scale number pixels for each unit of the layers' own coordinates
---@field matrix number[] from those to pixels
---@field point fun(x: number, y: number): number, number the same, as a function
---@field legends tw.Legend[] add to it
---@field fills table<string, string> the colour under each region, by id
---@field has table<string, boolean> the names of the panel's layers
---@field labelled boolean whether regions' labels are drawn

---@class tw.Layer
---@field name string
---@field bounds tw.Box
---@field space? string layers of different spaces cannot share a panel
---@field has_legend? boolean whether to keep room for one
---@field prepare? fun(view: tw.View) called before any layer is drawn
---@field draw fun(view: tw.View): tw.Item[]
local Layer = { __name = "tw.Layer" }

---@class tw.PanelOptions: { [integer]: tw.Layer }
---@field title? string
---@field subtitle? string
---@field span? integer how many of the figure's columns it takes

---@class tw.Panel
---@field title string|false
---@field subtitle string|false
---@field span integer
---@field layers tw.Layer[]
---@field bounds tw.Box
---@field has_legend boolean
local Panel = check.class("tw.Panel")

local panel = {}

---@param fields tw.Layer
---@return tw.Layer
function panel.layer(fields)
  return setmetatable(fields, Layer)
end

---The list part of a description. False is skipped, so that `wanted and layer` works.
---@param description table
---@return any[]
function panel.contents(description)
  local positions, list = {}, {}
  for key, value in pairs(description) do
    positions[#positions + 1] = value and math.type(key) == "integer" and key or nil
  end
  table.sort(positions)
  for i, position in ipairs(positions) do
    list[i] = description[position]
  end
  return list
end

---@param description tw.PanelOptions
---@return tw.Panel
function panel.new(description)
  local rules =
    { title = "string", subtitle = "string", span = { "integer", default = 1, min = 1 } }
  local options = check.options(
    "tw.panel",
    check.value("tw.panel: the argument", description, "table"),
    rules,
    true
  )
  local layers, has_legend, space = panel.contents(description), false, nil
  local box = { left = math.huge, bottom = math.huge, right = -math.huge, top = -math.huge }
  for i, layer in ipairs(layers) do
    check.value(("item %d to draw"):format(i), layer, "tw.Layer")
    if layer.space and layer.space ~= (space or layer.space) then
      check.fail(
        "%s and %s cannot be drawn over each other: give each a tw.panel",
        space,
        layer.space
      )
    end
    space, has_legend = space or layer.space, has_legend or layer.has_legend or false
    box.left, box.right =
      math.min(box.left, layer.bounds.left), math.max(box.right, layer.bounds.right)
    box.bottom, box.top =
      math.min(box.bottom, layer.bounds.bottom), math.max(box.top, layer.bounds.top)
  end
  if not (box.right > box.left and box.top > box.bottom) then
    check.fail("there is nothing to draw: add a layer, such as tw.draw.tiles(layout)")
  end
  local fields = { layers = layers, bounds = box, has_legend = has_legend }
  return setmetatable(check.merge({ title = false, subtitle = false }, options, fields), Panel)
end

---Adds the title and subtitle, and returns where they end.
---@package
---@param into tw.Item[]
---@param style tw.Style
---@param place { x: number, top: number, width: number }
---@return number bottom
function Panel:_heading(into, style, place)
  local size = math.min(23, math.max(17, place.width / style.unit / 18)) * style.unit
  local block = check.merge(place, { size = size, fill = style.ink, bold = true })
  block.top = items.paragraph(into, style, self.title, block)
  block.size, block.fill, block.bold = 0.82 * size, style.muted, false
  local bottom = items.paragraph(into, style, self.subtitle, block)
  return bottom > place.top and bottom + 0.45 * size or bottom
end

---Draws the layers with their top left corner at a point.
---@package
---@param style tw.Style
---@param left number
---@param top number
---@param scale number
---@param legends tw.Legend[] is added to
---@return tw.Item
function Panel:_draw(style, left, top, scale, legends)
  local dx, dy = left - scale * self.bounds.left, top + scale * self.bounds.top
  local view = check.merge(style, {
    scale = scale,
    matrix = { scale, 0, dx, 0, -scale, dy },
    point = function(x, y)
      return dx + scale * x, dy - scale * y
    end,
    legends = legends,
    fills = {},
    has = {},
    labelled = false,
  })
  for _, layer in ipairs(self.layers) do
    view.has[layer.name] = true
  end
  for _, layer in ipairs(self.layers) do
    if layer.prepare then
      layer.prepare(view)
    end
  end
  local group = { kind = "group", id = items.id(style, "panel") }
  for i, layer in ipairs(self.layers) do
    local list = check.value("what a layer's `draw` returns", layer.draw(view), "table")
    group[i] = table.move(
      list,
      1,
      #list,
      1,
      { kind = "group", id = items.id(style, layer.name), transform = list.transform }
    )
  end
  return group
end

return panel
