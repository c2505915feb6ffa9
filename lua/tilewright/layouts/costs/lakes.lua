-- Large lakes. The measures fill them, but a layout should keep them open.
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local unit = require("tilewright.model.tiles.unit")

local lakes = {}

---A large lake has the area of so many usual regions.
local LARGE = 2.5

---The rings of the holes in the land that are large.
---@param map tw.Map
---@return tw.Point[][]
local function large_holes(map)
  local masses, found = map:_mass_shapes(), {}
  local least = LARGE
    * math.max(lists.quantile(lists.known(map:areas()), 0.5), map:_width() ^ 2 / 2)
  for mass, regions in ipairs(map:land_masses()) do
    if #regions > 3 then
      for _, ring in ipairs(geometry.rings(masses, mass)) do
        if ring.hole and math.abs((unit.moments(ring))) > least then
          table.insert(found, ring)
        end
      end
    end
  end
  return found
end

---@class tw.Lakes
---@field sea number[] as in Map:_ground, with the lakes as sea
---@field shore boolean[] whether each region faces one

---@param map tw.Map
---@return tw.Lakes? lakes nil if it has none
function lakes.of(map)
  return map:_once("lakes", function()
    local holes = map:is_points() and {} or large_holes(map)
    if #holes == 0 then
      return {}
    end
    local ground, general, width = map:_ground(), map:_for_layout(), map:_width()
    local rings = geometry.rings(ground.outline, 1)
    local outline = geometry.shapes({ table.move(holes, 1, #holes, #rings + 1, rings) })
    local sea = land.sea(general:shapes(), outline, width, 0.003 * width + general:_tolerance())
    local shore = lists.fill(map.count, function(region)
      for k = 24 * region - 23, 24 * region do
        if sea[k] > ground.sea[k] + 0.3 then
          return true
        end
      end
      return false
    end)
    return { { sea = sea, shore = shore } }
  end)[1]
end

---Surroundings in which no region on a lake counts as inland.
---@param around tw.Surroundings
---@param found tw.Lakes
---@return tw.Surroundings
function lakes.ashore(around, found)
  local shore = lists.fill(#around.shore, function(region)
    return math.max(around.shore[region], found.shore[region] and 0.2 or 0)
  end)
  return check.merge(around, { shore = shore })
end

return lakes
