-- ESRI shapefiles, and dBase tables by themselves.
local check = require("tilewright.util.check")
local encoding = require("tilewright.read.encoding")
local files = require("tilewright.util.files")
local formats = require("tilewright.core.formats")
local records = require("tilewright.read.records")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

---The code pages of the language bytes that can be trusted. Many programs write 87 whatever the text is.
local LANGUAGES = {
  [1] = 437,
  [2] = 850,
  [3] = 1252,
  [19] = 932,
  [38] = 866,
  [77] = 936,
  [78] = 949,
  [79] = 950,
  [80] = 874,
  [100] = 852,
  [101] = 866,
  [120] = 950,
  [121] = 949,
  [122] = 936,
  [123] = 932,
  [124] = 874,
  [125] = 1255,
  [126] = 1256,
  [200] = 1250,
  [201] = 1251,
  [202] = 1254,
  [203] = 1253,
  [204] = 1257,
}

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
  return known and name or LANGUAGES[dbf:byte(30)] and "CP" .. LANGUAGES[dbf:byte(30)]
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
  local crs = not alone and remark(file, "prj") or nil
  return {
    shapes = shapes,
    columns = columns,
    crs = crs and crs:gsub("[\128-\255]", "?"),
    facts = { format = alone and "dBase table" or "shapefile", encoding = from },
  }
end
