-- The calls of geometry, layout, annealing and rendering.
local geometry = require("tilewright.native.geometry")
local support = require("support.init")
local surroundings = require("tilewright.model.map.surroundings")

local function points()
  return { { x = 0, y = 0 }, { x = 1, y = 0 }, { x = 1, y = 1 }, { x = 0, y = 1 } }
end

local function sides()
  return { 1, 2, 2, 3, 3, 4, 1, 4 }
end

local function problem()
  return {
    tiles = points(),
    sides = sides(),
    sites = { { x = 0, y = 0 }, { x = 1, y = 0.5 }, { x = 0, y = 2 } },
    holder = { 1, 0, 3, 2 },
    terms = {
      { kind = "correlation", values = { 1, false, 3 }, weight = -1 },
      {
        kind = "pairs",
        classes = 2,
        class_of = { 1, 2, 1 },
        table = { 0, 1, 1, 0 },
        limit_weight = 1,
      },
      { kind = "places", classes = 1, class_of = { 1, 1, 1 }, table = { 0, 1, 2, 3 }, weight = 1 },
      { kind = "correlation", columns = { { 1, false, 3 }, { 2, 1, 0 } }, shares = { 0.5, 0.5 } },
    },
    group = { 1, 1, 1, 1 },
    moves = { near = 1, any = 1, alike = 1, home = 1 },
    slack = 1,
    heat = 1,
    pull = 1,
    swaps = 50,
    restarts = 1,
    seed = 1,
  }
end

local shapes = support.squares("ab"):shapes()
local hull = geometry.hull(points(), 1, 0.5)

local function ground()
  local sea = {}
  for i = 1, 4 * 24 do
    sea[i] = i % 2
  end
  return { centroids = points(), neighbours = sides(), sea = sea, outline = hull }
end

local tiling = support.plain_tiling

local function reshaping()
  local homes = points()
  homes[1].squared, homes[1].linear, homes[4].flat = 1, 1, 1
  return {
    tiles = points(),
    layers = { { 1, 1, 1, 1 }, { 1, 1, 2, 3 } },
    weights = {
      adjacency = 1,
      ["false"] = 1,
      angle = 1,
      order = 1,
      shape = 1,
      coast = 1,
      rough = 1,
      torn = 1,
      straits = 1,
      fill = 1,
    },
    islets = { true, true, false, false },
    aspect = 1,
    rim = ground().sea,
    homes = homes,
    wishes = { { 1, 3, x = 0, y = 1, weight = 1 } },
    contacts = { { 1, 2, weight = 1 } },
    strangers = 1,
    seams = 1,
    tolls = { { x = 1, y = 1, weight = 1 } },
    steps = 400,
    first_heat = 1,
    last_heat = 0.1,
    seed = 1,
  }
end

return {
  ["base.pieces"] = { 4, sides(), { 1, 1, 2, 2 } },
  ["base.pack"] = { { 2, 1 }, { 1, 3 } },
  ["base.members"] = { { 2, 1, 2 } },
  ["base.pairs_among"] = { 3, sides() },
  ["base.random"] = { 1, 0, 3 },
  ["geometry.shapes"] = { { { points() } } },
  ["geometry.rings"] = { shapes, 1 },
  ["geometry.select"] = { shapes, { 2, 1 }, { 1, 1 } },
  ["geometry.moments"] = { shapes },
  ["geometry.bounds"] = { shapes, 1 },
  ["geometry.transform"] = { shapes, { { 1, 0, 0, 0, 1, 0 }, false } },
  ["geometry.repair"] = { shapes },
  ["geometry.dissolve"] = { shapes, { 1, 1 }, 1 },
  ["geometry.simplify"] = { shapes, 0.1 },
  ["geometry.interior_points"] = { shapes },
  ["geometry.hull"] = { points(), 0.1, 1 },
  ["geometry.voronoi"] = { points(), hull },
  ["geometry.borders"] = { shapes, 0.01 },
  ["geometry.points"] = { { 1, false }, { 2, 3 } },
  ["geometry.sizes"] = { shapes },
  ["geometry.nearest"] = { points(), points(), 2 },
  ["areas.arcs"] = { shapes, 0.01 },
  ["areas.contains"] = { shapes, 1, { x = 1, y = 1 } },
  ["areas.tree"] = {
    {
      shapes = shapes,
      lines = shapes,
      sides = { 1, 2, 2, 0 },
      neighbours = { 1, 2 },
      inside = { { x = 0, y = 0 }, { x = 1, y = 0 } },
      zones = { 1, 2 },
      values = { 1, false },
      weights = { area = 1, distance = 1, value = 1, border = 1 },
    },
  },
  ["land.solid"] = { shapes, 0.1, 0.1 },
  ["land.home_parts"] = { shapes, 1, 1 },
  ["land.inhabited"] = { hull, points(), 1, 0.5 },
  ["land.sea"] = { shapes, hull, 1, 0.003 },
  ["geometry.generalise"] = { shapes, 0.1, 0.4, 6 },
  ["candidates.order"] = { { points(), { { x = 5, y = 5 } } } },
  ["deform.forces"] = { { { sites = points(), original = points(), links = sides() } } },
  ["deform.displace"] = { { { sites = points(), neighbours = sides(), repel = true, steps = 3 } } },
  ["deform.drag"] = { hull, points(), points(), 3 },
  ["deform.tangles"] = { hull, points() },
  ["deform.smooth"] = { hull, 6 },
  ["deform.network"] = { { { sites = points(), boundary = hull, neighbours = sides() } } },
  ["deform.snake"] = {
    {
      {
        sites = points(),
        boundary = hull,
        links = sides(),
        forces = { { x = 1, y = 0 } },
        alpha = 1,
        beta = 1,
        anchor = 1,
        most_exact = 2,
      },
    },
  },
  ["candidates.fit"] = {
    { { boundary = hull, count = 5, shift = { x = 0, y = 0 }, rule = "centres" } },
    tiling(),
  },
  ["candidates.assign"] = { { { sites = points(), tiles = points() } } },
  ["candidates.place"] = {
    {
      {
        { tiles = points() },
        { tiles = points(), tile = 1, anchor = 1, anchor_tile = 2, offset = { x = 2, y = 0 } },
      },
    },
    tiling(),
  },
  ["candidates.measure"] = {
    { { tiles = points(), sites = points(), links = sides(), each = true } },
    tiling(),
    ground(),
  },
  ["land.locate"] = { shapes, points() },
  ["mosaic.skeleton"] = { hull, points() },
  ["mosaic.partition"] = {
    hull,
    points(),
    { { dilation = 1, productivity = 1, apart = { 1, 3 }, together = { 1, 2 } } },
  },
  ["mosaic.mosaic"] = {
    {
      {
        shapes = shapes,
        counts = { 3, 2 },
        parents = { 1, 1 },
        contacts = { { 1, 2, length = 1, middle = { x = 2, y = -0.5 } } },
        shift = { x = 0, y = 0 },
        seed = 1,
      },
    },
    tiling(),
  },
  ["reshape.reshape"] = {
    { reshaping() },
    tiling(),
    ground(),
    surroundings.of(support.squares("ab\n..\ncd")),
  },
  ["render.has_font"] = { "serif" },
  ["layout.assign"] = { points(), points() },
  ["layout.connect_zones"] = {
    {
      tiles = points(),
      sides = sides(),
      zone_of = { 1, 2, 1, 0 },
      count = 2,
      ancestors = { 1, 1 },
      seed = 1,
    },
  },
  ["anneal.evaluate"] = { problem() },
  ["anneal.anneal"] = { problem() },
  ["render.text_width"] = { "text", "sans-serif", true },
  ["render.render"] = {
    {
      width = 8,
      height = 8,
      font = "sans-serif",
      background = "#ffffff80",
      {
        kind = "text",
        text = "a",
        size = 4,
        x = 1,
        y = 5,
        angle = 3,
        anchor = "end",
        fill = "#000000",
        stroke = "#ffffff",
      },
      { kind = "circle", radius = 2, stroke = "#000000", width = 1 },
      {
        kind = "group",
        transform = { 2, 0, 0, 0, 2, 0 },
        clip = { points() },
        opacity = 0.5,
        { kind = "wedge", radius = 2, angle = 10, sweep = 90, fill = "#00ff00" },
        { kind = "path", lines = { points() }, fill = "#ff0000" },
        { kind = "path", shapes = shapes, index = 1, fill = "#ff0000" },
      },
    },
    "png",
    1,
  },
  ["render.pages"] = { function() end },
}
