-- Delimited text as rows.
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")

---The separator that most lines have equally often, outside quotes. Of two that tie, a comma is
---the more likely to be a decimal mark.
---@param content string
---@return string
local function separator_of(content)
  local lines, best, most = {}, ",", 0
  local start = content:sub(1, 262144):gsub("SRID=%d+;", "") -- PostGIS leaves this unquoted
  for line in (start:find('"', 1, true) and start:gsub('"[^"]*"', "") or start):gmatch("[^\r\n]+") do
    lines[#lines + 1] = not line:find("^# ") and line or nil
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
  local rows = files.about(file.name, formats.parse_csv, content, separator)
  for _, row in ipairs((content:find("'", 1, true) or content:find("=", 1, true)) and rows or {}) do
    for k, cell in ipairs(row) do
      row[k] = restored(cell)
    end
  end
  rows.name, rows.unit, rows.separator = file.name, "line", separator
  rows.facts = { format = "delimited text", encoding = from, separator = separator }
  return rows
end
