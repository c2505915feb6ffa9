-- The sheets of a workbook of Excel 5 to 2003 ([MS-XLS]).
-- FreeXL would leave out every formula's value without a word, and knows nothing of merged cells,
-- hidden sheets or percentages. Debian 12 has no libxls.
local Biff = require("tilewright.io.read.biff")
local check = require("tilewright.base.check")
local compound = require("tilewright.io.read.compound")
local foreign = require("tilewright.io.read.foreign")
local lists = require("tilewright.base.lists")
local sheet = require("tilewright.io.read.sheet")
local text = require("tilewright.base.text")

local xls = {}

local BOF, EOF = 0x809, 0x0A
local FILEPASS, DATE_MODE, CODE_PAGE, BOUNDSHEET, XF, SST, FORMAT =
  0x2F, 0x22, 0x42, 0x85, 0xE0, 0xFC, 0x41E
local FORMULA, MULRK, RSTRING, MERGED, LABELSST = 0x06, 0xBD, 0xD6, 0xE5, 0xFD
local NUMBER, LABEL, BOOLERR, STRING, RK = 0x203, 0x204, 0x205, 0x207, 0x27E
local EXCEL_97, WORKSHEET = 0x600, 0

local CODE_PAGES = {
  [367] = "WINDOWS-1252",
  [1200] = "WINDOWS-1252",
  [1252] = "WINDOWS-1252",
  [10000] = "MACINTOSH",
  [32768] = "MACINTOSH",
  [32769] = "WINDOWS-1252",
}

---What the sheets share.
---@class tw.XlsGlobals
---@field strings string[]
---@field styles (string|false)[]
---@field from_1904? boolean
---@field sheets { name: string, hidden: boolean, start: integer }[]

---@param biff tw.Biff
---@return string[]
local function strings_of(biff)
  local strings, count = {}, biff:unpack("<xxxxI4")
  while #strings < count and biff:has_more() do
    strings[#strings + 1] = text.trim(biff:text("<I2"))
  end
  return strings
end

---@param biff tw.Biff
---@return tw.XlsGlobals
local function globals_of(biff)
  local globals, codes, formats = { strings = {}, sheets = {} }, {}, {}
  if biff:next() ~= BOF then
    biff:damaged()
  elseif biff:unpack("<I2") ~= EXCEL_97 then
    biff.code_page = "WINDOWS-1252"
  end
  repeat
    local kind = biff:next()
    if kind == FILEPASS then
      foreign.refuse_locked(biff.name)
    elseif kind == CODE_PAGE and biff.code_page then
      local page = biff:unpack("<I2")
      biff.code_page = CODE_PAGES[page] or ("CP" .. page)
    elseif kind == DATE_MODE then
      globals.from_1904 = biff:unpack("<I2") == 1
    elseif kind == FORMAT then
      local number = biff:unpack("<I2")
      codes[number] = biff:text(biff.code_page and "B" or "<I2")
    elseif kind == XF then
      formats[#formats + 1] = biff:unpack("<xxI2")
    elseif kind == SST then
      globals.strings = strings_of(biff)
    elseif kind == BOUNDSHEET then
      local offset, state, form = biff:unpack("<I4BB")
      if form == WORKSHEET then
        local found = { name = biff:text("B"), hidden = state & 3 ~= 0, start = offset + 1 }
        table.insert(globals.sheets, found)
      end
    end
  until kind == EOF
  globals.styles = lists.map(formats, function(number)
    return sheet.style(number, codes)
  end)
  return globals
end

---@param value integer
---@param is_error boolean
---@return string
local function truth_of(value, is_error)
  if is_error then
    return "#N/A"
  end
  return value == 0 and "FALSE" or "TRUE"
end

---@class tw.XlsReading
---@field biff tw.Biff
---@field globals tw.XlsGlobals
---@field cells tw.SheetCells
---@field awaited? integer[] the row and column of a formula whose text is in a later record
---@field blank string[] where formulas give nothing
---@field calculated? boolean some formula has a value

---@param reading tw.XlsReading
---@param number number
---@param style integer
---@return string|number|nil
local function number_of(reading, number, style)
  if number - number ~= 0 then
    return "#N/A"
  end
  return sheet.shown(number, reading.globals.styles[style + 1], reading.globals.from_1904)
end

---A saved value is a double, unless its last two bytes are all ones.
---@param reading tw.XlsReading
---@param line integer
---@param position integer
---@param style integer
---@return string|number|nil
local function formula_value(reading, line, position, style)
  local saved = reading.biff:take(8)
  local kind, value, mark = ("<BxBxxxI2"):unpack(saved)
  if mark == 0xFFFF and kind == 3 then
    table.insert(reading.blank, sheet.address(line, position))
    return ""
  end
  reading.cells.zeroed = saved == ("\0"):rep(8) and (reading.cells.zeroed or not reading.calculated)
  reading.calculated = true
  if mark ~= 0xFFFF then
    return number_of(reading, ("<d"):unpack(saved), style)
  elseif kind == 0 then
    reading.awaited = { line, position }
    return ""
  end
  return truth_of(value, kind == 2)
end

local CELLS = lists.set({ FORMULA, MULRK, RSTRING, LABELSST, NUMBER, LABEL, BOOLERR, RK })

---@param reading tw.XlsReading
---@param kind integer one of CELLS
local function read_cell(reading, kind)
  local biff = reading.biff
  local row, column, style = biff:unpack("<I2I2I2")
  local line, position = row + 1, column + 1
  local value
  if kind == NUMBER then
    value = number_of(reading, biff:unpack("<d"), style)
  elseif kind == RK or kind == MULRK then
    value = number_of(reading, biff:short_number(), style)
  elseif kind == LABELSST then
    value = reading.globals.strings[biff:unpack("<I4") + 1]
  elseif kind == BOOLERR then
    local truth, is_error = biff:unpack("BB")
    value = truth_of(truth, is_error ~= 0)
  elseif kind == FORMULA then
    value = formula_value(reading, line, position, style)
  else
    value = text.trim(biff:text("<I2"))
  end
  sheet.put(reading.cells, line, position, value)
  while kind == MULRK and biff:left() >= 6 do
    position, style = position + 1, biff:unpack("<I2")
    sheet.put(reading.cells, line, position, number_of(reading, biff:short_number(), style))
  end
end

---@param reading tw.XlsReading
---@param kind integer
local function read_record(reading, kind)
  local biff, cells, awaited = reading.biff, reading.cells, reading.awaited
  if CELLS[kind] then
    read_cell(reading, kind)
  elseif kind == STRING and awaited then
    sheet.put(cells, awaited[1], awaited[2], text.trim(biff:text("<I2")))
    reading.awaited = nil
  elseif kind == MERGED then
    for _ = 1, biff:unpack("<I2") do
      local top, bottom, left, right = biff:unpack("<I2I2I2I2")
      table.insert(
        cells.merged,
        { top = top + 1, left = left + 1, bottom = bottom + 1, right = right + 1 }
      )
    end
  end
end

---@param reading tw.XlsReading
---@param start integer
local function read_sheet(reading, start)
  local biff, depth = reading.biff, 0
  biff.stop = start
  repeat
    local kind = biff:next()
    -- A chart on the sheet lies between marks of its own, with copies of its numbers.
    if kind == BOF then
      depth = depth + 1
    elseif depth == 0 then
      biff:damaged()
    elseif kind == EOF then
      depth = depth - 1
    elseif depth == 1 then
      read_record(reading, kind)
    end
  until depth == 0
  -- Programs that cannot calculate save every formula as if it gave empty text.
  if not reading.calculated then
    reading.cells.unsaved = reading.blank
  end
end

---@param file tw.File
---@return tw.Workbook
function xls.workbook(file)
  local stream = file.read()
  if stream:sub(1, 4) == compound.SIGNATURE then
    stream = compound.stream(file, { "workbook", "book" }) or ""
  end
  if stream == "" then
    check.fail("%s: this is an Office document, but no workbook: save its table as CSV", file.name)
  end
  local biff = Biff.new(file.name, stream)
  local globals, unread = globals_of(biff), #stream
  return {
    format = "Excel 97-2003 workbook",
    sheets = lists.map(globals.sheets, function(found)
      return {
        name = found.name,
        hidden = found.hidden,
        fill = function(cells)
          read_sheet({ biff = biff, globals = globals, cells = cells, blank = {} }, found.start)
          -- Sheets that overlap could have the same bytes read without end.
          unread = unread - (biff.stop - found.start)
          if unread < 0 then
            biff:damaged()
          end
        end,
      }
    end),
  }
end

return xls
