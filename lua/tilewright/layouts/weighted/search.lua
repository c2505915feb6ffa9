-- Anneals mosaics: turns costs, groups and wishes into a problem for the core.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local cost_class = require("tilewright.layouts.costs.class")
local costs = require("tilewright.layouts.costs.mosaic")
local groups = require("tilewright.layouts.constraints.groups")
local holdings = require("tilewright.layouts.weighted.holdings")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local potts = require("tilewright.native.potts")
local progress = require("tilewright.base.progress")
local set = require("tilewright.model.tiles.set")
local single = require("tilewright.layouts.optimiser.search")
local text = require("tilewright.base.text")
local wishes = require("tilewright.layouts.constraints.wishes")

---@class tw.MosaicSearch: tw.Search
---@field counts integer[]
---@field ground table
---@field runs integer how many it has made: each has its own seed

---@class tw.MosaicAnnealing
---@field weights table<string, number> as costs/mosaic.lua gives them
---@field sweeps integer
---@field heat number
---@field runs? integer from the one start, in parallel
---@field arena? table the only tiles that may be used, and the terms on them
---@field inertia? number the price of each tile that changes hands
---@field wishes? tw.Wish[] none by default
---@field urgency? number the price of breaking one
---@field sampling? boolean it only finds how much a flip changes the cost

local search = {}

---Prices that go with `tidiness`: see TwPottsPrices.
local STRANGER, BEACH, STRAY, OVERREACH, THIN = 0.3, 0.6, 0.5, 4, 1.6

---The share of a contact's or a coast's worth that comes only with length.
local BREADTH = 0.3

---The heat at which every search ends.
local COLD = 0.12

---No strip is asked to be wider than so many tiles: each flip looks that far.
local MOST_WIDTH = 10

---A small country that loses one of its two neighbours ends up inside the other.
local LEAST_DEGREE = 4

local MOST_TILES = 200000

---How many cells beyond their start tiles may go, where a cost has to be worked out for each.
local RINGS = 4

local ZERO = { x = 0, y = 0 }

---@param where string
---@param map tw.Map
---@param source tw.Source
---@return integer[]
function search.counts(where, map, source)
  local counts = map:values(source)
  for region, count in ipairs(counts) do
    local what = where .. ": the tiles of " .. text.quote(map.ids[region])
    counts[region] =
      check.value(what, count or nil, { "integer", required = true, min = 1, max = MOST_TILES })
  end
  if lists.sum(counts) > MOST_TILES then
    check.fail(
      "%s tiles are over the limit of %s: let each stand for more",
      text.number(lists.sum(counts)),
      text.number(MOST_TILES)
    )
  end
  return counts
end

---@param map tw.Map
---@param tiling tw.Tiling
---@param options table as for a search with one tile for each region
---@param counts integer[]
---@return tw.MosaicSearch
function search.new(map, tiling, options, counts)
  local task = single.new(map, tiling, check.merge(options, { pins = {} })) --[[@as tw.MosaicSearch]]
  task.wishes = wishes.check(map, tiling, options.pins, counts)
  task.counts, task.ground, task.runs = counts, costs.ground(map, task.importance), 0
  return task
end

---About how many cells lie on a border: the flips in one sweep.
---@param counts integer[]
---@return integer
function search.border(counts)
  local border = 0
  for _, count in ipairs(counts) do
    border = border + math.min(count + 1, 4 * math.sqrt(count))
  end
  return math.ceil(border)
end

---The sweeps of a search that may try so many flips: at least `fewest`, and no more than a small map
---gains from.
---@param task tw.MosaicSearch
---@param flips number
---@param fewest? integer
---@return integer
function search.sweeps(task, flips, fewest)
  local sweeps = math.max(fewest or 40, math.min(flips / search.border(task.counts), 800))
  return math.floor((task.options.effort or 1) * sweeps)
end

---The tiles that may be used, and the means on them; or nil if any tile may, and there are no means.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param cost tw.Cost
---@return table?
function search.arena(task, mosaic, cost)
  if not (task.fixed or cost_class.has_means(cost)) then
    return nil
  end
  local start = task.start --[[@as tw.Layout]]
  local tiles = start.tiles
  if not task.fixed then
    local cells = board.around(mosaic.tiles, task.tiling, RINGS)
    table.move(mosaic.tiles, 1, #mosaic.holder, #cells + 1, cells)
    tiles = set.at_centres(task.tiling, cells, { origin = start.tiles.origin })
  end
  local arena = cost_class.arena(start, tiles, cost)
  arena.tiles = lists.move(arena.tiles, tiles.origin, ZERO, 1)
  arena.sites = lists.move(arena.sites, tiles.origin, ZERO, 1)
  return arena
end

---Holds each island near its place, since no measure would.
---@param middles tw.Point[]
---@param masses integer[]
---@return table[]
local function moorings(middles, masses)
  local mass_of, members = lists.group(masses)
  return lists.fill(#middles, function(region)
    local weight = #members[mass_of[region]] <= 4 and 1 or 0
    return { x = middles[region].x, y = middles[region].y, weight = weight }
  end)
end

---@param task tw.MosaicSearch
---@param problem table
---@param list tw.Wish[]
---@param urgency number
local function add_wishes(task, problem, list, urgency)
  local rules = wishes.rules(list, task.tiling, urgency)
  problem.wishes, problem.on_rim, problem.urgency = rules.wishes, rules.on_rim, urgency
  problem.pins = lists.map(rules.frozen --[=[@as tw.Wish[]]=], function(pin)
    return { x = pin.x, y = pin.y, region = pin.region or 0 }
  end)
  for _, wish in ipairs(list) do
    for _, region in ipairs({ wish.region, wish.other }) do
      problem.moorings[region].weight = 0
    end
  end
end

---@param task tw.MosaicSearch
---@param start tw.Holdings
---@param how tw.MosaicAnnealing
---@return table
local function problem_of(task, start, how)
  local counts, masses = task.counts, holdings.masses(task, start, how.wishes or {})
  local tiles, regions = lists.sum(counts), task.map.count
  local weights = costs.sized(how.weights, tiles, regions, task.tiling)
  local tidiness = math.max(how.weights.tidiness or 0, 0)
  local width = math.sqrt(tiles / regions / costs.USUAL_TILES) -- of a mean region, over the usual
  local smoothing = costs.smoothing(tiles, regions)
  -- At its full weight, a large region would send a sliver along its neighbour's coast.
  weights.coast = (weights.coast or 0) / smoothing ^ (2 * math.min(tidiness, 1))
  weights.angle = 90 * (weights.angle or 0)
  local problem = {
    tiles = start.tiles,
    holder = start.holder,
    counts = counts,
    layers = { masses, task.keys and board.groups(masses, task.keys) },
    weights = weights,
    breadth = math.min(tidiness, 1) * BREADTH,
    prices = {
      seam = math.max(weights.seams, 0) * math.sqrt(tiles / (4 * math.pi * task.tiling.area)),
      stranger = tidiness * STRANGER,
      overreach = tidiness * OVERREACH,
      beach = tidiness * BEACH,
      stray = tidiness * STRAY / math.max(width, 0.7),
      thin = tidiness * THIN * smoothing,
      inertia = how.inertia,
    },
    least_width = math.min(math.floor(width + 0.7), MOST_WIDTH),
    least_degree = math.min(tidiness, 1) * LEAST_DEGREE,
    moorings = moorings(holdings.survey(task, start).middles, masses),
    arena = how.arena,
    within = task.within,
    frozen = task.still,
    sampling = how.sampling,
    sweeps = how.sweeps,
    first_heat = how.heat,
    last_heat = COLD,
  }
  if how.wishes then
    add_wishes(task, problem, how.wishes, how.urgency)
  end
  return problem
end

---Anneals each start, in parallel.
---@param task tw.MosaicSearch
---@param starts tw.Holdings[]
---@param how tw.MosaicAnnealing
---@return tw.Holdings[] results those that reached their counts
function search.anneal(task, starts, how)
  local _ <close> = progress.start("Annealing")
  local problems = {}
  for _, start in ipairs(starts) do
    local problem = problem_of(task, start, how)
    for _ = 1, how.runs or 1 do
      task.runs = task.runs + 1
      problems[#problems + 1] =
        check.merge(problem, { seed = task.options.seed + 1000003 * task.runs })
    end
  end
  return lists.filter(potts.anneal(problems, task.tiling, task.ground), function(result)
    return result
  end)
end

---The results, from the least weighted shortfall to the greatest.
---@param task tw.MosaicSearch
---@param results tw.Holdings[]
---@param weights table<string, number>
---@return tw.Holdings[]
function search.ranked(task, results, weights)
  if #results < 2 then
    return results
  end
  local totals = lists.map(results, function(result)
    return (costs.weighed(weights, result, task.tiling, task.ground))
  end)
  return lists.pick(results, lists.order(totals))
end

---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Layout layout in the coordinates of the search's start, and if they are fixed, on its tiles
function search.layout(task, mosaic)
  local start = task.start
  local tiles = set.at_centres(
    task.tiling,
    mosaic.tiles,
    start and { origin = start.tiles.origin, align = start.tiles.align }
  )
  if not (start and task.fixed) then
    return layouts.from_regions(task.map, tiles, mosaic.holder, start and start.value)
  end
  local region_of = lists.fill(start.tiles.count, 0)
  for i, cell in ipairs(tiles.cells) do
    region_of[start.tiles:index(cell.col, cell.row)] = mosaic.holder[i]
  end
  return layouts.from_regions(task.map, start.tiles, region_of, start.value)
end

---The layout, with a warning of any group that is split.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Layout
function search.finished(task, mosaic)
  local layout = search.layout(task, mosaic)
  if next(holdings.in_split_groups(task, mosaic, holdings.lands(task))) then
    groups.report_splits(layout, task.keys)
  end
  return layout
end

return search
