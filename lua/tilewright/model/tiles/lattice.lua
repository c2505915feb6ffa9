-- Finds the tiling and the cells that a list of centres belongs to.
local tilings = require("tilewright.model.tiles.tiling")

local lattice = {}

---Centres may have been rounded by this much.
local TOLERANCE = 0.03

---The centres of triangles are also those of hexagons, but no real layout of hexagons is so open.
local TRIANGLES_FIRST = { "square", "triangle", "triangle-side", "hex", "hex-flat" }

---The cells of a tiling at these centres, with the first at any cell of the block.
---@param tiling tw.Tiling
---@param centres tw.Point[]
---@return { col: integer, row: integer }[]? places
---@return tw.Point|integer origin or, if they do not fit, the first centre that is astray
function lattice.cells_at(tiling, centres)
  local origins, furthest = { { x = 0, y = 0 } }, 1
  for i, cell in ipairs(tiling.cells) do
    origins[i + 1] = { x = centres[1].x - cell.x, y = centres[1].y - cell.y }
  end
  for _, origin in ipairs(origins) do
    local places = {}
    for i, centre in ipairs(centres) do
      local col, row, miss = tiling:nearest(centre.x - origin.x, centre.y - origin.y)
      if miss > TOLERANCE then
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

---The first tiling that the centres fit.
---@param centres tw.Point[]
---@param name? string the only one to try
---@return tw.Tiling tiling or, if none fits, the one that fits furthest
---@return { col: integer, row: integer }[]? places
---@return tw.Point|integer origin or the first centre that is astray
function lattice.find(centres, name)
  local astray, closest = 0, nil
  for _, own in ipairs(name and { name } or #centres < 10 and tilings.names or TRIANGLES_FIRST) do
    local places, origin = lattice.cells_at(tilings.named(own), centres)
    if places then
      return tilings.named(own), places, origin
    elseif origin > astray then
      astray, closest = origin, own
    end
  end
  return tilings.named(closest), nil, astray
end

return lattice
