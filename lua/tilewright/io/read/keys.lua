-- Guesses which columns hold a map's keys and names.
local column = require("tilewright.model.column")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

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
  if table.concat(cells):find("%D") then
    for _, cell in ipairs(cells) do
      if not cell:find("^%-?%d+%.?0*$") then
        return false
      end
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
  -- As in a saved map, whose ids may look like measurements: the wards 1.1 and 1.10.
  local id = column.find(columns, "name", true) and column.find(columns, "id", true)
  local is_written = id and (column.given_as(id) == "text" or not id.notation) -- or a feature's own
  if is_written and column.is_numeric(id) and is_unique(id) then
    return id
  end
  local kept = {}
  for i, count in ipairs((geometry.sizes(shapes))) do
    if count > 0 then
      table.insert(kept, i)
    end
  end
  local best = keys.candidates(#kept == #shapes and columns or lists.map(columns, function(own)
    return column.select(own, kept)
  end), 1)[1]
  return best and column.find(columns, best.name)
    or first(columns, { "^id$", "^geoid$", "^key$", "^code$" }, function()
      return true
    end)
end

---@param candidate tw.Column
---@return integer count of its different cells, without the empty one
local function variety(candidate)
  local _, _, distinct = lists.group(candidate.cells)
  return #distinct - (lists.index(distinct, "") and 1 or 0)
end

---The share of cells that have a pattern.
---@param candidate tw.Column
---@param pattern string
---@return number
local function share_with(candidate, pattern)
  local count = 0
  for _, cell in ipairs(column.texts(candidate)) do
    if cell:find(pattern) then
      count = count + 1
    end
  end
  return count / #candidate.cells
end

---Whether it holds words, and not codes, addresses or sentences.
---@param candidate tw.Column
---@return boolean
local function is_wordy(candidate)
  return is_text(candidate)
    and share_with(candidate, "[%d_#]") < 0.5
    and share_with(candidate, "://") == 0
    and #table.concat(candidate.cells) <= 60 * #candidate.cells
end

---@param columns tw.Column[]
---@param accepts fun(candidate: tw.Column): boolean
---@return tw.Column? column the first of those with the most different cells
---@return integer variety
local function most_varied(columns, accepts)
  local best, most = nil, 0
  for _, candidate in ipairs(columns) do
    if accepts(candidate) and variety(candidate) > most then
      best, most = candidate, variety(candidate)
    end
  end
  return best, most
end

---A label must tell regions apart, so the name of their country or province will not do. Some
---repeats are fine: 31 counties of the US are called Washington.
---@param columns tw.Column[]
---@param key? tw.Column
---@param regions integer
---@return tw.Column?
local function guess_label(columns, key, regions)
  -- A map whose regions went by their ids is saved with those as its names.
  local saved = key and key.name == "id" and column.find(columns, "name", true)
  if saved and table.concat(column.texts(saved), "\0") == table.concat(column.texts(key), "\0") then
    return saved
  end
  local named, most = most_varied(columns, function(candidate)
    return first({ candidate }, LABEL_NAMES, is_wordy) ~= nil
  end)
  local label = first(columns, LABEL_NAMES, function(candidate)
    local count = is_text(candidate) and variety(candidate) or 0
    return 2 * count > regions and (count >= 0.9 * most or candidate.name:lower() == "name")
  end)
  if label or key and share_with(key, "%d") < 0.5 then
    return label
  end
  ---@param candidate tw.Column
  ---@return boolean
  local function tells_apart(candidate)
    return is_wordy(candidate) and variety(candidate) >= 0.9 * regions
  end
  label = most_varied(columns, function(candidate)
    return tells_apart(candidate) and share_with(candidate, "[%l\128-\255]") > 0.5
  end) or most_varied(columns, tells_apart)
  -- In a large map names repeat, and still say more than numbers.
  if not label and most > 1 and 3 * most > regions then
    return named
  end
  return label
end

---Without a key of their own, records may be the islets of a few regions.
---@param path string
---@param columns tw.Column[]
---@param records integer
local function suggest_parts(path, columns, records)
  local shared, count = most_varied(columns, function(candidate)
    return is_text(candidate) and not lists.index(candidate.cells, "")
  end)
  if shared and count > 1 and count < records then
    local name = shared.name:find("^[%w_]+$") and shared.name or text.quote(shared.name)
    report.note(
      "%s: its %s have only %s in %s: if they are parts of as many regions, give --id %s",
      path,
      text.count(records, "record"),
      text.count(count, "value"),
      text.quote(shared.name),
      name
    )
  end
end

---Long serial numbers stay the ids, since scripts and pin files hold them. But people would rather
---type and read codes such as FRA.
---@param path string
---@param columns tw.Column[]
---@param key tw.Column
local function suggest_codes(path, columns, key)
  if share_with(key, "^%d%d%d%d%d%d%d+$") < 0.9 then
    return
  end
  local codes = first(columns, { "^[%w_]+$" }, function(candidate)
    return tostring(candidate.cells[1]):find("^%u%u%u?$") ~= nil
      and share_with(candidate, "^%u[%u%d][%u%d]?$") == 1
      and is_unique(candidate)
  end)
  if codes then
    report.note(
      "%s: for ids such as %s, give --id %s",
      path,
      text.quote(codes.cells[1]),
      codes.name
    )
  end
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
    or options.name == nil and guess_label(columns, key or nil, key and variety(key) or #shapes)
  local guesses = {}
  local is_serial = not key or not options.id and first({ key }, SERIAL_NAMES, is_unique)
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
  if is_serial and not options.numbered then
    suggest_parts(path, columns, #shapes)
  end
  if not options.id and not options.numbered then
    suggest_codes(path, columns, key)
  end
  return key, label or key
end

---@param candidate tw.Column
---@return boolean
function keys.is_named_as_key(candidate)
  return first({ candidate }, KEY_NAMES, tostring) ~= nil
end

return keys
