-- The compact grid: the smallest whole grid with the map's proportions.
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.compact.options")
local lists = require("tilewright.base.lists")
local set = require("tilewright.model.tiles.set")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

local compact = {}

---Runs through a grid's rows, to and fro, or through its columns.
---@param columns integer
---@param rows integer
---@param by_column boolean
---@param backwards boolean the first of them
---@return { col: integer, row: integer }[]
local function serpentine(columns, rows, by_column, backwards)
  local length = by_column and rows or columns
  return lists.fill(columns * rows, function(i)
    local line, along = (i - 1) // length, (i - 1) % length
    along = (line % 2 == 1) ~= backwards and length - 1 - along or along
    return { col = by_column and line or along, row = by_column and along or line }
  end)
end

---@param tiling tw.Tiling
---@param from { col: integer, row: integer }
---@param to { col: integer, row: integer }
---@return boolean
local function share_a_side(tiling, from, to)
  for _, step in ipairs(tiling:cell(from.col, from.row).sides) do
    if from.col + step.col == to.col and from.row + step.row == to.row then
      return true
    end
  end
  return false
end

---A path through every cell of a grid, from side to side. Zones laid along it are connected.
---@param tiling tw.Tiling
---@param columns integer
---@param rows integer
---@return { col: integer, row: integer }[]? nil if the grid has none of this form
function compact.walk(tiling, columns, rows)
  for way = 0, 3 do
    local path = serpentine(columns, rows, way >= 2, way % 2 == 1)
    local unbroken = true
    for i = 2, #path do
      unbroken = unbroken and share_a_side(tiling, path[i - 1], path[i])
    end
    if unbroken then
      return path
    end
  end
end

---@param columns integer
---@param rows integer
---@return { col: integer, row: integer }[]
local function places_of(columns, rows)
  return lists.fill(columns * rows, function(i)
    return { col = (i - 1) % columns, row = (i - 1) // columns }
  end)
end

---Tells whether a size of grid will do: if it has a walk or, on a tiling that has no walks, if it is
---in one piece.
---@param tiling tw.Tiling
---@return fun(columns: integer, rows: integer): boolean
local function grid_test(tiling)
  local across, up, known = math.max(tiling.columns, 2), math.max(tiling.rows, 2), {}
  local has_walks = across == 2 and up == 2 and compact.walk(tiling, 4, 4) ~= nil
  return function(columns, rows)
    -- The answer depends only on where in the block the grid ends.
    columns = math.min(columns, 2 * across + columns % across)
    rows = math.min(rows, 2 * up + rows % up)
    local key = lists.cell_key(columns, rows)
    if known[key] == nil and has_walks then
      known[key] = compact.walk(tiling, columns, rows) ~= nil
    elseif known[key] == nil then
      known[key] = not lists.index(set.pieces(set.new(tiling, places_of(columns, rows))), 2)
    end
    return known[key]
  end
end

---Of the grids with no spare row or column, the one nearest to the proportions, with few gaps.
---@param tiling tw.Tiling
---@param count integer
---@param points tw.Point[]
---@return integer columns
---@return integer rows
local function fitting(tiling, count, points)
  local _, size = lists.spread(points)
  local wanted = size.x + size.y > 0 and math.max(math.min(size.x / size.y, 2 * count), 0.5 / count)
    or 1
  local cell = (tiling.period.x / tiling.columns) / (tiling.period.y / tiling.rows)
  local best, least, will_do = nil, math.huge, grid_test(tiling)
  local function consider(columns, rows)
    local gaps = columns * rows - count
    local cost = math.abs(math.log(columns / rows * cell / wanted)) + 2 * gaps / count
    cost = cost + (gaps >= math.min(columns, rows) and 10 or 0)
    if cost < least and not will_do(columns, rows) then
      cost = cost + 1000
    end
    if cost < least then
      best, least = { columns, rows }, cost
    end
  end
  for side = 1, math.ceil(math.sqrt(count)) + 1 do
    consider((count + side - 1) // side, side)
    consider(side, (count + side - 1) // side)
  end
  return best[1], best[2]
end

---@param grid string|integer[]
---@param count integer
---@return integer columns
---@return integer rows
local function given(grid, count)
  if type(grid) == "string" then
    local columns, rows = grid:lower():gsub("×", "x"):match("^%s*(%d+)%s*x%s*(%d+)%s*$")
    grid = columns and { tonumber(columns), tonumber(rows) }
      or check.fail('the grid must be columns x rows, as in "17x23", not %s', text.quote(grid))
  end
  local rule = { "integer", required = true, min = 0, max = set.LIMIT }
  local columns = check.value("the grid's columns", grid[1], rule)
  local rows = check.value("the grid's rows", grid[2], rule)
  if columns * rows < count then
    local across = columns > 0 and columns or math.ceil(math.sqrt(count))
    local format =
      "the grid %dx%d is too small: it has %s for %s\n  try %dx%d, or leave its size open"
    local tiles, regions = text.count(columns * rows, "tile"), text.count(count, "region")
    check.fail(format, columns, rows, tiles, regions, across, (count + across - 1) // across)
  elseif columns * rows > set.LIMIT then
    check.fail(
      "the grid %dx%d is over the limit of %s tiles",
      columns,
      rows,
      text.number(set.LIMIT)
    )
  end
  return columns, rows
end

---A grid for so many regions, with the proportions of the points.
---@param tiling tw.Tiling
---@param count integer
---@param points tw.Point[]
---@return tw.Tiles
function compact.fit(tiling, count, points)
  local columns, rows = fitting(tiling, count, points)
  return set.new(tiling, places_of(columns, rows), { grid = { columns, rows } })
end

---A path of so many cells from side to side, wound about 0, 0, for tilings whose grids have no walk.
---@param tiling tw.Tiling
---@param count integer
---@return tw.Tile[]
function compact.spiral(tiling, count)
  local path, seen = { { col = 0, row = 0, x = 0, y = 0 } }, { [lists.cell_key(0, 0)] = true }
  while #path < count do
    local last, best, least = path[#path], nil, math.huge
    for _, step in ipairs(tiling:cell(last.col, last.row).sides) do
      local col, row = last.col + step.col, last.row + step.row
      local x, y = tiling:centre(col, row)
      if not seen[lists.cell_key(col, row)] and x * x + y * y < least then
        best, least = { col = col, row = row, x = x, y = y }, x * x + y * y
      end
    end
    if best then
      path[#path + 1], seen[lists.cell_key(best.col, best.row)] = best, true
    else -- a dead end, which stays a hole
      path[#path] = nil
    end
  end
  return path
end

---The smallest whole grid with the map's proportions.
---@param map tw.Map
---@param options? tw.CompactOptions
---@return tw.Tiles
---@usage tw.tiles.compact(map, { tile = "brick", grid = "9x6" })
function compact.tiles(map, options)
  check.value("tw.tiles.compact: the map", map, "tw.Map")
  options = check.options("tw.tiles.compact", options, declared)
  local tiling = tilings.named(options.tile)
  local columns, rows
  if options.grid then
    columns, rows = given(options.grid, map.count)
  else
    columns, rows =
      fitting(tiling, map.count, (options.align == "none" and map or map:with_insets()):centroids())
  end
  local places = places_of(columns, rows)
  local fields = { align = options.align, grid = { columns, rows } }
  if options.align == "none" then
    -- The cells that reach furthest lie in the blocks at two corners.
    local corners = {}
    for _, place in ipairs(places) do
      local low = place.col < tiling.columns and place.row < tiling.rows
      local high = place.col >= columns - tiling.columns and place.row >= rows - tiling.rows
      corners[#corners + 1] = (low or high) and place or nil
    end
    local own, wanted = lists.extent(set.new(tiling, corners).cells), lists.extent(map:centroids())
    fields.origin = { x = wanted.x - own.x, y = wanted.y - own.y }
  end
  return set.new(tiling, places, fields)
end

return compact
