-- Rectangles in staggered rows, with the neighbours of hexagons.
local R3 = math.sqrt(3)
local BRICK = {
  { 0.5, -R3 / 4 },
  { 0.5, R3 / 4 },
  { 0, R3 / 4 },
  { -0.5, R3 / 4 },
  { -0.5, -R3 / 4 },
  { 0, -R3 / 4 },
}

---@type tw.Block
return {
  period = { 1, R3 },
  room = { 0.88, 0.72 },
  { { 0, 0, BRICK } },
  { { 0.5, R3 / 2, BRICK } },
}
