-- The two usual placements, to compare the area tree with: a glyph on each centroid, and a grid.
local data = require("tilewright.model.areas.data")
local lists = require("tilewright.base.lists")

local placements = {}

---@param own tw.GlyphData
---@return tw.Area[]
function placements.centroids(own)
  return lists.fill(own.map.count, function(region)
    local point = own.map:centroids()[region]
    return {
      index = region,
      x = point.x,
      y = point.y,
      count = 1,
      regions = { region },
      values = data.total(own, { region }),
    }
  end)
end

---Each region counts in the square that holds its centroid.
---@param own tw.GlyphData
---@param cells integer along the map's longer side
---@return tw.Area[] areas
---@return number side of a square
function placements.grid(own, cells)
  local box = own.map:bounds()
  local side = math.max(box.right - box.left, box.top - box.bottom) / cells
  local _, members, keys = lists.group(lists.map(own.map:centroids(), function(point)
    local col, row = (point.x - box.left) // side, (box.top - point.y) // side
    return math.max(math.min(row, cells - 1), 0) * cells + math.max(math.min(col, cells - 1), 0)
  end))
  return lists.fill(#members, function(index)
    return {
      index = index,
      x = box.left + (keys[index] % cells + 0.5) * side,
      y = box.top - (keys[index] // cells + 0.5) * side,
      count = #members[index],
      regions = members[index],
      values = data.total(own, members[index]),
    }
  end),
    side
end

return placements
