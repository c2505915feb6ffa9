-- Finds the region that a user means by an id or a name.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

local naming = {}

---For each map's list of ids or of names, the positions of each spelling. Maps share such lists.
---@type table<string[], table<function, table<string, integer[]>>>
local indices = setmetatable({}, { __mode = "k" })

---@param keys string[]
---@param spell fun(key: string): string
---@param key string
---@return integer[]?
local function spelt_alike(keys, spell, key)
  indices[keys] = indices[keys] or {}
  local index = indices[keys][spell]
  if not index then
    index = {}
    for position, other in ipairs(keys) do
      local spelling = spell(other)
      index[spelling] = index[spelling] or {}
      table.insert(index[spelling], position)
    end
    indices[keys][spell] = index
  end
  return index[spell(key)]
end

---The regions that a key may mean: the one with that id, or else those with that name, or else the
---same without regard to case, accents and leading zeros.
---@param map tw.Map
---@param key string
---@return integer[] positions
function naming.matches(map, key)
  local position = map:index(key)
  if position then
    return { position }
  end
  return spelt_alike(map.names, tostring, key)
    or spelt_alike(map.ids, text.loosely, key)
    or spelt_alike(map.names, text.loosely, key)
    or {}
end

---The one region that a key means.
---@param map tw.Map
---@param key string
---@param place? string where the key was given
---@return integer position
function naming.find(map, key, place)
  local found, before = naming.matches(map, key), place and place .. ": " or ""
  if #found > 1 then
    check.fail(
      "%sseveral regions are called %s: give one of the ids %s",
      before,
      text.quote(key),
      text.list(lists.pick(map.ids, found), 40)
    )
  elseif #found == 0 then
    local known = table.move(map.names, 1, map.count, 1, {})
    for position, id in ipairs(map.ids) do
      if id ~= map.names[position] then
        known[#known + 1] = id
      end
    end
    check.unknown(before .. "the map has no region", key, known)
  end
  return found[1]
end

return naming
