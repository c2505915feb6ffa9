-- What lies around glyphs on the true map: the land, each area's outline, and names.
local geometry = require("tilewright.native.geometry")
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local report = require("tilewright.base.report")

local ground = {}

---@param style tw.Style
---@return { land: string, context: string, outline: string, zone: string }
function ground.colours(style)
  return oklab.is_dark(style.paper)
      and {
        land = oklab.over("#ffffff1c", style.paper),
        context = "#ffffff1c",
        outline = "#85858a",
        zone = "#d0d0d0",
      }
    or {
      land = oklab.over("#5c503412", style.paper),
      context = "#5c503426",
      outline = "#a3a19b",
      zone = "#55555a",
    }
end

---@param arcs { lines: tw.Shapes, sides: integer[] }
---@param owner table<integer, any> of each region, if any
---@param stroke string
---@param width number
---@param inland? boolean leaves out the coast
---@return tw.Item? item the borders between different owners
local function borders(arcs, owner, stroke, width, inland)
  local sides, chosen = arcs.sides, {}
  for arc = 1, #sides // 2 do
    if
      owner[sides[2 * arc - 1]] ~= owner[sides[2 * arc]] and not (inland and sides[2 * arc] == 0)
    then
      chosen[#chosen + 1] = arc
    end
  end
  local lines = chosen[1] and geometry.select(arcs.lines, chosen, lists.fill(#chosen, 1))
  return lines
    and { kind = "path", shapes = lines, index = 1, open = true, stroke = stroke, width = width }
end

---A detailed map is filled region by region, since dissolving it would take longer than all the rest.
---@param map tw.Map
---@param fill string
---@param view tw.View
---@return tw.Item
local function land(map, fill, view)
  local shapes, tolerance = map:_drawn_shapes(view.scale)
  if tolerance == 0 or map:is_points() then
    local outline = map:_for_picture(map:outline(), view.scale)
    return { kind = "path", shapes = outline, index = 1, fill = fill }
  end
  local group = { kind = "group" }
  for region = 1, map.count do
    -- The stroke covers the seams between regions.
    group[region] =
      { kind = "path", shapes = shapes, index = region, fill = fill, stroke = fill, width = 1 }
  end
  return group
end

---Whether all the regions have been given one fill.
---@param map tw.Map
---@param view tw.View
---@return boolean
local function is_plain(map, view)
  for _, id in ipairs(map.ids) do
    if view.fills[id] ~= view.fills[map.ids[1]] then
      return false
    end
  end
  return true
end

---@class tw.Ground
---@field map tw.Map
---@field areas? tw.Area[] to outline; without them, only the coast is
---@field context boolean draws the regions' own borders
---@field zones integer[]|false

---@param what tw.Ground
---@param view tw.View
---@return tw.Item
function ground.draw(what, view)
  local map, paint = what.map, ground.colours(view)
  local arcs = map:_drawn_arcs(view.scale)
  local group, owner =
    { kind = "group", id = items.id(view, "areas"), transform = view.matrix },
    lists.fill(map.count, true)
  if not view.has.map then
    group[1] = land(map, paint.land, view)
  end
  group[#group + 1] = what.context
      and borders(arcs, lists.range(map.count), paint.context, 0.6 * view.unit, true)
    or nil
  for _, area in ipairs(what.areas or {}) do
    for _, region in ipairs(area.regions) do
      owner[region] = area
    end
  end
  local coloured = view.has.map and not (view.has.borders and is_plain(map, view))
  -- A dark line in a light one shows on any fill, but would wipe out a thick border below it.
  if coloured and not view.has.borders then
    group[#group + 1] = borders(arcs, owner, view.paper .. "cc", 2.8 * view.unit)
  end
  group[#group + 1] = borders(arcs, owner, coloured and paint.zone or paint.outline, view.unit)
  if what.zones then
    for region, area in ipairs(owner) do -- a zone's border within an area would only mislead
      owner[region] = what.zones[area == true and region or area.regions[1]]
    end
    group[#group + 1] = borders(arcs, owner, paint.zone, 1.3 * view.unit, true)
  end
  return group
end

---An area's name: that of its largest region, and how many more it has.
---@param map tw.Map
---@param names string[]
---@param area tw.Area
---@return string
function ground.name(map, names, area)
  local sizes, largest = map:areas(), area.regions[1]
  for _, region in ipairs(area.regions) do
    largest = sizes[region] > sizes[largest] and region or largest
  end
  return names[largest]:gsub("%c+", " ") .. (area.count > 1 and " + " .. area.count - 1 or "")
end

---Names below or above the glyphs, wherever they cover no glyph and no other name.
---@param glyphs { x: number, y: number, radius: number, area: tw.Area }[]
---@param name_of fun(area: tw.Area): string
---@param view tw.View
---@return tw.Item
function ground.labels(glyphs, name_of, view)
  local group, size = { kind = "group", id = items.id(view, "labels") }, 12.5 * view.unit
  local taken = lists.map(glyphs, function(glyph)
    return { x = glyph.x, y = glyph.y, across = 0.9 * glyph.radius, up = 0.95 * glyph.radius }
  end)
  for _, glyph in ipairs(glyphs) do
    local name = name_of(glyph.area)
    local across = items.text_width(view, name) * size / 2
    local beside, below = glyph.radius + across + 0.3 * size, glyph.radius + 0.7 * size
    for _, step in ipairs({ { 0, below }, { 0, -below }, { beside, 0 }, { -beside, 0 } }) do
      local box =
        { x = glyph.x + step[1], y = glyph.y + step[2], across = across, up = 0.55 * size }
      local free = box.x - across >= view.window.left
        and box.x + across <= view.window.right
        and box.y - box.up >= view.window.top
        and box.y + box.up <= view.window.bottom
      for _, other in ipairs(free and taken or {}) do
        free = free
          and (
            math.abs(other.x - box.x) >= other.across + across
            or math.abs(other.y - box.y) >= other.up + box.up
          )
      end
      if free then
        taken[#taken + 1] = box
        group[#group + 1] = {
          kind = "text",
          text = name,
          x = box.x,
          y = box.y + items.DROP * size,
          size = size,
          anchor = "middle",
          fill = view.ink,
          stroke = view.paper .. "cc",
          width = 0.22 * size,
        }
        break
      end
    end
  end
  if #group < #glyphs then
    report.note(
      "names that have no room are left out: draw the figure wider, or use shorter labels"
    )
  end
  return group
end

return ground
