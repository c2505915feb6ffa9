-- Lets a worker read and lay out a map once, however many jobs ask for it.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local files = require("tilewright.base.files")
local report = require("tilewright.base.report")
local settings = require("tilewright.base.settings")

---Of each function, so that memory stays flat.
local KEPT = 4

---The public functions whose results are kept, and the tables all of whose functions' are. With
---"regions", the first argument is a map that counts only by its regions, and by the columns that
---the other arguments name.
local CACHED = {
  ["tw.read"] = "arguments",
  ["tw.table"] = "arguments",
  ["tw.read_layout"] = "arguments",
  ["tw.candidates"] = "arguments",
  ["tw.Map:join"] = "arguments",
  ["tw.Map:select"] = "arguments",
  ["tw.Map:dissolve"] = "arguments",
  ["tw.Map:simplify"] = "arguments",
  ["tw.Map:transform"] = "arguments",
  ["tw.auto"] = "regions",
  ["tw.mosaic"] = "regions",
  ["tw.tiles"] = "regions",
  ["tw.arrange.spatial"] = "regions",
  ["tw.arrange.data"] = "regions",
  ["tw.arrange.hybrid"] = "regions",
  ["tw.arrange.hierarchy"] = "regions",
}

local serials, serial = setmetatable({}, { __mode = "k" }), 0

---@param object table|userdata
---@return string
local function identity(object)
  serial = serial + 1
  serials[object] = serials[object] or "@" .. serial
  return serials[object]
end

---With a map, text that names one of its columns stands for that column's cells.
---@param value any
---@param map tw.Map?
---@return string? key nil if it holds a function, which may answer differently each time
local function key_of(value, map)
  if type(value) == "function" or type(value) == "thread" then
    return nil
  elseif type(value) == "userdata" or type(value) == "table" and getmetatable(value) then
    return identity(value)
  elseif type(value) ~= "table" then
    local named = map and type(value) == "string" and column.find(map._columns, value)
    return ("%q"):format(value) .. (named and table.concat(column.texts(named), "\0") or "")
  end
  local parts = {}
  for name, item in pairs(value) do
    local own = key_of(item, map)
    if not own then
      return nil
    end
    parts[#parts + 1] = tostring(name) .. "=" .. own
  end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

---What it read and said is replayed too.
---@param action function
---@param any_columns? boolean
---@return function
local function remembered(action, any_columns)
  local kept = {}
  return function(first, ...)
    local map = any_columns and check.kind(first) == "tw.Map" and first or nil
    local key = key_of({
      map and identity(map._cache) .. identity(map._key) .. identity(map._label) or first,
      settings.seed,
      ...,
    }, map)
    local found
    for i, entry in ipairs(kept) do
      found = found or entry.key == key and files.unchanged(entry.inputs) and table.remove(kept, i)
    end
    if not found then
      found = { key = key }
      local _ <close> = files.recording(found)
      local _ <close> = report.recording(found)
      found.result = action(first, ...)
    end
    files.replay(found.inputs)
    report.replay(found.said)
    if key then
      table.insert(kept, 1, found)
      kept[KEPT + 1] = nil
    end
    local result = found.result
    return map and check.kind(result) == "tw.Layout" and result.map ~= map and result:with_map(map)
      or result
  end
end

---@alias tw.Cache fun(name: string, action: function, ...: any): ...

---A new, empty cache, as the `call` of a run.
---@return tw.Cache
return function()
  local callers = {}
  return function(name, action, ...)
    if not callers[action] then
      local by = CACHED[name] or CACHED[name:match("^tw%.[%w_]+")]
      callers[action] = by and remembered(action, by == "regions") or action
    end
    return callers[action](...)
  end
end
