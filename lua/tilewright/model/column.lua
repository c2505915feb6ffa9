-- A column keeps its cells as they were written, and knows where each came from. Numbers are
-- read from them only on demand, so that keys such as "01001" and "NA" stay what they are.
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local decimal = require("tilewright.base.decimal")
local lists = require("tilewright.base.lists")
local numbers = require("tilewright.base.numbers")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---@class tw.Column
---@field name string
---@field cells (string|number)[] "" is empty. It may be an array of `base.arrays`, which cannot change.
---@field place fun(index: integer): string the file and line of a cell
---@field whole? tw.Column the column of which this is a selection
---@field origin? tw.Column of a joined column: the table's, with the rows that were not joined
---@field aliases? string[] other names that find it
---@field how? string of a key that was derived from the column of its name
---@field parts? tw.Column[] of a key that spans several
---@field series? tw.SeriesPart
---@field from_script? boolean so its cells have their types, as in a file that has types
---@field quoted? boolean its file puts needless quotes around its cells, but not around all names
---@field literal? boolean a Table's text, which stays text though it may look like numbers
---@field notation? tw.Notation
---@field survey? tw.Survey this and the rest are worked out when first needed
---@field given? "text"|"numbers"
---@field mark? "point"|"comma"
---@field values? (number|false)[]
---@field doubted? boolean any doubts about its values have been told
---@field folded? string its name
---@field keys? tw.KeyIndex

local column = {}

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
  local computed = column.new(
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
  computed.from_script = true
  return computed
end

---@param from tw.Column
---@param indices integer[] 0 gives an empty cell
---@return tw.Column
function column.select(from, indices)
  local cells = {}
  if arrays.is(from.cells) then
    indices = arrays.of(indices)
    cells = arrays.pick(from.cells, indices, "")
  else
    for i, index in ipairs(indices) do
      cells[i] = from.cells[index] or ""
    end
  end
  local selection = column.new(from.name, cells, function(index)
    return from.place(indices[index])
  end)
  selection.whole, selection.series, selection.notation =
    from.whole or from, from.series, from.notation
  selection.aliases, selection.literal = from.aliases, from.literal
  selection.parts = from.parts
    and lists.map(from.parts, function(part)
      return column.select(part, indices)
    end)
  return selection
end

---@param cell string|number
---@return string
local function as_text(cell)
  return type(cell) == "number" and text.exact(cell) or cell --[[@as string]]
end

---@param from tw.Column
---@return string[] list a plain one, which may be changed
function column.texts(from)
  if arrays.is_text(from.cells) or from.survey and from.survey.plain then
    return arrays.list(from.cells)
  end
  return lists.map(from.cells, as_text)
end

---@param from tw.Column
---@return string[] array for a column that may be long
function column.packed_texts(from)
  if arrays.is_text(from.cells) then
    return from.cells
  end
  return arrays.map(from.cells, as_text)
end

---What the US Census's API gives in place of an estimate or a margin of error.
local CENSUS_GAPS =
  lists.set({ -222222222, -333333333, -555555555, -666666666, -888888888, -999999999 })

---@param from tw.Column
---@param index integer
---@return number|false|nil value false if it is missing, and nil if it is no number
local function number_at(from, index)
  local whole = from.whole or from
  local reading = numbers.read(from.cells[index], decimal.survey(whole).conventions)
  if from.notation and CENSUS_GAPS[reading] then
    return false
  elseif type(reading) ~= "table" then
    return reading
  end
  whole.mark = whole.mark or decimal.mark_of(whole)
  return reading[whole.mark]
end

---What some sources write for "missing".
local SENTINELS = lists.set({ -99, -999, -9999, -99999 })

---Empties the Census's marks for "missing", and tells of each cell that was not taken as written.
---@param from tw.Column
---@param values (number|false)[]
local function tell_of_flags(from, values)
  local survey, flagged, gap, trailing = decimal.survey(from.whole or from), {}, nil, nil
  local plain = decimal.survey(from).plain
  for i = 1, #values do
    local cell = plain and (values[i] or "") or from.cells[i]
    if CENSUS_GAPS[tonumber(cell) or false] then
      values[i], gap = false, gap or i
    elseif values[i] and not tonumber(cell) then
      local reading = numbers.read(cell, survey.conventions)
      if type(reading) == "table" and reading.flag then
        flagged[#flagged + 1] = i
      elseif tostring(cell):find("%d%-$") then
        trailing = trailing or i
      end
    end
  end
  local name, first = text.quote(from.name), flagged[1]
  if first then
    report.note(
      "%s: %s in the column %s is read as %s, without its flag (%s in all)",
      from.place(first),
      text.quote(from.cells[first]),
      name,
      text.exact(values[first]),
      text.count(#flagged, "flagged value")
    )
  end
  if gap then
    report.note(
      "%s: %s in the column %s is read as missing, as the US Census means it",
      from.place(gap),
      text.quote(from.cells[gap]),
      name
    )
  end
  if trailing then
    report.note(
      "%s: %s in the column %s is read as negative: if it is a bound, remove the minus",
      from.place(trailing),
      text.quote(from.cells[trailing]),
      name
    )
  end
end

---@param from tw.Column
---@param values (number|false)[]
local function warn_of_doubts(from, values)
  local units, name, marker = decimal.survey(from.whole or from).units, text.quote(from.name), nil
  if units[2] then
    report.warn(
      "%s: the column %s mixes %s, and only its numbers are read",
      from.place(1),
      name,
      text.list(units)
    )
  end
  for i = 1, #values do
    if values[i] and values[i] < 0 then
      if not SENTINELS[values[i]] then
        return
      end
      marker = marker or i
    end
  end
  if marker then
    report.warn(
      "%s: %s in the column %s counts as a value: if it means missing, empty the cell",
      from.place(marker),
      values[marker],
      name
    )
  end
end

---@param from tw.Column
---@return (number|false)[] list
local function read_numbers(from)
  local survey, whole = decimal.survey(from), from.whole or from
  if survey.plain and (not (survey.point or survey.open) or decimal.mark_of(whole) == "point") then
    return numbers.of_plain(from.cells)
  end
  local values = {}
  for i, cell in ipairs(from.cells) do
    values[i] = math.type(cell) and cell or number_at(from, i)
    if values[i] == nil then
      local format =
        "%s: the column %s holds %s, which is not a number\n  correct it, or leave the cell empty if the value is missing"
      check.fail(format, from.place(i), text.quote(from.name), text.quote(cell))
    end
  end
  return values
end

---@param from tw.Column
---@param quietly? boolean leaves doubts about the values to a later call
---@return (number|false)[] array false is missing
function column.packed_numbers(from, quietly)
  if not from.values then
    arrays.sweep(#from.cells)
    local values = read_numbers(from)
    if from.notation then
      tell_of_flags(from, values)
    end
    from.values, from.doubted = arrays.of(values), false
  end
  if from.notation and not (quietly or from.doubted) then
    from.doubted = true
    warn_of_doubts(from, from.values)
  end
  return from.values
end

---@param from tw.Column
---@param quietly? boolean
---@return (number|false)[] list a plain one, which may be changed. False is missing.
function column.numbers(from, quietly)
  return arrays.list(column.packed_numbers(from, quietly))
end

---Whether it holds numbers, and not codes with leading zeros. A selection answers as its whole.
---@param from tw.Column
---@return boolean
function column.is_numeric(from)
  local survey = decimal.survey(from.whole or from)
  return survey.count > 0 and not (survey.text or survey.code)
end

---Whether most cells are words or codes. Among numbers, the others are mistakes and not categories.
---@param from tw.Column
---@return boolean
function column.is_category(from)
  local survey = decimal.survey(from.whole or from)
  return survey.code or survey.words > 0 and survey.words >= survey.count
end

---Whether words, and no leading zeros, are what keeps it from being numbers.
---@param from tw.Column
---@return boolean
function column.has_words(from)
  local survey = decimal.survey(from.whole or from)
  return survey.text ~= nil and not survey.code
end

---How its file gives it. Words such as "n/a" among a file's numbers do not make it text.
---@param from tw.Column
---@return "text"|"numbers"|nil kind nil if the file has no types, as CSV has none
function column.given_as(from)
  local whole = from.whole or from
  if from.literal then
    return "text"
  elseif not (whole.from_script or whole.notation and whole.notation.typed) then
    return nil
  end
  if not whole.given then
    whole.given = "text"
    for _, cell in ipairs(whole.cells) do
      if type(cell) == "number" then
        whole.given = "numbers"
      elseif cell ~= "" and not numbers.is_missing(cell) then
        whole.given = "text"
        break
      end
    end
  end
  return whole.given
end

---A cell as a script sees it: a number, or nil if that is missing, or text.
---@param from tw.Column
---@param index integer
---@return string|number|nil
function column.cell(from, index)
  if column.is_numeric(from) then
    return number_at(from, index) or nil
  end
  return type(from.cells[index]) == "number" and text.exact(from.cells[index]) or from.cells[index]
end

---@param columns tw.Column[]
---@return string[]
function column.names(columns)
  return lists.fill(#columns, function(i)
    return columns[i].name
  end)
end

---The column of that name or, failing that, the only one that differs in case, spaces or accents.
---@param columns tw.Column[]
---@param name any
---@param exactly? boolean
---@return tw.Column?
---@return integer? position
function column.find(columns, name, exactly)
  for position, candidate in ipairs(columns) do
    if candidate.name == name then
      return candidate, position
    end
  end
  local folded, found = not exactly and type(name) == "string" and text.fold(name), nil
  for position, candidate in ipairs(folded and columns or {}) do
    candidate.folded = candidate.folded or text.fold(candidate.name)
    if candidate.folded == folded then
      found = found == nil and position
    end
  end
  return columns[found], found or nil
end

---The column that a user means: the one of that name, or else the only one with that alias.
---@param columns tw.Column[]
---@param name string
---@return tw.Column?
function column.lookup(columns, name)
  local found = column.find(columns, name)
  if found or type(name) ~= "string" then
    return found
  end
  for _, candidate in ipairs(columns) do
    if
      candidate.aliases and lists.index(lists.map(candidate.aliases, text.fold), text.fold(name))
    then
      if found then
        return nil
      end
      found = candidate
    end
  end
  return found
end

---@param columns tw.Column[]
---@param name string
---@param owner string the file or value that should have it
---@return tw.Column
function column.need(columns, name, owner)
  return column.lookup(columns, name)
    or check.unknown(owner .. " has no column", name, column.names(columns))
end

---One key that spans several columns.
---@param parts tw.Column[]
---@return tw.Column
function column.joined(parts)
  local texts = lists.map(parts, column.packed_texts)
  local own = column.new(
    table.concat(column.names(parts), ","),
    arrays.fill(#parts[1].cells, function(row)
      local cells = lists.field(texts, row)
      return table.concat(cells) ~= "" and table.concat(cells, "-") or ""
    end),
    parts[1].place
  )
  own.parts = parts
  if
    parts[1].whole
    and #lists.field(parts, "whole") == #parts
    and #parts[1].whole.cells == #parts[#parts].whole.cells
  then
    own.whole = column.joined(lists.field(parts, "whole"))
  end
  return own
end

---A column, or several as one key: a list of names, or names with commas between them.
---@param columns tw.Column[]
---@param names string|string[]
---@param owner string
---@return tw.Column
function column.named(columns, names, owner)
  if type(names) == "string" then
    local list = {}
    for name in (column.lookup(columns, names) and "" or names):gmatch("[^,]+") do
      list[#list + 1] = name
    end
    names = list[2] and list or { names }
  end
  local parts = lists.map(names, function(name)
    return column.need(columns, name, owner)
  end)
  return parts[2] and column.joined(parts)
    or parts[1]
    or check.fail("a key needs at least one column")
end

---@param from tw.Column
---@param index integer
---@param first integer where the same key was seen before
---@param advice string
local function refuse_duplicate(from, index, first, advice)
  local format = "%s: duplicate key %s in the column %s, first seen at %s\n  %s"
  local key = text.quote(as_text(from.cells[index]))
  check.fail(format, from.place(index), key, text.quote(from.name), from.place(first), advice)
end

---Raises unless each of the keys is there once.
---@param from tw.Column
---@param advice string
---@return table<string, integer> index_of
function column.index(from, advice)
  local index_of, keys = {}, column.texts(from)
  for i = 1, #keys do
    local key = keys[i]
    if key == "" then
      check.fail("%s: the key %s is empty\n  %s", from.place(i), text.quote(from.name), advice)
    elseif index_of[key] then
      refuse_duplicate(from, i, index_of[key], advice)
    end
    index_of[key] = i
  end
  return index_of
end

---Raises if a cell that is not empty is there twice.
---@param from tw.Column
---@param advise fun(): string
function column.check_unique(from, advise)
  local group_of, firsts = arrays.group(column.packed_texts(from))
  if #firsts == #group_of then
    return
  end
  for i, group in ipairs(group_of) do
    if firsts[group] < i and from.cells[i] ~= "" then
      refuse_duplicate(from, i, firsts[group], advise())
    end
  end
end

return column
