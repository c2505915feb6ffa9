-- A table with a column of geometries in well-known text.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local formats = require("tilewright.native.formats")
local lists = require("tilewright.base.lists")
local points = require("tilewright.io.read.points")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local wkt = {}

local KINDS = {
  POLYGON = "polygons",
  MULTIPOLYGON = "polygons",
  GEOMETRYCOLLECTION = "polygons",
  CURVEPOLYGON = "curves",
  MULTISURFACE = "curves",
  POINT = "points",
  MULTIPOINT = "points",
  LINESTRING = "lines",
  MULTILINESTRING = "lines",
}
---How databases, R and pandas write that there is no geometry.
local MISSING = lists.set({ "", "NA", "NULL", "NONE", "NAN", "\\N" })
local SRID = "^%s*[Ss][Rr][Ii][Dd]=(%d+)%s*;()"

---@param cell string
---@return string? kind
local function kind_of(cell)
  local start = cell:sub(1, 80):gsub(SRID, ""):upper()
  local word = start:match("^%s*(%u+)[%sZM]*%(%s*[%u%d(+.-]")
    or start:match("^%s*(%u+)[%sZM]+EMPTY")
  local kind = word and KINDS[word:gsub("Z?M?$", "")]
  -- "Point (north)" is a name.
  if kind == "points" and not (start:find("%d%s+[%d+.-]") or start:find("EMPTY")) then
    return nil
  end
  return kind
end

---@param cell string
---@return boolean
local function is_missing(cell)
  return #cell < 9 and MISSING[text.trim(cell):upper()] ~= nil
end

---What a column holds, by its first cell that is not missing.
---@param candidate tw.Column
---@return "polygons"|"curves"|"points"|"lines"|nil
function wkt.kind(candidate)
  for _, cell in ipairs(candidate.cells) do
    if type(cell) ~= "string" then
      return nil
    elseif not is_missing(cell) then
      return kind_of(cell)
    end
  end
end

---The column that gives a table its shapes. Polygons come before columns of coordinates, unless the
---options ask for points.
---@param path string
---@param columns tw.Column[]
---@param options tw.ReadOptions
---@return tw.Column?
function wkt.column(path, columns, options)
  if options.x or options.y then
    return nil
  end
  local first = {}
  for _, candidate in ipairs(columns) do
    local kind = wkt.kind(candidate)
    if kind and not first[kind] then
      first[kind] = candidate
    end
  end
  local x, y = points.axes(path, columns, options)
  if not (x and y) then
    return options.outline and first.points
      or first.polygons
      or first.curves
      or first.points
      or first.lines
  elseif first.polygons and not options.outline then
    local format = "%s: its shapes are the polygons in %s; for points, give --x %s --y %s"
    report.note(format, path, text.quote(first.polygons.name), x.name, y.name)
    return first.polygons
  end
end

---@param geometries tw.Column
---@return tw.Shapes shapes
---@return string? crs if the cells start with "SRID=4326;", as in PostGIS
function wkt.shapes(geometries)
  local texts, srid = column.texts(geometries), nil
  for row, cell in ipairs(texts) do
    local named, rest = cell:match(SRID)
    if named and srid and named ~= srid then
      local format = "%s: its SRID is %s, and that of earlier rows is %s: export all in one system"
      check.fail(format, geometries.place(row), named, srid)
    elseif named then
      srid, texts[row] = named, cell:sub(rest)
    elseif is_missing(cell) then
      texts[row] = ""
    end
  end
  local shapes, cause, row = formats.read_wkt(texts)
  if not shapes then
    if kind_of(texts[row] or "") == "curves" then
      cause =
        "it has curves\n  straighten them with GDAL: ogr2ogr -nlt CONVERT_TO_LINEAR map.gpkg FILE"
    end
    check.fail("%s: %s", geometries.place(row), cause)
  end
  if srid and srid ~= "0" then
    return shapes, "EPSG:" .. srid
  end
  return shapes
end

return wkt
