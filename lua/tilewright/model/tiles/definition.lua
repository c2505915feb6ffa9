-- A user's tiling as plain data: in a recipe, in a file of its own, or within a layout's file.
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---A tiling of your own. Points are { x, y }, with y up, in any unit.
---@class tw.TilingDefinition
---@field name? string for messages and files; "custom" by default
---@field periods number[][] the two vectors along which the unit repeats
---@field polygons number[][][] the tiles of one unit, each a list of corners; they must be convex
---@field aspect? number widens every tile: 2 turns a square into a rectangle twice as wide as high

local definition = {}

local MOST_POLYGONS, MOST_POINTS = 32, 64

---@type tw.Rule
definition.ASPECT = { "number", min = 0.25, max = 4 }

local RULES = {
  name = { "string", default = "custom" },
  periods = { "table", required = true },
  polygons = { "table", required = true },
  aspect = definition.ASPECT,
}

local COORDINATE = { "number", required = true, min = -1e12, max = 1e12 }

---@param where string
---@param noun string
---@param list table
---@return number[][]
local function pairs_of(where, noun, list)
  return lists.fill(#list, function(k)
    local place = ("%s %d"):format(noun, k)
    local point = list[k]
    if type(point) ~= "table" or #point > 2 then
      check.fail("%s: %s must be a pair of numbers, x and y", where, place)
    end
    return {
      check.value(("%s: x of %s"):format(where, place), point.x or point[1], COORDINATE),
      check.value(("%s: y of %s"):format(where, place), point.y or point[2], COORDINATE),
    }
  end)
end

---A copy with each point as a pair. Raises unless it has the right form.
---@param where string
---@param given any
---@return tw.TilingDefinition
function definition.checked(where, given)
  local copy = check.options(where, check.value(where, given, "table"), RULES)
  if not (utf8.len(copy.name) and copy.name:find("^[%w\128-\255][%w\128-\255 ._-]*$")) then
    check.fail(
      "%s: the name cannot be %s: use letters, digits, spaces, dots and hyphens",
      where,
      text.quote(copy.name)
    )
  elseif #copy.periods ~= 2 then
    check.fail("%s: periods must be two vectors, as in { { 1, 0 }, { 0, 1 } }", where)
  elseif #copy.polygons < 1 or #copy.polygons > MOST_POLYGONS then
    check.fail(
      "%s: a unit needs from 1 to %d polygons, not %d",
      where,
      MOST_POLYGONS,
      #copy.polygons
    )
  end
  copy.name, copy.periods = text.trim(copy.name), pairs_of(where, "period", copy.periods)
  local polygons = copy.polygons
  copy.polygons = {}
  for index, corners in ipairs(polygons) do
    local place = ("%s: polygon %d"):format(where, index)
    if type(corners) ~= "table" or #corners < 3 or #corners > MOST_POINTS then
      check.fail("%s must be a list of 3 to %d corners", place, MOST_POINTS)
    end
    copy.polygons[index] = pairs_of(place, "corner", corners)
  end
  return copy
end

---@param list number[][]
---@return tw.Point[]
function definition.points(list)
  return lists.map(list, function(pair)
    return { x = pair[1] + 0.0, y = pair[2] + 0.0 }
  end)
end

---Whether a word names a file that defines a tiling.
---@param word string
---@return boolean
function definition.is_file(word)
  return files.extension(word) == "lua" or files.extension(word) == "json"
end

---What a JSON file holds, or a Lua file returns.
---@param path string
---@return table
function definition.read(path)
  local content = files.read(path):gsub("^\xEF\xBB\xBF", "")
  if files.extension(path) == "json" then
    return files.about(path, formats.parse_json, content)
  end
  local chunk, problem = load(content, "@" .. path, "t")
  local result = (chunk or check.fail("%s", problem))()
  if type(result) ~= "table" then
    check.fail("%s returns no tiling: end it with return tw.tiling({ ... })", path)
  end
  return result
end

return definition
