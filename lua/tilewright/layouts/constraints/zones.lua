-- Gives zones their tiles, each zone in one piece wherever the tiles allow it.
local base = require("tilewright.native.base")
local compact = require("tilewright.layouts.compact")
local core = require("tilewright.native.layout")
local lists = require("tilewright.base.lists")
local set = require("tilewright.model.tiles.set")

---@class tw.Zone
---@field name string with the names of the zones around it
---@field key? string without them
---@field map? tw.Map of its regions, once that is needed
---@field regions integer[]
---@field tiles integer[]
---@field parent? tw.Zone
---@field children? tw.Zone[]

local zones = {}

---The search is random and bounded, so another seed often succeeds where one has failed.
local ATTEMPTS = 4

---The whole map as one zone or, on tiles that were made for its land masses, each of those.
---@param map tw.Map
---@param tiles tw.Tiles
---@return tw.Zone[]
function zones.roots(map, tiles)
  local of_region, of_tile = tiles:_islands(map)
  local _, regions, islands = lists.group(of_region or lists.fill(map.count, 1))
  local _, own = lists.group(of_tile or lists.fill(tiles.count, 1))
  return lists.fill(#regions, function(i)
    return { name = "", regions = regions[i], tiles = own[islands[i]] }
  end)
end

---Hands each zone the tiles that a layout gives its regions.
---@param list tw.Zone[]
---@param tile_of integer[]
function zones.collect(list, tile_of)
  for _, zone in ipairs(list) do
    zone.tiles = lists.pick(tile_of, zone.regions)
  end
end

---Numbers the parts of zones: a zone has one on each island of tiles that it reaches.
---@param list tw.Zone[] all the zones of one level
---@param tiles tw.Tiles
---@return table problem as the core takes it
---@return tw.Zone[] owners of each part
local function parts_of(list, tiles)
  local island, islands = base.pieces(tiles.count, tiles:_pairs())
  local zone_of, owners, island_of = lists.fill(tiles.count, 0), {}, {}
  for _, zone in ipairs(list) do
    local part_on = {}
    for _, tile in ipairs(zone.tiles) do
      if not part_on[island[tile]] then
        owners[#owners + 1], island_of[#owners + 1] = zone, island[tile]
        part_on[island[tile]] = #owners
      end
      zone_of[tile] = part_on[island[tile]]
    end
  end
  local ancestors, above = {}, owners
  while above[1].parent.parent do
    above = lists.fill(#above, function(part)
      return above[part].parent
    end)
    local number = lists.group(above)
    local keys = lists.fill(#above, function(part)
      return number[part] * islands + island_of[part]
    end)
    table.move(lists.group(keys), 1, #keys, #ancestors + 1, ancestors)
  end
  local problem = {
    tiles = tiles.cells,
    sides = tiles:_pairs(),
    zone_of = zone_of,
    count = #owners,
    ancestors = ancestors,
  }
  return problem, owners
end

---Exchanges tiles between zones until each is connected, and the zones around them still are.
---@param list tw.Zone[] all the zones of one level, with their tiles
---@param tiles tw.Tiles
---@param seed integer
---@return boolean connected
function zones.connect(list, tiles, seed)
  local problem, owners = parts_of(list, tiles)
  local zone_of, connected
  for attempt = 1, ATTEMPTS do
    problem.seed = seed + attempt
    zone_of, connected = core.connect_zones(problem)
    if connected then
      break
    end
  end
  for _, zone in ipairs(list) do
    zone.tiles = {}
  end
  for tile, part in ipairs(zone_of) do
    if part > 0 then
      table.insert(owners[part].tiles, tile)
    end
  end
  return connected
end

---@param zone tw.Zone
---@param rank_of table<integer, integer> each tile's place on the walk
---@return number
local function mean_rank(zone, rank_of)
  if not zone.children then
    local sum = 0
    for _, tile in ipairs(zone.tiles) do
      sum = sum + rank_of[tile]
    end
    return sum / #zone.tiles
  end
  local sum = 0
  for _, child in ipairs(zone.children) do
    sum = sum + mean_rank(child, rank_of) * #child.regions
  end
  return sum / #zone.regions
end

---The last resort, which cannot fail: lays the zones one after another along a walk through the
---grid, each near where it was.
---@param root tw.Zone
---@param tiles tw.Tiles
---@return boolean done false if the tiles are not a grid with such a walk
function zones.lay_along_walk(root, tiles)
  local path = tiles.grid and compact.walk(tiles.tiling, tiles.grid[1], tiles.grid[2])
  if not path then
    return false
  end
  local walk, rank_of = {}, {}
  for rank, place in ipairs(path) do
    walk[rank] = tiles:index(place.col, place.row)
    rank_of[walk[rank]] = rank
  end
  local function lay(zone, first)
    local children = zone.children or {}
    local ranks = lists.fill(#children, function(i)
      return mean_rank(children[i], rank_of)
    end)
    zone.tiles = table.move(walk, first, first + #zone.regions - 1, 1, {})
    for _, child in ipairs(lists.pick(children, lists.order(ranks))) do
      lay(child, first)
      first = first + #child.regions
    end
  end
  lay(root, 1 + (tiles.count - #root.regions) // 2)
  return true
end

---The names of the zones that are in several pieces.
---@param list tw.Zone[] all the zones of one level
---@param tiles tw.Tiles
---@return string[]
function zones.split(list, tiles)
  local kinds, names = lists.fill(tiles.count, 0), {}
  for index, zone in ipairs(list) do
    for _, tile in ipairs(zone.tiles) do
      kinds[tile] = index
    end
  end
  local piece = set.pieces(tiles, kinds)
  for _, zone in ipairs(list) do
    local _, pieces = lists.group(lists.pick(piece, zone.tiles))
    names[#names + 1] = #pieces > 1 and zone.name or nil
  end
  return names
end

---A zone's tiles as a set of their own, over which its regions are spread.
---@param zone tw.Zone
---@param tiles tw.Tiles
---@return tw.Tiles
function zones.tiles_of(zone, tiles)
  if not zone.parent and #zone.tiles == tiles.count then
    return tiles
  end
  local fields = {
    origin = tiles.origin,
    _homes = tiles._homes,
    align = tiles.align == "box" and "box" or "spread",
  }
  return set.new(tiles.tiling, lists.pick(tiles.cells, zone.tiles), fields)
end

return zones
