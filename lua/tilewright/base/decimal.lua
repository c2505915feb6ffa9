-- Decides whether a column's decimal mark is a point or a comma. 1.234 and 1,234 could be either.
local check = require("tilewright.base.check")
local numbers = require("tilewright.base.numbers")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---What the columns of one file share.
---@class tw.Notation
---@field decimal? "point"|"comma" the user's word
---@field separator? string of its cells, if it is delimited text
---@field typed? boolean the file tells numbers from text
---@field columns tw.Column[]
---@field witnesses? table<string, tw.Column> for each mark, the first column that proves it
---@field conventions? tw.Conventions of its publisher

local decimal = {}

decimal.rule = { "string", choices = { "point", "comma" } }

---@param own tw.Column
---@return tw.Survey
function decimal.survey(own)
  own.survey = own.survey or numbers.survey(own.cells, own.notation and own.notation.conventions)
  return own.survey
end

---Whether the cells with commas could all be rising lists of whole numbers, such as "1,2".
---@param cells (string|number)[]
---@return boolean could
---@return boolean must one has three items
local function could_be_lists(cells)
  local could = true
  for _, cell in ipairs(cells) do
    if type(cell) == "string" and cell:find(",", 1, true) then
      if cell:find("^%d+, ?%d+, ?%d") then
        return true, true
      end
      local first, second = cell:match("^([1-9]%d*),([1-9]%d*)$")
      could = could and first ~= nil and tonumber(first) < tonumber(second)
    end
  end
  return could, false
end

---The mark that a column proves, if it is plainly one of numbers.
---@param witness tw.Column
---@param trusted boolean there is other reason to take "1,2" for a number
---@return "point"|"comma"|nil
local function proven_by(witness, trusted)
  local survey = decimal.survey(witness)
  local is_text = witness.literal or survey.code or 10 * survey.words > survey.count
  if is_text or not survey.point == not survey.comma then
    return nil
  elseif survey.point then
    return "point"
  end
  local could, must = could_be_lists(witness.cells)
  if not must and (trusted or not could) then
    return "comma"
  end
end

---The mark on which a file's columns agree, and one that shows it.
---@param notation tw.Notation
---@return "point"|"comma"|nil mark
---@return tw.Column? witness
local function agreed_mark(notation)
  if not notation.witnesses then
    notation.witnesses = {}
    for _, other in ipairs(notation.columns) do
      -- Semicolons between cells are themselves a sign of decimal commas.
      local mark = proven_by(other, notation.separator == ";")
      if mark and not notation.witnesses[mark] then
        notation.witnesses[mark] = other
      end
    end
  end
  local point, comma = notation.witnesses.point, notation.witnesses.comma
  if point and not comma then
    return "point", point
  elseif comma and not point then
    return "comma", comma
  end
end

---What the rest of its file says of a column that could be read either way.
---@param open tw.Column
---@param notation tw.Notation
---@param example string one of its cells
---@return "point"|"comma"|nil
local function mark_in_file(open, notation, example)
  local conventions, written = notation.conventions or {}, example:find(",") and "comma" or "point"
  if conventions.ungrouped then
    return written
  elseif conventions.decimal or not notation.separator then
    return conventions.decimal
  end
  local unjoined = open.origin and proven_by(open.origin, true)
  if unjoined then
    return unjoined
  end
  local mark, witness = agreed_mark(notation)
  if not witness or mark == written then
    return mark
  end
  local place, survey = open.place(decimal.survey(open).open), decimal.survey(witness)
  local shown = ("the column %s holds %s"):format(
    text.quote(witness.name),
    text.quote(witness.cells[survey[mark]])
  )
  if mark == "comma" and notation.separator == "," then
    report.warn(
      "%s: %s in the column %s is read with a decimal point, though %s: if the point marks thousands, give --decimal comma",
      place,
      text.quote(example),
      text.quote(open.name),
      shown
    )
    return "point"
  end
  report.note(
    "%s: %s in the column %s is read as thousands, since %s: if it is a fraction, give --decimal %s",
    place,
    text.quote(example),
    text.quote(open.name),
    shown,
    written
  )
  return mark
end

---@param own tw.Column
---@return "point"|"comma"
function decimal.mark_of(own)
  local survey, notation, name =
    decimal.survey(own), own.notation or { columns = {} }, text.quote(own.name)
  if survey.point and survey.comma then
    local format =
      "%s: the column %s holds %s, but also %s\n  write all its numbers with one decimal mark"
    local early, late = math.min(survey.point, survey.comma), math.max(survey.point, survey.comma)
    check.fail(
      format,
      own.place(late),
      name,
      text.quote(own.cells[late]),
      text.quote(own.cells[early])
    )
  elseif survey.point or survey.comma or not survey.open then
    return survey.comma and "comma" or "point"
  end
  local example = own.cells[survey.open]
  local told = notation.decimal or mark_in_file(own, notation, example)
  if told then
    return told
  elseif not example:find(",") and notation.separator ~= ";" then
    return "point"
  elseif notation.separator == "," then
    report.warn(
      "%s: the commas in %s, as in %s, are read as thousands: if they are decimal, give --decimal comma",
      own.place(survey.open),
      name,
      text.quote(example)
    )
    return "point"
  end
  local reading = numbers.read(example, survey.conventions)
  local format =
    "%s: %s in the column %s could be %s or %s\n  give --decimal point or --decimal comma"
  return check.fail(
    format,
    own.place(survey.open),
    text.quote(example),
    name,
    text.exact(reading.point),
    text.exact(reading.comma)
  )
end

return decimal
