-- The variables that glyphs show, and their values for any set of regions.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local dates = require("tilewright.base.dates")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local shared = require("tilewright.base.shared")
local text = require("tilewright.base.text")

---@class tw.GlyphData
---@field map tw.Map
---@field names string[] of the variables
---@field columns (number|false)[][] each variable's value in each region
---@field places (fun(region: integer): string)[] where those were written
---@field aggregate "mean"|"sum"|"frequency"
---@field weights? number[]
---@field weighted_by? string
---@field lines string[] in a line chart the variables are so many lines, one after the other
---@field times string[] the labels along each
---@field along number[] where those lie, from 0 to 1
---@field is_series boolean

local data = {}

local MOST_CATEGORIES = 24

---@param map tw.Map
---@param name string
---@return tw.Column[]
local function columns_named(map, name)
  local found, first, last = { (column.find(map._columns, name)) }, name:match("^(.-)%.%.(.+)$")
  for _, own in ipairs(found[1] and {} or map._columns) do
    found[#found + 1] = own.series and own.series.name:lower() == name:lower() and own or nil
  end
  if not found[1] and first then
    local from = select(2, column.find(map._columns, map:_column(first).name))
    local to = select(2, column.find(map._columns, map:_column(last).name))
    if to < from then
      check.fail(
        "%s comes before %s in the table: exchange them",
        text.quote(last),
        text.quote(first)
      )
    end
    return table.move(map._columns, from, to, 1, {})
  end
  return found[1] and found or { map:_column(name) }
end

---A variable for each category, which is 1 in the regions that have it.
---@param columns tw.Column[]
---@return tw.Column[]
local function by_category(columns)
  local counted = {}
  for _, own in ipairs(columns) do
    local cells = column.texts(own)
    local kinds = shared.values("counted", own, check.keys(lists.set(cells), true))
    if #kinds > MOST_CATEGORIES + (kinds[1] == "" and 1 or 0) then
      local format = "%s has %s, and a glyph can count %d: choose another column"
      check.fail(
        format,
        text.quote(own.name),
        text.count(#kinds, "category", "categories"),
        MOST_CATEGORIES
      )
    end
    for _, kind in ipairs(kinds) do
      counted[#counted + 1] = kind ~= ""
          and column.new(
            #columns > 1 and own.name .. ": " .. kind or kind,
            lists.map(cells, function(cell)
              return cell == "" and "" or cell == kind and 1 or 0
            end),
            own.place
          )
        or nil
    end
  end
  return counted
end

---Columns such as "y2001" and "y2002" are times of a line "y".
---@param columns tw.Column[]
---@param order? "dmy"|"mdy"
---@return tw.SeriesPart[] parts
---@return boolean dated
local function wide_parts(columns, order)
  local names = column.names(columns)
  local prefix = names[1]:match("^%D*")
  local times, labels = dates.times(names, order, "the columns' names"), names
  if not times then
    labels = lists.map(names, function(name)
      return name:sub(1, #prefix) == prefix and name:sub(#prefix + 1) or ""
    end)
    times = dates.times(labels, order, "the columns' names")
  end
  local name = times and labels ~= names and prefix:match("^(.-)[%s_.-]*$") or ""
  return lists.fill(#names, function(k)
    return {
      name = #name > 1 and name or "Value",
      label = (times and labels or names)[k],
      time = times and times[k] or k,
    }
  end),
    times ~= nil and #times > 2
end

---@param own tw.GlyphData
---@param columns tw.Column[]
---@param order? "dmy"|"mdy"
---@return tw.Column[] columns in the order of time
local function set_times(own, columns, order)
  local parts, long = {}, true
  for k, one in ipairs(columns) do
    parts[k], long = one.series or {}, long and one.series and true or false
  end
  local _, members, lines = lists.group(lists.field(long and parts or {}, "name"))
  for _, line in ipairs(members) do
    long = long and #line == #members[1]
  end
  own.is_series = long
  if not long then
    parts, own.is_series = wide_parts(columns, order)
    local in_order = lists.order(lists.field(parts, "time"))
    columns, parts, lines =
      lists.pick(columns, in_order), lists.pick(parts, in_order), { parts[1].name }
  end
  parts = table.move(parts, 1, #parts // #lines, 1, {})
  local start, span = parts[1].time, parts[#parts].time - parts[1].time
  own.lines, own.times = lines, lists.field(parts, "label")
  own.along = lists.map(parts, function(part)
    return span > 0 and (part.time - start) / span or 0.5
  end)
  return columns
end

---@param map tw.Map
---@param source tw.Source
---@return number[]
local function weights_of(map, source)
  local own = map:_column(source, "weighted_by")
  local weights = column.numbers(own)
  for region, weight in ipairs(weights) do
    if weight and weight < 0 then
      check.fail("%s: the weight %s is negative: correct it", own.place(region), text.exact(weight))
    end
    weights[region] = weight or 0
  end
  if lists.sum(weights) == 0 then
    check.fail(
      "%s is 0 or missing everywhere, and cannot weigh a mean: choose another",
      text.quote(own.name)
    )
  end
  return weights
end

---@param map tw.Map
---@param options tw.DataOptions
---@return tw.GlyphData
function data.of(map, options)
  local columns = {}
  for _, name in ipairs(type(options.values) == "string" and { options.values } or options.values) do
    local found = columns_named(map, check.value("each of the values", name, "string"))
    table.move(found, 1, #found, #columns + 1, columns)
  end
  if #columns == 0 or #select(2, lists.group(columns)) < #columns then
    check.fail("the values must name at least one column, and none twice")
  end
  for _, own in ipairs(#columns > 1 and options.aggregate ~= "frequency" and columns or {}) do
    if column.is_category(own) and not pcall(column.numbers, own) then
      check.fail(
        "%s holds categories, which cannot be mixed with numbers: draw it alone",
        text.quote(own.name)
      )
    end
  end
  local counts = options.aggregate == "frequency"
    or not options.aggregate and #columns == 1 and column.is_category(columns[1])
  local own = { map = map, aggregate = counts and "frequency" or options.aggregate or "mean" }
  if options.weighted_by and own.aggregate ~= "mean" then
    check.fail(
      "only a mean can be weighted, and the aggregate is %s: leave out one of the two",
      own.aggregate
    )
  end
  own.weights = options.weighted_by and weights_of(map, options.weighted_by)
  own.weighted_by = type(options.weighted_by) == "string" and options.weighted_by or nil
  columns = set_times(own, counts and by_category(columns) or columns, options.date_order)
  own.is_series = own.is_series and not counts
  own.names, own.columns, own.places =
    column.names(columns), lists.map(columns, column.numbers), lists.field(columns, "place")
  for k, values in ipairs(own.is_series and {} or own.columns) do
    local known = false
    for _, value in ipairs(values) do
      known = known or value
    end
    if not known then
      report.warn("%s is missing for every region", text.quote(own.names[k]))
    end
  end
  return own
end

---Missing values are left out. A region alone shows its own value, whatever its weight.
---@param own tw.GlyphData
---@param regions integer[]
---@return (number|false)[] values for each variable
function data.total(own, regions)
  local weights, totals = #regions > 1 and own.weights, {}
  for k, values in ipairs(own.columns) do
    local sum, mass = 0.0, 0
    for i = 1, #regions do
      local value = values[regions[i]]
      if value then
        local weight = weights and weights[regions[i]] or 1
        sum, mass = sum + weight * value, mass + weight
      end
    end
    totals[k] = mass > 0 and (own.aggregate == "mean" and sum / mass or sum)
  end
  return totals
end

---In words, for a legend.
---@param own tw.GlyphData
---@return string
function data.described(own)
  return own.aggregate == "frequency" and "Each glyph counts the regions of each kind in its area"
    or own.aggregate == "sum" and "Each glyph shows the sum over the regions in its area"
    or "Each glyph shows the mean of the regions in its area"
      .. (
        own.weighted_by and ", weighted by " .. own.weighted_by
        or own.weights and ", weighted"
        or ""
      )
end

return data
