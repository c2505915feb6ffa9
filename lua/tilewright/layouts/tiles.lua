-- tw.tiles: the answers to "which tiles?".
local catalogue = require("tilewright.layouts.methods.catalogue")
local check = require("tilewright.base.check")
local set = require("tilewright.model.tiles.set")
local tilings = require("tilewright.model.tiles.tiling")

---@class tw.tiles
---@field tilings string[] their names
---@field methods string[] the names that --method takes
local tiles = {
  tilings = tilings.names,
  methods = catalogue.ALL_NAMES,
  compact = require("tilewright.layouts.compact").tiles,
}

---The tiles of the automatic method. They remember its layout, which tw.arrange.spatial gives back.
---@param map tw.Map
---@param options? tw.AutoOptions
---@return tw.Tiles
---@usage tw.arrange.spatial(map, tw.tiles.auto(map, { tile = "hex", effort = 0.1 }))
function tiles.auto(map, options)
  return require("tilewright.layouts.auto").layout(map, options).tiles
end

for _, name in ipairs(catalogue.NAMES) do
  tiles[name] = function(map, options)
    return require("tilewright.layouts.methods")[name](map, options):layout().tiles
  end
end

---Any cells of a tiling. Rows count upwards.
---@param cells ({ col: integer, row: integer }|integer[])[] each also as { col, row }
---@param options? { tile?: tw.TileOption, align?: tw.Align }
---@return tw.Tiles
---@usage tw.tiles.from_cells({ { 0, 0 }, { 1, 0 }, { 0, 1 } }, { tile = "hex" })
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
