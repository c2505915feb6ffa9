-- A column keeps its cells as they were written, and knows where each came from. Numbers are
-- read from them only on demand, so that keys such as "01001" and "NA" stay what they are.
local check = require("tilewright.util.check")
local lists = require("tilewright.util.lists")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

---@class tw.Column
---@field name string
---@field cells (string|number)[] "" is empty
---@field place fun(index: integer): string the file and line of a cell
---@field whole? tw.Column the column of which this is a selection
---@field numeric? boolean
---@field series? tw.SeriesPart
---@field dots_may_group? boolean its file may come from where 1.200 is over a thousand

local column = {}

local MISSING = {}
for mark in ("na n/a #n/a nan null none - – — . .. ..."):gmatch("%S+") do
  MISSING[mark] = true
end

---@param cell string|number
---@return number|false|nil false if it is missing, nil if it is no number
local function parse(cell)
  if type(cell) == "number" then
    return cell
  end
  local number = tonumber(cell)
  if number then
    return not (cell:find("x", 1, true) or cell:find("X", 1, true))
        and math.abs(number + 0.0) < math.huge
        and number
      or nil
  end
  cell = cell:match("^%s*(.-)%s*$"):lower()
  if cell == "" or MISSING[cell] then
    return false
  end
  return nil
end

---@param name string
---@param cells (string|number)[]
---@param place? fun(index: integer): string
---@return tw.Column
function column.new(name, cells, place)
  return {
    name = name,
    cells = cells,
    place = place or function(index)
      return "region " .. index
    end,
  }
end

---A column of values that a script gave. False, nil and NaN are missing.
---@param name string
---@param count integer
---@param value_at fun(index: integer): any
---@return tw.Column
function column.computed(name, count, value_at)
  return column.new(
    name,
    lists.fill(count, function(i)
      local value = value_at(i)
      if not value or value ~= value then
        return ""
      elseif type(value) == "string" or type(value) == "number" and value - value == 0 then
        return value
      end
      return check.value(("%s of region %d"):format(name, i), value, "string|number")
    end)
  )
end

---@param from tw.Column
---@param indices integer[] 0 gives an empty cell
---@return tw.Column
function column.select(from, indices)
  local cells = {}
  for i, index in ipairs(indices) do
    cells[i] = from.cells[index] or ""
  end
  local selection = column.new(from.name, cells, function(index)
    return from.place(indices[index])
  end)
  selection.whole, selection.series = from.whole or from, from.series
  return selection
end

---@param from tw.Column
---@return string[]
function column.texts(from)
  local texts = {}
  for i, cell in ipairs(from.cells) do
    texts[i] = type(cell) == "number" and text.exact(cell) or cell
  end
  return texts
end

---@param from tw.Column
---@return (number|false)[] false is missing
function column.numbers(from)
  local numbers = {}
  for i, cell in ipairs(from.cells) do
    numbers[i] = math.type(cell) and cell or parse(cell)
    if numbers[i] == nil then
      local advice = cell:find("^[%d%s.,'%%$€£+-]+$")
          and "write numbers plainly, as in 1234.5, with no unit or thousands separator"
        or "correct it, or leave the cell empty if the value is missing"
      local format = "%s: the column %s holds %s, which is not a number\n  %s"
      check.fail(format, from.place(i), text.quote(from.name), text.quote(cell), advice)
    end
  end
  local whole = from.whole or from
  local all = whole.dots_may_group and " " .. table.concat(whole.cells, "  ") .. " " or ""
  if all:find("%.") and not all:gsub(" %-?[1-9]%d?%d?%.%d%d%d ", ""):find("%.") then
    local format =
      "%s: the dots in %s, as in %s, are read as decimal points: if they group thousands, remove them"
    report.warn(
      format,
      whole.place(1):gsub(": line.*", ""),
      text.quote(from.name),
      all:match("%S+%.%S+")
    )
  end
  return numbers
end

---Whether it holds numbers, and not codes with leading zeros. A selection answers as its whole.
---@param from tw.Column
---@return boolean
function column.is_numeric(from)
  from = from.whole or from
  if from.numeric == nil then
    from.numeric = false
    for _, cell in ipairs(from.cells) do
      local number = parse(cell)
      if number == nil or type(cell) == "string" and cell:find("^0%d") then
        from.numeric = false
        break
      end
      from.numeric = from.numeric or number ~= false
    end
  end
  return from.numeric
end

---Whether most cells are words or codes. Among numbers, the others are mistakes and not categories.
---@param from tw.Column
---@return boolean
function column.is_category(from)
  local lead = 0
  for _, cell in ipairs(column.is_numeric(from) and {} or column.texts(from)) do
    local number = tonumber(cell) or cell:find("^[$€£%s+-]*%d[%d%s.,']*[%%€]?$")
    lead = lead + (cell == "" and 0 or number and not cell:find("^0%d") and -1 or 1)
  end
  return lead > 0
end

---A cell as a script sees it: a number, or nil if that is missing, or text.
---@param from tw.Column
---@param index integer
---@return string|number|nil
function column.cell(from, index)
  if column.is_numeric(from) then
    return parse(from.cells[index]) or nil
  end
  return from.cells[index]
end

---@param columns tw.Column[]
---@return string[]
function column.names(columns)
  return lists.fill(#columns, function(i)
    return columns[i].name
  end)
end

---@param columns tw.Column[]
---@param name string
---@return tw.Column?
---@return integer? position
function column.find(columns, name)
  for position, candidate in ipairs(columns) do
    if candidate.name == name then
      return candidate, position
    end
  end
end

---@param columns tw.Column[]
---@param name string
---@param owner string the file or value that should have it
---@return tw.Column
function column.need(columns, name, owner)
  return column.find(columns, name)
    or check.unknown(owner .. " has no column", name, column.names(columns))
end

---Raises unless each of the keys is there once.
---@param from tw.Column
---@param advice string
---@param may_be_empty? boolean
---@return table<string, integer> index_of
function column.index(from, advice, may_be_empty)
  local index_of = {}
  for i, key in ipairs(column.texts(from)) do
    if key == "" and not may_be_empty then
      check.fail("%s: the key %s is empty\n  %s", from.place(i), text.quote(from.name), advice)
    elseif index_of[key] and key ~= "" then
      local format = "%s: duplicate key %s in the column %s, first seen at %s\n  %s"
      local first = from.place(index_of[key])
      check.fail(format, from.place(i), text.quote(key), text.quote(from.name), first, advice)
    end
    index_of[key] = i
  end
  return index_of
end

return column
