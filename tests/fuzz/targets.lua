-- What is fuzzed. Each target takes bytes, and raises if reading them ends in anything but a result or
-- a message for the user. Where a format has several parts, "\n--\n" lies between them.
package.path = "tests/spec/?.lua;" .. package.path
local columns = require("tilewright.native.columns")
local formats = require("tilewright.native.formats")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local sheets = require("support.sheets")
local tw = require("tilewright")
local workbook = require("support.workbook")

tw.configure({ quiet = true })
require("tilewright.base.settings").muted = true

local stem, written = os.tmpname(), {}
local cleaner = setmetatable({}, {
  __gc = function()
    os.remove(stem)
    for path in pairs(written) do
      os.remove(path)
    end
  end,
})

local function file(extension, bytes)
  local path = stem .. "." .. extension
  local handle <close> = io.open(path, "wb")
  written[path] = cleaner
  handle:write(bytes or "")
  return path
end

local function parts(bytes)
  local found = {}
  for part in (bytes .. "\n--\n"):gmatch("(.-)\n%-%-\n") do
    found[#found + 1] = part
  end
  return table.unpack(found, 1, 4)
end

local function try(action, ...)
  report.reset()
  local ok, result = pcall(action, ...)
  if
    not ok and not tostring(result):find(stem, 1, true)
    or tostring(result):find("lua/tilewright/[%w/_]+%.lua:%d")
  then
    error(result, 0)
  end
  return ok and result
end

local map = tw.points({
  { id = "01", name = "Alabama", x = 0, y = 0 },
  { id = "02", name = "Alaska", x = 1, y = 0 },
})

local function read(path)
  try(tw.read, path, { crs = "planar" })
end

local function join(path)
  local found = try(tw.inspect, path, { crs = "planar" })
  local names = lists.field(found and found.columns or {}, "name")
  try(map.join, map, path, { time = names[2], duplicates = #names % 2 == 0 and "sum" or nil })
end

return {
  -- The parsers in C by themselves, which is many times as fast.
  core = function(bytes)
    local shp, dbf, shx = parts(bytes)
    pcall(formats.parse_csv, bytes, ",")
    local is_csv, starts = pcall(columns.csv_rows, bytes, ",")
    if is_csv then
      columns.csv_columns(bytes, ",", starts, 3)
    end
    pcall(formats.parse_json, bytes, #bytes % 2 == 0)
    pcall(formats.pick_xml, "<a>" .. bytes .. "</a>", "row", "c", "r", "t")
    pcall(formats.fold, bytes)
    pcall(formats.read_kml, bytes)
    pcall(formats.read_wkt, { bytes })
    pcall(formats.topojson_arcs, bytes)
    pcall(dbf and formats.read_shapefile or formats.read_geojson, dbf, shp, shx)
  end,
  csv = function(bytes)
    join(file("csv", bytes))
  end,
  records = function(bytes)
    join(file("json", bytes))
  end,
  xlsx = function(bytes)
    local rows, strings, styles = parts(bytes)
    join(file("xlsx", workbook({ { "a", rows } }, strings, styles)))
  end,
  ods = function(bytes)
    join(file("ods", sheets.ods(bytes)))
  end,
  xls = function(bytes)
    join(file("xls", bytes))
  end,
  gzip = function(bytes)
    join(file("csv.gz", bytes))
  end,
  geojson = function(bytes)
    read(file("geojson", bytes))
  end,
  topojson = function(bytes)
    read(file("topojson", bytes))
  end,
  esri = function(bytes)
    read(file("json", bytes))
  end,
  kml = function(bytes)
    read(file("kml", bytes))
  end,
  wkt = function(bytes)
    read(file("csv", 'id,wkt\na,"' .. bytes .. '"\n'))
  end,
  shapefile = function(bytes)
    local shp, dbf, shx, cpg = parts(bytes)
    file("dbf", dbf)
    file("shx", shx)
    file("cpg", cpg)
    read(file("shp", shp))
  end,
  geopackage = function(bytes)
    read(file("gpkg", bytes))
  end,
  -- SQLite's pages hide a geometry from the fuzzer, so here it is one by itself.
  geometry = function(bytes)
    local literal = bytes:gsub(".", function(byte)
      return ("%02x"):format(byte:byte())
    end)
    local empty = ("c16I2BBBBBBI4I4c68BI4I2c3988")
      :gsub("^", ">")
      :pack("SQLite format 3", 4096, 1, 1, 0, 64, 32, 32, 0, 1, "", 13, 0, 4096, "")
    pcall(formats.query_geopackage, empty, "SELECT x'" .. literal .. "'")
  end,
  zip = function(bytes)
    read(file("zip", bytes))
  end,
  layout = function(bytes)
    try(tw.read_layout, file("layout", bytes))
  end,
}
