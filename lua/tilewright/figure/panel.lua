-- Layers, and the panels in which they are drawn over each other at one scale.
local check = require("tilewright.base.check")
local declared = require("tilewright.figure.options")
local items = require("tilewright.figure.items")

---What the layers of a panel know of it, and tell each other.
---@class tw.View: tw.Style
---@field scale number pixels for each unit of the layers' own coordinates
---@field matrix number[] from those to pixels
---@field point fun(x: number, y: number): number, number the same, as a function
---@field legends tw.Legend[] add to it
---@field fills table<string, string> the colour under each region, by id
---@field has table<string, boolean> the names of the panel's layers
---@field labelled boolean whether regions' labels are drawn
---@field bounds tw.Box of the layers
---@field frame? tw.Box the part of them that a zoom shows
---@field window tw.Box the panel in pixels, whose top is less than its bottom
---@field between? { [integer]: { scale: number, frame?: tw.Box }, share: number } two views of a zoom
---@field glyphs table[] those drawn
---@field facts { map: tw.Map, title: string, source: tw.Source }[] what a region's tooltip tells
---@field group tw.Item all that was drawn, with a group for each layer
---@field tiles? tw.Item that of the tiles
---@field layout? tw.Layout theirs
---@field placing? { own: tw.Placing, scales: tw.Scales, group: tw.Item, several: boolean } glyphs on the true map

---What tw.draw gives.
---@class tw.Layer
---@field name string
---@field bounds tw.Box
---@field space? string layers of different spaces cannot share a panel
---@field subject? tw.Map|tw.Layout
---@field margin? number how far it may reach beyond its bounds, as a share of the figure's width
---@field busiest? fun(): tw.Point where a zoom would show most
---@field has_legend? boolean whether to keep room for one
---@field prepare? fun(view: tw.View) called before any layer is drawn
---@field draw fun(view: tw.View): tw.Item[]
local Layer = { __name = "tw.Layer" }

---@class tw.Panel
---@field title string|false
---@field subtitle string|false
---@field span integer
---@field layers tw.Layer[]
---@field bounds tw.Box
---@field has_legend boolean
---@field margin number
---@field zoom number
---@field centre tw.Point|false
---@field between table|false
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

---@param layers tw.Layer[]
---@param centre tw.Point|string
---@param box tw.Box
---@return tw.Point
local function point_of(layers, centre, box)
  if type(centre) == "table" then
    local point = {
      x = check.value("the centre's x", centre.x, "number"),
      y = check.value("the centre's y", centre.y, "number"),
    }
    local map = check.kind(layers[1].subject) == "tw.Map" and layers[1].subject
    point = map and require("tilewright.io.read.projection").point(point, map.crs) or point
    if point.x < box.left or point.x > box.right or point.y < box.bottom or point.y > box.top then
      check.fail(
        "the centre %s,%s lies outside the map: name a region, or give a longitude and latitude",
        centre.x,
        centre.y
      )
    end
    return point
  end
  local subject = layers[1].subject
    or check.fail("there are no regions here: give a point as the centre")
  local is_map = check.kind(subject) == "tw.Map"
  local region = (is_map and subject or subject.map):_find("the centre", centre)
  return is_map and subject:interior_points()[region] or subject:tile(region)
end

---One of several pictures in a figure.
---@param description tw.PanelOptions
---@return tw.Panel
---@usage tw.figure({ tw.panel({ title = "Map", tw.draw.map(map) }), tw.panel({ title = "Tiles", tw.draw.tiles(layout) }) })
function panel.new(description)
  local options = check.options(
    "tw.panel",
    check.value("tw.panel: the argument", description, "table"),
    declared.panel,
    true
  )
  local layers, has_legend, space, margin = panel.contents(description), false, nil, 0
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
    margin = math.max(margin, layer.margin or 0)
    box.left, box.right =
      math.min(box.left, layer.bounds.left), math.max(box.right, layer.bounds.right)
    box.bottom, box.top =
      math.min(box.bottom, layer.bounds.bottom), math.max(box.top, layer.bounds.top)
  end
  if not (box.right > box.left and box.top > box.bottom) then
    check.fail("there is nothing to draw: add a layer, such as tw.draw.tiles(layout)")
  end
  local fields =
    { layers = layers, bounds = box, has_legend = has_legend, margin = margin, between = false }
  fields.centre = options.centre and point_of(layers, options.centre, box) or false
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

---@package
---@param changes table
---@return tw.Panel
function Panel:_with(changes)
  return setmetatable(check.merge(self, changes), Panel)
end

---@package
---@return tw.Point|false
function Panel:_busiest()
  for _, layer in ipairs(self.layers) do
    if layer.busiest then
      return layer.busiest()
    end
  end
  return {
    x = (self.bounds.left + self.bounds.right) / 2,
    y = (self.bounds.bottom + self.bounds.top) / 2,
  }
end

---@param box tw.Box
---@param scale number at which all of it shows
---@param camera { zoom: number, centre: tw.Point|false }
---@return { scale: number, frame?: tw.Box }
local function seen_by(box, scale, camera)
  local across, up =
    (box.right - box.left) / camera.zoom / 2, (box.top - box.bottom) / camera.zoom / 2
  local x, y = (box.left + box.right) / 2, (box.bottom + box.top) / 2
  x, y = camera.centre and camera.centre.x or x, camera.centre and camera.centre.y or y
  return {
    scale = scale * camera.zoom,
    frame = camera.zoom > 1
        and { left = x - across, right = x + across, bottom = y - up, top = y + up }
      or nil,
  }
end

---Draws the layers within a window, which holds their margin too.
---@package
---@param style tw.Style
---@param window tw.Box
---@param margin number pixels
---@param legends tw.Legend[] is added to
---@return tw.View
function Panel:_draw(style, window, margin, legends)
  local whole = (window.right - window.left - 2 * margin) / (self.bounds.right - self.bounds.left)
  local view = check.merge(style, seen_by(self.bounds, whole, self), {
    bounds = self.bounds,
    window = window,
    legends = legends,
    fills = {},
    has = {},
    glyphs = {},
    facts = {},
    labelled = false,
    group = { kind = "group", id = items.id(style, "panel") },
  })
  local scale, box = view.scale, view.frame or self.bounds
  local dx, dy = window.left + margin - scale * box.left, window.top + margin + scale * box.top
  view.matrix = { scale, 0, dx, 0, -scale, dy }
  function view.point(x, y)
    return dx + scale * x, dy - scale * y
  end
  view.between = self.between
      and {
        seen_by(self.bounds, whole, self.between[1]),
        seen_by(self.bounds, whole, self.between[2]),
        share = self.between.share,
      }
    or nil
  if view.frame then
    local outline = items.rectangle(
      window.left,
      window.top,
      window.right - window.left,
      window.bottom - window.top,
      style.paper
    )
    view.group.x, view.group.y, view.group.clip = outline.x, outline.y, outline.lines
  end
  for _, layer in ipairs(self.layers) do
    view.has[layer.name] = true
  end
  for _, layer in ipairs(self.layers) do
    if layer.prepare then
      layer.prepare(view)
    end
  end
  for i, layer in ipairs(self.layers) do
    local list = check.value("what a layer's `draw` returns", layer.draw(view), "table")
    view.group[i] = table.move(
      list,
      1,
      #list,
      1,
      { kind = "group", id = items.id(style, layer.name), transform = list.transform }
    )
    if layer.name == "tiles" and not view.tiles then
      view.tiles, view.layout = view.group[i], layer.subject
    elseif view.placing and not view.placing.group then
      view.placing.group = view.group[i]
    end
  end
  return view
end

return panel
