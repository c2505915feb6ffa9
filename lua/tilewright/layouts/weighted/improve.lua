-- tw.polish, tw.steer and tw.anneal, for a layout in which some regions have several tiles.
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.mosaic")
local geography = require("tilewright.layouts.costs.geography")
local grant = require("tilewright.layouts.weighted.grant")
local holdings = require("tilewright.layouts.weighted.holdings")
local lists = require("tilewright.base.lists")
local model = require("tilewright.model.layout.mosaic")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.weighted.search")
local start = require("tilewright.layouts.weighted.start")
local text = require("tilewright.base.text")

local improve = {}

---What an `inertia` of 1 costs for each tile that changes hands; and where the start had to be
---rebuilt, which leaves it rough.
local INERTIA, REBUILT_INERTIA = 2.5, 0.1

---How often a search under a limit is run, each time at another price for the limit.
local ROUNDS = 10

---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param cost tw.Cost
---@param how table
---@return tw.MosaicAnnealing
local function with_cost(task, mosaic, cost, how)
  return check.merge(how, {
    weights = costs.weights(cost),
    arena = search.arena(task, mosaic, cost),
    wishes = task.wishes,
    urgency = grant.urgency(task),
  })
end

---The cost, scaled so that a flip changes it as much as it changes the default objective, for which
---the temperatures and all other prices are made.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param cost tw.Cost
---@return tw.Cost
local function calibrated(task, mosaic, cost)
  local function change(sampled)
    local how = with_cost(task, mosaic, sampled, { sweeps = 0, heat = 0, sampling = true })
    how.wishes = nil
    return search.anneal(task, { mosaic }, how)[1]
  end
  local usual, given = change(geography()), change(cost)
  if given > 1e-12 and usual > 0 then
    return cost * (usual / given)
  end
  return cost
end

---Lowers the objective of a mosaic that fulfils every wish, and keeps them and the limit. The limit
---has a price, which rises after a search that broke it, and falls after one that kept it.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param how { sweeps: integer, heat: number, runs: integer, inertia?: number }
---@return tw.Holdings best never worse than the start
local function lowered(task, mosaic, how)
  local goal, best = task.goal, mosaic
  local function value(cost, layout)
    return costs.value(cost, layout, { ground = task.ground, start = task.start })
  end
  local first = search.layout(task, mosaic)
  local least = value(goal.minimise, first)
  local ceiling = goal.limit and value(goal.limit, first) + goal.slack + 1e-9
  local objective = calibrated(task, mosaic, goal.minimise)
  local limit = goal.limit and calibrated(task, mosaic, goal.limit)
  local price, step, rounds, last_kept = 1, 6, limit and ROUNDS or 1, nil
  how = check.merge(how, { sweeps = limit and (how.sweeps + 3) // 4 or how.sweeps })
  for _ = 1, rounds do
    local cost, kept = limit and (objective + price * limit) / (1 + price) or objective, false
    for _, result in ipairs(search.anneal(task, { best }, with_cost(task, best, cost, how))) do
      local layout = search.layout(task, result)
      if
        #grant.unmet(task, result) == 0 and not (limit and value(goal.limit, layout) > ceiling)
      then
        local reached = value(goal.minimise, layout)
        kept = true
        if reached < least then
          best, least = result, reached
        end
      end
    end
    if last_kept ~= nil and kept ~= last_kept then
      step = math.max(math.sqrt(step), 1.2)
    end
    price, last_kept = kept and price / step or price * step, kept
    how.heat = 0.8 * how.heat
  end
  return best
end

---Lowers the task's own objective, from a new mosaic that fulfils every wish.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Holdings
function improve.lower(task, mosaic)
  task.start = search.layout(task, mosaic)
  return lowered(task, mosaic, { sweeps = search.sweeps(task, 2e6), heat = 0.7, runs = 2 })
end

---The tiles that the regions of another map have in a layout.
---@param layout tw.Layout
---@param map tw.Map
---@return tw.Holdings mosaic
---@return boolean vacated some tiles are of regions that the map lacks
local function holdings_for(layout, map)
  local before, mosaic = model.holdings(layout), { tiles = {}, holder = {} }
  local now = lists.map(layout.map.ids, function(id)
    return map:index(id) or false
  end)
  for tile, region in ipairs(before.holder) do
    if now[region] then
      table.insert(mosaic.tiles, before.tiles[tile])
      table.insert(mosaic.holder, now[region])
    end
  end
  return mosaic, #mosaic.holder < #before.holder
end

---Polishes a mosaic, or only steers it.
---@param where string
---@param layout tw.Layout
---@param options tw.PolishOptions checked
---@param polish boolean
---@return tw.Layout
function improve.change(where, layout, options, polish)
  local map = options.map --[[@as tw.Map]]
  local mosaic, vacated = holdings_for(layout, map)
  local counts, new = {}, {}
  for region, tiles in ipairs(holdings.by_region(mosaic, map.count)) do
    counts[region] = math.max(#tiles, 1)
    if #tiles == 0 then
      new[#new + 1] = map.ids[region]
    end
  end
  if #new == map.count then
    check.fail("%s: the layout has none of the map's regions", where)
  elseif #new > 0 then
    report.note("fitted in %s: %s", text.count(#new, "new region"), text.list(new))
  end
  counts = options.counts and search.counts(where, map, options.counts) or counts
  local task = search.new(map, layout.tiles.tiling, options, counts)
  local mended = start.mended(task, mosaic, vacated)
  task.start = layout
  task.start = search.layout(task, mended)
  if options.gaps then
    mended = holdings.with_gaps(task, mended)
  end
  local granted = grant.wishes(task, mended)
  if polish or mended ~= mosaic and not options.gaps then
    granted = lowered(task, granted, {
      sweeps = search.sweeps(task, 1.5e6),
      heat = 0.7,
      runs = 2,
      inertia = options.inertia * (mended == mosaic and INERTIA or REBUILT_INERTIA),
    })
  end
  return search.finished(task, granted)
end

---@param layout tw.Layout
---@param options tw.AnnealOptions checked
---@return tw.Layout
function improve.anneal(layout, options)
  local map, mosaic = layout.map, model.holdings(layout)
  local held = holdings.by_region(mosaic, map.count)
  local counts = lists.map(held, function(tiles)
    return #tiles
  end)
  local task = search.new(map, layout.tiles.tiling, options, counts)
  task.start, task.fixed = layout, options.tiles ~= "moving"
  task.within = options.within and lists.group(map:texts(options.within))
  task.still = {}
  for region, tiles in ipairs(held) do
    if options.fixed and options.fixed(map:region(region)) then
      table.move(tiles, 1, #tiles, #task.still + 1, task.still)
    end
  end
  mosaic = start.mended(task, mosaic)
  mosaic = lowered(task, grant.wishes(task, mosaic), {
    sweeps = options.swaps and options.swaps // search.border(counts) or search.sweeps(task, 2e6),
    heat = options.heat,
    runs = options.restarts,
  })
  return search.finished(task, mosaic)
end

return improve
