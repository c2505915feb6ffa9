-- The calls that lay out land and sea together.
local support = require("support.init")

local shapes = support.squares("ab"):shapes()

local surroundings = require("tilewright.model.map.surroundings")

local map = support.squares("ab.c")
local square = support.plain_tiling()

local function tiles()
  return { { x = 0, y = 0 }, { x = 1, y = 0 }, { x = 3, y = 0 } }
end

return {
  ["land.widen"] = { shapes, 0.1 },
  ["land.main_parts"] = { shapes, 0.5 },
  ["blunders.surroundings"] = { map:shapes(), { 1, 2 }, { 1, 1, 2 }, map:outline(), 0.01 },
  ["blunders.find"] = { tiles(), square, surroundings.of(support.squares("ab.c")) },
  ["candidates.moor"] = {
    { { { x = 0, y = 0 }, { x = 1, y = 0 } } },
    square,
    {
      targets = tiles(),
      around = surroundings.of(support.squares("ab.c")),
      anchors = { 2, 3 },
      masses = {
        { regions = { 1, 2 }, tiles = { { x = 0, y = 0 }, { x = 1, y = 0 } } },
        { regions = { 3 }, tiles = { { x = 0, y = 0 } }, islet = true },
      },
    },
  },
  ["chains.find"] = {
    {
      tiles = { { x = 5, y = 0 }, { x = 1, y = 0 }, { x = 3, y = 0 } },
      leaders = { 1, 2 },
      inertia = { 1, 1, false },
      importance = { 1, 2, 1 },
      allowed = tiles(),
      longest = 3,
      breadth = 2,
      pair = 4,
    },
    square,
    surroundings.of(map),
  },
  ["warp.settle"] = {
    {
      {
        sites = tiles(),
        neighbours = { 1, 2 },
        islets = { false, false, true },
        lakeside = { true, true, true },
        moats = true,
      },
    },
    square,
  },
  ["warp.warp"] = {
    { regions = shapes, weights = { 1, 3 }, sea = 0.5, even_sea = true, blur = 1, rounds = 1 },
    { 0.5, 1 },
    shapes,
    { { x = 1, y = 1 } },
  },
}
