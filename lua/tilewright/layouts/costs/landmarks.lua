-- What a map is known by: tips that stick out, and borders that run straight.
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")

local landmarks = {}

---A border is straight if it strays by less than this share of a mean region.
local STRAIGHT = 0.08

---And a tip leads its neighbours by more than this.
local TIP = 0.45

---A region of more than this many usual ones reaches far in all directions, and is no tip.
local GIANT = 5

---East, north, west and south, each with its bearing and the side of a box that faces that way.
local WAYS = {
  { x = 1, y = 0, bearing = 0, side = 3 },
  { x = 0, y = 1, bearing = 6, side = 4 },
  { x = -1, y = 0, bearing = 12, side = 1 },
  { x = 0, y = -1, bearing = 18, side = 2 },
}

local HALF = math.sqrt(0.5)

---The corners between those, each with the side that faces it once the map is turned by 45 degrees.
local CORNERS = {
  { x = HALF, y = HALF, bearing = 3, side = 3, turned = true },
  { x = -HALF, y = HALF, bearing = 9, side = 4, turned = true },
  { x = -HALF, y = -HALF, bearing = 15, side = 1, turned = true },
  { x = HALF, y = -HALF, bearing = 21, side = 2, turned = true },
}

---How much a reader would miss a region's stretch of coast: more for a tip or a corner, more if it
---is one clean arc, and more the larger the region.
---@param sea number[]
---@param first integer the region's first bearing
---@param size number its width over that of a mean region
---@return number
local function salience(sea, first, size)
  local share, blur = 0, 0
  for k = 0, 23 do
    share, blur =
      share + sea[first + k] / 24, blur + math.abs(sea[first + k] - sea[first + (k + 1) % 24])
  end
  local tip, clean =
    math.max(share - 0.35, 0) / 0.4, share > 0.15 and math.max(0, 1.5 - blur / 4) or 0
  return (0.6 * tip + 0.3 * clean) * math.min(math.max(size, 0.4), 1.6)
end

---For each region and bearing, the cost of an empty cell there: it is below 0 towards the sea.
---@param map tw.Map
---@param weight number
---@return number[]
function landmarks.rim(map, weight)
  local sea, width, rim = map:_ground().sea, map:_width(), {}
  -- The coast's share of all regions falls as a map grows, and must count no less for that.
  local scale = weight * math.max(1, math.sqrt(map.count / 50))
  for region, area in ipairs(map:areas()) do
    local first = 24 * region - 23
    local own = scale * salience(sea, first, math.sqrt(area) / width)
    for k = first, first + 23 do
      rim[k] = own * (1 - 2 * sea[k])
    end
  end
  return rim
end

---Each region's largest part, if that is most of it, for there a reader thinks of it: the United
---States lie south of Canada, for all Alaska.
---@param map tw.Map
---@return { shapes: tw.Shapes, centroids: tw.Point[] }
function landmarks.main_parts(map)
  return map:_once("main parts", function()
    local shapes = map:_for_layout():shapes()
    if map:is_points() then
      return { shapes = shapes, centroids = map:centroids() }
    end
    local main = land.main_parts(shapes, 2 / 3)
    return { shapes = main, centroids = (geometry.moments(main)) }
  end)
end

---The width of a usual region. A few giants would make the mean one far too wide.
---@param map tw.Map
---@return number
local function usual_width(map)
  local median = lists.quantile(lists.known(map:areas()), 0.5)
  return median > 0 and math.min(map:_width(), 1.2 * math.sqrt(median)) or map:_width()
end

---How far each region reaches one way, and which of them face the sea that way.
---@param map tw.Map
---@param way table
---@return number[] reach
---@return integer[] facing
local function front(map, way)
  local sea, shapes, reach, facing = map:_ground().sea, landmarks.main_parts(map).shapes, {}, {}
  if way.turned then
    shapes = geometry.transform(shapes, lists.fill(map.count, { HALF, HALF, 0, -HALF, HALF, 0 }))
  end
  for region = 1, map.count do
    reach[region] = select(way.side, geometry.bounds(shapes, region)) * (way.side > 2 and 1 or -1)
    local open = 0
    for turn = -1, 1 do
      open = open + sea[24 * region - 23 + (way.bearing + turn) % 24] / 3
    end
    if open > 0.6 then
      table.insert(facing, region)
    end
  end
  return reach, facing
end

---Whether a region's middle is about level with another's or beyond it, so that it does not lead
---by one arm alone. The end of a tail can stick out only one way, the one that it points.
---@param map tw.Map
---@param region integer
---@param other integer
---@param way table
---@return boolean
local function lies_beyond(map, region, other, way)
  local centroids = landmarks.main_parts(map).centroids
  local to, from = centroids[region], centroids[other]
  local least = #map:neighbours()[region] == 1 and math.sqrt(0.5) or -0.15
  return (to.x - from.x) * way.x + (to.y - from.y) * way.y > least * lists.distance(to, from)
end

---A region that reaches well beyond all its neighbours, as Texas does, should lie beyond them; or
---towards a corner, as Florida does, at least level with them.
---@param into table[]
---@param map tw.Map
---@param way table
---@param weight number
local function add_tips(into, map, way, weight)
  local reach, facing = front(map, way)
  local width = usual_width(map)
  -- In a larger map one tile is less of a feature, and a smaller one has none to spare.
  weight = weight * math.min(map.count / 50, 50 / map.count) ^ 1.5
  for _, region in ipairs(facing) do
    local lead, around = math.huge, map:neighbours()[region]
    for _, other in ipairs(around) do
      lead = math.min(lead, (reach[region] - reach[other]) / width)
    end
    -- Two steps, or the search would just move a neighbour inland and put another in its place.
    local size = map:areas()[region] / width ^ 2
    size = math.min(size, 4) ^ 0.6 * math.min(1, (GIANT / size) ^ 2)
    local seen, own = { [region] = true }, weight * 0.9 * size * math.min((lead - TIP) / 0.35, 3)
    if lead > TIP then
      for _, neighbour in ipairs(around) do
        for _, other in ipairs({ neighbour, table.unpack(map:neighbours()[neighbour]) }) do
          local leads = (reach[region] - reach[other]) / width > TIP
          if not seen[other] and leads and lies_beyond(map, region, other, way) then
            seen[other], into[#into + 1] =
              true, {
                other,
                region,
                x = way.x,
                y = way.y,
                margin = way.turned and -0.05 or 0.4,
                weight = own,
              }
          end
        end
      end
    end
  end
end

---A region on a square corner of the land, as Washington is, should not fall behind its neighbours
---along either coast.
---@param into table[]
---@param map tw.Map
---@param weight number
local function add_corners(into, map, weight)
  local reach, faces = {}, {}
  for k, way in ipairs(WAYS) do
    local along, facing = front(map, way)
    reach[k], faces[k] = along, lists.set(facing)
  end
  weight = weight * math.min(map.count / 50, 50 / map.count) ^ 1.5
  for region, neighbours in ipairs(map:neighbours()) do
    for k, way in ipairs(WAYS) do
      local on_corner = faces[k][region]
        and (faces[k % 4 + 1][region] or faces[(k + 2) % 4 + 1][region])
      for _, other in ipairs(neighbours) do
        local lag = (reach[k][other] - reach[k][region]) / map:_width()
        if
          on_corner
          and faces[k][other]
          and math.abs(lag) < TIP
          and map:areas()[region] > map:_width() ^ 2
        then
          table.insert(
            into,
            { other, region, x = way.x, y = way.y, margin = -0.6, weight = weight }
          )
        end
      end
    end
  end
end

---The large regions and the ends of tails that reach furthest in each direction, of the largest land
---mass. They should do so on the tiles too, however many small ones a city has, unless the city lies
---on that very edge.
---@param map tw.Map
---@return table[] extremes as the core takes them
function landmarks.extremes(map)
  local mainland, found = {}, {}
  for _, regions in ipairs(map:land_masses()) do
    mainland = #regions > #mainland and regions or mainland
  end
  for _, way in ipairs(WAYS) do
    local reach, furthest = front(map, way), -math.huge
    for _, region in ipairs(mainland) do
      furthest = math.max(furthest, reach[region])
    end
    local edge = lists.filter(mainland, function(region)
      return furthest - reach[region] < TIP / 2 * map:_width()
    end)
    local large = lists.filter(edge, function(region)
      return map:areas()[region] > 4 * map:_width() ^ 2 or #map:neighbours()[region] == 1
    end)
    if #edge > 2 * #large + 1 then
      large = {}
    end
    for _, region in ipairs(large) do
      local size = map:areas()[region] / map:_width() ^ 2
      local weight = math.min(math.max(size - 4, 0.4), 2) * math.min(1, (2 * GIANT / size) ^ 2)
      table.insert(found, { region = region, x = way.x, y = way.y, weight = weight })
    end
  end
  return found
end

---The coastal regions along a stretch of the outline, in order.
---@param map tw.Map
---@param facing integer[]
---@param from tw.Point
---@param to tw.Point
---@return integer[]
local function along(map, facing, from, to)
  local length, found, places = lists.distance(from, to), {}, {}
  local dx, dy = (to.x - from.x) / length, (to.y - from.y) / length
  local shapes = map:_for_layout():shapes()
  for _, region in ipairs(facing) do
    local low, high, centre = math.huge, -math.huge, map:centroids()[region]
    local near = math.abs((centre.y - from.y) * dx - (centre.x - from.x) * dy)
      < 3 * math.sqrt(map:areas()[region])
    if near then
      for _, ring in ipairs(geometry.rings(shapes, region)) do
        for _, point in ipairs(ring) do
          local x, y = point.x - from.x, point.y - from.y
          if math.abs(y * dx - x * dy) < 1.5 * STRAIGHT * map:_width() then
            low, high = math.min(low, x * dx + y * dy), math.max(high, x * dx + y * dy)
          end
        end
      end
    end
    if math.min(high, length) - math.max(low, 0) > 0.25 * math.sqrt(map:areas()[region]) then
      found[#found + 1], places[#found + 1] = region, low + high
    end
  end
  return lists.pick(found, lists.order(places))
end

---Regions along a border that runs straight and level, or upright, should stay in line.
---@param into table[]
---@param map tw.Map
---@param way table
---@param weight number
---@param zigzag number how far tiles in one line differ across it
local function add_lines(into, map, way, weight, zigzag)
  local _, facing = front(map, way)
  local outline = geometry.simplify(map:_ground().outline, STRAIGHT * map:_width())
  for _, ring in ipairs(geometry.rings(outline, 1)) do
    for k, from in ipairs(ring) do
      local to = ring[k % #ring + 1]
      local length, across =
        lists.distance(from, to), (to.x - from.x) * way.x + (to.y - from.y) * way.y
      local regions = length > 1.7 * map:_width()
          and math.abs(across) < 0.25 * length
          and along(map, facing, from, to)
        or {}
      for i = 2, #regions do
        local wish = { x = way.x, y = way.y, margin = -zigzag - 0.1, weight = weight * 0.8 }
        into[#into + 1] = check.merge(wish, { regions[i - 1], regions[i] })
        into[#into + 1] = check.merge(wish, { regions[i], regions[i - 1] })
      end
    end
  end
end

---The relations between regions that keep tips and lines, as the core takes them.
---@param map tw.Map
---@param tiling tw.Tiling
---@param weight number
---@return table[]
function landmarks.relations(map, tiling, weight)
  local relations, origin =
    {}, { x = select(1, tiling:centre(0, 0)), y = select(2, tiling:centre(0, 0)) }
  if weight > 0 then
    for _, way in ipairs(WAYS) do
      local x, y = tiling:centre(math.abs(way.y), math.abs(way.x))
      add_tips(relations, map, way, weight)
      add_lines(
        relations,
        map,
        way,
        weight,
        math.abs((x - origin.x) * way.x + (y - origin.y) * way.y)
      )
    end
    for _, way in ipairs(CORNERS) do
      add_tips(relations, map, way, 1.5 * weight)
    end
    add_corners(relations, map, 0.8 * weight)
  end
  return relations
end

return landmarks
