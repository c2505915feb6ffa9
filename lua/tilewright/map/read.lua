-- Reads a map from a shapefile, GeoJSON or a table of points.
local Map = require("tilewright.map")
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local files = require("tilewright.util.files")
local formats = require("tilewright.core.formats")
local geometry = require("tilewright.core.geometry")
local keys = require("tilewright.map.keys")
local lists = require("tilewright.util.lists")
local progress = require("tilewright.util.progress")
local projection = require("tilewright.map.projection")
local read_table = require("tilewright.map.table").read
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

---@class tw.ReadOptions
---@field id? string the column of keys
---@field name? string|false the column of labels; false is none
---@field crs? string a projected system, or "planar"
---@field x? string in a table, the column of x or longitude
---@field y? string
---@field outline? string a file of polygons around a map of points
---@field neighbours? string a file of pairs to add or remove

---Each reader returns the shapes, the columns, and the coordinate system if the file names one.
---@alias tw.Reader fun(path: string, options: tw.ReadOptions): tw.Shapes, tw.Column[], string?

---@param path string
---@param records table from the core
---@param unit string what the file calls a row
---@param decode fun(bytes: string): string
---@return tw.Column[]
local function columns_of(path, records, unit, decode)
  local lines, columns = records.lines, {}
  local function place(index)
    return ("%s: %s %d"):format(path, unit, lines[index])
  end
  for position, name in ipairs(records.names) do
    local cells = {}
    for i, row in ipairs(records) do
      local cell = row[position] or ""
      cells[i] = cell:find("[\0\128-\255]") and decode(cell):gsub("\0", "") or cell
    end
    columns[position] = column.new(decode(name), cells, place)
  end
  return columns
end

---@param path string of the .shp file
---@param extension string
---@return string? path
local function companion(path, extension)
  for _, written in ipairs({ extension, extension:upper() }) do
    local other = path:gsub("[^.]*$", written, 1)
    if files.exists(other) then
      files.input(other)
      return other
    end
  end
end

---The language bytes that can be trusted. Many programs write 87 whatever the text is.
local LANGUAGES = {
  [1] = 437,
  [2] = 850,
  [3] = 1252,
  [19] = 932,
  [77] = 936,
  [78] = 949,
  [79] = 950,
  [100] = 852,
  [101] = 866,
  [200] = 1250,
  [201] = 1251,
  [202] = 1254,
  [203] = 1253,
}

---@param code_page string? as shapelib gives it
---@return string? encoding as iconv knows it
local function encoding_of(code_page)
  code_page = (code_page or ""):gsub("^\xEF\xBB\xBF", ""):match("^%s*(.-)%s*$"):gsub("^ANSI ", "")
  local language = code_page:match("^LDID/(%d+)")
  local number = language and LANGUAGES[tonumber(language)] or code_page:match("^%d+$")
  if number == "65001" then
    return "UTF-8"
  elseif number then
    return ("CP" .. number):gsub("^CP8859", "ISO-8859-")
  end
  return not language and code_page ~= "" and code_page or nil
end

---@type tw.Reader
local function shapefile(path)
  for _, extension in ipairs({ "dbf", "shx" }) do
    if not companion(path, extension) then
      check.fail(
        "%s: its .%s file is missing: keep all of a shapefile's parts together",
        path,
        extension
      )
    end
  end
  local shapes, records, code_page = files.about(path, formats.read_shapefile, path)
  local encoding = encoding_of(code_page)
  local columns = columns_of(path, records, "record", function(bytes)
    local ok, decoded = pcall(formats.decode, bytes, encoding)
    return ok and decoded or files.guess_text(path, bytes)
  end)
  local prj = companion(path, "prj")
  return shapes, columns, prj and files.read_text(prj):match("%S.*")
end

---@type tw.Reader
local function geojson(path)
  local start <close> = io.open(path, "rb")
  if (start and start:read(4) or ""):find("\0") then
    check.fail("%s: GeoJSON must be UTF-8, and this is UTF-16 or no text: save it as UTF-8", path)
  end
  local shapes, records, crs = files.about(path, formats.read_geojson, path)
  local columns = columns_of(path, records, "feature", function(bytes)
    return files.guess_text(path, bytes)
  end)
  local own_ids = table.remove(columns, 1)
  if table.concat(own_ids.cells) ~= "" then
    own_ids.name = column.find(columns, "id") and "feature_id" or "id"
    table.insert(columns, own_ids)
  end
  return shapes, columns, crs
end

---@param columns tw.Column[]
---@param names string lower case, likeliest first
---@return tw.Column?
local function axis(columns, names)
  for name in names:gmatch("%S+") do
    for _, candidate in ipairs(columns) do
      if candidate.name:lower() == name then
        return candidate
      end
    end
  end
end

---@type tw.Reader
local function points(path, options)
  local columns, x, y = read_table(path), nil, nil
  for _, pair in ipairs({
    { "x", "y" },
    { "lon lng long longitude", "lat latitude" },
    { "easting", "northing" },
  }) do
    if not (x and y) then
      x = options.x and column.need(columns, options.x, path) or axis(columns, pair[1])
      y = options.y and column.need(columns, options.y, path) or axis(columns, pair[2])
    end
  end
  if not (x and y) then
    local format = "%s: none of its columns %s are coordinates\n"
      .. "  a table of points needs x and y, or lon and lat; a table of values is joined to a map"
    check.fail(format, path, text.list(column.names(columns), 12))
  end
  local xs, ys = column.numbers(x), column.numbers(y)
  local degrees = y.name:lower():find("^lat")
  local shapes = lists.fill(#xs, function(i)
    if not (xs[i] and ys[i]) then
      return {}
    elseif math.max(math.abs(xs[i]), math.abs(ys[i])) > 1e15 then
      check.fail("%s: a coordinate is beyond 1e15: correct it", x.place(i))
    elseif
      degrees
      and options.crs ~= "planar"
      and (math.abs(xs[i]) > 360 or math.abs(ys[i]) > 90)
    then
      local format = "%s: %s, %s is no longitude and latitude\n"
        .. '  check that they are not exchanged, or set crs to "planar"'
      check.fail(format, x.place(i), xs[i], ys[i])
    end
    return { { { x = xs[i], y = ys[i] } } }
  end)
  local planar = x.name:lower() == "x" or x.name:lower() == "easting"
  return geometry.shapes(shapes), columns, degrees and "OGC:CRS84" or planar and "planar" or nil
end

local READERS = {
  shp = shapefile,
  geojson = geojson,
  json = geojson,
  csv = points,
  tsv = points,
  txt = points,
}

---Leaves out the regions that have no geometry, and says so.
---@param map tw.Map
---@return tw.Map
local function without_empty(map)
  local _, _, vertices = geometry.moments(map._raw)
  local kept, lost = {}, {}
  for i, count in ipairs(vertices) do
    table.insert(count > 0 and kept or lost, i)
  end
  if #kept == 0 then
    check.fail("%s: none of its regions has any geometry: check how it was exported", map.file)
  elseif #lost > 0 then
    local ids = text.list(lists.pick(map.ids, lost))
    report.warn("%s: left out %s without geometry: %s", map.file, text.count(#lost, "region"), ids)
    return map:select(kept)
  end
  return map
end

---@param path string
---@return tw.Reader
local function reader_of(path)
  files.input(path)
  return READERS[files.extension(path)]
    or check.fail("%s: a map must be a .shp, .geojson, .json, .csv or .tsv file: convert it", path)
end

local read = {}

---A file's geometry alone, in the coordinates of another map.
---@param path string
---@param crs string
---@return tw.Shapes
function read.shapes(path, crs)
  local shapes, _, declared = reader_of(path)(path, {})
  if #shapes == 0 then
    check.fail("%s: it has no polygons: check how it was exported", path)
  end
  return (projection.flatten(path, shapes, declared, crs))
end

---@param path string
---@param options? tw.ReadOptions
---@return tw.Map
function read.file(path, options)
  check.value("tw.read: the path", path, "string")
  options = check.options("tw.read", options, {
    id = "string",
    name = "string|boolean",
    crs = "string",
    x = "string",
    y = "string",
    neighbours = "string",
    outline = "string",
  })
  local reader = reader_of(path)
  local _ <close> = progress.start("Reading")
  local shapes, columns, declared = reader(path, options)
  if #shapes == 0 then
    check.fail("%s: it has no regions: check how it was exported", path)
  end
  local key, label = keys.choose(path, columns, #shapes, options)
  local map = without_empty(
    Map.create({ file = path, _raw = shapes, _columns = columns, _key = key, _label = label })
  )
  local planar, crs = projection.flatten(path, map._raw, declared, options.crs)
  map = map:_derive({ _raw = planar, crs = crs })
  local total = map:index("Total") or map:index("TOTAL") or map:index("total")
  if total then
    report.warn(
      "%s: %s counts as a region: if it is a sum, remove its row",
      path,
      text.quote(map.ids[total])
    )
  end
  local repaired = map:repaired()
  if #repaired > 0 then
    report.note(
      "%s: repaired %s: %s",
      path,
      text.count(#repaired, "invalid shape"),
      text.list(repaired, 3)
    )
  end
  map = options.outline and map:with_outline(options.outline) or map
  return options.neighbours and map:edit_neighbours(options.neighbours) or map
end

return read
