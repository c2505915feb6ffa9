-- Numbers, lists and names as messages and legends show them.
local text = {}

---@param digits string
---@return string
local function group_thousands(digits)
  return (
    digits:gsub("^(%-?)(%d+)", function(sign, whole)
      return sign .. whole:reverse():gsub("%d%d%d", "%0,"):gsub(",$", ""):reverse()
    end)
  )
end

---A number with thousands separators, rounded to some significant digits but never to tens.
---@param value number
---@param digits? integer 3 by default
---@return string
function text.number(value, digits)
  local size = math.abs(value)
  if value == 0 then
    return "0"
  elseif size >= 1e15 or size < 1e-6 then
    return ("%." .. (digits or 3) .. "g"):format(value)
  end
  local decimals = math.max(0, (digits or 3) - 1 - math.floor(math.log(size, 10)))
  local fixed = ("%." .. decimals .. "f"):format(value)
  return group_thousands(decimals > 0 and fixed:gsub("%.?0*$", "") or fixed)
end

---The shortest form that reads back as the same number.
---@param value number
---@return string
function text.exact(value)
  if value == 0 or math.type(value) == "integer" then
    return ("%d"):format(value)
  end
  local short = ("%.15g"):format(value)
  return tonumber(short) == value and short or ("%.17g"):format(value)
end

---"1 region", "3,108 regions".
---@param count integer
---@param noun string
---@param plural? string
---@return string
function text.count(count, noun, plural)
  return text.number(count) .. " " .. (count == 1 and noun or plural or noun .. "s")
end

---@param value any
---@return string
function text.quote(value)
  if type(value) ~= "string" then
    return tostring(value)
  end
  local cut = utf8.len(value) and utf8.offset(value, 61)
  local shown = cut and cut <= #value and value:sub(1, cut - 1) .. "…" or value:sub(1, 240)
  return '"' .. text.printable(shown, true) .. '"'
end

---Without spaces at its ends, the unbreakable ones too.
---@param value string
---@return string
function text.trim(value)
  local plain = value:find("\u{a0}", 1, true) and value:gsub("\u{a0}", " ") or value
  local first = plain:find("%S")
  return first and plain:match(".*%S", first) or ""
end

---Letters that are no base letter with an accent, but are typed as one.
local STROKED =
  { ["ø"] = "o", ["ł"] = "l", ["đ"] = "d", ["ı"] = "i", ["æ"] = "ae", ["œ"] = "oe" }

---Without case, spaces, or accents on Latin letters.
---@param value string
---@return string
function text.fold(value)
  if not value:find("[\128-\255]") then
    return (value:lower():gsub("[%s%c]", ""))
  end
  return (require("tilewright.native.formats").fold(value):gsub("[\xC3-\xC5].", STROKED))
end

---A key as it is compared if it matches nothing exactly: folded, without hyphens, dots or
---apostrophes between letters, and a number without idle zeros.
---@param key string
---@return string
function text.loosely(key)
  local folded =
    text.fold(key):gsub("’", "'"):gsub("^'(%d+)$", "%1"):gsub("(%a)[-.']%f[%a]", "%1")
  return ((folded:match("^(%d+)%.0*$") or folded):gsub("^0+(%w)", "%1"))
end

---Without anything that a terminal would obey, and valid UTF-8.
---@param value string
---@param one_line? boolean
---@return string
function text.printable(value, one_line)
  value = utf8.len(value) and value or value:gsub("[\128-\255]", "?")
  value = value:gsub(one_line and "%c" or "[\0-\8\11-\31\127]", " "):gsub("\xC2[\x80-\x9F]", " ")
  return (value:gsub("\xE2\x80[\xAA-\xAE]", ""):gsub("\xE2\x81[\xA6-\xA9]", ""))
end

---As text in HTML or XML.
---@param value string
---@return string
function text.markup(value)
  value = utf8.len(value) and value or value:gsub("[\128-\255]", "?")
  return (
    value:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" })
  )
end

---The first few, quoted, and how many more there are.
---@param items any[]
---@param most? integer 5 by default
---@return string
function text.list(items, most)
  local shown = {}
  for i = 1, math.min(#items, most or 5) do
    shown[i] = text.quote(items[i])
  end
  local more = #items > #shown and (" and %s more"):format(text.number(#items - #shown)) or ""
  return table.concat(shown, ", ") .. more
end

---Edits between two words, of which exchanging two letters is one.
---@param a string
---@param b string
---@return integer
local function distance(a, b)
  local before, last = {}, {}
  for j = 0, #b do
    last[j] = j
  end
  for i = 1, #a do
    local row = { [0] = i }
    for j = 1, #b do
      local change = a:byte(i) == b:byte(j) and 0 or 1
      row[j] = math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + change)
      if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
        row[j] = math.min(row[j], before[j - 2] + 1)
      end
    end
    before, last = last, row
  end
  return last[#b]
end

---The name that was probably meant, if any is close.
---@param word string
---@param names string[]
---@return string?
function text.nearest(word, names)
  word = word:sub(1, 80):lower()
  local best, least = nil, math.max(1, #word * 0.4) + 0.5
  for _, name in ipairs(names) do
    local lower = name:sub(1, 80):lower()
    local edits = distance(word, lower)
    if
      math.min(#word, #lower) >= 3 and (lower:find(word, 1, true) or word:find(lower, 1, true))
    then
      edits = math.min(edits, 1.4)
    end
    if edits < least then
      best, least = name, edits
    end
  end
  return best
end

return text
