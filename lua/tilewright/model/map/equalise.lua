-- The warp as a cartogram needs it: an even sea, exact areas, and land that keeps its size and place.
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.warp")
local progress = require("tilewright.base.progress")
local sparse = require("tilewright.model.map.sparse")

---The share of the mean weight that stands for 0, as a shape cannot shrink to nothing.
local SPECK = 0.002

---The finest blur, as a share of the median region's width at the end; and the most corrections.
local BLUR, ROUNDS = 0.08, 28

---Few regions can afford a finer blur: this share of the width of all the land.
local FINE_BLUR = 0.005

---The share of the way in which sparse islands shrink, before the flow starts.
local SHRINKING = 1 / 6

---@param weights number[]
---@param areas number[]
---@return number[] weights with a mean of about 1, and 0 only where there is no area
local function relative(weights, areas)
  local largest, land = 0, lists.sum(areas)
  for _, weight in ipairs(weights) do
    largest = math.max(largest, weight)
  end
  local shares = lists.map(weights, function(weight)
    return weight / largest
  end)
  local mean = lists.sum(shares) / #shares
  return lists.fill(#shares, function(i)
    if areas[i] <= 0 then
      return 0
    elseif shares[i] == 0 then
      return math.min(SPECK, SPECK * #areas * areas[i] / land)
    end
    return shares[i] / mean
  end)
end

---@param shapes tw.Shapes
---@return tw.Point centre
---@return number area
local function whole(shapes)
  local centroids, areas = geometry.moments(shapes)
  return lists.mean(centroids, areas), lists.sum(areas)
end

---@param regions tw.Shapes
---@param weights number[] at least 0, and above for some region that has an area
---@param shares number[] of the way
---@param carried { shapes?: tw.Shapes, points?: tw.Point[], islands?: tw.SparseIsland[] } `shapes` is a simpler form of the regions; points do not follow islands
---@return tw.WarpStage[] stages one for each share, with the same vertices
return function(regions, weights, shares, carried)
  local _ <close> = progress.start("Warping")
  local shapes, islands = carried.shapes or regions, carried.islands or {}
  local start, shrunk = islands[1] and SHRINKING or 0, sparse.matrices(islands, #regions, 0, 1)
  local flowed = lists.map(shares, function(share)
    return math.max(share - start, 0) / (1 - start)
  end)
  weights = relative(weights, (select(2, geometry.moments(regions))))
  local median = lists.quantile(lists.known(weights), 0.5)
  local blur = math.min(BLUR * math.sqrt(median), FINE_BLUR * math.sqrt(#weights))
  local stages = native.warp({
    regions = geometry.transform(regions, shrunk),
    weights = weights,
    sea = 1,
    even_sea = true,
    blur = math.max(blur, 0.02),
    rounds = ROUNDS,
  }, flowed, geometry.transform(shapes, shrunk), carried.points)
  local home, land = whole(shapes)
  return lists.fill(#shares, function(i)
    local now = stages[i].shapes
    if shares[i] < start then
      now = geometry.transform(now, sparse.matrices(islands, #now, 1, shares[i] / start))
    end
    local centre, area = whole(now)
    local scale = math.sqrt(land / area)
    local matrix = { scale, 0, home.x - scale * centre.x, 0, scale, home.y - scale * centre.y }
    return {
      shapes = geometry.transform(now, lists.fill(#shapes, matrix)),
      points = lists.move(stages[i].points, centre, home, scale),
    }
  end)
end
