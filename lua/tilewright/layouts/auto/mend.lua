-- Mends blunders, and fits in new regions, by short chains of moves. The core proposes chains, and
-- one is made only if the whole layout, counted afresh, is the better for it.
local blunders = require("tilewright.model.layout.blunders")
local changes = require("tilewright.layouts.optimiser.changes")
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.chains")
local surroundings = require("tilewright.model.map.surroundings")

---@class tw.Mending
---@field task tw.Search
---@field was (tw.Point|false)[] the layout as it was given
---@field allowed? tw.Point[] the only cells that may be used
---@field frozen? boolean only new regions move
---@field insets table<integer, boolean> regions whose blunders are meant

---@class tw.Chain: { [integer]: integer } the regions that move, the leader first
---@field to tw.Point[] their cells, in tile steps
---@field change number in the cost

---@class tw.Tally
---@field faults tw.Fault[]
---@field blamed integer
---@field keys table<string, boolean>
---@field worth number of mending them all, in moved tiles

local mend = {}

---How many moved tiles it is worth to mend a blunder of two regions, and one of the coast.
local PAIR, COAST = 3.5, 2.2

---The price of moving a tile again, where the first time costs 1.
local AGAIN = 0.3

---A chain has to be found anew once another has been made within so many tile steps of it.
local STALE = 2.5

---A search ends long before this, unless its chains only undo one another.
local MOST_ROUNDS = 30

---Tells one blunder from all others.
---@param kind string
---@param regions { [integer]: integer }
---@return string
function mend.key(kind, regions)
  local a, b = regions[1], regions[2] or regions[1]
  return ("%s %d %d"):format(kind, math.min(a, b), math.max(a, b))
end

---@param job tw.Mending
---@param fault tw.Fault
---@return boolean
local function is_meant(job, fault)
  return job.insets[fault[1]] or job.insets[fault[2]] or false
end

---@param job tw.Mending
---@param tiles tw.Point[]
---@return tw.Tally
local function tally_of(job, tiles)
  local faults, blamed = blunders.find(job.task.map, job.task.tiling, tiles)
  local tally = { faults = faults, blamed = #blamed, keys = {}, worth = 0 }
  for _, fault in ipairs(faults) do
    tally.keys[mend.key(fault.kind, fault)] = true
    if not is_meant(job, fault) then
      tally.worth = tally.worth + (fault[2] and PAIR or COAST)
    end
  end
  return tally
end

---Whether there are no more blunders, however counted, and no new one of two regions.
---@param tally tw.Tally
---@param before tw.Tally
---@param first? tw.Tally says which are not new, if `before` does not
---@return boolean
local function is_no_worse(tally, before, first)
  for _, fault in ipairs(tally.faults) do
    if fault[2] and not (first or before).keys[mend.key(fault.kind, fault)] then
      return false
    end
  end
  return tally.blamed <= before.blamed and #tally.faults <= #before.faults
end

---@param job tw.Mending
---@param tiles tw.Point[]
---@param how table the leaders, the longest chain and the prices
---@return tw.Chain[]
local function proposals(job, tiles, how)
  local task, tiling = job.task, job.task.tiling
  local inertia = lists.fill(#tiles, function(region)
    if job.frozen and job.was[region] or job.insets[region] then
      return false
    elseif not job.was[region] then
      return 0.01
    end
    return changes.same(tiles[region], job.was[region]) and 1 or AGAIN
  end)
  local problem = check.merge({
    tiles = tiling:_in_steps(tiles),
    allowed = job.allowed and tiling:_in_steps(job.allowed),
    inertia = inertia,
    importance = task.importance,
    breadth = math.ceil(12 * math.min(math.max(task.options.effort, 0.5), 50)),
    pair = PAIR,
    coast = COAST,
  }, how)
  return native.find(problem, tiling._regular, surroundings.of(task.map))
end

---@param points tw.Point[]
---@param others tw.Point[]
---@param reach number
---@return boolean
local function any_within(points, others, reach)
  if #others > 0 then
    for i, nearest in ipairs(geometry.nearest(others, points, 1)) do
      if lists.distance(points[i], others[nearest]) < reach then
        return true
      end
    end
  end
  return false
end

---Makes the best of the chains that are accepted, as far as they are clear of one another.
---@param job tw.Mending
---@param tiles tw.Point[]
---@param chains tw.Chain[]
---@param accepts fun(chain: tw.Chain, tried: tw.Point[]): boolean
---@return tw.Point[] tiles
---@return tw.Point[] changed the cells that hold something else now, in tile steps
local function make_best(job, tiles, chains, accepts)
  local tiling, changed = job.task.tiling, {}
  local start = tiling:_in_steps(tiles)
  for _, chain in ipairs(lists.pick(chains, lists.order(lists.field(chains, "change")))) do
    local cells = table.move(chain.to, 1, #chain, #chain + 1, lists.pick(start, chain))
    if not any_within(cells, changed, STALE) then
      local centres = lists.map(chain.to, function(cell)
        local col, row = tiling._regular:nearest(cell.x, cell.y)
        local x, y = tiling:centre(col, row)
        return { x = x, y = y }
      end)
      local tried = changes.with(tiles, chain, centres)
      if accepts(chain, tried) then
        tiles = tried
        table.move(cells, 1, #cells, #changed + 1, changed)
      end
    end
  end
  return tiles, changed
end

---How many blunders of two regions each region has a part in.
---@param job tw.Mending
---@param tiles tw.Point[]
---@return integer[]
local function misfits(job, tiles)
  local counts = lists.fill(#tiles, 0)
  for _, fault in ipairs((blunders.find(job.task.map, job.task.tiling, tiles))) do
    if fault[2] then
      for _, region in ipairs(fault) do
        counts[region] = counts[region] + 1
      end
    end
  end
  return counts
end

---Moves the new regions to better cells.
---@param job tw.Mending
---@param tiles tw.Point[]
---@param new integer[]
---@param pushing boolean other tiles give way, but only where that mends a new region's blunder
---@return tw.Point[]
local function seat(job, tiles, new, pushing)
  local task = job.task
  local build, counts = changes.build(task, tiles), misfits(job, tiles)
  local function accepts(chain, tried)
    local after, recounted = changes.build(task, tried), misfits(job, tried)
    local mends = recounted[chain[1]] < counts[chain[1]]
    local better = mends and changes.intact(build, after)
    if not pushing then -- what a misplaced region happens to fill or join is not worth keeping
      better = mends and after.unmet <= build.unmet or changes.harmless(task, build, after)
    end
    if better then
      build, counts = after, recounted
    end
    return better
  end
  for _ = 1, MOST_ROUNDS do
    local leaders = lists.filter(new, function(region)
      return not pushing or counts[region] > 0
    end)
    local how = { leaders = leaders, longest = 20, outline = 0, selfish = pushing }
    local better, changed = make_best(job, tiles, proposals(job, tiles, how), accepts)
    if #changed == 0 then
      break
    end
    tiles = better
  end
  return tiles
end

---Finds the new regions their best free cells, and then makes room for those that need it.
---@param job tw.Mending
---@param tiles tw.Point[] in which each has some cell already
---@param new integer[]
---@return tw.Point[]
function mend.fit(job, tiles, new)
  tiles = seat(check.merge(job, { frozen = true }), tiles, new, false)
  return job.frozen and tiles or seat(job, tiles, new, true)
end

---The chains that start with a region which has a part in a blunder. For one of the coast alone,
---tiles only change places: a ragged or parted outline is the maker's choice.
---@param job tw.Mending
---@param tiles tw.Point[]
---@param tally tw.Tally
---@param changed tw.Point[]? only regions near these cells are worth another try
---@return tw.Chain[]
local function remedies(job, tiles, tally, changed)
  local steps, seen, in_pairs, coastal = job.task.tiling:_in_steps(tiles), {}, {}, {}
  for _, fault in ipairs(tally.faults) do -- those of two regions come first
    local due = not changed or any_within(lists.pick(steps, fault), changed, 3 * STALE)
    if due and not is_meant(job, fault) then
      for _, region in ipairs(fault) do
        if not seen[region] then
          seen[region] = true
          table.insert(fault[2] and in_pairs or coastal, region)
        end
      end
    end
  end
  -- Contacts and bearings pay for no move, but guard against a cure that is worse than the blunder.
  local how = { longest = 7, strict = true, harm = 5, relief = 0.2 }
  local chains = proposals(job, tiles, check.merge(how, { leaders = in_pairs, outline = 0.5 }))
  local swaps = proposals(job, tiles, check.merge(how, { leaders = coastal, harm = 20 }))
  return table.move(swaps, 1, #swaps, #chains + 1, chains)
end

---Mends the blunders that are worth the moves.
---@param job tw.Mending
---@param start tw.Point[]
---@return tw.Point[]
function mend.blunders(job, start)
  local task, first = job.task, tally_of(job, start)
  local tiles, tally, build, changed = start, first, changes.build(task, start), nil
  local function accepts(chain, tried)
    local counted = tally_of(job, tried)
    local moves = #changes.moved(start, tried) - #changes.moved(start, build.tiles)
    local pays = tally.worth - counted.worth >= math.max(moves, 1)
    if not (pays and is_no_worse(counted, tally)) then
      return false
    end
    local after = changes.build(task, tried)
    local fills_hole = after.holes < build.holes and #chain > 1 -- and not as the hole's owner
    if fills_hole or not changes.harmless(task, build, after) then
      return false
    end
    tally, build = counted, after
    return true
  end
  repeat
    tiles, changed = make_best(job, tiles, remedies(job, tiles, tally, changed), accepts)
  until #changed == 0
  return changes.fewest(task, start, tiles, function(undone, kept)
    return is_no_worse(tally_of(job, undone), tally_of(job, kept), first)
  end)
end

return mend
