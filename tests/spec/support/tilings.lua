-- Tilings as users would define them, and what their tiles share, found from the corners alone.
local R3 = math.sqrt(3)

local tilings = {}

-- stylua: ignore
tilings.DEFINED = {
  cairo = { periods = { { 6, 6 }, { 6, -6 } }, polygons = {
    { { -2, 0 }, { 2, 0 }, { 3, 3 }, { 0, 4 }, { -3, 3 } },
    { { -2, 0 }, { 2, 0 }, { 3, -3 }, { 0, -4 }, { -3, -3 } },
    { { 2, 0 }, { 3, 3 }, { 6, 2 }, { 6, -2 }, { 3, -3 } },
    { { -2, 0 }, { -3, 3 }, { -6, 2 }, { -6, -2 }, { -3, -3 } } } },
  -- With rounded corners.
  rhombille = { periods = { { R3, 0 }, { R3 / 2, 1.5 } }, polygons = {
    { { 0, 0 }, { 0.866, 0.5 }, { 0, 1 }, { -0.866, 0.5 } },
    { { 0, 0 }, { 0, -1 }, { 0.866, -0.5 }, { 0.866, 0.5 } },
    { { 0, 0 }, { -0.866, 0.5 }, { -0.866, -0.5 }, { 0, -1 } } } },
  -- Corners meet the middles of edges.
  herringbone = { periods = { { 1, 1 }, { 2, -2 } }, polygons = {
    { { 0, 0 }, { 2, 0 }, { 2, 1 }, { 0, 1 } },
    { { 0, 1 }, { 1, 1 }, { 1, 3 }, { 0, 3 } } } },
  -- Two squares are as near as two octagons, but do not touch.
  octagons = { periods = { { 7, 0 }, { 0, 7 } }, polygons = {
    { { 2, 0 }, { 5, 0 }, { 7, 2 }, { 7, 5 }, { 5, 7 }, { 2, 7 }, { 0, 5 }, { 0, 2 } },
    { { 2, 0 }, { 0, 2 }, { -2, 0 }, { 0, -2 } } } },
  -- It has no mirror image, and slanting periods.
  pythagoras = { periods = { { 2, 1 }, { -1, 2 } }, polygons = {
    { { 0, 0 }, { 2, 0 }, { 2, 2 }, { 0, 2 } },
    { { 2, 0 }, { 3, 0 }, { 3, 1 }, { 2, 1 } } } },
  -- No path runs through all of its tiles.
  kagome = { periods = { { 2, 0 }, { 1, R3 } }, polygons = {
    { { 1, 0 }, { 0.5, R3 / 2 }, { -0.5, R3 / 2 }, { -1, 0 }, { -0.5, -R3 / 2 }, { 0.5, -R3 / 2 } },
    { { 1, 0 }, { 1.5, R3 / 2 }, { 0.5, R3 / 2 } },
    { { 1, 0 }, { 0.5, -R3 / 2 }, { 1.5, -R3 / 2 } } } },
}
for name, definition in pairs(tilings.DEFINED) do
  definition.name = name
end

function tilings.ring(tiling, tile)
  local ring = {}
  for k, corner in ipairs(tiling:cell(tile.col, tile.row).corners) do
    ring[k] = { tile.x + corner.x, tile.y + corner.y }
  end
  return ring
end

-- 2 if two tiles share a side, and 1 if they share only a corner.
function tilings.shared_corners(tiling, a, b)
  local count, others = 0, tilings.ring(tiling, b)
  for _, p in ipairs(tilings.ring(tiling, a)) do
    for _, q in ipairs(others) do
      if math.abs(p[1] - q[1]) + math.abs(p[2] - q[2]) < 1e-6 then
        count = count + 1
      end
    end
  end
  return count
end

-- The most pieces into which the tiles of any key fall. `keys` has one for each region.
function tilings.most_pieces(layout, keys)
  local cells, leader, counts, most = layout.tiles.cells, {}, {}, 0
  local function find(tile)
    return leader[tile] and find(leader[tile]) or tile
  end
  for a, region in ipairs(layout.region_of) do
    for b = a + 1, region > 0 and #cells or 0 do
      local alike = keys[region] == keys[layout.region_of[b]] and find(a) ~= find(b)
      if alike and tilings.shared_corners(layout.tiles.tiling, cells[a], cells[b]) == 2 then
        leader[find(a)] = find(b)
      end
    end
  end
  for tile, region in ipairs(layout.region_of) do
    if region > 0 and not leader[tile] then
      counts[keys[region]] = (counts[keys[region]] or 0) + 1
      most = math.max(most, counts[keys[region]])
    end
  end
  return most
end

return tilings
