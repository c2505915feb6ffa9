-- The types of values, as they are written on the command line.
local check = require("tilewright.base.check")
local definition = require("tilewright.model.tiles.definition")
local errors = require("tilewright.app.cli.errors")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

local words = {}

---@param word string
---@return (string|number)[]
function words.list(word)
  local values = {}
  for item in word:gmatch("[^, ]+") do
    values[#values + 1] = tonumber(item) or item
  end
  return values
end

---Names with commas between them. They may hold spaces, and a comma after a backslash.
---@param word string
---@return string[]
function words.names(word)
  local names = {}
  for name in word:gsub("\\,", "\0"):gmatch("[^,]+") do
    names[#names + 1] = name:match("^%s*(.-)%s*$"):gsub("\0", ",")
  end
  return names
end

---A palette's name, a list of colours, or colours by name as in "Left=red,Right=#27c".
---@param word string
---@return string|string[]|nil palette
---@return table<string, string>? named
function words.palette(word)
  local named = {}
  if word:find("=") then
    for _, item in ipairs(words.names(word)) do
      local name, colour = item:match("^(.-)%s*=%s*([^=]*)$")
      if not name then
        errors.wrong_usage("--palette: %s needs a name, as in Left=red", text.quote(item))
      end
      named[name] = colour
    end
  end
  if next(named) then
    return nil, named
  end
  return word:find("[#,]") and words.names(word) or word
end

---@param word string
---@return table<string, number>?
local function weights(word)
  local found = {}
  for _, item in ipairs(words.list(word)) do
    local name, weight = tostring(item):match("^(.-)=(.*)$")
    if not (weight and tonumber(weight)) then
      return nil
    end
    found[name] = tonumber(weight)
  end
  return found
end

---@param word string
---@return integer[]?
local function size(word)
  local columns, rows = word:lower():gsub("×", "x"):match("^0*([1-9]%d*)x0*([1-9]%d*)$")
  return columns and { tonumber(columns), tonumber(rows) }
end

---@param word string
---@return number[]?
local function range(word)
  local ends = words.list(word)
  if #ends == 2 and type(ends[1]) == "number" and type(ends[2]) == "number" then
    return ends
  end
end

---@param word string
---@return integer[]?
local function fraction(word)
  local k, n = word:match("^(%d%d?%d?%d?%d?%d?)/(%d%d?%d?%d?%d?%d?)$")
  if k and tonumber(k) >= 1 and tonumber(k) <= tonumber(n) then
    return { tonumber(k), tonumber(n) }
  end
end

---@param word string
---@return tw.Point|string
local function place(word)
  local x, y = word:match("^([^,]+),([^,]+)$")
  if x and tonumber(x) and tonumber(y) then
    return { x = tonumber(x), y = tonumber(y) }
  end
  return word
end

---@param word string
---@return string name of a built-in tiling, or of a file
local function tiling(word)
  if definition.is_file(word) then
    return word
  elseif not lists.index(tilings.names, word:lower()) then
    errors.wrong_usage(
      "--tile cannot be %s: %s\n  a tiling of your own is a .lua or .json file",
      text.quote(word),
      check.advice(word, tilings.names)
    )
  end
  return word:lower()
end

---@class tw.WordType
---@field value? string what --help calls it, if not the flag's name
---@field parse? fun(word: string): any gives nil for a word that is not of this type
---@field wanted? string what a message then asks for
---@field example? string

---The types that a parameter can have.
---@type table<string, tw.WordType>
words.TYPES = {
  string = {},
  boolean = {},
  number = { value = "X" },
  integer = { value = "N" },
  file = { value = "FILE" },
  output = { value = "FILE" },
  column = { value = "COL" },
  palette = { value = "NAME" },
  columns = { value = "A,B,C", parse = words.names },
  names = { value = "A,B,C", parse = words.names },
  place = { value = "WHERE", parse = place },
  tiling = { value = "TILING", parse = tiling },
  weights = { value = "NAME=W", parse = weights, wanted = "weights by name", example = "a=2,b=0" },
  size = { value = "WxH", parse = size, wanted = "columns x rows", example = "17x23" },
  range = { value = "LOW,HIGH", parse = range, wanted = "two numbers", example = "0,100" },
  fraction = {
    value = "K/N",
    parse = fraction,
    wanted = "K/N, with K from 1 to N",
    example = "2/8",
  },
}

---Whether a parameter's word stands for more than one plain value.
---@param param tw.Param
---@return boolean
function words.is_compound(param)
  return param.list or words.TYPES[param.type or "string"].parse ~= nil
end

---@param param tw.Param
---@param word string
---@return any[]
local function parse_list(param, word)
  local kind = param.type or "string"
  local is_numeric = kind == "number" or kind == "integer"
  local ok, items = pcall(
    check.value,
    "each value of --" .. param[1],
    is_numeric and words.list(word) or words.names(word),
    {
      (is_numeric and kind or "string") .. "|table",
      list = true,
      choices = param.choices,
      min = param.min,
      max = param.max,
    }
  )
  return ok and items or errors.wrong_usage("%s", items)
end

---The value of a compound parameter. Anything else, and a value that a recipe has made itself, is
---returned as it is.
---@param param tw.Param
---@param given any a word, or those of a repeated flag
---@return any
function words.parse(param, given)
  if param.many and type(given) == "table" and given[1] and words.is_compound(param) then
    given = table.concat(given, ",")
  end
  if type(given) ~= "string" or not words.is_compound(param) then
    return given
  elseif param.list then
    return parse_list(param, given)
  end
  local known = words.TYPES[param.type]
  return known.parse(given)
    or errors.wrong_usage(
      "--%s must be %s, as in %s, not %s",
      param[1],
      known.wanted,
      param.example or known.example,
      text.quote(given)
    )
end

return words
