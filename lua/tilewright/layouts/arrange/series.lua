-- A hybrid layout for each time, in which few regions move from one time to the next.
--
-- It raises the sum of the times' D, less a price for each move. A search of one time alone would
-- pay twice for any change, there and back. So all times first share one layout, then each half of
-- them, and so on down to single times, each searched between the layouts before and after it.
local anneal = require("tilewright.layouts.optimiser")
local check = require("tilewright.base.check")
local cost = require("tilewright.layouts.costs")
local costs = require("tilewright.layouts.costs.class")
local declared = require("tilewright.layouts.arrange.options")
local hybrid = require("tilewright.layouts.arrange.hybrid")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.optimiser.search")
local text = require("tilewright.base.text")
local times = require("tilewright.model.map.times")

---@class tw.SeriesStep
---@field time string
---@field layout tw.Layout whose map has each series under its plain name, with this time's values
---@field S number
---@field D number
---@field moved integer how many regions have another tile than at the time before

---What the searches of one series share.
---@class tw.SeriesPlan
---@field options tw.SeriesOptions
---@field profiles tw.ProfileColumn[][] for each time
---@field ceiling number the highest S
---@field layouts tw.Layout[] for each time, so far

local WHERE = "tw.arrange.series"

---Every time inherits the first layout's outline and order. On a small map that varies with the
---seed, and the best of several short searches is better than one long one.
local FIRST = { regions = 120, restarts = 8, swaps = 3000000 }

---A search that starts from a good layout is cooler and shorter than the first.
local REFINING = { heat = 0.6, least_swaps = 400000, swaps_per_region = 1000 }

---The share of the regions that are not where another layout has them.
---@param other tw.Layout on the same tiles
---@return tw.Cost
local function moves_from(other)
  return costs.mean("moves", function()
    return { kind = "moves", class_of = other.tile_of }
  end)
end

---@param from tw.Layout
---@param to tw.Layout
---@return integer
local function count_moved(from, to)
  local count = 0
  for region, tile in ipairs(from.tile_of) do
    if tile ~= to.tile_of[region] then
      count = count + 1
    end
  end
  return count
end

---Raises if a time has no value at all, and says once what else is missing.
---@param map tw.Map
---@param labels string[]
---@param profiles tw.ProfileColumn[][]
local function check_values(map, labels, profiles)
  local lacking, gappy = {}, {}
  for i, profile in ipairs(profiles) do
    for _, column in ipairs(profile) do
      if #lists.known(column.values) == 0 then
        check.fail(
          "%s is missing for every region at the time %s: choose times without it, or check the join",
          column.name and text.quote(column.name) or "the value",
          labels[i]
        )
      end
      for region, value in ipairs(column.values) do
        if not value then
          lacking[map.ids[region]], gappy[labels[i]] = true, true
        end
      end
    end
  end
  if next(lacking) then
    local ids = check.keys(lacking)
    report.note(
      "values are missing for %s at %s. They keep a tile, and are left out of D there: %s",
      text.count(#ids, "region"),
      text.count(#check.keys(gappy), "time"),
      text.list(ids, 3)
    )
  end
end

---Finds one layout for the times from `first` to `last`, which share one already.
---@param plan tw.SeriesPlan
---@param first integer
---@param last integer
local function improve(plan, first, last)
  local options, start, columns = plan.options, plan.layouts[first], {}
  for time = first, last do
    table.move(plan.profiles[time], 1, #plan.profiles[time], #columns + 1, columns)
  end
  local minimise = -cost.correlation(columns)
  for _, time in ipairs({ first - 1, last + 1 }) do
    if plan.layouts[time] then
      minimise = minimise + options.price / (last - first + 1) * moves_from(plan.layouts[time])
    end
  end
  local spent = cost.distortion():of(start, { importance = options.importance })
  local goal = hybrid.annealing(start, options, {
    minimise = minimise,
    limit = cost.distortion(),
    slack = math.max(plan.ceiling - spent, 0),
    moves = hybrid.MOVES.from_spatial,
    heat = options.heat,
  })
  if last - first + 1 < #plan.layouts then
    goal.heat = REFINING.heat * (options.heat or 1)
    goal.swaps = options.swaps
      or math.max(REFINING.least_swaps, REFINING.swaps_per_region * start.map.count)
    goal.within = goal.within or lists.fill(start.map.count, 1) -- one outline at all times
  elseif start.map.count <= FIRST.regions then
    goal.restarts = math.max(FIRST.restarts, options.restarts)
    goal.swaps = options.swaps or FIRST.swaps
  end
  local layout = anneal(start, goal)
  for time = first, last do
    plan.layouts[time] = layout
  end
end

---@param plan tw.SeriesPlan
local function improve_by_halves(plan)
  local task <close> = progress.start("Arranging the times", 2 * #plan.layouts - 1)
  local spans = { { 1, #plan.layouts } }
  for _, span in ipairs(spans) do
    local first, last = span[1], span[2]
    task:step()
    improve(plan, first, last)
    if first < last then
      local middle = (first + last) // 2
      table.insert(spans, { first, middle })
      table.insert(spans, { middle + 1, last })
    end
  end
end

---A steady layout for each time. At every time, S is at most `slack` above the spatial layout's.
---@param map tw.Map with a table that was joined with `time`
---@param tiles tw.Tiles
---@param options tw.SeriesOptions
---@return tw.SeriesStep[] steps in the order of time
---@usage tw.arrange.series(map:join(tw.sample("us-incomes.csv"), { key = "fips", time = "year" }), tiles, { value = "income", times = "1990,2000", slack = 0.3, swaps = 1e4 })
return function(map, tiles, options)
  layouts.check(WHERE, map, tiles)
  options = check.options(WHERE, options, check.merge(declared.series, search.CONSTRAINTS))
  if not times.all(map)[1] then
    check.fail("%s: the map has no times: join a long table to it, with the option `time`", WHERE)
  end
  local labels = times.choose(map, options.times)
  local maps = lists.map(labels, function(label)
    return times.at(map, label)
  end)
  local profiles = lists.map(maps, function(at_time)
    return at_time:profile(options.value)
  end)
  check_values(map, labels, profiles)
  local without_slack = check.merge(options)
  without_slack.slack = nil
  local spatial = hybrid.arrange(maps[1], tiles, "spatial", without_slack)
  local found = lists.map(labels, function()
    return spatial
  end)
  if options.slack then
    local least = cost.distortion():of(spatial, { importance = options.importance })
    improve_by_halves({
      options = options,
      profiles = profiles,
      ceiling = least + options.slack,
      layouts = found,
    })
  end
  return lists.fill(#labels, function(i)
    local layout = layouts.from_regions(maps[i], found[i].tiles, found[i].region_of, options.value)
    return {
      time = labels[i],
      layout = layout,
      S = cost.distortion():of(layout),
      D = cost.correlation(options.value):of(layout),
      moved = count_moved(found[i - 1] or layout, layout),
    }
  end)
end
