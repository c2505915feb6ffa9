-- Spatial layouts, data layouts, and the hybrids between them (van Beusekom et al. 2023).
local anneal = require("tilewright.layouts.optimiser")
local check = require("tilewright.base.check")
local constraints = require("tilewright.layouts.constraints")
local cost = require("tilewright.layouts.costs")
local declared = require("tilewright.layouts.arrange.options")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local mirror = require("tilewright.layouts.arrange.mirror")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.optimiser.search")
local spatial = require("tilewright.layouts.arrange.spatial")
local text = require("tilewright.base.text")

local hybrid = {}

---Swaps between like values hardly change D, and swaps towards true neighbours mend S.
local MOVES = {
  data = { near = 1, any = 1, alike = 2 },
  from_spatial = { near = 8, any = 1, alike = 2, home = 1 },
  from_data = { near = 3, any = 1, alike = 3, home = 6 },
}

---Whether more than about a row of tiles is spare: room enough to pinch a layout in two.
---@param layout tw.Layout
---@return boolean
local function is_roomy(layout)
  return (layout.tiles.count - layout.map.count) ^ 2 > layout.tiles.count
end

---Regions stay on the island of tiles that was made for their land mass. On roomy tiles they swap
---only with each other, so that every D is a mean over the same pairs of tiles.
---@param start tw.Layout
---@param options tw.ArrangeOptions
---@param goal table
---@return tw.AnnealOptions
local function annealing(start, options, goal)
  goal.within = start.tiles:_islands(start.map)
  if is_roomy(start) then
    goal.within = lists.fill(start.map.count, 1)
  end
  return check.merge(
    { swaps = options.swaps, restarts = options.restarts, seed = options.seed },
    { pins = options.pins, group = options.group, importance = options.importance },
    goal
  )
end

---@param map tw.Map
---@param name string
---@param values any[]
local function check_column(map, name, values)
  local missing = {}
  for region, known in ipairs(values) do
    missing[#missing + 1] = not known and map.ids[region] or nil
  end
  if #missing == map.count then
    check.fail("%s is missing for every region: choose another column, or check the join", name)
  elseif #missing > 0 then
    local regions = text.count(#missing, "region")
    report.note("%s is missing for %s, left out of D: %s", name, regions, text.list(missing, 3))
  end
end

---Says how many values of each column are missing, and raises if all are.
---@param map tw.Map
---@param value tw.Profile
function hybrid.check_values(map, value)
  local profile = map:profile(value)
  for i, column in ipairs(profile) do
    local unnamed = profile[2] and ("column %d of the value"):format(i) or "the value"
    local name = column.name and text.quote(column.name) or unnamed
    check_column(map, name, column.values)
    local known = lists.known(column.values)
    if known[1] == known[#known] and (profile[2] or column.category) then
      report.note("%s is the same for every region, so its D is 0", name)
    elseif column.category and #select(3, lists.group(known)) == #known then
      report.warn("no two regions share a category of %s, so it cannot gather them", name)
    end
  end
end

---@param start tw.Layout
---@param options tw.ArrangeOptions
---@return tw.Layout
local function data_layout(start, options)
  local goal = { minimise = -cost.correlation(options.value), moves = MOVES.data }
  local layout = anneal(start, annealing(start, options, goal))
  if options.pins or options.group or is_roomy(start) then -- a mirror would not keep these, or the outline
    return layout
  end
  return mirror(layout, start.map:profile(options.value))
end

---@param start tw.Layout
---@param from "spatial"|"data"
---@param options tw.ArrangeOptions
---@return tw.Layout
local function trade(start, from, options)
  local space, data = cost.distortion(), -cost.correlation(options.value)
  local goal = from == "spatial" and { minimise = data, limit = space, moves = MOVES.from_spatial }
    or { minimise = space, limit = data, moves = MOVES.from_data, pull = 12 }
  goal.slack, goal.heat = options.slack, options.heat
  return anneal(start, annealing(start, options, goal))
end

---@param map tw.Map
---@param tiles tw.Tiles
---@param options tw.ArrangeOptions
---@return tw.Layout
local function spatial_layout(map, tiles, options)
  local assign = options.value and spatial.gathered or spatial.layout
  local layout = layouts.from_regions(map, tiles, assign(map, tiles).region_of, options.value)
  if options.importance then
    -- The exact assignment knows no weights, but is a close start.
    local goal = { minimise = cost.distortion(), heat = 0.1 }
    return anneal(layout, annealing(layout, options, goal))
  elseif options.pins or options.group then
    return constraints.impose(constraints.search(layout, annealing(layout, options, {})))
  end
  return layout
end

---Without any check of the arguments.
---@param map tw.Map
---@param tiles tw.Tiles
---@param from "spatial"|"data"
---@param options tw.ArrangeOptions
---@return tw.Layout
function hybrid.arrange(map, tiles, from, options)
  local task <close> =
    progress.start("Arranging", (from == "data" and 1 or 0) + (options.slack and 1 or 0))
  local layout = spatial_layout(map, tiles, options)
  if from == "data" then
    task:step()
    layout = data_layout(layout, options)
  end
  if options.slack then
    task:step()
    layout = trade(layout, from, options)
  end
  return layout
end

---@param where string
---@param map tw.Map
---@param tiles tw.Tiles
---@param options table?
---@param rules table
---@return table options
local function checked(where, map, tiles, options, rules)
  layouts.check(where, map, tiles)
  options = check.options(where, options, check.merge(declared.arrange, search.CONSTRAINTS, rules))
  if options.value then
    hybrid.check_values(map, options.value)
  elseif options.slack then
    check.fail("%s: `slack` needs a `value`, whose correlation it buys", where)
  end
  return options
end

local NEEDS_VALUE = { "string|table|function", required = true }

---Least squared displacement. With `slack`, S may rise by that much to raise D.
---@param map tw.Map
---@param tiles tw.Tiles
---@param options? tw.ArrangeOptions
---@return tw.Layout
---@usage tw.arrange.spatial(map, tiles)
function hybrid.spatial(map, tiles, options)
  return hybrid.arrange(
    map,
    tiles,
    "spatial",
    checked("tw.arrange.spatial", map, tiles, options, {})
  )
end

---Highest D. With `slack`, D may then fall by that much to lower S.
---@param map tw.Map
---@param tiles tw.Tiles
---@param options tw.ArrangeOptions
---@return tw.Layout
---@usage tw.arrange.data(map, tiles, { value = "high", swaps = 1e5 })
function hybrid.data(map, tiles, options)
  options = checked("tw.arrange.data", map, tiles, options, { value = NEEDS_VALUE })
  return hybrid.arrange(map, tiles, "data", options)
end

---The spatial or the data layout, with slack for the other.
---@param map tw.Map
---@param tiles tw.Tiles
---@param options tw.HybridOptions
---@return tw.Layout
---@usage tw.arrange.hybrid(map, tiles, { value = "high", from = "spatial", slack = 0.5, swaps = 1e5 })
function hybrid.hybrid(map, tiles, options)
  options = checked(
    "tw.arrange.hybrid",
    map,
    tiles,
    options,
    { value = NEEDS_VALUE, from = declared.hybrid.from }
  )
  return hybrid.arrange(map, tiles, options.from, options)
end

---@class tw.FrontierPoint
---@field from "spatial"|"data"
---@field slack number 0 for the starting layout
---@field layout tw.Layout
---@field S number
---@field D number

---The default slacks, as shares of how far the two ends differ in that measure. Each end gains
---most at first, and beyond these the other end does better.
local SHARES = { spatial = { 0.002, 0.008, 0.025, 0.08 }, data = { 0.005, 0.04, 0.15, 0.4 } }

---Sweeps the slack from both ends.
---@param map tw.Map
---@param tiles tw.Tiles
---@param options { value: tw.Profile, spatial?: number[], data?: number[], swaps?: integer, restarts?: integer, seed?: integer, group?: tw.Source, pins?: string|tw.Pin[], importance?: tw.Source }
---@return tw.FrontierPoint[] points from the spatial end first, each end by rising slack
---@usage tw.arrange.frontier(map, tiles, { value = "high", swaps = 1e4 })
function hybrid.frontier(map, tiles, options)
  local where = "tw.arrange.frontier"
  options =
    checked(where, map, tiles, options, { value = NEEDS_VALUE, spatial = "table", data = "table" })
  if options.slack then
    check.fail("%s takes lists of slacks, as `spatial` and `data`", where)
  end
  local steps = 1 + #(options.spatial or SHARES.spatial) + #(options.data or SHARES.data)
  local task <close> = progress.start("Sweeping the slack", steps)
  local function point(from, slack, layout)
    local S, D = cost.distortion():of(layout), cost.correlation(options.value):of(layout)
    return { from = from, slack = slack, layout = layout, S = S, D = D }
  end
  task:step()
  local ends = { spatial = point("spatial", 0, spatial_layout(map, tiles, options)) }
  ends.data = point("data", 0, data_layout(ends.spatial.layout, options))
  local points = {}
  for _, from in ipairs({ "spatial", "data" }) do
    local measure = from == "spatial" and "S" or "D"
    local range = math.abs(ends.data[measure] - ends.spatial[measure])
    local slacks = options[from]
      or lists.fill(#SHARES[from], function(i)
        return tonumber(("%.1g"):format(SHARES[from][i] * range))
      end)
    points[#points + 1] = ends[from]
    for _, slack in ipairs(slacks) do
      task:step()
      check.value(where .. ": a slack", slack, declared.arrange.slack)
      local layout = trade(ends[from].layout, from, check.merge(options, { slack = slack }))
      points[#points + 1] = point(from, slack, layout)
    end
  end
  return points
end

hybrid.MOVES, hybrid.annealing = MOVES, annealing

return hybrid
