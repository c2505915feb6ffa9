-- Guesses which columns hold a map's keys and names.
local column = require("tilewright.map.column")
local geometry = require("tilewright.core.geometry")
local lists = require("tilewright.util.lists")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

local keys = {}

---Patterns of lower-case column names, likeliest first.
local KEY_NAMES = {
  "^id$",
  "^geoid",
  "^key$",
  "^code$",
  "fips",
  "^iso[%d_ ]",
  "^iso$",
  "code$",
  "^code",
  "[_ ]id$",
  "^id[_ ]",
  "cd$",
  "^gid",
}
local SERIAL_NAMES = { "^fid$", "^objectid", "^ogc_fid$" }
local LABEL_NAMES =
  { "^name$", "^name[_ ]?en", "^label$", "^name", "name$", "naam$", "^nom", "nm$", "name" }

---@param columns tw.Column[]
---@param patterns string[]
---@param accepts fun(candidate: tw.Column): boolean
---@return tw.Column?
local function first(columns, patterns, accepts)
  for _, pattern in ipairs(patterns) do
    for _, candidate in ipairs(columns) do
      if candidate.name:lower():find(pattern) and accepts(candidate) then
        return candidate
      end
    end
  end
end

---@param candidate tw.Column
---@return boolean
local function is_unique(candidate)
  return (pcall(column.index, candidate, ""))
end

---@param candidate tw.Column
---@return boolean
local function is_text(candidate)
  return column.is_category(candidate) and table.concat(candidate.cells) ~= ""
end

---@param candidate tw.Column
---@return boolean
local function is_unique_text(candidate)
  return is_text(candidate) and is_unique(candidate)
end

---@param candidate tw.Column
---@return boolean
local function is_unique_code(candidate)
  local cells = column.is_numeric(candidate) and column.texts(candidate) or {}
  for _, cell in ipairs(table.concat(cells):find("%D") and cells or {}) do
    if not cell:find("^%-?%d+%.?0*$") then
      return false
    end
  end
  return is_unique(candidate)
end

---The columns that could be the key, likeliest first. Numbers count only under a name like a key's.
---@param columns tw.Column[]
---@param most? integer
---@return tw.Column[]
function keys.candidates(columns, most)
  local found, taken = {}, {}
  for _, round in ipairs({
    { KEY_NAMES, is_unique_code },
    { LABEL_NAMES, is_unique_text },
    { { "" }, is_unique_text },
    { SERIAL_NAMES, is_unique_code },
  }) do
    first(columns, round[1], function(candidate)
      if not taken[candidate] and #found < (most or 12) and round[2](candidate) then
        found[#found + 1], taken[candidate] = candidate, true
      end
    end)
  end
  return found
end

---Records without geometry, which often have no key either, do not count. A column called like a key
---is chosen even if it has duplicates, when nothing better is there: the error that follows helps
---more than numbering the regions would.
---@param columns tw.Column[]
---@param shapes tw.Shapes
---@return tw.Column?
local function guess_key(columns, shapes)
  local kept = {}
  for i, count in ipairs((geometry.sizes(shapes))) do
    kept[#kept + 1] = count > 0 and i or nil
  end
  local best = keys.candidates(#kept == #shapes and columns or lists.map(columns, function(own)
    return column.select(own, kept)
  end), 1)[1]
  return best and column.find(columns, best.name)
    or first(columns, { "^id$", "^geoid$", "^key$", "^code$" }, function()
      return true
    end)
end

---@param path string
---@param columns tw.Column[]
---@param shapes tw.Shapes
---@param options tw.ReadOptions
---@return tw.Column key
---@return tw.Column label
function keys.choose(path, columns, shapes, options)
  local key = options.id and column.named(columns, options.id, path)
    or not options.numbered and guess_key(columns, shapes)
  local label = options.name and column.need(columns, options.name, path)
    or options.name == nil and first(columns, LABEL_NAMES, is_text)
  local guesses = {}
  if not key then
    key = column.computed("number", #shapes, math.tointeger)
    guesses[1] = "no column is a unique key, so regions are numbered from 1"
  elseif not options.id then
    guesses[1] = "the id is " .. text.quote(key.name)
  end
  if label and not options.name then
    guesses[#guesses + 1] = "the name is " .. text.quote(label.name)
  end
  if guesses[1] then
    report.note("%s: %s", path, table.concat(guesses, ", and "))
  end
  return key, label or key
end

---@param candidate tw.Column
---@return boolean
function keys.is_named_as_key(candidate)
  return first({ candidate }, KEY_NAMES, tostring) ~= nil
end

return keys
