-- The cells of a spreadsheet, of whatever format: what they show, and their rows.
local check = require("tilewright.base.check")
local limits = require("tilewright.base.limits")

---Its edges are within it, and count from 1.
---@alias tw.CellRange { top: integer, left: integer, bottom: integer, right: integer }

---@class tw.SheetCells
---@field name string for messages
---@field rows table<integer, (string|number)[]> those that are not empty, by their numbers
---@field size integer cells so far, with the gaps between them
---@field merged tw.CellRange[]
---@field unsaved string[] where formulas have no saved value, as "C4"
---@field zeroed? boolean its formulas hold a 0 in place of their values

local sheet = {}

---Excel's built-in formats that matter, by their numbers.
local BUILT_IN = { [9] = "0%", [10] = "0%" }
for _, range in ipairs({ { 14, 17 }, { 22, 22 }, { 27, 31 }, { 34, 36 }, { 50, 58 } }) do
  for number = range[1], range[2] do
    BUILT_IN[number] = "yyyy"
  end
end

---What one of Excel's formats makes of a number.
---@param number integer of the format
---@param codes table<integer, string> the formats that the workbook defines
---@return string|false style "date", "percent", or the zeros of a code
function sheet.style(number, codes)
  local code = (codes[number] or BUILT_IN[number] or ""):sub(1, 255):lower()
  code = code:gsub('"[^"]*"', ""):gsub("[\\_*].", ""):gsub("%b[]", "")
  code = code:gsub("standard", "") -- German for "General", and its letters mean no day
  if code:find("[yd]") or code:find("mmm") then
    return "date"
  elseif code:find("%%") then
    return "percent"
  end
  return #code < 30 and code:match("^00+$") or false
end

---@param serial number days
---@param from_1904 boolean?
---@return string
local function date_of(serial, from_1904)
  -- Counting from 1900, Excel has a 29 February that never was.
  local days = from_1904 and serial - 24107 or serial - 25569 + (serial < 60 and 1 or 0)
  local moment = os.date("!%Y-%m-%d %H:%M:%S", math.floor(days * 86400 + 0.5)) --[[@as string]]
  return (moment:gsub(" 00:00:00$", ""))
end

---@param value string a day, or a day and a time, of ISO 8601
---@return string date as the other dates are written
function sheet.iso_date(value)
  return (value:gsub("%.%d+", ""):gsub("Z$", ""):gsub("T00:00:00$", ""):gsub("T", " "))
end

---A number as its style shows it.
---@param number number?
---@param style string|false|nil
---@param from_1904? boolean
---@return string|number|nil cell nil if it is no finite number
function sheet.shown(number, style, from_1904)
  if not number or number - number ~= 0 then
    return nil
  elseif style == "date" and number >= 0 and number < 3e6 then
    return date_of(number, from_1904)
  elseif style and style:find("^0") and math.tointeger(number) and number >= 0 then
    return ("%0" .. #style .. "d"):format(number)
  elseif style == "percent" then
    number = 100.0 * number
  elseif math.abs(number) <= 2 ^ 53 and math.tointeger(number) then
    return math.tointeger(number)
  end
  -- A spreadsheet shows 15 digits, and stores the noise beyond them.
  return tonumber(("%.15g"):format(number))
end

---@param line integer
---@param position integer
---@return string address such as "C4"
function sheet.address(line, position)
  local letters = ""
  while position > 0 do
    letters = string.char(65 + (position - 1) % 26) .. letters
    position = (position - 1) // 26
  end
  return letters .. line
end

---@param name string
---@return tw.SheetCells
function sheet.new(name)
  return { name = name, rows = {}, size = 0, merged = {}, unsaved = {} }
end

---@param cells tw.SheetCells
---@param line integer
---@param position integer
---@param value string|number|nil nil if it is damaged
function sheet.put(cells, line, position, value)
  if value == "" then
    return
  elseif not value then
    local format = "%s: row %d: the cell in column %d is damaged: save the workbook again"
    check.fail(format, cells.name, line, position)
  end
  local row = cells.rows[line] or {}
  cells.rows[line] = row
  cells.size = cells.size + math.max(1, position - #row)
  if cells.size > limits.CELLS or position > limits.COLUMNS then
    limits.check(cells.name, position, limits.COLUMNS, "columns")
    limits.check(cells.name, cells.size, limits.CELLS, "cells")
  end
  for gap = #row + 1, position - 1 do
    row[gap] = ""
  end
  row[position] = value
end

---@param row (string|number)[]
---@return integer
local function first_filled(row)
  local position = 1
  while row[position] == "" do
    position = position + 1
  end
  return position
end

---Gives each cell of a merged range its value, in the rows that hold anything. A title or a footnote
---across the table stays one cell, by which it is told from a header.
---@param cells tw.SheetCells
---@param lines integer[] in order
local function spread(cells, lines)
  local left, right, index_of = math.maxinteger, 0, {}
  for index, line in ipairs(lines) do
    left = math.min(left, first_filled(cells.rows[line]))
    right = math.max(right, #cells.rows[line])
    index_of[line] = index
  end
  for _, range in ipairs(cells.merged) do
    local row = cells.rows[range.top] or {}
    local value = row[range.left] or ""
    local caption = range.left == left and #row == left and range.right > left
    if value ~= "" and not caption then
      local index = index_of[range.top]
      while lines[index] and lines[index] <= range.bottom and range.left <= range.right do
        for position = range.left, math.min(range.right, right) do
          sheet.put(cells, lines[index], position, value)
        end
        index = index + 1
      end
    end
  end
end

---@param cells tw.SheetCells
---@return tw.Rows rows without `facts`, and with the `merged` ranges
function sheet.rows(cells)
  local lines = {}
  for line in pairs(cells.rows) do
    lines[#lines + 1] = line
  end
  table.sort(lines)
  if cells.merged[1] then
    spread(cells, lines)
  end
  local rows = { lines = {}, name = cells.name, unit = "row", merged = cells.merged }
  for index, line in ipairs(lines) do
    if index > 1 and line > lines[index - 1] + 1 then
      table.insert(rows, {})
      table.insert(rows.lines, line - 1)
    end
    table.insert(rows, cells.rows[line])
    table.insert(rows.lines, line)
  end
  return rows
end

return sheet
