-- Columns from records: the attributes of a map, or a table in JSON.
local check = require("tilewright.base.check")
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local header = require("tilewright.io.read.header")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

local records = {}

---@param value string
---@return string value without a character that the width of a field has cut
local function whole(value)
  return utf8.len(value) and value or (value:gsub("[\xC2-\xF4][\x80-\xBF]?[\x80-\xBF]?$", ""))
end

---Columns as the core gives them, decoded.
---@param path string
---@param found { [integer]: (string|number)[], names: string[], lines: integer[], typed?: boolean }
---@param unit string what the file calls a row
---@param options tw.TableOptions
---@param claimed? string the file's own word on its encoding
---@return tw.Column[] columns
---@return string encoding
function records.of_core(path, found, unit, options, claimed)
  local lines, foreign, names = found.lines, {}, found.names
  limits.check(path, #lines * #names, limits.CELLS, "cells")
  for position = 0, #names do
    local cells = position == 0 and names or found[position] or {}
    for i = 1, position == 0 and #names or #lines do
      cells[i] = cells[i] or ""
      if type(cells[i]) == "string" and cells[i]:find("[\0\128-\255]") then
        foreign[#foreign + 1] = { cells, i }
      end
    end
    found[position] = cells
  end
  local sample = table.concat(
    lists.map(foreign, function(at)
      return claimed == "UTF-8" and unit == "record" and whole(at[1][at[2]]) or at[1][at[2]]
    end),
    " "
  )
  local from = encoding.of(
    path,
    sample,
    options.encoding,
    (claimed ~= "UTF-8" or utf8.len(sample)) and claimed or nil
  )
  for _, at in ipairs(foreign) do
    local cell = at[1][at[2]]
    at[1][at[2]] = encoding
      .decode(
        ("%s: %s %d"):format(path, unit, lines[at[2]] or 1),
        from == "UTF-8" and whole(cell) or cell,
        from
      )
      :gsub("\0", "")
  end
  local columns = header.columns(path, names, #names, function(index)
    return ("%s: %s %d"):format(path, unit, lines[index] or 0)
  end)
  for position, own in ipairs(columns) do
    own.cells, own.notation =
      found[position], { decimal = options.decimal, columns = {}, typed = found.typed }
  end
  return columns, from
end

---@param into string[]|table<string, integer> the names so far, and their positions
---@param cells table<string, string>
---@param object table
---@param prefix string
local function flatten(into, cells, object, prefix)
  for _, key in ipairs(object[0] or {}) do
    local value, name = object[key], prefix .. key
    if type(value) == "table" then
      flatten(into, cells, value, name .. ".")
    else
      into[#into + 1], into[name], cells[name] = not into[name] and name or nil, true, value
    end
  end
end

---Columns from objects whose values are cells. The fields of an inner object are called "outer.inner".
---@param path string
---@param objects table[]
---@param unit string
---@param options tw.TableOptions
---@return tw.Column[]
function records.of_objects(path, objects, unit, options)
  local names, rows = {}, {}
  for i, object in ipairs(objects) do
    if type(object) ~= "table" or not object[0] then
      check.fail("%s: %s %d: it is no object: each needs its fields by name", path, unit, i)
    end
    rows[i] = {}
    flatten(names, rows[i], object, "")
    limits.check(path, #names * #objects, limits.CELLS, "cells")
  end
  local columns = header.columns(path, names, #names, function(index)
    return ("%s: %s %d"):format(path, unit, index)
  end)
  for position, own in ipairs(columns) do
    own.notation = { decimal = options.decimal, columns = {}, typed = true }
    for i, row in ipairs(rows) do
      own.cells[i] = row[names[position]] or ""
    end
  end
  return columns
end

---The list of records in a JSON value: itself, its only such member, or its members with their keys.
---@param path string
---@param json any
---@return table[]
local function list_in(path, json)
  if type(json) ~= "table" or not json[0] then
    return type(json) == "table" and json or {}
  end
  local inner, keyed = {}, {}
  for _, key in ipairs(json[0]) do
    local value = json[key]
    inner[#inner + 1] = type(value) == "table" and type(value[1]) == "table" and key or nil
    if type(value) == "table" and value[0] and not value.id then
      value.id = key
      table.insert(value[0], 1, "id")
    end
    keyed[#keyed + 1] = type(value) == "table" and value[0] and value or nil
  end
  if #inner > 1 then
    check.fail("%s: it has several lists, %s: keep just one", path, text.list(inner))
  end
  return inner[1] and json[inner[1]] or #keyed == #json[0] and keyed or { json }
end

---A list of objects, or one on each line; or a list of lists, of which the first is the header.
---@param file tw.File
---@param options tw.TableOptions
---@return tw.Column[] columns
---@return table facts
function records.of_json(file, options)
  local content, from = encoding.text_of(file, options.encoding)
  local lined = content:find("^%s*{[^\n]*}%s*\n%s*{")
  local list = list_in(
    file.name,
    files.about(
      file.name,
      formats.parse_json,
      lined and "[" .. content:gsub("}(%s*\n%s*){", "},%1{") .. "]" or content,
      true
    )
  )
  local names = type(list[1]) == "table" and not list[1][0] and table.remove(list, 1)
  for _, row in ipairs(names and list or {}) do
    for position, name in ipairs(type(row) == "table" and not row[0] and names or {}) do
      if type(name) == "number" then
        name = text.exact(name)
      end
      row[0], row[tostring(name)] = names, row[position] or ""
      names[position] = type(name) == "string" and name
        or check.fail("%s: its first list must hold the columns' names", file.name)
    end
  end
  local columns = records.of_objects(file.name, list, "record", options)
  if #columns == 0 then
    check.fail(
      "%s: this is JSON, but neither a map nor a list of records: check how it was exported",
      file.name
    )
  end
  return columns, { format = "JSON records", encoding = from }
end

return records
