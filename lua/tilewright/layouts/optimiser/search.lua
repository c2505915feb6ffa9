-- Anneals layouts for any cost, on a field where tiles can move and geography is known.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.class")
local declared = require("tilewright.layouts.options")
local geography = require("tilewright.layouts.costs.geography")
local importance_of = require("tilewright.layouts.costs.importance")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local objective = require("tilewright.layouts.costs.objective")
local progress = require("tilewright.base.progress")
local reshape = require("tilewright.native.reshape").reshape
local set = require("tilewright.model.tiles.set")
local settings = require("tilewright.base.settings")
local surroundings = require("tilewright.model.map.surroundings")
local wishes = require("tilewright.layouts.constraints.wishes")

---@class tw.Goal
---@field minimise tw.Cost
---@field limit? tw.Cost
---@field slack? number

---@class tw.Search
---@field map tw.Map
---@field tiling tw.Tiling
---@field options tw.SteeringOptions
---@field keys? string[] each region's group
---@field zones? string[][] further keys whose regions stay connected
---@field wishes tw.Wish[]
---@field goal tw.Goal
---@field importance? number[]
---@field geography? tw.Geography once it is needed
---@field fence? tw.Point[] cells that must stay empty, beside the wishes
---@field start? tw.Layout whose coordinates the costs see
---@field fixed? boolean no other tiles are used than those of `start`
---@field within? integer[] only regions with one number change places
---@field still? tw.Point[] cells that keep what they hold
---@field gentle? boolean the start is the user's own, so wishes move as few tiles as they can

local search = {}

---The cost of a cell that must not be used.
local FORBIDDEN = 1000

---Beyond this many regions the start decides the quality, and annealing only mends it in places.
search.HUGE = 1000

local ZERO = { x = 0, y = 0 }

search.CONSTRAINTS, search.RULES = declared.constraints, declared.steering

---@param map tw.Map
---@param tiling tw.Tiling
---@param options tw.SteeringOptions
---@return tw.Search
function search.new(map, tiling, options)
  if options.gaps and not options.group then
    check.fail("gaps go between groups: name a column as the group")
  elseif options.minimise and options.weights then
    check.fail(
      "`weights` are those of the default objective: put them in tw.cost.geography(weights)"
    )
  elseif options.slack and not options.limit then
    check.fail("`slack` needs a `limit`, the cost that it applies to")
  end
  options.seed = options.seed or settings.seed
  local own = {
    map = map,
    tiling = tiling,
    options = options,
    keys = options.group and map:texts(options.group),
  }
  own.wishes = wishes.check(map, tiling, options.pins)
  own.importance = importance_of(map, options.importance)
  own.goal = {
    minimise = options.minimise or geography(options.weights),
    limit = options.limit,
    slack = options.limit and (options.slack or 0),
  }
  return own
end

---@param task tw.Search
---@return tw.Geography
function search.geography(task)
  task.geography = task.geography or objective.geography(task.map, task.tiling)
  return task.geography
end

---The steps of one long annealing. They grow more slowly than the map.
---@param own tw.Search
---@param share number
---@return integer
function search.steps(own, share)
  local count = math.max(own.map.count, math.min(90, 3 * own.map.count))
  local each = 6800 * math.min(1, (100 / count) ^ 0.1) * math.min(1, search.HUGE / count) ^ 0.5
  return math.floor(share * own.options.effort * count * each)
end

---@class tw.Annealing
---@field steps integer
---@field goal? tw.Goal the search's own by default
---@field granted? boolean the start has its pins, so their cells are frozen
---@field sampling? boolean it only finds how much a move changes the cost
---@field heat number
---@field last_heat? number before the last stage, which only goes downhill
---@field outlines? tw.Point[][] for each start, the tiles whose outline it should keep
---@field stay? (tw.Point|false)[] where regions were, which it costs to leave
---@field inertia? number that cost
---@field urgency? number the weight of the wishes; without it they are ignored

---@param own tw.Search
---@param problem table
---@param urgency number
---@param granted boolean?
local function add_wishes(own, problem, urgency, granted)
  local rules = wishes.rules(own.wishes, own.tiling, urgency)
  table.move(rules.wishes, 1, #rules.wishes, #problem.wishes + 1, problem.wishes)
  problem.on_rim, problem.urgency = rules.on_rim, urgency
  if granted then
    table.move(rules.frozen, 1, #rules.frozen, #problem.frozen + 1, problem.frozen)
    return
  end
  for _, wish in ipairs(own.wishes) do
    if wish.kind == "pin" then
      problem.homes[wish.region] = { x = wish.x, y = wish.y, linear = urgency, flat = urgency }
    elseif wish.kind == "empty" then
      table.insert(problem.tolls, { x = wish.x, y = wish.y, weight = FORBIDDEN })
    elseif wish.kind == "rim" and problem.homes[wish.region].linear == nil then
      -- The price of being inland does not tell which way the rim lies.
      local edge = board.nearest_rim(problem.tiles, own.tiling, wish.region)
      problem.homes[wish.region] = { x = edge.x, y = edge.y, linear = urgency / 2 }
    end
  end
end

---What it costs to use a cell outside a fence, or beyond the outline that a layout started with.
---@param own tw.Search
---@param outline tw.Point[]?
---@param weight number of the outline
---@return table[]
local function tolls_of(own, outline, weight)
  local tolls = {}
  for k, cells in ipairs({ outline and board.around(outline, own.tiling, 3) or {}, own.fence or {} }) do
    for _, cell in ipairs(cells) do
      tolls[#tolls + 1] =
        { x = cell.x, y = cell.y, weight = k == 2 and FORBIDDEN or weight * cell.ring }
    end
  end
  return tolls
end

---How many cells beyond their start tiles may go, where a cost has to be worked out for each.
local RINGS = 4

---The tiles that a start may use, and the means on them.
---@param own tw.Search
---@param start tw.Point[]
---@param goal tw.Goal
---@return table
local function arena_of(own, start, goal)
  local layout, tiles = own.start, own.fixed and own.start.tiles
  if not tiles then
    layout = layout or layouts.from_centres(own.map, own.tiling, start)
    local cells = board.around(start, own.tiling, RINGS)
    table.move(start, 1, #start, #cells + 1, cells)
    tiles = set.at_centres(own.tiling, cells, { origin = layout.tiles.origin })
  end
  local arena = costs.arena(layout, tiles, goal.minimise, goal.limit)
  arena.tiles = lists.move(arena.tiles, tiles.origin, ZERO, 1)
  arena.sites = lists.move(arena.sites, tiles.origin, ZERO, 1)
  return arena
end

---What must stay connected: each land mass, and on it each group and zone.
---@param own tw.Search
---@param masses integer[]
---@return integer[][]
function search.layers(own, masses)
  local layers = { masses, own.keys and board.groups(masses, own.keys) }
  for _, keys in ipairs(own.zones or {}) do
    layers[#layers + 1] = board.groups(masses, keys)
  end
  return layers
end

---Numbers what must stay whole: each islet, and each set of other tiles that touch.
---@param task tw.Search
---@param tiles tw.Point[]
---@return integer[]|{ islets: boolean[]? }
function search.masses(task, tiles)
  if task.options.gaps or task.fixed then
    return board.masses(tiles, task.tiling)
  end
  local home = task.map:without_exclaves()
  local islets, kinds = objective.islets(home), surroundings.masses(home)
  for region, islet in ipairs(islets) do
    kinds[region] = islet and kinds[region] or 0
  end
  local masses = board.masses(tiles, task.tiling, kinds)
  masses.islets = islets
  return masses
end

---Anneals each start, in parallel.
---@param own tw.Search
---@param starts tw.Point[][]
---@param how tw.Annealing
---@return (tw.Point[]|{ cost: number, start: integer })[] results the best first
function search.anneal(own, starts, how)
  local _ <close> = progress.start("Annealing")
  local masses_of = lists.map(starts, function(tiles)
    return tiles.masses or search.masses(own, tiles)
  end)
  local goal = how.goal or own.goal
  local weights, limit_weights = costs.losses(goal.minimise), costs.losses(goal.limit)
  local known, arenas = { relations = {} }, {}
  if weights or limit_weights then
    known = search.geography(own)
  end
  if own.fixed or costs.has_means(goal.minimise) or costs.has_means(goal.limit) then
    for _, start in ipairs(starts) do
      arenas[start] = arenas[start] or arena_of(own, start, goal)
    end
  end
  local outline = math.max(weights and weights.outline or 0, 0)
  local results = reshape(
    lists.fill(#starts, function(i)
      local masses = masses_of[i]
      local problem = {
        tiles = starts[i],
        layers = search.layers(own, masses),
        weights = weights,
        limit_weights = limit_weights,
        slack = goal.slack,
        arena = arenas[starts[i]],
        importance = own.importance,
        within = own.within,
        islets = masses.islets,
        frozen = table.move(own.still or {}, 1, #(own.still or {}), 1, {}),
        rim = known.rim,
        aspect = own.options.frame,
        homes = not how.sampling and objective.moorings(starts[i], masses) or nil,
        wishes = table.move(known.relations, 1, #known.relations, 1, {}),
        tolls = tolls_of(own, outline > 0 and how.outlines and how.outlines[i] or nil, outline),
        sampling = how.sampling,
        steps = how.steps,
        first_heat = how.heat,
        last_heat = how.last_heat or 0.03,
        seed = own.options.seed + 1000 * i + how.steps,
      }
      for region, tile in ipairs(how.stay or {}) do
        local moored = problem.homes[region].squared > 0 -- whoever placed an islet meant it
        problem.homes[region] = tile
            and {
              x = tile.x,
              y = tile.y,
              flat = how.inertia * (moored and 10 or 1),
              squared = how.inertia / 8,
            }
          or problem.homes[region]
      end
      if how.urgency then
        add_wishes(own, problem, how.urgency, how.granted)
      end
      return problem
    end),
    own.tiling,
    known.ground,
    known.around
  )
  for i, result in ipairs(results) do
    result.start, result.outline, result.masses = i, how.outlines and how.outlines[i], masses_of[i]
  end
  return lists.pick(results, lists.order(lists.field(results, "cost")))
end

---Scales the objective so that a move changes it as much as it changes the default one, for which
---the temperatures and all other prices are made.
---@param own tw.Search
---@param tiles tw.Point[]
function search.calibrate(own, tiles)
  local function change(cost)
    local how = { steps = 0, heat = 0, sampling = true, goal = { minimise = cost } }
    return search.anneal(own, { tiles }, how)[1].change
  end
  local usual, given = change(geography()), change(own.goal.minimise)
  if given > 0 and usual > 0 then
    own.goal.minimise = own.goal.minimise * (usual / given)
  end
end

---How far the limit lies above its value at the start. The annealer's own count can be a little out
---once tiles have moved, since the true places are laid over the tiles in use.
---@param own tw.Search
---@param limit tw.Cost
---@param start tw.Point[]
---@param result tw.Point[]
---@return number
local function rise(own, limit, start, result)
  local both = lists.map({ start, result }, function(tiles)
    local layout = layouts.from_centres(own.map, own.tiling, tiles)
    if own.start then
      layout = layout:_moved_by(own.start.tiles.origin)
      layout.tiles.align = own.start.tiles.align
    end
    return layout
  end)
  local values = limit:_of_each(both, own.importance)
  return values[2] - values[1]
end

---Lowers the objective of a layout that fulfils every wish, and keeps them and the limit.
---@param own tw.Search
---@param tiles tw.Point[]
---@param how tw.Annealing
---@param restarts integer
---@return tw.Point[]
function search.improve(own, tiles, how, restarts)
  local goal = how.goal or own.goal
  local exact = own.fixed or not costs.has_means(goal.limit)
  how = check.merge(how, { urgency = FORBIDDEN, granted = true })
  for _, share in ipairs(exact and { 1 } or { 1, 0.8, 0.5, 0 }) do
    how.goal = check.merge(goal, { slack = goal.slack and share * goal.slack })
    for _, result in ipairs(search.anneal(own, lists.fill(restarts, tiles), how)) do
      local granted = #wishes.unmet(own.wishes, result, own.tiling) == 0
      if granted and (exact or rise(own, goal.limit, tiles, result) <= goal.slack) then
        return result
      end
    end
  end
  return tiles
end

return search
