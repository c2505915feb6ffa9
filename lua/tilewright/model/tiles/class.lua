-- A tiling: a block of cells that repeats.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")

---@class tw.Step: tw.Point
---@field col integer to the other cell
---@field row integer

---@class tw.Cell: tw.Point one cell of the block, by its centre
---@field corners tw.Point[] from the centre, anticlockwise
---@field sides tw.Step[] the k-th lies across the edge from corner k to the next
---@field touches tw.Step[] by a side or a corner
---@field shape integer cells of one shape have the same surroundings

---A block of cells that repeats. Unless it is `uneven`, tiles that share a side are 1 apart.
---@class tw.Tiling
---@field name string
---@field columns integer of the block
---@field rows integer
---@field period tw.Point the block's size
---@field cells tw.Cell[] row by row
---@field area number of the mean tile
---@field room tw.Point the size of a label that fits in a tile
---@field reach number the furthest that two tiles which touch are apart
---@field radius number of the largest circle that fits in every tile
---@field aspect number by how much its tiles are widened, which keeps their area
---@field uneven boolean whether distance cannot tell which tiles border on each other
---@field package _most_touches integer of any cell
---@field package _stretch tw.Point what that does to x and y
---@field package _regular tw.Tiling the same with an aspect of 1
---@field package _block tw.Block
---@field package _definition tw.TilingDefinition|false if it is the user's
local Tiling = check.class("tw.Tiling")

---The methods below run for each tile, so they come here only with what is not plainly right.
---@param method string
---@param kind string
---@param first any
---@param second any
local function check_pair(method, kind, first, second)
  check.value(("tiling:%s: the first argument"):format(method), first, kind)
  check.value(("tiling:%s: the second argument"):format(method), second, kind)
end

local number_type = math.type

---Which cell of the block lies at a column and row. Rows count upwards.
---@param col integer
---@param row integer
---@return tw.Cell
---@usage tiles.tiling:cell(0, 1).corners
function Tiling:cell(col, row)
  if number_type(col) ~= "integer" or number_type(row) ~= "integer" then
    check_pair("cell", "integer", col, row)
  end
  return self.cells[row % self.rows * self.columns + col % self.columns + 1]
end

---Where the cell at a column and row lies.
---@param col integer
---@param row integer
---@return number x
---@return number y
---@usage tiles.tiling:centre(2, 1)
function Tiling:centre(col, row)
  if number_type(col) ~= "integer" or number_type(row) ~= "integer" then
    check_pair("centre", "integer", col, row)
  end
  local cell = self.cells[row % self.rows * self.columns + col % self.columns + 1]
  return cell.x + col // self.columns * self.period.x, cell.y + row // self.rows * self.period.y
end

---The cell whose centre is nearest to a point.
---@param x number
---@param y number
---@return integer col
---@return integer row
---@return number distance
---@usage tiles.tiling:nearest(2.4, 0.8)
function Tiling:nearest(x, y)
  if not (number_type(x) and number_type(y)) then
    check_pair("nearest", "number", x, y)
  end
  local col, row, least = 0, 0, math.huge
  for index, cell in ipairs(self.cells) do
    local across = math.floor((x - cell.x) / self.period.x + 0.5)
    local up = math.floor((y - cell.y) / self.period.y + 0.5)
    local miss = (cell.x + across * self.period.x - x) ^ 2 + (cell.y + up * self.period.y - y) ^ 2
    if miss < least then
      col, row =
        across * self.columns + (index - 1) % self.columns,
        up * self.rows + (index - 1) // self.columns
      least = miss
    end
  end
  return col, row, math.sqrt(least)
end

---The longest level line that fits in every tile, centred and this far below its centre.
---@param depth number
---@return number
---@usage tiles.tiling:width_at(0.3)
function Tiling:width_at(depth)
  if not number_type(depth) then
    check.value("tiling:width_at: the depth", depth, "number")
  end
  local half = math.huge
  for _, cell in ipairs(self.cells) do
    for k, a in ipairs(cell.corners) do
      local b = cell.corners[k % #cell.corners + 1]
      local outward_x, outward_y = b.y - a.y, a.x - b.x
      local room = outward_x * a.x + outward_y * (a.y + depth)
      half = math.abs(outward_x) > 1e-9 and math.min(half, room / math.abs(outward_x)) or half
    end
  end
  return 2 * half
end

---Where a label lies above a glyph: its lower and upper edge above the centre, and its width.
---@package
---@return number low
---@return number high
---@return number width
function Tiling:_label_strip()
  if self.aspect ~= 1 then
    local low, high, width = self._regular:_label_strip()
    return low * self._stretch.y, high * self._stretch.y, width * self._stretch.x
  end
  local high = 0.94 * self.radius
  while high > 0.3 and self:width_at(-high) < 0.6 do
    high = high - 0.01
  end
  local width = self:width_at(0.06 - high)
  return high - 0.19, high, 0.92 * (self.uneven and width or math.min(width, 1))
end

---Whether the cells at two centres touch, by a side or a corner.
---@package
---@param a tw.Point
---@param b tw.Point
---@return boolean
function Tiling:_touch(a, b)
  local col, row = self:nearest(a.x, a.y)
  for _, step in ipairs(self:cell(col, row).touches) do
    if math.abs(a.x + step.x - b.x) + math.abs(a.y + step.y - b.y) < 0.01 then
      return true
    end
  end
  return false
end

---Its name, with its aspect if it has one.
---@package
---@return string
function Tiling:_title()
  if self.aspect == 1 then
    return self.name
  end
  return ("%s (aspect %g)"):format(self.name, self.aspect)
end

---Tiles' centres as they lie on the same tiling with an aspect of 1, where a step is alike each way.
---@package
---@param points tw.Point[]
---@param origin? tw.Point
---@return tw.Point[]
function Tiling:_in_steps(points, origin)
  local zero = { x = 0, y = 0 }
  local moved = lists.move(points, origin or zero, zero, 1)
  if self._regular == self then
    return moved
  end
  return lists.map(moved, function(point)
    local col, row = self:nearest(point.x, point.y)
    local x, y = self._regular:centre(col, row)
    return { x = x, y = y }
  end)
end

function Tiling:__tostring()
  return "the " .. self:_title() .. " tiling"
end

return Tiling
