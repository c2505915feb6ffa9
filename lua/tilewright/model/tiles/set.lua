-- A finite set of cells of a tiling, and how a map is laid over it.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---@class tw.Tile: tw.Point by its centre
---@field col integer
---@field row integer

---@alias tw.Align "spread"|"box"|"none"

---A finite set of cells of a tiling.
---@class tw.Tiles
---@field tiling tw.Tiling
---@field cells tw.Tile[]
---@field count integer
---@field align tw.Align how a map is laid over them
---@field origin tw.Point where the tiling's own 0, 0 lies
---@field grid { [1]: integer, [2]: integer }|false columns and rows, if it is a whole grid
---@field package _homes table<string, { tile: tw.Point, site: tw.Point }>|false by id, if a method made them for a map
---@field package _index_of table<integer, integer>
local Tiles = check.class("tw.Tiles")

local set = {}

---The most tiles in a set, and the furthest column or row.
set.LIMIT = 4000000

---@type tw.Rule
set.align_rule = { "string", default = "spread", choices = { "spread", "box", "none" } }

local key = lists.cell_key

---@param tiling tw.Tiling
---@param places { col: integer, row: integer }[]
---@param fields? table any of align, origin, grid and _homes
---@return tw.Tiles
function set.new(tiling, places, fields)
  local tiles = check.merge(
    { align = "spread", origin = { x = 0, y = 0 }, grid = false, _homes = false },
    fields or {}
  )
  local cells, index_of, origin = {}, {}, tiles.origin
  for i, place in ipairs(places) do
    local col, row = place.col, place.row
    if index_of[key(col, row)] then
      check.fail("the cell at column %d, row %d is listed twice", col, row)
    end
    local x, y = tiling:centre(col, row)
    cells[i], index_of[key(col, row)] =
      { col = col, row = row, x = origin.x + x, y = origin.y + y }, i
  end
  tiles.tiling, tiles.cells, tiles.count, tiles._index_of = tiling, cells, #cells, index_of
  tiles._sides = false
  return setmetatable(tiles, Tiles)
end

---@param tiling tw.Tiling
---@param centres tw.Point[]
---@param fields? table
---@return tw.Tiles
function set.at_centres(tiling, centres, fields)
  return set.new(
    tiling,
    lists.map(centres, function(centre)
      local col, row = tiling:nearest(centre.x, centre.y)
      return { col = col, row = row }
    end),
    fields
  )
end

---The position of the tile at a column and row.
---@param col integer
---@param row integer
---@return integer?
---@usage tiles:index(0, 0)
function Tiles:index(col, row)
  return self._index_of[key(col, row)]
end

---What lies across each of a tile's edges: a tile's position, or 0.
---@param index integer
---@return integer[]
---@usage tiles:beside(1)
function Tiles:beside(index)
  local tile = self.cells[index] or check.fail("there is no tile %s", index)
  local beside = {}
  for k, step in ipairs(self.tiling:cell(tile.col, tile.row).sides) do
    beside[k] = self._index_of[key(tile.col + step.col, tile.row + step.row)] or 0
  end
  return beside
end

---The tiles that share a side, as the core takes them: { a1, b1, a2, b2, ... }.
---@package
---@return integer[]
function Tiles:_pairs()
  if not self._sides then
    local sides, count, index_of = {}, 0, self._index_of
    for index, tile in ipairs(self.cells) do
      local steps = self.tiling:cell(tile.col, tile.row).sides
      for k = 1, #steps do
        local other = index_of[key(tile.col + steps[k].col, tile.row + steps[k].row)] or 0
        if other > index then
          sides[count + 1], sides[count + 2], count = index, other, count + 2
        end
      end
    end
    self._sides = sides
  end
  return self._sides
end

---The tiles at these positions, in this order.
---@param indices integer[]
---@return tw.Tiles
---@usage tiles:select(layout.tile_of)
function Tiles:select(indices)
  for _, index in ipairs(check.value("tiles:select: the positions", indices, "table")) do
    check.value("tiles:select: a position", index, { "integer", min = 1, max = self.count })
  end
  return set.new(
    self.tiling,
    lists.pick(self.cells, indices),
    { align = self.align, origin = self.origin, _homes = self._homes }
  )
end

---The box around the tiles' corners.
---@return tw.Box
---@usage tiles:bounds().top
function Tiles:bounds()
  local reach, corners = {}, {}
  for _, cell in ipairs(self.tiling.cells) do
    reach[cell] = lists.bounds(cell.corners)
  end
  for i, tile in ipairs(self.cells) do
    local box = reach[self.tiling:cell(tile.col, tile.row)]
    corners[2 * i - 1] = { x = tile.x + box.left, y = tile.y + box.bottom }
    corners[2 * i] = { x = tile.x + box.right, y = tile.y + box.top }
  end
  return lists.bounds(corners)
end

---Stretches points over others, each axis by itself.
---@param points tw.Point[]
---@param over tw.Point[]
---@param how tw.Align
---@return tw.Point[]
function set.align(points, over, how)
  if how == "none" then
    return points
  end
  local measure = how == "box" and lists.extent or lists.spread
  local from, size = measure(points)
  local to, wanted = measure(over)
  -- What is left of no extent after rounding must not be stretched.
  local least = 1e-9 * (size.x + size.y)
  local across, up =
    size.x > least and wanted.x / size.x or 0, size.y > least and wanted.y / size.y or 0
  return lists.move(points, from, to, across, up)
end

---What the method that made these tiles gave each region, if it knew them all.
---@param tiles tw.Tiles
---@param map tw.Map
---@param name "tile"|"site"
---@return tw.Point[]?
local function homes(tiles, map, name)
  local points = {}
  for region, id in ipairs(tiles._homes and map.ids or {}) do
    points[#points + 1] = region == #points + 1 and tiles._homes[id] and tiles._homes[id][name]
      or nil
  end
  return #points == map.count and points or nil
end

---The centroids as the method had moved them.
---@package
---@param map tw.Map
---@return tw.Point[]?
function Tiles:_moved(map)
  return homes(self, map, "site")
end

---For each region, the island of tiles that was made for its land mass, if there are several.
---@package
---@param map tw.Map
---@return integer[]? of_region
---@return integer[]? of_tile
function Tiles:_islands(map)
  local own = self.count == map.count and homes(self, map, "tile")
  if not own then
    return
  end
  local piece, count = base.pieces(self.count, self:_pairs())
  local of_region, balance = {}, lists.fill(count, 0)
  for region, home in ipairs(own) do
    of_region[region] = piece[self:index(home.col, home.row)] or 1
    balance[of_region[region]] = balance[of_region[region]] + 1
    balance[piece[region]] = balance[piece[region]] - 1
  end
  if count > 1 and lists.known(balance)[1] == 0 then
    return of_region, piece
  end
end

---Where each region would best lie among these tiles.
---@param map tw.Map
---@return tw.Point[]
---@usage tiles:sites(map)[1].x
function Tiles:sites(map)
  check.value("tiles:sites: the map", map, "tw.Map")
  local own = self.align == "none" and map:centroids()
    or homes(self, map, "tile")
    or map:with_insets():centroids()
  return set.align(own, self.cells, self.align)
end

---Numbers the sets of tiles that are joined by sides.
---@param tiles tw.Tiles
---@param kinds? integer[] only tiles of one kind are joined
---@return integer[] piece_of each tile
function set.pieces(tiles, kinds)
  return (base.pieces(tiles.count, tiles:_pairs(), kinds))
end

function Tiles:__tostring()
  local grid = self.grid and (" in a grid of %d x %d"):format(self.grid[1], self.grid[2]) or ""
  return text.count(self.count, self.tiling:_title() .. " tile") .. grid
end

return set
