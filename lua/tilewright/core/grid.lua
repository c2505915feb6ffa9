-- The cells of a tiling within a box.
local check = require("tilewright.base.check")
local set = require("tilewright.model.tiles.set")
local text = require("tilewright.base.text")

---A centre on the edge of the box is inside, however it was rounded.
local ROUNDING = 1e-9

---The cells whose centres lie in the box, row by row from the bottom.
---@param where string the function and the argument
---@param tiling tw.Tiling
---@param box tw.Box
---@return { col: integer, row: integer }[]
return function(where, tiling, box)
  local first_col, first_row = tiling:nearest(box.left, box.bottom)
  local last_col, last_row = tiling:nearest(box.right, box.top)
  local size = (last_col - first_col + 1.0) * (last_row - first_row + 1.0)
  if math.max(size, -first_col, -first_row, last_col, last_row) > set.LIMIT then
    local format = "%s reaches over %s cells: its unit is the width of a tile"
    check.fail(format, where, text.number(set.LIMIT))
  end
  local places = {}
  for row = first_row - 2 * tiling.rows, last_row + 2 * tiling.rows do
    for col = first_col - 2 * tiling.columns, last_col + 2 * tiling.columns do
      local x, y = tiling:centre(col, row)
      if math.min(x - box.left, box.right - x, y - box.bottom, box.top - y) > -ROUNDING then
        places[#places + 1] = { col = col, row = row }
      end
    end
  end
  return places
end
