-- What the costs of geography know of a map.
local check = require("tilewright.base.check")
local lakes = require("tilewright.layouts.costs.lakes")
local landmarks = require("tilewright.layouts.costs.landmarks")
local lists = require("tilewright.base.lists")
local surroundings = require("tilewright.model.map.surroundings")

local objective = {}

---The map as the objective sees it: as a reader knows it, and not with Alaska in its true place.
---@param map tw.Map
---@return tw.Map
function objective.known(map)
  return map:without_exclaves():with_insets()
end

---A land mass of at most so many regions is an islet, and may touch others.
local ISLET = 3

---Whether each region is on an islet.
---@param map tw.Map
---@return boolean[]
function objective.islets(map)
  local masses = map:land_masses()
  return lists.map(surroundings.masses(map), function(mass)
    return #masses[mass] <= ISLET
  end)
end

---@class tw.Geography
---@field ground table
---@field around tw.Surroundings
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
  local ground = check.merge(
    known:_ground(),
    { centroids = landmarks.main_parts(known).centroids, extremes = landmarks.extremes(known) }
  )
  local around, water = surroundings.of(map:without_exclaves()), lakes.of(known)
  if water then
    ground.sea, around = water.sea, lakes.ashore(around, water)
  end
  return { ground = ground, around = around, rim = landmarks.rim(known, 1), relations = relations }
end

---Holds each small island lightly to its place, for a cost that has no links across water.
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
      squared = size[masses[region]] <= 4 and 0.02 or 0,
    }
  end)
end

return objective
