-- The Map itself: its regions, its columns, and new maps from old. No map ever changes.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local locale = require("tilewright.base.locale")
local naming = require("tilewright.model.map.naming")
local text = require("tilewright.base.text")

---The geometry of many regions, held by the core. `#shapes` counts them.
---@class tw.Shapes: userdata

---A column's name, a value for each region, or a function that gives a region's value.
---@alias tw.Source string|any[]|fun(region: tw.Region): any

---A region's columns by name, and its `id`, `name` and `index`.
---@alias tw.Region table<string, string|number|nil>

---Regions with text ids, planar geometry, columns and neighbours.
---@class tw.Map
---@field count integer of regions
---@field ids string[]
---@field names string[] their labels
---@field columns string[] the names of its columns
---@field file string|false that it was read from
---@field crs string the projection, or "planar"
---@field package _system string|false the file's own projected system, where crs is "planar"
---@field package _datum string|false the geographic system of the file, where crs is our choice
---@field package _raw tw.Shapes as read, before any repair
---@field package _columns tw.Column[]
---@field package _key tw.Column
---@field package _label tw.Column
---@field package _edits { [1]: string, [2]: string, [3]: boolean }[] neighbours added or removed
---@field package _outline tw.Shapes|false what the user gave as the land around points
---@field package _cache table what has been computed from the geometry. A map with insets has an
---`origin` there: the map that it was made from, and each region's matrix.
local Map = check.class("tw.Map")

local KEY_ADVICE =
  "each region needs a key of its own: name another column as the id, or two,\n  or name this one if records with one key are parts of one region"

---@param fields table
---@return tw.Map
local function create(fields)
  local map = check.merge(
    { file = false, crs = "planar", _edits = {}, _outline = false, _system = false, _datum = false },
    fields
  )
  if not map._index_of then
    map._index_of = column.index(map._key, KEY_ADVICE)
    map.ids, map.names = column.texts(map._key), column.texts(map._label)
    for i, name in ipairs(map.names) do
      map.names[i] = name == "" and map.ids[i] or name
    end
  end
  map.count, map.columns, map._cache = #map.ids, column.names(map._columns), map._cache or {}
  return setmetatable(map, Map)
end
rawset(Map, "create", create)

---@package
---@param changes table
---@return tw.Map
function Map:_derive(changes)
  local fields = check.merge(self, changes)
  if changes._raw or changes._edits or changes._outline then
    fields._cache = changes._cache
  end
  if changes._key or changes._label then
    fields._index_of = nil
  end
  return create(fields)
end

---Computes something from the geometry once.
---@package
---@generic T
---@param name string
---@param compute fun(map: tw.Map): T
---@return T
function Map:_once(name, compute)
  if self._cache[name] == nil then
    self._cache[name] = compute(self)
  end
  return self._cache[name]
end

---@package
---@param source tw.Source
---@param name? string for messages
---@return tw.Column
function Map:_column(source, name)
  check.value(name or "a column", source, "string|table|function")
  if type(source) == "string" then
    return column.need(self._columns, source, "the map")
  elseif type(source) == "table" and #source ~= self.count then
    check.fail(
      "%s has %d items, but the map has %d regions",
      name or "the list",
      #source,
      self.count
    )
  end
  return column.computed(name or "the value", self.count, function(i)
    if type(source) == "table" then
      return source[i]
    end
    return source(self:region(i))
  end)
end

---A source as text.
---@param source tw.Source
---@return string[]
---@usage map:texts("division")
function Map:texts(source)
  return column.texts(self:_column(source))
end

---A source as numbers. Text among them is an error.
---@param source tw.Source
---@return (number|false)[] false is missing
---@usage map:values("population")
function Map:values(source)
  return column.numbers(self:_column(source))
end

---Whether a column holds numbers, rather than names or codes.
---@param source tw.Source
---@return boolean
---@usage map:is_numeric("population")
function Map:is_numeric(source)
  return column.is_numeric(self:_column(source))
end

---Whether a column mostly holds words or codes.
---@param source tw.Source
---@return boolean
---@usage map:is_category("division")
function Map:is_category(source)
  return column.is_category(self:_column(source))
end

---The position of the region with exactly this id. For a name, take `map:region(name).index`.
---@param id string
---@return integer?
---@usage map:index("48")
function Map:index(id)
  return self._index_of[check.value("map:index: the id", id, "string")]
end

---@package
---@param place string
---@param key string an id or, failing that, a name
---@return integer
function Map:_find(place, key)
  return naming.find(self, key, place)
end

---@package
---@param place string
---@param which any a position, an id or a name
---@return integer
function Map:_position(place, which)
  if type(which) == "string" then
    return naming.find(self, which, place)
  elseif not self.ids[which] then
    local format = "%s takes ids, names or positions from 1 to %d, not %s"
    check.fail(format, place, self.count, text.quote(which))
  end
  return math.tointeger(which)
end

---One region's columns. An id wins over a name, and a name that several regions have is an error.
---@param which integer|string a position, an id or a name
---@return tw.Region
---@usage map:region("Texas").population
function Map:region(which)
  local rule = { "integer|string", required = true, min = 1, max = self.count }
  local index = check.value("map:region: the region", which, rule)
  if type(which) == "string" then
    index = naming.find(self, which)
  end
  local own = { id = self.ids[index], name = self.names[index], index = index }
  return setmetatable({}, {
    __index = locale.neutral(function(_, name)
      local found = column.find(self._columns, name, true)
      if not found and own[name] then
        return own[name]
      end
      found = found or column.need(self._columns, name, "the map")
      return found.name == self._key.name and own.id or column.cell(found, index)
    end),
    __tostring = locale.neutral(function()
      return ("region %s (%s)"):format(text.quote(own.id), own.name)
    end),
  })
end

---Goes through the regions.
---@return fun(): integer?, tw.Region?
---@usage for index, region in map:regions() do print(index, region.name) end
function Map:regions()
  local index = 0
  return function()
    index = index + 1
    if index <= self.count then
      return index, self:region(index)
    end
  end
end

---@package
---@param added tw.Column[] each replaces any of its name
---@return tw.Map
function Map:_with_columns(added)
  local columns = table.move(self._columns, 1, #self._columns, 1, {})
  for _, new in ipairs(added) do
    local _, position = column.find(columns, new.name, true)
    position = position or select(2, column.find(self._columns, new.name))
    position = position
      and (columns[position] == self._columns[position] or columns[position].name == new.name)
      and position
    columns[position or #columns + 1] = new
  end
  local label = self._label ~= self._key and column.find(added, self._label.name) or nil
  return self:_derive({ _columns = columns, _label = label })
end

---The map with other labels for its regions.
---@param source tw.Source
---@return tw.Map
---@usage map:with_names("state")
function Map:with_names(source)
  return self:_derive({ _label = self:_column(source, "map:with_names: the name") })
end

---The map with one more column.
---@param name string
---@param source tw.Source
---@return tw.Map
---@usage map:with("ratio", function(region) return region.high / region.low end)
function Map:with(name, source)
  check.value("map:with: the name", name, "string")
  return self:_with_columns({
    check.merge(self:_column(source, name), { name = name, folded = false, series = false }),
  })
end

---These regions, in this order.
---@param regions (integer|string)[] positions, ids or names
---@return tw.Map
---@usage map:select({ 1, "48", "Ohio" })
function Map:select(regions)
  if #check.value("map:select: the regions", regions, "table") == 0 then
    check.fail("no region is left, and a map needs at least one")
  end
  local indices, taken = {}, {}
  for i, which in ipairs(regions) do
    local index = self:_position("map:select", which)
    if taken[index] then
      local format = "map:select: items %d and %d are both the region %s: leave one out"
      check.fail(format, taken[index], i, text.quote(self.ids[index]))
    end
    indices[i], taken[index] = index, i
  end
  local raw, valid = geometry.select(self._raw, indices), self._cache.valid
  if valid then
    local repaired = {}
    for _, index in ipairs(valid.repaired) do
      repaired[#repaired + 1] = taken[index]
    end
    table.sort(repaired)
    valid = {
      shapes = repaired[1] and geometry.select(valid.shapes, indices) or raw,
      repaired = repaired,
    }
  end
  return self:_derive({
    _raw = raw,
    _cache = { valid = valid },
    _key = column.select(self._key, indices),
    _label = column.select(self._label, indices),
    _columns = lists.fill(#self._columns, function(i)
      return column.select(self._columns[i], indices)
    end),
  })
end

---The regions for which a function holds, or conditions such as "state!=AK,HI" and "income>5000".
---@param keep string|string[]|fun(region: tw.Region): any
---@return tw.Map
---@usage map:filter("state!=AK,HI")
function Map:filter(keep)
  if type(check.value("map:filter: the test", keep, "function|string|table")) ~= "function" then
    return self:select(
      require("tilewright.model.where").rows("the map", self._columns, keep)
        or lists.range(self.count)
    )
  end
  local kept = {}
  for index, region in self:regions() do
    kept[#kept + 1] = keep(region) and index or nil
  end
  return self:select(kept)
end

function Map:__tostring()
  local regions = text.count(self.count, self:is_points() and "point" or "region")
  return ("map of %s, with the columns %s"):format(regions, text.list(self.columns, 12))
end

return Map
