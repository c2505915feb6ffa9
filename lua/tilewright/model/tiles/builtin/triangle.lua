-- Triangles that point up and down.
local R3 = math.sqrt(3)
local UP = { { R3 / 2, -0.5 }, { 0, 1 }, { -R3 / 2, -0.5 } }
local DOWN = { { -R3 / 2, 0.5 }, { 0, -1 }, { R3 / 2, 0.5 } }

---@type tw.Block
return {
  period = { R3, 3 },
  room = { 0.82, 0.5 },
  { { 0, 0, UP }, { R3 / 2, 0.5, DOWN } },
  { { 0, 2, DOWN }, { R3 / 2, 1.5, UP } },
}
