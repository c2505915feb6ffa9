-- Changes to a map that a file may give: an outline around its points, and other neighbours.
local Map = require("tilewright.model.map")
local check = require("tilewright.base.check")
local read_pairs = require("tilewright.io.read.pairs")
local text = require("tilewright.base.text")

---The points within an outline, whose polygons are then their land masses.
---@param source string|tw.Map a file of polygons, or a map in the same coordinates
---@return tw.Map
---@usage tw.points(map:interior_points()):with_outline(map)
function Map:with_outline(source)
  check.value("map:with_outline: the outline", source, "string|tw.Map")
  local name = type(source) == "string" and source or "the outline"
  if not self:is_points() then
    check.fail(
      "%s: an outline is for a map of points, and this map has polygons: leave it out",
      name
    )
  end
  if type(source) == "string" then
    local shapes = require("tilewright.io.read").shapes(source, self._system or self.crs)
    return self:_within(shapes, name)
  end
  return self:_within(source._raw, name)
end

---@param map tw.Map
---@param place string
---@param a any
---@param b any
---@param linked boolean
---@return table edit
local function edit_of(map, place, a, b, linked)
  a = map.ids[map:_find(place, check.value(place .. ": an id or a name", a, "string"))]
  b = map.ids[map:_find(place, check.value(place .. ": an id or a name", b, "string"))]
  if a == b then
    check.fail("%s: %s cannot be its own neighbour: name two regions", place, text.quote(a))
  end
  return { a, b, linked }
end

---The map with pairs of neighbours added (a bridge, a ferry) or removed.
---@param changes string|{ add?: string[][], remove?: string[][] } a CSV file, or pairs of ids or names
---@return tw.Map
---@usage map:edit_neighbours({ add = { { "02", "53" } } })
function Map:edit_neighbours(changes)
  local where, edits = "map:edit_neighbours", table.move(self._edits, 1, #self._edits, 1, {})
  if type(changes) == "string" then
    for _, pair in ipairs(read_pairs(changes, self, { "add", "remove" })) do
      edits[#edits + 1] = { pair[1], pair[2], pair[3] ~= "remove" }
    end
  else
    changes = check.options(where, changes, { add = "table", remove = "table" })
    for _, action in ipairs({ "add", "remove" }) do
      for _, pair in ipairs(changes[action] or {}) do
        check.value(where .. ": a pair", pair, "table")
        edits[#edits + 1] = edit_of(self, where, pair[1], pair[2], action == "add")
      end
    end
  end
  local cache =
    { valid = self._cache.valid, origin = self._cache.origin, contacts = self._cache.contacts }
  return self:_derive({ _edits = edits, _cache = cache })
end
