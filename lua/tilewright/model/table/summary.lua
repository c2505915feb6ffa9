-- A table as it is printed: its size, and its first rows and columns.
local Table = require("tilewright.model.table.class")
local lists = require("tilewright.base.lists")
local cells = require("tilewright.model.table.cells")
local text = require("tilewright.base.text")

---The most rows, and the most characters in a cell and in a line.
local ROWS, CELL, LINE = 5, 20, 96

---@param cell string|number
---@return string
local function shortened(cell)
  local shown = type(cell) == "string" and text.printable(cell, true)
    or (
      math.type(cell) == "integer" and "%d"
      or math.abs(cell --[[@as number]]) < 1e6 and "%.6g"
      or "%.12g"
    ):format(cell)
  if utf8.len(shown) > CELL then
    return shown:sub(1, utf8.offset(shown, CELL) - 1) .. "…"
  end
  return shown
end

---@param from tw.Column
---@return string[] lines its name and first cells, all of one width, with numbers to the right
local function aligned(from)
  local lines, width = { shortened(from.name) }, 0
  for row = 1, math.min(#from.cells, ROWS) do
    lines[row + 1] = shortened(from.cells[row])
  end
  for _, line in ipairs(lines) do
    width = math.max(width, utf8.len(line) or 0)
  end
  local to_right = cells.are_numbers(from)
  return lists.map(lines, function(line)
    local padding = (" "):rep(width - utf8.len(line))
    return to_right and padding .. line or line .. padding
  end)
end

---@return string
function Table:__tostring()
  local lines, shown = lists.fill(math.min(self.count, ROWS) + 1, ""), 0
  for _, each in ipairs(self._columns) do
    local block = aligned(each)
    if utf8.len(lines[1] .. block[1]) > LINE then
      break
    end
    for row, line in ipairs(lines) do
      lines[row] = line .. "  " .. block[row]
    end
    shown = shown + 1
  end
  if self.count > ROWS then
    lines[#lines + 1] = "  …"
  end
  if shown < #self._columns then
    local rest = table.move(self._columns, shown + 1, #self._columns, 1, {})
    lines[#lines + 1] = "  also " .. text.list(lists.field(rest, "name"))
  end
  return ("table of %s and %s\n%s"):format(
    text.count(self.count, "row"),
    text.count(#self._columns, "column"),
    (table.concat(lines, "\n"):gsub(" +%f[\n\0]", ""))
  )
end
