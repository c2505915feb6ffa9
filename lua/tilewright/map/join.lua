-- Joins a table to a map.
local Map = require("tilewright.map.class")
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local dates = require("tilewright.read.dates")
local duplicates = require("tilewright.map.duplicates")
local is_named_as_key = require("tilewright.read.keys").is_named_as_key
local lists = require("tilewright.util.lists")
local match = require("tilewright.map.match")
local report = require("tilewright.util.report")
local tables = require("tilewright.read.table")
local text = require("tilewright.util.text")
local widen = require("tilewright.map.series")

---@class tw.JoinOptions: tw.TableOptions
---@field key? string|string[] the table's column, or two that make a key; guessed if absent
---@field on? string|string[] the map's, if not its id
---@field strict? boolean keys that only one side has are an error
---@field duplicates? "sum"|"mean"|"min"|"max"|"first"|"last" of rows that share a key
---@field time? string the column of times in a long table
---@field date_order? "dmy"|"mdy" where 03/04/2020 could be either

local RULES = check.merge(tables.RULES, {
  key = "string|table",
  on = "string|table",
  strict = "boolean",
  duplicates = duplicates.rule,
  time = "string",
  date_order = dates.rule,
})

---The pair of columns that match best. Earlier ones win a tie, so the map's key does, but its names
---can beat a column of ranks that happens to look like it.
---@param keys tw.Column[] of the table
---@param sides tw.Column[] of the map
---@return tw.Column? key
---@return tw.Column? on
local function best_pair(keys, sides)
  local key, on, most = nil, nil, 0
  for _, side in ipairs(sides) do
    for _, candidate in ipairs(keys) do
      local score = most < #side.cells and match.score(candidate, side) or 0
      if score > most then
        key, on, most = candidate, side, score
      end
    end
  end
  return key, on
end

---The table's columns, without numbers that could equal the map's keys by chance: ranks, counts and
---measurements. Long numbers that mostly match do not.
---@param map tw.Map
---@param columns tw.Column[]
---@param on tw.Column
---@return tw.Column[]
local function likely_keys(map, columns, on)
  local kept = {}
  for position, own in ipairs(columns) do
    local likely = not column.is_numeric(own)
      or is_named_as_key(own)
      or column.find(map._columns, own.name)
      or position == 1 and not own.name:lower():find("rank")
    if not likely and 2 * match.score(own, on) > math.min(#own.cells, map.count) then
      local readable, values = pcall(column.numbers, own)
      likely = readable and lists.quantile(lists.known(values), 0.5) > 4 * math.max(#values, 100)
    end
    kept[#kept + 1] = likely and own or nil
  end
  return kept
end

---The map's key, and then its other columns that tell regions apart.
---@param map tw.Map
---@return tw.Column[]
local function sides_of(map)
  local sides = { map._key }
  for _, other in ipairs(map._columns) do
    sides[#sides + 1] = other.name ~= map._key.name
        and not column.is_numeric(other)
        and pcall(column.index, other, "", true)
        and other
      or nil
  end
  return sides
end

---Two columns match two of the map's or, run together with the zeros that they lost, its key.
---@param map tw.Map
---@param key tw.Column
---@return tw.Column key
---@return tw.Column on
local function for_parts(map, key)
  local keys, sides = { key }, { map._key }
  for extra = 0, 2 do
    local width = 0
    for _, cell in ipairs(column.texts(key.parts[#key.parts])) do
      width = math.max(width, #cell + extra)
    end
    keys[#keys + 1] = column.new(
      key.name,
      lists.fill(#key.cells, function(row)
        local cells = lists.map(key.parts, function(part)
          return text.trim(tostring(part.cells[row]))
        end)
        cells[#cells] = (cells[#cells]:find("^%d+$") and ("0"):rep(width - #cells[#cells]) or "")
          .. cells[#cells]
        return table.concat(cells)
      end),
      key.place
    )
  end
  local choices = { {} }
  for _, part in ipairs(key.parts) do
    local longer, misses =
      {}, lists.map(map._columns, function(own)
        return -match.score(part, own)
      end)
    for rank, position in ipairs(lists.order(misses)) do
      for _, choice in ipairs(rank <= 3 and misses[position] < 0 and choices or {}) do
        longer[#longer + 1] = #longer < 27
            and table.move(choice, 1, #choice, 1, { [#choice + 1] = map._columns[position] })
          or nil
      end
    end
    choices = longer
  end
  table.move(lists.map(choices, column.joined), 1, #choices, 2, sides)
  local best, on = best_pair(keys, sides)
  return best or key, on or map._key
end

---@param map tw.Map
---@param path string
---@param columns tw.Column[]
---@param options tw.JoinOptions
---@return tw.Column key
---@return tw.Column on
local function keys_of(map, path, columns, options)
  local on = options.on and column.named(map._columns, options.on, "the map")
  local key = options.key and column.named(columns, options.key, path)
  local parts = (on or map._key).parts
  if not key and parts then
    key = column.joined(lists.map(parts, function(part)
      return best_pair(columns, { part })
        or check.fail(
          "%s: none of its columns holds the map's %s: name the key",
          path,
          text.quote(part.name)
        )
    end))
  elseif key and key.parts and not on then
    key, on = for_parts(map, key)
  elseif not (key and on) then
    local found, side = best_pair(
      key and { key } or likely_keys(map, columns, on or map._key),
      on and { on } or sides_of(map)
    )
    key, on = key or found, on or side
  end
  on = on or map._key
  if not key then
    local format =
      "%s: none of its columns %s holds the map's keys, such as %s\n  name the key with --key, or choose an id for the map that the table has too"
    check.fail(format, path, text.list(column.names(columns), 12), text.quote(on.cells[1]))
  elseif not options.key or not options.on and on ~= map._key then
    report.note(
      "%s: the key is %s%s",
      path,
      text.quote(key.name),
      on ~= map._key and (", matched to the map's %s"):format(text.quote(on.name)) or ""
    )
  end
  return key, on
end

---The table with one row for each key, and what each stands for.
---@param path string
---@param columns tw.Column[] with the key first
---@param on tw.Column
---@param options tw.JoinOptions
---@return tw.Column[] columns
---@return (string|false)[] resolved
local function one_row_each(path, columns, on, options)
  local time = options.time
    and select(2, column.find(columns, column.need(columns, options.time, path).name))
  local resolved, cells = match.resolve(columns[1], on), column.texts(columns[1])
  if options.duplicates then
    local times = time and column.texts(columns[time])
    local _, members = lists.group(lists.fill(#cells, function(row)
      return (resolved[row] or cells[row]) .. "\0" .. (times and times[row] or "")
    end))
    columns = duplicates.combine(
      columns,
      members,
      options.duplicates,
      lists.set({ columns[1], columns[time or 1] })
    )
  end
  columns = time and widen(path, columns, columns[1], columns[time], options.date_order) or columns
  local advice =
    "keep one row for each region, name a second column as the key or the time,\n  or combine them with --duplicates sum, mean, min, max, first or last"
  local row_of = column.index(columns[1], advice, true)
  resolved, cells = match.resolve(columns[1], on), column.texts(columns[1])
  for row, id in ipairs(resolved) do
    resolved[row] = (id == cells[row] or not row_of[id]) and id
  end
  column.index(
    column.new(
      columns[1].name,
      lists.map(resolved, function(id)
        return id or ""
      end),
      columns[1].place
    ),
    advice,
    true
  )
  return columns, resolved
end

---The map with a table's columns, which replace any of the same name.
---@param path string CSV, TSV, xlsx or JSON
---@param options? tw.JoinOptions
---@return tw.Map
---@usage tw.read(map.file):join(tw.sample("us-states.csv"), { key = "fips", strict = true })
function Map:join(path, options)
  check.value("map:join: the path", path, "string")
  options = check.options("map:join", options, RULES)
  local columns = tables.read(path, options)
  if #columns[1].cells == 0 then
    check.fail("%s: it has a header but no rows: check how it was exported", path)
  end
  local key, on = keys_of(self, path, columns, options)
  local in_key, ordered = lists.set(key.parts or {}), { key }
  for _, own in ipairs(columns) do
    ordered[#ordered + 1] = own ~= key
        and not (in_key[own] and column.find(self._columns, own.name))
        and own
      or nil
  end
  local resolved
  columns, resolved = one_row_each(path, ordered, on, options)
  match.tell(path, columns[1], on, resolved, options.strict)
  local row_of, added = {}, {}
  for row, id in ipairs(resolved) do
    row_of[id] = row
  end
  local rows = lists.map(column.texts(on), function(id)
    return row_of[id] or 0
  end)
  for position, whole in ipairs(columns) do
    local new, old = column.select(whole, rows), column.find(self._columns, whole.name)
    new.whole, new.parts = nil, nil -- rows that match nothing, such as units, say nothing of its kind
    if position > 1 or not (old or key.parts) then
      added[#added + 1] = new
      if old and table.concat(column.texts(old), "\0") ~= table.concat(column.texts(new), "\0") then
        report.note(
          "%s: its column %s replaces the map's, which differs",
          path,
          text.quote(new.name)
        )
      end
    end
  end
  return self:_with_columns(added)
end
