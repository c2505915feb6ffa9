-- The steps after a partition: a mosaic of the parts, and each part's sites on its own tiles.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local core = require("tilewright.native.candidates")
local declared = require("tilewright.layouts.coherent.options")
local geometry = require("tilewright.native.geometry")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local mosaic = require("tilewright.layouts.coherent.mosaic")
local points = require("tilewright.native.points")
local set = require("tilewright.model.tiles.set")
local settings = require("tilewright.base.settings")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

local parts = {}

---Subdivisions are simplified each by itself, so their borders part by up to this much.
local TOLERANCE = 0.12

---@param draft tw.Draft
---@return tw.MosaicTask without a shift or a seed
local function task_of(draft)
  local own, counts, links = draft.parts, lists.fill(#draft.parts.shapes, 0), {}
  for _, part in ipairs(own.part_of) do
    counts[part] = (counts[part] or check.fail("part_of names part %s, which has no shape", part))
      + 1
  end
  for k = 2, #draft.neighbours, 2 do
    local a, b = own.part_of[draft.neighbours[k - 1]], own.part_of[draft.neighbours[k]]
    table.move({ a, b }, 1, a ~= b and 2 or 0, #links + 1, links)
  end
  -- A cut is a contact even where no two neighbours lie across it.
  local cut = geometry.borders(own.shapes, 0)
  table.move(cut, 1, #cut, #links + 1, links)
  local contacts = mosaic.contacts(own.shapes, links, TOLERANCE)
  return {
    shapes = own.shapes,
    counts = counts,
    parents = own.parents or lists.range(#counts),
    contacts = contacts,
  }
end

---What messages call each part.
---@param draft tw.Draft
---@return string[]
function parts.names(draft)
  return draft.parts.names
    or lists.fill(#draft.parts.shapes, function(part)
      return "part " .. part
    end)
end

---Gives each part as many tiles as it has sites, in its own shape, in parallel.
---@param drafts tw.Draft[] that have parts
---@param options? { tile?: tw.TileOption, seed?: integer }
---@return tw.Draft[] drafts with `tiles`, and `tile_parts`, the part of each
---@usage tw.steps.mosaic({ tw.steps.partition(draft) }, { tile = "hex" })
function parts.mosaic(drafts, options)
  lands.check_drafts("tw.steps.mosaic", drafts, "parts", "tw.steps.partition")
  options = check.options(
    "tw.steps.mosaic",
    options,
    { tile = tilings.rule, seed = { "integer", default = settings.seed } }
  )
  local shared, tiling = {}, tilings.named(options.tile)
  local results = mosaic.many(
    lists.map(drafts, function(draft)
      shared[draft.parts] = shared[draft.parts] or task_of(draft)
      return check.merge(
        shared[draft.parts],
        { shift = draft.shift or { x = 0, y = 0 }, seed = options.seed }
      )
    end),
    tiling
  )
  return lists.fill(#drafts, function(i)
    local changes = { tiles = results[i], tile_parts = results[i].part_of, lost = #results[i].lost }
    changes.tiling = tiling
    changes.problem = mosaic.describe_loss(results[i].lost, parts.names(drafts[i]))
    return lands.change(drafts[i], changes)
  end)
end

---Lays each part's sites over its tiles, and assigns them exactly, in parallel.
---@param drafts tw.Draft[] that have a mosaic
---@param options? { align?: "spread"|"box" }
---@return tw.Draft[]
---@usage tw.steps.assign_parts(tw.steps.mosaic({ tw.steps.partition(draft) }))
function parts.assign(drafts, options)
  lands.check_drafts("tw.steps.assign_parts", drafts, "tile_parts", "tw.steps.mosaic")
  local align =
    check.options("tw.steps.assign_parts", options, { align = declared.method.align }).align
  local tasks, members_of = {}, {}
  for _, draft in ipairs(drafts) do
    members_of[draft.parts] = members_of[draft.parts] or base.members(draft.parts.part_of)
    local tiles_of = base.members(draft.tile_parts)
    -- Packed once, since each part picks from them.
    local all_sites, all_tiles = points.join({ draft.sites }), points.join({ draft.tiles })
    for part, members in ipairs(members_of[draft.parts]) do
      local tiles = points.pick(all_tiles, tiles_of[part] or {})
      if #tiles ~= #members then
        check.fail(
          "tw.steps.assign_parts: %s has %s for %s: each region needs one",
          parts.names(draft)[part],
          text.count(#tiles, "tile"),
          text.count(#members, "region")
        )
      end
      local sites = set.align(points.pick(all_sites, members), tiles, align)
      tasks[#tasks + 1] = { sites = sites, tiles = tiles }
    end
  end
  local tile_of, before = core.assign(tasks), 0
  return lists.map(drafts, function(draft)
    local members, sites, placed = members_of[draft.parts], {}, {}
    for part = 1, #members do
      local task = tasks[before + part]
      sites[part], placed[part] = task.sites, points.pick(task.tiles, tile_of[before + part])
    end
    before = before + #members
    return lands.change(draft, {
      before = draft.sites,
      sites = points.scatter(sites, members, #draft.sites),
      placed = points.scatter(placed, members, #draft.sites),
    }, { align = align })
  end)
end

return parts
