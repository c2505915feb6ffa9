-- The habits of statistical offices: how their files are known, and how they write numbers and keys.
local arrays = require("tilewright.base.arrays")
local column = require("tilewright.model.column")
local headings = require("tilewright.io.read.headings")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

local publishers = {}

---@param cell string|number|nil
---@param pattern string
---@return boolean
local function has(cell, pattern)
  return type(cell) == "string" and cell:find(pattern) ~= nil
end

---Eurostat's TSV files start with the names of all dimensions: "freq,unit,geo\TIME_PERIOD".
local DIMENSIONS = "^([%w_,]+)\\[%w_]+$"

---The first cell of a file or of its header, and what it says of the numbers.
---@type { [1]: string, [2]: tw.Conventions }[]
local SIGNS = {
  { DIMENSIONS, { decimal = "point", flags = true } },
  { "^GEO[_.][Ii][Dd]$", { decimal = "point", flags = true, bounds = true } },
  { "^Label %(Grouping%)$", { decimal = "point", flags = true, bounds = true } },
  { "^GENESIS%-Tabelle: %d", { decimal = "comma", flags = true, brackets = true } },
  { "^Tabelle: %d%d%d%d[%dA-Z]%-", { decimal = "comma", flags = true, brackets = true } },
  { "^GENESIS%-Table: %d", { decimal = "point", flags = true, brackets = true } },
  { "^Table: %d%d%d%d[%dA-Z]%-", { decimal = "point", flags = true, brackets = true } },
  { "^Statistik_Code$", { ungrouped = true, flags = true, brackets = true } },
  { "^statistics_code$", { ungrouped = true, flags = true, brackets = true } },
}

---@param rows tw.Row[]
---@param first integer the header's position
---@return tw.Conventions?
function publishers.conventions(rows, first)
  for _, sign in ipairs(SIGNS) do
    if has(rows[1].cells[1], sign[1]) or has(rows[first].cells[1], sign[1]) then
      return sign[2]
    end
  end
end

---Whether a row holds the US Census's descriptions of the columns that the row above names.
---@param names tw.Row
---@param row tw.Row?
---@return boolean
function publishers.describes(names, row)
  if not row then
    return false
  end
  for k, name in ipairs(names.cells) do
    if has(name, "^GEO[_.][Ii][Dd]$") then
      return row.cells[k] == "Geography" or has(row.cells[k], "^[Ii]d$")
    end
  end
  return false
end

---The header of a sheet from Eurostat's data browser: a row of times, each above its values and their
---flags, and then a row that names the columns of regions.
---@param rows tw.Row[]
---@param most integer rows to look at
---@return tw.Header?
function publishers.browser_header(rows, most)
  for last = 2, math.min(#rows, most) do
    local stubs, times = rows[last], rows[last - 1]
    if
      has(stubs.cells[1], "^GEO %(%a+%)$")
      and stubs.filled == stubs.width
      and times.width > stubs.width
    then
      local names = table.move(stubs.cells, 1, stubs.width, 1, {})
      for k = stubs.width + 1, times.width do
        local label = headings.label(times.cells[k])
        if label == "" or label == names[k - 1] then
          label = names[k - 1] .. " flag"
        end
        names[k] = label
      end
      -- A merged cell that was saved as text leaves the last flags without a label.
      if has(names[times.width - 1], " flag$") and not has(names[times.width], " flag$") then
        names[times.width + 1] = names[times.width] .. " flag"
      end
      return { first = last - 1, last = last, names = names, aliases = {}, width = #names }
    end
  end
end

---Whether all from this row on is notes: GENESIS draws a line, the World Bank names its database,
---and Eurostat explains its marks.
---@param row tw.Row
---@return boolean
function publishers.ends_table(row)
  return row.filled == 1
    and (
      has(row.cells[1], "^_____+$")
      or has(row.cells[1], "^Data from database: ")
      or has(row.cells[1], "^Special values?$")
      or has(row.cells[1], "^%a+ flags:$")
    )
end

---@param packed tw.Column
---@return tw.Column[]? dimensions nil unless each cell has a part for each
local function unpacked(packed)
  local cells, names = column.packed_texts(packed), {}
  for name in packed.name:match(DIMENSIONS):gmatch("[^,]+") do
    names[#names + 1] = name
  end
  for _, cell in ipairs(cells) do
    if select(2, cell:gsub(",", "")) + 1 ~= #names then
      return nil
    end
  end
  return lists.fill(#names, function(position)
    local part = "^" .. ("[^,]*,"):rep(position - 1) .. "([^,]*)"
    local parts = arrays.map(cells, function(cell)
      return text.trim(cell:match(part))
    end)
    return column.new(names[position], parts, packed.place)
  end)
end

---The columns, with one for each of Eurostat's dimensions, and "2020" for the World Bank's
---"2020 [YR2020]". Both still answer to their names in the file.
---@param columns tw.Column[]
---@return tw.Column[]
function publishers.tidied(columns)
  local taken = lists.set(column.names(columns))
  for _, each in ipairs(columns) do
    local year = each.name:match("^(%d%d%d%d%w*) %[YR%w+%]$")
    local code = each.name:match(" %[(%u[%u%d_]*%.[%w_.]+)%]$")
    if year and not taken[year] then
      each.name, each.aliases = year, { each.name }
    elseif code then
      each.aliases = { code }
    end
  end
  local dimensions = has(columns[1].name, DIMENSIONS) and unpacked(columns[1])
  if not dimensions then
    return columns
  end
  dimensions[#dimensions].aliases = { columns[1].name }
  return table.move(columns, 2, #columns, #dimensions + 1, dimensions)
end

---Codes that a publisher writes in its own way. GENESIS lists the city states only as states, and
---the EU has its own letters for Greece and the United Kingdom.
local USUAL_CODES = {
  {
    "with Hamburg and Berlin as districts",
    { ["02"] = "02000", ["11"] = "11000" },
    beside = "^[01]%d%d%d%d$",
  },
  { "with EL as GR and UK as GB", { EL = "GR", UK = "GB" }, beside = "^%u%u$" },
}

---Where a code lies within a longer key.
local WRAPPED_CODES = {
  { 'after "US"', "^%d%d%d%w%w%w%wUS(%w+)$" },
  { "before the colon", "^([%w_-]+): ?%S" },
  { "before the name", "^(%u*%d%w*) +[%a\128-\255]" },
}

---@param key tw.Column
---@param how string
---@param cells string[]
---@return tw.Column
local function form_of(key, how, cells)
  local form = column.new(key.name, cells, key.place)
  form.how = how
  return form
end

---The other ways in which a column's keys could be written on a map.
---@param key tw.Column
---@return tw.Column[] forms each with its `how`
function publishers.key_forms(key)
  local forms, cells = {}, column.packed_texts(key)
  for _, wrapped in ipairs(WRAPPED_CODES) do
    if has(cells[#cells], wrapped[2]) or has(cells[#cells // 2 + 1], wrapped[2]) then
      forms[#forms + 1] = form_of(
        key,
        wrapped[1],
        arrays.map(cells, function(cell)
          return cell:match(wrapped[2]) or cell
        end)
      )
    end
  end
  local conventions = key.notation and key.notation.conventions
  for _, usual in ipairs(USUAL_CODES) do
    local codes, applies, fits = {}, false, false
    for written, code in pairs(usual[2]) do
      -- Only a file from GENESIS is known to mean Berlin by "11".
      local known = conventions and conventions.brackets or not tonumber(written)
      if known and arrays.index(cells, written) and not arrays.index(cells, code) then
        codes[written], applies = code, true
      end
    end
    if applies then
      local changed = arrays.map(cells, function(cell)
        fits = fits or not codes[cell] and has(cell, usual.beside)
        return codes[cell] or cell
      end)
      if fits then
        forms[#forms + 1] = form_of(key, usual[1], changed)
      end
    end
  end
  return forms
end

---The parts of a GEOID, as the US Census's API names them, and their digits.
local GEOID_PARTS = { { "state", 2 }, { "county", 3 }, { "tract", 6 }, { "block group", 1 } }

---@param columns tw.Column[]
---@return tw.Column? key nil unless at least the state and the county are there, as numbers
function publishers.geoid(columns)
  local names, parts = {}, {}
  for _, part in ipairs(GEOID_PARTS) do
    local found = column.find(columns, part[1])
    if not (found and tonumber(found.cells[1])) then
      break
    end
    names[#names + 1], parts[#parts + 1] = found.name, column.packed_texts(found)
  end
  if names[2] then
    local cells = arrays.fill(#parts[1], function(row)
      local code = ""
      for k, part in ipairs(parts) do
        code = code .. ("0"):rep(GEOID_PARTS[k][2] - #part[row]) .. part[row]
      end
      return code
    end)
    local key = form_of(columns[1], "run together", cells)
    key.name = table.concat(names, ",")
    return key
  end
end

return publishers
