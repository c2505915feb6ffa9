-- Groups whose tiles lie on several islands, which no exchange of tiles can join.
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local set = require("tilewright.model.tiles.set")
local text = require("tilewright.base.text")

local groups = {}

---The regions of each group on each land mass.
---@param map tw.Map
---@param keys string[]
---@return integer[] part_of each region
---@return integer[][] members
local function parts_of(map, keys)
  local names = {}
  ---@diagnostic disable-next-line: undefined-field (map/land.lua adds it to the class)
  for mass, regions in ipairs(map:land_masses()) do
    for _, region in ipairs(regions) do
      names[region] = mass .. " " .. keys[region]
    end
  end
  local part_of, members = lists.group(names)
  return part_of, members
end

---@param tiles tw.Tiles
---@param regions integer[]
---@param island_of integer[]
---@param island integer
---@return boolean touches at a corner
local function touches_island(tiles, regions, island_of, island)
  for _, region in ipairs(regions) do
    local cell = tiles.cells[region]
    for _, step in ipairs(tiles.tiling:cell(cell.col, cell.row).touches) do
      if island_of[tiles:index(cell.col + step.col, cell.row + step.row)] == island then
        return true
      end
    end
  end
  return false
end

---The free cell that shares a side with an island and is nearest to a point. Cells within the box
---of the tiles come first, so that a grid keeps its size.
---@param tiles tw.Tiles
---@param island_of integer[]
---@param island integer
---@param point tw.Point
---@return tw.Point?
local function free_cell(tiles, island_of, island, point)
  local tiling, box = tiles.tiling, lists.bounds(tiles.cells)
  local best, least = nil, math.huge
  for index, cell in ipairs(tiles.cells) do
    if island_of[index] == island then
      for _, step in ipairs(tiling:cell(cell.col, cell.row).sides) do
        local col, row = cell.col + step.col, cell.row + step.row
        if not tiles:index(col, row) then
          local x, y = tiling:centre(col, row)
          local beyond = math.max(box.left - x, x - box.right, box.bottom - y, y - box.top, 0)
          local cost = lists.distance({ x = x, y = y }, point) + tiles.count * beyond
          if cost < least - 1e-9 then
            best, least = { x = x, y = y }, cost
          end
        end
      end
    end
  end
  return best
end

---A region that lies apart from most of its group, on an island that meets theirs only at corners.
---@param tiles tw.Tiles
---@param members integer[][]
---@param island_of integer[]
---@return integer? region
---@return integer? island that of its group
local function find_stray(tiles, members, island_of)
  for _, regions in ipairs(members) do
    local _, shares, islands = lists.group(lists.pick(island_of, regions))
    local largest = 1
    for i, share in ipairs(shares) do
      if #share > #shares[largest] then
        largest = i
      end
    end
    for i, share in ipairs(shares) do
      local strays = lists.pick(regions, share)
      if i ~= largest and touches_island(tiles, strays, island_of, islands[largest]) then
        return strays[1], islands[largest]
      end
    end
  end
end

---Moves each tile that meets its group's island only at a corner to a side of that island. The
---gaps in a grid of triangles often cut off such tiles.
---@param map tw.Map
---@param tiling tw.Tiling
---@param centres tw.Point[] of each region's tile
---@param keys string[] each region's group
---@return tw.Point[] centres
function groups.attach(map, tiling, centres, keys)
  local _, members = parts_of(map, keys)
  centres = table.move(centres, 1, #centres, 1, {})
  for _ = 1, #centres do
    local tiles = set.at_centres(tiling, centres)
    local island_of = set.pieces(tiles)
    local stray, island = find_stray(tiles, members, island_of)
    local cell = stray and island and free_cell(tiles, island_of, island, centres[stray])
    if not (stray and cell) then
      break
    end
    centres[stray] = cell
  end
  return centres
end

---Warns of the groups that are in several pieces on one land mass.
---@param layout tw.Layout
---@param keys string[] each region's group
function groups.report_splits(layout, keys)
  local tiles, part_of = layout.tiles, parts_of(layout.map, keys)
  local key_numbers = lists.group(keys)
  local kinds = lists.fill(tiles.count, function(tile)
    return key_numbers[layout.region_of[tile]] or 0
  end)
  local piece_of = set.pieces(tiles, kinds)
  local first_piece, split = {}, {}
  for tile, region in ipairs(layout.region_of) do
    local part = part_of[region]
    if part then
      first_piece[part] = first_piece[part] or piece_of[tile]
      if first_piece[part] ~= piece_of[tile] and not lists.index(split, keys[region]) then
        split[#split + 1] = keys[region]
      end
    end
  end
  if #split > 0 then
    report.warn(
      "these tiles could not hold %s in one piece: %s\n  try another method or tiling",
      text.count(#split, "group"),
      text.list(split)
    )
  end
end

return groups
