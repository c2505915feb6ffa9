-- Squares.
local SQUARE = { { 0.5, -0.5 }, { 0.5, 0.5 }, { -0.5, 0.5 }, { -0.5, -0.5 } }

---@type tw.Block
return { period = { 1, 1 }, room = { 0.88, 0.84 }, { { 0, 0, SQUARE } } }
