-- Turns a long table, with a row for each region and time, into a wide one.
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local dates = require("tilewright.base.dates")
local dimensions = require("tilewright.io.join.dimensions")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---What a column of a series knows of it.
---@class tw.SeriesPart
---@field name string of the series
---@field label string of its time
---@field time number

---@param own tw.Column
---@param key_of integer[]
---@param firsts integer[]
---@return boolean
local function is_steady_text(own, key_of, firsts)
  for row, cell in ipairs(own.cells) do
    if cell ~= own.cells[firsts[key_of[row]]] then
      return false
    end
  end
  return not column.is_numeric(own)
end

---Each column becomes one for each time, named as in "income 2009", in the order of time. Text that
---never changes stays one column.
---@param path string
---@param columns tw.Column[]
---@param key tw.Column
---@param time tw.Column
---@param order? "dmy"|"mdy"
---@return tw.Column[] columns with the key first
return function(path, columns, key, time, order)
  local key_of, firsts = arrays.group(column.packed_texts(key))
  local labels, label_of = arrays.distinct(column.packed_texts(time))
  if #firsts * #labels * (#columns - 2) > limits.CELLS then
    local format =
      "%s: %s at %s make over %s values: name the column of times, or keep fewer columns"
    check.fail(
      format,
      path,
      text.count(#firsts, "key"),
      text.count(#labels, "time"),
      text.number(limits.CELLS)
    )
  end
  local slot_of, earliest = arrays.split(key_of, label_of)
  local blank = arrays.index(labels, "")
  for row, label in ipairs(label_of) do
    local first = earliest[slot_of[row]]
    if label == blank then
      check.fail("%s: the time %s is empty: fill it in", time.place(row), text.quote(time.name))
    elseif first < row and key.cells[row] ~= "" then
      local format =
        "%s: a second row for %s at %s, first seen at %s\n  %skeep one row for each region and time"
      check.fail(
        format,
        key.place(row),
        text.quote(key.cells[row]),
        text.quote(labels[label]),
        key.place(first),
        dimensions.advice(columns, key, time)
      )
    end
  end
  local rows = arrays.cross(key_of, #firsts, label_of, #labels)
  local times = dates.times(arrays.list(labels), order, path) or lists.range(#labels)
  local in_order = lists.order(times)
  local wide = { column.select(key, firsts) }
  for _, own in ipairs(columns) do
    if own ~= key and own ~= time and is_steady_text(own, key_of, firsts) then
      wide[#wide + 1] = column.select(own, firsts)
    elseif own ~= key and own ~= time then
      for _, label in ipairs(in_order) do
        local part = column.select(own, rows[label])
        part.name = own.name .. " " .. labels[label]
        part.aliases = column.is_numeric(own) and { labels[label] } or nil
        part.series = { name = own.name, label = labels[label], time = times[label] }
        wide[#wide + 1] = part
      end
    end
  end
  return wide
end
