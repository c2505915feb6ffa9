-- Finds the table among a sheet's rows: below any titles, and above any footnotes.
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local headings = require("tilewright.io.read.headings")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local publishers = require("tilewright.io.read.publishers")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---Rows as they were written, the empty ones too.
---@class tw.Rows: { [integer]: (string|number)[] }
---@field lines integer[] where each starts
---@field name string
---@field unit "line"|"row"
---@field separator? string
---@field facts table for `inspect`
---@field counts? integer[] of each row's cells. A reader may give this and the next two, if it can
---find them without making a list of each row.
---@field widths? integer[] up to each row's last cell that is not empty
---@field columns? fun(positions: integer[], width: integer): string[][] the first columns of these rows
---@field raw? fun(at: integer): string[] a row's cells with their quotes, if the file has any

---@class tw.Row
---@field cells (string|number)[]
---@field line integer
---@field width integer up to its last cell that is not empty
---@field filled integer
---@field apart? boolean an empty row lies above it

local header = {}

---The most rows of titles, or of footnotes.
local MARGIN = 40

---@param cells (string|number)[]
---@return integer width
---@return integer filled
local function extent_of(cells)
  local width, filled = 0, 0
  for k = 1, #cells do
    if cells[k] ~= "" then
      width, filled = k, filled + 1
    end
  end
  return width, filled
end

---@param rows tw.Rows
---@param at integer
---@return integer
local function width_at(rows, at)
  return rows.widths and rows.widths[at] or (extent_of(rows[at]))
end

---@param rows tw.Rows
---@param positions integer[]
---@param width integer
---@return (string|number)[][] cells of the first columns of these rows
local function columns_at(rows, positions, width)
  if rows.columns then
    return rows.columns(positions, width)
  end
  return lists.fill(width, function(position)
    return lists.map(positions, function(at)
      return rows[at][position] or ""
    end)
  end)
end

---Each row is described only when it is asked for, since a million descriptions take 150 MB.
---@param rows tw.Rows
---@return tw.Row[] rows that are not empty
---@return integer[] positions of those among all
function header.filled(rows)
  local positions = arrays.where(#rows, function(at)
    return width_at(rows, at) > 0
  end)
  local described = setmetatable({}, {
    __len = function()
      return #positions
    end,
    __index = function(_, index)
      local at = positions[index]
      if not at then
        return nil
      end
      local cells = rows[at]
      local width, filled = extent_of(cells)
      local apart = at > (positions[index - 1] or 0) + 1
      return {
        cells = cells,
        line = rows.lines[at],
        width = width,
        filled = filled,
        apart = apart,
      }
    end,
  })
  return described, positions
end

---@param row tw.Row
---@return integer amounts numbers that are no years
---@return integer words
local function contents(row)
  local amounts, words = 0, 0
  for k = 1, row.width do
    local kind = headings.kind(row.cells[k])
    if kind == "amount" then
      amounts = amounts + 1
    elseif kind == "word" then
      words = words + 1
    end
  end
  return amounts, words
end

---The largest width that many rows have. Missing values make others narrower.
---@param rows tw.Row[]
---@return integer
local function usual_width(rows)
  local counts, most, usual = {}, 0, 0
  for i = 1, math.min(#rows, 500) do
    local row = rows[i]
    if row.filled > 1 then
      counts[row.width] = (counts[row.width] or 0) + 1
      most = math.max(most, counts[row.width])
    end
  end
  for width, count in pairs(counts) do
    usual = 2 * count > most and math.max(usual, width) or usual
  end
  return usual
end

---@param row tw.Row
---@return integer count of empty cells at its start, which in a header lie above the keys
local function indent_of(row)
  local count = 0
  while row.cells[count + 1] == "" do
    count = count + 1
  end
  return count
end

---A row is a title if it has a single cell, or if a row soon after it makes a better header: one
---without amounts, which is fuller or has an empty row above it.
---@param rows tw.Row[]
---@param usual integer
---@return integer position
local function header_among(rows, usual)
  local first = 1
  while
    first < math.min(#rows, MARGIN)
    and rows[first].filled == 1
    and usual > 1
    and rows[first].width ~= usual
  do
    first = first + 1
  end
  for later = first + 1, math.min(#rows - 1, first + MARGIN) do
    local row, now = rows[later], rows[first]
    local amounts, words = contents(row)
    local fits = amounts == 0
      and words > 0
      and row.width >= usual
      and row.filled + math.max(1, indent_of(row)) >= usual
    local short = now.width < usual or 2 * now.filled <= row.filled
    if fits and (short or row.apart and contents(rows[later + 1]) > 0 and later == first + 1) then
      first = later
    elseif amounts > 0 and row.width >= usual or not short then
      break
    end
  end
  return rows[first].filled == 1 and rows[first].width == 1 and usual > 1 and 1 or first
end

---@param row tw.Row
---@param width integer of the header
---@return boolean
local function may_be_note(row, width)
  local first = tostring(row.cells[1])
  local prose = first:find("^[*†‡©#(]")
    or first:find("^%d[.)]? %a")
    or first:find(":")
    or first:find("%S+ %S+ %S+ %S+ %S")
  return row.filled == 1
      and width > 1
      and (prose or row.apart or #row.cells < width and first:find("%a.* "))
    or prose and contents(row) == 0 and (row.apart or row.width ~= width) and true
    or false
end

---@param rows tw.Row[]
---@param first integer the header's position
---@return integer last of the data
local function last_among(rows, first)
  local last, width = #rows, rows[first].width
  for i = math.max(first + 2, #rows - 10 * MARGIN), #rows do
    if
      publishers.ends_table(rows[i])
      and (i == #rows or rows[i + 1].width < width or contents(rows[i + 1]) == 0)
    then
      return i - 1
    end
  end
  for i = #rows, math.max(first + 2, #rows - MARGIN), -1 do
    if may_be_note(rows[i], width) then
      last = i - 1
    elseif rows[i].filled > 1 and contents(rows[i]) > 0 or rows[i].width == width then
      break
    end
  end
  -- Rows between the notes count as notes only below an empty row.
  for i = #rows, last + 1, -1 do
    if not may_be_note(rows[i], width) and not rows[last + 1].apart then
      return i
    end
  end
  return last
end

---@param path string
---@param names (string|number)[]
---@param count integer
---@param place fun(index: integer): string
---@return tw.Column[]
function header.columns(path, names, count, place)
  local columns, seen = {}, {}
  for position = 1, count do
    local name = headings.label(names[position])
    name = name == "" and "column " .. position or name
    if seen[name] then
      local renamed = ("%s (column %d)"):format(name, position)
      report.warn(
        "%s has two columns %s: the later is called %s",
        path,
        text.quote(name),
        text.quote(renamed)
      )
      name = renamed
    end
    seen[name], columns[position] = true, column.new(name, {}, place)
  end
  return columns
end

---@param given tw.Rows
---@param rows tw.Row[]
---@param from integer
---@param to integer
---@param what string
local function tell_skipped(given, rows, from, to, what)
  if from <= to then
    local where = from == to and ("%s %d"):format(given.unit, rows[from].line)
      or ("%ss %d to %d"):format(given.unit, rows[from].line, rows[to].line)
    report.note(
      "%s: left out %s as %s: %s",
      given.name,
      where,
      what,
      text.quote(table.concat(rows[from].cells, " ", 1, rows[from].width):match("^%s*(.*)"))
    )
  end
end

---@class tw.Header
---@field first integer the position of its first row
---@field last integer
---@field names (string|number)[]
---@field aliases string[][]
---@field width integer

---@param given tw.Rows
---@param rows tw.Row[]
---@param line? integer the user's word
---@return tw.Header
local function header_of(given, rows, line)
  local known = not line and publishers.browser_header(rows, MARGIN)
  if known then
    tell_skipped(given, rows, 1, known.first - 1, "a title")
    return known
  end
  local first = header_among(rows, usual_width(rows))
  if line then
    for i = 1, #rows do
      if rows[i].line > line then
        break
      end
      first = i
    end
  end
  local last, described = first, publishers.describes(rows[first], rows[first + 1])
  if not (described or line) then
    first, last = headings.extent(rows, first)
  end
  tell_skipped(given, rows, 1, first - 1, "a title")
  local found = {
    first = first,
    last = last,
    names = rows[first].cells,
    aliases = {},
    width = rows[first].width,
  }
  if described then
    found.last = first + 1
    tell_skipped(given, rows, found.last, found.last, "descriptions")
    for k, description in ipairs(rows[found.last].cells) do
      found.aliases[k] = { headings.label(description) }
    end
  elseif last > first then
    found.names, found.aliases = headings.names(rows, first, last)
    found.width = #found.names
    report.note(
      "%s: %ss %d to %d are the header, with names such as %s",
      given.name,
      given.unit,
      rows[first].line,
      rows[last].line,
      text.quote(found.names[found.width])
    )
  end
  return found
end

---The rows of data, without those that repeat the header, as a printed table does on each page.
---@param given tw.Rows
---@param body integer[] positions
---@param names (string|number)[]
---@return integer[] positions
local function without_repeats(given, body, names)
  local leads, written = columns_at(given, body, 1)[1], table.concat(names, "\0")
  return arrays.fill(#body, function(i)
    if leads[i] ~= names[1] or table.concat(given[body[i]], "\0") ~= written then
      return body[i]
    end
  end)
end

---Raises if a row of delimited text is wider than the header, and warns of the first that is shorter.
---@param given tw.Rows
---@param body integer[] positions
---@param width integer
---@param place fun(index: integer): string
local function check_widths(given, body, width, place)
  local short = false
  for index, count in ipairs(arrays.pick(given.counts, body)) do
    if count > width and width_at(given, body[index]) > width then
      local format =
        "%s has %d cells, but the header has %d\n  quote any cell that holds the separator, or give the header's line with --header"
      check.fail(format, place(index), width_at(given, body[index]), width)
    elseif count < width and not short then
      short = true
      report.warn(
        "%s has %s, but the header has %d: the rest count as missing",
        place(index),
        text.count(count, "cell"),
        width
      )
    end
  end
end

---Marks the columns whose first cell that needs no quotes has them, unless the file quotes
---everything, as a header shows in which all names have quotes.
---@param given tw.Rows
---@param head integer the header's position
---@param body integer[] positions
---@param columns tw.Column[]
local function mark_quoted(given, head, body, columns)
  local bare_names = lists.filter(given.raw(head), function(name)
    return name:find('^[^"]') ~= nil
  end)
  if #bare_names == 0 then
    return
  end
  local raw_rows = {}
  for position, each in ipairs(columns) do
    local index = 1
    local cell = each.cells[1] --[[@as string?]]
    while cell and (cell == "" or cell:find('["%c]') or cell:find(given.separator, 1, true)) do
      index = index + 1
      cell = each.cells[index] --[[@as string?]]
    end
    if body[index] then
      raw_rows[index] = raw_rows[index] or given.raw(body[index])
      each.quoted = raw_rows[index][position]:find('^"') ~= nil
    end
  end
end

---@param given tw.Rows
---@param options tw.TableOptions
---@return tw.Column[] columns at least one
function header.table_of(given, options)
  local rows, positions = header.filled(given)
  local place_name, unit = given.name, given.unit
  if #rows == 0 then
    check.fail("%s: the file is empty: a table needs a header and rows", given.name)
  end
  local head = header_of(given, rows, options.header)
  local first, names, width = head.last, head.names, head.width
  local last = last_among(rows, first)
  tell_skipped(given, rows, last + 1, #rows, "notes")
  local widest = given.separator and math.max(#names, #rows[first].cells) or math.huge
  local body = arrays.fill(last - first, function(i)
    return positions[first + i]
  end)
  for _, at in ipairs(body) do
    if width >= widest then
      break
    end
    width = math.max(width, math.min(width_at(given, at), widest))
  end
  limits.check(given.name, width * #body, limits.CELLS, "cells")
  if width > 1 then
    body = without_repeats(given, body, names)
  end
  -- The columns outlive the rows, so this function must not refer to them.
  local lines, header_line = arrays.pick(given.lines, body), rows[first].line
  local columns = header.columns(given.name, names, width, function(index)
    return ("%s: %s %d"):format(place_name, unit, lines[index] or header_line)
  end)
  if given.counts then
    check_widths(given, body, width, columns[1].place)
  end
  local cells = columns_at(given, body, width)
  for position, each in ipairs(columns) do
    each.cells, each.aliases = cells[position], head.aliases[position]
  end
  if given.raw then
    mark_quoted(given, positions[first], body, columns)
  end
  columns = publishers.tidied(columns)
  local notation = {
    decimal = options.decimal,
    separator = given.separator,
    columns = columns,
    typed = not given.separator,
    conventions = publishers.conventions(rows, head.first),
  }
  for _, each in ipairs(columns) do
    each.notation = notation
  end
  given.facts.header = rows[head.first].line
  return columns
end

return header
