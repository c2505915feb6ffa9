-- Numbers as people write them: with separators, units, and marks for "missing".
local arrays = require("tilewright.base.arrays")
local plain_numbers = require("tilewright.native.columns").plain_numbers

local numbers = {}

local MISSING = {}
for mark in
  ([[na n/a n.a. n.a #n/a #n/a! #div/0! #value! #null! #ref! #num! #name? #nv nan null none nil missing unknown nd n.d. n/d
  k.a. s.o. <na> \n - -- --- – — − . .. ... … : ? * ** *** **** ***** / n x (x) [x] [c] [z] [u] (d) (s) (na) (n/a) nodata notavailable suppressed]]):gmatch(
    "%S+"
  )
do
  MISSING[mark] = true
end

local SPACES = { "\u{a0}", "\u{202f}", "\u{2009}", "\u{2007}" }
local UNITS, UNIT_STARTS = { "%", "‰" }, { [""] = true }
for unit in
  ("US$ R$ A$ C$ NZ$ HK$ MX$ $ € £ ¥ ￥ ₹ ₩ ₽ ₺ ₪ ₦ ₱ ₫ ฿ USD EUR GBP CHF JPY CAD AUD SEK NOK DKK PLN CZK kr. kr zł Kč Ft"):gmatch(
    "%S+"
  )
do
  UNITS[#UNITS + 1], UNIT_STARTS[unit:match("^[A-Za-z]*")] = unit, true
end

---@param cell string
---@return number?
local function plain(cell)
  local number = tonumber(cell)
  return number and not cell:find("[xX]") and number - number == 0 and number or nil
end

---@param cell string
---@return string digits with their separators
---@return integer sign
---@return string? unit
local function bare(cell)
  if cell:find("[\128-\255]") then
    for _, space in ipairs(SPACES) do
      cell = cell:gsub(space, " ")
    end
  end
  cell = cell:gsub("−", "-"):gsub("–", "-"):gsub("’", "'"):match("^%s*(.-)%s*$")
  local sign, found, bracketed = 1, nil, cell:match("^%((.*)%)$")
  cell = bracketed or cell
  if cell:find("[^%d.,' +-]") then
    for _, unit in ipairs(UNITS) do
      local first, last = cell:find(unit, 1, true)
      if
        first
        and not found
        and (not cell:sub(1, first - 1):find("%d") or not cell:find("%d", last))
      then
        found, cell = unit, (cell:sub(1, first - 1) .. cell:sub(last + 1)):match("^%s*(.-)%s*$")
      end
    end
  end
  bracketed, cell = bracketed or cell:match("^%((.*)%)$"), cell:match("^%((.*)%)$") or cell
  local lead, digits, trail = cell:match("^([+-]?) *(.-)(%-?)$")
  if bracketed or lead == "-" or trail == "-" then
    sign = -1
  end
  return #lead + #trail + (bracketed and 1 or 0) > 1 and "" or digits, sign, found
end

---@param digits string
---@param mark "."|","
---@return number?
local function with_mark(digits, mark)
  local whole, rest = digits:match(mark == "." and "^([%d,' ]*)(.*)$" or "^([%d.' ]*)(.*)$")
  local separator = whole:match("%D")
  if separator then
    local groups = whole:gsub("%" .. (separator == " " and "s" or separator), "_")
    local middle = groups:match("^[1-9]%d?%d?(.*)_%d%d%d$")
    -- India groups by twos before the last three.
    if
      not middle
      or middle:gsub("_%d%d%d", "") ~= ""
        and (middle:gsub("_%d%d", "") ~= "" or groups:find("^%d%d%d"))
    then
      return nil
    end
  end
  rest = mark == "," and rest:gsub("^,", ".") or rest
  return not rest:find("^[+-]") and plain(whole:gsub("%D", "") .. rest) or nil
end

---@param cell string
---@return boolean
local function is_missing(cell)
  local word = cell:lower():gsub("%s", ""):gsub("\u{a0}", "")
  return word == "" or MISSING[word] == true or word:find("^:[%l@|]%l?[%l@|]?%l?$") ~= nil
end

numbers.is_missing = is_missing

---@class tw.Reading
---@field point? number what it is if the decimal mark is a point
---@field comma? number and if it is a comma
---@field unit? string
---@field flag? string what a publisher wrote beside the number, such as "p" for provisional

---@param cell string
---@return number|false|tw.Reading|nil reading
local function read_unflagged(cell)
  local number = #cell < 400 and plain(cell)
  if number and not cell:find(".", 1, true) then
    return number
  elseif number and not cell:find("^%s*[+-]?[1-9]%d?%d?%.%d%d%d%s*$") then
    return { point = number }
  elseif #cell > 60 then
    return nil
  elseif not UNIT_STARTS[cell:match("^[A-Za-z]*")] then
    if is_missing(cell) then
      return false
    end
    return nil
  end
  local digits, sign, unit = bare(cell)
  local point, comma = with_mark(digits, "."), with_mark(digits, ",")
  if point or comma then
    return { point = point and sign * point, comma = comma and sign * comma, unit = unit }
  end
  if
    is_missing(cell)
    or unit and digits == "" and cell:find("-", 1, true) and not cell:find("%d")
  then
    return false
  end
end

---A number and its flag. The letters are those of Eurostat and Destatis, without "m", which could
---mean millions. The US Census writes + after an open top class, and ± before a margin of error.
local FLAGGED = {
  "^(.*[%d%%]) +([bcdefinprsuz][bcdefinprsuz]?[bcdefinprsuz]?[bcdefinprsuz]?)%s*$",
  "^(.*[%d%%]) +(%l*[@|]%u)%s*$",
  "^(.*[%d%%]) *(%[%l%l?%])%s*$",
  "^(.*[%d%%]) *(%(%l%l?%))%s*$",
  "^(.*[%d%%]) *(%*+)%s*$",
  "^(.*[%d%%]) *(†)%s*$",
  "^(.*%d)(%+)%s*$",
}

---How a publisher departs from the usual ways of writing numbers.
---@class tw.Conventions
---@field decimal? "point"|"comma" where a cell could be read either way
---@field ungrouped? boolean thousands are never separated
---@field flags? boolean letters after a number are always flags
---@field bounds? boolean "2,500-" is an open bottom class, and not negative
---@field brackets? boolean "(12)" is uncertain, and not negative

---@param cell string
---@param conventions? tw.Conventions
---@return string? number
---@return string? flag
local function split_flag(cell, conventions)
  if conventions and conventions.bounds and cell:find("%d%-$") then
    return cell:sub(1, -2), "-"
  elseif conventions and conventions.brackets and cell:find("^%(.*%d%)$") then
    return cell:sub(2, -2), "()"
  elseif cell:find("^±") then
    return cell:sub(#"±" + 1), "±"
  elseif #cell > 60 or cell:find("%d$") or not cell:find("%d") then
    return nil
  end
  for _, pattern in ipairs(FLAGGED) do
    local number, flag = cell:match(pattern)
    if number and flag ~= "bn" then
      return number, flag
    end
  end
end

---@param cell string
---@return string cell with ASCII for the full-width digits and signs of East Asian text
local function narrowed(cell)
  if not cell:find("\xEF\xBC", 1, true) then
    return cell
  end
  local narrow = cell:gsub("\xEF\xBC([\x81-\x99])", function(last)
    return string.char(last:byte() - 0x60)
  end)
  return (narrow:gsub("\u{3000}", " "))
end

---@param cell string|number
---@param conventions? tw.Conventions
---@return number|false|tw.Reading|nil reading false if it is missing, and nil if it is no number
function numbers.read(cell, conventions)
  if type(cell) == "number" then
    return cell
  end
  cell = narrowed(cell)
  local number, flag = split_flag(cell, conventions)
  if not number then
    return read_unflagged(cell)
  end
  local reading = read_unflagged(number)
  if type(reading) == "number" then
    return { point = reading, comma = reading, flag = flag }
  elseif reading then
    reading.flag = flag
    return reading
  end
end

---@class tw.Survey what a column's cells prove
---@field point? integer the first that needs a decimal point
---@field comma? integer the first that needs a decimal comma
---@field open? integer the first that either would change
---@field text? integer the first that is no number
---@field code? boolean one has a leading zero
---@field count integer of numbers
---@field words integer cells that are neither numbers nor missing
---@field units string[]
---@field conventions? tw.Conventions by which it was read
---@field plain? boolean all are empty, or text as a program writes numbers

---Of a column's different cells, which a long table repeats many times.
local MOST_REMEMBERED = 10000

---Whether flagged cells are rather the names of classes, such as "65+" or "2 b".
---@param cells (string|number)[]
---@param flagged integer[] their rows
---@param found tw.Survey
---@return boolean
local function are_classes(cells, flagged, found)
  if found.conventions and found.conventions.flags then
    return false
  elseif found.words + #flagged < found.count or found.words == 0 and #flagged < found.count then
    return false
  end
  local shared = tostring(cells[flagged[1]]):match(" %l+$")
  for _, row in ipairs(flagged) do
    local flag = tostring(cells[row]):match("^%d%d?(%D+)$")
    if not flag and found.words == 0 then
      return false
    elseif flag ~= shared then
      shared = nil
    end
  end
  return not shared
end

---@param cells (string|number)[]
---@param conventions? tw.Conventions
---@return tw.Survey
function numbers.survey(cells, conventions)
  local count, point, open = plain_numbers(cells)
  if count then
    return { count = count, words = 0, units = {}, point = point, open = open, plain = true }
  end
  local found, seen, flagged =
    { count = 0, words = 0, units = {}, conventions = conventions }, {}, {}
  local words, remembered = {}, 0
  for i, cell in ipairs(cells) do
    if i % 16384 == 0 then
      arrays.sweep(i)
    end
    local reading = seen[cell]
    if reading == nil and not words[cell] then
      reading = numbers.read(cell, conventions)
      if remembered < MOST_REMEMBERED then
        seen[cell], words[cell], remembered = reading, reading == nil, remembered + 1
      end
    end
    if reading == nil then
      found.text, found.words = found.text or i, found.words + 1
    elseif reading then
      found.count, found.code =
        found.count + 1, found.code or type(cell) == "string" and narrowed(cell):find("^0%d") ~= nil
    end
    if type(reading) == "table" then
      local kind = not reading.comma and "point"
        or not reading.point and "comma"
        or reading.point ~= reading.comma and "open"
      found[kind or "neither"] = found[kind or "neither"] or i
      if reading.unit and not found.units[reading.unit] then
        found.units[#found.units + 1], found.units[reading.unit] = reading.unit, true
      end
      if reading.flag == "+" and not conventions then
        return numbers.survey(cells, { bounds = true }) -- beside "250,000+", "2,500-" is a class too
      elseif reading.flag then
        flagged[#flagged + 1] = i
      end
    end
  end
  if flagged[1] and are_classes(cells, flagged, found) then
    found.text, found.count, found.words =
      found.text or flagged[1], found.count - #flagged, found.words + #flagged
  end
  return found
end

---@param cells string[] whose survey is `plain`
---@return (number|false)[] values with a decimal point
function numbers.of_plain(cells)
  return (select(4, plain_numbers(cells, true)))
end

return numbers
