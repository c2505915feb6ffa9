-- Checks that a user's polygons cover the plane, and makes them meet corner to corner.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---Polygons that cover the plane when they are repeated along two vectors.
---@class tw.TilingUnit
---@field periods tw.Point[]
---@field polygons tw.Point[][] convex and anticlockwise, with a corner wherever three tiles meet

local unit = {}

---In widths of the mean tile. Corners this near are one, so that 0.866 will do for √3 / 2.
local TOLERANCE = 0.01

---In the same unit. Shorter edges would be lost in files, and longer tiles have no middle to speak of.
local SHORTEST_EDGE, LONGEST_TILE = 0.06, 5

local ZERO = { x = 0, y = 0 }

---@param a tw.Point
---@param b tw.Point
---@param c tw.Point
---@return number distance of c to the left of the line from a to b
local function left_of(a, b, c)
  return ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)) / lists.distance(a, b)
end

---@param ring tw.Point[]
---@return number area positive if it runs anticlockwise
---@return tw.Point centroid
function unit.moments(ring)
  local twice, x, y, moved = 0, 0, 0, lists.move(ring, ring[1], ZERO, 1)
  for k, a in ipairs(moved) do
    local b = moved[k % #moved + 1]
    local cross = a.x * b.y - a.y * b.x
    twice, x, y = twice + cross, x + (a.x + b.x) * cross, y + (a.y + b.y) * cross
  end
  return twice / 2, { x = ring[1].x + x / (3 * twice), y = ring[1].y + y / (3 * twice) }
end

---@param periods tw.Point[]
---@param i number
---@param j number
---@return tw.Point
function unit.shift(periods, i, j)
  return { x = i * periods[1].x + j * periods[2].x, y = i * periods[1].y + j * periods[2].y }
end

---The shortest two vectors that span the same lattice (Lagrange's reduction).
---@param periods tw.Point[]
---@return tw.Point[]
local function reduced(periods)
  local a, b = periods[1], periods[2]
  repeat
    local times = math.floor((a.x * b.x + a.y * b.y) / (a.x ^ 2 + a.y ^ 2) + 0.5)
    a, b = unit.shift({ a, b }, -times, 1), a
  until lists.distance(a, ZERO) >= lists.distance(b, ZERO)
  return { b, a }
end

---A polygon anticlockwise, with only the corners at which it turns.
---@param where string
---@param given tw.Point[]
---@param tolerance number
---@return tw.Point[]
local function convex(where, given, tolerance)
  local ring, clockwise = {}, unit.moments(given) < 0
  for k, point in ipairs(given) do
    if lists.distance(point, given[k % #given + 1]) > tolerance then
      table.insert(ring, clockwise and 1 or #ring + 1, point)
    end
  end
  for k = #ring, 1, -1 do
    if math.abs(left_of(ring[(k - 2) % #ring + 1], ring[k % #ring + 1], ring[k])) < tolerance then
      table.remove(ring, k)
    end
  end
  for k, a in ipairs(ring) do
    for _, point in ipairs(ring) do
      if left_of(a, ring[k % #ring + 1], point) < -tolerance then
        check.fail("%s is not convex: list its corners in turn, or cut it in two", where)
      end
    end
  end
  if #ring < 3 or unit.moments(ring) <= tolerance ^ 2 then
    check.fail("%s has no area: give it three corners or more, in turn", where)
  end
  return ring
end

---Whether a line along an edge of the first ring has all of the second beyond it.
---@param ring tw.Point[]
---@param other tw.Point[]
---@param tolerance number
---@return boolean
local function separates(ring, other, tolerance)
  for k, a in ipairs(ring) do
    local deepest = -math.huge
    for _, point in ipairs(other) do
      deepest = math.max(deepest, left_of(a, ring[k % #ring + 1], point))
    end
    if deepest < tolerance then
      return true
    end
  end
  return false
end

---A polygon of the unit, somewhere in the plane.
---@class tw.TilingCopy
---@field index integer
---@field shift tw.Point
---@field ring tw.Point[]

---The copies that may touch a polygon.
---@param periods tw.Point[] reduced
---@param rings tw.Point[][]
---@param index integer
---@return tw.TilingCopy[]
local function copies_near(periods, rings, index)
  local a, b, copies = periods[1], periods[2], {}
  local area, middle, size = a.x * b.y - a.y * b.x, lists.extent(rings[index])
  for other, ring in ipairs(rings) do
    local centre, extent = lists.extent(ring)
    local reach = 0.51 * (lists.distance(size, ZERO) + lists.distance(extent, ZERO))
    local x, y = middle.x - centre.x, middle.y - centre.y
    local i, j = (x * b.y - y * b.x) / area, (a.x * y - a.y * x) / area
    local along_a = reach * lists.distance(b, ZERO) / math.abs(area)
    local along_b = reach * lists.distance(a, ZERO) / math.abs(area)
    for across = math.ceil(i - along_a), math.floor(i + along_a) do
      for up = math.ceil(j - along_b), math.floor(j + along_b) do
        if other ~= index or across ~= 0 or up ~= 0 then
          local shift = unit.shift(periods, across, up)
          table.insert(
            copies,
            { index = other, shift = shift, ring = lists.move(ring, ZERO, shift, 1) }
          )
        end
      end
    end
  end
  return copies
end

---@param point tw.Point
---@return string
local function shown(point)
  return ("(%.4g, %.4g)"):format(point.x + 0.0, point.y + 0.0)
end

---@param where string
---@param index integer
---@param ring tw.Point[]
---@param copies tw.TilingCopy[]
---@param tolerance number
local function check_overlaps(where, index, ring, copies, tolerance)
  for _, copy in ipairs(copies) do
    if not (separates(ring, copy.ring, tolerance) or separates(copy.ring, ring, tolerance)) then
      local other = "polygon " .. copy.index
      if lists.distance(copy.shift, ZERO) > 0 then
        other = ("the copy of %s that the periods move by %s"):format(other, shown(copy.shift))
      end
      check.fail(
        "%s: polygon %d overlaps %s\n  list each tile of the unit once, and check the corners and the periods",
        where,
        index,
        other
      )
    end
  end
end

---A polygon with a corner wherever another's lies on its edge. Where corners nearly meet, it takes
---the one of the earliest polygon, so that all agree.
---@param index integer
---@param ring tw.Point[]
---@param copies tw.TilingCopy[]
---@param tolerance number
---@return tw.Point[]
local function with_junctions(index, ring, copies, tolerance)
  local all, ranks, points = {}, {}, {}
  for _, copy in ipairs({ { index = index, ring = ring }, table.unpack(copies) }) do
    for k, point in ipairs(copy.ring) do
      all[#all + 1], ranks[#ranks + 1] = point, copy.index * 1000 + k
    end
  end
  for _, point in ipairs(lists.pick(all, lists.order(ranks))) do
    local known = lists.filter(points, function(other)
      return lists.distance(point, other) < 2 * tolerance
    end)
    if #known == 0 then
      points[#points + 1] = point
    end
  end
  local corners = {}
  for k, a in ipairs(ring) do
    local b, on_edge, distances = ring[k % #ring + 1], {}, {}
    local length = lists.distance(a, b)
    for _, point in ipairs(points) do
      local along = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / length
      local at_start = lists.distance(point, a) < 2 * tolerance
      local within = along > 0 and along < length and lists.distance(point, b) >= 2 * tolerance
      if at_start or within and math.abs(left_of(a, b, point)) < tolerance then
        on_edge[#on_edge + 1], distances[#distances + 1] = point, along
      end
    end
    table.move(lists.pick(on_edge, lists.order(distances)), 1, #on_edge, #corners + 1, corners)
  end
  return corners
end

---@param copies tw.TilingCopy[]
---@param a tw.Point
---@param b tw.Point
---@param tolerance number
---@return boolean
local function has_edge(copies, a, b, tolerance)
  for _, copy in ipairs(copies) do
    for k, point in ipairs(copy.ring) do
      local following = copy.ring[k % #copy.ring + 1]
      if lists.distance(point, a) + lists.distance(following, b) < tolerance then
        return true
      end
    end
  end
  return false
end

---@param where string
---@param joined tw.TilingUnit
---@param width number of the mean tile
---@param covered number the share of the plane
local function check_edges(where, joined, width, covered)
  for index, ring in ipairs(joined.polygons) do
    local copies = copies_near(joined.periods, joined.polygons, index)
    for k, a in ipairs(ring) do
      local b = ring[k % #ring + 1]
      local edge = ("the edge of polygon %d from %s to %s"):format(index, shown(a), shown(b))
      if not has_edge(copies, b, a, 1e-10 * width) then
        check.fail(
          "%s: there is a gap beyond %s\n  the polygons cover %s%% of the plane: add the missing one, or check the corners and the periods",
          where,
          edge,
          text.number(math.floor(1000 * covered + 0.5) / 10)
        )
      elseif lists.distance(a, b) < SHORTEST_EDGE * width then
        check.fail("%s: %s is too short: lengthen it, or let its ends meet", where, edge)
      end
    end
  end
end

---Raises unless the polygons cover the plane exactly once.
---@param where string
---@param periods tw.Point[]
---@param polygons tw.Point[][]
---@return tw.TilingUnit
function unit.joined(where, periods, polygons)
  local area = math.abs(periods[1].x * periods[2].y - periods[1].y * periods[2].x)
  if area <= 1e-3 * lists.distance(periods[1], ZERO) * lists.distance(periods[2], ZERO) then
    check.fail("%s: the periods lie along one line: give two that point different ways", where)
  end
  periods = reduced(periods)
  local width, covered = math.sqrt(area / #polygons), 0
  if lists.distance(periods[1], ZERO) < width / LONGEST_TILE then
    check.fail("%s: the period %s is too short for a tile: lengthen it", where, shown(periods[1]))
  end
  ---@type tw.Point[][]
  local rings = lists.fill(#polygons, function(index)
    local place = ("%s: polygon %d"):format(where, index)
    local middle, size = lists.extent(polygons[index])
    if math.max(size.x, size.y) > LONGEST_TILE * width then
      check.fail("%s is too long for its periods: give both in one unit, or widen it", place)
    elseif lists.distance(middle, ZERO) > 1000 * width then
      check.fail("%s lies too far from (0, 0): move it nearer", place)
    end
    local ring = convex(place, polygons[index], TOLERANCE * width)
    covered = covered + unit.moments(ring) / area
    return ring
  end)
  local joined = { periods = periods, polygons = {} }
  for index, ring in ipairs(rings) do
    local copies = copies_near(periods, rings, index)
    check_overlaps(where, index, ring, copies, TOLERANCE * width)
    joined.polygons[index] = with_junctions(index, ring, copies, TOLERANCE * width)
  end
  check_edges(where, joined, width, covered)
  return joined
end

return unit
