-- Zones: the regions that share a value, and the map of those zones.
local Map = require("tilewright.model.map.class")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---Sums or averages values in groups. Missing ones are left out.
---@param source tw.Source
---@param members integer[][] positions of regions
---@param how "sum"|"mean"
---@return (number|false)[] false for a group with no value
---@usage map:aggregate("population", map:land_masses(), "sum")
function Map:aggregate(source, members, how)
  check.value("map:aggregate: the groups", members, "table")
  check.value(
    "map:aggregate: the way",
    how,
    { "string", required = true, choices = { "sum", "mean" } }
  )
  local values = self:values(source)
  return lists.fill(#members, function(group)
    local sum, count = 0.0, 0
    for _, index in ipairs(check.value("map:aggregate: each group", members[group], "table")) do
      if values[index] == nil then
        check.fail(
          "map:aggregate takes positions from 1 to %d, not %s",
          self.count,
          text.quote(index)
        )
      end
      sum, count = sum + (values[index] or 0), count + (values[index] and 1 or 0)
    end
    return count > 0 and (how == "mean" and sum / count or sum)
  end)
end

---The united shapes of the regions that share a value, in the order of their first regions.
---@package
---@param by tw.Source
---@return tw.Shapes
function Map:_zone_shapes(by)
  local zone_of, members = lists.group(self:texts(by))
  return self:_once("zones " .. table.concat(zone_of, " "), function()
    return geometry.dissolve(self:shapes(), zone_of, #members)
  end)
end

---The columns in which no zone has two values.
---@param map tw.Map
---@param zone_of integer[]
---@param firsts integer[] a region of each zone
---@return tw.Column[]
local function constant_columns(map, zone_of, firsts)
  local kept = {}
  for _, candidate in ipairs(map._columns) do
    local constant = true
    for i, cell in ipairs(candidate.cells) do
      constant = constant and cell == candidate.cells[firsts[zone_of[i]]]
    end
    kept[#kept + 1] = constant and column.select(candidate, firsts) or nil
  end
  return kept
end

---@param map tw.Map
---@param names string[]?
---@return table<tw.Column|string, boolean> columns however their names are spelt
local function columns_named(map, names)
  local named = {}
  for _, name in ipairs(names or {}) do
    check.value("map:dissolve: a column", name, "string")
    named[column.find(map._columns, name) or name] = true
  end
  return named
end

---A map with one region for each value of `by`, which is its id. It keeps the columns that are
---constant within each, and those named under `sum` or `mean`. A column under both gives two more,
---such as `rain_sum` and `rain_mean`, and itself holds the mean.
---@param by tw.Source
---@param options? { sum?: string[], mean?: string[] }
---@return tw.Map
---@usage map:dissolve("division", { sum = { "population" } })
function Map:dissolve(by, options)
  options = check.options("map:dissolve", options, { sum = "table", mean = "table" })
  local source = self:_column(by, "map:dissolve: the zone")
  local zone_of, members, ids = lists.group(column.texts(source))
  local firsts, totals, edits = {}, {}, {}
  for zone, id in ipairs(ids) do
    firsts[zone] = members[zone][1]
    if id == "" then
      local format =
        "%s: the column %s is empty, so the region has no zone: fill it in, or filter it out"
      check.fail(format, "region " .. text.quote(self.ids[firsts[zone]]), text.quote(source.name))
    end
  end
  local summed, averaged = columns_named(self, options.sum), columns_named(self, options.mean)
  for _, how in ipairs({ "sum", "mean" }) do
    for _, name in ipairs(options[how] or {}) do
      local values = self:aggregate(name, members, how)
      local function value_of(zone)
        return values[zone]
      end
      local found = column.find(self._columns, name) or name
      if summed[found] and averaged[found] then
        totals[#totals + 1] = column.computed(name .. "_" .. how, #ids, value_of)
      end
      totals[#totals + 1] = column.computed(name, #ids, value_of)
    end
  end
  for _, edit in ipairs(self._edits) do
    local a, b = self._index_of[edit[1]], self._index_of[edit[2]]
    edits[#edits + 1] = edit[3] and a and b and { ids[zone_of[a]], ids[zone_of[b]], true } or nil
  end
  local key = column.select(source, firsts)
  local zones = self:_derive({
    _raw = self:_zone_shapes(source.cells),
    _columns = constant_columns(self, zone_of, firsts),
    _key = key,
    _label = key,
    _edits = edits,
    _outline = false,
  })
  return zones:_with_columns(totals)
end
