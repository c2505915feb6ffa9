-- What the costs of geography know of a map.
local landmarks = require("tilewright.layouts.costs.landmarks")
local lists = require("tilewright.base.lists")

local objective = {}

---The map as the objective sees it: as a reader knows it, and not with Alaska in its true place.
---@param map tw.Map
---@return tw.Map
function objective.known(map)
  return map:without_exclaves():with_insets()
end

---@class tw.Geography
---@field ground table
---@field rim number[]
---@field relations table[]

---@param map tw.Map
---@param tiling tw.Tiling
---@return tw.Geography
function objective.geography(map, tiling)
  local known = objective.known(map)
  local relations = landmarks.relations(known, tiling, 1)
  for _, relation in ipairs(relations) do
    relation.landmark = true
  end
  return { ground = known:_ground(), rim = landmarks.rim(known, 1), relations = relations }
end

---Holds each island near its place, since hardly any measure would.
---@param tiles tw.Point[]
---@param masses integer[] each region's
---@return table[] homes as the core takes them
function objective.moorings(tiles, masses)
  local _, members = lists.group(masses)
  local size = {}
  for _, regions in ipairs(members) do
    size[masses[regions[1]]] = #regions
  end
  return lists.fill(#tiles, function(region)
    return {
      x = tiles[region].x,
      y = tiles[region].y,
      squared = size[masses[region]] <= 4 and 0.25 or 0,
    }
  end)
end

return objective
