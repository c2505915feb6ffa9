-- Finds the tiling and the cells that a list of centres belongs to.
local lists = require("tilewright.base.lists")
local tilings = require("tilewright.model.tiles.tiling")

local lattice = {}

---Centres may have been rounded by this much.
local TOLERANCE = 0.03

---The centres of triangles are also those of hexagons, but no real layout of hexagons is so open.
local TRIANGLES_FIRST = { "square", "triangle", "triangle-side" }

---The cells of a tiling at these centres, with the first at any cell of the block.
---@param tiling tw.Tiling
---@param centres tw.Point[]
---@param likely? tw.Point the origin to try first, in place of 0, 0
---@param suits? fun(index: integer, cell: tw.Cell): boolean whether a centre may be that of a cell
---@return { col: integer, row: integer }[]? places
---@return tw.Point|integer origin or, if they do not fit, the first centre that is astray
function lattice.cells_at(tiling, centres, likely, suits)
  local origins, furthest = { likely or { x = 0, y = 0 } }, 1
  for i, cell in ipairs(tiling.cells) do
    origins[i + 1] = { x = centres[1].x - cell.x, y = centres[1].y - cell.y }
  end
  for _, origin in ipairs(origins) do
    local places = {}
    for i, centre in ipairs(centres) do
      local col, row, miss = tiling:nearest(centre.x - origin.x, centre.y - origin.y)
      if miss > TOLERANCE or suits and not suits(i, tiling:cell(col, row)) then
        furthest = math.max(furthest, i)
        break
      end
      places[i] = { col = col, row = row }
    end
    if #places == #centres then
      return places, origin
    end
  end
  return nil, furthest
end

---The cells of a mirror image of some tiles, about their middle.
---@param tiling tw.Tiling
---@param tiles tw.Tile[]
---@param across number 1 or -1
---@param up number
---@return { col: integer, row: integer }[]? places nil if the tiling lacks this symmetry
---@return tw.Point|integer origin
function lattice.mirrored(tiling, tiles, across, up)
  local middle, zero = lists.extent(tiles), { x = 0, y = 0 }
  local function is_image(index, cell)
    local corners, found = tiling:cell(tiles[index].col, tiles[index].row).corners, 0
    for _, corner in ipairs(lists.move(corners, zero, zero, across, up)) do
      for _, other in ipairs(cell.corners) do
        found = found + (lists.distance(corner, other) < TOLERANCE and 1 or 0)
      end
    end
    return found == #corners
  end
  return lattice.cells_at(tiling, lists.move(tiles, middle, middle, across, up), nil, is_image)
end

---The built-in tilings, in the order in which to try them on so many centres.
---@param count integer
---@return tw.Tiling[]
function lattice.usual(count)
  local names = table.move(tilings.names, 1, #tilings.names, 1, {})
  for rank, name in ipairs(count < 10 and {} or TRIANGLES_FIRST) do
    table.insert(names, rank, table.remove(names, lists.index(names, name)))
  end
  return lists.map(names, function(name)
    return tilings.named(name)
  end)
end

---The first tiling that the centres fit.
---@param centres tw.Point[]
---@param choices tw.Tiling[]
---@param likely? tw.Point origin
---@return tw.Tiling tiling or, if none fits, the one that fits furthest
---@return { col: integer, row: integer }[]? places
---@return tw.Point|integer origin or the first centre that is astray
function lattice.find(centres, choices, likely)
  local astray, closest = 0, nil
  for _, tiling in ipairs(choices) do
    local places, origin = lattice.cells_at(tiling, centres, likely)
    if places then
      return tiling, places, origin
    elseif origin > astray then
      astray, closest = origin, tiling
    end
  end
  return closest, nil, astray
end

return lattice
