-- Carries each region from its true shape to its tile or its cartogram, and between layouts.
-- The page does the same with this file's results, in page/morph.js.
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local route = require("tilewright.output.motion.route")
local text = require("tilewright.base.text")

---A map or a layout, with a caption. If every stage has a `figure` of its layout, all of one design,
---then colours and marks change along the way.
---@alias tw.Stage tw.Map|tw.Layout|{ [1]: tw.Map|tw.Layout, title?: string, figure?: tw.Figure }

---All in the figure's pixels.
---@class tw.Morph
---@field ids string[]
---@field base integer the stage that the figure shows
---@field stages { title: string, centres: tw.Point[], sizes?: number[], tiles?: tw.Point[][] }[] the true map has no sizes; one on which some tile has another shape has its own tiles
---@field pages? tw.Page[] each stage's, if they have figures
---@field origin? integer the stage that is the true map
---@field layer tw.Item the group of the regions, in the figure
---@field route? tw.MorphRoute that they take first, from the true map
---@field shapes tw.Point[][][] each region's rings on the true map or after the route, about its centre
---@field tiles tw.Point[][] its tile, with a vertex for each of the first ring's

local morph = {}

local STAGE = { title = "string", figure = "tw.Figure" }

local ZERO = { x = 0, y = 0 }

---The share of its width at which a tile is drawn.
local FILLED = 0.96

---How far regions shrink as they settle from the warp into tiles, to get past each other.
local DIP = 0.3

---@param ring tw.Point[]
---@return number
local function signed_area(ring)
  local twice = 0
  for i, a in ipairs(ring) do
    twice = twice + a.x * ring[i % #ring + 1].y - a.y * ring[i % #ring + 1].x
  end
  return twice / 2
end

---A ring as a function of a turn from 0 to 1, which on average points the same way on any ring.
---@param ring tw.Point[]
---@return number[] turns of its vertices
---@return fun(turn: number): tw.Point
local function by_turn(ring)
  local count, length, at, middle = #ring, 0, { 0 }, lists.mean(ring)
  ring = signed_area(ring) >= 0 and ring
    or lists.fill(count, function(i)
      return ring[count + 1 - i]
    end)
  for i, a in ipairs(ring) do
    length = length + lists.distance(a, ring[i % count + 1]) + 1e-9
    at[i + 1] = length
  end
  local x, y = 0, 0
  for i, a in ipairs(ring) do
    local lead = math.atan(a.y - middle.y, a.x - middle.x) - 2 * math.pi * at[i] / length
    x, y = x + (at[i + 1] - at[i]) * math.cos(lead), y + (at[i + 1] - at[i]) * math.sin(lead)
  end
  local start, i = math.atan(y, x) / (2 * math.pi), 1
  return lists.fill(count, function(k)
    return (at[k] / length + start) % 1
  end),
    function(turn)
      local along = (turn - start) % 1 * length
      i = along < at[i] and 1 or i
      while i < count and at[i + 1] < along do
        i = i + 1
      end
      return lists.move(
        { ring[i % count + 1] },
        ring[i],
        ring[i],
        (along - at[i]) / (at[i + 1] - at[i])
      )[1]
    end
end

---@param rings tw.Point[][]
---@return tw.Point[][] rings the largest first, and no specks
local function largest_first(rings)
  local sizes, kept = {}, {}
  for i, ring in ipairs(rings) do
    sizes[i] = -math.abs(signed_area(ring))
  end
  for rank, i in ipairs(lists.order(sizes)) do
    kept[#kept + 1] = (rank == 1 or sizes[i] < -1) and rings[i] or nil
  end
  return kept
end

---Fits a box into the panel.
---@param box tw.Box
---@param view tw.View
---@return fun(points: tw.Point[]): tw.Point[]
---@return number scale
local function fitted(box, view)
  local own = view.bounds
  local scale = view.scale
    * math.min(
      (own.right - own.left) / (box.right - box.left),
      (own.top - own.bottom) / (box.top - box.bottom)
    )
  local x, y = view.point((own.left + own.right) / 2, (own.bottom + own.top) / 2)
  local middle = { x = (box.left + box.right) / 2, y = (box.bottom + box.top) / 2 }
  return function(points)
    return lists.move(points, middle, { x = x, y = y }, scale, -scale)
  end,
    scale
end

---@param layout tw.Layout
---@param subject tw.Map|tw.Layout
---@return integer[] positions there of the layout's regions
local function positions_in(layout, subject)
  local map = check.kind(subject) == "tw.Map" and subject or subject.map
  return lists.map(layout.map.ids, function(id)
    return map:index(id)
      or check.fail("each stage needs all the regions, and one lacks %s", text.quote(id))
  end)
end

---@param layout tw.Layout
---@param other tw.Layout
---@param view tw.View
---@return table stage
local function layout_stage(layout, other, view)
  local tiling = layout.tiles.tiling
  if other ~= layout and (other.tiles.tiling ~= tiling or other.weighted or layout.weighted) then
    check.fail("the stages must have one tiling, and one tile for each region")
  end
  local place, scale = fitted(other == layout and view.bounds or other:_used_bounds(), view)
  local cells =
    lists.pick(other.tiles.cells, lists.pick(other.tile_of, positions_in(layout, other)))
  local stage = { centres = place(cells), sizes = lists.fill(#cells, scale / view.scale) }
  local tiles, differs = {}, false
  for region, tile in ipairs(lists.pick(layout.tiles.cells, layout.tile_of)) do
    local cell = tiling:cell(cells[region].col, cells[region].row)
    tiles[region] = lists.move(cell.corners, ZERO, ZERO, FILLED * view.scale, -FILLED * view.scale)
    differs = differs or cell.shape ~= tiling:cell(tile.col, tile.row).shape
  end
  stage.tiles = differs and tiles or nil
  return stage
end

---Gives rings the same number of vertices, so that each can turn into another.
---@param holders tw.Point[][][] lists, each of which holds one of the rings
---@param positions integer[] where in each
local function match_vertices(holders, positions)
  local turns, points_at = {}, {}
  for k, holder in ipairs(holders) do
    local more
    more, points_at[k] = by_turn(holder[positions[k]])
    table.move(more, 1, #more, #turns + 1, turns)
  end
  table.sort(turns)
  for k, holder in ipairs(holders) do
    holder[positions[k]] = lists.map(turns, points_at[k])
  end
end

---@param own tw.Morph
---@param layout tw.Layout
---@param map tw.Map?
---@param view tw.View
---@return tw.Point[]? centres on the map
local function add_shapes(own, layout, map, view)
  local outlines = layout:_region_shapes(layout.weighted and 1.001 or FILLED)
  local place, scale = fitted(map and map:bounds() or view.bounds, view)
  local positions = map and positions_in(layout, map)
  local warped = own.route and own.route.keys[#own.route.keys]
  local simple = map and not warped and geometry.simplify(map:_drawn_shapes(scale), 0.4 / scale)
  local centres = map and place(lists.pick(map:centroids(), positions))
  for region, tile in ipairs(lists.pick(layout.tiles.cells, layout.tile_of)) do
    local outline = largest_first(geometry.rings(outlines, region))[1]
    own.tiles[region] = lists.move(outline, tile, ZERO, view.scale, -view.scale)
    local holders, places, rings = { own.tiles }, { region }, nil
    for _, stage in ipairs(own.stages) do
      if stage.tiles then
        holders[#holders + 1], places[#places + 1] = stage.tiles, region
      end
    end
    if map then
      rings = largest_first(
        warped and warped[region] or lists.map(geometry.rings(simple, positions[region]), place)
      )
      if warped then
        centres[region] = lists.mean(rings[1])
      end
      rings = lists.map(rings, function(ring)
        return lists.move(ring, centres[region], ZERO, 1)
      end)
      holders[#holders + 1], places[#places + 1] = rings, 1
    end
    if #holders > 1 then
      match_vertices(holders, places)
    end
    own.shapes[region] = rings or { own.tiles[region] }
  end
  return centres
end

---@param stages tw.Stage[]
---@param count integer of all stages, with that of the figure itself
---@return tw.Page[]?
local function pages_of(stages, count)
  local pages = {}
  for _, stage in ipairs(stages) do
    if check.kind(stage) == "table" and stage.figure then
      local page = stage.figure._page
      if #page.views > 1 or page.views[1].layout ~= stage[1] then
        check.fail("a stage's figure must have one panel, with the tiles of that stage")
      end
      pages[#pages + 1] = page
    end
  end
  if #pages > 0 and #pages < count then
    check.fail("give a figure to every stage, or to none, and list the layout that is drawn too")
  end
  return pages[1] and pages
end

---@param view tw.View of a panel with tiles
---@param stages? tw.Stage[] by default the true map, and then the layout
---@param way "straight"|"warp"
---@return tw.Morph
local function of_tiles(view, stages, way)
  local layout, subjects, titles, map = view.layout, {}, {}, nil
  for i, stage in ipairs(stages or { layout.map:with_insets() }) do
    local wrapped = check.kind(stage) == "table"
    subjects[i] = check.value("each stage", wrapped and stage[1] or stage, "tw.Map|tw.Layout")
    titles[i] = wrapped and check.options("a stage", stage, STAGE, true).title or nil
    if check.kind(subjects[i]) == "tw.Map" then
      map = map and check.fail("only one of the stages can be a map") or subjects[i]
    end
  end
  local own = {
    ids = layout.map.ids,
    layer = view.tiles,
    origin = map and lists.index(subjects, map),
    shapes = {},
    tiles = {},
    base = lists.index(subjects, layout) or #subjects + 1,
  }
  subjects[own.base] = layout
  own.pages = pages_of(stages or {}, #subjects)
  local true_stage = {}
  own.stages = lists.fill(#subjects, function(i)
    local stage = subjects[i] == map and true_stage or layout_stage(layout, subjects[i], view)
    stage.title = titles[i]
      or subjects[i] == map and "True map"
      or #subjects > 2 and "Layout " .. i
      or "Tiles"
    return stage
  end)
  if map and way == "warp" then
    own.route = route.to_tiles(map, {
      positions = positions_in(layout, map),
      counts = lists.map(layout:_holdings(), function(tiles)
        return #tiles
      end),
      centres = (own.stages[own.origin + 1] or own.stages[own.origin - 1]).centres,
    }, view)
  end
  true_stage.centres = add_shapes(own, layout, map, view)
  return own
end

---@param page tw.Page
---@return integer? position of the layer that draws a cartogram
local function cartogram_layer(page)
  for i, layer in ipairs(page.panels[1].layers) do
    if layer.name == "map" and layer.subject:_route() and not page.views[1].has.glyphs then
      return i
    end
  end
end

---Whether a figure of one panel has tiles or a cartogram.
---@param page tw.Page
---@return boolean
function morph.applies(page)
  return page.views[1].layout ~= nil or cartogram_layer(page) ~= nil
end

---@param page tw.Page to which a morph applies
---@return tw.Morph
function morph.of(page)
  local view = page.views[1]
  if view.layout then
    return of_tiles(view, page.options.stages, page.options.morph)
  end
  local position = cartogram_layer(page)
  local cartogram = page.panels[1].layers[position].subject
  return {
    ids = cartogram.ids,
    layer = view.group[position],
    origin = 1,
    base = 2,
    stages = { { title = "True map", centres = {} }, { title = "Cartogram", centres = {} } },
    route = route.to_cartogram(cartogram:_route(), view),
    shapes = {},
    tiles = {},
  }
end

---@param own tw.Morph
---@param region integer
---@param position number from 1 to the number of stages
---@return tw.Point[][] rings
---@return tw.Point? centre none on the route, where no mark goes with a region
local function region_at(own, region, position)
  local away, size = own.route and position - own.origin, 1
  if away and math.abs(away) <= own.route.share then
    return route.rings_at(own.route, region, math.abs(away) / own.route.share)
  elseif away and math.abs(away) < 1 then
    local settled = (math.abs(away) - own.route.share) / (1 - own.route.share)
    position = own.origin + (away < 0 and -settled or settled)
    size = 1 - DIP * math.sin(math.pi * settled)
  end
  local first = math.min(math.floor(position), #own.stages - 1)
  local x, y, shaped, pulls = 0, 0, 0, {}
  for k = 0, 1 do
    local stage, weight = own.stages[first + k], math.abs(position - first - 1 + k)
    x, y = x + weight * stage.centres[region].x, y + weight * stage.centres[region].y
    if stage.sizes then
      local tile = (stage.tiles or own.tiles)[region]
      pulls[#pulls + 1] = { tile = tile, weight = size * weight * stage.sizes[region] }
    else
      shaped = shaped + size * weight
    end
  end
  return lists.fill(shaped > 0 and #own.shapes[region] or 1, function(r)
    return lists.fill(#own.shapes[region][r], function(i)
      local shape = own.shapes[region][r][i]
      local point = { x = x + shaped * shape.x, y = y + shaped * shape.y }
      if r == 1 then
        for _, pull in ipairs(pulls) do
          point.x = point.x + pull.weight * pull.tile[i].x
          point.y = point.y + pull.weight * pull.tile[i].y
        end
      end
      return point
    end)
  end),
    { x = x, y = y }
end

---A panel's items on the way between stages. A region's marks go with it, and fade towards the true
---map. Other marks belong to the figure's own stage.
---@param own tw.Morph
---@param view tw.View
---@param position number
---@return tw.Item
function morph.panel(own, view, position)
  local home, tiled = math.max(1 - 4 * math.abs(position - own.base), 0), 1
  if not own.tiles[1] then
    tiled = 0
  elseif own.origin then
    tiled = math.min(math.max(2.5 * math.abs(position - own.origin) - 1.5, 0), 1)
  end
  local panel, moves = { kind = "group" }, {}
  for region, id in ipairs(own.ids) do
    local rings, centre = region_at(own, region, position)
    local from = own.stages[own.base].centres[region]
    centre = centre or from
    panel[region] = {
      kind = "path",
      lines = rings,
      fill = view.fills[id],
      stroke = tiled < 1 and (view.has.glyphs and view.muted or view.paper) or nil,
      width = (1 - tiled) * (#own.ids > 1000 and 0.3 or 0.8) * view.unit,
    }
    moves[id] = from and { 1, 0, centre.x - from.x, 0, 1, centre.y - from.y }
  end
  for _, layer in ipairs(view.group) do
    if layer ~= own.layer then
      for _, item in ipairs(layer) do
        local move = moves[item.region]
        local opacity = move and tiled or home
        if opacity > 0 then
          local inner = { kind = "group", transform = layer.transform, item }
          panel[#panel + 1] = { kind = "group", transform = move, opacity = opacity, inner }
        end
      end
    end
  end
  return panel
end

---The same where each stage has a figure: the nearest gives the marks, and the colours blend.
---@param journey tw.Morph with pages
---@param position number
---@return tw.Item
function morph.blended(journey, position)
  local nearest, first = math.floor(position + 0.5), math.floor(position)
  local view = journey.pages[nearest].views[1]
  if math.abs(position - nearest) < 1e-9 then
    return view.group
  end
  local from, to = journey.pages[first].views[1].fills, journey.pages[first + 1].views[1].fills
  local fills = {}
  for _, id in ipairs(journey.ids) do
    fills[id] = view.fills[id]
    if from[id] and to[id] then
      fills[id] = oklab.ramp({ from[id], to[id] })(position - first)
    end
  end
  return morph.panel(
    check.merge(journey, { base = nearest, layer = view.tiles }),
    check.merge(view, { fills = fills }),
    position
  )
end

return morph
