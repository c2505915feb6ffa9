-- Land masses: each is laid out by itself, and then they are put together.
local check = require("tilewright.base.check")
local core = require("tilewright.native.candidates")
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local points = require("tilewright.native.points")
local progress = require("tilewright.base.progress")

---One land mass on its way to tiles. Each step returns a changed copy. Lengths are in grid steps:
---at first the land has an area of 1 for each region.
---@class tw.Draft
---@field map tw.Map
---@field matrix number[] from the map to the first draft
---@field parts? tw.Parts
---@field tile_parts? integer[] in a mosaic, the part of each tile
---@field lost? integer contacts between parts that the mosaic lacks
---@field regions integer[] their positions in the map
---@field sites tw.Point[] one for each
---@field neighbours integer[] { a1, b1, a2, b2, ... }, as positions among the sites
---@field boundary tw.Shapes
---@field land tw.Draft the first draft, from which this one came
---@field options table<string, any> the choices that made it
---@field before? tw.Point[] the sites before they were displaced
---@field links? integer[] the network, over the sites and then the boundary's vertices
---@field shift? tw.Point of the grid
---@field tiles? tw.Point[] once it is fitted: centres, in the same coordinates as all the rest
---@field placed? tw.Point[] once it is assigned: each region's tile
---@field problem? string why it is only the best that a bounded search found
---@field anchor? tw.Anchor where an island belongs

---@class tw.Anchor
---@field tile integer the island's region that is nearest to an earlier land
---@field anchor integer that land
---@field anchor_tile integer its nearest region
---@field offset tw.Point from there, in tile widths

local Draft = { __name = "tw.Draft" }

local lands = {}

---The vertices of a boundary are at most this far apart, and its details at least this large.
local SPACING, DETAIL = 0.35, 0.03

---@param draft tw.Draft
---@param changes table
---@param options? table is added to its options
---@return tw.Draft
function lands.change(draft, changes, options)
  local changed = check.merge(draft, changes)
  changed.options = check.merge(draft.options, options or {})
  return setmetatable(changed, Draft)
end

---@param where string
---@param drafts tw.Draft[]
---@param field? string that each must have
---@param step? string that gives it
function lands.check_drafts(where, drafts, field, step)
  for _, draft in ipairs(check.value(where .. ": the first argument", drafts, "table")) do
    if not check.value(where .. ": each draft", draft, "tw.Draft")[field or "sites"] then
      check.fail("%s: a draft has no %s yet: call %s first", where, field, step)
    end
  end
end

---A shape of the map as a draft's boundary: simple, solid, and evenly sampled.
---@param shape tw.Shapes
---@param matrix number[] from the map to grid steps
---@param sites tw.Point[] in grid steps
---@return tw.Shapes
function lands.boundary(shape, matrix, sites)
  local simple = geometry.simplify(geometry.transform(shape, { matrix }), DETAIL / 3)
  return land.inhabited(land.solid(geometry.repair(simple), DETAIL, DETAIL), sites, 0.5, SPACING)
end

---@param map tw.Map
---@param regions integer[]
---@param shape tw.Shapes
---@return tw.Draft
local function draft_of(map, regions, shape)
  local position, neighbours = {}, {}
  for i, region in ipairs(regions) do
    position[region] = i
  end
  for i, region in ipairs(regions) do
    for _, other in ipairs(map:neighbours()[region]) do
      if other > region then
        neighbours[#neighbours + 1], neighbours[#neighbours + 2] = i, position[other]
      end
    end
  end
  local centres, areas = geometry.moments(shape)
  local centre, scale =
    centres[1], 1 / (areas[1] > 0 and math.sqrt(areas[1] / #regions) or map:_width())
  local sites = lists.move(lists.pick(map:centroids(), regions), centre, { x = 0, y = 0 }, scale)
  local matrix = { scale, 0, -scale * centre.x, 0, scale, -scale * centre.y }
  local draft = {
    map = map,
    regions = regions,
    sites = points.join({ sites }),
    neighbours = neighbours,
    matrix = matrix,
    options = {},
  }
  draft.boundary, draft.land = lands.boundary(shape, matrix, sites), draft
  return setmetatable(draft, Draft)
end

---Larger masses come first, so that no islet takes a continent's place; of equal ones, the nearest.
---@param map tw.Map
---@return integer[] order of the masses
---@return tw.Anchor[] anchors in that order
local function in_order(map)
  local masses, centroids = map:land_masses(), map:centroids()
  local sites = lists.map(masses, function(regions)
    return lists.pick(centroids, regions)
  end)
  local ties, anchors = core.order(sites), {}
  local order = lists.field(ties, "mass")
  -- A far island is drawn near: at this many tiles, which is more in a larger map.
  local furthest = 1.6 + 0.055 * math.sqrt(map.count)
  for i = 2, #ties do
    local tie = ties[i]
    -- Between continents there must be room for the islands.
    local room = #masses[tie.mass] > 0.05 * map.count and math.sqrt(#ties - i) or 0
    local length = math.max(2, math.min(tie.gap / map:_width() + room / 2, furthest + room))
    local offset = lists.move(
      { sites[tie.mass][tie.site] },
      sites[order[tie.anchor]][tie.anchor_site],
      { x = 0, y = 0 },
      tie.gap > 0 and length / tie.gap or 0
    )[1]
    anchors[i] =
      { tile = tie.site, anchor = tie.anchor, anchor_tile = tie.anchor_site, offset = offset }
  end
  return order, anchors
end

---A first draft of each land mass, the largest first.
---@param map tw.Map
---@return tw.Draft[]
---@usage tw.steps.lands(map)
function lands.split(map)
  local home = check.value("tw.steps.lands: the argument", map, "tw.Map"):without_exclaves()
  local _ <close> = progress.start("Finding the outline")
  return home:_once("lands", function()
    local order, anchors = in_order(home)
    local shapes = home:_mass_shapes()
    return lists.fill(#order, function(i)
      local draft =
        draft_of(home, home:land_masses()[order[i]], geometry.select(shapes, { order[i] }))
      draft.anchor = anchors[i]
      return draft
    end)
  end)
end

---@param draft tw.Draft
---@param scale number
---@param offset tw.Point
---@return tw.Draft
function lands.move(draft, scale, offset)
  local changes = {
    boundary = geometry.transform(draft.boundary, { { scale, 0, offset.x, 0, scale, offset.y } }),
  }
  for _, name in ipairs({ "sites", "tiles", "placed" }) do
    changes[name] = draft[name] and lists.move(draft[name], { x = 0, y = 0 }, offset, scale)
  end
  return lands.change(draft, changes)
end

---Moves the assigned drafts of a map's lands to their places around the first.
---@param choices tw.Draft[][] any number of such lists, which are done in parallel
---@param tiling tw.Tiling
---@return tw.Draft[][]
function lands.place(choices, tiling)
  local tasks = lists.fill(#choices, function(k)
    return lists.fill(#choices[k], function(i)
      local draft = choices[k][i]
      return check.merge(draft.anchor or {}, { tiles = draft.placed })
    end)
  end)
  local moves = core.place(tasks, tiling)
  return lists.fill(#choices, function(k)
    return lists.fill(#choices[k], function(i)
      return i == 1 and choices[k][1] or lands.move(choices[k][i], 1, moves[k][i])
    end)
  end)
end

return lands
