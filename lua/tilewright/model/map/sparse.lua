-- Large islands of little weight, such as Greenland. The warp would pinch them into spiders, so a
-- cartogram first shrinks them whole.
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")

---@class tw.SparseIsland
---@field regions integer[]
---@field centre tw.Point
---@field scale number to which it shrinks

local sparse = {}

---Such an island has at least this share of the land and of its own box, so that it is no scatter of
---islets, and at most this share of the mean density.
local LEAST_LAND, LEAST_FILL, MOST_DENSITY = 0.005, 0.05, 0.6

local LEAST_SCALE = 0.02

---At so many points of the way, a shrinking island is checked against what lies in its bays.
local CHECKS = 4

---Each region's matrix, from one share of the shrinking to another.
---@param islands tw.SparseIsland[]
---@param count integer of regions
---@param from number
---@param to number
---@return (tw.Matrix|false)[]
function sparse.matrices(islands, count, from, to)
  ---@type (tw.Matrix|false)[]
  local matrices = lists.fill(count, false)
  for _, island in ipairs(islands) do
    local scale = (1 + to * (island.scale - 1)) / (1 + from * (island.scale - 1))
    local x, y = (1 - scale) * island.centre.x, (1 - scale) * island.centre.y
    for _, region in ipairs(island.regions) do
      matrices[region] = { scale, 0, x, 0, scale, y }
    end
  end
  return matrices
end

---@param shapes tw.Shapes
---@return number
local function union_area(shapes)
  return select(2, geometry.moments(geometry.dissolve(shapes, lists.fill(#shapes, 1), 1)))[1]
end

---@param shapes tw.Shapes
---@param islands tw.SparseIsland[] the last is the one in question
---@return boolean
local function runs_aground(shapes, islands)
  local regions = islands[#islands].regions
  local left, bottom, right, top = geometry.bounds(geometry.select(shapes, regions))
  local members, others = lists.set(regions), {}
  for region = 1, #shapes do
    local west, south, east, north = geometry.bounds(shapes, region)
    if not members[region] and west < right and east > left and south < top and north > bottom then
      others[#others + 1] = region
    end
  end
  if #others == 0 then
    return false
  end
  local both = table.move(regions, 1, #regions, 1, {})
  table.move(others, 1, #others, #regions + 1, both)
  for check = 1, CHECKS do
    local now = geometry.repair(
      geometry.select(
        geometry.transform(shapes, sparse.matrices(islands, #shapes, 0, check / CHECKS)),
        both
      )
    )
    local positions = lists.range(#both)
    local apart = union_area(geometry.select(now, lists.range(#regions)))
      + union_area(geometry.select(now, table.move(positions, #regions + 1, #both, 1, {})))
    if union_area(now) < apart * (1 - 1e-9) then
      return true
    end
  end
  return false
end

---@param map tw.Map
---@param weights number[]
---@return tw.SparseIsland[]
function sparse.islands(map, weights)
  ---@diagnostic disable-next-line: invisible
  local shapes = map:_for_layout():shapes()
  local total, islands = lists.sum(weights), {}
  for _, regions in ipairs(map:land_masses()) do
    local areas = lists.pick(map:areas(), regions)
    local share = lists.sum(areas) / map:area()
    local weight = lists.sum(lists.pick(weights, regions)) / total
    if share > LEAST_LAND and share < 0.5 and weight < MOST_DENSITY * share then
      local left, bottom, right, top = geometry.bounds(geometry.select(shapes, regions))
      if lists.sum(areas) > LEAST_FILL * (right - left) * (top - bottom) then
        local density = weight / share / ((1 - weight) / (1 - share)) -- against the other land's
        islands[#islands + 1] = {
          regions = regions,
          centre = lists.mean(lists.pick(map:centroids(), regions), areas),
          scale = math.max(math.sqrt(density), LEAST_SCALE),
        }
        if runs_aground(shapes, islands) then
          table.remove(islands)
        end
      end
    end
  end
  return islands
end

return sparse
