-- The way of a map along a warp, as key frames with the same vertices. Borders stay shared between
-- them, so no region flies through another. The page follows it too, in page/morph.js.
local between = require("tilewright.native.points").between
local equalise = require("tilewright.model.map.equalise")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local warp = require("tilewright.model.map.warp")

---@class tw.MorphRoute
---@field keys tw.Point[][][][] in each key frame, each region's rings, in the figure's pixels
---@field share number of the leg from the true map that it takes; the rest settles into tiles

local route = {}

---How many straight stretches stand for the flow, on the way to a cartogram and to tiles.
local STRETCHES = { cartogram = 6, tiles = 3 }

local SHARE_BEFORE_TILES = 0.6

---In pixels: how far a border may be off. And how much a warp is taken to enlarge a small region.
local TOLERANCE, ENLARGED = 0.4, 8

---@param stretches integer
---@param amount number
---@return number[]
local function shares_of(stretches, amount)
  return lists.fill(stretches + 1, function(key)
    return amount * (key - 1) / stretches
  end)
end

---@param shapes tw.Shapes
---@return tw.Box
local function bounds(shapes)
  local left, bottom, right, top = geometry.bounds(shapes)
  return { left = left, bottom = bottom, right = right, top = top }
end

---@param shapes tw.Shapes
---@param box tw.Box in pixels, so that its top is less than its bottom
---@return tw.Shapes
local function stretched_to(shapes, box)
  local now = bounds(shapes)
  local x = (box.right - box.left) / (now.right - now.left)
  local y = (box.top - box.bottom) / (now.top - now.bottom)
  local matrix = { x, 0, box.left - x * now.left, 0, y, box.bottom - y * now.bottom }
  return geometry.transform(shapes, lists.fill(#shapes, matrix))
end

---The largest box of the shapes' proportions in the middle of the panel.
---@param shapes tw.Shapes
---@param view tw.View
---@return tw.Box
local function fitted_box(shapes, view)
  local box = bounds(shapes)
  local left, bottom = view.point(view.bounds.left, view.bounds.bottom)
  local right, top = view.point(view.bounds.right, view.bounds.top)
  local width, height = box.right - box.left, box.top - box.bottom
  local scale = math.min((right - left) / width, (bottom - top) / height)
  local x, y = (right - left - scale * width) / 2, (bottom - top - scale * height) / 2
  return { left = left + x, right = right - x, bottom = bottom - y, top = top + y }
end

---Marks the vertices of a region that its simpler form has too.
---@param kept boolean[][] for each ring and vertex
---@param rings tw.Point[][]
---@param simple tw.Point[][]
local function mark_kept(kept, rings, simple)
  local y_at = {}
  for _, ring in ipairs(simple) do
    for _, point in ipairs(ring) do
      y_at[point.x] = y_at[point.x] or {}
      y_at[point.x][point.y] = true
    end
  end
  for r, ring in ipairs(rings) do
    kept[r] = kept[r] or {}
    for i, point in ipairs(ring) do
      kept[r][i] = kept[r][i] or y_at[point.x] ~= nil and y_at[point.x][point.y] == true
    end
  end
end

---Each key frame's rings, with just the vertices that can be seen at one of the ends.
---@param frames tw.Shapes[] in pixels
---@param positions integer[] of the regions among the shapes
---@return tw.Point[][][][]
local function thinned(frames, positions)
  local first = geometry.simplify(frames[1], TOLERANCE)
  local last = geometry.simplify(frames[#frames], TOLERANCE)
  local keys = lists.fill(#frames, function()
    return {}
  end)
  for region, position in ipairs(positions) do
    local full, kept = {}, {}
    for key, shapes in ipairs(frames) do
      full[key], keys[key][region] = geometry.rings(shapes, position), {}
    end
    mark_kept(kept, full[1], geometry.rings(first, position))
    mark_kept(kept, full[#frames], geometry.rings(last, position))
    for r, marks in ipairs(kept) do
      local vertices = {}
      for i, marked in ipairs(marks) do
        if marked then
          vertices[#vertices + 1] = i
        end
      end
      if #vertices < 3 and r == 1 then -- every region keeps a ring
        vertices = lists.range(#marks)
      end
      if #vertices >= 3 or r == 1 then
        for key, rings in ipairs(full) do
          table.insert(keys[key][region], lists.pick(rings[r], vertices))
        end
      end
    end
  end
  return keys
end

---@param map tw.Map
---@param view tw.View
---@return tw.Shapes
local function drawn_shapes(map, view)
  local box = fitted_box(map:shapes(), view)
  local scale = (box.right - box.left) / (map:bounds().right - map:bounds().left)
  ---@diagnostic disable-next-line: invisible
  return (map:_drawn_shapes(ENLARGED * scale))
end

---From the map that a cartogram was made of.
---@param made tw.Route
---@param view tw.View of a panel with the cartogram
---@return tw.MorphRoute
function route.to_cartogram(made, view)
  local shares = shares_of(STRETCHES.cartogram, made.amount)
  local carried = { shapes = drawn_shapes(made.from, view), islands = made.islands }
  local stages = equalise(made.from:shapes(), made.weights, shares, carried)
  local frames = lists.map(stages, function(stage)
    return stretched_to(stage.shapes, fitted_box(stage.shapes, view))
  end)
  return { keys = thinned(frames, lists.range(made.from.count)), share = 1 }
end

---@param points tw.Point[]
---@param axis "x"|"y"
---@return number mean
---@return number deviation
local function spread(points, axis)
  local mean, squares = lists.mean(points)[axis], 0
  for _, point in ipairs(points) do
    squares = squares + (point[axis] - mean) ^ 2
  end
  return mean, math.sqrt(squares / #points)
end

---Where warped shapes must lie for their centres to spread as the tiles do, within the panel.
---@param shapes tw.Shapes
---@param centres tw.Point[] theirs
---@param tiles tw.Point[] in pixels
---@param view tw.View
---@return tw.Box
local function box_over(shapes, centres, tiles, view)
  local box, usual, window = bounds(shapes), fitted_box(shapes, view), view.window
  for axis, sides in pairs({ x = { "left", "right", 1 }, y = { "top", "bottom", -1 } }) do
    local low, high, sense = table.unpack(sides)
    local from, deviation = spread(centres, axis)
    local to, wanted = spread(tiles, axis)
    if deviation > 0 and wanted > view.scale / 4 then
      local scale = sense * wanted / deviation
      usual[low] = math.max(to + scale * (box[low] - from), window[low])
      usual[high] = math.min(to + scale * (box[high] - from), window[high])
    end
  end
  return usual
end

---From a map to where each region is about as large as its tiles, and near them.
---@param map tw.Map
---@param goal { positions: integer[], counts: integer[], centres: tw.Point[] } of each region: its place in the map, its number of tiles, and their middle in pixels
---@param view tw.View
---@return tw.MorphRoute? route nil if there is nothing to warp
function route.to_tiles(map, goal, view)
  if #goal.positions < 2 or map:area() <= 0 then
    return nil
  end
  local weights = lists.fill(map.count, 1)
  for region, position in ipairs(goal.positions) do
    weights[position] = goal.counts[region]
  end
  local shares = shares_of(STRETCHES.tiles, 1)
  local shapes = drawn_shapes(map, view)
  local stages = warp(map, { weights = weights, shapes = shapes, shares = shares, blur = 0.25 })
  local from = fitted_box(shapes, view)
  local centres = lists.pick(stages.centres, goal.positions)
  local to = box_over(stages[#shares].shapes, centres, goal.centres, view)
  local frames = lists.fill(#shares, function(key)
    local box = {}
    for side, start in pairs(from) do
      box[side] = start + shares[key] * (to[side] - start)
    end
    return stretched_to(stages[key].shapes, box)
  end)
  return { keys = thinned(frames, goal.positions), share = SHARE_BEFORE_TILES }
end

---@param way tw.MorphRoute
---@param region integer
---@param done number from 0 to 1
---@return tw.Point[][]
function route.rings_at(way, region, done)
  local along = done * (#way.keys - 1)
  local key = math.min(math.floor(along), #way.keys - 2)
  local from, to = way.keys[key + 1][region], way.keys[key + 2][region]
  return lists.fill(#from, function(r)
    return between(from[r], to[r], along - key)
  end)
end

return route
