-- Finds the tiles that shapes were united from.
local lists = require("tilewright.base.lists")
local tilings = require("tilewright.model.tiles.tiling")

---@param rings tw.Point[][]
---@param x number
---@param y number
---@return boolean
local function contains(rings, x, y)
  local inside = false
  for _, ring in ipairs(rings) do
    for i, a in ipairs(ring) do
      local b = ring[i % #ring + 1]
      inside = inside
        ~= ((a.y > y) ~= (b.y > y) and x < a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x))
    end
  end
  return inside
end

---@param tiling tw.Tiling
---@param point tw.Point
---@return boolean
local function is_corner(tiling, point)
  local col, row = tiling:nearest(point.x, point.y)
  local x, y = tiling:centre(col, row)
  for _, corner in ipairs(tiling:cell(col, row).corners) do
    if math.abs(x + corner.x - point.x) + math.abs(y + corner.y - point.y) < 0.12 then
      return true
    end
  end
  return false
end

---The cells within each region, if every vertex is a corner and every edge runs along sides.
---@param regions tw.Point[][][] in tile widths
---@param tiling tw.Tiling
---@return { col: integer, row: integer }[]? places
---@return integer[]? owners
local function cells_within(regions, tiling)
  local places, owners = {}, {}
  for region, rings in ipairs(regions) do
    local all, twice, before = {}, 0, #places
    for _, ring in ipairs(rings) do
      for i, a in ipairs(ring) do
        local b = ring[i % #ring + 1]
        all[#all + 1], twice = a, twice + a.x * b.y - a.y * b.x
        if not is_corner(tiling, a) then
          return nil
        end
      end
    end
    local box = lists.bounds(all)
    if #all == 0 or (box.right - box.left) * (box.top - box.bottom) > 1e6 then
      return nil
    end
    local left, bottom = tiling:nearest(box.left, box.bottom)
    local right, top = tiling:nearest(box.right, box.top)
    for row = bottom - 1, top + 1 do
      for col = left - 1, right + 1 do
        if contains(rings, tiling:centre(col, row)) then
          places[#places + 1], owners[#owners + 1] = { col = col, row = row }, region
        end
      end
    end
    if
      math.abs(math.abs(twice) / 2 / tiling.area - (#places - before))
        > 0.1 + 0.01 * (#places - before)
      or #places == before
    then
      return nil
    end
  end
  return places, owners
end

---The usual length of an edge: the mean of those that are near the shortest.
---@param regions tw.Point[][][]
---@return number?
local function edge_length(regions)
  local lengths, sum, count = {}, 0, 0
  for _, rings in ipairs(regions) do
    for _, ring in ipairs(rings) do
      for i, a in ipairs(ring) do
        lengths[#lengths + 1] = lists.distance(a, ring[i % #ring + 1])
      end
    end
  end
  table.sort(lengths)
  local short = lengths[1] and lists.quantile(lengths, 0.1) or 0
  for _, length in ipairs(lengths) do
    if math.abs(length - short) < 0.15 * short then
      sum, count = sum + length, count + 1
    end
  end
  return count > 0 and sum / count or nil
end

---@param regions tw.Point[][][] each one's rings
---@param names tw.TileOption[] the tilings to try
---@return tw.Tiling? tiling nil if none fits
---@return { col: integer, row: integer }[]? places
---@return integer[]? owners the region of each
return function(regions, names)
  local edge, first = edge_length(regions), regions[1] and regions[1][1] and regions[1][1][1]
  for _, name in ipairs(edge and first and names or {}) do
    local tiling = tilings.named(name)
    local corners = tiling.cells[1].corners
    local scale = math.min(
      lists.distance(corners[1], corners[2]),
      lists.distance(corners[2], corners[3])
    ) / edge
    for _, cell in ipairs(tiling.cells) do
      for _, corner in ipairs(cell.corners) do
        local places, owners = cells_within(
          lists.map(regions, function(rings)
            return lists.map(rings, function(ring)
              return lists.move(
                ring,
                first,
                { x = cell.x + corner.x, y = cell.y + corner.y },
                scale
              )
            end)
          end),
          tiling
        )
        if places then
          return tiling, places, owners
        end
      end
    end
  end
end
