-- Tells which format a file has, by its content where its name may mislead.
local formats = require("tilewright.io.formats")

local sniff = {}

---The ranks in an archive of the formats that give none.
local USUAL_RANKS = { of_map = { map = 1, table = 4 }, of_table = { map = 3, table = 1 } }
local LAST_RANK = 4

---@return tw.Format[]
local function readable()
  return formats.with("read_map", table.unpack(formats.TABLES))
end

---@param file tw.File
---@param bytes integer
---@return string
local function start_of(file, bytes)
  return file.read(bytes):sub(1, bytes)
end

---@param file tw.File
---@return boolean
function sniff.is_zip(file)
  return file.read(4):find("^PK[\3\5]") ~= nil
end

---@param file tw.File
---@return boolean
function sniff.is_kml(file)
  local start = start_of(file, 1024):gsub("\0", "")
  return start:find("^[%s\128-\255]*<") ~= nil and start:find("<[%w:]*kml[%s>]") ~= nil
end

---A topology may give its type last, and GeoJSON is sometimes saved under its extension.
---@param file tw.File
---@return boolean
function sniff.is_named_topojson(file)
  return file.extension == "topojson" and not start_of(file, 65536):gsub("\0", ""):find('"Feature')
end

---@param file tw.File
---@return string? start if it is JSON
local function json_in(file)
  local start = start_of(file, 512):gsub("^[\128-\255]+", ""):gsub("[\0\30]", "")
  if file.extension:find("json") or start:find('^%s*[%[{]%s*[%[{"]') then
    return (start_of(file, 65536):gsub("\0", ""))
  end
end

---@param start string?
---@param patterns string[]?
---@return boolean
local function matches(start, patterns)
  for _, pattern in ipairs(patterns or {}) do
    if start and start:find(pattern) then
      return true
    end
  end
  return false
end

---The first of these formats that fits a file.
---@param file tw.File
---@param candidates tw.Format[]
---@return tw.Format?
local function first_fitting(file, candidates)
  local zipped, start = sniff.is_zip(file), start_of(file, 64)
  local json, fallback = not zipped and json_in(file) or nil, nil
  for _, format in ipairs(candidates) do
    -- The reader of a workbook is large, and is not loaded to look at what cannot be one.
    local may_sniff = format.sniff and (zipped or not (format.archive and format.read_workbook))
    if format.archive or not zipped then
      if
        not format.by_content and formats.among(format.extensions, file.extension)
        or matches(start, format.magic)
        or matches(json, format.json)
        or may_sniff and formats.load(format.sniff)(file)
      then
        return format
      elseif json and format.fallback then
        fallback = format
      end
    end
  end
  return fallback
end

---The format that reads a file as a map or a table.
---@param file tw.File
---@return tw.Format? format nil for delimited text, and for an archive of other files
function sniff.format_of(file)
  return first_fitting(file, formats.with("read_map", "read_table", "read_workbook"))
end

---The reader of a layout that is neither JSON nor a table, if the file is one.
---@param file tw.File
---@return (fun(file: tw.File, tile: string?): tw.Sheet)?
function sniff.layout_reader(file)
  local candidates = {}
  for _, format in ipairs(formats.with("read_layout")) do
    if not (format.layout_json or format.layout_table) then
      candidates[#candidates + 1] = format
    end
  end
  local format = first_fitting(file, candidates)
  return format and formats.load(format.read_layout)
end

---The extensions to look for in an archive, in groups of which the earlier hide the later.
---@param wanted "map"|"table"
---@return string[] groups with spaces between the extensions
function sniff.in_zip(wanted)
  local groups = {}
  for rank = 1, LAST_RANK do
    groups[rank] = ""
  end
  for _, format in ipairs(readable()) do
    local rank = format.in_zip and format.in_zip[wanted]
    if rank == nil then
      rank = USUAL_RANKS[format.read_map and "of_map" or "of_table"][wanted]
    end
    if rank then
      groups[rank] = groups[rank] .. " " .. format.extensions
    end
  end
  return groups
end

---Whether a file of this extension shows an archive to hold data. Any archive may have a ".txt".
---@param extension string
---@return boolean
function sniff.is_data(extension)
  for _, format in ipairs(readable()) do
    if formats.among(format.extensions, extension) then
      return not (format.delimited and format.unlisted)
    end
  end
  return false
end

return sniff
