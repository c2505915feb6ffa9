-- Reads a file of pairs of regions: two ids or names on each line, and what to do with them.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local naming = require("tilewright.model.map.naming")
local text = require("tilewright.base.text")

---Whether a cell is a region's id or name. Headers such as "a", "id" and "to" are also codes of
---regions in another case, so a short word counts only as it is written.
---@param map tw.Map
---@param cell string
---@return boolean
local function is_region(map, cell)
  local position = naming.matches(map, cell)[1]
  return position ~= nil and (#cell > 2 or cell == map.ids[position] or cell == map.names[position])
end

---Where the two ids and the action are in a row. The action may come in any of the first three
---columns: it is in the one that has only actions under its header.
---@param rows string[][]
---@param map tw.Map
---@param known table<string, boolean> the actions
---@return integer[]
local function order_of(rows, map, known)
  for _, order in ipairs({ { 2, 3, 1 }, { 1, 3, 2 } }) do
    local named, others = false, false
    for i, row in ipairs(rows) do
      local cell = row[order[3]] or ""
      if cell:lower() == "action" and i == 1 or known[cell:lower()] then
        named = named or not map:index(cell)
      elseif i > 1 and is_region(map, cell) then
        others = true
      end
    end
    if named and not others then
      return order
    end
  end
  return { 1, 2, 3 }
end

---The header is optional, and so is the action.
---@param path string
---@param map tw.Map
---@param actions string[] the default first
---@return string[][] pairs { id, id, action }
return function(path, map, actions)
  local rows = require("tilewright.io.read.table").rows(path)
  local known, found = lists.set(actions), {}
  local order = order_of(rows, map, known)
  for i, cells in ipairs(rows) do
    local row = { cells[order[1]], cells[order[2]], cells[order[3]] }
    local place, action = ("%s: line %d"):format(path, rows.lines[i]), (row[3] or ""):lower()
    if not (row[1] and row[2]) then
      check.fail(
        "%s: each line needs two ids or names, and perhaps one of %s",
        place,
        text.list(actions, 9)
      )
    end
    local names_one = is_region(map, row[1]) or is_region(map, row[2])
    if i > 1 or names_one or tonumber(row[1]) or known[action] then
      for k = 1, 2 do
        row[k] = map.ids[naming.find(map, row[k], place)]
      end
      if row[1] == row[2] then
        check.fail("%s: it names %s twice: name two regions", place, text.quote(row[1]))
      elseif action ~= "" and not known[action] then
        check.unknown(place .. ": there is no action", row[3], actions)
      end
      found[#found + 1] = { row[1], row[2], action ~= "" and action or actions[1] }
    end
  end
  return found
end
