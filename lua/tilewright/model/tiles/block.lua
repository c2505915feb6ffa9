-- The form in which a tiling is used: an upright rectangle of cells, in columns and rows, that repeats.
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local unit = require("tilewright.model.tiles.unit")

---Its rows of cells from the bottom, each { x, y, corners }, with the first at 0, 0. Corners count
---from the centre, anticlockwise. Cells with the same surroundings share one list of them.
---@class tw.Block
---@field [integer] { [1]: number, [2]: number, [3]: number[][] }[]
---@field period number[] its width and height
---@field room? number[] the size of a label

local block = {}

---TW_MAX_KINDS of the core.
local MOST_CELLS = 64

---In radians. A period that leans less than this was meant to be level or upright.
local STRAIGHT = 0.003

local ZERO = { x = 0, y = 0 }

---The block with each point changed.
---@param from tw.Block
---@param change fun(x: number, y: number): number, number
---@return tw.Block
local function mapped(from, change)
  local result, shapes = { period = { change(from.period[1], from.period[2]) } }, {}
  for row, cells in ipairs(from) do
    result[row] = lists.map(cells, function(cell)
      shapes[cell[3]] = shapes[cell[3]]
        or lists.map(cell[3], function(corner)
          return { change(corner[1], corner[2]) }
        end)
      local x, y = change(cell[1], cell[2])
      return { x, y, shapes[cell[3]] }
    end)
  end
  return result
end

---@param from tw.Block
---@param across number
---@param up number
---@return tw.Block
function block.scaled(from, across, up)
  return mapped(from, function(x, y)
    return x * across, y * up
  end)
end

---The same tiling with x and y exchanged.
---@param from tw.Block
---@param room number[]
---@return tw.Block
function block.transposed(from, room)
  local flipped = mapped(from, function(x, y)
    return y, x
  end)
  local result, reversed = { period = flipped.period, room = room }, {}
  for row, cells in ipairs(flipped) do
    for col, cell in ipairs(cells) do
      local corners = cell[3]
      reversed[corners] = reversed[corners]
        or lists.fill(#corners, function(k)
          return corners[#corners + 1 - k]
        end)
      result[col] = result[col] or {}
      result[col][row] = { cell[1], cell[2], reversed[corners] }
    end
  end
  return result
end

---A sum of whole periods.
---@class tw.LatticeVector: tw.Point
---@field i integer times the first
---@field j integer times the second
---@field lean number from its axis, in radians

---The lattice's vectors that point roughly right, and those that point roughly up.
---@param periods tw.Point[] reduced
---@param most integer of either period
---@return tw.LatticeVector[] level
---@return tw.LatticeVector[] upright
local function near_axes(periods, most)
  local level, upright, longest = {}, {}, 16 * lists.distance(periods[2], ZERO)
  for i = -most, most do
    for j = -most, most do
      local vector = unit.shift(periods, i, j)
      local length, angle = lists.distance(vector, ZERO), math.atan(vector.y, vector.x)
      for list, axis in pairs({ [level] = 0, [upright] = math.pi / 2 }) do
        local lean = math.abs(angle - axis)
        if length > 0 and length <= longest and lean < 1.1 then
          list[#list + 1] = { x = vector.x, y = vector.y, i = i, j = j, lean = lean }
        end
      end
    end
  end
  return level, upright
end

---The sides of the smallest upright rectangle that repeats or, if none is small enough, of the
---parallelogram that comes nearest to one.
---@param joined tw.TilingUnit
---@return tw.LatticeVector right
---@return tw.LatticeVector up
local function rectangle(joined)
  local count = #joined.polygons
  local level, upright = near_axes(joined.periods, math.min(MOST_CELLS // count, 16))
  local best, least = {}, math.huge
  for _, right in ipairs(level) do
    for _, up in ipairs(upright) do
      local cells = count * math.abs(right.i * up.j - right.j * up.i)
      local cost = cells * 1e-6
      if math.max(right.lean, up.lean) > STRAIGHT then
        cost = right.lean + up.lean + cells * 1e-3
      end
      if cells > 0 and cells <= MOST_CELLS and cost < least and right.x * up.y > right.y * up.x then
        best, least = { right, up }, cost
      end
    end
  end
  return best[1], best[2]
end

---A cell of a rectangle, by its share of the width and the height, which may be beyond 1.
---@class tw.BlockCell: tw.Point
---@field index integer of its polygon

---Puts lists of cells in order along one axis, starting from wherever that leaves them nearest to
---even ranks. Those before the start go round to the far end.
---@param runs tw.BlockCell[][]
---@param axis "x"|"y"
---@param ranks integer among which each list's cells are shared out
---@return tw.BlockCell[][]
---@return number variance of the cells about their ranks
local function in_ranks(runs, axis, ranks)
  local best, least = {}, math.huge
  for _, start in ipairs(lists.field(runs[1], axis)) do
    for _, before in ipairs({ 1e-6, 0.5 / ranks + 1e-6 }) do
      local sorted, sum, squares, count = {}, 0, 0, #runs * #runs[1]
      for r, run in ipairs(runs) do
        local cells = lists.map(run, function(cell)
          local moved = { x = cell.x, y = cell.y, index = cell.index }
          moved[axis] = cell[axis] - math.floor(cell[axis] - start + before)
          return moved
        end)
        sorted[r] = lists.pick(cells, lists.order(lists.field(cells, axis)))
        for k, cell in ipairs(sorted[r]) do
          local miss = cell[axis] - (k - 1) // (#run // ranks) / ranks
          sum, squares = sum + miss, squares + miss ^ 2
        end
      end
      local variance = squares / count - (sum / count) ^ 2
      if variance < least - 1e-9 then
        best, least = sorted, variance
      end
    end
  end
  return best, least
end

---The cells of a rectangle in the columns and rows that they lie nearest to.
---@param cells tw.BlockCell[]
---@param width number
---@param height number
---@return tw.BlockCell[][] rows
---@return number variance about them, as a share of a tile's area
local function in_rows(cells, width, height)
  local best, least = {}, math.huge
  for rows = 1, #cells do
    if #cells % rows == 0 then
      local columns, by_height, up = #cells // rows, in_ranks({ cells }, "y", rows)
      local runs = lists.fill(rows, function(row)
        return table.move(by_height[1], (row - 1) * columns + 1, row * columns, 1, {})
      end)
      local sorted, across = in_ranks(runs, "x", columns)
      local variance = (across * width / height + up * height / width) * #cells
      -- Columns far closer than rows would make a ragged grid.
      variance = variance + 0.05 * math.log(width / columns / (height / rows)) ^ 2
      if variance < least - 1e-9 then
        best, least = sorted, variance
      end
    end
  end
  return best, least
end

---The copies of the unit's centroids in a parallelogram.
---@param joined tw.TilingUnit
---@param share_of fun(point: tw.Point): number, number of its sides
---@param units integer that it holds
---@return tw.BlockCell[]
local function cells_within(joined, share_of, units)
  local cells, seen = {}, {}
  for step = 0, units * units - 1 do
    local x, y = share_of(unit.shift(joined.periods, step % units, step // units))
    local key = math.floor(x * units + 0.5) % units * units + math.floor(y * units + 0.5) % units
    for index, ring in ipairs(seen[key] and {} or joined.polygons) do
      local across, up = share_of(select(2, unit.moments(ring)))
      cells[#cells + 1] = { x = (x + across) % 1, y = (y + up) % 1, index = index }
    end
    seen[key] = true
  end
  return cells
end

---@param joined tw.TilingUnit
---@param right tw.Point
---@param up tw.Point
---@param units integer that those two span
---@return tw.Block
---@return number cost lower for a neater or a smaller one
local function spanned(joined, right, up, units)
  local area = right.x * up.y - right.y * up.x
  local function share_of(point)
    return (point.x * up.y - point.y * up.x) / area, (right.x * point.y - right.y * point.x) / area
  end
  local cells = cells_within(joined, share_of, units)
  local width = math.sqrt(#cells * lists.distance(right, ZERO) / lists.distance(up, ZERO))
  local height = #cells / width
  local rows, variance = in_rows(cells, width, height)
  local shapes = lists.map(joined.polygons, function(ring)
    return lists.map(lists.move(ring, select(2, unit.moments(ring)), ZERO, 1), function(corner)
      return { share_of(corner) }
    end)
  end)
  local result, first = { period = { 1, 1 } }, rows[1][1]
  for r, row in ipairs(rows) do
    result[r] = lists.map(row, function(cell)
      return { cell.x - first.x, cell.y - first.y, shapes[cell.index] }
    end)
  end
  return block.scaled(result, width, height), variance + 0.004 * #cells
end

---The block of a unit, in which the mean tile has an area of 1.
---@param where string
---@param joined tw.TilingUnit
---@return tw.Block
function block.of(where, joined)
  local right, up = rectangle(joined)
  local lean = math.max(right.lean, up.lean)
  if lean > STRAIGHT then
    report.note(
      "%s is turned or sheared by %.1f degrees, so that it repeats along rows and columns",
      where,
      math.deg(lean)
    )
  end
  local best, least = nil, math.huge
  for _, times in ipairs({ { 1, 1 }, { 2, 1 }, { 1, 2 }, { 2, 2 } }) do
    local units = times[1] * times[2] * math.abs(right.i * up.j - right.j * up.i)
    if units * #joined.polygons <= MOST_CELLS then
      local sides = { right, up }
      local result, cost =
        spanned(joined, unit.shift(sides, times[1], 0), unit.shift(sides, 0, times[2]), units)
      if cost < least then
        best, least = result, cost
      end
    end
  end
  return assert(best)
end

return block
