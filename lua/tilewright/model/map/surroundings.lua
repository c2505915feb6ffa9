-- What lies around each region of a map, over land and water.
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.blunders")

---@class tw.Surroundings
---@field nearest integer[] up to 24 for each region, by the distance between their borders
---@field borders integer[] { a1, b1, a2, b2, ... }: neighbours that meet by their main parts
---@field crossings integer[] likewise, regions of different land masses with no third nearer to both
---@field middles tw.Point[]
---@field lows tw.Point[]
---@field highs tw.Point[]
---@field shore number[] the share of each region's border that is coast or frontier

local surroundings = {}

---Parts of a region further than this many of its widths from the main one do not count.
local HOME = 3

---A region with this share of shore may lie inland or on the edge.
local SOME_SHORE = 0.1

---Each region's land mass.
---@param map tw.Map
---@return integer[]
function surroundings.masses(map)
  local mass_of = {}
  for mass, regions in ipairs(map:land_masses()) do
    for _, region in ipairs(regions) do
      mass_of[region] = mass
    end
  end
  return mass_of
end

---@param map tw.Map
---@return tw.Surroundings
function surroundings.of(map)
  return map:_once("surroundings", function()
    local general, width = map:_for_layout(), map:_width()
    local shapes = land.home_parts(general:shapes(), HOME, 0) or general:shapes()
    local reach = 0.004 * width + 2 * math.min(general:_tolerance(), 0.02 * width)
    local outline = map:_ground().outline
    local around =
      native.surroundings(shapes, map:_pairs(), surroundings.masses(map), outline, reach)
    if map._cache.of_tiles then -- a layout read without its map tells of no strait and no coast
      around.crossings, around.shore = {}, lists.fill(map.count, SOME_SHORE)
    end
    return around
  end)
end

return surroundings
