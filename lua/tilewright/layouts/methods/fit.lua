-- The last steps of a draft: tiles for its boundary, and a tile for each site. Each takes a list of
-- drafts, and works on them in parallel.
local check = require("tilewright.base.check")
local core = require("tilewright.native.candidates")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local points = require("tilewright.native.points")
local tilings = require("tilewright.model.tiles.tiling")

local fit = {}

---The draft on grids whose origins are spread evenly over a tile.
---@param draft tw.Draft
---@param count? integer 4 by default: none, and half a tile across, up, and both
---@return tw.Draft[]
---@usage tw.steps.shifts(draft, 9)
function fit.shifts(draft, count)
  check.value("tw.steps.shifts: the first argument", draft, "tw.Draft")
  count =
    check.value("tw.steps.shifts: the count", count, { "integer", default = 4, min = 1, max = 400 })
  local side = math.ceil(math.sqrt(count))
  return lists.fill(count, function(i)
    local shift = { x = (i - 1) % side / side, y = (i - 1) // side / side }
    return lands.change(
      draft,
      { shift = shift },
      { shift = ("%.2g %.2g"):format(shift.x, shift.y) }
    )
  end)
end

fit.RULE = { "string", default = "centres", choices = { "centres", "overlap" } }

---Fits a tile for each site into each boundary, in one piece and without holes, and scales the
---draft to them.
---@param drafts tw.Draft[]
---@param options? { tile?: tw.TileOption, rule?: "centres"|"overlap" }
---@return tw.Draft[]
---@usage tw.steps.fit(tw.steps.shifts(draft), { tile = "hex" })
function fit.fit(drafts, options)
  lands.check_drafts("tw.steps.fit", drafts)
  options = check.options("tw.steps.fit", options, { tile = tilings.rule, rule = fit.RULE })
  local tasks = lists.fill(#drafts, function(i)
    local draft = drafts[i]
    return {
      boundary = draft.boundary,
      count = #draft.sites,
      shift = draft.shift or { x = 0, y = 0 },
      rule = options.rule,
    }
  end)
  local tiling = tilings.named(options.tile)
  local results = core.fit(tasks, tiling)
  return lists.fill(#drafts, function(i)
    return lands.change(
      lands.move(drafts[i], results[i].scale, results[i].offset),
      { tiles = results[i], tiling = tiling }
    )
  end)
end

---Gives each site a tile, with the least sum of squared distances.
---@param drafts tw.Draft[] that have been fitted
---@return tw.Draft[]
---@usage tw.steps.assign(tw.steps.fit({ draft }))
function fit.assign(drafts)
  lands.check_drafts("tw.steps.assign", drafts, "tiles", "tw.steps.fit")
  local results = core.assign(drafts)
  return lists.fill(#drafts, function(i)
    return lands.change(drafts[i], { placed = points.pick(drafts[i].tiles, results[i]) })
  end)
end

return fit
