-- Hexagons with a corner on top.
local R3 = math.sqrt(3)
local HEXAGON = {
  { 0.5, -R3 / 6 },
  { 0.5, R3 / 6 },
  { 0, R3 / 3 },
  { -0.5, R3 / 6 },
  { -0.5, -R3 / 6 },
  { 0, -R3 / 3 },
}

---@type tw.Block
return {
  period = { 1, R3 },
  room = { 0.88, 0.62 },
  { { 0, 0, HEXAGON } },
  { { 0.5, R3 / 2, HEXAGON } },
}
