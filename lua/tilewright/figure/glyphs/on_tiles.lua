-- A glyph on each tile of a layout, with axes along the outer tiles for charts.
local areas = require("tilewright.figure.areas")
local axis = require("tilewright.figure.axis")
local items = require("tilewright.figure.items")
local legend = require("tilewright.figure.glyphs.legend")
local lists = require("tilewright.base.lists")
local look = require("tilewright.figure.glyphs.look")
local oklab = require("tilewright.figure.oklab")
local scales = require("tilewright.figure.glyphs.scales")

---Axes need tiles of this many pixels.
local SMALLEST = 44

---The room below a label, or in the whole tile. A chart's box lies within the tile and, where tiles
---are evenly spaced, within a circle that no other tile's meets.
---@param tiling tw.Tiling
---@param view tw.View
---@return tw.Room|{ drop: number, reach: number }
local function room_of(tiling, view)
  local low, high =
    0.9 * tiling.radius, view.labelled and tiling:_label_strip() or 0.9 * tiling.radius
  local best = { width = 0, height = 0 }
  for depth = low, low / 2, -0.02 do
    local height, width = math.min(depth + high, 0.62), 0.86 * tiling:width_at(depth)
    if tiling.uneven or tiling._definition then
      height, width = depth + high, 0.92 * math.min(tiling:width_at(depth), tiling:width_at(-high))
    else
      width = math.min(width, math.sqrt(0.96 ^ 2 - height ^ 2))
    end
    if width * height > best.width * best.height * 1.001 then
      best =
        { width = width, height = height, chart_drop = view.labelled and (depth - high) / 2 or 0 }
    end
  end
  local scale = view.scale
  return {
    radius = (low + high) / 2 * scale,
    drop = (low - high) / 2 * scale,
    chart_drop = best.chart_drop * scale,
    width = best.width * scale,
    height = best.height * scale,
  }
end

---Whether no tile in use lies within a step of a tile, in a direction.
---@param layout tw.Layout
---@param tile tw.Tile
---@param x number
---@param y number
---@return boolean
local function is_bare(layout, tile, x, y)
  local tiling = layout.tiles.tiling
  local near = tiling._regular.uneven and 0.4 or 0.7
  x, y = x / tiling._stretch.x, y / tiling._stretch.y
  for _, step in ipairs(tiling:cell(tile.col, tile.row).sides) do
    local other = layout.region_of[layout.tiles:index(tile.col + step.col, tile.row + step.row)]
    if (other or 0) > 0 and step.x * x + step.y * y > near then
      return false
    end
  end
  return true
end

---@param own tw.Look
---@param range tw.Scales
---@param count integer
---@return { label: string, share: number }[]
local function ticks_of(own, range, count)
  local scale = axis.between("linear", range.low[own.shown[1]], range.high[own.shown[1]])
  local values, every = {}, math.ceil(#scale.ticks / count)
  local start = lists.index(scale.ticks, 0) or 1
  for i, tick in ipairs(scale.ticks) do
    values[#values + 1] = (i - start) % every == 0 and tick or nil
  end
  local labels = axis.labels(values, true)
  return lists.fill(#values, function(i)
    return { label = labels[i], share = scale.share(values[i]) }
  end)
end

---Grid lines on every tile, values to the left of the outer ones, and times below them.
---@param into tw.Item[]
---@param at { layout: tw.Layout, tile: tw.Tile, room: tw.Room, ticks: table[], times?: string[] }
---@param view tw.View
local function add_axes(into, at, view)
  local tiling, room, size =
    at.layout.tiles.tiling, at.room, math.min(0.16 * view.scale, 14 * view.unit)
  local function label(text, x, y, anchor)
    into[#into + 1] = {
      kind = "text",
      text = text,
      x = x,
      y = y + items.DROP * size,
      size = size,
      fill = view.muted,
      anchor = anchor,
    }
  end
  local bare = is_bare(at.layout, at.tile, -1, 0)
  local left = -tiling:width_at(0) / 2
  if tiling._regular.uneven then
    left = lists.bounds(tiling:cell(at.tile.col, at.tile.row).corners).left
  end
  for _, tick in ipairs(at.ticks) do
    local y = room.height * (0.5 - tick.share)
    table.insert(
      into,
      1,
      items.line(-room.width / 2, y, room.width / 2, y, view.muted .. "30", 0.7 * view.unit)
    )
    if bare then
      label(tick.label, left * view.scale - 0.2 * size, y, "end")
    end
  end
  if at.times and is_bare(at.layout, at.tile, 0, -1) then
    local y, first, last = -room.chart_drop, at.times[1], at.times[#at.times]
    for _, corner in ipairs(tiling:cell(at.tile.col, at.tile.row).corners) do
      y = math.max(y, -corner.y * view.scale - room.chart_drop)
    end
    local across = 0.8 * view.scale * tiling._stretch.x
    size = math.min(size, across / items.text_width(view, first .. "  " .. last))
    local reach = math.max(0.9 * room.width, items.text_width(view, first .. "  " .. last) * size)
      / 2
    label(first, -reach, y + 0.6 * size, "start")
    label(last, reach, y + 0.6 * size, "end")
  end
end

---Where each glyph has its own scale, its highest value is written in its corner.
---@param own tw.Look
---@param values (number|false)[]
---@param room tw.Room
---@param view tw.View
---@return tw.Item?
local function peak_of(own, values, room, view)
  local range, size = scales.free(own, values), math.min(0.12 * view.scale, 12 * view.unit)
  local k, first = own.shown[1], values[own.shown[1]]
  local left = not first or first < (range.low[k] + range.high[k]) / 2
  return range.common
      and range.high[k] >= range.low[k]
      and lists.known(values)[1]
      and {
        kind = "text",
        text = legend.number(range.high[k]),
        x = (left and -0.5 or 0.5) * room.width,
        y = -room.height / 2 + 0.8 * size,
        size = size,
        fill = view.muted,
        anchor = left and "start" or "end",
      }
    or nil
end

---@param layout tw.Layout
---@param own tw.Look
---@param axes boolean
---@return tw.Layer
return function(layout, own, axes)
  local map, is_chart = layout.map, own.glyph == "line" or own.glyph == "bar"
  local each = lists.fill(map.count, function(region)
    return { count = 1, regions = { region }, values = lists.field(own.data.columns, region) }
  end)
  local shared, free = scales.of(own, each), own.range == "free" and not own.domain
  axes = axes and is_chart
  local function draw(view)
    local list, room = {}, room_of(layout.tiles.tiling, view)
    local ruled = axes and view.scale >= SMALLEST
    local ticks = ruled
        and shared.common
        and not free
        and ticks_of(own, shared, room.height > 56 and 4 or 3)
      or {}
    local drop = is_chart and room.chart_drop or room.drop
    local reach = is_chart and math.sqrt(room.width ^ 2 + room.height ^ 2) / 2 + 0.015 * view.scale
      or room.radius
    if layout.tiles.tiling.uneven then
      reach = math.min(reach, layout.tiles.tiling.radius * view.scale - math.abs(drop))
    end
    if type(own.glyph) == "function" then
      room.width, room.height = nil, nil
    end
    for region, area in ipairs(each) do
      local tile = layout.tiles.cells[layout.tile_of[region]]
      local x, y = view.point(tile.x, tile.y)
      local marks = look.marks(own, shared, area, room, view)
      if ruled and (lists.known(area.values)[1] or not is_bare(layout, tile, 1, 0)) then
        add_axes(marks, {
          layout = layout,
          tile = tile,
          room = room,
          ticks = ticks,
          times = (own.glyph == "line" or own.data.is_series) and own.data.times or nil,
        }, view)
        marks[#marks + 1] = free and own.glyph == "line" and peak_of(own, area.values, room, view)
          or nil
      elseif own.glyph == "polar" or own.glyph == "star" then
        table.insert(marks, 1, { kind = "circle", radius = room.radius, fill = view.paper .. "d9" })
      end
      local fill = view.fills[map.ids[region]]
      if is_chart and fill and oklab.alpha(fill) > 64 then -- a bar could vanish in that colour
        local across, up = room.width + 0.03 * view.scale, room.height + 0.03 * view.scale
        table.insert(
          marks,
          1,
          items.rectangle(-across / 2, -up / 2, across, up, view.paper .. "e6")
        )
      end
      list[region] = items.at(marks, x, y + drop)
      list[region].region = map.ids[region]
      view.glyphs[#view.glyphs + 1] =
        { x = x, y = y + drop, radius = reach, area = area, look = own }
    end
    for _, k in
      ipairs(#own.shown <= 12 and own.shown or lists.fill(9, function(i)
        return own.shown[1 + (i - 1) * (#own.shown - 1) // 8]
      end))
    do
      view.facts[#view.facts + 1] = {
        map = map,
        title = own.sets == #own.data.names and own.captions[k] or own.data.names[k],
        source = own.data.columns[k],
      }
    end
    legend.add(view, own, shared, each, {})
    return list
  end
  return areas.layer(
    layout,
    { name = "glyphs", has_legend = own.legend, margin = axes and 0.016 or nil, draw = draw }
  )
end
