-- Delimited text as rows.
local arrays = require("tilewright.base.arrays")
local columns = require("tilewright.native.columns")
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local lists = require("tilewright.base.lists")

---A quote opens only at the start of a cell, and not as the inches of 5". One that is still open at
---the end hides all that follows it, since a sample may end within a long cell.
---@param sample string
---@return string sample without its quoted cells
local function unquoted(sample)
  local parts, from, at = {}, 1, sample:find('"', 1, true)
  while at do
    if at == from or sample:find("^[%s;|,]", at - 1) then
      parts[#parts + 1] = sample:sub(from, at - 1)
      at = sample:find('"', at + 1, true) or #sample
      from = at + 1
    end
    at = sample:find('"', at + 1, true)
  end
  parts[#parts + 1] = sample:sub(from)
  return table.concat(parts)
end

---The separator that most lines have equally often, outside quotes. Of two that tie, a comma is
---the more likely to be a decimal mark.
---@param content string
---@return string
local function separator_of(content)
  local lines, best, most = {}, ",", 0
  local start = content:sub(1, 262144):gsub("SRID=%d+;", "") -- PostGIS leaves this unquoted
  for line in unquoted(start):gmatch("[^\r\n]+") do
    if not line:find("^# ") then
      table.insert(lines, line)
    end
    if #lines == 200 then
      break
    end
  end
  for separator in ("\t;|,"):gmatch(".") do
    local having = {}
    for _, line in ipairs(lines) do
      local count = line:find(separator, 1, true) and select(2, line:gsub(separator, "")) or 0
      having[count] = (having[count] or 0) + 1
      -- A title or a footnote may add a line or two to the commas.
      local score = having[count]
        - (separator == "," and best ~= "," and most >= 2 and 0.5 + most / 4 or 0)
      if count > 0 and score > most then
        best, most = separator, score
      end
    end
  end
  return best
end

---Undoes what keeps a spreadsheet from running a cell as a formula, or from taking it for a number.
---@param cell string
---@return string
local function restored(cell)
  return cell:match("^'('*[=+%-@\t\r].*)") or cell:match('^="([^"]*)"$') or cell
end

---Rows stay in the text until they are asked for: a few to find the header, and the rest by column.
---@param content string
---@param separator string
---@return tw.Rows rows without their name and facts
local function rows_in(content, separator)
  local starts, lines, counts, widths = columns.csv_rows(content, separator)
  local guarded = content:find('="', 1, true)
    or content:find("'", 1, true) and content:find("'[=+%-@\t\r]")
  local rows = { lines = lines, counts = counts }
  if not content:find('=""', 1, true) then -- or else a cell may be empty once it is restored
    rows.widths = widths
  end
  function rows.columns(positions, width)
    local found = columns.csv_columns(content, separator, arrays.pick(starts, positions), width)
    if guarded then
      for position, cells in ipairs(found) do
        found[position] = arrays.map(cells, restored)
      end
    end
    return found
  end
  if content:find('"', 1, true) then
    function rows.raw(at)
      -- A quote that is tripled is still there once the row is parsed.
      local line = content:sub(starts[at] + 1, starts[at + 1]):gsub('"', '"""')
      return formats.parse_csv(line, separator)[1]
    end
  end
  local recent = setmetatable({}, { __mode = "v" })
  return setmetatable(rows, {
    __len = function()
      return #starts
    end,
    __index = function(_, at)
      local row = recent[at]
      if not row and starts[at] then
        row = formats.parse_csv(content:sub(starts[at] + 1, starts[at + 1]), separator)[1]
        row = guarded and lists.map(row, restored) or row
        recent[at] = row
      end
      return row
    end,
  })
end

---@param file tw.File
---@param options tw.TableOptions
---@return tw.Rows
return function(file, options)
  local content, from = encoding.text_of(file, options.encoding)
  local declared = content:match('^"?[sS][eE][pP]=(.)"?[\r\n]')
  local separator = declared or separator_of(content)
  -- A first line of "sep=", comments at the top, and the end mark of DOS are no rows.
  local skipped, start = 0, 1
  while
    (
      declared and skipped == 0
      or content:find("^# ", start)
        and not content:match("^[^\r\n]*", start):find("^# ?" .. separator)
    ) and start <= #content
  do
    start, skipped = content:match("^[^\r\n]*\r?\n?()", start), skipped + 1
  end
  content = (skipped > 0 or content:byte(-1) == 26)
      and ("\n"):rep(skipped) .. content:sub(start, content:byte(-1) == 26 and -2 or -1)
    or content
  arrays.sweep(#content // 8)
  local rows = files.about(file.name, rows_in, content, separator)
  rows.name, rows.unit, rows.separator = file.name, "line", separator
  rows.facts = { format = "delimited text", encoding = from, separator = separator }
  return rows
end
