-- Anneals layouts for the objective, within the user's wishes.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local landmarks = require("tilewright.layouts.costs.landmarks")
local lists = require("tilewright.base.lists")
local objective = require("tilewright.layouts.costs.objective")
local progress = require("tilewright.base.progress")
local reshape = require("tilewright.native.reshape").reshape
local settings = require("tilewright.base.settings")
local wishes = require("tilewright.layouts.constraints.wishes")

---@class tw.SteeringOptions
---@field weights? table<string, number> of the objective
---@field effort? number times the usual number of steps
---@field group? tw.Source each value stays in one piece on each land mass
---@field gaps? boolean between the groups
---@field pins? string|tw.Pin[] a file, or a list
---@field seed? integer

---@class tw.Search
---@field map tw.Map
---@field tiling tw.Tiling
---@field options tw.SteeringOptions
---@field keys? string[] each region's group
---@field wishes tw.Wish[]
---@field weights table<string, number>
---@field ground table
---@field rim number[]
---@field relations table[]
---@field fence? tw.Point[] cells that must stay empty, beside the wishes

local search = {}

---The cost of a cell that must not be used.
local FORBIDDEN = 1000

---Beyond this many regions the start decides the quality, and annealing only mends it in places.
search.HUGE = 1000

search.RULES = {
  weights = "table",
  effort = { "number", default = 1, min = 0, max = 10000 },
  group = "string|table|function",
  gaps = "boolean",
  pins = "string|table",
  seed = "integer",
}

---@param map tw.Map
---@param tiling tw.Tiling
---@param options tw.SteeringOptions
---@return tw.Search
function search.new(map, tiling, options)
  if options.gaps and not options.group then
    check.fail("gaps go between groups: name a column as the group")
  elseif options.gaps and options.pins then
    check.fail(
      "pins and gaps cannot both hold, since gaps move whole groups: leave out one of them"
    )
  end
  options.seed = options.seed or settings.seed
  local own = {
    map = map,
    tiling = tiling,
    options = options,
    keys = options.group and map:texts(options.group),
  }
  own.wishes, own.weights =
    wishes.check(map, tiling, options.pins), objective.weights(options.weights)
  local known = objective.known(map)
  own.ground, own.rim = known:_ground(), landmarks.rim(known, own.weights.landmarks)
  own.relations = landmarks.relations(known, tiling, own.weights.landmarks)
  return own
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
---@field heat number
---@field outlines? tw.Point[][] for each start, the tiles whose outline it should keep
---@field stay? (tw.Point|false)[] where regions were, which it costs to leave
---@field inertia? number that cost
---@field urgency? number the weight of the wishes; without it they are ignored

---@param own tw.Search
---@param problem table
---@param urgency number
local function add_wishes(own, problem, urgency)
  for _, wish in ipairs(own.wishes) do
    if wish.kind == "pin" then
      problem.homes[wish.region] = { x = wish.x, y = wish.y, linear = urgency, flat = urgency }
    elseif wish.kind == "empty" then
      table.insert(problem.tolls, { x = wish.x, y = wish.y, weight = FORBIDDEN })
    else
      table.insert(
        problem.wishes,
        { wish.other, wish.region, x = wish.x, y = wish.y, margin = 0.2, weight = urgency }
      )
    end
  end
end

---What it costs to use a cell outside a fence, or beyond the outline that a layout started with.
---@param own tw.Search
---@param outline tw.Point[]?
---@return table[]
local function tolls_of(own, outline)
  local tolls = {}
  for k, cells in ipairs({ outline and board.around(outline, own.tiling, 3) or {}, own.fence or {} }) do
    for _, cell in ipairs(cells) do
      tolls[#tolls + 1] =
        { x = cell.x, y = cell.y, weight = k == 2 and FORBIDDEN or own.weights.outline * cell.ring }
    end
  end
  return tolls
end

---Anneals each start, in parallel.
---@param own tw.Search
---@param starts tw.Point[][]
---@param how tw.Annealing
---@return (tw.Point[]|{ cost: number })[] results the best first
function search.anneal(own, starts, how)
  local _ <close> = progress.start("Annealing")
  local masses_of = lists.map(starts, function(tiles)
    return tiles.masses or board.masses(tiles, own.tiling)
  end)
  local results = reshape(
    lists.fill(#starts, function(i)
      local masses = masses_of[i]
      local problem = {
        tiles = starts[i],
        layers = { masses, own.keys and board.groups(masses, own.keys) },
        weights = own.weights,
        rim = own.rim,
        homes = objective.moorings(starts[i], masses),
        wishes = table.move(own.relations, 1, #own.relations, 1, {}),
        tolls = tolls_of(own, how.outlines and how.outlines[i]),
        steps = how.steps,
        first_heat = how.heat,
        last_heat = 0.03,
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
        add_wishes(own, problem, how.urgency)
      end
      return problem
    end),
    own.tiling,
    own.ground
  )
  for i, result in ipairs(results) do
    result.start, result.outline, result.masses = i, how.outlines and how.outlines[i], masses_of[i]
  end
  return lists.pick(results, lists.order(lists.field(results, "cost")))
end

---Moves large islands as wholes, a few steps at most, while that lowers the cost. Annealing would
---have to take them apart to do it.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
function search.with_islands_set(own, tiles)
  for _ = 1, own.map.count <= 500 and 3 or 0 do
    local choices = board.island_steps(tiles, own.tiling)
    table.insert(choices, 1, tiles)
    local best = choices[2] and search.anneal(own, choices, { steps = 0, heat = 0 })[1]
    if not best or best.start == 1 then
      break
    end
    tiles = best
  end
  return tiles
end

---Pins that are all far from their regions say where the map lies, and not how it should change.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
local function towards_pins(own, tiles)
  local xs, ys = {}, {}
  for _, wish in ipairs(own.wishes) do
    if wish.kind == "pin" then
      xs[#xs + 1], ys[#ys + 1] = wish.x - tiles[wish.region].x, wish.y - tiles[wish.region].y
    end
  end
  local move = xs[1]
    and { x = lists.quantile(lists.known(xs), 0.5), y = lists.quantile(lists.known(ys), 0.5) }
  local box, zero = lists.bounds(tiles), { x = 0, y = 0 }
  local near = #xs > 2 and 0.9 or 0.4 * math.max(box.right - box.left, box.top - box.bottom)
  if own.fence or not move or lists.distance(move, zero) <= near then
    return tiles
  end
  return lists.move(tiles, zero, board.translation(own.tiling, move.x, move.y), 1)
end

---Clears the cells that must be empty, and puts each pinned island of one tile in its place, which
---may be nearer to the coast than annealing would let it come.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
local function make_way(own, tiles)
  local mass_of, members = lists.group(board.masses(tiles, own.tiling))
  local cells, islets = {}, {}
  for _, wish in ipairs(own.wishes) do
    local alone = wish.kind == "pin" and #members[mass_of[wish.region]] == 1
    local moves = alone and lists.distance(tiles[wish.region], wish) > 0.1
    cells[#cells + 1], islets[#islets + 1] =
      (moves or wish.kind == "empty") and wish or nil, moves and wish or nil
  end
  tiles = board.vacate(table.move(tiles, 1, #tiles, 1, {}), own.tiling, cells)
  for _, wish in ipairs(islets) do
    tiles[wish.region] = { x = wish.x, y = wish.y }
  end
  return tiles
end

---Changes a layout as little as the wishes need, or raises.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
function search.grant(own, tiles)
  if #wishes.unmet(own.wishes, tiles, own.tiling) == 0 then
    return tiles
  end
  local was = towards_pins(own, tiles)
  tiles = make_way(own, was)
  tiles = own.keys and board.gather(tiles, own.tiling, own.keys, own.options.seed) or tiles
  local steps, unmet = math.max(search.steps(own, 0.3), 200000), nil
  for _, urgency in ipairs({ 4, 20, 100, 100 }) do
    local how =
      { steps = steps, heat = 0.3 + urgency / 100, stay = was, inertia = 0.2, urgency = urgency }
    tiles = search.anneal(own, { tiles, tiles }, how)[1]
    unmet = wishes.unmet(own.wishes, tiles, own.tiling)
    if #unmet == 0 then
      return tiles
    end
  end
  local whole = own.keys and "each land mass and each group" or "each land mass"
  return wishes.conflict(
    unmet,
    ("no layout was found that also keeps the other wishes, and %s whole and apart"):format(whole)
  )
end

return search
