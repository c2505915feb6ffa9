-- tw.tiles: the answers to "which tiles?".
local check = require("tilewright.util.check")
local set = require("tilewright.tiles.set")
local tilings = require("tilewright.tiles.tiling")

---@class tw.tiles
---@field centroid fun(map: tw.Map, options?: tw.CentroidOptions): tw.Tiles
---@field coherent fun(map: tw.Map, options?: tw.CoherentOptions): tw.Tiles
---@field snake fun(map: tw.Map, options?: tw.SnakeOptions): tw.Tiles
local tiles = { tilings = tilings.names, compact = require("tilewright.tiles.compact").tiles }

-- Each method's best tiles. They remember its layout, which tw.arrange.spatial gives back.
for _, name in ipairs({ "centroid", "snake", "coherent" }) do
  tiles[name] = function(map, options)
    return require("tilewright.methods")[name](map, options):layout().tiles
  end
end

---Any cells of a tiling. Rows count upwards.
---@param cells ({ col: integer, row: integer }|integer[])[] each also as { col, row }
---@param options? { tile?: string, align?: tw.Align }
---@return tw.Tiles
function tiles.from_cells(cells, options)
  local where = "tw.tiles.from_cells"
  options = check.options(where, options, { tile = tilings.rule, align = set.align_rule })
  local rule, places = { "integer", required = true, min = -set.LIMIT, max = set.LIMIT }, {}
  for i, cell in ipairs(check.value(where .. ": the cells", cells, "table")) do
    check.value(where .. ": a cell", cell, "table")
    places[i] = {
      col = check.value(where .. ": a column", cell.col or cell[1], rule),
      row = check.value(where .. ": a row", cell.row or cell[2], rule),
    }
  end
  return set.new(tilings.named(options.tile), places, { align = options.align })
end

return check.strict("tw.tiles", tiles)
