-- The public module tilewright.core.anneal.
local arguments = require("tilewright.core.arguments")
local as_map = require("tilewright.core.regions")
local check = require("tilewright.base.check")
local declare = require("tilewright.base.options").declare
local grid = require("tilewright.core.grid")
local layout = require("tilewright.core.layout")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.anneal")
local progress = require("tilewright.base.progress")
local reshape = require("tilewright.native.reshape").reshape
local set = require("tilewright.model.tiles.set")
local settings = require("tilewright.base.settings")
local terms = require("tilewright.core.terms")

---Simulated annealing of who goes where, on fixed tiles or on tiles that move.
---@class tw.core.anneal
local anneal = {}

---@class tw.CoolingOptions
local RULES = declare("tw.CoolingOptions", {

  {
    "minimise",
    type = "table",
    lua = "tw.CostTerm[]",
    default_text = 'for `move`, the measure "loss"; `swap` needs it',
    help = "their weighted sum is the objective",
  },
  {
    "limit",
    type = "table",
    lua = "tw.CostTerm[]",
    help = "their weighted sum may not rise by more than `slack` above its value at the start",
  },
  { "slack", type = "number", min = 0, default_text = "0", help = "how far the `limit` may rise" },
  {
    "fixed",
    type = "table",
    lua = "integer[]",
    default = {},
    help = "the regions that stay where they are",
  },
  {
    "steps",
    type = "integer",
    min = 0,
    default_text = "25,000 a region for `swap`, and 5,000 for `move`",
    help = "how many changes each search tries",
  },
  {
    "heat",
    type = "number",
    default = 1,
    min = 0,
    max = 1000,
    help = "scales the first temperature; 0 only goes downhill",
  },
  {
    "restarts",
    type = "integer",
    default = 1,
    min = 1,
    max = 4096,
    help = "how many searches run, in parallel. The best result is kept",
  },
  {
    "seed",
    type = "integer",
    default_text = "that of tw.configure",
    help = "the same input and seed give the same result",
  },
})

---Checks the options, and adds their terms to a list.
---@param name string of the function
---@param options tw.CoolingOptions?
---@param list tw.TermList
---@param objective? tw.CostTerm[] if they have none
---@return table
local function read_options(name, options, list, objective)
  local given = check.options(name, options, RULES)
  given.minimise = given.minimise or objective
  terms.add(list, name .. ": minimise", given.minimise, "weight")
  if given.limit then
    terms.add(list, name .. ": limit", given.limit, "limit_weight")
    given.slack = given.slack or 0
  elseif given.slack then
    check.fail("%s: slack needs a limit, the terms that it applies to", name)
  end
  given.fixed = arguments.positions(name .. ": fixed", given.fixed, list.count)
  given.seed = given.seed or settings.seed
  return given
end

---The weighted sum of some terms. Also gives each term's own value, without its weight.
---@param tiles tw.Tiles
---@param tile_of integer[] for each region, the position of its tile
---@param cost tw.CostTerm[]
---@return number total
---@return number[] values
---@usage core.anneal.evaluate(tiles, layout.tile_of, { { kind = "correlation", values = map:values("high") } })
function anneal.evaluate(tiles, tile_of, cost)
  local holder = arguments.assignment("core.anneal.evaluate", tiles, tile_of)
  local list = terms.new(tiles, #tile_of)
  terms.add(list, "core.anneal.evaluate: cost", cost, "weight")
  local values, total = native.evaluate(check.merge(terms.arena(list), { holder = holder })), 0
  for i, value in ipairs(values) do
    total = total + list.means[i].weight * value
  end
  return total, values
end

---Swaps what tiles hold, a region or nothing, to lower a cost. Gives the best assignment that it met
---within the limit, which is never worse than the start.
---@param tiles tw.Tiles
---@param tile_of integer[] for each region, the position of its tile
---@param options tw.CoolingOptions
---@return integer[] tile_of
---@usage core.anneal.swap(tiles, layout.tile_of, { minimise = { { kind = "correlation", values = map:values("high"), weight = -1 } }, steps = 1e5 })
function anneal.swap(tiles, tile_of, options)
  local name = "core.anneal.swap"
  local holder = arguments.assignment(name, tiles, tile_of)
  local list = terms.new(tiles, #tile_of)
  local given = read_options(name, options, list)
  local group = lists.fill(tiles.count, 1)
  for _, region in ipairs(given.fixed) do
    group[tile_of[region]] = 0
  end
  local _ <close> = progress.start("Annealing")
  local problem = check.merge(terms.arena(list), {
    holder = holder,
    group = group,
    moves = { near = 3, any = 1 },
    slack = given.slack,
    heat = given.heat,
    swaps = given.steps or (25000 * list.count),
    restarts = given.restarts,
    seed = given.seed,
  })
  local result = lists.fill(list.count, 0)
  for tile, region in ipairs(arguments.call(name, native.anneal, problem)) do
    if region > 0 then
      result[region] = tile
    end
  end
  return result
end

---How far, in tile widths, tiles may go beyond their box where a mean is worked out for each cell.
local REACH = 4

---The first and the last temperature, as shares of how much a move changes the cost.
local FIRST_HEAT, LAST_HEAT = 0.12, 0.007

---@param tiles tw.Tiles
---@return tw.Tiles
local function surroundings(tiles)
  local box, origin = tiles:bounds(), tiles.origin
  local places = grid("core.anneal.move: tiles", tiles.tiling, {
    left = box.left - origin.x - REACH,
    bottom = box.bottom - origin.y - REACH,
    right = box.right - origin.x + REACH,
    top = box.top - origin.y + REACH,
  })
  return set.new(tiles.tiling, places, { origin = origin })
end

---Swaps regions and also moves tiles along the rim, to lower a cost. No piece of tiles breaks, gets
---a hole or meets another. Gives new tiles and who holds them, which is never worse than
---the start. A measure that is better high costs 1 less its value.
---@param shapes tw.Shapes the regions, for the measures
---@param tiles tw.Tiles
---@param tile_of integer[] for each region, the position of its tile
---@param options? tw.CoolingOptions
---@return tw.Tiles tiles one for each region, in their order
---@return integer[] tile_of
---@usage core.anneal.move(shapes, tiles, layout.tile_of, { minimise = { { kind = "loss" }, { kind = "rough", weight = 0.2 } }, steps = 1e4 })
function anneal.move(shapes, tiles, tile_of, options)
  local name = "core.anneal.move"
  local map = as_map(arguments.shapes(name .. ": shapes", shapes))
  arguments.assignment(name, tiles, tile_of, #shapes)
  local start, zero = tiles:select(tile_of), { x = 0, y = 0 }
  local list = terms.new(surroundings(start), #shapes, true)
  local given = read_options(name, options, list, { { kind = "loss" } })
  local _ <close> = progress.start("Annealing")

  -- The kernel wants coordinates in which the tiling's origin is 0, 0.
  local centres = lists.move(start.cells, tiles.origin, zero, 1)
  local arena = list.means[1] and terms.arena(list)
  if arena then
    arena.tiles = lists.move(arena.tiles, tiles.origin, zero, 1)
    arena.sites = lists.move(arena.sites, tiles.origin, zero, 1)
  end
  local problem = {
    tiles = centres,
    layers = { (layout.pieces(layout.neighbours(start, { corners = true }))) },
    frozen = lists.pick(centres, given.fixed),
    arena = arena,
    weights = list.losses.weight,
    limit_weights = list.losses.limit_weight,
    slack = given.slack,
    steps = given.steps or (5000 * #shapes),
    seed = given.seed,
  }
  local function run(problems)
    return arguments.call(name, reshape, problems, tiles.tiling, map:_ground())
  end

  local change = run({ check.merge(problem, { sampling = true }) })[1].change
  problem.first_heat = math.min(FIRST_HEAT * given.heat * change, 1e12)
  problem.last_heat = math.min(LAST_HEAT * change, 1e12)
  local results = run(lists.fill(given.restarts, function(restart)
    return check.merge(problem, { seed = given.seed + 1000 * restart })
  end))
  local best = results[lists.order(lists.field(results, "cost"))[1]]
  return set.at_centres(tiles.tiling, best, { origin = tiles.origin }), lists.range(#shapes)
end

return arguments.public("core.anneal", anneal)
