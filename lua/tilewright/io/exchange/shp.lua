-- Tiles as a shapefile, in the same degrees as GeoJSON. Packed here, and not by shapelib, which
-- writes straight to files and stamps them with the date.
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local shapes = require("tilewright.io.exchange.shapes")
local text = require("tilewright.base.text")

local shp = {}

local SHAPE_TYPES = { point = 1, polygon = 5, multipoint = 8 }
local LONGEST_NAME, WIDEST_FIELD, MOST_FIELDS = 10, 254, 255
---Of a number in fixed notation, as dBASE and ArcGIS have them.
local MOST_DECIMALS, WIDEST_NUMBER = 15, 19
local WGS84 = 'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],'
  .. 'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]'

---@param box tw.Box
---@return string
local function packed_box(box)
  return string.pack("<dddd", box.left, box.bottom, box.right, box.top)
end

---@param kind "point"|"multipoint"|"polygon"
---@param polygons tw.Point[][][]
---@return string body
---@return tw.Box
local function record_of(kind, polygons)
  local starts, points = {}, {}
  for _, polygon in ipairs(polygons) do
    for k, ring in ipairs(polygon) do
      local start = #points
      ring, starts[#starts + 1] = shapes.wound(ring, k > 1), string.pack("<i4", start)
      for i, point in ipairs(ring) do
        points[start + i] = point
      end
      for i = #ring + 1, kind == "polygon" and math.max(#ring + 1, 4) or 0 do
        points[start + i] = ring[1]
      end
    end
  end
  local box, head = lists.bounds(points), string.pack("<i4", SHAPE_TYPES[kind])
  if kind == "polygon" then
    head = head .. packed_box(box) .. string.pack("<i4i4", #starts, #points) .. table.concat(starts)
  elseif kind == "multipoint" then
    head = head .. packed_box(box) .. string.pack("<i4", #points)
  end
  local packed = lists.map(points, function(point)
    return string.pack("<dd", point.x, point.y)
  end)
  return head .. table.concat(packed), box
end

---@param kind "point"|"multipoint"|"polygon"
---@param polygons_of fun(number: integer): tw.Point[][][]
---@param count integer
---@return string shp
---@return string shx
local function geometry_of(kind, polygons_of, count)
  local records, index, corners, words = {}, {}, {}, 50
  for number = 1, count do
    local body, box = record_of(kind, polygons_of(number))
    records[number], index[number] =
      string.pack(">i4i4", number, #body // 2) .. body, string.pack(">i4i4", words, #body // 2)
    words = words + 4 + #body // 2
    corners[2 * number - 1] = { x = box.left, y = box.bottom }
    corners[2 * number] = { x = box.right, y = box.top }
  end
  local function header(length)
    return string.pack(">i4c20i4", 9994, "", length)
      .. string.pack("<i4i4", 1000, SHAPE_TYPES[kind])
      .. packed_box(lists.bounds(corners))
      .. ("\0"):rep(32)
  end
  return header(words) .. table.concat(records), header(50 + 4 * count) .. table.concat(index)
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

---@param records table<string, string|number>[]
---@param names string[]
---@return string dbf
local function table_of(records, names)
  local descriptors, rows, taken, length = {}, lists.fill(#records, " "), {}, 1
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
      lists.map(records, function(record)
        return record[names[k]] or false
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
    string.pack("<BBBBI4I2I2c20", 3, 100, 1, 1, #records, 33 + 32 * #descriptors, length, "")
  return header .. table.concat(descriptors) .. "\r" .. table.concat(rows) .. "\26"
end

---@param kind "point"|"multipoint"|"polygon" a point is given as a ring of one vertex
---@param polygons_of fun(number: integer): tw.Point[][][]
---@param records table<string, string|number>[]
---@param names string[] of their fields
---@param prj? string longitude and latitude by default
---@return table<string, string> files by extension
function shp.pack(kind, polygons_of, records, names, prj)
  local main, index = geometry_of(kind, polygons_of, #records)
  return {
    shp = main,
    shx = index,
    dbf = table_of(records, names),
    prj = prj or WGS84,
    cpg = "UTF-8",
  }
end

---@param layout tw.Layout
---@param options tw.SaveOptions
---@return table<string, string> files by extension
function shp.write(layout, options)
  local features, names = shapes.features(layout, shapes.degrees(layout), options.outlines)
  local function polygons_of(number)
    return features[number].polygons
  end
  return shp.pack("polygon", polygons_of, lists.field(features, "properties"), names)
end

return shp
