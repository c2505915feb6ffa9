-- The calls that lay out land and sea together.
local support = require("support.init")

local shapes = support.squares("ab"):shapes()

return {
  ["warp.warp"] = {
    { regions = shapes, weights = { 1, 3 }, sea = 0.5, even_sea = false, blur = 1, rounds = 1 },
    { 0.5, 1 },
    shapes,
    { { x = 1, y = 1 } },
  },
}
