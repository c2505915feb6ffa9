-- The tilings, as data. Each repeats a block of cells, and tiles that share a side are 1 apart.
-- Everything else, such as who borders on whom, follows from the corners.
local check = require("tilewright.base.check")

---@class tw.Step
---@field col integer to the other cell
---@field row integer
---@field x number
---@field y number

---@class tw.Cell: tw.Point one cell of the block, by its centre
---@field corners tw.Point[] from the centre, anticlockwise
---@field sides tw.Step[] the k-th lies across the edge from corner k to the next
---@field touches tw.Step[] by a side or a corner

---A block of cells that repeats. Tiles that share a side are 1 apart.
---@class tw.Tiling
---@field name string
---@field columns integer of the block
---@field rows integer
---@field period tw.Point the block's size
---@field cells tw.Cell[] row by row
---@field area number of a tile
---@field room tw.Point the size of a label that fits in a tile
---@field reach number the furthest that two tiles which touch are apart
---@field radius number of the largest circle that does
local Tiling = check.class("tw.Tiling")

local R3 = math.sqrt(3)
local SQUARE = { { 0.5, -0.5 }, { 0.5, 0.5 }, { -0.5, 0.5 }, { -0.5, -0.5 } }
local HEXAGON = {
  { 0.5, -R3 / 6 },
  { 0.5, R3 / 6 },
  { 0, R3 / 3 },
  { -0.5, R3 / 6 },
  { -0.5, -R3 / 6 },
  { 0, -R3 / 3 },
}
local BRICK = {
  { 0.5, -R3 / 4 },
  { 0.5, R3 / 4 },
  { 0, R3 / 4 },
  { -0.5, R3 / 4 },
  { -0.5, -R3 / 4 },
  { 0, -R3 / 4 },
}
local UP = { { R3 / 2, -0.5 }, { 0, 1 }, { -R3 / 2, -0.5 } }
local DOWN = { { -R3 / 2, 0.5 }, { 0, -1 }, { R3 / 2, 0.5 } }

---Each has its period, the room for a label, and its rows of cells from the bottom: { x, y, corners }.
local DESCRIPTIONS = {
  square = { period = { 1, 1 }, room = { 0.88, 0.84 }, { { 0, 0, SQUARE } } },
  hex = {
    period = { 1, R3 },
    room = { 0.88, 0.62 },
    { { 0, 0, HEXAGON } },
    { { 0.5, R3 / 2, HEXAGON } },
  },
  brick = {
    period = { 1, R3 },
    room = { 0.88, 0.72 },
    { { 0, 0, BRICK } },
    { { 0.5, R3 / 2, BRICK } },
  },
  triangle = {
    period = { R3, 3 },
    room = { 0.82, 0.5 },
    { { 0, 0, UP }, { R3 / 2, 0.5, DOWN } },
    { { 0, 2, DOWN }, { R3 / 2, 1.5, UP } },
  },
}

---The same tiling with x and y exchanged.
---@param description table
---@param room number[]
---@return table
local function transposed(description, room)
  local result = { period = { description.period[2], description.period[1] }, room = room }
  for row, cells in ipairs(description) do
    for col, cell in ipairs(cells) do
      local corners = {}
      for _, corner in ipairs(cell[3]) do
        table.insert(corners, 1, { corner[2], corner[1] })
      end
      result[col] = result[col] or {}
      result[col][row] = { cell[2], cell[1], corners }
    end
  end
  return result
end
DESCRIPTIONS["hex-flat"] = transposed(DESCRIPTIONS.hex, { 0.84, 0.56 })
DESCRIPTIONS["triangle-side"] = transposed(DESCRIPTIONS.triangle, { 0.86, 0.5 })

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
  local high = 0.94 * self.radius
  while high > 0.3 and self:width_at(-high) < 0.6 do
    high = high - 0.01
  end
  return high - 0.19, high, 0.92 * math.min(self:width_at(0.06 - high), 1)
end

function Tiling:__tostring()
  return "the " .. self.name .. " tiling"
end

---@param tiling tw.Tiling
---@param col integer
---@param row integer
local function find_neighbours(tiling, col, row)
  local cell, x, y = tiling:cell(col, row), tiling:centre(col, row)
  for up = -2, 2 do
    for right = -2, 2 do
      local other_x, other_y = tiling:centre(col + right, row + up)
      local step, shared = { col = right, row = up, x = other_x - x, y = other_y - y }, {}
      for k, own in ipairs(cell.corners) do
        for _, other in ipairs(tiling:cell(col + right, row + up).corners) do
          if math.abs(step.x + other.x - own.x) + math.abs(step.y + other.y - own.y) < 1e-9 then
            shared[k] = up ~= 0 or right ~= 0 or nil
          end
        end
      end
      cell.touches[#cell.touches + 1] = next(shared) and step or nil
      for k in pairs(shared) do
        cell.sides[k] = shared[k % #cell.corners + 1] and step or cell.sides[k]
      end
    end
  end
end

---@param name string
---@param description table
---@return tw.Tiling
local function create(name, description)
  local tiling = setmetatable({
    name = name,
    columns = #description[1],
    rows = #description,
    period = { x = description.period[1], y = description.period[2] },
    room = { x = description.room[1], y = description.room[2] },
    cells = {},
    radius = math.huge,
    reach = 0,
  }, Tiling)
  for _, cells in ipairs(description) do
    for _, cell in ipairs(cells) do
      local corners = {}
      for k, corner in ipairs(cell[3]) do
        corners[k] = { x = corner[1], y = corner[2] }
      end
      table.insert(
        tiling.cells,
        { x = cell[1], y = cell[2], corners = corners, sides = {}, touches = {} }
      )
    end
  end
  tiling.area = tiling.period.x * tiling.period.y / #tiling.cells
  local corners = tiling.cells[1].corners
  for k, a in ipairs(corners) do
    local b = corners[k % #corners + 1]
    local length = math.sqrt((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2)
    tiling.radius = math.min(tiling.radius, (a.x * b.y - a.y * b.x) / length)
  end
  for index = 0, #tiling.cells - 1 do
    find_neighbours(tiling, index % tiling.columns, index // tiling.columns)
  end
  for _, step in ipairs(tiling.cells[1].touches) do
    tiling.reach = math.max(tiling.reach, math.sqrt(step.x ^ 2 + step.y ^ 2))
  end
  return tiling
end

local tilings = { names = { "square", "hex", "hex-flat", "brick", "triangle", "triangle-side" } }

---The rule for a `tile` option.
---@type tw.Rule
tilings.rule = { "string", default = "square", choices = tilings.names }

local created = {}

---A tiling, by one of the names in tw.tiles.tilings.
---@param name? string "square" by default
---@return tw.Tiling
---@usage tw.tiling("hex").area
function tilings.named(name)
  name = check.value("the tiling", name, tilings.rule)
  created[name] = created[name] or create(name, DESCRIPTIONS[name])
  return created[name]
end

return tilings
