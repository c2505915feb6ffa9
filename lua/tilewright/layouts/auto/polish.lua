-- Changes a layout that there is already: tw.polish and tw.steer.
local board = require("tilewright.layouts.optimiser.board")
local changes = require("tilewright.layouts.optimiser.changes")
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.auto.options")
local finish = require("tilewright.layouts.auto.finish")
local grant = require("tilewright.layouts.constraints.grant")
local groups = require("tilewright.layouts.constraints.groups")
local lists = require("tilewright.base.lists")
local mend = require("tilewright.layouts.auto.mend")
local mosaics = require("tilewright.layouts.weighted.improve")
local moves = require("tilewright.layouts.auto.moves")
local objective = require("tilewright.layouts.costs.objective")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.optimiser.search")
local text = require("tilewright.base.text")

local auto = {}

local ZERO = { x = 0, y = 0 }

---The price of moving a tile while the objective is lowered.
local INERTIA = 0.6

---Gives each region that has no tile one on the edge of the mass where it belongs.
---@param map tw.Map
---@param tiling tw.Tiling
---@param was (tw.Point|false)[]
---@param closed tw.Point[] cells that must stay empty
---@return tw.Point[]
local function completed(map, tiling, was, closed)
  local tiles, centroids, mass_of = table.move(was, 1, #was, 1, {}), map:centroids(), {}
  local islets = objective.islets(map)
  for mass, regions in ipairs(map:land_masses()) do
    for _, region in ipairs(regions) do
      mass_of[region] = mass
    end
  end
  for region = 1, map.count do
    local kin, others, nearest, least = {}, {}, nil, math.huge
    local taken = tiles[region] and {} or table.move(closed, 1, #closed, 1, {})
    for other, tile in ipairs(tiles[region] and {} or tiles) do
      local gap = tile and lists.distance(centroids[region], centroids[other]) or math.huge
      nearest, least = gap < least and other or nearest, math.min(least, gap)
      local into = mass_of[other] == mass_of[region] and kin or others
      if islets[other] and not islets[region] then -- land may touch an islet
        into = taken
      end
      into[#into + 1] = tile or nil
    end
    if nearest then
      local point = lists.move(
        { centroids[region] },
        centroids[nearest],
        tiles[nearest],
        least > 0 and (kin[1] and 0.7 or 2) / least or 0
      )[1]
      tiles[region] = board.free_cell(tiling, point, kin, others, taken)
    end
  end
  return tiles
end

---The far territories that the layout sets apart. Where they stand is the maker's choice.
---@param map tw.Map
---@param tiling tw.Tiling
---@param was (tw.Point|false)[]
---@param tiles tw.Point[]
---@return table<integer, boolean>
local function insets_of(map, tiling, was, tiles)
  local true_places, drawn = map:centroids(), map:with_insets():centroids()
  local tolerance, insets = 1e-6 * map:_width(), {}
  local _, clusters = lists.group(board.masses(tiles, tiling))
  for _, cluster in ipairs(clusters) do
    local far = lists.filter(cluster, function(region)
      return lists.distance(true_places[region], drawn[region]) > tolerance
    end)
    if #far == #cluster then
      for _, region in ipairs(far) do
        insets[region] = was[region] ~= false
      end
    end
  end
  return insets
end

---Raises if the wishes would move a tile that is frozen.
---@param task tw.Search
---@param was (tw.Point|false)[]
---@param tiles tw.Point[]
local function check_frozen(task, was, tiles)
  local frozen = lists.filter(changes.moved(was, tiles), function(region)
    return was[region] ~= false
  end)
  if #frozen > 0 then
    check.fail(
      "the pins would move %s: %s\n  leave out `freeze`, or pin only new regions, to empty cells",
      text.count(#frozen, "frozen tile"),
      text.list(lists.pick(task.map.names, frozen))
    )
  end
end

---Puts each new region that is pinned to a free cell there.
---@param task tw.Search
---@param was (tw.Point|false)[]
---@return (tw.Point|false)[]
local function with_pinned(task, was)
  local tiles = table.move(was, 1, #was, 1, {})
  for _, wish in ipairs(task.wishes) do
    if wish.kind == "pin" and not was[wish.region] then
      local rivals = lists.filter(was, function(tile)
        return changes.same(wish, tile)
      end)
      tiles[wish.region] = #rivals == 0 and { x = wish.x, y = wish.y }
    end
  end
  return tiles
end

---The steps that lead from the given tiles to the result.
---@param task tw.Search
---@param job tw.Mending
---@param new integer[]
---@param aim "objective"|"blunders"|"wishes"
---@return tw.PolishStage[]
local function stages_of(task, job, new, aim)
  local map, tiling, options = task.map, task.tiling, task.options --[[@as tw.PolishOptions]]
  local stages, tiles = {}, completed(map, tiling, with_pinned(task, job.was), task.fence or {})
  local function stage(why, after)
    local before = #stages > 0 and tiles or job.was
    table.insert(stages, { why = why, before = before, after = after })
    tiles = after
  end
  job.insets = check.merge(insets_of(map, tiling, job.was, tiles), job.insets)
  stage("new", #new > 0 and mend.fit(job, tiles, new) or tiles)
  if task.keys and not options.freeze then
    local attached = groups.attach(map, tiling, tiles, task.keys)
    stage("group", (board.gather(attached, tiling, task.keys, options.seed)))
  end
  if aim == "objective" then
    if options.minimise then
      search.calibrate(task, tiles)
    end
    local how =
      { steps = search.steps(task, 0.5), heat = 0.4, stay = job.was, inertia = options.inertia }
    stage("objective", search.anneal(task, { tiles, tiles }, how)[1])
  end
  if options.gaps then
    stage("group", finish.spread(task, tiles))
  end
  task.gentle = aim ~= "objective"
  stage("pin", grant.moving(task, tiles))
  if options.freeze then
    check_frozen(task, job.was, tiles)
  elseif aim == "blunders" then
    stage("blunder", mend.blunders(job, tiles))
  end
  return stages
end

---@param layout tw.Layout
---@param options tw.PolishOptions checked
---@param was (tw.Point|false)[]
---@return tw.Mending
local function job_of(layout, options, was)
  local map, tiling = options.map, layout.tiles.tiling
  local task = search.new(map, tiling, options)
  local job = { task = task, was = was, insets = {}, frozen = options.freeze }
  local placed = rawget(layout, "_placed") or {}
  for region, id in ipairs(map.ids) do
    job.insets[region] = placed[id]
  end
  if layout.tiles.grid and layout.tiles.count >= map.count then
    job.allowed = lists.move(layout.tiles.cells, layout.tiles.origin, ZERO, 1)
    task.fence = board.around(job.allowed, tiling, 1)
  end
  if options.freeze then
    task.still = lists.filter(was, function(tile)
      return tile ~= false
    end)
  end
  return job
end

---@param where string
---@param layout tw.Layout
---@param given tw.PolishOptions?
---@param improve boolean
---@return tw.Layout
local function changed(where, layout, given, improve)
  check.value(where .. ": the first argument", layout, "tw.Layout")
  local options = check.options(where, given, declared)
  local broad = options.minimise or options.weights or options.inertia or options.limit
  options.map, options.inertia = options.map or layout.map, options.inertia or INERTIA
  local several = layout.weighted or options.counts
  if options.freeze and several then
    check.fail("`freeze` is for layouts with one tile for each region: leave it out")
  elseif options.freeze and options.gaps then
    check.fail("`gaps` moves tiles, and `freeze` forbids that: choose one")
  end
  local steps <close> = progress.start("Polishing", 2)
  steps:step()
  if several then
    return mosaics.change(where, layout, options, improve)
  end
  local map, was, new = options.map, {}, {}
  for region, id in ipairs(map.ids) do
    local tile = layout.tiles.cells[layout.tile_of[layout.map:index(id)]]
    was[region] = tile and lists.move({ tile }, layout.tiles.origin, ZERO, 1)[1] or false
    if not tile then
      table.insert(new, region)
    end
  end
  if #new == map.count then
    check.fail("%s: the layout has none of the map's regions", where)
  elseif #new > 0 then
    local ids = lists.pick(map.ids, new)
    report.note("fitted in %s: %s", text.count(#new, "new region"), text.list(ids))
  end
  local job, aim = job_of(layout, options, was), improve and "blunders" or "wishes"
  if broad and (improve or #new > 0) then
    aim = "objective"
  end
  steps:step()
  local stages = stages_of(job.task, job, new, aim)
  local result = finish.layout(job.task, stages[#stages].after)
  if not options.gaps then
    result = result:_moved_by(layout.tiles.origin)
  end
  result.moves, result._placed = moves.list(job.task, was, stages), {}
  for region, id in ipairs(map.ids) do
    if job.insets[region] then
      result._placed[id] = true
    end
  end
  return result
end

---Mends a layout's blunders, and fits in new regions. A tile moves only for that, or to make room,
---and the result's `moves` say why. With `minimise`, `weights` or `inertia`, it lowers the whole
---objective instead.
---@param layout tw.Layout
---@param options? tw.PolishOptions
---@return tw.Layout
---@usage tw.polish(found:layout(), { effort = 0.1 })
function auto.polish(layout, options)
  return changed("tw.polish", layout, options, true)
end

---Changes a layout only as far as groups and pins need.
---@param layout tw.Layout
---@param options? tw.PolishOptions
---@return tw.Layout
---@usage tw.steer(found:layout(), { pins = { { id = "48", relation = "south", other = "40" } }, effort = 0.1 })
function auto.steer(layout, options)
  return changed("tw.steer", layout, options, false)
end

return auto
