-- Makes a tiling of a block. Everything else, such as who borders on whom, follows from the corners.
local Tiling = require("tilewright.model.tiles.class")
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")

---The limits of the core: TW_MAX_CORNERS, TW_MAX_TOUCHES and TW_MAX_STEP.
local MOST_SIDES, MOST_TOUCHES, LONGEST_STEP = 12, 16, 16

---Nearer centres could not be told apart in a layout CSV.
local NEAREST = 0.2

local ZERO = { x = 0, y = 0 }

---@param block tw.Block
---@return tw.Cell[]
local function cells_of(block)
  local cells, shape_of, shapes = {}, {}, 0
  for _, row in ipairs(block) do
    for _, cell in ipairs(row) do
      if not shape_of[cell[3]] then
        shapes = shapes + 1
        shape_of[cell[3]] = shapes
      end
      cells[#cells + 1] = {
        x = cell[1],
        y = cell[2],
        corners = lists.map(cell[3], function(corner)
          return { x = corner[1], y = corner[2] }
        end),
        shape = shape_of[cell[3]],
        sides = {},
        touches = {},
      }
    end
  end
  return cells
end

---The steps to all other cells within a distance.
---@param tiling tw.Tiling
---@param col integer
---@param row integer
---@param distance number
---@return tw.Step[]
local function steps_within(tiling, col, row, distance)
  local steps, x, y = {}, tiling:centre(col, row)
  local across = math.ceil((distance / tiling.period.x + 1) * tiling.columns)
  local high = math.ceil((distance / tiling.period.y + 1) * tiling.rows)
  local centre = check.unwrapped(tiling.centre)
  for up = -high, high do
    for right = -across, across do
      local other_x, other_y = centre(tiling, col + right, row + up)
      if (up ~= 0 or right ~= 0) and (other_x - x) ^ 2 + (other_y - y) ^ 2 < distance ^ 2 then
        steps[#steps + 1] = { col = right, row = up, x = other_x - x, y = other_y - y }
      end
    end
  end
  return steps
end

---Fills in a cell's sides and touches.
---@param tiling tw.Tiling
---@param col integer
---@param row integer
---@param distance number beyond which no cell touches
---@return number nearest of the cells that it does not touch
local function find_neighbours(tiling, col, row, distance)
  local cell, nearest = tiling:cell(col, row), math.huge
  for _, step in ipairs(steps_within(tiling, col, row, distance)) do
    local shared, others = {}, tiling:cell(col + step.col, row + step.row).corners
    for k, corner in ipairs(cell.corners) do
      for _, other in ipairs(others) do
        if math.abs(step.x + other.x - corner.x) + math.abs(step.y + other.y - corner.y) < 1e-7 then
          shared[k] = true
        end
      end
    end
    if next(shared) then
      cell.touches[#cell.touches + 1] = step
    else
      nearest = math.min(nearest, lists.distance(step, ZERO))
    end
    for k in pairs(shared) do
      if shared[k % #cell.corners + 1] then
        cell.sides[k] = step
      end
    end
  end
  return nearest
end

---@param tiling tw.Tiling
---@param cell tw.Cell
local function check_limits(tiling, cell)
  local where = ("%s is too intricate"):format(tiling)
  if #cell.corners > MOST_SIDES or #cell.touches > MOST_TOUCHES then
    check.fail(
      "%s: a tile has %d sides and touches %d others\n  the limits are %d and %d: choose a simpler one",
      where,
      #cell.corners,
      #cell.touches,
      MOST_SIDES,
      MOST_TOUCHES
    )
  end
  for _, step in ipairs(cell.touches) do
    if lists.distance(step, ZERO) < NEAREST then
      check.fail("%s: some tiles are too thin or too small beside the rest: widen them", where)
    elseif math.max(math.abs(step.col), math.abs(step.row)) > LONGEST_STEP then
      check.fail("%s: its tiles fall into no columns and rows: turn it until they do", where)
    end
  end
end

---Sets the tiling's `reach` and `uneven`, and each cell's neighbours.
---@param tiling tw.Tiling
---@param distance number beyond which no cells touch
local function connect(tiling, distance)
  local apart = math.huge
  for index, cell in ipairs(tiling.cells) do
    local col, row = (index - 1) % tiling.columns, (index - 1) // tiling.columns
    apart = math.min(apart, find_neighbours(tiling, col, row, distance))
    check_limits(tiling, cell)
    tiling._most_touches = math.max(tiling._most_touches, #cell.touches)
    local is_side = lists.set(cell.sides)
    for _, step in ipairs(cell.touches) do
      local length = math.sqrt(step.x ^ 2 + step.y ^ 2)
      if length > tiling.reach + 1e-9 then
        tiling.reach = length
      end
      if is_side[step] and math.abs(length - 1) > 1e-7 or not is_side[step] and length < 1.25 then
        tiling.uneven = true
      end
    end
  end
  tiling.uneven = tiling.uneven or apart < math.max(tiling.reach + 0.05, 1.25)
end

---The box that suits a line of text best, of those that fit in every tile.
---@param tiling tw.Tiling
---@return tw.Point
local function label_room(tiling)
  local best = { x = 0, y = 0 }
  for share = 0.3, 0.951, 0.05 do
    local half = share * tiling.radius
    local width = 0.92 * math.min(tiling:width_at(half), tiling:width_at(-half))
    if width ^ 2 * 2 * half > best.x ^ 2 * best.y then
      best = { x = width, y = 2 * half }
    end
  end
  return best
end

---@param block tw.Block
---@param fields table its name, and what else differs from a regular built-in tiling
---@return tw.Tiling
return function(block, fields)
  local tiling = check.merge({
    columns = #block[1],
    rows = #block,
    period = { x = block.period[1], y = block.period[2] },
    cells = cells_of(block),
    radius = math.huge,
    reach = 0,
    aspect = 1,
    uneven = false,
    _most_touches = 0,
    _stretch = { x = 1, y = 1 },
    _block = block,
    _definition = false,
  }, fields)
  tiling._regular = tiling._regular or tiling
  setmetatable(tiling, Tiling)
  tiling.area = tiling.period.x * tiling.period.y / #tiling.cells
  local furthest = 0.6
  for _, cell in ipairs(tiling.cells) do
    for k, a in ipairs(cell.corners) do
      local b = cell.corners[k % #cell.corners + 1]
      local length = math.sqrt((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2)
      tiling.radius = math.min(tiling.radius, (a.x * b.y - a.y * b.x) / length)
      furthest = math.max(furthest, lists.distance(a, ZERO))
    end
  end
  connect(tiling, 2 * furthest + 0.1)
  tiling.room = block.room and { x = block.room[1], y = block.room[2] } or label_room(tiling)
  return tiling
end
