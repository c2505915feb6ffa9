-- The layout CSV.
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local common = require("tilewright.exchange.common")
local lattice = require("tilewright.tiles.lattice")
local lists = require("tilewright.util.lists")
local serialise = require("tilewright.util.serialise")
local tilings = require("tilewright.tiles.tiling")

local csv = {}

---@param path string
---@param columns tw.Column[]
---@param tile string?
---@return tw.Sheet
function csv.read(path, columns, tile)
  local key = column.find(columns, "id")
    or common.guess_key(path, columns, { "x", "y", "tile", "col", "row" })
    or column.need(columns, "id", path)
  local xs, ys =
    column.numbers(column.need(columns, "x", path)), column.numbers(column.need(columns, "y", path))
  local centres = lists.fill(#xs, function(row)
    if not (xs[row] and ys[row]) or math.max(math.abs(xs[row]), math.abs(ys[row])) > 1e6 then
      check.fail("%s: x or y is missing, or beyond a million: correct it", key.place(row))
    end
    return { x = xs[row], y = ys[row] }
  end)
  if #centres == 0 then
    return { places = {} }
  end
  local named = tile or (column.find(columns, "tile") or { cells = {} }).cells[1]
  local tiling, places, origin =
    lattice.find(centres, named and check.value(path .. ": the tile", named, tilings.rule))
  if not places then
    check.fail(
      "%s: this is no centre of a %s tile\n  tiles that share a side must be exactly 1 apart",
      key.place(origin),
      tiling.name
    )
  end
  return {
    tiling = tiling,
    places = places,
    origin = origin,
    columns = common.in_order(columns, key, (column.find(columns, "name")), "x y tile col row"),
  }
end

---@param layout tw.Layout
---@return string
function csv.write(layout)
  local written = {} -- few coordinates are distinct
  local function rounded(value)
    written[value] = ("%.9f"):format(value):gsub("%.?0*$", ""):gsub("^%-0$", "0")
    return written[value]
  end
  local lines, ids, names, cells =
    { "id,x,y,name,tile,col,row" }, layout.map.ids, layout.map.names, layout.tiles.cells
  local holdings, kind = layout.weighted and layout:_holdings(), layout.tiles.tiling.name
  for region, main in ipairs(layout.tile_of) do
    local id = serialise.cell(ids[region])
    local name = names[region] == ids[region] and id or serialise.cell(names[region])
    for k = 1, holdings and #holdings[region] or 1 do
      local tile = cells[holdings and holdings[region][k] or main]
      local x, y = written[tile.x] or rounded(tile.x), written[tile.y] or rounded(tile.y)
      local col, row =
        written[tile.col] or rounded(tile.col), written[tile.row] or rounded(tile.row)
      lines[#lines + 1] = id
        .. ","
        .. x
        .. ","
        .. y
        .. ","
        .. name
        .. ","
        .. kind
        .. ","
        .. col
        .. ","
        .. row
    end
  end
  return table.concat(lines, "\n") .. "\n"
end

return csv
