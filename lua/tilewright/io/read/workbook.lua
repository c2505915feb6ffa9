-- Chooses the sheet of a workbook that holds its data.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local numbers = require("tilewright.base.numbers")
local report = require("tilewright.base.report")
local sheet = require("tilewright.io.read.sheet")
local source = require("tilewright.io.read.source")
local text = require("tilewright.base.text")

---@class tw.WorkbookSheet
---@field name string
---@field hidden boolean
---@field fill fun(cells: tw.SheetCells)

---@class tw.Workbook
---@field format string
---@field sheets tw.WorkbookSheet[]

local workbook = {}

---Patterns of the folded names that publishers give to the sheets around their data. Those that users
---also give to data count only if the sheet has hardly any figures.
local AROUND = [[metadat contents$ ^toc$ ^inhalt ^sommaire ^inhoud ^readme ^lisezmoi ^impressum
  ^cover$ ^coverpage ^coversheet ^deckblatt ^titel ^title$ ^titlepage ^notes$ ^footnotes
  ^erlauterung ^zeichenerkl ^vorbemerk ^informationen ^glossar ^codebook ^definitions]]
local MAYBE_AROUND =
  [[^summary ^structure ^overview ubersicht ^zusammenfassung ^struktur ^resume ^ind[ei][xc]
  ^info ^about ^intro ^flags ^legend ^source ^method ^documentation ^notes ^hinweis ^genesis]]

---How likely a sheet is to hold the data.
local NO_TABLE, DOCUMENTATION, DATA = 1, 2, 3

---@param name string
---@param patterns string
---@return boolean
local function is_named(name, patterns)
  local folded = text.fold(name):gsub("[_%-]", "")
  for pattern in patterns:gmatch("%S+") do
    if folded:find(pattern) then
      return true
    end
  end
  return false
end

---@param name string
---@param rows tw.Rows
---@param after_documentation boolean such sheets come together, and Eurostat's second has figures
---@return integer
local function rank_of(name, rows, after_documentation)
  local used, wide, with_figures = 0, 0, 0
  for i = 1, math.min(#rows, 500) do
    local filled, figures = 0, false
    for _, cell in ipairs(rows[i]) do
      if cell ~= "" then
        filled = filled + 1
        if not figures and filled > 1 and numbers.read(cell) then
          figures = true
        end
      end
    end
    used = used + math.min(filled, 1)
    wide = wide + (#rows[i] > 1 and 1 or 0)
    with_figures = with_figures + (figures and 1 or 0)
  end
  local suspect = after_documentation or 3 * with_figures < used
  if wide < 2 then
    return NO_TABLE
  elseif is_named(name, AROUND) or is_named(name, MAYBE_AROUND) and suspect then
    return DOCUMENTATION
  end
  return DATA
end

---@param cells tw.SheetCells
local function warn_of_formulas(cells)
  local way = "open the workbook in a spreadsheet, recalculate it, and save it again"
  if cells.unsaved[1] then
    report.warn(
      "%s: there is no saved value for %s, read as missing: %s\n  %s",
      cells.name,
      text.count(#cells.unsaved, "formula"),
      text.list(cells.unsaved, 12),
      way
    )
  elseif cells.zeroed then
    report.warn(
      "%s: all its formulas are saved as 0, and may never have run\n  %s",
      cells.name,
      way
    )
  end
end

---@param file tw.File
---@param book tw.Workbook
---@param options tw.TableOptions
---@return tw.Rows
function workbook.rows(file, book, options)
  local names = lists.field(book.sheets, "name")
  local wanted = options.sheet and source.choose(file.name, names, options.sheet, "sheet")
  local best = { rank = 0 }
  for position, candidate in ipairs(book.sheets) do
    if position == wanted or not wanted and not candidate.hidden and best.rank < DATA then
      local cells = sheet.new(file.name)
      if #names > 1 then
        cells.name = ("%s: sheet %s"):format(file.name, text.quote(candidate.name))
      end
      candidate.fill(cells)
      local rows = sheet.rows(cells)
      local rank = rank_of(candidate.name, rows, best.rank == DOCUMENTATION)
      if rank > best.rank or not best.rows[1] then
        best = { rank = rank, rows = rows, cells = cells, name = candidate.name }
      end
    end
  end
  if not best.rows then
    check.fail("%s: it has no visible sheet: save it as an Excel workbook or as CSV", file.name)
  elseif not wanted and #names > 1 then
    local format = "%s: read the sheet %s, of %s: choose another with --sheet"
    report.note(format, file.name, text.quote(best.name), text.list(names, 12))
  end
  warn_of_formulas(best.cells)
  best.rows.facts = { format = book.format, sheets = names, sheet = best.name }
  return best.rows
end

return workbook
