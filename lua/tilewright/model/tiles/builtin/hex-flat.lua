-- Hexagons with a side on top.
local block = require("tilewright.model.tiles.block")

return block.transposed(require("tilewright.model.tiles.builtin.hex"), { 0.84, 0.56 })
