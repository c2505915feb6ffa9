-- The columns that a layout is arranged by, from any of the ways to name them.
local Map = require("tilewright.model.map.class")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local numbers = require("tilewright.base.numbers")
local text = require("tilewright.base.text")

---@class tw.ProfileColumn
---@field values (number|string|false)[] for each region: a number or a category. False is missing.
---@field name? string of the map's column, if it is one
---@field weight number
---@field category boolean

---One source, or several: `"a=2,b"`, `{ "a", "b" }`, `{ a = 2, b = 1 }`, or a list of sources and
---of tables such as `{ values = source, weight = 2 }`.
---@alias tw.Profile tw.Source|table

local RULES = {
  values = { "string|table|function", required = true },
  name = "string",
  weight = "number",
  category = "boolean",
}

---Codes such as "01" count as the numbers that they spell. A column with no more words than numbers
---holds numbers with a mistake among them, which must be named.
---@param from tw.Column
---@return boolean
local function holds_categories(from)
  if not column.is_category(from) then
    return false
  end
  local words, figures = 0, 0
  for _, cell in ipairs(column.texts(from)) do
    if tonumber(cell) then
      figures = figures + 1
    elseif cell ~= "" and not numbers.is_missing(cell) then
      words = words + 1
    end
  end
  return words > figures
end

---@param map tw.Map
---@param given { values: tw.Source, name?: string, weight?: number, category?: boolean }
---@return tw.ProfileColumn
local function read(map, given)
  local from, name, weight = map:_column(given.values), given.name, given.weight or 1
  if type(given.values) == "string" then
    name = name or from.name
  end
  if not (type(weight) == "number" and weight >= 0 and weight <= 1e12) then
    check.fail(
      "the weight of %s must be a number from 0 to 1e12, not %s",
      name and text.quote(name) or "a column",
      tostring(weight)
    )
  end
  local category = given.category
  if category == nil then
    category = holds_categories(from)
  end
  if not category then
    return { values = column.numbers(from), name = name, weight = weight, category = false }
  end
  local values = lists.map(column.texts(from), function(cell)
    return cell ~= "" and cell
  end)
  return { values = values, name = name, weight = weight, category = true }
end

---@param map tw.Map
---@param word string a column's name, perhaps with "=WEIGHT"
---@return table
local function weighted_name(map, word)
  local name, weight = word:match("^(.+)=([^=]*)$")
  if not name or column.lookup(map._columns, word) then
    return { values = word }
  end
  return { values = name, weight = tonumber(weight) or text.quote(weight) }
end

---A name may hold commas, so the longest run of words that names a column is taken first.
---@param map tw.Map
---@param names string
---@return table[]
local function split(map, names)
  local words, found, first = {}, {}, 1
  for word in (names .. ","):gmatch("([^,]*),") do
    words[#words + 1] = word
  end
  while words[first] do
    for last = #words, first, -1 do
      local item = weighted_name(map, table.concat(words, ",", first, last))
      local is_column = type(item.weight) ~= "string" and column.lookup(map._columns, item.values)
      if is_column or last == first then
        found[#found + 1], first = item, last + 1
        break
      end
    end
  end
  return found
end

---Whether a table has an item for each region, and not for each column.
---@param map tw.Map
---@param list table
---@return boolean
local function is_source(map, list)
  if #list == 0 then
    return next(list) == nil
  elseif type(list[1]) ~= "string" then
    return type(list[1]) ~= "table" and type(list[1]) ~= "function"
  elseif #list ~= map.count then
    return tonumber(list[1]) ~= nil and not column.lookup(map._columns, list[1])
  end
  for _, item in ipairs(list) do
    local is_name = type(item) == "string"
      and not tonumber(item)
      and column.lookup(map._columns, weighted_name(map, item).values)
    if not (is_name or type(item) == "table" or type(item) == "function") then
      return true
    end
  end
  return false
end

---@param map tw.Map
---@param value tw.Profile
---@return table[]
local function items_of(map, value)
  if type(value) == "string" then
    return split(map, value)
  elseif type(value) == "function" or is_source(map, value) then
    return { { values = value } }
  end
  local items = {}
  for i, item in ipairs(value) do
    if type(item) == "string" then
      items[i] = weighted_name(map, item)
    elseif type(item) == "table" and #item == 0 then
      items[i] = check.options(("column %d of the value"):format(i), item, RULES)
    else
      items[i] = { values = item }
    end
  end
  for _, name in ipairs(check.keys(value, true)) do
    items[#items + 1] = { values = name, weight = value[name] }
  end
  return items
end

---The columns that a `value` stands for, with their weights. The result is a `value` too.
---@param value tw.Profile
---@param regions? integer[] keeps only these, in this order
---@return tw.ProfileColumn[]
---@usage map:profile("high=2,low,division")
function Map:profile(value, regions)
  check.value("the value", value, "string|table|function")
  check.value("map:profile: the regions", regions or {}, "table")
  local columns = lists.map(items_of(self, value), function(item)
    return read(self, item)
  end)
  if lists.sum(lists.field(columns, "weight")) == 0 then
    check.fail("every column of the value has the weight 0: give one a weight above 0")
  end
  if regions then
    for _, each in ipairs(columns) do
      each.values = lists.pick(each.values, regions)
    end
  end
  return columns
end
