-- Pins, groups and relations for a layout that there is already.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local grant = require("tilewright.layouts.constraints.grant")
local groups = require("tilewright.layouts.constraints.groups")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local search = require("tilewright.layouts.optimiser.search")

local constraints = {}

local ZERO = { x = 0, y = 0 }

---Each region's tile, at the tiling's own origin.
---@param layout tw.Layout
---@return tw.Point[]
function constraints.centres(layout)
  return lists.move(lists.pick(layout.tiles.cells, layout.tile_of), layout.tiles.origin, ZERO, 1)
end

---A search that starts from a layout.
---@param layout tw.Layout
---@param options tw.AnnealOptions checked
---@return tw.Search
function constraints.search(layout, options)
  local map, tiling = layout.map, layout.tiles.tiling
  local task = search.new(map, tiling, check.merge(options, { effort = 1 }))
  task.start, task.fixed = layout, options.tiles ~= "moving"
  task.within = options.within and lists.group(map:texts(options.within))
  if options.fixed then
    task.still = {}
    for region, tile in ipairs(constraints.centres(layout)) do
      if options.fixed(map:region(region)) then
        table.insert(task.still, tile)
      end
    end
  end
  return task
end

---The search's start, with its regions at these centres.
---@param task tw.Search
---@param centres tw.Point[]
---@return tw.Layout
function constraints.layout(task, centres)
  local start = task.start --[[@as tw.Layout]]
  if not task.fixed then
    local moved = layouts.from_centres(task.map, task.tiling, centres):_moved_by(start.tiles.origin)
    moved.value, moved.tiles.align = start.value, start.tiles.align
    return moved
  end
  local region_of = lists.fill(start.tiles.count, 0)
  for region, centre in ipairs(centres) do
    local col, row = task.tiling:nearest(centre.x, centre.y)
    region_of[start.tiles:index(col, row)] = region
  end
  return layouts.from_regions(task.map, start.tiles, region_of, start.value)
end

---The search's start, changed as little as its groups and wishes need. Raises if they conflict.
---@param task tw.Search
---@return tw.Layout
function constraints.impose(task)
  local start = task.start --[[@as tw.Layout]]
  if #task.wishes == 0 and not task.keys then
    return start
  end
  local centres = constraints.centres(start)
  if task.fixed then
    centres = grant.fixed(task, centres)
  else
    if task.keys then
      centres = board.gather(centres, task.tiling, task.keys, task.options.seed)
    end
    centres = grant.moving(task, centres)
  end
  local layout = constraints.layout(task, centres)
  if task.keys then
    groups.report_splits(layout, task.keys)
  end
  return layout
end

return constraints
