-- Chooses the areas of a tree for one view, so that no two glyphs overlap.
-- The page does the same in page/select.js, and the tests compare the two.
local contains = require("tilewright.native.areas").contains

---@class tw.Spot: tw.Point where an area's glyph goes
---@field index integer
---@field area number of its regions in view

---@class tw.TreeCut
---@field nodes table<string, number[]>
---@field view tw.Box
---@field least number the least area
---@field apart number the least distance between spots
---@field spots table<integer, tw.Spot|false>
---@field state table<integer, "split"|"waiting"|"shown"> areas below the cut have none
---@field cells table<number, tw.Spot[]> the spots that are shown

local EVERYWHERE = { left = -math.huge, bottom = -math.huge, right = math.huge, top = math.huge }

---@param view tw.Box
---@param x number
---@param y number
---@return boolean
local function in_view(view, x, y)
  return x >= view.left and x <= view.right and y >= view.bottom and y <= view.top
end

---@param cut tw.TreeCut
---@param index integer
---@return boolean
local function meets_view(cut, index)
  local nodes, view = cut.nodes, cut.view
  return nodes.left[index] <= view.right
    and nodes.right[index] >= view.left
    and nodes.bottom[index] <= view.top
    and nodes.top[index] >= view.bottom
end

---@param cut tw.TreeCut
---@param index integer
---@return tw.Spot|false
local function spot_of(cut, index)
  if cut.spots[index] == nil then
    local x, y = cut.nodes.x[index], cut.nodes.y[index]
    cut.spots[index] = in_view(cut.view, x, y)
      and { index = index, x = x, y = y, area = cut.nodes.area[index] }
  end
  return cut.spots[index]
end

---An area across the view's edge, whose anchor is outside, takes the spot of its larger part in view.
---@param cut tw.TreeCut
local function find_edge_spots(cut)
  local nodes, across, stack = cut.nodes, {}, { #cut.nodes.area }
  while stack[1] do
    local index = table.remove(stack)
    local within = in_view(cut.view, nodes.left[index], nodes.bottom[index])
      and in_view(cut.view, nodes.right[index], nodes.top[index])
    if nodes.count[index] > 1 and not within and meets_view(cut, index) then
      across[#across + 1], stack[#stack + 1], stack[#stack + 2] =
        index, nodes.small[index], nodes.large[index]
    end
  end
  for k = #across, 1, -1 do
    local index = across[k]
    local a, b = spot_of(cut, nodes.small[index]), spot_of(cut, nodes.large[index])
    local at = (a or b) and (spot_of(cut, index) or a and (not b or a.area > b.area) and a or b)
    cut.spots[index] = at
      and { index = index, x = at.x, y = at.y, area = (a and a.area or 0) + (b and b.area or 0) }
  end
end

---@param cut tw.TreeCut
---@param spot tw.Point
---@return number
local function cell_of(cut, spot)
  return spot.x // cut.apart * 1e6 + spot.y // cut.apart
end

---@param cut tw.TreeCut
---@param spot tw.Point|false
---@return integer? index the least of those in the way
local function in_the_way(cut, spot)
  local found, own = nil, spot and cut.apart > 0 and cell_of(cut, spot)
  for step = 0, own and 8 or -1 do
    for _, other in ipairs(cut.cells[own + (step // 3 - 1) * 1e6 + step % 3 - 1] or EVERYWHERE) do
      local near = (other.x - spot.x) ^ 2 + (other.y - spot.y) ^ 2 < cut.apart ^ 2
      if near and cut.state[other.index] == "shown" and other.index < (found or math.huge) then
        found = other.index
      end
    end
  end
  return found
end

---@param cut tw.TreeCut
---@param index integer
local function show(cut, index)
  local spot = spot_of(cut, index)
  cut.state[index] = "shown"
  if spot and cut.apart > 0 then
    local cell = cell_of(cut, spot)
    cut.cells[cell] = cut.cells[cell] or {}
    table.insert(cut.cells[cell], spot)
  end
end

---@param cut tw.TreeCut
---@param index integer
---@return boolean
local function may_split(cut, index)
  return cut.nodes.count[index] > 1
    and cut.nodes.split[index] >= cut.least
    and meets_view(cut, index)
end

---The areas of the cut from one down, in the order of their regions.
---@param cut tw.TreeCut
---@param from integer
---@param splits fun(index: integer): boolean
---@return integer[]
local function descend(cut, from, splits)
  local found, stack = {}, { from }
  while stack[1] do
    local index = table.remove(stack)
    if splits(index) then
      stack[#stack + 1], stack[#stack + 2] = cut.nodes.large[index], cut.nodes.small[index]
    else
      found[#found + 1] = index
    end
  end
  return found
end

---The paper's cut. Then, of two areas whose glyphs overlap, the one with the smaller parent gives
---way to that.
---@param cut tw.TreeCut
---@return integer[] merged the parents that were called on
local function merge_overlaps(cut)
  local nodes, state, merged = cut.nodes, cut.state, {}
  local waiting = descend(cut, #nodes.area, function(index)
    state[index] = may_split(cut, index) and "split" or "waiting"
    return state[index] == "split"
  end)
  while waiting[1] do
    local index = table.remove(waiting)
    local other = state[index] == "waiting" and in_the_way(cut, spot_of(cut, index))
    if other then
      local own, theirs = nodes.parent[index], nodes.parent[other]
      local parent = (
        nodes.area[own] < nodes.area[theirs]
        or nodes.area[own] == nodes.area[theirs] and own < theirs
      )
          and own
        or theirs
      descend(cut, parent, function(below)
        local was = state[below]
        state[below] = nil
        return was == "split"
      end)
      state[parent], merged[#merged + 1] = "waiting", parent
      waiting[#waiting + 1], waiting[#waiting + 2] = index, parent
    elseif state[index] == "waiting" then
      show(cut, index)
    end
  end
  return merged
end

---Splits again those whose parts have found room meanwhile.
---@param cut tw.TreeCut
---@param merged integer[]
local function split_again(cut, merged)
  for _, from in ipairs(merged) do
    descend(cut, from, function(index)
      if cut.state[index] ~= "shown" or not may_split(cut, index) then
        return false
      end
      local a, b = spot_of(cut, cut.nodes.small[index]), spot_of(cut, cut.nodes.large[index])
      cut.state[index] = "split"
      if
        a and b and (a.x - b.x) ^ 2 + (a.y - b.y) ^ 2 < cut.apart ^ 2
        or in_the_way(cut, a)
        or in_the_way(cut, b)
      then
        cut.state[index] = "shown"
        return false
      end
      show(cut, cut.nodes.small[index])
      show(cut, cut.nodes.large[index])
      return true
    end)
  end
end

---From the middle outwards, as shares of a box.
local PROBES = { 0.5, 0.3, 0.7, 0.1, 0.9 }

---A spot for an area that reaches into the view though none of its regions' interior points does.
---@param cut tw.TreeCut
---@param shapes tw.Shapes
---@param index integer
---@return tw.Spot|false
local function edge_spot(cut, shapes, index)
  local nodes, view = cut.nodes, cut.view
  for k = nodes.first[index], nodes.first[index] + nodes.count[index] - 1 do
    local region = nodes.order[k]
    local left, right =
      math.max(nodes.left[region], view.left), math.min(nodes.right[region], view.right)
    local bottom, top =
      math.max(nodes.bottom[region], view.bottom), math.min(nodes.top[region], view.top)
    for probe = 0, math.min(right - left, top - bottom) > cut.apart and 24 or -1 do
      local spot = {
        index = index,
        x = left + PROBES[probe % 5 + 1] * (right - left),
        y = bottom + PROBES[probe // 5 + 1] * (top - bottom),
      }
      if contains(shapes, region, spot) and not in_the_way(cut, spot) then
        return spot
      end
    end
  end
  return false
end

---@param nodes table<string, number[]>
---@param shapes tw.Shapes
---@param options tw.Selection
---@return tw.Spot[]
return function(nodes, shapes, options)
  local cut = {
    nodes = nodes,
    view = options.view or EVERYWHERE,
    least = options.min_area,
    apart = 2 * options.radius,
    spots = {},
    state = {},
    cells = {},
  }
  find_edge_spots(cut)
  split_again(cut, merge_overlaps(cut))
  local spots = {}
  for _, index in
    ipairs(descend(cut, #nodes.area, function(above)
      return cut.state[above] == "split"
    end))
  do
    if not cut.spots[index] and meets_view(cut, index) then
      cut.spots[index] = edge_spot(cut, shapes, index)
      show(cut, index)
    end
    spots[#spots + 1] = cut.spots[index] or nil
  end
  return spots
end
