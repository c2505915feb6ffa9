-- Turns a table with a column for each region, as GENESIS and data.census.gov show them, on its side.
local column = require("tilewright.model.column")
local header = require("tilewright.io.read.header")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---With more rows than this, a table would have too many columns on its side.
local MOST_ROWS = 2000

---The first column gives the new names. The Census has several columns for a region, such as
---"Ohio!!Estimate": the first is named after its row alone, and the others add what follows "!!".
---@param path string
---@param columns tw.Column[]
---@return tw.Column[]? columns with the former names in "region"
return function(path, columns)
  if #columns < 3 or #columns[1].cells > MOST_ROWS then
    return nil
  end
  local regions, measures = {}, {}
  for k = 2, #columns do
    local region, measure = columns[k].name:match("^(.-)!!(.*)$")
    regions[k - 1], measures[k - 1] = region or columns[k].name, measure or ""
  end
  local region_of, _, keys = lists.group(regions)
  local _, members, kinds = lists.group(measures)
  local names, cells, rows = { "region" }, { keys }, { 1 }
  for row, label in ipairs(column.texts(columns[1])) do
    for kind, positions in ipairs(members) do
      ---@type (string|number)[]
      local values = lists.fill(#keys, "")
      for _, position in ipairs(positions) do
        values[region_of[position]] = columns[position + 1].cells[row]
      end
      local name = kind == 1 and label or text.trim(label) .. " " .. kinds[kind]
      names[#names + 1], cells[#cells + 1], rows[#rows + 1] = name, values, row
    end
  end
  local turned = header.columns(path, names, #names, columns[1].place)
  for position, each in ipairs(turned) do
    each.cells, each.notation = cells[position], columns[1].notation
    each.place = function()
      return columns[1].place(rows[position])
    end
  end
  return turned
end
