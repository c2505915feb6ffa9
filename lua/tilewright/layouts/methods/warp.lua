-- tw.steps.warp: evens out a draft with the density-equalising warp.
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local native = require("tilewright.native.warp")

---The finest scale that is evened out, in tiles; and the rounds at that scale.
local BLUR, ROUNDS = 0.3, 6

local ZERO = { x = 0, y = 0 }

---Bends the land until its regions have about equal areas, and takes the boundary along. It starts
---from the true map, so it comes first. `partly` takes the sites back, and `noise` may follow.
---@param draft tw.Draft
---@param options? { sea?: number } the sea's least density, from 0 to 1 of the land's: the lower, the more bays close
---@return tw.Draft
---@usage tw.steps.warp(draft, { sea = 0.5 })
return function(draft, options)
  check.value("tw.steps.warp: the first argument", draft, "tw.Draft")
  local rules = { sea = { "number", default = 1, min = 0, max = 1 } }
  local sea = check.options("tw.steps.warp", options, rules).sea
  local count, land = #draft.regions, draft.land
  if draft.sites ~= land.sites or draft.boundary ~= land.boundary then
    check.fail("tw.steps.warp starts from the true map: call it before the steps that move things")
  end
  ---@diagnostic disable-next-line: invisible
  local regions = geometry.select(draft.map:_for_layout():shapes(), draft.regions)
  regions = geometry.transform(regions, lists.fill(count, draft.matrix))
  if count == 1 or lists.sum((select(2, geometry.moments(regions)))) <= 0 then
    return lands.change(draft, {}, { sea = sea })
  end
  local how =
    { regions = regions, weights = lists.fill(count, 1), sea = sea, blur = BLUR, rounds = ROUNDS }
  local warped = native.warp(how, { 1 }, draft.boundary)
  local centres, areas = geometry.moments(warped[1].shapes)
  local centre, scale = centres[1], math.sqrt(count / areas[1])
  local matrix = { scale, 0, -scale * centre.x, 0, scale, -scale * centre.y }
  local sites = lists.move(warped.centres, centre, ZERO, scale)
  local boundary = lands.boundary(warped[1].shapes, matrix, sites)
  local changes = { sites = sites, before = draft.sites, boundary = boundary }
  return lands.change(draft, changes, { sea = sea })
end
