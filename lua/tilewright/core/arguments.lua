-- Checks of what the primitives are given. `where` names the function and the argument.
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local lists = require("tilewright.base.lists")
local moments = require("tilewright.native.geometry").moments
local text = require("tilewright.base.text")

local arguments = {}

---The largest coordinate that the C runtime takes.
local FURTHEST = 1e15

---@type tw.Rule
arguments.COORDINATE = { "number", required = true, min = -FURTHEST, max = FURTHEST }

---@type tw.Rule
arguments.DISTANCE = { "number", required = true, min = 0, max = FURTHEST }

---Calls a binding, and puts `where` before its error.
arguments.call = files.about

---@param where string
---@param wanted string
---@param value any
function arguments.refuse(where, wanted, value)
  local found = check.kind(value)
  if found == "number" or found == "string" then
    found = text.quote(value)
  elseif arguments.is_shapes(value) then
    found = "tw.Shapes"
  end
  check.fail("%s must be %s, not %s", where, wanted, found)
end

---@param value any
---@return boolean
function arguments.is_shapes(value)
  return getmetatable(value) == "tw.Shapes"
end

---@param where string
---@param shapes tw.Shapes
---@return tw.Shapes
function arguments.shapes(where, shapes)
  if not arguments.is_shapes(shapes) then
    arguments.refuse(where, "a tw.Shapes, as from map:shapes()", shapes)
  end
  return shapes
end

---@param where string
---@param outline tw.Shapes
function arguments.outline(where, outline)
  if #arguments.shapes(where, outline) ~= 1 then
    check.fail("%s must be one shape, not %d: see core.geometry.outline", where, #outline)
  elseif select(2, moments(outline))[1] <= 0 then
    check.fail("%s has no area: see core.geometry.hull", where)
  end
end

---@param value any
---@return boolean
function arguments.is_list(value)
  return check.kind(value) == "table"
end

---@param where string
---@param list any
---@param items string what it holds
---@param count? integer how many it must hold; by default at least one
---@return integer count
function arguments.list(where, list, items, count)
  if not arguments.is_list(list) then
    arguments.refuse(where, "a list of " .. items, list)
  elseif count and #list ~= count then
    check.fail("%s must be a list of %d %s, not of %d", where, count, items, #list)
  elseif not count and #list == 0 then
    check.fail("%s must be a list of %s, with at least one", where, items)
  end
  return #list
end

---@param value any
---@return boolean
local function is_coordinate(value)
  return type(value) == "number" and math.abs(value) <= FURTHEST
end

---@param point any
---@return boolean
local function is_point(point)
  return type(point) == "table"
    and is_coordinate(rawget(point, "x"))
    and is_coordinate(rawget(point, "y"))
end

---@param where string
---@param point tw.Point
---@return tw.Point
function arguments.point(where, point)
  if check.kind(point) ~= "table" then
    arguments.refuse(where, "a point such as { x = 0, y = 1 }", point)
  end
  check.value(where .. ".x", rawget(point, "x"), arguments.COORDINATE)
  check.value(where .. ".y", rawget(point, "y"), arguments.COORDINATE)
  return point
end

---@param where string
---@param points tw.Point[]
---@param count? integer
---@return tw.Point[]
function arguments.points(where, points, count)
  for i = 1, arguments.list(where, points, "points", count) do
    if not is_point(points[i]) then
      arguments.point(("%s[%d]"):format(where, i), points[i])
    end
  end
  return points
end

---A checked copy of a list of numbers.
---@param where string
---@param numbers number[]
---@param rule tw.Rule of each
---@param count? integer
---@return number[]
function arguments.numbers(where, numbers, rule, count)
  local copy = {}
  for i = 1, arguments.list(where, numbers, "numbers", count) do
    copy[i] = check.value(("%s[%d]"):format(where, i), numbers[i], rule)
  end
  return copy
end

---A checked copy of each region's value.
---@param where string
---@param values (number|false)[] false is missing
---@param count integer
---@return (number|false)[]
function arguments.values(where, values, count)
  return lists.fill(arguments.list(where, values, "numbers", count), function(i)
    return values[i] ~= false and check.value(("%s[%d]"):format(where, i), values[i], "number")
  end)
end

---The rule of a position in a list.
---@param count integer
---@return tw.Rule
function arguments.position(count)
  return { "integer", required = true, min = 1, max = count }
end

---A checked copy of a list of positions, which may be empty.
---@param where string
---@param positions integer[]
---@param count integer the last position
---@return integer[]
function arguments.positions(where, positions, count)
  if check.kind(positions) == "table" and next(positions) == nil then
    return {}
  end
  return arguments.numbers(where, positions, arguments.position(count))
end

---@param where string
---@param matrix number[]
---@return number[]
function arguments.matrix(where, matrix)
  return arguments.numbers(where, matrix, { "number", required = true }, 6)
end

---@param where string
---@param box tw.Box
---@return tw.Box
function arguments.box(where, box)
  if check.kind(box) ~= "table" then
    arguments.refuse(where, "a box with left, bottom, right and top", box)
  end
  for _, side in ipairs({ "left", "bottom", "right", "top" }) do
    check.value(where .. "." .. side, box[side], arguments.COORDINATE)
  end
  if box.left > box.right or box.bottom > box.top then
    check.fail("%s must have left <= right and bottom <= top", where)
  end
  return box
end

---@param where string
---@param tiles tw.Tiles
function arguments.tiles(where, tiles)
  if check.kind(tiles) ~= "tw.Tiles" then
    arguments.refuse(where, "a tw.Tiles, as from core.layout.fit", tiles)
  elseif tiles.count == 0 then
    check.fail("%s must have at least one tile", where)
  end
end

---Checks the arguments `tiles` and `tile_of`.
---@param name string of the function
---@param tiles tw.Tiles
---@param tile_of integer[]
---@param count? integer of regions
---@return integer[] region_of each tile, or 0
function arguments.assignment(name, tiles, tile_of, count)
  arguments.tiles(name .. ": tiles", tiles)
  tile_of = arguments.numbers(name .. ": tile_of", tile_of, arguments.position(tiles.count), count)
  local region_of = lists.fill(tiles.count, 0)
  for region, tile in ipairs(tile_of) do
    if region_of[tile] > 0 then
      check.fail(
        "%s: tile_of gives tile %d to regions %d and %d",
        name,
        tile,
        region_of[tile],
        region
      )
    end
    region_of[tile] = region
  end
  return region_of
end

---A module as scripts get it: it refuses unknown names and surplus options.
---@generic T: table
---@param name string
---@param module T
---@return T
function arguments.public(name, module)
  for _, field in ipairs(check.keys(module)) do
    module[field] = check.public(name .. "." .. field, module[field])
  end
  return check.strict(name, module)
end

return arguments
