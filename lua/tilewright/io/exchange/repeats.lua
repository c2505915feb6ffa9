-- What a layout file gives twice: a cell, or a key for regions of different names.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local repeats = {}

---The sheet with each cell once. A region may list its tile twice, but two may not share one.
---@param path string
---@param sheet tw.Sheet
---@return tw.Sheet
function repeats.without_doubled_tiles(path, sheet)
  local keys, names = sheet.columns[1].cells, sheet.columns[2].cells
  local row_in, kept, doubled = {}, {}, {}
  for row, place in ipairs(sheet.places) do
    local cell = place.col .. " " .. place.row
    local first = row_in[cell]
    if not first then
      row_in[cell], kept[#kept + 1] = row, row
    elseif keys[first] == keys[row] and names[first] == names[row] then
      doubled[#doubled + 1] = names[row] ~= "" and names[row] or keys[row]
    else
      local labels = keys[first] == keys[row] and names or keys
      check.fail(
        "%s: %s and %s have the same tile: move one of them",
        sheet.columns[1].place(row),
        text.quote(labels[first]),
        text.quote(labels[row])
      )
    end
  end
  if #doubled == 0 then
    return sheet
  end
  local _, _, regions = lists.group(doubled)
  report.warn("%s: a tile is given twice, and counts once, for %s", path, text.list(regions))
  return check.merge(sheet, {
    places = lists.pick(sheet.places, kept),
    columns = lists.map(sheet.columns, function(from)
      return column.select(from, kept)
    end),
  })
end

---The keys that stand for several names. Rows with one key and one name are one region's tiles.
---@param sheet tw.Sheet
---@return { key: string, rows: integer[], names: string[] }[]
function repeats.shared_keys(sheet)
  local _, members, keys = lists.group(sheet.columns[1].cells)
  local shared, labels = {}, column.texts(sheet.columns[2])
  for k, rows in ipairs(members) do
    local names, seen = {}, { [""] = true }
    for _, row in ipairs(rows) do
      local name = labels[row]
      if not seen[text.fold(name)] then
        names[#names + 1], seen[text.fold(name)] = name, true
      end
    end
    if #names > 1 then
      shared[#shared + 1] = { key = keys[k], rows = rows, names = names }
    end
  end
  return shared
end

---Gives each name under a shared key a key of its own. The first keeps the one that it has.
---@param sheet tw.Sheet whose keys are changed
function repeats.separate_keys(sheet)
  local key_column, names = sheet.columns[1], column.texts(sheet.columns[2])
  local taken = lists.set(key_column.cells)
  for _, shared in ipairs(repeats.shared_keys(sheet)) do
    local key_of, new_keys, number = {}, {}, 1
    for k = 2, #shared.names do
      repeat
        number = number + 1
      until not taken[shared.key .. "-" .. number]
      local key = shared.key .. "-" .. number
      key_of[text.fold(shared.names[k])], new_keys[k - 1], taken[key] = key, key, true
    end
    for _, row in ipairs(shared.rows) do
      key_column.cells[row] = key_of[text.fold(names[row])] or shared.key
    end
    report.warn(
      "%s: the key %s stands for several regions, %s\n  the first keeps it, and the rest get %s: give each a key of its own",
      key_column.place(shared.rows[#shared.rows]),
      text.quote(shared.key),
      text.list(shared.names),
      text.list(new_keys)
    )
  end
end

return repeats
