-- Each region's tile as a plain list of centres, and the coarse changes that annealing cannot make.
local base = require("tilewright.native.base")
local core = require("tilewright.native.layout")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local place = require("tilewright.native.candidates").place
local set = require("tilewright.model.tiles.set")
local zones = require("tilewright.layouts.constraints.zones")

local board = {}

local ZERO = { x = 0, y = 0 }

---Numbers the sets of tiles that touch, if only at corners.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@param kinds? integer[] only tiles of one kind count as touching
---@return integer[]
function board.masses(tiles, tiling, kinds)
  local own, flat = set.at_centres(tiling, tiles), {}
  for index, tile in ipairs(own.cells) do
    for _, step in ipairs(tiling:cell(tile.col, tile.row).touches) do
      local other = own:index(tile.col + step.col, tile.row + step.row) or 0
      table.move({ index, other }, 1, other > index and 2 or 0, #flat + 1, flat)
    end
  end
  return (base.pieces(#tiles, flat, kinds))
end

---Numbers each group on each of those masses.
---@param masses integer[]
---@param keys string[]
---@return integer[]
function board.groups(masses, keys)
  return (
    lists.group(lists.fill(#keys, function(region)
      return masses[region] .. " " .. keys[region]
    end))
  )
end

---The empty cells around some tiles, each with its `ring`: 1 if it touches them, and so on.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@param rings integer
---@return tw.Point[]
function board.around(tiles, tiling, rings)
  local own, cells, seen = set.at_centres(tiling, tiles), {}, {}
  local function look_from(cell, ring)
    for _, step in ipairs(ring <= rings and tiling:cell(cell.col, cell.row).touches or {}) do
      local col, row = cell.col + step.col, cell.row + step.row
      if not (seen[lists.cell_key(col, row)] or own:index(col, row)) then
        local x, y = tiling:centre(col, row)
        seen[lists.cell_key(col, row)], cells[#cells + 1] =
          true, { col = col, row = row, x = x, y = y, ring = ring }
      end
    end
  end
  for _, cell in ipairs(own.cells) do
    look_from(cell, 1)
  end
  for _, cell in ipairs(cells) do
    look_from(cell, cell.ring + 1)
  end
  return cells
end

---The move nearest to a wanted one that takes the tiling onto itself.
---@param tiling tw.Tiling
---@param x number
---@param y number
---@return tw.Point
function board.translation(tiling, x, y)
  local best, first, col, row = nil, tiling.cells[1], tiling:nearest(x, y)
  local across, up = math.max(tiling.columns, 2), math.max(tiling.rows, 2)
  for step = 0, (2 * across + 1) * (2 * up + 1) - 1 do
    local to_col, to_row =
      col + step % (2 * across + 1) - across, row + step // (2 * across + 1) - up
    local to_x, to_y = tiling:centre(to_col, to_row)
    local move = {
      x = to_x - first.x,
      y = to_y - first.y,
      miss = (to_x - first.x - x) ^ 2 + (to_y - first.y - y) ^ 2,
    }
    local alike = tiling:cell(to_col, to_row).shape == first.shape
    best = alike and (not best or move.miss < best.miss - 1e-9) and move or best
  end
  return best
end

---The tiles, moved so that their columns and rows start near 0.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@return tw.Point[]
function board.at_origin(tiles, tiling)
  local box, period = lists.bounds(tiles), tiling.period
  local corner =
    { x = (box.left + 1e-6) // period.x * period.x, y = (box.bottom + 1e-6) // period.y * period.y }
  return lists.move(tiles, corner, ZERO, 1)
end

---Exchanges tiles until each group is one piece on each mass.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@param keys string[]
---@param seed integer
---@return tw.Point[]
---@return string[] split the groups for which that failed
function board.gather(tiles, tiling, keys, seed)
  local own, root = set.at_centres(tiling, tiles), {}
  local _, members = lists.group(board.groups(base.pieces(own.count, own:_pairs()), keys))
  local list = lists.map(members, function(regions)
    return { name = keys[regions[1]], regions = regions, tiles = regions, parent = root }
  end)
  if #zones.split(list, own) == 0 then
    return tiles, {}
  end
  zones.connect(list, own, seed)
  local gathered = lists.fill(#tiles, false)
  for _, zone in ipairs(list) do
    local cells = lists.pick(own.cells, zone.tiles)
    for k, tile in ipairs(core.assign(lists.pick(tiles, zone.regions), cells)) do
      gathered[zone.regions[k]] = cells[tile]
    end
  end
  return gathered, zones.split(list, own)
end

---The free cell nearest to a point: beside the given tiles if there are any, and touching no others.
---@param tiling tw.Tiling
---@param point tw.Point
---@param beside tw.Point[]
---@param others tw.Point[]
---@param closed tw.Point[] cells that are not free either
---@return tw.Point
function board.free_cell(tiling, point, beside, others, closed)
  local taken, wanted = {}, {}
  local function mark(into, tiles, steps)
    for _, tile in ipairs(tiles) do
      local col, row = tiling:nearest(tile.x, tile.y)
      for _, step in ipairs(steps and tiling:cell(col, row)[steps] or { { col = 0, row = 0 } }) do
        into[lists.cell_key(col + step.col, row + step.row)] = true
      end
    end
  end
  mark(wanted, beside, "sides")
  mark(taken, others, "touches")
  for _, tiles in ipairs({ beside, others, closed }) do
    mark(taken, tiles)
  end
  local col, row = tiling:nearest(point.x, point.y)
  for doubling = 1, 11 do
    local reach, best, least = 1 << doubling, nil, math.huge
    for c = col - reach, col + reach do
      for r = row - reach, row + reach do
        local key = lists.cell_key(c, r)
        if not taken[key] and (wanted[key] or #beside == 0 or doubling > 8) then
          local x, y = tiling:centre(c, r)
          local miss = (x - point.x) ^ 2 + (y - point.y) ^ 2
          best, least = miss < least and { x = x, y = y } or best, math.min(least, miss)
        end
      end
    end
    if best then
      return best
    end
  end
end

---Empties cells, by pushing what stands on each towards the nearest edge of its mass.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@param cells tw.Point[]
---@return tw.Point[]
function board.vacate(tiles, tiling, cells)
  for _, cell in ipairs(cells) do
    local holder = geometry.nearest(tiles, { cell }, 1)[1]
    if lists.distance(tiles[holder], cell) < 0.1 then
      local masses, own, others = board.masses(tiles, tiling), {}, {}
      for region, mass in ipairs(masses) do
        table.insert(mass == masses[holder] and own or others, region)
      end
      local before, after = lists.pick(tiles, own), {}
      for k, region in ipairs(own) do
        after[#after + 1] = region ~= holder and before[k] or nil
      end
      if #after > 0 then -- the cell may have held the mass together
        local _, pieces = lists.group(board.masses(after, tiling))
        local sizes = lists.map(pieces, function(piece)
          return -#piece
        end)
        after = lists.pick(after, pieces[lists.order(sizes)[1]])
      end
      while #after < #own do
        after[#after + 1] = board.free_cell(tiling, cell, after, lists.pick(tiles, others), cells)
      end
      tiles = table.move(tiles, 1, #tiles, 1, {})
      for k, tile in ipairs(core.assign(before, after)) do
        tiles[own[k]] = after[tile]
      end
    end
  end
  return tiles
end

---Moves the groups outwards from the middle until none touches another.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@param keys (string|integer)[] for each tile
---@return tw.Point[]
function board.spread(tiles, tiling, keys)
  local _, members = lists.group(board.groups(board.masses(tiles, tiling), keys))
  local middle, moved = lists.mean(tiles), {}
  local centres = lists.map(members, function(own)
    return lists.mean(lists.pick(tiles, own))
  end)
  local order = lists.order(lists.map(centres, function(centre)
    return lists.distance(centre, middle)
  end))
  -- A gap takes about a tile, beside a group of the mean width.
  local factor = 1 + 0.9 * tiling.reach / math.sqrt(#tiles * tiling.area / #members)
  local islands = lists.map(order, function(group)
    local own, anchor = lists.pick(tiles, members[group]), tiles[members[order[1]][1]]
    local offset = lists.move({ centres[group] }, centres[order[1]], ZERO, factor - 1)[1]
    offset = { x = offset.x + own[1].x - anchor.x, y = offset.y + own[1].y - anchor.y }
    return { tiles = own, tile = 1, anchor = 1, anchor_tile = 1, offset = offset }
  end)
  for k, move in ipairs(place({ islands }, tiling)[1]) do
    for i, tile in ipairs(lists.move(islands[k].tiles, ZERO, move, 1)) do
      moved[members[order[k]][i]] = tile
    end
  end
  return moved
end

---Moves each mass as a whole: onto its first pin, or else as the pinned ones move on average.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@param pins tw.Wish[]
---@return tw.Point[]
function board.towards(tiles, tiling, pins)
  if #pins == 0 then
    return tiles
  end
  local mass_of, members = lists.group(board.masses(tiles, tiling))
  local order, move_of, moves = {}, {}, {}
  for _, pin in ipairs(pins) do
    local mass, tile = mass_of[pin.region], tiles[pin.region]
    if not move_of[mass] then
      move_of[mass] = board.translation(tiling, pin.x - tile.x, pin.y - tile.y)
      order[#order + 1], moves[#moves + 1] = mass, move_of[mass]
    end
  end
  for mass = 1, #members do
    if not move_of[mass] then
      order[#order + 1] = mass
    end
  end
  local usual, first, anchor = lists.mean(moves), moves[1], tiles[members[order[1]][1]]
  local islands = lists.map(order, function(mass)
    local held, move = lists.pick(tiles, members[mass]), move_of[mass] or usual
    local offset =
      { x = held[1].x + move.x - anchor.x - first.x, y = held[1].y + move.y - anchor.y - first.y }
    return { tiles = held, tile = 1, anchor = 1, anchor_tile = 1, offset = offset }
  end)
  local moved = {}
  for k, move in ipairs(place({ islands }, tiling)[1]) do
    local to = { x = move.x + first.x, y = move.y + first.y }
    for i, tile in ipairs(lists.move(islands[k].tiles, ZERO, to, 1)) do
      moved[members[order[k]][i]] = tile
    end
  end
  return moved
end

---The tile with a bare side that is nearest to a region's.
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@param region integer
---@return tw.Point
function board.nearest_rim(tiles, tiling, region)
  local cells, rim = set.at_centres(tiling, tiles), {}
  for index, tile in ipairs(tiles) do
    if lists.index(cells:beside(index), 0) then
      rim[#rim + 1] = tile
    end
  end
  return rim[geometry.nearest(rim, { tiles[region] }, 1)[1]]
end

return board
