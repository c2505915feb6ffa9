-- Least squared displacement, solved exactly.
local check = require("tilewright.base.check")
local core = require("tilewright.native.layout")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local set = require("tilewright.model.tiles.set")

local spatial = {}

---Gives each site its own target, so that the summed squared distance is least.
---@param sites tw.Point[]
---@param targets tw.Point[] at least as many
---@return integer[] target_of
---@usage tw.assign({ { x = 0.9, y = 0 } }, { { x = 0, y = 0 }, { x = 1, y = 0 } })
function spatial.assign(sites, targets)
  check.value("tw.assign: the sites", sites, "table")
  check.value("tw.assign: the targets", targets, "table")
  local _ <close> = progress.start("Assigning")
  return core.assign(sites, targets)
end

---@param map tw.Map
---@param tiles tw.Tiles
---@return tw.Layout
function spatial.layout(map, tiles)
  return layouts.from_tiles(map, tiles, spatial.assign(tiles:sites(map), tiles.cells))
end

---Each try draws the sites in to this share of the last.
local SHRINK, TRIES = 0.85, 20

---@param tiles tw.Tiles
---@return integer
local function count_pieces(tiles)
  local _, pieces = lists.group(set.pieces(tiles))
  return #pieces
end

---The pieces of spare tiles that lie nowhere on the rim.
---@param tiles tw.Tiles
---@param tile_of integer[]
---@return integer
local function count_holes(tiles, tile_of)
  local SPARE, USED = 1, 2
  local kinds, holes = lists.fill(tiles.count, SPARE), 0
  for _, tile in ipairs(tile_of) do
    kinds[tile] = USED
  end
  local function on_rim(tile)
    return lists.index(tiles:beside(tile), 0) ~= nil
  end
  local _, pieces = lists.group(set.pieces(tiles, kinds))
  for _, piece in ipairs(pieces) do
    if kinds[piece[1]] == SPARE and #lists.filter(piece, on_rim) == 0 then
      holes = holes + 1
    end
  end
  return holes
end

---The spatial layout, drawn towards the middle until spare cells no longer break it into pieces.
---S and D are means over tiles that share a side, so they cannot see where a loose piece lies.
---One that has to be drawn in loses its holes too.
---@param map tw.Map
---@param tiles tw.Tiles
---@return tw.Layout
function spatial.gathered(map, tiles)
  if tiles.count <= map.count then
    return spatial.layout(map, tiles)
  end
  local sites, middle, enough = tiles:sites(map), lists.mean(tiles.cells), count_pieces(tiles)
  local best, fewest = nil, math.huge
  for try = 1, TRIES do
    local tile_of = spatial.assign(sites, tiles.cells)
    local pieces = count_pieces(tiles:select(tile_of))
    local flaws = pieces + count_holes(tiles, tile_of)
    if flaws < fewest then
      best, fewest = tile_of, flaws
    end
    if flaws <= enough or (try == 1 and pieces <= enough) then
      break
    end
    sites = lists.move(sites, lists.mean(sites), middle, SHRINK)
  end
  return layouts.from_tiles(map, tiles, best)
end

return spatial
