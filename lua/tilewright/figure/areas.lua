-- Layers of filled areas and their borders: the tiles of a layout, or the true map.
local check = require("tilewright.base.check")
local colour = require("tilewright.figure.colour")
local declare = require("tilewright.base.options").declare
local geometry = require("tilewright.native.geometry")
local items = require("tilewright.figure.items")
local legend = require("tilewright.figure.legend")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local panel = require("tilewright.figure.panel")

local areas = {}

local FILL = "string|table|function|tw.Colouring"

---A layer over a layout's tiles or over a map.
---@param subject tw.Layout|tw.Map
---@param fields table
---@return tw.Layer
function areas.layer(subject, fields)
  local is_map = check.kind(subject) == "tw.Map"
  fields.space = is_map and "a map" or "tiles"
  fields.bounds = is_map and subject:bounds() or subject:_used_bounds()
  fields.subject = subject
  return panel.layer(fields)
end

---A layer that fills each region, and explains the colours.
---@param where string
---@param subject tw.Layout|tw.Map
---@param options { fill?: tw.Fill, legend: boolean }
---@param outline fun(view: tw.View, region: integer): tw.Item
---@param mark_missing? fun(view: tw.View, region: integer, stroke: string): tw.Item
---@return tw.Layer
local function filled(where, subject, options, outline, mark_missing)
  local map = check.kind(subject) == "tw.Map" and subject or subject.map
  local colouring = colour._resolve(where .. ": fill", options.fill or colour.location())
  local colours, legends = colouring:of(map)
  for _, own in ipairs(colours) do
    if not own then
      legends[#legends + 1] = legend._missing
      break
    end
  end
  legends = options.legend and legends or {}
  local function draw(view)
    local list, marks = { transform = view.matrix }, {}
    local blank, stroke = legend._missing_paint(view)
    for region, id in ipairs(map.ids) do
      local item = outline(view, region)
      item.kind, item.fill, item.title = "path", colours[region] or blank, map.names[region]
      item.id, item.region = items.id(view, "region-" .. id), id
      list[region], view.fills[id] = item, item.fill
      marks[#marks + 1] = not colours[region]
          and mark_missing
          and mark_missing(view, region, stroke)
        or nil
    end
    view.facts[#view.facts + 1] = colouring._fact and check.merge(colouring._fact, { map = map })
      or nil
    table.move(legends, 1, #legends, #view.legends + 1, view.legends)
    return table.move(marks, 1, #marks, #list + 1, list)
  end
  return areas.layer(
    subject,
    { name = where:match("%w+$"), has_legend = #legends > 0, draw = draw }
  )
end

---@class tw.TilesOptions
local TILES_RULES = declare("tw.TilesOptions", {

  {
    "fill",
    type = FILL,
    lua = "tw.Fill",
    default_text = "by location",
    help = "the tiles' colours",
  },
  {
    "gap",
    type = "number",
    min = 0,
    max = 0.8,
    default_text = "a thin line",
    help = "between tiles, as a share of their width",
  },
  { "legend", type = "boolean", default = true, help = "explain the colours" },
})

---A layout's tiles.
---@param layout tw.Layout
---@param options? tw.TilesOptions
---@return tw.Layer
---@usage tw.draw.tiles(layout, { fill = "#88aacc", gap = 0.1 })
function areas.tiles(layout, options)
  local where = "tw.draw.tiles"
  check.value(where .. ": the first argument", layout, "tw.Layout")
  options = check.options(where, options, TILES_RULES)
  local tiling, cells = layout.tiles.tiling, lists.pick(layout.tiles.cells, layout.tile_of)
  local holdings, zero = layout:_holdings(), { x = 0, y = 0 }
  local function outline(view, region)
    local gap = options.gap or math.min(0.05, (0.5 * view.unit + 0.025 * view.scale) / view.scale)
    return {
      lines = lists.map(lists.pick(layout.tiles.cells, holdings[region]), function(tile)
        return lists.move(tiling:cell(tile.col, tile.row).corners, zero, tile, 1 - gap)
      end),
    }
  end
  return filled(where, layout, options, outline, function(view, region, stroke)
    local x, y, reach = cells[region].x, cells[region].y, 0.62 * tiling.radius
    return items.line(
      x - reach,
      y - reach,
      x + reach,
      y + reach,
      stroke,
      math.min(view.unit, view.scale / 12)
    )
  end)
end

---The true map. Points are drawn as their Voronoi cells.
---@param map tw.Map
---@param options? { fill?: tw.Fill, stroke?: string, width?: number, legend?: boolean }
---@return tw.Layer
---@usage tw.draw.map(map, { fill = tw.colour.sequential("high") })
function areas.map(map, options)
  local where = "tw.draw.map"
  check.value(where .. ": the first argument", map, "tw.Map")
  options = check.options(where, options, {
    fill = FILL,
    stroke = "string",
    width = { "number", default = map.count > 1000 and 0.3 or 0.8, min = 0 },
    legend = { "boolean", default = type(options) == "table" and options.fill ~= nil },
  })
  local stroke = options.stroke and oklab.check(where .. ": stroke", options.stroke)
  return filled(where, map, options, function(view, region)
    return {
      shapes = map:_drawn_shapes(view.scale),
      index = region,
      stroke = stroke or view.paper,
      width = options.width * view.unit,
    }
  end)
end

---Joins segments end to end, so that an editor shows a few borders and not thousands of edges.
---@param segments tw.Point[][]
---@return tw.Point[][]
local function chained(segments)
  local function key(point)
    return lists.point_key(point.x, point.y)
  end
  local starting, ending, used, lines = {}, {}, {}, {}
  for _, segment in ipairs(segments) do
    starting[key(segment[1])], ending[key(segment[2])] = starting[key(segment[1])] or {}, true
    table.insert(starting[key(segment[1])], segment)
  end
  for _, loops in ipairs({ false, true }) do
    for _, segment in ipairs(segments) do
      local line = not used[segment] and (loops or not ending[key(segment[1])]) and { segment[1] }
      while line and segment do
        used[segment], line[#line + 1] = true, segment[2]
        local onward = starting[key(segment[2])] or {}
        repeat
          segment = table.remove(onward)
        until not used[segment]
      end
      lines[#lines + 1] = line or nil
    end
  end
  return lines
end

---@param layout tw.Layout
---@param zone_of integer[]
---@param outer boolean
---@return tw.Point[][]
local function tile_borders(layout, zone_of, outer)
  local tiles, segments = layout.tiles, {}
  for index, region in ipairs(layout.region_of) do
    local tile = tiles.cells[index]
    local corners = tiles.tiling:cell(tile.col, tile.row).corners
    for k, beside in ipairs(region > 0 and tiles:beside(index) or {}) do
      local other = zone_of[layout.region_of[beside]]
      if other and other > zone_of[region] or not other and outer then
        local a, b = corners[k], corners[k % #corners + 1]
        segments[#segments + 1] =
          { { x = tile.x + a.x, y = tile.y + a.y }, { x = tile.x + b.x, y = tile.y + b.y } }
      end
    end
  end
  return chained(segments)
end

---The borders between a map's zones, without its coast, as one shape.
---@param map tw.Map
---@param zone_of integer[]
---@param scale number
---@return tw.Shapes
local function inland_borders(map, zone_of, scale)
  local arcs, chosen = map:_drawn_arcs(scale), {}
  for arc = 1, #arcs.lines do
    local a, b = arcs.sides[2 * arc - 1], arcs.sides[2 * arc]
    if b > 0 and zone_of[a] ~= zone_of[b] then
      chosen[#chosen + 1] = arc
    end
  end
  return geometry.select(arcs.lines, chosen, lists.fill(#chosen, 1))
end

---@class tw.BordersOptions
local BORDERS_RULES = declare("tw.BordersOptions", {

  { "by", type = "source", help = "the zones; without it, just the outline" },
  { "stroke", help = "a colour" },
  { "width", type = "number", min = 0, help = "in pixels of a figure that is 1,600 wide" },
  { "outer", type = "boolean", default = true, help = "draw the outline too" },
})

---Thick lines around zones.
---@param subject tw.Layout|tw.Map
---@param options? tw.BordersOptions
---@return tw.Layer
---@usage tw.draw.borders(layout, { by = "division" })
function areas.borders(subject, options)
  local where = "tw.draw.borders"
  local is_map = check.kind(
    check.value(where .. ": the first argument", subject, "tw.Layout|tw.Map")
  ) == "tw.Map"
  options = check.options(where, options, BORDERS_RULES)
  local map = is_map and subject or subject.map
  local by = options.by or lists.fill(map.count, 1)
  local stroke = options.stroke and oklab.check(where .. ": stroke", options.stroke)
  local zone_of = lists.group(map:texts(by))
  local zones = is_map and options.outer and map:_zone_shapes(by)
  local lines = not is_map and tile_borders(subject, zone_of, options.outer)
  local function draw(view)
    local shapes
    if zones then
      shapes = map:_for_picture(zones, view.scale)
    elseif is_map then
      shapes = inland_borders(map, zone_of, view.scale)
    end
    local usual = is_map and 1.2 * view.unit
      or math.min(0.6 * view.unit + 0.06 * view.scale, 4.5 * view.unit)
    local list = lists.fill(is_map and #shapes or 1, function(i)
      local item = is_map and { shapes = shapes, index = i, open = not zones }
        or { lines = lines, open = true }
      item.kind, item.stroke, item.width =
        "path",
        stroke or (view.has.tiles or view.has.map) and "#1d1d1f" or view.ink,
        options.width and options.width * view.unit or usual
      return item
    end)
    list.transform = view.matrix
    return list
  end
  return areas.layer(subject, { name = "borders", draw = draw })
end

return areas
