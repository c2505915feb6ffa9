-- Panels that show how a level of a hierarchy placed its zones (van Beusekom et al. 2023, figure 10).
local ZoneStep = require("tilewright.layouts.arrange.zone_step")
local areas = require("tilewright.figure.areas")
local check = require("tilewright.base.check")
local colour = require("tilewright.figure.colour")
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")
local panel = require("tilewright.figure.panel")

local GRID, NO_ZONE = "#8a8a8e", "#d9d9d9"

---The coarse grids of neighbouring zones overlap, so each is drawn smaller until it is clear of
---the others.
---@param step tw.ZoneStep
---@return tw.ZoneStep step with other points, and none of its methods
local function untangled(step)
  local corners = {}
  for _, zone in ipairs(step.zones) do
    corners[zone.parent] = corners[zone.parent] or {}
    local outline = zone.outline or { zone.place }
    table.move(outline, 1, #outline, #corners[zone.parent] + 1, corners[zone.parent])
  end
  local middles, sizes, scales = {}, {}, lists.fill(#corners, 1)
  for parent, points in ipairs(corners) do
    middles[parent], sizes[parent] = lists.extent(points)
    for other = 1, parent - 1 do
      local a, b = middles[parent], middles[other]
      local across = math.abs(a.x - b.x) / (sizes[parent].x + sizes[other].x + 1e-9)
      local up = math.abs(a.y - b.y) / (sizes[parent].y + sizes[other].y + 1e-9)
      local scale = math.max(1.85 * across, 1.85 * up, 0.3)
      if sizes[parent].x > 0 and sizes[other].x > 0 then
        scales[parent], scales[other] =
          math.min(scales[parent], scale), math.min(scales[other], scale)
      end
    end
  end
  local result = check.merge(step, { zones = {}, fitted = {}, sites = {} })
  for i, zone in ipairs(step.zones) do
    local middle, scale = middles[zone.parent], zone.outline and scales[zone.parent] or 1
    local function moved(point)
      return lists.move({ point }, middle, middle, scale)[1]
    end
    result.zones[i] = check.merge(zone, {
      place = moved(zone.place),
      outline = zone.outline and lists.map(zone.outline, moved),
    })
    for _, region in ipairs(zone.regions) do
      result.fitted[region], result.sites[region] =
        moved(step.fitted[region]), moved(step.sites[region])
    end
  end
  return result
end

---@param step tw.ZoneStep
---@param paint fun(list: tw.Item[], view: tw.View)
---@return tw.Layer
local function layer(step, paint)
  local box = step.layout.tiles:bounds()
  local points = { { x = box.left, y = box.bottom }, { x = box.right, y = box.top } }
  table.move(step.fitted, 1, #step.fitted, #points + 1, points)
  for _, zone in ipairs(step.zones) do
    local corners = zone.outline or {}
    table.move(corners, 1, #corners, #points + 1, points)
  end
  return panel.layer({
    name = "zones",
    space = "tiles",
    bounds = lists.bounds(points),
    draw = function(view)
      local list = {}
      paint(list, view)
      return list
    end,
  })
end

---@param view tw.View
---@param outline tw.Point[]
---@param fill string?
---@return tw.Item
local function coarse_tile(view, outline, fill)
  local ring = lists.map(outline, function(corner)
    local x, y = view.point(corner.x, corner.y)
    return { x = x, y = y }
  end)
  return { kind = "path", lines = { ring }, fill = fill, stroke = GRID, width = view.unit }
end

---@param step tw.ZoneStep
---@param colours string[] of each region
---@return tw.Layer
local function zone_layout(step, colours)
  return layer(step, function(list, view)
    for _, zone in ipairs(step.zones) do
      if zone.outline then
        list[#list + 1] = coarse_tile(view, zone.outline, colours[zone.regions[1]])
        local x, y = view.point(zone.place.x, zone.place.y)
        local _, extent = lists.extent(zone.outline)
        local room, size = 0.8 * extent.x * view.scale, 15 * view.unit
        for word in zone.key:gmatch("[^ ]+") do
          size = math.min(size, 0.99 * room / items.text_width(view, word))
        end
        local lines = items.wrap(view, zone.key, room / size)
        for i, line in ipairs(lines) do
          list[#list + 1] = {
            kind = "text",
            text = line,
            x = x - size * items.text_width(view, line) / 2,
            y = y + size * (1.15 * (i - (#lines + 1) / 2) + items.DROP),
            size = size,
            fill = "#1d1d1f",
          }
        end
      end
    end
  end)
end

---A dot for each region, over the coarse grid.
---@param step tw.ZoneStep
---@param sites tw.Point[]
---@param colours string[]
---@param least number radius, in the units of the figure
---@return tw.Layer
local function dots(step, sites, colours, least)
  return layer(step, function(list, view)
    for _, zone in ipairs(step.zones) do
      if zone.outline then
        list[#list + 1] = coarse_tile(view, zone.outline)
      end
    end
    local radius = math.max(0.16 * view.scale, least * view.unit)
    for region, site in ipairs(sites) do
      local x, y = view.point(site.x, site.y)
      list[#list + 1] = {
        kind = "circle",
        x = x,
        y = y,
        radius = radius,
        fill = colours[region],
        stroke = "#1d1d1f80",
        width = radius / 8,
      }
    end
  end)
end

---Panels that show the zones on the map, their coarse layout, their regions before and after
---shrinking by lambda, and the tiles that those claim. A step that the level skipped has none.
---@return tw.Panel[]
---@usage tw.arrange.hierarchy(map, tiles, { { by = "division" } }, { watch = function(step) tw.figure(step:panels()) end })
function ZoneStep:panels()
  local map, names, has_grid = self.layout.map, {}, false
  for _, zone in ipairs(self.zones) do
    has_grid = has_grid or zone.outline ~= nil
    for _, region in ipairs(zone.regions) do
      names[region] = zone.name
    end
  end
  local shades, colours = colour.zones(names):of(map), {}
  for _, zone in ipairs(self.zones) do
    for _, region in ipairs(zone.regions) do
      colours[region] = shades[zone.regions[1]] or NO_ZONE
    end
  end
  local list, drawn = {}, untangled(self)
  local function add(title, ...)
    list[#list + 1] = panel.new({ title = title, ... })
  end
  add(
    type(self.by) == "string" and "The zones by " .. self.by or "The zones",
    areas.map(map:with_insets(), { fill = colours }),
    areas.borders(map:with_insets(), { by = names, width = 1.5 })
  )
  if has_grid then
    add("The zone layout", zone_layout(drawn, colours))
    add("Regions fitted to their zone's tile", dots(drawn, drawn.fitted, colours, 1.2))
  end
  if self.lambda < 1 then
    add(("Each zone shrunk by λ = %.2g"):format(self.lambda), dots(drawn, drawn.sites, colours, 4))
  end
  add(
    "The tiles of each zone",
    areas.tiles(self.layout, { fill = colours }),
    areas.borders(self.layout, { by = names, width = 2 })
  )
  return list
end
