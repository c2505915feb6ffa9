-- Where an inset could lie: as a row, as a column or in the shape that it has, clear of other land.
local lists = require("tilewright.base.lists")
local surroundings = require("tilewright.model.map.surroundings")

---@class tw.Berth: tw.Box around its tiles' centres
---@field tiles tw.Point[] for each region of the inset
---@field keys integer[] of their cells
---@field middle tw.Point
---@field misfit number how badly its shape suits the inset

local berths = {}

---An inset of more islands than this keeps its shape.
local LONGEST_LINE = 8

---The misfit of the shape that annealing left, where a line is possible.
berths.RAGGED = 2

---@param tiling tw.Tiling
---@param tiles tw.Point[]
---@return table<integer, boolean> keys of their cells, and of all that touch them
function berths.waters(tiling, tiles)
  local keys = {}
  for _, tile in ipairs(tiles) do
    local col, row = tiling:nearest(tile.x, tile.y)
    keys[lists.cell_key(col, row)] = true
    for _, step in ipairs(tiling:cell(col, row).touches) do
      keys[lists.cell_key(col + step.col, row + step.row)] = true
    end
  end
  return keys
end

---@param tiling tw.Tiling
---@param points tw.Point[]
---@param misfit number
---@param closed table<integer, boolean>
---@return tw.Berth? berth nil if a point is no cell's centre, or its cell is closed
function berths.at(tiling, points, misfit, closed)
  local tiles, keys = {}, {}
  for i, point in ipairs(points) do
    local col, row, miss = tiling:nearest(point.x, point.y)
    keys[i] = lists.cell_key(col, row)
    if miss > 0.01 or closed[keys[i]] then
      return nil
    end
    local x, y = tiling:centre(col, row)
    tiles[i] = { x = x, y = y }
  end
  local berth = lists.bounds(tiles) --[[@as tw.Berth]]
  berth.tiles, berth.keys, berth.misfit = tiles, keys, misfit
  berth.middle = { x = (berth.left + berth.right) / 2, y = (berth.bottom + berth.top) / 2 }
  return berth
end

---Cells that follow each other eastwards or northwards, as straight as the tiling allows.
---@param tiling tw.Tiling
---@param col integer
---@param row integer
---@param axis "x"|"y"
---@param count integer
---@return tw.Point[]
local function line_from(tiling, col, row, axis, count)
  local across, x, y = axis == "x" and "y" or "x", tiling:centre(col, row)
  local line = { { x = x, y = y, col = col, row = row } }
  for i = 2, count do
    local last, least = line[i - 1], math.huge
    for _, step in ipairs(tiling:cell(last.col, last.row).touches) do
      local cell = { col = last.col + step.col, row = last.row + step.row }
      cell.x, cell.y = tiling:centre(cell.col, cell.row)
      local detour = lists.distance(cell, last) + math.abs(cell[across] - line[1][across])
      if cell[axis] > last[axis] + 0.1 and detour < least - 1e-6 then
        line[i], least = cell, detour
      end
    end
  end
  return line
end

---@class tw.Line
---@field axis "x"|"y"
---@field slots integer[] for each region of the inset, its position in the line
---@field length integer
---@field misfit number the share of the islands' true spread that lies across it

---A row and a column in the true order, for an inset in which each region is an island. A cell stays
---empty between islands of different groups. On a side that the user chose, the line runs along it.
---@param task tw.Search
---@param inset tw.Inset
---@return tw.Line[]
local function lines_of(task, inset)
  local home = task.map:without_exclaves()
  local _, masses = lists.group(lists.pick(surroundings.masses(home), inset))
  if #inset == 1 or #inset > LONGEST_LINE or #masses < #inset then
    return {}
  end
  local points = lists.pick(home:centroids(), inset)
  local _, spread = lists.spread(points)
  local axes = lists.filter({ "x", "y" }, function(axis)
    local place = inset.place
    return not place or place[axis] == 0 or place.x * place.y ~= 0
  end)
  return lists.map(axes, function(axis)
    local slots, length, last = {}, 0, nil
    for _, i in ipairs(lists.order(lists.field(points, axis))) do
      local key = task.keys and task.keys[inset[i]]
      length, last = length + (last and key ~= last and 2 or 1), key
      slots[i] = length
    end
    local misfit = 1 - spread[axis] / math.max(spread.x + spread.y, 1e-300)
    return { axis = axis, slots = slots, length = length, misfit = misfit }
  end)
end

---Every berth whose first cell lies in a box.
---@param task tw.Search
---@param inset tw.Inset
---@param shape tw.Point[] the tiles that it has
---@param within tw.Box
---@param closed table<integer, boolean> the keys of cells that it cannot have
---@return tw.Berth[]
function berths.within(task, inset, shape, within, closed)
  local tiling, lines, found = task.tiling, lines_of(task, inset), {}
  local kind = tiling:cell(tiling:nearest(shape[1].x, shape[1].y)).shape
  local may_keep_shape = not (inset.place and lines[1])
  local first_col, first_row = tiling:nearest(within.left, within.bottom)
  local last_col, last_row = tiling:nearest(within.right, within.top)
  local function offer(points, misfit)
    local berth = berths.at(tiling, points, misfit, closed)
    if berth then
      table.insert(found, berth)
    end
  end
  for row = math.min(first_row, last_row), math.max(first_row, last_row) do
    for col = math.min(first_col, last_col), math.max(first_col, last_col) do
      if not closed[lists.cell_key(col, row)] then
        for _, line in ipairs(lines) do
          offer(
            lists.pick(line_from(tiling, col, row, line.axis, line.length), line.slots),
            line.misfit
          )
        end
        if may_keep_shape and (#shape == 1 or tiling:cell(col, row).shape == kind) then
          local x, y = tiling:centre(col, row)
          offer(lists.move(shape, shape[1], { x = x, y = y }, 1), lines[1] and berths.RAGGED or 0)
        end
      end
    end
  end
  return found
end

return berths
