-- Joins a table to a map.
local Map = require("tilewright.model.map.class")
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local declared = require("tilewright.io.options")
local dimensions = require("tilewright.io.join.dimensions")
local duplicates = require("tilewright.io.join.duplicates")
local lists = require("tilewright.base.lists")
local match = require("tilewright.io.join.match")
local pairing = require("tilewright.io.join.pairing")
local report = require("tilewright.base.report")
local tables = require("tilewright.io.read.table")
local text = require("tilewright.base.text")
local transpose = require("tilewright.io.join.transpose")
local where = require("tilewright.model.where")
local widen = require("tilewright.io.join.series")

---@param map tw.Map
---@param path string
---@param columns tw.Column[]
---@param options tw.JoinOptions
---@return tw.Column[] columns on their side, if the regions are in the header
---@return tw.Pairing
local function paired(map, path, columns, options)
  local pair = pairing.choose(map, path, columns, options)
  local score = pair and match.score(pair.key, pair.on) or 0
  if not options.key and not map._key.parts and 2 * score < math.min(map.count, #columns - 1) then
    local turned = transpose(path, columns)
    local across = turned
      and not column.is_numeric(turned[1])
      and pairing.choose(map, path, turned, { key = "region", on = options.on })
    if turned and across and match.score(across.key, across.on) > math.max(1, 2 * score) then
      report.note("%s: its columns are the regions, so its rows are read as columns", path)
      return turned, across
    end
  end
  if not pair then
    local format =
      "%s: none of its columns %s holds the map's keys, such as %s\n  name the key with --key, or choose an id for the map that the table has too"
    local on = options.on and column.named(map._columns, options.on, "the map") or map._key
    check.fail(format, path, text.list(column.names(columns), 12), text.quote(on.cells[1]))
  end
  return columns, pair --[[@as tw.Pairing]]
end

---Says what was guessed, and how well it matched.
---@param map tw.Map
---@param path string
---@param pair tw.Pairing
---@param rows integer[] for each region, or 0
---@param options tw.JoinOptions
local function tell_of_key(map, path, pair, rows, options)
  local key, on, matched = pair.key, pair.on, 0
  if options.key and (options.on or on == map._key) and not (key.how or on.how) then
    return
  end
  for _, row in ipairs(rows) do
    matched = matched + math.min(row, 1)
  end
  local chosen = text.quote(key.name)
  if key.how then
    chosen = chosen .. " " .. key.how
  end
  if on ~= map._key then
    chosen = ("%s, matched to the map's %s"):format(chosen, text.quote(on.name))
  end
  if on.how then
    chosen = chosen .. " " .. on.how
  end
  report.note(
    "%s: the key is %s: it finds %s of %s",
    path,
    chosen,
    text.number(matched),
    text.count(map.count, "region")
  )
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
  if options.duplicates then
    local resolved, cells = match.resolve(columns[1], on), column.packed_texts(columns[1])
    local group_of, firsts = arrays.group(arrays.fill(#cells, function(row)
      return resolved[row] or cells[row]
    end))
    if time then
      group_of, firsts = arrays.split(group_of, column.packed_texts(columns[time]))
    end
    columns = duplicates.combine(
      columns,
      arrays.members(group_of, #firsts),
      options.duplicates,
      lists.set({ columns[1], columns[time or 1] })
    )
  end
  if time then
    columns = widen(path, columns, columns[1], columns[time], options.date_order)
  end
  local advice =
    "keep one row for each region, name a second column as the key or the time,\n  or combine them with --duplicates sum, mean, min, max, first or last"
  column.check_unique(columns[1], function()
    return dimensions.advice(columns, columns[1]) .. advice
  end)
  local ids, cells = match.resolve(columns[1], on), column.packed_texts(columns[1])
  -- A key that only resembles an id gives way to one that is written exactly so.
  local exact_row = arrays.find(ids, cells)
  local resolved = arrays.fill(#ids, function(row)
    return (exact_row[row] == row or exact_row[row] == 0) and ids[row]
  end)
  local matched = arrays.map(resolved, function(id)
    return id or ""
  end)
  column.check_unique(column.new(columns[1].name, matched, columns[1].place), function()
    return advice
  end)
  return columns, resolved
end

---A table's column of names replaces the map's. A region keeps its label if it has no row, or if the
---table only adds its state or kind, as in "Kent County, Delaware".
---@param map tw.Map
---@param joined tw.Map
---@return tw.Column? label nil if the table has not replaced it
local function label_after(map, joined)
  if joined._label == map._label then
    return nil
  end
  local names = column.texts(joined._label)
  for region, old in ipairs(map.names) do
    local new = names[region]
    if new == "" or new:sub(1, #old) == old and new:find(", ", #old, true) then
      names[region] = old
    end
  end
  return column.new(joined._label.name, names, map._label.place)
end

---@param source string|tw.Table|table[]
---@param options tw.JoinOptions
---@return tw.Column[] columns with at least one row
---@return string name for messages
local function columns_of(source, options)
  if type(source) ~= "string" then
    local table_files = require("tilewright.io.table")
    table_files.refuse_reading("map:join", options)
    local given = table_files.new(source)
    if given.count == 0 then
      check.fail("%s: no row is left to join: check how it was filtered", given._name)
    end
    return given._columns, given._name
  end
  local before = collectgarbage("count")
  local columns = tables.read(source, options)
  if collectgarbage("count") > before + 32768 then
    collectgarbage() -- the rows are now scraps, which would stay until memory had doubled again
  end
  if #columns[1].cells == 0 then
    check.fail("%s: it has a header but no rows: check how it was exported", source)
  end
  return columns, source
end

---The map with a table's columns, which replace any of the same name.
---@param source string|tw.Table|table[] a file such as CSV, xlsx or JSON, a Table, or a list of rows
---@param options? tw.JoinOptions
---@return tw.Map
---@usage tw.read(map.file):join(tw.sample("us-states.csv"), { key = "fips", strict = true })
function Map:join(source, options)
  check.value("map:join: the table", source, "string|tw.Table|table")
  -- A command does not know which of its conditions are meant for rows. Those go to `_applied`.
  local offered = type(options) == "table" and options._offered or {}
  options = check.options("map:join", options, declared.join)
  local columns, path = columns_of(source, options)
  local pair
  columns, pair = paired(self, path, columns, options)
  local key, on, completion = pair.key, pair.on, nil
  if not options.strict then
    on, completion = pairing.completed(pair, self.names)
  end
  local in_key, ordered = lists.set(key.parts or {}), { key }
  for _, own in ipairs(columns) do
    ordered[#ordered + 1] = own ~= key
        and not (in_key[own] and column.find(self._columns, own.name))
        and own
      or nil
  end
  local applied = offered[1] and dimensions.conditions(offered, columns, key, options) or {}
  local kept = where.matching(path, columns, options.where or applied, { noun = "row" })
  if kept then
    ordered = lists.map(ordered, function(each)
      local selection = column.select(each, kept)
      selection.whole, selection.origin = nil, each -- another indicator may hold words
      return selection
    end)
  end
  local resolved
  columns, resolved = one_row_each(path, ordered, on, options)
  local rows, added = arrays.find(column.packed_texts(on), resolved), {}
  if match.score(columns[1], on) > 0 then
    tell_of_key(self, path, pair, rows, options)
  end
  if completion then
    report.note("%s: %s", path, completion)
  end
  match.tell(path, columns[1], on, resolved, self.names, options.strict)
  for position, whole in ipairs(columns) do
    local new, old = column.select(whole, rows), column.find(self._columns, whole.name)
    new.whole, new.parts = nil, nil -- rows that match nothing, such as units, say nothing of its kind
    new.origin = whole.origin or whole.whole or whole
    if position > 1 or not (old or key.parts or key.how) then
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
  local joined = self:_with_columns(added)
  return joined:_derive({ _applied = lists.set(applied), _label = label_after(self, joined) })
end
