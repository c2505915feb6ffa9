-- Guesses which columns hold a map's keys and names.
local column = require("tilewright.map.column")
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
  "^iso",
  "code$",
  "^code",
  "[_ ]id$",
  "^id[_ ]",
  "cd$",
  "^gid",
}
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
  return not column.is_numeric(candidate) and table.concat(candidate.cells) ~= ""
end

---@param candidate tw.Column
---@return boolean
local function is_unique_text(candidate)
  return is_text(candidate) and is_unique(candidate)
end

---A column called like a key is chosen even if it has duplicates, when nothing better is there:
---the error that follows helps more than numbering the regions would.
---@param columns tw.Column[]
---@return tw.Column?
local function guess_key(columns)
  return first(columns, KEY_NAMES, is_unique)
    or first(columns, LABEL_NAMES, is_unique_text)
    or first(columns, { "" }, is_unique_text)
    or first(columns, { "^id$", "^geoid$", "^key$", "^code$" }, function()
      return true
    end)
end

---@param path string
---@param columns tw.Column[]
---@param count integer of regions
---@param options { id?: string, name?: string }
---@return tw.Column key
---@return tw.Column label
function keys.choose(path, columns, count, options)
  local key = options.id and column.need(columns, options.id, path) or guess_key(columns)
  local label = options.name and column.need(columns, options.name, path)
    or options.name == nil and first(columns, LABEL_NAMES, is_text)
  local guesses = {}
  if not key then
    key = column.computed("number", count, math.tointeger)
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

return keys
