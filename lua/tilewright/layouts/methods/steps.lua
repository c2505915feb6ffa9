-- tw.steps: what the methods are made of, for recipes to recombine.
local check = require("tilewright.base.check")
local displace = require("tilewright.layouts.centroid.displace")
local fit = require("tilewright.layouts.methods.fit")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local partition = require("tilewright.layouts.coherent.partition")
local parts = require("tilewright.layouts.coherent.parts")
local relax = require("tilewright.layouts.snake.relax")

---@class tw.steps
local steps = {
  search = require("tilewright.layouts.methods.candidates"),
  layout = require("tilewright.layouts.methods.assemble"),
  lands = lands.split,
  warp = require("tilewright.layouts.methods.warp"),
  noise = displace.noise,
  equalise = displace.equalise,
  partly = displace.partly,
  drag = displace.drag,
  smooth = displace.smooth,
  hull = displace.hull,
  network = relax.network,
  forces = relax.forces,
  bend = relax.bend,
  relax = relax.relax,
  tangles = relax.tangles,
  medial_axis = partition.medial_axis,
  cuts = partition.cuts,
  partition = partition.partition,
  mosaic = parts.mosaic,
  edit_mosaic = require("tilewright.layouts.coherent.edit"),
  assign_parts = parts.assign,
  shifts = fit.shifts,
  fit = fit.fit,
  assign = fit.assign,
}

---A copy of a draft with other fields, for a step of your own.
---@param draft tw.Draft
---@param changes table
---@return tw.Draft
---@usage tw.steps.change(draft, { shift = { x = 0.25, y = 0 } })
function steps.change(draft, changes)
  check.value("tw.steps.change: the first argument", draft, "tw.Draft")
  local rules = {
    sites = "table",
    boundary = "userdata",
    shift = "table",
    tiles = "table",
    placed = "table",
    options = "table",
    parts = "table",
    tile_parts = "table",
  }
  changes = check.options("tw.steps.change", changes, rules)
  for _, name in ipairs({ "sites", "tiles", "placed", "tile_parts" }) do
    if changes[name] and #changes[name] ~= #draft.sites then
      check.fail("tw.steps.change: %s needs %d items, one for each region", name, #draft.sites)
    end
  end
  if changes.parts then
    local own = check.options("tw.steps.change: parts", changes.parts, {
      shapes = { "userdata", required = true },
      part_of = { "table", required = true },
      parents = "table",
      names = "table",
      cuts = "table",
    })
    if #own.part_of ~= #draft.sites or #select(2, lists.group(own.part_of)) ~= #own.shapes then
      check.fail("tw.steps.change: each site needs a part, and each part a site")
    end
  end
  return lands.change(draft, changes, changes.options)
end

return check.strict("tw.steps", steps)
