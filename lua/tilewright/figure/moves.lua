-- Arrows to the regions that an arrangement has taken furthest from home.
local areas = require("tilewright.figure.areas")
local check = require("tilewright.base.check")
local declared = require("tilewright.figure.options")
local hybrid = require("tilewright.layouts.arrange.hybrid")
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")

---A dark line in a white casing shows on any fill.
local INK, CASING = "#1d1d1f", "#ffffff"

---In tile widths. A region that is nearer than this to its home is on it.
local NEAR = 0.5

---How far an arrow's control point lies to its left, as a share of its length. It parts the
---arrows of two regions that changed places.
local BEND = 0.18

local SEGMENTS = 24

---@class tw.Displacement
---@field region integer
---@field from tw.Point
---@field to tw.Point
---@field distance number in tile widths

---@param layout tw.Layout
---@return tw.Point[] middles of each region's tiles
local function middles_of(layout)
  return lists.map(layout:_holdings(), function(tiles)
    return lists.mean(lists.pick(layout.tiles.cells, tiles))
  end)
end

---@param layout tw.Layout
---@param home "spatial"|"place"|tw.Layout
---@return tw.Point[]
local function homes_of(layout, home)
  if home == "place" then
    return layout:_true_sites()
  elseif home == "spatial" then
    if layout.weighted then
      check.fail("regions with several tiles have no spatial layout: let their home be place")
    end
    return middles_of(hybrid.spatial(layout.map, layout.tiles))
  end
  ---@cast home tw.Layout
  local middles = middles_of(home)
  return lists.map(layout.map.ids, function(id)
    return middles[home.map:_find("tw.draw.moves: the home layout", id)]
  end)
end

---@param layout tw.Layout
---@param homes tw.Point[]
---@return tw.Displacement[] moves of the regions that are not at home, the longest first
local function moves_of(layout, homes)
  local moves = {}
  for region, to in ipairs(middles_of(layout)) do
    local from = homes[region]
    local distance = math.sqrt((to.x - from.x) ^ 2 + (to.y - from.y) ^ 2)
    if distance >= NEAR then
      moves[#moves + 1] = { region = region, from = from, to = to, distance = distance }
    end
  end
  table.sort(moves, function(a, b)
    return a.distance > b.distance or a.distance == b.distance and a.region < b.region
  end)
  return moves
end

---Where an arrow ends on a tile: on the side that faces its other end, and clear of the label.
---@param view tw.View
---@param centre tw.Point in pixels
---@param towards tw.Point the way to the other end
---@param radius number of the tile, in pixels
---@param is_head boolean a head lies beside the place of a ring, as a tile may have both
---@return tw.Point
local function end_on(view, centre, towards, radius, is_head)
  local side, below = towards.x < 0 and -1 or 1, towards.y < 0 and -1 or 1
  local shift = is_head and -0.16 or 0.16
  local across, down = (0.4 + shift) * side, 0.72 * below
  if view.has.glyphs then -- the label is at the top
    across, down = 0.8 * side, 0.25 + shift
  elseif view.has.circles then -- it is at the bottom
    across, down = 0.78 * side, -0.34 + shift
  end
  return { x = centre.x + across * radius, y = centre.y + down * radius }
end

---A bent arrow with a ring at its tail. All is in pixels.
---@param from tw.Point
---@param to tw.Point
---@param width number
---@return tw.Item
local function arrow(from, to, width)
  local dx, dy = to.x - from.x, to.y - from.y
  local length = math.sqrt(dx * dx + dy * dy)
  local function at(share)
    local aside = 2 * BEND * share * (1 - share)
    return { x = from.x + share * dx + aside * dy, y = from.y + share * dy - aside * dx }
  end
  local neck = 1 - math.min(5.5 * width / length, 0.6)
  local shaft = lists.fill(SEGMENTS + 1, function(k)
    return at(neck * (k - 1) / SEGMENTS)
  end)
  local tail, base, tip = shaft[1], shaft[#shaft], to
  local across, down = 0.42 * (tip.y - base.y), 0.42 * (base.x - tip.x)
  local head =
    { tip, { x = base.x + across, y = base.y + down }, { x = base.x - across, y = base.y - down } }
  return {
    kind = "group",
    { kind = "path", open = true, lines = { shaft }, stroke = CASING, width = 2.1 * width },
    { kind = "path", lines = { head }, stroke = CASING, width = 1.1 * width },
    { kind = "circle", x = tail.x, y = tail.y, radius = 2.5 * width, fill = CASING },
    { kind = "path", open = true, lines = { shaft }, stroke = INK, width = width },
    { kind = "path", lines = { head }, fill = INK },
    {
      kind = "circle",
      x = tail.x,
      y = tail.y,
      radius = 1.55 * width,
      fill = CASING,
      stroke = INK,
      width = 0.8 * width,
    },
  }
end

---@param title string
---@param words string what the ring stands for
---@return tw.Legend
local function legend_of(title, words)
  local function draw(style, width)
    local unit = style.unit
    local from, to = { x = 7 * unit, y = 13 * unit }, { x = 62 * unit, y = 13 * unit }
    local list = { arrow(from, to, 2.4 * unit) }
    local x, size = 72 * unit, 16 * unit
    local room = math.min(width - x, (items.text_width(style, words) + 1) * size)
    local block = { x = x, top = 0, width = room, size = size, fill = style.ink }
    return list, x + room, items.paragraph(list, style, words, block)
  end
  return { key = "moves " .. title .. words, title = title, draw = draw }
end

local FROM = {
  spatial = "From its tile in the spatial layout",
  place = "From its true place",
  layout = "From its former tile",
}

---An arrow to each of the regions that lie furthest from home. Draw it before the labels, which
---then keep clear of it.
---@param layout tw.Layout
---@param options? tw.MovesOptions
---@return tw.Layer
---@usage tw.draw.moves(layout, { count = 5, home = "place" })
return function(layout, options)
  local where = "tw.draw.moves"
  check.value(where .. ": the first argument", layout, "tw.Layout")
  options = check.options(where, options, declared.moves)
  local home = options.home or layout.weighted and "place" or "spatial"
  local moves = moves_of(layout, homes_of(layout, home))
  local count = math.min(options.count, #moves)
  if #moves == 0 and options.count > 0 then
    report.note(
      "no region has left its home, so there are no arrows%s",
      home == "spatial" and ": to compare with the true map, let home be place" or ""
    )
  end
  local has_legend = options.legend and count > 0

  local function draw(view)
    local list, radius = {}, layout.tiles.tiling.radius * view.scale
    local width = math.max(2 * view.unit, math.min(0.024 * view.scale, 3 * view.unit))
    for rank = count, 1, -1 do -- the longest lies on top
      local move, from, to = moves[rank], {}, {}
      from.x, from.y = view.point(move.from.x, move.from.y)
      to.x, to.y = view.point(move.to.x, move.to.y)
      if view.labelled then
        local dx, dy = to.x - from.x, to.y - from.y
        -- Both ends of an upright or level arrow go to the side to which it bends.
        local aside = { x = 0.01 * dy, y = -0.01 * dx }
        to = end_on(view, to, { x = aside.x - dx, y = aside.y - dy }, radius, true)
        if home ~= "place" then
          from = end_on(view, from, { x = aside.x + dx, y = aside.y + dy }, radius, false)
        end
      end
      list[#list + 1] = arrow(from, to, width)
      list[#list].id = items.id(view, "move-" .. layout.map.ids[move.region])
    end
    if has_legend then
      table.insert(view.legends, legend_of(options.title, FROM[home] or FROM.layout))
    end
    return list
  end

  local layer = areas.layer(layout, { name = "moves", has_legend = has_legend, draw = draw })
  local box = layer.bounds
  local corners = { { x = box.left, y = box.bottom }, { x = box.right, y = box.top } }
  for rank = 1, count do -- a home, and the bend of the way from it, may lie beyond the tiles
    local from, to = moves[rank].from, moves[rank].to
    local aside = BEND / 2 + layout.tiles.tiling.radius / moves[rank].distance
    table.insert(corners, from)
    table.insert(corners, {
      x = (from.x + to.x) / 2 - aside * (to.y - from.y),
      y = (from.y + to.y) / 2 + aside * (to.x - from.x),
    })
  end
  layer.bounds = lists.bounds(corners)
  return layer
end
