-- Glyphs on the true map.
local areas = require("tilewright.figure.areas")
local blend = require("tilewright.figure.blend")
local data = require("tilewright.model.areas.data")
local ground = require("tilewright.figure.glyphs.ground")
local indicators = require("tilewright.figure.glyphs.indicators")
local items = require("tilewright.figure.items")
local legend = require("tilewright.figure.glyphs.legend")
local lists = require("tilewright.base.lists")
local look = require("tilewright.figure.glyphs.look")
local placements = require("tilewright.figure.glyphs.placements")
local scales = require("tilewright.figure.glyphs.scales")

---@class tw.Placing: tw.PlacingOptions
---@field look tw.Look
---@field tree? tw.AreaTree
---@field fixed? tw.Area[] the areas of a placement without a tree
---@field side? number of the grid's squares

local on_map = {}

---The least area that the estimate gives, in squares around a glyph; and the pixels between glyphs.
on_map.ESTIMATE, on_map.GAP = 0.9, 1

---@param own tw.Placing
---@param view tw.View
---@return number radius in pixels, without the indicator
function on_map.radius(own, view)
  return math.min(
    own.size / 200 * view.width,
    own.side and 0.48 * own.side * view.scale / indicators.REACH[own.indicator] or math.huge
  )
end

---@param own tw.Placing
---@param view tw.View
---@param camera { scale: number, frame?: tw.Box }
---@return tw.Area[]
local function areas_in(own, view, camera)
  if own.fixed then
    local seen, box = {}, camera.frame
    for _, area in ipairs(own.fixed) do
      seen[#seen + 1] = (
        not box
        or area.x >= box.left
          and area.x <= box.right
          and area.y >= box.bottom
          and area.y <= box.top
      )
          and area
        or nil
    end
    return seen
  end
  local reach = on_map.radius(own, view) * indicators.REACH[own.indicator]
  local pixels = own.min_area and own.min_area / 100 * view.picture_area()
    or on_map.ESTIMATE * (2 * reach) ^ 2
  return own.tree:select({
    min_area = pixels / camera.scale ^ 2,
    radius = (reach + on_map.GAP / 2) / camera.scale,
    view = camera.frame,
  })
end

---@param shown tw.Area[]
---@return integer most regions in one
---@return integer singles areas of one region
local function density(shown)
  local most, singles = 1, 0
  for _, area in ipairs(shown) do
    most, singles = math.max(most, area.count), singles + (area.count == 1 and 1 or 0)
  end
  return most, singles
end

---@param own tw.Placing
---@param view tw.View
---@return tw.Item?
local function grid_lines(own, view)
  local half = own.side and own.side / 2
  return half
    and {
      kind = "path",
      transform = view.matrix,
      stroke = ground.colours(view).outline,
      width = view.unit,
      lines = lists.map(own.fixed, function(area)
        return lists.move(
          { { x = -1, y = -1 }, { x = 1, y = -1 }, { x = 1, y = 1 }, { x = -1, y = 1 } },
          { x = 0, y = 0 },
          area,
          half
        )
      end),
    }
end

---@param own tw.Placing
---@param view tw.View
---@return tw.Item[]
local function draw(own, view)
  local map, radius, moving = own.look.data.map, on_map.radius(own, view), own.tree and view.between
  local shown = areas_in(own, view, moving and view.between[2] or view)
  local before = moving and areas_in(own, view, view.between[1])
  local shared, most, singles = scales.of(own.look, shown), density(shown)
  if moving then
    shared = blend.scales(scales.of(own.look, before), shared, view.between.share)
    most = math.floor(0.5 + most + (density(before) - most) * (1 - view.between.share))
  end
  local top = indicators.top(own, most)
  local group, drawn = { kind = "group", id = items.id(view, "marks") }, {}
  for i, area in
    ipairs(moving and blend.areas(own.tree, before, shown, view.between.share) or shown)
  do
    local x, y = view.point(area.x, area.y)
    local list, inner, reach =
      indicators.draw(own.indicator, indicators.share(area.count, top), radius, view)
    local marks = look.marks(own.look, shared, area, { radius = inner }, view)
    group[i] = items.at(table.move(marks, 1, #marks, #list + 1, list), x, y)
    group[i].opacity, group[i].region =
      area.opacity, area.count == 1 and map.ids[area.regions[1]] or nil
    drawn[i] = { x = x, y = y, radius = reach, area = area, look = own.look }
  end
  table.move(drawn, 1, #drawn, #view.glyphs + 1, view.glyphs)
  local outlined = own.tree and (moving and view.between.share < 0.5 and before or shown)
  local list = {
    ground.draw(
      { map = map, areas = outlined, context = own.borders, zones = own.tree and own.tree._zones },
      view
    ),
  }
  list[#list + 1] = grid_lines(own, view)
  list[#list + 1] = group
  if own.label or own.label == nil and not moving and #shown <= 150 and 2 * singles >= #shown then
    local names = own.label and own.label ~= true and map:texts(own.label) or map.names
    list[#list + 1] = ground.labels(#drawn <= 3000 and drawn or {}, function(area)
      return ground.name(map, names, area)
    end, view)
  end
  local key = top > 1 and own.indicator ~= "none" and legend.indicator(own.indicator, top, radius)
    or nil
  legend.add(
    view,
    own.look,
    shared,
    shown,
    { most > 1 and data.described(own.look.data) or nil },
    key
  )
  view.placing = { own = own, scales = shared, several = view.placing ~= nil }
  return list
end

---Where a glyph hides most regions.
---@param own tw.Placing
---@return tw.Point
local function busiest(own)
  local map = own.look.data.map
  local box, best = map:bounds(), nil
  local reach = math.max(box.right - box.left, box.top - box.bottom) / 12
  for _, area in ipairs(own.tree and own.tree:select({ min_area = reach ^ 2 }) or own.fixed) do
    best = (not best or area.count > best.count) and area or best
  end
  return best
end

---@param own_look tw.Look
---@param tree tw.AreaTree?
---@param options tw.PlacingOptions checked
---@return tw.Layer
function on_map.layer(own_look, tree, options)
  local own = {
    look = own_look,
    tree = tree,
    size = options.size,
    min_area = options.min_area,
    label = options.label,
  }
  own.indicator, own.borders =
    options.indicator, options.borders or options.borders == nil and not tree
  if not tree then
    own.fixed, own.side = placements[options.placement](own_look.data, options.cells)
  end
  return areas.layer(own_look.data.map, {
    name = "glyphs",
    has_legend = own_look.legend,
    margin = own.size / 200 * indicators.REACH[own.indicator],
    busiest = function()
      return busiest(own)
    end,
    draw = function(view)
      return draw(own, view)
    end,
  })
end

return on_map
