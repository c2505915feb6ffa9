-- Matches a table's keys to a map's, forgives what is safe to, and tells of the rest.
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
  return text.loosely((without_exponent(key):gsub(" & ", " and "):gsub("(%a), ", "%1 ")))
end

---A column's keys without leading zeros, case, spaces, punctuation and accents.
---@param own tw.Column
---@return string[]
function match.loose(own)
  if not own.loose and own.parts then
    local parts = lists.map(own.parts, match.loose)
    own.loose = lists.fill(#own.cells, function(row)
      return table.concat(lists.field(parts, row), "\0")
    end)
  elseif not own.loose then
    local known = {} -- a long table repeats its keys
    own.loose = lists.map(column.texts(own), function(key)
      known[key] = known[key] or loose_key(key)
      return known[key]
    end)
  end
  return own.loose
end

---@class tw.KeyIndex
---@field distinct string[] without the empty key
---@field exact table<string, boolean>
---@field loose? table<string, string|false> the key for each loose form, or false if several share it

---@param from tw.Column
---@return tw.KeyIndex
local function index_of(from)
  if not from.keys then
    local distinct, exact = {}, {}
    for _, key in ipairs(column.texts(from)) do
      if key ~= "" and not exact[key] then
        distinct[#distinct + 1], exact[key] = key, true
      end
    end
    from.keys = { distinct = distinct, exact = exact }
  end
  return from.keys
end

---@param from tw.Column
---@return table<string, string|false>
local function loose_index_of(from)
  local index = index_of(from)
  if not index.loose then
    local by_loose, keys = {}, column.texts(from)
    for i, loose in ipairs(match.loose(from)) do
      if keys[i] ~= "" then
        by_loose[loose] = (by_loose[loose] == nil or by_loose[loose] == keys[i]) and keys[i]
      end
    end
    index.loose = by_loose
  end
  return index.loose
end

---For each row, the map's key that it stands for, or false.
---@param key tw.Column
---@param on tw.Column
---@return (string|false)[]
function match.resolve(key, on)
  local cells, exact = column.texts(key), index_of(on).exact
  return lists.fill(#cells, function(row)
    if exact[cells[row]] or cells[row] == "" then
      return cells[row] ~= "" and cells[row]
    end
    return loose_index_of(on)[match.loose(key)[row]] or false
  end)
end

---How many of the map's keys a column has. Exact ones count a little more.
---@param key tw.Column
---@param on tw.Column
---@return number
function match.score(key, on)
  local exact, ids, exactly, loosely = index_of(key).exact, index_of(on).distinct, 0, 0
  for _, id in ipairs(ids) do
    if exact[id] then
      exactly = exactly + 1
    end
  end
  if exactly < #ids and exactly < #index_of(key).distinct then
    local by_loose = loose_index_of(key)
    for loose, id in pairs(loose_index_of(on)) do
      if id and not exact[id] and by_loose[loose] ~= nil then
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
  local cells, used, strays, lonely, forgiven = column.texts(key), lists.set(resolved), {}, {}, {}
  -- Rows for regions that were filtered out are no surprise.
  local filtered = on.whole and match.resolve(key, on.whole) or {}
  for row, id in ipairs(resolved) do
    strays[#strays + 1] = not (id or filtered[row]) and cells[row] or nil
    forgiven[#forgiven + 1] = id and id ~= cells[row] and row or nil
  end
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
