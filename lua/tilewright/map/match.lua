-- Matches a table's keys to a map's, forgives what is safe to, and tells of the rest.
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local lists = require("tilewright.util.lists")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

local match = {}

---A column's keys without leading zeros, case, spaces, hyphens and accents.
---@param own tw.Column
---@return string[]
function match.loose(own)
  own.loose = own.loose
    or lists.fill(#own.cells, function(i)
      local parts = {}
      for k, part in ipairs(own.parts or { own }) do
        parts[k] = text.loosely(
          type(part.cells[i]) == "number" and text.exact(part.cells[i]) or part.cells[i]
        )
      end
      return table.concat(parts, "\0")
    end)
  return own.loose
end

---For each row, the map's key that it stands for, or false.
---@param key tw.Column
---@param on tw.Column
---@return (string|false)[]
function match.resolve(key, on)
  local ids, cells, by_loose = column.texts(on), column.texts(key), nil
  local exact = lists.set(ids)
  return lists.fill(#cells, function(row)
    if exact[cells[row]] or cells[row] == "" then
      return cells[row] ~= "" and cells[row]
    elseif not by_loose then
      by_loose = {}
      for i, loose in ipairs(match.loose(on)) do
        by_loose[loose] = ids[i] ~= ""
          and (by_loose[loose] == nil or by_loose[loose] == ids[i])
          and ids[i]
      end
    end
    return by_loose[match.loose(key)[row]] or false
  end)
end

---How many of the map's keys a column has. Exact ones count a little more.
---@param key tw.Column
---@param on tw.Column
---@return number
function match.score(key, on)
  local cells, seen, score = column.texts(key), {}, 0
  for row, id in ipairs(match.resolve(key, on)) do
    score, seen[id] = score + (id and not seen[id] and (id == cells[row] and 1 or 0.9) or 0), true
  end
  return score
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
---@param strict boolean?
function match.tell(path, key, on, resolved, strict)
  local cells, used, strays, lonely, forgiven = column.texts(key), lists.set(resolved), {}, {}, {}
  -- Rows for regions that were filtered out are no surprise.
  local filtered = on.whole and match.resolve(key, on.whole) or {}
  for row, id in ipairs(resolved) do
    strays[#strays + 1] = not (id or filtered[row]) and cells[row] or nil
    forgiven[#forgiven + 1] = id and id ~= cells[row] and row or nil
  end
  for _, id in ipairs(column.texts(on)) do
    lonely[#lonely + 1] = not used[id] and id or nil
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
      or "leading zeros, case, spaces, hyphens or accents"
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
