-- What the formats of layouts share.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local definition = require("tilewright.model.tiles.definition")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

local common = {}

---The columns with the keys first and the names second, without those that only place the tiles.
---@param columns tw.Column[]
---@param key tw.Column
---@param name tw.Column?
---@param placing string names, with spaces between them
---@return tw.Column[]
function common.in_order(columns, key, name, placing)
  local ordered = { key, name or key }
  for _, label in ipairs(ordered) do
    label.cells, label.survey = column.texts(label), nil
  end
  for _, own in ipairs(columns) do
    ordered[#ordered + 1] = own ~= key
        and own ~= name
        and not (" " .. placing .. " "):find(" " .. own.name .. " ", 1, true)
        and own
      or nil
  end
  for row, cell in ipairs(key.cells) do
    if cell == "" then
      check.fail("%s: the tile has no %s: give it one, or remove it", key.place(row), key.name)
    end
  end
  return ordered
end

---The key of a file that has none of the usual name: the column that best tells its tiles apart,
---and words before numbers.
---@param path string
---@param columns tw.Column[]
---@param placing string[] the names of those that only place the tiles
---@return tw.Column?
function common.guess_key(path, columns, placing)
  local skipped, best, most = lists.set(placing), nil, 0.0
  for _, candidate in ipairs(columns) do
    local _, _, cells = lists.group(column.texts(candidate))
    local score = (#cells - (lists.index(cells, "") and 1 or 0))
      * (column.is_numeric(candidate) and 1 or 1.5)
    if score > most and not skipped[candidate.name] then
      best, most = candidate, score
    end
  end
  if best then
    report.note("%s: its column %s is taken for the regions' keys", path, text.quote(best.name))
  end
  return best
end

---@param place string
---@param name string
---@param value any
---@return integer
function common.whole(place, name, value)
  local number = (type(value) == "string" or type(value) == "number") and tonumber(value)
  if not (number and math.tointeger(number) and math.abs(number) <= 1e6) then
    check.fail(
      "%s: %s must be a whole number within a million, not %s",
      place,
      name,
      text.quote(value or "missing")
    )
  end
  return math.tointeger(number)
end

---The plain fields of JSON objects, as columns.
---@param records table[]
---@param place fun(row: integer): string
---@return tw.Column[]
function common.columns(records, place)
  local names = {}
  for _, record in ipairs(records) do
    for name, value in pairs(record) do
      names[name] = (type(value) == "string" or type(value) == "number") or names[name]
    end
  end
  return lists.map(check.keys(names), function(name)
    local found = column.new(
      name,
      lists.map(records, function(record)
        local value = record[name]
        if type(value) == "string" or type(value) == "number" and math.abs(value) < math.huge then
          return value
        end
        return ""
      end),
      place
    )
    found.notation = { typed = true, columns = {} }
    return found
  end)
end

---@param layout tw.Layout
---@param format string
---@param ... string the tilings that it has
function common.need(layout, format, ...)
  local tiling = layout.tiles.tiling
  if not lists.set({ ... })[tiling.name] then
    check.fail(
      "%s holds only %s tiles, and these are %s: choose another tiling or format",
      format,
      table.concat({ ... }, " and "),
      tiling.name
    )
  elseif tiling.aspect ~= 1 then
    check.fail(
      "%s cannot hold tiles with an aspect of %g: save a layout CSV, or give --tile-aspect 1",
      format,
      tiling.aspect
    )
  end
end

---The tiling that a file names or defines. Its name is never taken for that of a file to read.
---@param path string
---@param stated { name: any, definition: any, aspect: any } what the file has of these
---@param given tw.Tiling? by the user, in place of the file's own
---@return tw.Tiling? tiling nil if neither says
function common.tiling(path, stated, given)
  local tiling = given
  if stated.definition and not (given and given._definition) then
    tiling = tilings.defined(path .. ": its tiling", stated.definition)
  elseif stated.name and not given then
    local ok, found = pcall(tilings.built_in, path .. ": the tile", stated.name)
    if not ok then
      check.fail(
        "%s\n  if it is a tiling of your own, name the file that defines it with --tile",
        found
      )
    end
    tiling = found
  end
  local aspect = check.value(path .. ": the aspect", stated.aspect, definition.ASPECT)
  return tiling and tilings.widened(tiling, aspect or stated.name and 1 or nil)
end

return common
