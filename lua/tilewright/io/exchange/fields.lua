-- The regions' columns as the fields of an export. Text stays text, and no column is overwritten.
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local fields = {}

---Whether reading these cells as numbers would spoil codes: two that differ become one, as the
---wards 1.1 and 1.10, or one has more digits than a number keeps.
---@param cells (string|number)[]
---@param values (number|false)[]
---@return boolean
local function spoils_codes(cells, values)
  local written_as = {}
  for i, cell in ipairs(cells) do
    local value = values[i]
    if value and type(cell) == "string" then
      if cell:find("^%+?%d+$") and math.abs(value + 0.0) >= 2 ^ 53 then
        return true
      elseif cell:find("^%d+%.%d*[1-9]%d*$") then
        if written_as[value] and written_as[value] ~= cell then
          return true
        end
        written_as[value] = cell
      end
    end
  end
  return false
end

---Numbers if the file gave numbers or, where it has no types, if the cells can be nothing else.
---@param from tw.Column
---@return (string|number|false)[] values false is a missing number
function fields.values(from)
  if column.given_as(from) == "text" or not column.is_numeric(from) then
    return column.texts(from)
  end
  local readable, values = pcall(column.numbers, from, true)
  if not readable then
    report.note(
      "the column %s is saved as text, since its decimal mark is unclear: see --decimal",
      text.quote(from.name)
    )
  elseif spoils_codes(from.cells, values) then
    report.note(
      "the column %s is saved as text, since it seems to hold codes that numbers would not keep apart",
      text.quote(from.name)
    )
  else
    return values
  end
  return column.texts(from)
end

---Whether a column only repeats a field that is there already.
---@param from tw.Column
---@param texts string[]
---@return boolean
local function repeats(from, texts)
  for i, cell in ipairs(column.texts(from)) do
    if cell ~= texts[i] and cell ~= "" then
      return false
    end
  end
  return true
end

---Each region's id, name and other columns. A missing number is absent.
---@param map tw.Map
---@param reserved? string[] names that the format needs for itself, besides id and name
---@return table<string, string|number>[] records
---@return string[] names of the fields, in order
function fields.of(map, reserved)
  local names, written = { "id", "name" }, { id = map.ids, name = map.names }
  local taken, in_map =
    lists.set({ "id", "name", table.unpack(reserved or {}) }), lists.set(map.columns)
  ---@diagnostic disable-next-line: invisible
  local columns, key = map._columns, map._key
  ---@type table<string, string|number>[]
  local records = lists.fill(map.count, function(i)
    return { id = map.ids[i], name = map.names[i] }
  end)
  for _, from in ipairs(columns) do
    if not (written[from.name] and repeats(from, written[from.name])) then
      local name, number = from.name, 1
      while taken[name] or number > 1 and in_map[name] do
        number = number + 1
        name = from.name .. "_" .. number
      end
      if name ~= from.name then
        report.note(
          "the column %s is saved as %s, since the format needs that name",
          text.quote(from.name),
          text.quote(name)
        )
      end
      names[#names + 1], taken[name] = name, true
      local values = from.name == key.name and map.ids or fields.values(from)
      written[from.name] = written[from.name] or column.texts(from)
      for i, record in ipairs(records) do
        record[name] = values[i] or nil
      end
    end
  end
  return records, names
end

return fields
