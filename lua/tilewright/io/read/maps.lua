-- Finds the reader for a file, by its content where its name may mislead.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local foreign = require("tilewright.io.read.foreign")
local geojson = require("tilewright.io.read.geojson")
local kml = require("tilewright.io.read.kml")
local records = require("tilewright.io.read.records")
local source = require("tilewright.io.read.source")
local tables = require("tilewright.io.read.table")

---@class tw.Contents
---@field shapes? tw.Shapes a table has none
---@field columns tw.Column[]
---@field crs? string if the file names one
---@field ids? string[] the features' own
---@field unit? string what it calls one of those
---@field facts table for `inspect`
---@field name? string of the file, for messages

---@class tw.ReaderOptions: tw.ReadOptions, tw.TableOptions
---@field as_table? boolean only the columns are wanted

---@alias tw.Reader fun(file: tw.File, options: tw.ReaderOptions): tw.Contents

local maps = {}

local GEOJSON = "geojson topojson json geojsonl geojsons geojsonseq ndjson jsonl"

---@type tw.Reader
local function json(file, options)
  local start = file.read(65536):sub(1, 65536):gsub("\0", "")
  if
    start:find('"type"%s*:%s*"Topology"')
    or file.extension == "topojson" and not start:find('"Feature')
  then
    return require("tilewright.io.read.topojson").read(file, options)
  elseif start:find('"hexes"%s*:%s*{') then
    return require("tilewright.io.read.hexes")(file, options)
  elseif
    start:find('"Feature[C"]')
    or start:find('^%A*type"%s*:%s*"GeometryCollection"')
    or start:find('"esri[GF]%a+"')
    or start:find('"features"%s*:%s*%[%s*{%s*"attributes"')
    or start:find('"rings"%s*:%s*%[%s*%[')
    or start:find('^%A*error"%s*:%s*{%s*"code"')
    or start:find('"geometry"%s*:%s*{')
    or start:find('"arcs"%s*:%s*%[')
    or start:find('"coordinates"%s*:%s*%[%s*%[')
    or file.extension:find("^geo")
  then
    return geojson(file, options)
  end
  local columns, facts = records.of_json(file, options)
  return { columns = columns, facts = facts }
end

---@param file tw.File
---@return tw.Reader?
local function reader_of(file)
  local start = file.read(64):sub(1, 64)
  if file.extension == "gpkg" or start:find("^SQLite format 3") then
    return require("tilewright.io.read.geopackage")
  elseif file.extension == "shp" or file.extension == "dbf" then
    return require("tilewright.io.read.shapefile")
  elseif kml.is_kml(file) then
    return kml.read
  end
  return (
    file.extension:find("json") or start:gsub("[\0\30\128-\255]", ""):find('^%s*[%[{]%s*[%[{"]')
  )
      and json
    or nil
end

---@param file tw.File
---@param options tw.ReaderOptions
---@return tw.Contents
local function with_ids(file, options)
  local found = (reader_of(file) or json)(file, options)
  if found.ids and table.concat(found.ids) ~= "" then
    local name = column.find(found.columns, "id") and "feature_id" or "id"
    table.insert(
      found.columns,
      column.new(name, found.ids, function(index)
        return ("%s: %s %d"):format(file.name, found.unit, index)
      end)
    )
  end
  return found
end

---A file of records, or a map, as a table.
---@param file tw.File
---@param options tw.TableOptions
---@return tw.Contents
function maps.attributes(file, options)
  return with_ids(file, check.merge(options, { layer = options.sheet or nil, as_table = true }))
end

---@param path string
---@param options tw.ReadOptions
---@return tw.Contents
function maps.contents(path, options)
  local file, layer = source.file(path), options.layer
  foreign.refuse(file)
  if tables.is_zip(file) and not tables.is_workbook(file) and not kml.is_kml(file) then
    file, layer = source.within(
      file,
      { "shp gpkg geojson topojson", GEOJSON .. " kml kmz", "xlsx xls ods csv tsv" },
      layer,
      "layer"
    )
    foreign.refuse(file)
  elseif
    (" shx dbf prj cpg "):find(" " .. file.extension .. " ", 1, true) and file.beside("shp")
  then
    file = file.beside("shp")
  end
  local own = check.merge(options)
  own.layer, own.sheet = layer, layer
  local found = reader_of(file) and with_ids(file, own)
  if not found then
    local columns, facts = tables.read(file, own)
    found = { columns = columns, facts = facts }
  end
  if layer and not (found.facts.layers or found.facts.sheets) then
    check.fail("%s: it has no layers: leave out the layer", path)
  end
  found.name, found.facts.format = file.name, (file.inner and "zipped " or "") .. found.facts.format
  return found
end

return maps
