-- Finds the reader for a file, by its content where its name may mislead.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local foreign = require("tilewright.io.read.foreign")
local formats = require("tilewright.io.formats")
local records = require("tilewright.io.read.records")
local sniff = require("tilewright.io.formats.sniff")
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

---@type tw.Reader
function maps.json_records(file, options)
  local columns, facts = records.of_json(file, options)
  return { columns = columns, facts = facts }
end

---@param file tw.File
---@param format tw.Format
---@param options tw.ReaderOptions
---@return tw.Contents
local function with_ids(file, format, options)
  local found = formats.load(format.read_map or format.read_table)(file, options)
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
  options = check.merge(options, { layer = options.sheet or nil, as_table = true })
  return with_ids(file, assert(sniff.format_of(file)), options)
end

---The file that holds the shapes, if this is one of those that go with it.
---@param file tw.File
---@return tw.File
local function main_part(file)
  for _, format in ipairs(formats.with("read_map")) do
    if formats.among(format.parts, file.extension) then
      return file.beside(format.extensions:match("%S+")) or file
    end
  end
  return file
end

---@param path string
---@param options tw.ReadOptions
---@return tw.Contents
function maps.contents(path, options)
  local file, layer = source.file(path), options.layer
  foreign.refuse(file)
  if sniff.is_zip(file) and not sniff.format_of(file) then
    file, layer = source.within(file, sniff.in_zip("map"), layer, "layer")
    foreign.refuse(file)
  else
    file = main_part(file)
  end
  local own = check.merge(options)
  own.layer, own.sheet = layer, layer
  local format = sniff.format_of(file)
  local found = format and not format.read_workbook and with_ids(file, format, own)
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
