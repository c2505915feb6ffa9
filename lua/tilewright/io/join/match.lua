-- Matches a table's keys to a map's, forgives what is safe to, and tells of the rest.
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local match = {}

---ArcGIS writes the code 1001 as 1.00100000000e+003. One that has lost digits stays as it is.
---@param key string
---@return string
local function without_exponent(key)
  local first, rest, exponent = key:match("^(%d)%.(%d+)[eE]%+(%d%d?%d?)$")
  local places = tonumber(exponent)
  if places and #rest >= places and not rest:find("[1-9]", places + 1) then
    return first .. rest:sub(1, places)
  end
  return key
end

---@param key string
---@return string
local function loose_key(key)
  if key:find("^[1-9a-z][0-9a-z]*$") then
    return key
  end
  return text.loosely((without_exponent(key):gsub(" & ", " and "):gsub("(%a), ", "%1 ")))
end

---A table's side of a match may be long, so it is read as arrays. Only the map's side has the tables.
---@class tw.KeyIndex
---@field distinct string[]
---@field count integer of those, without the empty key
---@field loose? (string|false)[] the form of each of those without leading zeros, case, spaces, punctuation
---and accents, or false for the empty key
---@field exact? table<string, boolean> without the empty key
---@field by_loose? table<string, string|false> the key for each loose form, or false if several share it

---@param from tw.Column
---@return tw.KeyIndex
local function index_of(from)
  if not from.keys then
    local distinct = arrays.distinct(column.packed_texts(from))
    local count = arrays.index(distinct, "") and #distinct - 1 or #distinct
    from.keys = { distinct = distinct, count = count }
  end
  return from.keys
end

---@param from tw.Column
---@return (string|false)[]
local function loose_keys(from)
  local index = index_of(from)
  if not index.loose then
    local parts = from.parts and lists.map(from.parts, column.packed_texts)
    local firsts = parts and select(2, arrays.group(column.packed_texts(from)))
    index.loose = arrays.fill(#index.distinct, function(i)
      local key = index.distinct[i]
      if key == "" then
        return false
      elseif parts then
        return table.concat(lists.map(lists.field(parts, firsts[i]), loose_key), "\0")
      end
      return loose_key(key)
    end)
  end
  return index.loose
end

---@param on tw.Column
---@return table<string, boolean>
local function exact_index_of(on)
  local index = index_of(on)
  if not index.exact then
    index.exact = lists.set(index.distinct)
    index.exact[""] = nil
  end
  return index.exact
end

---@param on tw.Column
---@return table<string, string|false>
local function loose_index_of(on)
  local index = index_of(on)
  if not index.by_loose then
    local by_loose = {}
    for i, loose in ipairs(loose_keys(on)) do
      if loose then
        by_loose[loose] = by_loose[loose] == nil and index.distinct[i]
      end
    end
    index.by_loose = by_loose
  end
  return index.by_loose
end

---For each row, the map's key that it stands for, or false.
---@param key tw.Column
---@param on tw.Column
---@return (string|false)[] array
function match.resolve(key, on)
  local distinct, exact = index_of(key).distinct, exact_index_of(on)
  local loose, by_loose
  local ids = arrays.fill(#distinct, function(i)
    local cell = distinct[i]
    if exact[cell] or cell == "" then
      return cell ~= "" and cell
    elseif not loose then
      loose, by_loose = loose_keys(key), loose_index_of(on)
    end
    return by_loose[loose[i]] or false
  end)
  if #ids == #key.cells then
    return ids
  end
  return arrays.pick(ids, (arrays.group(column.packed_texts(key))))
end

---How many of the map's keys a column has. Exact ones count a little more.
---@param key tw.Column
---@param on tw.Column
---@return number
function match.score(key, on)
  local ids, exactly, loosely = index_of(on).distinct, 0, 0
  local found = arrays.list(arrays.find(ids, index_of(key).distinct))
  for i, position in ipairs(found) do
    if position > 0 and ids[i] ~= "" then
      exactly = exactly + 1
    end
  end
  if exactly < index_of(on).count and exactly < index_of(key).count then
    local forms, by_loose = loose_keys(on), loose_index_of(on)
    for i, position in ipairs(arrays.list(arrays.find(forms, loose_keys(key)))) do
      if position > 0 and found[i] == 0 and by_loose[forms[i]] then
        loosely = loosely + 1
      end
    end
  end
  return exactly + 0.9 * loosely
end

---@param strays string[] the table's keys that match nothing
---@param lonely string[] the map's
---@return string
local function near_misses(strays, lonely)
  local found, others = {}, table.move(lonely, 1, math.min(#lonely, 2000), 1, {})
  for i = 1, math.min(#strays, 5) do
    local nearest = text.nearest(strays[i], others)
    found[#found + 1] = nearest
        and not strays[i]:find("^%d%d?%d?$")
        and ("%s for %s"):format(text.quote(nearest), text.quote(strays[i]))
      or nil
    if strays[i]:find("^%d[.,]?%d*[eE]%+%d+$") then
      return ("\n  a spreadsheet has turned keys into numbers, such as %s: import that column as text"):format(
        text.quote(strays[i])
      )
    end
  end
  return found[1] and "\n  the map has " .. table.concat(found, ", ") or ""
end

---@param path string
---@param key tw.Column
---@param on tw.Column
---@param resolved (string|false)[] for each row
---@param names string[] of the regions, for those that have no key
---@param strict boolean?
function match.tell(path, key, on, resolved, names, strict)
  local cells, used, lonely = column.packed_texts(key), lists.set(resolved), {}
  -- Rows for regions that were filtered out are no surprise.
  local filtered = on.whole and match.resolve(key, on.whole) or {}
  local strays = arrays.fill(#cells, function(row)
    if not (resolved[row] or filtered[row]) then
      return cells[row]
    end
  end)
  local forgiven = arrays.where(#cells, function(row)
    return resolved[row] and resolved[row] ~= cells[row]
  end)
  for region, id in ipairs(column.texts(on)) do
    if not used[id] then
      lonely[#lonely + 1] = id ~= "" and id or names[region]
    end
  end
  local advice, problems = near_misses(strays, lonely), {}
  if #lonely == #on.cells then
    local format = "%s: no key in its column %s matches a region: it has %s, and the map %s%s"
    check.fail(
      format,
      path,
      text.quote(key.name),
      text.list(cells, 3),
      text.list(lonely, 3),
      advice ~= "" and advice or "\n  name another column as the key or the id"
    )
  elseif forgiven[1] then
    local cell, id = cells[forgiven[1]], resolved[forgiven[1]]
    local cause = id:find("^0") and not cell:find("^0") and "lost leading zeros"
      or "leading zeros, case, spaces, punctuation or accents"
    report.note(
      "%s: %s matched despite %s, such as %s for %s",
      path,
      text.count(#forgiven, "key"),
      cause,
      text.quote(cell),
      text.quote(id)
    )
  end
  problems[1] = strays[1]
    and ("%s: no region for %s of %s: %s%s"):format(
      path,
      text.number(#strays),
      text.count(#cells, "key"),
      text.list(strays, 10),
      advice
    )
  problems[#problems + 1] = lonely[1]
    and ("%s: no row for %s of %s%s: %s"):format(
      path,
      text.number(#lonely),
      text.count(#on.cells, "region"),
      strict and "" or ", whose values will be missing",
      text.list(lonely, 10)
    )
  if strict and problems[1] then
    check.fail("%s\n  correct the keys, or leave out --strict", table.concat(problems, "\n"))
  end
  for _, problem in ipairs(problems) do
    report.warn("%s", problem)
  end
end

return match
