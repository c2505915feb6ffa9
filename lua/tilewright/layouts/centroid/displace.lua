-- Steps that even out the sites and take the boundary along (McNeill and Hale 2017).
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.centroid.options")
local deform = require("tilewright.native.deform")
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local points = require("tilewright.native.points")
local settings = require("tilewright.base.settings")

local displace = {}

---Adds Gaussian noise to the sites.
---@param draft tw.Draft
---@param amount number its deviation, as a share of a site's mean distance from its neighbours
---@param options? { seed?: integer, draw?: integer } each `draw` is other noise from the same seed
---@return tw.Draft
---@usage tw.steps.noise(draft, 0.1, { draw = 2 })
function displace.noise(draft, amount, options)
  check.value("tw.steps.noise: the first argument", draft, "tw.Draft")
  check.value(
    "tw.steps.noise: the amount",
    amount,
    { "number", required = true, min = 0, max = 10 }
  )
  options = check.options("tw.steps.noise", options, {
    seed = { "integer", default = settings.seed },
    draw = { "integer", default = 1, min = 1 },
  })
  local sites, sums, counts = draft.sites, lists.fill(#draft.sites, 0), lists.fill(#draft.sites, 0)
  for k, site in ipairs(draft.neighbours) do
    local other = draft.neighbours[k % 2 == 1 and k + 1 or k - 1]
    sums[site], counts[site] =
      sums[site] + lists.distance(sites[site], sites[other]), counts[site] + 1
  end
  local draws = base.random(options.seed, options.draw, 2 * #sites)
  local noisy = lists.fill(#sites, function(i)
    local reach = amount
      * sums[i]
      / math.max(counts[i], 1)
      * math.sqrt(-2 * math.log(1 - draws[2 * i]))
    local angle = 2 * math.pi * draws[2 * i - 1]
    return { x = sites[i].x + reach * math.cos(angle), y = sites[i].y + reach * math.sin(angle) }
  end)
  return lands.change(draft, { sites = noisy }, { noise = amount })
end

---As `equalise`, for several drafts in parallel.
---@param drafts tw.Draft[]
---@param options? { repel?: boolean, iterations?: integer }
---@return tw.Draft[]
function displace.equalise_all(drafts, options)
  options = check.options(
    "tw.steps.equalise",
    options,
    { repel = declared.repel, iterations = declared.iterations }
  )
  local sites = deform.displace(lists.map(drafts, function(draft)
    -- A change travels one neighbour in each iteration, so a wider map needs more of them.
    local steps = options.iterations or math.max(40, math.floor(4 * math.sqrt(#draft.sites)))
    return {
      sites = draft.sites,
      neighbours = draft.neighbours,
      repel = options.repel,
      steps = steps,
    }
  end))
  return lists.fill(#drafts, function(i)
    return lands.change(drafts[i], { sites = sites[i], before = drafts[i].sites })
  end)
end

---Moves each site until it is one step from its neighbours, in their original directions.
---@param draft tw.Draft
---@param options? { repel?: boolean, iterations?: integer } `repel` pushes others away too
---@return tw.Draft
---@usage tw.steps.equalise(draft, { repel = false })
function displace.equalise(draft, options)
  check.value("tw.steps.equalise: the first argument", draft, "tw.Draft")
  return displace.equalise_all({ draft }, options)[1]
end

---Takes the sites only a part of the way that they were moved.
---@param draft tw.Draft
---@param share number from 0 to 1
---@return tw.Draft
---@usage tw.steps.partly(tw.steps.equalise(draft), 0.5)
function displace.partly(draft, share)
  check.value("tw.steps.partly: the first argument", draft, "tw.Draft")
  check.value("tw.steps.partly: the share", share, { "number", required = true, min = 0, max = 1 })
  local sites = points.between(draft.before or draft.sites, draft.sites, share)
  return lands.change(draft, { sites = sites }, { displacement = share })
end

---Moves the boundary with its nearest sites, and towards an even distance from them.
---@param draft tw.Draft
---@param options? { nearest?: integer } how many sites each vertex follows: 3 by default
---@return tw.Draft
---@usage tw.steps.drag(tw.steps.equalise(draft), { nearest = 5 })
function displace.drag(draft, options)
  check.value("tw.steps.drag: the first argument", draft, "tw.Draft")
  local nearest = check.options("tw.steps.drag", options, { nearest = declared.nearest }).nearest
  local boundary = deform.drag(draft.boundary, draft.before or draft.sites, draft.sites, nearest)
  return lands.change(draft, { boundary = boundary })
end

---Smooths the boundary.
---@param draft tw.Draft
---@param basis integer the number of basis functions: the fewer, the smoother, but 0 is no smoothing
---@return tw.Draft
---@usage tw.steps.smooth(draft, 20)
function displace.smooth(draft, basis)
  check.value("tw.steps.smooth: the first argument", draft, "tw.Draft")
  basis = check.value(
    "tw.steps.smooth: the basis",
    basis,
    { "integer", required = true, min = 0, max = 100000 }
  )
  local boundary = basis > 0 and deform.smooth(draft.boundary, basis) or draft.boundary
  return lands.change(draft, { boundary = boundary }, { smoothing = basis })
end

---Takes the boundary from a concave hull of the sites instead.
---@param draft tw.Draft
---@param options? { reach?: number } it follows bays that are wider than this many steps
---@return tw.Draft
---@usage tw.steps.hull(tw.steps.equalise(draft))
function displace.hull(draft, options)
  check.value("tw.steps.hull: the first argument", draft, "tw.Draft")
  options =
    check.options("tw.steps.hull", options, { reach = { "number", default = 1.8, min = 0 } })
  local boundary =
    land.inhabited(geometry.hull(draft.sites, options.reach, 0.5), draft.sites, 0, 0.35)
  return lands.change(draft, { boundary = boundary }, { boundary = "hull" })
end

return displace
