-- The mistakes in a layout that a reader would notice, in words. man/measures.md defines each kind.
local Layout = require("tilewright.model.layout.class")
local declared = require("tilewright.model.measures")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.blunders")
local surroundings = require("tilewright.model.map.surroundings")

---A mistake that a reader who knows the map would notice.
---@class tw.Blunder
---@field kind "stranger"|"torn"|"reversed"|"beached"|"buried"|"adrift"
---@field regions integer[] one position or two; the first is the one that should move
---@field text string such as "Malta lies beside Japan, which is far from it"
---@field gross boolean whether it is bad enough for a warning
---@field way? "north"|"south"|"east"|"west" of a reversed pair: where the first truly lies from the second

---A case as the core lists it: one region or two.
---@class tw.Fault: { [integer]: integer }
---@field kind string
---@field longest? number how far apart the tiles of a torn link may lie

---@class tw.Scene
---@field names string[]
---@field tiles tw.Point[] each region's, in tile steps
---@field reach number how far apart tiles that touch can lie
---@field around tw.Surroundings
---@field mass_of integer[]

local blunders = {}

local ZERO = { x = 0, y = 0 }

---Strangers are gross if they lie so many times further apart than either from its 24th nearest.
local GROSS_DISTANCE = 1.5
---A torn link is gross at so many times its limit.
local GROSS_LENGTH = 2
---A reversed pair is gross if the cosine of its turn is below this: 150 degrees.
local GROSS_TURN = -0.866
---A region is adrift if all its neighbours are more tile steps away than this.
local ADRIFT = 3
---So many regions are near one.
local NEAR = 6

local OPPOSITE = { north = "south", south = "north", east = "west", west = "east" }

---@param map tw.Map
---@param tiling tw.Tiling
---@param centres tw.Point[] each region's tile
---@param origin? tw.Point
---@return tw.Fault[]
---@return integer[] blamed
function blunders.find(map, tiling, centres, origin)
  return native.find(tiling:_in_steps(centres, origin), tiling._regular, surroundings.of(map))
end

---The measures that count blunders. `each` has how many cases of a kind each region has a part in,
---and for `blunders`, 1 if it is to blame.
---@param map tw.Map
---@param tiling tw.Tiling
---@param centres tw.Point[] each region's tile
---@param origin? tw.Point
---@return table<string, any>
function blunders.count(map, tiling, centres, origin)
  local faults, blamed = blunders.find(map, tiling, centres, origin)
  local counts, each = { blunders = #blamed }, { blunders = lists.fill(map.count, 0) }
  for _, region in ipairs(blamed) do
    each.blunders[region] = 1
  end
  for _, kind in ipairs(declared.FAULTS) do
    counts[kind], each[kind] = 0, lists.fill(map.count, 0)
  end
  for _, fault in ipairs(faults) do
    counts[fault.kind] = counts[fault.kind] + 1
    for _, region in ipairs(fault) do
      each[fault.kind][region] = each[fault.kind][region] + 1
    end
  end
  counts.each = each
  return counts
end

---The distance on the map from a region to the furthest of its nearest.
---@param around tw.Surroundings
---@param region integer
---@return number
local function horizon(around, region)
  local known = #around.nearest // #around.middles
  return lists.distance(around.middles[region], around.middles[around.nearest[region * known]])
end

---Whether a region's tile touches none of its six nearest regions.
---@param scene tw.Scene
---@param region integer
---@return boolean
local function is_cut_off(scene, region)
  local nearest = scene.around.nearest
  local known = #nearest // #scene.names
  for rank = 1, math.min(known, NEAR) do
    local other = nearest[(region - 1) * known + rank]
    if lists.distance(scene.tiles[region], scene.tiles[other]) < scene.reach + 0.01 then
      return false
    end
  end
  return true
end

---Whether some link of a region across water is no longer than this. In an ocean, an island cannot
---be near all its shores.
---@param scene tw.Scene
---@param region integer
---@param longest number
---@return boolean
local function is_moored(scene, region, longest)
  local crossings, tiles = scene.around.crossings, scene.tiles
  for i = 1, #crossings, 2 do
    local a, b = crossings[i], crossings[i + 1]
    if (a == region or b == region) and lists.distance(tiles[a], tiles[b]) <= longest then
      return true
    end
  end
  return false
end

---For each kind, what is to be said of a case.
---@type table<string, fun(scene: tw.Scene, a: integer, b: integer, fault: tw.Fault): table>
local DESCRIBE = {}

function DESCRIBE.stranger(scene, a, b)
  if is_cut_off(scene, b) and not is_cut_off(scene, a) then
    a, b = b, a
  end
  local around = scene.around
  local touch = lists.distance(scene.tiles[a], scene.tiles[b]) < scene.reach + 0.01
  local far = GROSS_DISTANCE * math.max(horizon(around, a), horizon(around, b))
  return {
    text = ("%s lies %s %s, which is far from it"):format(
      scene.names[a],
      touch and "beside" or "across a gap from",
      scene.names[b]
    ),
    regions = { a, b },
    gross = touch
      and lists.distance(around.middles[a], around.middles[b]) > far
      and is_cut_off(scene, a),
  }
end

function DESCRIBE.torn(scene, a, b, fault)
  local length = lists.distance(scene.tiles[a], scene.tiles[b])
  local by_land = scene.mass_of[a] == scene.mass_of[b]
  return {
    text = ("%s lies %.1f tiles from %s, its neighbour%s"):format(
      scene.names[a],
      length,
      scene.names[b],
      by_land and "" or " across the water"
    ),
    gross = length > GROSS_LENGTH * fault.longest
      and (by_land or not is_moored(scene, a, fault.longest)),
  }
end

function DESCRIBE.reversed(scene, a, b)
  local around, tiles = scene.around, scene.tiles
  local step = { x = tiles[a].x - tiles[b].x, y = tiles[a].y - tiles[b].y }
  local from, to = around.middles[b], around.middles[a]
  local way, furthest = nil, 0
  for _, axis in ipairs({ { "x", "east" }, { "y", "north" } }) do
    local along, beyond = axis[1], axis[2]
    if around.lows[a][along] > around.highs[b][along] and -step[along] > furthest then
      way, furthest = beyond, -step[along]
    elseif around.highs[a][along] < around.lows[b][along] and step[along] > furthest then
      way, furthest = OPPOSITE[beyond], step[along]
    end
  end
  local cosine = (step.x * (to.x - from.x) + step.y * (to.y - from.y))
    / (lists.distance(step, ZERO) * lists.distance(from, to))
  return {
    text = ("%s lies %s of %s, but %s of it on the map"):format(
      scene.names[a],
      OPPOSITE[way],
      scene.names[b],
      way
    ),
    way = way,
    gross = cosine < GROSS_TURN,
  }
end

function DESCRIBE.beached(scene, a)
  return { text = scene.names[a] .. " lies on the edge, but inland on the map", gross = false }
end

function DESCRIBE.buried(scene, a)
  return { text = scene.names[a] .. " lies inland, but on the edge of the map", gross = false }
end

---The regions that are far from all their neighbours, each with the nearest of those.
---@param scene tw.Scene
---@return tw.Blunder[]
local function adrift(scene)
  local borders, least, nearest = scene.around.borders, {}, {}
  for i = 1, #borders do
    local region, other = borders[i], borders[i % 2 == 1 and i + 1 or i - 1]
    local length = lists.distance(scene.tiles[region], scene.tiles[other])
    if length < (least[region] or math.huge) then
      least[region], nearest[region] = length, other
    end
  end
  local cases = {}
  for region, name in ipairs(scene.names) do
    if (least[region] or 0) > math.max(ADRIFT, scene.reach) + 1e-6 then
      cases[#cases + 1] = {
        kind = "adrift",
        regions = { region, nearest[region] },
        text = ("%s lies %.1f tiles from the nearest of its neighbours, %s"):format(
          name,
          least[region],
          scene.names[nearest[region]]
        ),
        gross = true,
      }
    end
  end
  return cases
end

---The mistakes that a reader who knows the map would notice, the gross ones first.
---@return tw.Blunder[] cases each with `kind`, `regions`, `text` and `gross`
---@return integer[] blamed the positions of a few regions that between them have a part in all, the worst first
---@usage for _, case in ipairs(layout:blunders()) do print(case.kind, case.text) end
function Layout:blunders()
  self:_check_single("layout:blunders")
  local tiling, centres = self.tiles.tiling, lists.pick(self.tiles.cells, self.tile_of)
  local faults, blamed = blunders.find(self.map, tiling, centres, self.tiles.origin)
  local scene = {
    names = self.map.names,
    tiles = tiling:_in_steps(centres, self.tiles.origin),
    reach = tiling._regular.reach,
    around = surroundings.of(self.map),
    mass_of = surroundings.masses(self.map),
  }
  local guilt = lists.fill(self.map.count, 0)
  for _, region in ipairs(blamed) do
    guilt[region] = #faults
  end
  for _, fault in ipairs(faults) do
    for _, region in ipairs(fault) do
      guilt[region] = guilt[region] + 1
    end
  end
  local masses = self.map:land_masses()
  local function is_more_to_blame(a, b)
    local larger_by = #masses[scene.mass_of[b]] - #masses[scene.mass_of[a]]
    return larger_by > 0 or larger_by == 0 and guilt[a] > guilt[b]
  end
  local gross, slight = adrift(scene), {}
  for _, fault in ipairs(faults) do
    local a, b = fault[1], fault[2]
    if b and is_more_to_blame(b, a) then
      a, b = b, a
    end
    local case = DESCRIBE[fault.kind](scene, a, b, fault)
    case.kind, case.regions = fault.kind, case.regions or { a, b }
    table.insert(case.gross and gross or slight, case)
  end
  table.sort(blamed, function(a, b)
    return guilt[a] > guilt[b] or guilt[a] == guilt[b] and a < b
  end)
  return table.move(slight, 1, #slight, #gross + 1, gross), blamed
end

return blunders
