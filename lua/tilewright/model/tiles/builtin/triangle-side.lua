-- Triangles that point left and right.
local block = require("tilewright.model.tiles.block")

return block.transposed(require("tilewright.model.tiles.builtin.triangle"), { 0.86, 0.5 })
