-- ESRI shapefiles, and dBase tables by themselves.
local check = require("tilewright.base.check")
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local records = require("tilewright.io.read.records")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---The language bytes of each encoding. 87 is left out: many programs write it whatever the text is.
local LANGUAGE_BYTES = {
  CP437 = { 1, 9, 11, 13, 15, 17, 21, 24, 25, 27 },
  CP737 = { 106, 134 },
  CP850 = { 2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55 },
  CP852 = { 31, 34, 35, 64, 100, 135 },
  CP857 = { 107, 136 },
  CP860 = { 36 },
  CP861 = { 103 },
  CP863 = { 28, 108 },
  CP865 = { 8, 23, 102 },
  CP866 = { 38, 101 },
  CP874 = { 80, 124 },
  CP932 = { 19, 123 },
  CP936 = { 77, 122 },
  CP949 = { 78, 121 },
  CP950 = { 79, 120 },
  CP1250 = { 200 },
  CP1251 = { 201 },
  CP1252 = { 3, 88, 89 },
  CP1253 = { 203 },
  CP1254 = { 202 },
  CP1255 = { 125 },
  CP1256 = { 126 },
  CP1257 = { 204 },
  MACINTOSH = { 4 },
  ["MAC-CYRILLIC"] = { 150 },
  ["MAC-CENTRALEUROPE"] = { 151 },
}

local LANGUAGES = {}
for name, bytes in pairs(LANGUAGE_BYTES) do
  for _, byte in ipairs(bytes) do
    LANGUAGES[byte] = name
  end
end

---@param file tw.File
---@param extension string
---@return string? content unless it is missing or empty
local function remark(file, extension)
  local part = file.beside(extension)
  return part
    and part.read():gsub("^\xEF\xBB\xBF", ""):gsub("^\xFF\xFE", ""):gsub("\0", ""):match("%S.*")
end

---@param file tw.File
---@param dbf string
---@return string? encoding
local function claimed_by(file, dbf)
  local page = (remark(file, "cpg") or "")
    :sub(1, 40)
    :match("^[^\r\n]*")
    :gsub("^ANSI ", "")
    :gsub("^OEM ", "")
    :gsub("%s", "")
  page =
    page:gsub("^65001$", "UTF-8"):gsub("^[uU][tT][fF]%-?8$", "UTF-8"):gsub("^8859%-?", "ISO-8859-")
  local known, name = pcall(encoding.named, page)
  if page ~= "" and not known and page:lower() ~= "system" then
    report.warn(
      "%s: its .cpg file names the encoding %s, which is unknown",
      file.name,
      text.quote(page)
    )
  end
  return known and name or LANGUAGES[dbf:byte(30)]
end

---@param name string
---@param dbf string
local function warn_of_memos(name, dbf)
  local memos, at = {}, 33
  while at + 31 <= #dbf and dbf:byte(at) ~= 13 and at < ("<I2"):unpack(dbf, 9) do
    if dbf:sub(at + 11, at + 11) == "M" then
      memos[#memos + 1] = dbf:sub(at, at + 10):match("^[^\0]*")
    end
    at = at + 32
  end
  if memos[1] then
    local format =
      "%s: memo fields are not read, and count as empty: %s\n  to have them, export it as CSV"
    report.warn(format, name, text.list(memos))
  end
end

---@type tw.Reader
return function(file, options)
  local alone = file.extension == "dbf"
  local dbf = alone and file
    or file.beside("dbf")
    or check.fail(
      "%s: its .dbf file is missing: keep all of a shapefile's parts together",
      file.name
    )
  if dbf.read():find("^[\x04\x8C]") and dbf.read():sub(33, 34) == "DB" then
    check.fail(
      "%s: this is a dBase 7 table, which cannot be read here\n  export it as CSV",
      dbf.name
    )
  end
  local shx = not alone and file.beside("shx")
  shx = shx and shx.read() ~= "" and shx.read() or nil
  local shapes, found = files.about(
    file.name,
    formats.read_shapefile,
    dbf.read(),
    not alone and file.read() or nil,
    shx
  )
  local columns, from =
    records.of_core(file.name, found, "record", options, claimed_by(file, dbf.read()))
  warn_of_memos(dbf.name, dbf.read())
  local crs = not alone and remark(file, "prj") or nil
  return {
    shapes = not alone and shapes or nil,
    columns = columns,
    crs = crs and crs:gsub("[\128-\255]", "?"),
    facts = { format = alone and "dBase table" or "shapefile", encoding = from },
  }
end
