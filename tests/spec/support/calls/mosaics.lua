-- The calls for layouts with several tiles for a region.
local geometry = require("tilewright.native.geometry")
local support = require("support.init")

local shapes = support.squares("ab"):shapes()

local function points()
  return { { x = 0, y = 0 }, { x = 1, y = 0 }, { x = 1, y = 1 }, { x = 0, y = 1 } }
end

local tiling = support.plain_tiling

local function ground()
  local sea = {}
  for i = 1, 2 * 24 do
    sea[i] = i % 2
  end
  return {
    centroids = { { x = 1.5, y = -0.5 }, { x = 2.5, y = -0.5 } },
    neighbours = { 1, 2 },
    sea = sea,
    outline = geometry.hull(points(), 1, 0.5),
    shapes = shapes,
    mainland = { 1, 2 },
    importance = { 0.5, 1.5 },
  }
end

local function holdings()
  return { tiles = points(), holder = { 1, 2, 2, 1 } }
end

local problem = {
  tiles = points(),
  holder = { 1, 2, 2, 1 },
  counts = { 3, 1 },
  layers = { { 1, 1 }, { 1, 2 } },
  wishes = { { 1, 2, x = 1, y = 0, margin = 0.2, weight = 1 } },
  on_rim = { 2 },
  pins = { { x = 1, y = 0, region = 1 } },
  urgency = 1,
  within = { 1, 1 },
  frozen = { { x = 0, y = 0 } },
  weights = { contacts = 1, ["false"] = 1, angle = 1, shapes = 1, outline = 1, coast = 1 },
  prices = {
    seam = 1,
    rim = 1,
    stranger = 1,
    beach = 1,
    stray = 1,
    overreach = 1,
    thin = 1,
    inertia = 1,
  },
  least_width = 2,
  least_degree = 2,
  breadth = 0.5,
  moorings = { { x = 0, y = 0, weight = 1 }, { x = 1, y = 1, weight = 0 } },
  arena = {
    tiles = points(),
    sides = { 1, 2, 2, 3, 3, 4, 1, 4 },
    sites = { { x = 0, y = 0 }, { x = 1, y = 0 } },
    terms = {
      { kind = "distortion", weight = 1 },
      { kind = "places", classes = 1, class_of = { 1, 1 }, table = { 0, 1, 2, 3 }, weight = 1 },
    },
  },
  sweeps = 3,
  first_heat = 1,
  last_heat = 0.1,
  seed = 1,
}

return {
  ["mosaic.guided"] = {
    { { guides = points(), counts = { 3, 1 }, parents = { 1, 1 }, seed = 1, fixed = true } },
    tiling(),
  },
  ["potts.measure"] = { holdings(), tiling(), ground(), false },
  ["potts.anneal"] = { { problem }, tiling(), ground() },
  ["potts.spread"] = { shapes, { 3, 2 } },
  ["potts.paint"] = { { holdings() }, tiling(), ground() },
  ["potts.enlarge"] = { holdings(), tiling(), 2 },
}
