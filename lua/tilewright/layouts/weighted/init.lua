-- tw.mosaic: a map on which each region has its own number of tiles.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.mosaic")
local declared = require("tilewright.layouts.weighted.options")
local describe_loss = require("tilewright.layouts.coherent.mosaic").describe_loss
local geography = require("tilewright.layouts.costs.geography")
local grant = require("tilewright.layouts.weighted.grant")
local holdings = require("tilewright.layouts.weighted.holdings")
local improve = require("tilewright.layouts.weighted.improve")
local lists = require("tilewright.base.lists")
local potts = require("tilewright.native.potts")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.weighted.search")
local start = require("tilewright.layouts.weighted.start")
local tilings = require("tilewright.model.tiles.tiling")

---Borders move a tile at a time, so a large mosaic is found with about this many tiles, or this many
---for each region if that is more, and then enlarged in steps.
local COARSE_TILES, COARSE_EACH = 700, 10

---The flips and the first heat of the first runs, and of those that go on from the best.
local BRIEF = { flips = 4e5, heat = 1.5 }
local LONG = { flips = 5e5, heat = 0.9 }

---Of those two, however many regions there are.
local FEWEST_SWEEPS = 150

---After an enlargement.
local FINE = { flips = 5e5, heat = 0.7 }

---With so many cells on borders, luck evens out within a run, and more runs gain nothing.
local LONG_BORDER = 5000

---At joining lands and reaching the counts.
local ATTEMPTS = 3

---@class tw.MosaicLevel
---@field counts integer[]
---@field scale number how much wider it is than the level before

---@param counts integer[]
---@return tw.MosaicLevel[] levels from the coarsest to the counts themselves
local function levels_of(counts)
  local ratio = lists.sum(counts) / math.max(COARSE_TILES, COARSE_EACH * #counts)
  local steps = math.max(0, math.floor(math.log(ratio, 4)))
  local scale = steps > 0 and ratio ^ (0.5 / steps) or 1
  return lists.fill(steps + 1, function(level)
    local share = scale ^ (2 * (level - steps - 1))
    local scaled = lists.map(counts, function(count)
      return math.max(1, math.floor(count * share + 0.5))
    end)
    return { counts = scaled, scale = scale }
  end)
end

---The best of the annealed starts; or if none reached its counts, the first as it is.
---@param task tw.MosaicSearch
---@param starts tw.Holdings[]
---@param how tw.MosaicAnnealing
---@return tw.Holdings[]
local function annealed(task, starts, how)
  local results = search.anneal(task, starts, how)
  return results[1] and search.ranked(task, results, how.weights) or starts
end

---Anneals the warp's tiles, and joins what they left apart. A land that will not join stays parted,
---but a group may not.
---@param task tw.MosaicSearch
---@param guides tw.Point[][]
---@param how tw.MosaicAnnealing
---@return tw.Holdings best
local function first(task, guides, how)
  local mosaic, exact = start.loose(task, guides), false
  for attempt = 1, ATTEMPTS do
    local joining = { wishes = start.bridges(task, mosaic), urgency = grant.urgency(task) }
    if exact and #joining.wishes == 0 then
      break
    elseif attempt > 1 then
      joining.sweeps, joining.runs = search.sweeps(task, BRIEF.flips / 2), 1
    end
    local results = search.anneal(task, { mosaic }, check.merge(how, joining))
    mosaic = search.ranked(task, results, how.weights)[1] or mosaic
    exact = exact or #results > 0
  end
  if exact and start.is_sound(task, mosaic) then
    return mosaic
  end
  return annealed(task, { start.exact(task, holdings.by_region(mosaic, task.map.count)) }, how)[1]
end

---@param task tw.MosaicSearch
---@param weights table<string, number>
---@return tw.Holdings
local function coarse(task, weights)
  local guides, few = start.guides(task), search.border(task.counts) < LONG_BORDER
  local mosaic = first(task, guides, {
    weights = weights,
    sweeps = search.sweeps(task, BRIEF.flips, FEWEST_SWEEPS),
    heat = BRIEF.heat,
    runs = few and 4 or 1,
  })
  mosaic = annealed(task, { start.reseated(task, mosaic, guides) }, {
    weights = weights,
    sweeps = search.sweeps(task, LONG.flips, FEWEST_SWEEPS),
    heat = LONG.heat,
    runs = few and 2 or 1,
  })[1]
  return start.reseated(task, mosaic, guides)
end

---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param scale number
---@param weights table<string, number>
---@return tw.Holdings
local function enlarged(task, mosaic, scale, weights)
  local smoothing = costs.smoothing(lists.sum(task.counts), task.map.count)
  local how = {
    weights = weights,
    sweeps = search.sweeps(task, FINE.flips),
    heat = FINE.heat * smoothing,
  }
  local result = search.anneal(task, { potts.enlarge(mosaic, task.tiling, scale) }, how)[1]
  if result and start.is_sound(task, result) then
    return result
  end
  return annealed(task, { start.scaled(task, mosaic, scale) }, how)[1]
end

---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
local function note_lost_contacts(task, mosaic)
  local kept, lost, count = {}, {}, task.map.count
  local contacts, neighbours = holdings.survey(task, mosaic).pairs, task.ground.neighbours
  for k = 2, #contacts, 2 do
    kept[contacts[k - 1] * count + contacts[k]] = true
  end
  for k = 2, #neighbours, 2 do
    local a, b = neighbours[k - 1], neighbours[k]
    if not kept[math.min(a, b) * count + math.max(a, b)] then
      lost[#lost + 1] = { a, b }
    end
  end
  if lost[1] then
    report.note("%s", describe_loss(lost, task.map.names))
  end
end

---A layout with several tiles for each region. Each region is one piece of exactly its count, in
---about its own shape, and keeps its coast and its neighbours wherever it can.
---@param map tw.Map
---@param counts tw.Source whole numbers, each at least 1
---@param options? tw.MosaicOptions
---@return tw.Layout
---@usage tw.mosaic(map, tw.apportion(map, "population", { per = 3e6 }), { tile = "hex" })
return function(map, counts, options)
  check.value("tw.mosaic: the first argument", map, "tw.Map")
  options = check.options("tw.mosaic", options, declared.mosaic)
  counts = search.counts("tw.mosaic", map, counts)
  if options.minimise and options.gaps then
    check.fail("tw.mosaic: `gaps` cannot go with `minimise`: add them afterwards, with tw.steer")
  elseif options.gaps and not options.group then
    options.group = map.ids
  end
  local levels, weights = levels_of(counts), costs.weights(geography(options.weights))
  local making <close> = progress.start("Making the mosaic", #levels)
  local task, mosaic = search.new(map, tilings.named(options.tile), options, counts), nil
  for _, level in ipairs(levels) do
    making:step()
    task.counts = level.counts
    mosaic = mosaic and enlarged(task, mosaic, level.scale, weights) or coarse(task, weights)
  end
  if options.gaps then
    note_lost_contacts(task, mosaic)
    mosaic = grant.wishes(task, holdings.with_gaps(task, mosaic))
  else
    mosaic.tiles = board.at_origin(mosaic.tiles, task.tiling)
    mosaic = grant.wishes(task, { tiles = mosaic.tiles, holder = mosaic.holder })
    if options.minimise then
      mosaic = improve.lower(task, mosaic)
    end
    note_lost_contacts(task, mosaic)
  end
  return search.finished(task, mosaic)
end
