-- The times of a map that a long table was joined to, and the map at one of them.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

local times = {}

---@param map tw.Map
---@return string[] labels in the order of time
function times.all(map)
  local labels, seen = {}, {}
  for _, column in ipairs(map._columns) do
    if column.series and not seen[column.series.label] then
      labels[#labels + 1], seen[column.series.label] = column.series.label, true
    end
  end
  return labels
end

---The map in which each series has its plain name, such as "income", and the values of one time.
---@param map tw.Map
---@param label string
---@return tw.Map
function times.at(map, label)
  local columns = {}
  for _, column in ipairs(map._columns) do
    if column.series and column.series.label == label then
      local plain = { name = column.series.name, folded = false, series = false, aliases = false }
      columns[#columns + 1] = check.merge(column, plain)
    end
  end
  return map:_with_columns(columns)
end

---Whether a value names a series, rather than only columns that the map has as it is.
---@param map tw.Map
---@param value tw.Profile
---@return boolean
function times.varies(map, value)
  local first = times.all(map)[1]
  if not first then
    return false
  end
  for _, column in ipairs(times.at(map, first):profile(value)) do
    if column.name and not lists.index(map.columns, column.name) then
      return true
    end
  end
  return false
end

---@param labels string[]
---@param label string
---@return integer
local function position_of(labels, label)
  local position = lists.index(labels, label)
    or check.fail(
      "there is no time %s: the table has %s, from %s to %s",
      text.quote(label),
      text.count(#labels, "time"),
      labels[1],
      labels[#labels]
    )
  return position --[[@as integer]]
end

---@param labels string[]
---@param item string a time, "FIRST..LAST", or "FIRST..LAST:N" for every Nth
---@return integer first
---@return integer last
---@return integer step
local function span_of(labels, item)
  local from, to = item:match("^(.-)%.%.(.+)$")
  if not from or lists.index(labels, item) then
    local only = position_of(labels, item)
    return only, only, 1
  end
  local stop, step = to:match("^(.+):0*([1-9]%d?%d?%d?%d?%d?)$")
  if not stop or lists.index(labels, to) then
    stop, step = to, "1"
  end
  local first, last = position_of(labels, from), position_of(labels, stop)
  if last < first then
    check.fail("the times %s run backwards: exchange them", text.quote(item))
  end
  return first, last, math.tointeger(tonumber(step)) --[[@as integer]]
end

---@param map tw.Map
---@param wanted? string|(string|number)[] times and ranges of them. Nil means all.
---@return string[] labels in the order of time, each once
function times.choose(map, wanted)
  local labels, chosen = times.all(map), {}
  if not wanted then
    return labels
  end
  local listed = type(wanted) == "table" and table.concat(lists.map(wanted, tostring), ",")
    or wanted
  for item in tostring(listed):gmatch("[^,]+") do
    local first, last, step = span_of(labels, item:match("^%s*(.-)%s*$"))
    for position = first, last, step do
      chosen[labels[position]] = true
    end
  end
  if not next(chosen) then
    check.fail("the list of times is empty: name one, such as %s", labels[1])
  end
  return lists.filter(labels, function(label)
    return chosen[label]
  end)
end

return times
