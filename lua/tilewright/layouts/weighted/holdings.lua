-- A mosaic as plain lists of tiles and their holders, and the coarse changes that flips cannot make.
local base = require("tilewright.native.base")
local board = require("tilewright.layouts.optimiser.board")
local lists = require("tilewright.base.lists")
local place = require("tilewright.native.candidates").place
local potts = require("tilewright.native.potts")

local holdings = {}

local ZERO = { x = 0, y = 0 }

---The map without exclaves, and with a link between each two regions that are to touch.
---@param task tw.MosaicSearch
---@return tw.Map
function holdings.bridged(task)
  local links = {}
  for _, wish in ipairs(task.wishes) do
    if wish.kind == "touches" then
      links[#links + 1] = { task.map.ids[wish.region], task.map.ids[wish.other] }
    end
  end
  local map = task.map:without_exclaves()
  return links[1] and map:edit_neighbours({ add = links }) or map
end

---That map's land masses, the one with most tiles first.
---@param task tw.MosaicSearch
---@return integer[][]
function holdings.lands(task)
  local masses = holdings.bridged(task):land_masses()
  return lists.pick(
    masses,
    lists.order(lists.map(masses, function(regions)
      return -lists.sum(lists.pick(task.counts, regions))
    end))
  )
end

---The tiles of each region.
---@param mosaic tw.Holdings
---@param regions integer how many there are
---@return tw.Point[][]
function holdings.by_region(mosaic, regions)
  local held = {}
  for region = 1, regions do
    held[region] = {}
  end
  for tile, region in ipairs(mosaic.holder) do
    table.insert(held[region], mosaic.tiles[tile])
  end
  return held
end

---All but the measures of shape. Each region must have a tile.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.MosaicMeasures
function holdings.survey(task, mosaic)
  mosaic.survey = mosaic.survey or potts.measure(mosaic, task.tiling, task.ground, true)
  return mosaic.survey
end

---Numbers the sets of regions whose tiles are joined, or are wished to be.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param wishes tw.Wish[]
---@return integer[] mass_of each region
function holdings.masses(task, mosaic, wishes)
  local contacts = holdings.survey(task, mosaic).pairs
  local mass_of = base.pieces(task.map.count, contacts)
  for _, wish in ipairs(wishes) do
    if wish.kind == "touches" then
      local from, to = mass_of[wish.region], mass_of[wish.other]
      mass_of = lists.map(mass_of, function(mass)
        return mass == from and to or mass
      end)
    end
  end
  return mass_of
end

---The regions of the groups that lie in several pieces on one of these lands.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param lands integer[][] sets of regions
---@return table<integer, boolean>
function holdings.in_split_groups(task, mosaic, lands)
  if not task.keys then
    return {}
  end
  local land_of, split = {}, {}
  for land, regions in ipairs(lands) do
    for _, region in ipairs(regions) do
      land_of[region] = land
    end
  end
  local part_of, members = lists.group(board.groups(land_of, task.keys))
  local piece_of = base.pieces(task.map.count, holdings.survey(task, mosaic).pairs, part_of)
  for _, regions in ipairs(members) do
    local _, pieces = lists.group(lists.pick(piece_of, regions))
    if #pieces > 1 then
      for _, region in ipairs(regions) do
        split[region] = true
      end
    end
  end
  return split
end

---@param parts tw.Holdings[]
---@return tw.Holdings
function holdings.joined(parts)
  local tiles, holder = {}, {}
  for _, part in ipairs(parts) do
    table.move(part.tiles, 1, #part.holder, #tiles + 1, tiles)
    table.move(part.holder, 1, #part.holder, #holder + 1, holder)
  end
  return { tiles = tiles, holder = holder }
end

---@param held tw.Point[][] for each region of the map
---@param regions integer[] those that are wanted
---@return tw.Holdings
function holdings.of_regions(held, regions)
  return holdings.joined(lists.map(regions, function(region)
    return { tiles = held[region], holder = lists.fill(#held[region], region) }
  end))
end

---Joins islands, each moved as little as it must be to touch none before it.
---@param islands tw.Holdings[]
---@param tiling tw.Tiling
---@return tw.Holdings
function holdings.apart(islands, tiling)
  local anchor = islands[1].tiles[1]
  local places = lists.map(islands, function(island)
    local offset = { x = island.tiles[1].x - anchor.x, y = island.tiles[1].y - anchor.y }
    return { tiles = island.tiles, tile = 1, anchor = 1, anchor_tile = 1, offset = offset }
  end)
  local moves = place({ places }, tiling)[1]
  return holdings.joined(lists.fill(#islands, function(i)
    return { tiles = lists.move(islands[i].tiles, ZERO, moves[i], 1), holder = islands[i].holder }
  end))
end

---With a gap between each two groups.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Holdings
function holdings.with_gaps(task, mosaic)
  local tiles = board.spread(mosaic.tiles, task.tiling, lists.pick(task.keys, mosaic.holder))
  return { tiles = board.at_origin(tiles, task.tiling), holder = mosaic.holder }
end

return holdings
