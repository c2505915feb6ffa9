-- Formats that are not read: tells them by their content, and says how to convert them.
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local lists = require("tilewright.base.lists")
local sniff = require("tilewright.io.formats.sniff")

local foreign = {}

local OGR = "convert it with GDAL: ogr2ogr map.gpkg FILE"
local SAVE = "open it in a spreadsheet, and save it as .xlsx or as CSV"
local UNPACK = "unpack it first, with "
local PICTURE = "a picture holds no regions or rows: fetch the data from which it was drawn"
local HAVEN = 'convert it in R: write.csv(haven::%s("FILE"), "table.csv", row.names = FALSE)'

---@class tw.Foreign
---@field name string
---@field way string to convert it, with FILE for its name
---@field magic? string[] patterns of its first bytes, if they are not text
---@field text? string[] patterns of its start in lower case, if it is text
---@field root? string[] patterns of its first tag in lower case, if it is XML
---@field entry? string a pattern of a name in it, if it is a zip archive
---@field extensions? string which count if the content is binary, and tells nothing

---@type tw.Foreign
local GEODATABASE =
  { name = "an Esri file geodatabase", way = OGR, entry = "%.gdbtable$", extensions = "gdbtable" }

---@type tw.Foreign
local LOCKED =
  { name = "a workbook with a password", way = "open it in a spreadsheet, and save it without one" }

---Of two that fit, the earlier counts.
---@type tw.Foreign[]
local FORMATS = {
  GEODATABASE,
  { name = "a binary Excel workbook (.xlsb)", way = SAVE, entry = "^xl/workbook%.bin$" },
  {
    name = "a worksheet of Excel 2, 3 or 4",
    way = SAVE,
    magic = { "^\9[\0\2\4][\4\6]\0..[\0\16][\0\1]" },
  },
  {
    name = "an Apple Numbers document",
    way = "in Numbers, export it to Excel or to CSV",
    entry = "^index/.*%.iwa$",
    extensions = "numbers",
  },
  {
    name = "a Word document",
    way = "copy its table into a spreadsheet, and save that as CSV",
    entry = "^word/document%.xml$",
    extensions = "doc",
  },
  {
    name = "a QGIS project",
    way = "in QGIS, export the layer as a GeoPackage",
    entry = "%.qgs$",
    root = { "^<qgis" },
  },
  {
    name = "a Parquet file",
    way = [[convert it with DuckDB: duckdb -c "COPY (FROM 'FILE') TO 'table.csv'"]]
      .. "\n  or, if it is a map, with a GDAL that has Parquet: ogr2ogr map.gpkg FILE",
    magic = { "^PAR[1E]" },
    extensions = "parquet geoparquet",
  },
  {
    name = "an Arrow or Feather file",
    way = 'convert it in Python: pandas.read_feather("FILE").to_csv("table.csv", index=False)',
    magic = { "^ARROW1", "^FEA1" },
    extensions = "arrow arrows feather",
  },
  { name = "a FlatGeobuf file", way = OGR, magic = { "^fgb.fgb" }, extensions = "fgb" },
  {
    name = "a MapInfo file",
    way = OGR,
    text = { "^!table%s", "^version%s+%d+%s+charset%s" },
  },
  {
    name = "an AutoCAD DXF drawing",
    way = OGR,
    magic = { "^AutoCAD Binary DXF" },
    text = { "^0%s*\nsection%s*\n%s*2%s", "^999%s*\n.-\n%s*0%s*\nsection%s" },
  },
  {
    name = "an AutoCAD DWG drawing",
    way = "save it as DXF, and convert that with GDAL: ogr2ogr map.gpkg drawing.dxf",
    magic = { "^AC10%d%d\0" },
  },
  { name = "an ArcInfo export (.e00)", way = OGR, text = { "^exp  [01] " } },
  {
    name = "OpenStreetMap data",
    way = "convert its areas with GDAL: ogr2ogr map.gpkg FILE multipolygons",
    magic = { "^......OSMHeader" },
    root = { "^<osm[%s>]" },
  },
  {
    name = "an MBTiles file of map tiles",
    way = "fetch the boundaries from which it was cut, or try GDAL: ogr2ogr map.gpkg FILE",
    magic = { "^SQLite format 3" .. ("."):rep(53) .. "MPBX" },
    extensions = "mbtiles",
  },
  {
    name = "a PMTiles file of map tiles",
    way = "fetch the boundaries from which it was cut, or try GDAL: ogr2ogr map.gpkg FILE",
    magic = { "^PMTiles" },
  },
  { name = "a Mapbox vector tile or a Geobuf file", way = OGR, extensions = "mvt pbf" },
  {
    name = "an Access database",
    way = "export a table with mdbtools: mdb-export FILE TABLE > table.csv",
    magic = { "^....Standard Jet DB", "^....Standard ACE DB" },
    extensions = "mdb accdb",
  },
  {
    name = "a Stata data file",
    way = HAVEN:format("read_dta"),
    magic = { "^<stata_dta>" },
    extensions = "dta",
  },
  {
    name = "an SPSS data file",
    way = HAVEN:format("read_sav"),
    magic = { "^%$FL[23]" },
    extensions = "sav zsav",
  },
  {
    name = "a SAS data file",
    way = HAVEN:format("read_sas"),
    magic = { "^\0+\xC2\xEA\x81\x60" },
    extensions = "sas7bdat",
  },
  {
    name = "a SAS transport file",
    way = HAVEN:format("read_xpt"),
    text = { "^header record%*+lib" },
  },
  {
    name = "an R data file",
    way = "load it in R, and save a table with write.csv, or a map with sf::st_write",
    magic = { "^RD[XAB][23]\n", "^X\n\0\0\0[\2\3]" },
    extensions = "rds rda rdata",
  },
  {
    name = "a PC-Axis table",
    way = "fetch it as CSV or .xlsx, which the same page usually offers",
    text = { '^charset="[^"]*";', '^axis%-version="' },
  },
  {
    name = "a NetCDF or HDF5 file",
    way = "sum it up by region first, for example with zonal statistics in QGIS",
    magic = { "^CDF[\1\2\5]", "^\x89HDF\r\n" },
  },
  {
    name = "a TIFF or GeoTIFF image",
    way = "sum it up by region in QGIS, or trace its areas: gdal_polygonize.py FILE map.gpkg",
    magic = { "^II[*+]\0", "^MM\0[*+]" },
  },
  { name = "a PNG image", way = PICTURE, magic = { "^\x89PNG" } },
  { name = "a JPEG image", way = PICTURE, magic = { "^\xFF\xD8\xFF", "^\0\0\0\12jP  " } },
  { name = "a GIF image", way = PICTURE, magic = { "^GIF8[79]a" } },
  { name = "a WebP image", way = PICTURE, magic = { "^RIFF....WEBP" } },
  { name = "an image", way = PICTURE, extensions = "bmp avif heic" },
  {
    name = "a PDF document",
    way = "fetch its data as CSV, or take a table out of it with Tabula",
    text = { "^%%pdf%-%d" },
  },
  { name = "a 7-Zip archive", way = UNPACK .. "7z x FILE", magic = { "^7z\xBC\xAF\x27\x1C" } },
  { name = "a RAR archive", way = UNPACK .. "unar FILE", magic = { "^Rar!\x1A\7" } },
  { name = "compressed with xz", way = UNPACK .. "unxz -k FILE", magic = { "^\xFD7zXZ" } },
  { name = "compressed with bzip2", way = UNPACK .. "bunzip2 -k FILE", magic = { "^BZh%d1AY&SY" } },
  { name = "compressed with zstd", way = UNPACK .. "unzstd FILE", magic = { "^\x28\xB5\x2F\xFD" } },
  { name = "compressed with LZ4", way = UNPACK .. "unlz4 FILE", magic = { "^\4\x22\x4D\x18" } },
  {
    name = "a tar archive",
    way = UNPACK .. "tar xf FILE",
    magic = { "^" .. ("."):rep(257) .. "ustar" },
    extensions = "tar",
  },
  {
    name = "a pointer of Git LFS, and not the file itself",
    way = "fetch the file with git lfs pull",
    text = { "^version https://git%-lfs" },
  },
  { name = "a GPX file", way = OGR .. " waypoints", root = { "^<gpx[%s>]" } },
  { name = "an SVG drawing", way = PICTURE, root = { "^<svg[%s>]" } },
  {
    name = "an Excel 2003 XML workbook",
    way = SAVE,
    root = { "^<[%w:]*workbook%s.*office:spreadsheet" },
  },
  { name = "a flat OpenDocument file (.fods)", way = SAVE, root = { "^<office:document%s" } },
  { name = "SDMX in XML", way = "fetch it as SDMX-CSV or as TSV", root = { "sdmx%.org" } },
  { name = "a GML file", way = OGR, root = { "opengis%.net/gml", "^<[%w:]*featurecollection" } },
}

local HTML_TAGS = lists.set({ "html", "head", "body", "meta", "table", "style", "div", "script" })

---@param name string
---@param format tw.Foreign
local function fail(name, format)
  local way = format.way:gsub("FILE", function()
    return (name:gsub(".*: ", ""))
  end)
  check.fail("%s: this is %s, which cannot be read here\n  %s", name, format.name, way)
end

---@param field "magic"|"text"|"root"
---@param start string
---@return tw.Foreign?
local function matching(field, start)
  for _, format in ipairs(FORMATS) do
    for _, pattern in ipairs(format[field] or {}) do
      if start:find(pattern) then
        return format
      end
    end
  end
end

---@param extension string
---@return tw.Foreign?
local function by_extension(extension)
  for _, format in ipairs(FORMATS) do
    if
      format.extensions and (" " .. format.extensions .. " "):find(" " .. extension .. " ", 1, true)
    then
      return format
    end
  end
end

---@param file tw.File
---@return tw.Foreign?
local function zipped(file)
  local entries = require("tilewright.io.read.source").entries(file)
  local manifest = entries["meta-inf/manifest.xml"]
  if manifest and manifest.read():find("encryption-data", 1, true) then
    return LOCKED
  end
  for _, entry in ipairs(entries) do
    if sniff.is_data(entry.extension) then
      return nil
    end
  end
  for _, format in ipairs(FORMATS) do
    for _, entry in ipairs(entries) do
      if format.entry and entry.inner:lower():find(format.entry) then
        return format
      end
    end
  end
end

---@param file tw.File
---@param start string in lower case, from its first "<"
---@return tw.Foreign?
local function marked_up(file, start)
  local root = start:gsub("<!%-%-.-%-%->", ""):match("<%a[^>]*>?") or ""
  local tag = root:match("^<([%w:]+)")
  if HTML_TAGS[tag] or start:find("^<!doctype html") then
    if file.extension:find("^xls") then
      return { name = "a web page under the name of a workbook", way = SAVE }
    end
    return { name = "a web page", way = "fetch the file itself, by the page's link to download it" }
  elseif tag and not tag:find("kml$") then
    return matching("root", root)
  end
end

---@param file tw.File
---@return tw.Foreign?
local function format_of(file)
  local start = file.read(4096):sub(1, 4096)
  if start:find("^PK[\3\5]") then
    return zipped(file)
  elseif start:find("^\xD0\xCF\x11\xE0") then
    -- Office wraps a locked workbook in its older container, whose names are in UTF-16.
    if file.read():find(("EncryptedPackage"):gsub(".", "%0\0"), 1, true) then
      return LOCKED
    end
    return by_extension(file.extension)
  end
  local wide = start:find("^\xFF\xFE") or start:find("^\xFE\xFF")
  local binary = not wide and start:find("[\0-\8\14-\25]") ~= nil
  local words = start:gsub("\0", ""):gsub("^[%s\xEF\xBB\xBF\xFE\xFF]+", ""):lower()
  local format = binary and matching("magic", start) or matching("text", words)
  if not format and words:find("^<") then
    return marked_up(file, words)
  elseif not format and binary then
    return by_extension(file.extension)
  end
  return format
end

---Raises if the file is of a known format that is not read.
---@param file tw.File
function foreign.refuse(file)
  local format = format_of(file)
  if format then
    fail(file.name, format)
  end
end

---Raises if the folder is itself a data set.
---@param path string
function foreign.refuse_folder(path)
  if files.extension((path:gsub("/+$", ""))) == "gdb" then
    fail(path, GEODATABASE)
  end
end

---Raises for a workbook that turns out to be encrypted.
---@param name string
function foreign.refuse_locked(name)
  fail(name, LOCKED)
end

return foreign
