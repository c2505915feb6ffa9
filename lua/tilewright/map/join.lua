-- Joins a table to a map, and says what did not match.
local Map = require("tilewright.map.class")
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local dates = require("tilewright.map.dates")
local read_table = require("tilewright.map.table").read
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")
local widen = require("tilewright.map.series")

---@param key string
---@return string
local function loosely(key)
  return (key:lower():gsub("%s", ""):gsub("^0+", ""))
end

---@param cells string[]
---@return fun(keys: string[]): number how many of those it has, if only loosely
local function matcher(cells)
  local exact, loose = {}, {}
  for _, cell in ipairs(cells) do
    exact[cell], loose[loosely(cell)] = 1, 0.9
  end
  return function(keys)
    local score = 0
    for _, key in ipairs(keys) do
      score = score + (key ~= "" and (exact[key] or loose[loosely(key)]) or 0)
    end
    return score
  end
end

---The columns of the table and of the map that match best. The map's key wins a tie, but its names
---can beat a column of ranks that happens to look like it.
---@param path string
---@param columns tw.Column[]
---@param sides tw.Column[] of the map
---@return tw.Column key
---@return tw.Column on
local function guess_key(path, columns, sides)
  local matchers, key, on, most = {}, nil, nil, 0
  for rank, side in ipairs(sides) do
    local keys = column.texts(side)
    for i, candidate in
      ipairs((rank == 1 or most < #keys and pcall(column.index, side, "")) and columns or {})
    do
      matchers[i] = matchers[i] or matcher(candidate.cells)
      local score = matchers[i](keys)
      if score > most then
        key, on, most = candidate, side, score
      end
    end
  end
  if not key then
    local format = "%s: none of its columns %s holds the map's keys, such as %s\n"
      .. "  choose an id for the map that the table has too"
    check.fail(format, path, text.list(column.names(columns), 12), text.quote(sides[1].cells[1]))
  end
  local other = on ~= sides[1] and (", matched to the map's %s"):format(text.quote(on.name)) or ""
  report.note("%s: the key is %s%s", path, text.quote(key.name), other)
  return key, on
end

---@param strays string[] the table's keys that match nothing
---@param lonely string[] the map's
---@return string
local function hint(strays, lonely)
  local similar = {}
  for _, id in ipairs(lonely) do
    similar[loosely(id)] = id
  end
  for _, key in ipairs(strays) do
    local id = key ~= "" and similar[loosely(key)]
    if id then
      local cause = id:find("^0")
          and not key:find("^0")
          and "the table seems to have lost leading zeros"
        or "keys must agree in zeros, case and spaces"
      return ("\n  the map has %s for %s: %s"):format(text.quote(id), text.quote(key), cause)
    end
  end
  return ""
end

---@param path string
---@param ids string[] the map's keys
---@param key tw.Column the table's
---@return integer[] rows for each region, or 0
local function match(path, ids, key)
  local row_of =
    column.index(key, "keep one row for each region, or name another column as the key", true)
  local rows, used, lonely, strays = {}, {}, {}, {}
  for i, id in ipairs(ids) do
    rows[i] = id ~= "" and row_of[id] or 0
    used[rows[i]] = true
    lonely[#lonely + 1] = rows[i] == 0 and id or nil
  end
  for row, cell in ipairs(key.cells) do
    strays[#strays + 1] = not used[row] and cell or nil
  end
  if #lonely == #ids then
    local format = "%s: no key in its column %s matches a region: it has %s, and the map %s%s"
    local advice = hint(strays, lonely):match(".+")
      or "\n  name another column as the key or the id"
    check.fail(format, path, text.quote(key.name), text.list(strays, 3), text.list(ids, 3), advice)
  end
  if #strays > 0 then
    local format = "%s: no region for %s of %s: %s%s"
    local all = text.count(#key.cells, "key")
    report.warn(format, path, text.number(#strays), all, text.list(strays), hint(strays, lonely))
  end
  if #lonely > 0 then
    local format = "%s: no row for %s of %s, whose values will be missing: %s"
    report.warn(format, path, text.number(#lonely), text.count(#ids, "region"), text.list(lonely))
  end
  return rows
end

---The map with a table's columns, which replace any of the same name.
---@param path string a CSV file
---@param options? { key?: string, on?: string } the columns of the table and of the map to match
---@return tw.Map
function Map:join(path, options)
  check.value("map:join: the path", path, "string")
  options = check.options(
    "map:join",
    options,
    { key = "string", on = "string", time = "string", date_order = dates.rule }
  )
  local columns = read_table(path)
  if #columns[1].cells == 0 then
    check.fail("%s: it has a header but no rows: check how it was exported", path)
  end
  local on = options.on and self:_column(options.on) or self._key
  local key
  if options.key then
    key = column.need(columns, options.key, path)
  else
    local sides = { on }
    for _, other in ipairs(options.on and {} or self._columns) do
      sides[#sides + 1] = not column.is_numeric(other) and other or nil
    end
    key, on = guess_key(path, columns, sides)
  end
  if options.time then
    columns, key =
      widen(path, columns, key, column.need(columns, options.time, path), options.date_order)
  end
  local rows, added = match(path, column.texts(on), key), {}
  for _, whole in ipairs(columns) do
    local new, old = column.select(whole, rows), column.find(self._columns, whole.name)
    if not (old and whole == key) then
      added[#added + 1] = new
      if old and table.concat(column.texts(old), "\0") ~= table.concat(new.cells, "\0") then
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
