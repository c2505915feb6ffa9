-- A sheet of an Excel workbook as rows.
local check = require("tilewright.util.check")
local files = require("tilewright.util.files")
local formats = require("tilewright.core.formats")
local limits = require("tilewright.util.limits")
local lists = require("tilewright.util.lists")
local report = require("tilewright.util.report")
local source = require("tilewright.read.source")
local text = require("tilewright.util.text")

local xlsx = {}

---@param part tw.File?
---@param ... string the parent, the element and its attributes
---@return { [integer]: string[], lines: integer[] } columns the texts, and then each attribute
local function pick(part, ...)
  local found = part and files.about(part.name, formats.pick_xml, part.read(), ...)
    or { lines = {} }
  for k = 1, select("#", ...) - 1 do
    found[k] = found[k] or {}
  end
  return found
end

---The parts that one refers to, by their ids and by the last word of their types.
---@param parts table<string, tw.File>
---@param from string its name
---@return table<string, tw.File>
local function related(parts, from)
  local folder, name = from:match("^(.-)([^/]*)$")
  local found, links =
    {},
    pick(
      parts[(folder .. "_rels/" .. name .. ".rels"):lower()],
      "Relationships",
      "Relationship",
      "Id",
      "Type",
      "Target"
    )
  for i = 1, #links.lines do
    local target = links[4][i] or ""
    local part = parts[(target:match("^/(.*)") or (folder .. target)
      :gsub("[^/]+/%.%./", "")
      :gsub("%./", "")):lower()]
    found[links[2][i] or ""], found[(links[3][i] or ""):match("[^/]*$")] = part, part
  end
  return found
end

---The built-in formats that matter, by their numbers.
local BUILT_IN = { [9] = "0%", [10] = "0%" }
for _, range in ipairs({ { 14, 17 }, { 22, 22 }, { 27, 31 }, { 34, 36 }, { 50, 58 } }) do
  for number = range[1], range[2] do
    BUILT_IN[number] = "yyyy"
  end
end

---What each style makes of a number: a date, a percentage, or a code with leading zeros.
---@param part tw.File?
---@return (string|false)[]
local function styles_of(part)
  local codes, own =
    check.merge(BUILT_IN), pick(part, "numFmts", "numFmt", "numFmtId", "formatCode")
  for i = 1, #own.lines do
    codes[tonumber(own[2][i] or "") or -1] = own[3][i]
  end
  local used = pick(part, "cellXfs", "xf", "numFmtId")
  return lists.fill(#used.lines, function(i)
    local code = (codes[tonumber(used[2][i] or "") or 0] or "")
      :sub(1, 255)
      :gsub('"[^"]*"', "")
      :gsub("[\\_*].", "")
      :gsub("%b[]", "")
      :lower()
    return (code:find("[yd]") or code:find("mmm")) and "date"
      or code:find("%%") and "percent"
      or code:find("^00+$") and #code < 30 and code
      or false
  end)
end

---@param serial number days
---@param from_1904 boolean
---@return string
local function date_of(serial, from_1904)
  -- Counting from 1900, Excel has a 29 February that never was.
  local days = from_1904 and serial - 24107 or serial - 25569 + (serial < 60 and 1 or 0)
  return (os.date("!%Y-%m-%d %H:%M:%S", math.floor(days * 86400 + 0.5)):gsub(" 00:00:00$", ""))
end

---@param value string
---@return string
local function unescaped(value)
  return text.trim((value:gsub("_x(%x%x%x%x)_", function(code)
    code = tonumber(code, 16)
    return code > 0 and (code < 0xD800 or code > 0xDFFF) and utf8.char(code) or ""
  end)))
end

---@class tw.Workbook
---@field strings string[]
---@field styles (string|false)[]
---@field from_1904 boolean

---@param book tw.Workbook
---@param value string
---@param kind string?
---@param style string?
---@return string|number|nil cell nil if it is damaged
local function cell_of(book, value, kind, style)
  if value == "" then
    return ""
  elseif kind == "s" then
    local shared = book.strings[(tonumber(value) or -1) + 1]
    return shared and unescaped(shared)
  elseif kind and kind ~= "n" then
    return kind == "b" and (value == "0" and "FALSE" or "TRUE")
      or kind == "e" and "#N/A"
      or unescaped(value)
  end
  local number, shown = tonumber(value), book.styles[(tonumber(style or 0) or 0) + 1]
  if not number or number - number ~= 0 then
    return nil
  elseif shown == "date" and number >= 0 and number < 3e6 then
    return date_of(number, book.from_1904)
  elseif shown and shown:find("^0") and math.tointeger(number) and number >= 0 then
    return ("%0" .. #shown .. "d"):format(number)
  end
  -- A spreadsheet shows 15 digits, and stores the noise beyond them.
  return tonumber(("%.15g"):format(shown == "percent" and 100.0 * number or number))
end

---@param book tw.Workbook
---@param part tw.File
---@param name string
---@return tw.Rows
local function rows_of(book, part, name)
  local cells, rows, row, size =
    pick(part, "row", "c", "r", "t", "s"), { lines = {}, name = name, unit = "row" }, nil, 0
  for i, line in ipairs(cells.lines) do
    if line ~= rows.lines[#rows] then
      if rows[1] and line > rows.lines[#rows] + 1 then
        rows[#rows + 1], rows.lines[#rows + 1] = {}, line - 1
      end
      row = {}
      rows[#rows + 1], rows.lines[#rows + 1] = row, line
    end
    local letters, position = (cells[2][i] or ""):match("^%u%u?%u?"), 0
    for letter in (letters or ""):gmatch(".") do
      position = 26 * position + letter:byte() - 64
    end
    position = letters and position or #row + 1
    local cell = cell_of(book, cells[1][i], cells[3][i], cells[4][i])
      or check.fail(
        "%s: row %d: the cell in column %d is damaged: save the workbook again",
        name,
        line,
        position
      )
    for gap = #row + 1, (cell ~= "" or not letters) and position or 0 do
      row[gap], size = "", size + 1
    end
    row[position] = cell ~= "" and cell or row[position]
    limits.check(name, size, limits.CELLS, "cells")
  end
  return rows
end

---@param parts table<string, tw.File>
---@return tw.File? workbook if the archive is one
function xlsx.workbook_in(parts)
  return related(parts, "").officeDocument or parts["xl/workbook.xml"]
end

---@param file tw.File
---@param parts table<string, tw.File>
---@param options tw.TableOptions
---@return tw.Rows
function xlsx.rows(file, parts, options)
  local workbook = xlsx.workbook_in(parts)
  local links, sheets =
    related(parts, workbook.inner), pick(workbook, "sheets", "sheet", "name", "id", "state")
  local dated = pick(workbook, "workbook", "workbookPr", "date1904")[2][1]
  local book = {
    strings = pick(links.sharedStrings, "sst", "si")[1],
    styles = styles_of(links.styles),
    from_1904 = dated == "1" or dated == "true",
  }
  local names = lists.fill(#sheets.lines, function(i)
    return sheets[2][i] or ""
  end)
  local wanted, chosen =
    options.sheet and source.choose(file.name, names, options.sheet, "sheet"), nil
  for i, name in ipairs(names) do
    local part = links[sheets[3][i] or ""]
    if
      wanted == i
      or not wanted
        and (sheets[4][i] or "visible") == "visible"
        and not (chosen and chosen.tabular)
    then
      local label = #names > 1 and ("%s: sheet %s"):format(file.name, text.quote(name)) or file.name
      local rows, wide =
        rows_of(
          book,
          part or check.fail("%s: it is missing from the workbook: save that again", label),
          label
        ),
        0
      for _, row in ipairs(rows) do
        wide = wide + (#row > 1 and 1 or 0)
      end
      rows.tabular, rows.facts =
        wide > 1, { format = "Excel workbook", sheets = names, sheet = name }
      chosen = (not chosen or rows.tabular) and rows or chosen
    end
  end
  if chosen and not wanted and #names > 1 then
    report.note(
      "%s: read the sheet %s, of %s: choose another with --sheet",
      file.name,
      text.quote(chosen.facts.sheet),
      text.list(names, 12)
    )
  end
  return chosen
    or check.fail("%s: it has no visible sheet: save it as an Excel workbook or as CSV", file.name)
end

return xlsx
