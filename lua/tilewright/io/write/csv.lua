-- A map's columns as CSV, with the coordinates of points.
local column = require("tilewright.model.column")
local coordinates = require("tilewright.io.write.coordinates")
local fields = require("tilewright.io.exchange.fields")
local lists = require("tilewright.base.lists")
local points = require("tilewright.io.read.points")
local serialise = require("tilewright.base.serialise")

---Whether a reader would find these very points in the map's columns.
---@param map tw.Map
---@param places tw.Point[]
---@param degrees boolean?
---@return boolean
local function has_columns_for(map, places, degrees)
  ---@diagnostic disable-next-line: invisible
  local x, y = points.axes("the map", map._columns, {})
  if not (x and y) or (y.name:lower():find("^lat") ~= nil) ~= (degrees == true) then
    return false
  end
  for region, place in ipairs(places) do
    local across, up = column.cell(x, region), column.cell(y, region)
    if type(across) ~= "number" or type(up) ~= "number" then
      return false
    elseif math.abs(across - place.x) + math.abs(up - place.y) > 1e-7 then
      return false
    end
  end
  return true
end

---The names that would be taken for coordinates before ours are.
---@param map tw.Map
---@param axes string[]
---@return string[]
local function rival_names(map, axes)
  local rivals, names = lists.set({ "x", "y", axes[1], axes[2] }), { axes[1], axes[2] }
  for _, name in ipairs(map.columns) do
    if rivals[name:lower()] then
      names[#names + 1] = name
    end
  end
  return names
end

---@param map tw.Map
---@param options tw.MapSaveOptions
---@return string
return function(map, options)
  local places, axes = {}, nil
  if map:is_points() then
    local placed = coordinates.of(map, options.crs)
    for region = 1, map.count do
      local found = assert(coordinates.points_in(placed.polygons(region)))
      places[region] = found[2] and lists.mean(found) or found[1]
    end
    if not has_columns_for(map, places, placed.system.degrees) then
      axes = placed.system.degrees and { "lon", "lat" } or { "x", "y" }
    end
  end
  local records, names = fields.of(map, axes and rival_names(map, axes))
  if axes then
    table.insert(names, 3, axes[1])
    table.insert(names, 4, axes[2])
    for region, record in ipairs(records) do
      record[axes[1]], record[axes[2]] = places[region].x, places[region].y
    end
  end
  local rows = { names }
  for region, record in ipairs(records) do
    rows[region + 1] = lists.map(names, function(name)
      return record[name] or false
    end)
  end
  return serialise.csv(rows)
end
