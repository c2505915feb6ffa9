-- Tiles as a shapefile, in the same degrees as GeoJSON. Packed here, and not by shapelib, which
-- writes straight to files and stamps them with the date.
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local shapes = require("tilewright.io.exchange.shapes")
local text = require("tilewright.base.text")

local shp = {}

local POLYGON, LONGEST_NAME, WIDEST_FIELD, MOST_FIELDS = 5, 10, 254, 255
---Of a number in fixed notation, as dBASE and ArcGIS have them.
local MOST_DECIMALS, WIDEST_NUMBER = 15, 19
local WGS84 = 'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],'
  .. 'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]'

---@param points tw.Point[]
---@return string
local function packed_box(points)
  local box = lists.bounds(points)
  return string.pack("<dddd", box.left, box.bottom, box.right, box.top)
end

---@param features tw.Feature[]
---@return string shp
---@return string shx
local function geometry_of(features)
  local records, index, all, words = {}, {}, {}, 50
  for number, feature in ipairs(features) do
    local starts, points = {}, {}
    for _, polygon in ipairs(feature.polygons) do
      for k, ring in ipairs(polygon) do
        ring, starts[#starts + 1] = shapes.wound(ring, k > 1), string.pack("<i4", #points)
        table.move(ring, 1, #ring, #points + 1, points)[#points + 1] = ring[1]
      end
    end
    local body = string.pack("<i4", POLYGON)
      .. packed_box(points)
      .. string.pack("<i4i4", #starts, #points)
      .. table.concat(starts)
      .. table.concat(lists.map(points, function(point)
        return string.pack("<dd", point.x, point.y)
      end))
    records[number], index[number] =
      string.pack(">i4i4", number, #body // 2) .. body, string.pack(">i4i4", words, #body // 2)
    words = words + 4 + #body // 2
    table.move(points, 1, #points, #all + 1, all)
  end
  local function header(length)
    return string.pack(">i4c20i4", 9994, "", length)
      .. string.pack("<i4i4", 1000, POLYGON)
      .. packed_box(all)
      .. ("\0"):rep(32)
  end
  return header(words) .. table.concat(records), header(50 + 4 * #features) .. table.concat(index)
end

---Cuts UTF-8 between characters.
---@param value string
---@param bytes integer
---@return string
local function cut(value, bytes)
  return #value <= bytes and value or value:sub(1, utf8.offset(value, 0, bytes + 1) - 1)
end

---Numbers in fixed notation. One that it would change or make too wide is written in full, with an
---exponent if need be, as ArcGIS does.
---@param values (number|false)[]
---@return string[] cells
---@return integer decimals
local function number_cells(values)
  local decimals = 0
  for _, value in ipairs(values) do
    if value then
      local digits, power = text.exact(value):match("^%-?%d+%.?(%d*)e?(.*)$")
      local needed = #digits - (tonumber(power) or 0)
      if power ~= "" then
        needed = math.max(needed, 1) -- a field without decimals is read as integers
      end
      decimals = math.max(decimals, math.min(needed, MOST_DECIMALS))
    end
  end
  local format = "%." .. decimals .. "f"
  local cells = lists.fill(#values, function(i)
    if not values[i] then
      return ""
    end
    local cell = format:format(values[i])
    if #cell > WIDEST_NUMBER or tonumber(cell) ~= values[i] then
      return text.exact(values[i])
    end
    return cell
  end)
  return cells, decimals
end

---@param name string
---@param values (string|number|false)[]
---@return { kind: string, width: integer, decimals: integer, cells: string[] }
local function field_of(name, values)
  local field = { kind = "C", width = 1, decimals = 0, cells = {} }
  for _, value in ipairs(values) do
    if type(value) == "number" then
      field.kind = "N"
    end
  end
  if field.kind == "N" then
    values, field.decimals = number_cells(values)
    if field.decimals > 0 then
      field.width = field.decimals + 2
    end
  end
  for i, value in ipairs(values) do
    local cell = value or ""
    if #cell > WIDEST_FIELD then
      report.warn(
        "a shapefile holds %d bytes in a cell, so those of %s are cut short",
        WIDEST_FIELD,
        text.quote(name)
      )
    end
    field.cells[i] = cut(cell, WIDEST_FIELD)
    field.width = math.max(field.width, #field.cells[i])
  end
  return field
end

---@param features tw.Feature[]
---@param names string[]
---@return string dbf
local function table_of(features, names)
  local descriptors, rows, taken, length = {}, lists.fill(#features, " "), {}, 1
  if #names > MOST_FIELDS then
    report.warn(
      "a shapefile holds %d columns, so those after %s are left out",
      MOST_FIELDS,
      text.quote(names[MOST_FIELDS])
    )
  end
  for k = 1, math.min(#names, MOST_FIELDS) do
    local short = cut(names[k], LONGEST_NAME)
    short = taken[short:lower()] and cut(short, LONGEST_NAME - 1 - #tostring(k)) .. "_" .. k
      or short
    taken[short:lower()] = true
    if short ~= names[k] then
      report.note(
        "a shapefile's columns have short names: %s is %s there",
        text.quote(names[k]),
        text.quote(short)
      )
    end
    local field = field_of(
      names[k],
      lists.map(features, function(feature)
        return feature.properties[names[k]] or false
      end)
    )
    descriptors[k], length =
      string.pack("c11c1xxxxBBc14", short, field.kind, field.width, field.decimals, ""),
      length + field.width
    for i, cell in ipairs(field.cells) do
      local padding = (" "):rep(field.width - #cell)
      rows[i] = rows[i] .. (field.kind == "N" and padding .. cell or cell .. padding)
    end
  end
  local header =
    string.pack("<BBBBI4I2I2c20", 3, 100, 1, 1, #features, 33 + 32 * #descriptors, length, "")
  return header .. table.concat(descriptors) .. "\r" .. table.concat(rows) .. "\26"
end

---@param layout tw.Layout
---@param options tw.SaveOptions
---@return table<string, string> files by extension
function shp.write(layout, options)
  local features, names = shapes.features(layout, shapes.degrees(layout), options.outlines)
  local main, index = geometry_of(features)
  return { shp = main, shx = index, dbf = table_of(features, names), prj = WGS84, cpg = "UTF-8" }
end

return shp
