-- Puts the labels of a series in time: years, quarters, months and days, however they are written.
local check = require("tilewright.base.check")
local text = require("tilewright.base.text")

local dates = {}

---The rule for a `date_order` option.
dates.rule = {
  "string",
  choices = { "dmy", "mdy" },
  value = "HOW",
  help = "whether the day or the month comes first in a date such as 03/04/2020",
}

local MONTHS = {}
for number, name in ipairs({
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
}) do
  MONTHS[name], MONTHS[name:sub(1, 3)], MONTHS[name:sub(1, 4)] = number, number, number
end

---@param year string
---@param month string|integer|nil
---@param day string|integer
---@return number? time in years, with every month as 31 days, which keeps the order
local function moment(year, month, day)
  local whole = tonumber(year)
  whole = #year <= 2 and whole + (whole < 50 and 2000 or 1900) or whole
  month, day = tonumber(month or 0), tonumber(day)
  if month >= 1 and month <= 12 and day >= 1 and day <= 31 then
    return whole + (month - 1 + (day - 1) / 31) / 12
  end
end

---Each form's pattern, and what its captures make. `dmy` says how to read 1/2/2020.
local FORMS = {
  { "^(%d%d%d%d)[-/.](%d%d?)[-/.](%d%d?)$", moment },
  { "^(%d%d%d%d)(%d%d)(%d%d)$", moment },
  {
    "^(%d%d%d%d)[-/m](%d%d?)$",
    function(year, month)
      return moment(year, month, 1)
    end,
  },
  {
    "^(%d%d?)[-/](%d%d%d%d)$",
    function(month, year)
      return moment(year, month, 1)
    end,
  },
  {
    "^(%d%d%d%d)[- ]?q([1-4])$",
    function(year, quarter)
      return moment(year, 3 * quarter - 2, 1)
    end,
  },
  {
    "^q([1-4])[-/ ]?(%d%d%d%d)$",
    function(quarter, year)
      return moment(year, 3 * quarter - 2, 1)
    end,
  },
  {
    "^(%d%d?)[- .]+(%a+)[- .,]+(%d%d+)$",
    function(day, month, year)
      return moment(year, MONTHS[month], day)
    end,
  },
  {
    "^(%a+)[ .]+(%d%d?)[, ]+(%d%d%d%d)$",
    function(month, day, year)
      return moment(year, MONTHS[month], day)
    end,
  },
  {
    "^(%a+)[- .]+(%d%d+)$",
    function(month, year)
      return moment(year, MONTHS[month], 1)
    end,
  },
  {
    "^(%d%d%d%d)[- ](%a+)$",
    function(year, month)
      return moment(year, MONTHS[month], 1)
    end,
  },
  {
    "^(%a+)%.?$",
    function(month)
      return moment("2000", MONTHS[month], 1)
    end,
  },
}

---@param label string
---@return number? time if the day comes first, where that is open
---@return number? time if the month does
local function read(label)
  label = label:lower()
  local date, hours, minutes, rest = label:match("^(.-)[t ]+(%d%d?):(%d%d)(.*)$")
  local clock = 0
  if date then
    hours = rest:find("[ap]m") and hours % 12 + (rest:find("pm") and 12 or 0) or hours
    label, clock = date, (hours + (minutes + (rest:match("^:(%d%d)") or 0) / 60) / 60) / (24 * 372)
  end
  local first, second, year = label:match("^(%d%d?)[-/.] ?(%d%d?)[-/.] ?(%d%d+)$")
  if first then
    local dmy, mdy = moment(year, second, first), moment(year, first, second)
    return dmy and dmy + clock, mdy and mdy + clock
  end
  for _, form in ipairs(FORMS) do
    local time = label:find(form[1]) and form[2](label:match(form[1]))
    if time then
      return time + clock, time + clock
    end
  end
end

---@param labels string[]
---@param reading fun(label: string): number?
---@return number[]?
local function all(labels, reading)
  local times = {}
  for i, label in ipairs(labels) do
    times[i] = reading(label)
    if not times[i] or math.abs(times[i]) > 1e15 then
      return nil
    end
  end
  return times
end

---@param labels string[]
---@param order? "dmy"|"mdy"
---@param where string for the error, if it is needed and missing
---@return number[]? times nil unless all are dates, or all are numbers
function dates.times(labels, order, where)
  local dmy = all(labels, read)
  local mdy = all(labels, function(label)
    return (select(2, read(label)))
  end)
  for i, label in ipairs(dmy and mdy and not order and labels or {}) do
    if dmy[i] ~= mdy[i] then
      local format = "%s: in dates such as %s, either the day or the month could come first\n"
        .. "  set the date order to dmy or mdy"
      check.fail(format, where, text.quote(label))
    end
  end
  if order and (dmy or mdy) and not (order == "dmy" and dmy or order == "mdy" and mdy) then
    check.fail("%s: its dates cannot be read as %s: leave out the date order", where, order)
  end
  return order == "mdy" and mdy or dmy or mdy or all(labels, tonumber)
end

return dates
