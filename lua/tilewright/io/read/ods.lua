-- The sheets of an OpenDocument spreadsheet.
local check = require("tilewright.base.check")
local containers = require("tilewright.native.containers")
local files = require("tilewright.base.files")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local sheet = require("tilewright.io.read.sheet")
local source = require("tilewright.io.read.source")
local text = require("tilewright.base.text")

local ods = {}

---How many values the core gives for each block of equal cells.
local FIELDS = 10

---@param kind string
---@param value string
---@param shown string
---@return string|number|nil cell nil if it is damaged
local function cell_of(kind, value, shown)
  -- OpenOffice saves an error as the number 0, and only its text tells.
  if kind == "error" or value == "0" and (shown:find("^#%u") or shown:find("^Err:")) then
    return "#N/A"
  elseif value == "" then
    return text.trim(shown)
  elseif kind == "percentage" then
    return sheet.shown(tonumber(value), "percent")
  elseif kind == "float" and shown:find("^0%d+$") and tonumber(shown) == tonumber(value) then
    return shown
  elseif kind == "float" or kind == "currency" then
    return sheet.shown(tonumber(value))
  elseif kind == "date" then
    return sheet.iso_date(value)
  elseif kind == "boolean" then
    return (value == "true" or value == "1") and "TRUE" or "FALSE"
  end
  return text.trim(value)
end

---A few bytes can repeat a cell a billion times, so this is known before any is made.
---@param name string
---@param blocks any[]
local function check_size(name, blocks)
  local size, row_before, right_before = 0, 0, 0
  for at = 1, #blocks, FIELDS do
    local top, left, rows, columns = table.unpack(blocks, at, at + 3)
    local right = left + columns - 1
    limits.check(name, top + rows - 1, limits.ROWS, "rows")
    limits.check(name, right, limits.COLUMNS, "columns")
    size = size + rows * (top == row_before and right - right_before or right)
    row_before, right_before = top, right
  end
  limits.check(name, size, limits.CELLS, "cells")
end

---@param blocks any[]
---@param cells tw.SheetCells
local function fill(blocks, cells)
  check_size(cells.name, blocks)
  local calculated = false
  for at = 1, #blocks, FIELDS do
    local top, left, rows, columns, down, across, kind, value, shown, formula =
      table.unpack(blocks, at, at + FIELDS - 1)
    local cell = cell_of(kind, value, shown)
    if formula and cell == "" and kind ~= "string" then
      table.insert(cells.unsaved, sheet.address(top, left))
    elseif formula then
      calculated = true
    end
    for line = top, top + rows - 1 do
      for position = left, left + columns - 1 do
        sheet.put(cells, line, position, cell)
      end
      if down > 1 or across > 1 then
        local range =
          { top = line, left = left, bottom = line + down - 1, right = left + across - 1 }
        table.insert(cells.merged, range)
      end
    end
  end
  -- A formula that gives empty text may be saved like one that never ran.
  if calculated then
    cells.unsaved = {}
  end
end

---@param file tw.File a zip archive
---@return boolean
function ods.is_workbook(file)
  return source.entries(file)["content.xml"] ~= nil
end

---@param file tw.File
---@return tw.Workbook
function ods.workbook(file)
  local content = source.entries(file)["content.xml"]
  local sheets, hiding = files.about(content.name, containers.read_ods, content.read())
  if not sheets[1] then
    check.fail(
      "%s: this is an OpenDocument file, but no spreadsheet\n  copy its table into one, and save that",
      file.name
    )
  end
  return {
    format = "OpenDocument spreadsheet",
    sheets = lists.map(sheets, function(found)
      return {
        name = found.name,
        hidden = hiding[found.style] == true,
        fill = function(cells)
          fill(found.cells, cells)
        end,
      }
    end),
  }
end

return ods
