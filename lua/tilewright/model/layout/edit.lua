-- Changes by hand. Each returns a new layout, on tiles of its own.
local Layout = require("tilewright.model.layout.class")
local check = require("tilewright.base.check")
local lattice = require("tilewright.model.tiles.lattice")
local lists = require("tilewright.base.lists")
local set = require("tilewright.model.tiles.set")
local text = require("tilewright.base.text")

---@param layout tw.Layout
---@return tw.Tile[] tiles in use
---@return integer[] regions that hold them
local function in_use(layout)
  local tiles, regions = {}, {}
  for region, own in ipairs(layout:_holdings()) do
    for _, tile in ipairs(own) do
      tiles[#tiles + 1], regions[#regions + 1] = layout.tiles.cells[tile], region
    end
  end
  return tiles, regions
end

---@param layout tw.Layout
---@param places { col: integer, row: integer }[]
---@param regions integer[]
---@param origin? tw.Point
---@return tw.Layout
local function rebuilt(layout, places, regions, origin)
  local holder, ids = {}, layout.map.ids
  for i, place in ipairs(places) do
    local cell = ("column %d, row %d"):format(place.col, place.row)
    if holder[cell] then
      check.fail(
        "%s and %s would both lie at %s: swap them, or move one first",
        text.quote(holder[cell]),
        text.quote(ids[regions[i]]),
        cell
      )
    end
    holder[cell] = ids[regions[i]]
  end
  local fields = { origin = origin or layout.tiles.origin, align = layout.tiles.align }
  local changed = require("tilewright.model.layout").from_places(
    layout.map,
    layout.tiles.tiling,
    places,
    regions,
    fields
  )
  changed.value = layout.value
  return changed
end

local STEP = { "integer", required = true, min = -set.LIMIT, max = set.LIMIT }

---Exchanges the tiles of two regions.
---@param a integer|string a position, an id or a name
---@param b integer|string
---@return tw.Layout
---@usage layout:swap("48", "40")
function Layout:swap(a, b)
  a, b = self.map:region(a).index, self.map:region(b).index
  local tiles, regions = in_use(self)
  return rebuilt(
    self,
    tiles,
    lists.map(regions, function(region)
      return region == a and b or region == b and a or region
    end)
  )
end

---Moves regions by whole columns and rows, all alike.
---@param cols integer to the right
---@param rows integer upwards
---@param options? { where?: fun(region: tw.Region): any } `where` is those to move; all by default
---@return tw.Layout
---@usage layout:shift(0, -20, { where = function(region) return region.state == "HI" end })
function Layout:shift(cols, rows, options)
  cols, rows =
    check.value("layout:shift: the columns", cols, STEP),
    check.value("layout:shift: the rows", rows, STEP)
  local where = check.options("layout:shift", options, { where = "function" }).where
  local tiling, move, tiles, regions = self.tiles.tiling, nil, in_use(self)
  return rebuilt(
    self,
    lists.fill(#tiles, function(i)
      if where and not where(self.map:region(regions[i])) then
        return tiles[i]
      end
      -- On hexagons a step of one row is also half a column, so the first tile's step serves all.
      local x, y = tiling:centre(tiles[i].col, tiles[i].row)
      local to_x, to_y = tiling:centre(tiles[i].col + cols, tiles[i].row + rows)
      move = move or { x = to_x - x, y = to_y - y }
      local col, row, miss = tiling:nearest(x + move.x, y + move.y)
      if miss > 0.01 and not tiling.name:find("^triangle") then
        check.fail(
          "layout:shift: these tiles do not fit %s there: move them by a multiple of %d columns and %d rows",
          tiling,
          tiling.columns,
          tiling.rows
        )
      elseif miss > 0.01 then
        check.fail(
          "layout:shift: triangles keep their shape only if the columns and rows add up to an even number"
        )
      end
      return { col = col, row = row }
    end),
    regions
  )
end

---Puts a region in a cell, which must be empty.
---@param which integer|string a position, an id or a name
---@param col integer
---@param row integer
---@return tw.Layout
---@usage layout:move("15", -2, 0)
function Layout:move(which, col, row)
  local index, tile = self.map:region(which).index, self:tile(which)
  col, row =
    check.value("layout:move: the column", col, STEP),
    check.value("layout:move: the row", row, STEP)
  return self:shift(col - tile.col, row - tile.row, {
    where = function(region)
      return region.index == index
    end,
  })
end

---Its mirror image.
---@param axis "x"|"y" "x" exchanges left and right
---@return tw.Layout
---@usage layout:mirror("x")
function Layout:mirror(axis)
  check.value(
    "layout:mirror: the axis",
    axis,
    { "string", required = true, choices = { "x", "y" } }
  )
  local tiles, regions = in_use(self)
  local tiling = self.tiles.tiling
  local places, origin =
    lattice.mirrored(tiling, tiles, axis == "x" and -1 or 1, axis == "y" and -1 or 1)
  if not places then
    check.fail("layout:mirror: %s is not its own mirror image along %s", tiling, axis)
  end
  return rebuilt(self, places, regions, origin)
end

---The same cells, with the tiling's 0, 0 at another point.
---@package
---@param origin tw.Point
---@return tw.Layout
function Layout:_moved_by(origin)
  local tiles, regions = in_use(self)
  return rebuilt(self, tiles, regions, origin)
end
