-- The grids of R's geofacet: `row` and `col` count from 1 at the top left.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local common = require("tilewright.io.exchange.common")
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")
local tilings = require("tilewright.model.tiles.tiling")

local geofacet = {}

---@param columns tw.Column[]
---@param prefix string
---@return tw.Column?
local function starting(columns, prefix)
  local found = column.find(columns, prefix)
  for _, own in ipairs(columns) do
    found = found or own.name:lower():find("^" .. prefix) and own
  end
  return found
end

---@param path string
---@param columns tw.Column[]
---@return tw.Sheet
function geofacet.read(path, columns)
  local rows, cols, name =
    column.find(columns, "row"), column.find(columns, "col"), starting(columns, "name")
  local key = starting(columns, "code")
    or column.find(columns, "id")
    or name
    or common.guess_key(path, columns, { "row", "col" })
    or check.fail("%s: a grid needs a code or a name for each tile: add a column of them", path)
  local places = lists.fill(#rows.cells, function(i)
    return {
      col = common.whole(key.place(i), "col", cols.cells[i]) - 1,
      row = common.whole(key.place(i), "row", rows.cells[i]),
    }
  end)
  local bottom = lists.known(lists.field(places, "row"))[#places]
  for _, place in ipairs(places) do
    place.row = bottom - place.row
  end
  return {
    tiling = tilings.named("square"),
    places = places,
    columns = common.in_order(columns, key, name, "row col"),
  }
end

---@param layout tw.Layout
---@return string
function geofacet.write(layout)
  common.need(layout, "a geofacet grid", "square")
  layout:_check_single("a geofacet grid")
  local tiles, rows =
    lists.pick(layout.tiles.cells, layout.tile_of), { { "row", "col", "code", "name" } }
  local left, top =
    lists.known(lists.field(tiles, "col"))[1], lists.known(lists.field(tiles, "row"))[#tiles]
  for region, tile in ipairs(tiles) do
    rows[region + 1] =
      { top - tile.row + 1, tile.col - left + 1, layout.map.ids[region], layout.map.names[region] }
  end
  return serialise.csv(rows)
end

return geofacet
