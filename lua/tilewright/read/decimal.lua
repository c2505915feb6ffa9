-- Decides whether a column's decimal mark is a point or a comma. 1.234 and 1,234 could be either.
local check = require("tilewright.util.check")
local numbers = require("tilewright.read.numbers")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

---What the columns of one file share.
---@class tw.Notation
---@field decimal? "point"|"comma" the user's word
---@field separator? string of its cells, if it is delimited text
---@field typed? boolean the file tells numbers from text
---@field columns tw.Column[]
---@field hint? "point"|"comma"|false what its columns of numbers prove, if they agree

local decimal = {}

decimal.rule = { "string", choices = { "point", "comma" } }

---@param own tw.Column
---@return tw.Survey
function decimal.survey(own)
  own.survey = own.survey or numbers.survey(own.cells)
  return own.survey
end

---@param notation tw.Notation
---@return "point"|"comma"|false
local function hint_of(notation)
  if notation.hint == nil then
    local point, comma
    for _, other in ipairs(notation.columns) do
      local survey = decimal.survey(other)
      point, comma =
        point or survey.words < survey.count and survey.point,
        comma or survey.words < survey.count and survey.comma
    end
    notation.hint = not point ~= not comma and (point and "point" or "comma")
  end
  return notation.hint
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
  local example, told =
    own.cells[survey.open], notation.decimal or notation.separator and hint_of(notation)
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
  local reading = numbers.read(example)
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
