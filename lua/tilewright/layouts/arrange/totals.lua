-- The columns of zones, made from those of their regions as a level of a hierarchy says.
local aggregate = require("tilewright.model.aggregate")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---Gets the zone's values that are not missing, its regions, and the column's name if it has one.
---@alias tw.Aggregator fun(values: number[], members: tw.Map, column: string?): number?

---@alias tw.Aggregate tw.AggregateName|tw.Aggregator

local totals = {}

local WAY = { "string|function", choices = aggregate.NAMES }

---A map of zones has columns of its own with these names.
local RESERVED = lists.set({ "id", "name", "x", "y" })

---@param where string
---@param map tw.Map
---@param level tw.Level
function totals.check(where, map, level)
  local ways = level.aggregate
  if type(ways) ~= "table" then
    ways = { ways }
  end
  local has_mean = false
  for name, how in pairs(ways) do
    if name ~= 1 then
      check.value(where .. ": a column of `aggregate`", name, "string")
      map:values(tostring(name))
    end
    check.value(where .. ": each way to aggregate", how, WAY)
    has_mean = has_mean or how == "mean"
  end
  if level.weight and not has_mean then
    check.fail('%s: a `weight` is for a mean: add aggregate = "mean"', where)
  elseif level.weight then -- for its errors and its warning, which need saying only once
    local all = lists.range(map.count)
    map:aggregate(all, { all }, "mean", { weight = level.weight })
  end
end

---The weight is added up, and not weighted by itself.
---@param level tw.Level
---@param name string?
---@return tw.Aggregate
local function way_of(level, name)
  local ways = level.aggregate
  if type(ways) ~= "table" then
    ways = { ways }
  end
  if name and name == level.weight and ways[1] == "mean" then
    return ways[name] or "sum"
  end
  return name and ways[name] or ways[1] or "sum"
end

---@param map tw.Map
---@param zone tw.Zone
---@return tw.Map
function totals.members(map, zone)
  zone.map = zone.map or #zone.regions < map.count and map:select(zone.regions) or map
  return zone.map
end

---One number for each zone.
---@param map tw.Map the whole map
---@param level tw.Level
---@param zones tw.Zone[]
---@param values (number|false)[] of the whole map
---@param name string? their column
---@return (number|false)[]
local function numbers_of(map, level, zones, values, name)
  local how = way_of(level, name)
  if type(how) == "string" then
    local members = lists.field(zones, "regions")
    if how ~= "mean" or not level.weight then
      return map:aggregate(values, members, how)
    end
    return aggregate.weighted_mean(values, members, map:values(level.weight))
  end
  return lists.map(zones, function(zone)
    local known = lists.filter(lists.pick(values, zone.regions), function(value)
      return value ~= false
    end)
    local result = #known > 0 and how(known, totals.members(map, zone), name) or false
    if result and (type(result) ~= "number" or result - result ~= 0) then
      local format = "`aggregate` gave %s for the zone %s: return a finite number, or nil for none"
      check.fail(format, tostring(result), text.quote(zone.name))
    end
    return result
  end)
end

---Each zone's commonest category, by weight if the level has one. Of equals, the first to get there.
---@param map tw.Map the whole map
---@param level tw.Level
---@param zones tw.Zone[]
---@param categories (string|false)[] of the whole map
---@return (string|false)[] categories false for a zone that has none
local function commonest_of(map, level, zones, categories)
  local weights = level.weight and map:values(level.weight) or lists.fill(map.count, 1)
  return lists.map(zones, function(zone)
    local votes, best, most = {}, nil, 0
    for _, region in ipairs(zone.regions) do
      local category = categories[region]
      if category and category ~= "" then
        votes[category] = (votes[category] or 0) + (weights[region] or 0)
        if votes[category] > most then
          best, most = category, votes[category]
        end
      end
    end
    return best or false
  end)
end

---A level's `value` with other rows. One column of numbers is a plain list.
---@param level tw.CheckedLevel
---@param rows_of fun(each: tw.ProfileColumn): table
---@return table
local function value_with(level, rows_of)
  local profile = lists.map(level.profile, function(each)
    return check.merge(each, { values = rows_of(each) })
  end)
  if #profile == 1 and not profile[1].category then
    return profile[1].values
  end
  return profile
end

---What a level's zones are arranged by.
---@param map tw.Map the whole map
---@param level tw.CheckedLevel
---@param zones tw.Zone[]
---@return table
function totals.of_zones(map, level, zones)
  return value_with(level, function(each)
    if each.category then
      return commonest_of(map, level, zones, each.values)
    end
    return numbers_of(map, level, zones, each.values, each.name)
  end)
end

---What the regions of a zone are arranged by.
---@param level tw.CheckedLevel
---@param zone tw.Zone
---@return table
function totals.of_regions(level, zone)
  return value_with(level, function(each)
    return lists.pick(each.values, zone.regions)
  end)
end

---Every column of the map, for zones.
---@param map tw.Map the whole map
---@param level tw.Level
---@param zones tw.Zone[]
---@return tw.Column[]
function totals.columns(map, level, zones)
  local columns = {}
  ---@diagnostic disable-next-line: invisible
  for _, source in ipairs(map._columns) do
    local name, cells = source.name, nil
    if name == level.by or not column.is_numeric(source) then
      cells = commonest_of(map, level, zones, column.texts(source))
    else
      cells = numbers_of(map, level, zones, column.numbers(source, true), name)
    end
    if not RESERVED[name:lower()] then
      columns[#columns + 1] = column.computed(name, #zones, function(zone)
        return cells[zone]
      end)
    end
  end
  return columns
end

return totals
