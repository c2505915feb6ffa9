-- What tells apart the rows of a long table that share a key: a unit, an indicator, a year.
local arrays = require("tilewright.base.arrays")
local column = require("tilewright.model.column")
local dates = require("tilewright.base.dates")
local is_named_as_key = require("tilewright.io.read.keys").is_named_as_key
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")
local where = require("tilewright.model.where")

local dimensions = {}

---@param group_of integer[]
---@param by tw.Column
---@return integer[] group_of split by the column's cells
---@return integer count of groups
local function split(group_of, by)
  local finer, firsts = arrays.split(group_of, by.cells)
  return finer, #firsts
end

---@param by tw.Column
---@return string[]
local function values_of(by)
  return (arrays.distinct(column.packed_texts(by)))
end

---@param by tw.Column
---@return boolean
local function holds_times(by)
  local values = values_of(by)
  for _, value in ipairs(values) do
    local number = tonumber(value)
    if number and (number % 1 ~= 0 or number < 1500 or number > 2200) then
      return false
    end
  end
  local ok, times = pcall(dates.times, arrays.list(values), nil, by.name)
  return not ok or times ~= nil -- it fails on dates whose order is open
end

---The conditions that choose among a region's rows. The others choose regions, once the table is joined.
---@param conditions string[]
---@param columns tw.Column[]
---@param key tw.Column
---@param options tw.JoinOptions
---@return string[]
function dimensions.conditions(conditions, columns, key, options)
  local chosen = {}
  local keys, group_of = arrays.distinct(column.packed_texts(key))
  local members = arrays.members(group_of, #keys)
  local keyless = members[arrays.index(keys, "") or 0] or { false }
  if #members + #keyless - 1 == #group_of and not options.time then
    return chosen
  end
  for _, condition in ipairs(conditions) do
    local by = column.lookup(columns, (where.parse(condition)))
    if by and by.name ~= key.name then
      local numeric, varies = column.is_numeric(by), select(2, split(group_of, by)) > #members
      -- A condition on amounts that are combined is meant for the result.
      local combined = options.duplicates
        and numeric
        and not holds_times(by)
        and #values_of(by) * #members > #group_of
      local of_rows = varies
        or #values_of(by) == 1
        or options.time and (numeric or by == column.lookup(columns, options.time))
      if of_rows and not combined then
        chosen[#chosen + 1] = condition
      end
    end
  end
  return chosen
end

---@param word string
---@return string word as a shell needs it
local function for_shell(word)
  if word:find("^[%w_.=:/+-]+$") then
    return word
  end
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

---The flags that would leave one row for each key.
---@param columns tw.Column[]
---@param key tw.Column
---@param time? tw.Column already taken as the time
---@return string advice empty, or ending in "or "
function dimensions.advice(columns, key, time)
  local group_of, firsts = arrays.group(key.cells)
  local count = #firsts
  if time then
    group_of, count = split(group_of, time)
  end
  local largest = {}
  for _, rows in ipairs(arrays.members(group_of, count)) do
    if #rows > #largest and key.cells[rows[1]] ~= "" then
      largest = rows
    end
  end
  -- Codes come first, since they are shorter to type than the labels that go with them.
  local ranks = lists.map(columns, function(by)
    return is_named_as_key(by) and 1 or 2
  end)
  local shown, flags, series = {}, {}, nil
  for _, by in ipairs(lists.pick(columns, lists.order(ranks))) do
    local values = count < #group_of and values_of(by) or {}
    local is_amount = column.is_numeric(by) and #values > #largest and not holds_times(by)
    if #values > 1 and #values <= 2 * #largest and not is_amount then
      local finer, more = split(group_of, by)
      if more > count then
        group_of, count = finer, more
        shown[#shown + 1] = ("%s (%s)"):format(text.quote(by.name), text.list(values, 4))
        local example = column.packed_texts(by)[largest[1]]
        flags[#flags + 1] = "--where " .. for_shell(by.name .. "=" .. example)
        if not (time or series) and holds_times(by) then
          series = ("; or --time %s makes a series"):format(for_shell(by.name))
        end
      end
    end
  end
  if #flags == 0 then
    return ""
  end
  return ("its rows differ in %s\n  choose among them, as with %s%s\n  or "):format(
    table.concat(shown, " and "),
    table.concat(flags, " "),
    series or ""
  )
end

return dimensions
