-- The sheets of an Excel workbook.
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local lists = require("tilewright.base.lists")
local sheet = require("tilewright.io.read.sheet")
local source = require("tilewright.io.read.source")
local text = require("tilewright.base.text")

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

---@param part tw.File?
---@return (string|false)[]
local function styles_of(part)
  local codes, defined = {}, pick(part, "numFmts", "numFmt", "numFmtId", "formatCode")
  for i = 1, #defined.lines do
    codes[tonumber(defined[2][i] or "") or -1] = defined[3][i]
  end
  local used = pick(part, "cellXfs", "xf", "numFmtId")
  return lists.fill(#used.lines, function(i)
    return sheet.style(math.tointeger(tonumber(used[2][i] or "")) or 0, codes)
  end)
end

---@param value string
---@return string
local function unescaped(value)
  return text.trim((value:gsub("_x(%x%x%x%x)_", function(code)
    code = tonumber(code, 16)
    return code > 0 and (code < 0xD800 or code > 0xDFFF) and utf8.char(code) or ""
  end)))
end

---What the sheets share.
---@class tw.XlsxGlobals
---@field strings string[]
---@field styles (string|false)[]
---@field from_1904 boolean
---@field stale boolean it asks to be calculated when it is opened

---@param book tw.XlsxGlobals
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
  elseif kind == "d" then
    return sheet.iso_date(value)
  elseif kind and kind ~= "n" then
    return kind == "b" and (value == "0" and "FALSE" or "TRUE")
      or kind == "e" and "#N/A"
      or unescaped(value)
  end
  return sheet.shown(tonumber(value), book.styles[(tonumber(style or 0) or 0) + 1], book.from_1904)
end

---@param letters string
---@return integer
local function position_of(letters)
  local position = 0
  for i = 1, #letters do
    position = 26 * position + letters:byte(i) - 64
  end
  return position
end

---@param part tw.File
---@return tw.CellRange[]
local function merged_in(part)
  local ranges = {}
  if not part.read():find("mergeCell", 1, true) then
    return ranges
  end
  local found = pick(part, "mergeCells", "mergeCell", "ref")
  for i = 1, #found.lines do
    local left, top, right, bottom = (found[2][i] or ""):match("^(%u%u?%u?)(%d+):(%u%u?%u?)(%d+)$")
    if left then
      ranges[#ranges + 1] = {
        top = tonumber(top),
        left = position_of(left),
        bottom = tonumber(bottom),
        right = position_of(right),
      }
    end
  end
  return ranges
end

---Where `pick` marks the cells that hold a formula.
local FORMULAS = 6

---@param book tw.XlsxGlobals
---@param part tw.File
---@param cells tw.SheetCells
local function fill(book, part, cells)
  local found = pick(part, "row", "c", "r", "t", "s")
  local values, addresses, kinds, styles = table.unpack(found, 1, 4)
  local formulas, position, all_zero = found[FORMULAS] or {}, 0, found[FORMULAS] ~= nil
  for i, line in ipairs(found.lines) do
    local letters = (addresses[i] or ""):match("^%u%u?%u?")
    if letters then
      position = position_of(letters)
    else
      position = line == found.lines[i - 1] and position + 1 or 1
    end
    sheet.put(cells, line, position, cell_of(book, values[i], kinds[i], styles[i]))
    if formulas[i] then
      all_zero = all_zero and values[i] == "0"
      if values[i] == "" and kinds[i] ~= "str" then
        table.insert(cells.unsaved, sheet.address(line, position))
      end
    end
  end
  cells.merged, cells.zeroed = merged_in(part), book.stale and all_zero
end

---@param parts table<string, tw.File>
---@return tw.File? workbook if the archive is one
local function workbook_in(parts)
  return related(parts, "").officeDocument or parts["xl/workbook.xml"]
end

---@param workbook tw.File
---@param element string
---@param attribute string
---@return boolean
local function is_set(workbook, element, attribute)
  local value = pick(workbook, "workbook", element, attribute)[2][1]
  return value == "1" or value == "true"
end

---@param file tw.File a zip archive
---@return boolean
function xlsx.is_workbook(file)
  return workbook_in(source.entries(file)) ~= nil
end

---@param file tw.File
---@return tw.Workbook
function xlsx.workbook(file)
  local parts = source.entries(file)
  local workbook = assert(workbook_in(parts))
  local links = related(parts, workbook.inner)
  local listed = pick(workbook, "sheets", "sheet", "name", "id", "state")
  local book = {
    strings = pick(links.sharedStrings, "sst", "si")[1],
    styles = styles_of(links.styles),
    from_1904 = is_set(workbook, "workbookPr", "date1904"),
    stale = is_set(workbook, "calcPr", "fullCalcOnLoad"),
  }
  return {
    format = "Excel workbook",
    sheets = lists.fill(#listed.lines, function(i)
      return {
        name = listed[2][i] or "",
        hidden = (listed[4][i] or "visible") ~= "visible",
        fill = function(cells)
          local part = links[listed[3][i] or ""]
            or check.fail("%s: it is missing from the workbook: save that again", cells.name)
          fill(book, part, cells)
        end,
      }
    end),
  }
end

return xlsx
