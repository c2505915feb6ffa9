-- tw.inspect: what a file holds, as plain data.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local dates = require("tilewright.base.dates")
local declared = require("tilewright.io.options")
local keys = require("tilewright.io.read.keys")
local lists = require("tilewright.base.lists")
local maps = require("tilewright.io.read.maps")
local points = require("tilewright.io.read.points")
local wkt = require("tilewright.io.read.wkt")

---@class tw.Inspection
---@field format string
---@field encoding? string
---@field layers? string[] or `sheets`; with several layers and none chosen, nothing else is given
---@field rows? integer
---@field columns? { name: string, type: string, missing: integer, samples: string[], problem?: string }[]
---@field keys? string[] columns that could be the key, likeliest first
---@field crs? string the file's own
---@field projection? string what it is drawn in
---@field id? string
---@field regions? integer
---@field repaired? string[] ids
---@field land_masses? integer[] their numbers of regions, the largest first
---@field without_neighbours? string[] names

---@param own tw.Column
---@return table
local function described(own)
  local _, _, distinct = lists.group(column.texts(own))
  local blank, result = lists.index(distinct, ""), { name = own.name, missing = 0 }
  if blank then
    table.remove(distinct, blank)
  end
  local readable, values = pcall(column.numbers, own)
  local fine, times = pcall(dates.times, distinct, nil, own.place(1))
  result.type = not distinct[1] and "empty"
    or column.is_numeric(own) and "number"
    or readable and "code"
    or (times or not fine) and "date"
    or "text"
  result.problem = not readable and not column.is_category(own) and values
    or not fine and times
    or nil
  for row, cell in ipairs(own.cells) do
    result.missing = result.missing
      + ((cell == "" or result.type == "number" and readable and not values[row]) and 1 or 0)
  end
  result.samples = table.move(distinct, 1, 3, 1, {})
  return result
end

---@param into tw.Inspection
---@param map tw.Map
local function add_geography(into, map)
  into.regions, into.id, into.projection, into.repaired =
    map.count, map._key.name, map.crs, map:repaired()
  into.geometry, into.land_masses, into.without_neighbours =
    map:is_points() and "points" or "polygons", {}, {}
  for mass, regions in ipairs(map:land_masses()) do
    into.land_masses[mass] = #regions
    into.without_neighbours[#into.without_neighbours + 1] = #regions == 1 and map.names[regions[1]]
      or nil
  end
  table.sort(into.land_masses, function(a, b)
    return a > b
  end)
end

---What a file holds.
---@param path string a map or a table
---@param options? tw.ReadOptions
---@return tw.Inspection
---@usage tw.inspect(tw.sample("us-states.csv")).keys
return function(path, options)
  check.value("tw.inspect: the path", path, "string")
  options = check.options("tw.inspect", options, declared.read)
  local ok, found = pcall(maps.contents, path, options)
  if not ok then
    return type(found) == "table"
        and found.layers
        and { format = "several layers", layers = found.layers }
      or error(found, 0)
  end
  local result =
    check.merge(found.facts, { rows = found.shapes and #found.shapes or #found.columns[1].cells })
  local is_map = found.shapes
    or wkt.column(path, found.columns, options)
    or points.axes(path, found.columns, options)
  local read = is_map and require("tilewright.io.read") -- a table needs none of the maps' modules
  if read then
    read.with_shapes(found, options)
  end
  result.columns, result.keys =
    lists.map(found.columns, described), column.names(keys.candidates(found.columns))
  if found.crs and not found.tabular then
    result.crs = require("tilewright.io.read.projection").name(found.crs)
  end
  if read then
    local readable, map = pcall(read.map_of, found, options)
    if not readable and not tostring(map):find("each region needs a key") then
      error(map, 0)
    end
    add_geography(
      result,
      readable and map or read.map_of(found, check.merge(options, { numbered = true }))
    )
  end
  return result
end
