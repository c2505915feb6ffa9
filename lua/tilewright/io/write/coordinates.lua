-- A map's shapes in the coordinates of a file, region by region.
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local systems = require("tilewright.io.write.systems")

local coordinates = {}

---Degrees that come out of a projection are rounded to ten decimals, or 0.01 mm. That gives back
---the very numbers of a file that had no more.
local STEPS = 1e10

---Degrees from a pole, or from 180°, within which a vertex lies on it.
local NEAR = 1e-6

---Equal Earth is so flat at the poles that a vertex comes back this many degrees short of one.
local SHORT_OF_POLE = 1e-5

---@class tw.Placed
---@field system tw.SavedSystem
---@field is_points boolean then each polygon is one ring of one vertex
---@field polygons fun(region: integer): tw.Point[][][] each is a shell and its holes; rings are open

---A projection around a pole makes one point of it, and one line of 180° east and west. This gives
---the vertices on them the side of the coast that leads there.
---@param ring tw.Point[] in degrees
local function open_at_pole(ring)
  local function at(i)
    return ring[(i - 1) % #ring + 1]
  end
  local function is_pole(point)
    return math.abs(point.y) > 90 - NEAR
  end
  for i, point in ipairs(ring) do
    for step = -1, 1, 2 do
      if is_pole(point) and not is_pole(at(i + step)) then
        local coast = i + step
        while math.abs(at(coast).x) > 180 - NEAR and math.abs(coast - i) < #ring do
          coast = coast + step
        end
        for k = i + step, coast - step, step do
          at(k).x = at(coast).x < 0 and -180 or 180
        end
        point.x = at(i + step).x
      end
    end
  end
  for i, point in ipairs(ring) do
    if is_pole(point) and is_pole(at(i - 1)) and is_pole(at(i + 1)) then
      point.x = at(i - 1).x
    end
  end
end

---Makes a ring continuous at 180°, on the side where most of it lies.
---@param ring tw.Point[] in degrees from -180 to 180
local function unwrap(ring)
  local turns, west, east = { 0 }, ring[1].x, ring[1].x
  for i = 2, #ring + 1 do
    local point = ring[i] or ring[1]
    turns[i] = turns[i - 1] + math.floor((ring[i - 1].x - point.x) / 360 + 0.5)
    west, east = math.min(west, point.x + 360 * turns[i]), math.max(east, point.x + 360 * turns[i])
  end
  if turns[#ring + 1] == 0 then -- or else it goes around a pole, and has to jump somewhere
    local back = math.floor((west + east) / 720 + 0.5)
    for i, point in ipairs(ring) do
      point.x = point.x + 360 * (turns[i] - back)
    end
  end
end

---@param ring tw.Point[] as it came out of a projection
---@return tw.Point[]
local function tidy_degrees(ring)
  local tidied, has_pole = {}, false
  for i, point in ipairs(ring) do
    tidied[i] = { x = point.x, y = point.y }
    has_pole = has_pole or math.abs(point.y) > 90 - NEAR
  end
  if has_pole and #tidied > 3 then
    open_at_pole(tidied)
  elseif #tidied > 1 or math.abs(tidied[1].x) > 180 + NEAR then
    unwrap(tidied)
  end
  for _, point in ipairs(tidied) do
    point.x = math.floor(point.x * STEPS + 0.5) / STEPS
    point.y = math.floor(point.y * STEPS + 0.5) / STEPS
    if math.abs(point.y) > 90 - SHORT_OF_POLE then
      point.y = point.y < 0 and -90 or 90
    end
  end
  return tidied
end

---@param map tw.Map
---@param crs string? the user's choice
---@param projected? boolean whether a projected system that the map came in, or was given, is kept
---@return tw.Placed
function coordinates.of(map, crs, projected)
  local shapes, system = systems.shapes_in(map, crs, projected)
  local function polygons(region)
    local found = {}
    for _, ring in ipairs(geometry.rings(shapes, region)) do
      if not (ring.hole and found[1]) then
        found[#found + 1] = {}
      end
      table.insert(found[#found], system.degrees and tidy_degrees(ring) or ring)
    end
    return found
  end
  return { system = system, is_points = map:is_points(), polygons = polygons }
end

---A region's points, if it has nothing else.
---@param polygons tw.Point[][][]
---@return tw.Point[]?
function coordinates.points_in(polygons)
  for _, polygon in ipairs(polygons) do
    if #polygon > 1 or #polygon[1] > 1 then
      return nil
    end
  end
  return lists.map(polygons, function(polygon)
    return polygon[1][1]
  end)
end

return coordinates
