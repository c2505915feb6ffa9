-- Land masses: each is laid out by itself, and then they are put together.
local check = require("tilewright.base.check")
local core = require("tilewright.native.candidates")
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local objective = require("tilewright.layouts.costs.objective")
local points = require("tilewright.native.points")
local progress = require("tilewright.base.progress")
local surroundings = require("tilewright.model.map.surroundings")
local targets_of = require("tilewright.layouts.methods.targets")
local text = require("tilewright.base.text")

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
---@field crossings? integer how often the boundary crossed itself when the snake had moved it
---@field escaped? integer how many sites lay outside it then
---@field tiling? tw.Tiling once it has tiles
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

function Draft:__tostring()
  local facts = { "draft of " .. text.count(#self.regions, "region") }
  if self.links then
    table.insert(facts, text.count(#self.links // 2, "link"))
  end
  if self.crossings then
    table.insert(facts, text.count(self.crossings, "crossing"))
    table.insert(facts, self.escaped .. " escaped")
  end
  if self.parts then
    table.insert(facts, text.count(#self.parts.shapes, "part"))
  end
  if self.tiles then
    table.insert(facts, self.placed and "assigned to tiles" or "with tiles")
  end
  local choices = lists.map(check.keys(self.options), function(name)
    return ("%s %s"):format(name, self.options[name])
  end)
  return table.concat(facts, ", ")
    .. (choices[1] and " (" .. table.concat(choices, ", ") .. ")" or "")
end

local lands = {}

---The vertices of a boundary are at most this far apart, and its details at least this large.
local SPACING, DETAIL = 0.35, 0.03

---A land mass with more than this share of the regions is large.
local LARGE = 0.1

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

---@class tw.LandPlan
---@field order integer[] of the masses, the largest first
---@field anchors tw.Anchor[] in that order
---@field pairs integer[] { a1, b1, a2, b2, ... }: the regions of the anchors
---@field targets? tw.Point[] where each region belongs, if there are several masses

---@param home tw.Map without exclaves
---@return tw.LandPlan
local function plan_of(home)
  return home:_once("plan of lands", function()
    local masses, centroids = home:land_masses(), home:centroids()
    local ties = core.order(lists.map(masses, function(regions)
      return lists.pick(centroids, regions)
    end))
    local plan = { order = lists.field(ties, "mass"), anchors = {}, pairs = {} }
    for i = 2, #ties do
      table.insert(plan.pairs, masses[plan.order[ties[i].anchor]][ties[i].anchor_site])
      table.insert(plan.pairs, masses[ties[i].mass][ties[i].site])
    end
    plan.targets = ties[2] and targets_of(home, plan.pairs)
    for i = 2, #ties do
      local from, to = plan.targets[plan.pairs[2 * i - 3]], plan.targets[plan.pairs[2 * i - 2]]
      plan.anchors[i] = {
        tile = ties[i].site,
        anchor = ties[i].anchor,
        anchor_tile = ties[i].anchor_site,
        offset = { x = to.x - from.x, y = to.y - from.y },
      }
    end
    return plan
  end)
end

---A first draft of each land mass, the largest first.
---@param map tw.Map
---@return tw.Draft[]
---@usage tw.steps.lands(map)
function lands.split(map)
  local home = check.value("tw.steps.lands: the argument", map, "tw.Map"):without_exclaves()
  local _ <close> = progress.start("Finding the outline")
  return home:_once("lands", function()
    local plan = plan_of(home)
    local order, shapes = plan.order, home:_mass_shapes()
    return lists.fill(#order, function(i)
      local draft =
        draft_of(home, home:land_masses()[order[i]], geometry.select(shapes, { order[i] }))
      draft.anchor = plan.anchors[i]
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

---The order in which lands get their places. After the first, large ones come last, so that they
---leave room for the islands between.
---@param drafts tw.Draft[]
---@param islets boolean[] for each region
---@return integer[]
local function turns_of(drafts, islets)
  return lists.order(lists.fill(#drafts, function(i)
    local regions = drafts[i].regions
    local waits = i > 1 and #regions > LARGE * #islets and not islets[regions[1]]
    return waits and #drafts + i or i
  end))
end

---Moves the assigned drafts of a map's lands to their places around the first.
---@param choices tw.Draft[][] which differ only in their first land, and are done in parallel
---@param tiling tw.Tiling
---@return tw.Draft[][]
function lands.place(choices, tiling)
  if #choices[1] == 1 then
    return choices
  end
  local home, origin = choices[1][1].map, { x = 0, y = 0 }
  local plan, islets = plan_of(home), objective.islets(home)
  local mainlands = lists.field(lists.field(choices, 1), "placed")
  local turns = turns_of(choices[1], islets)
  local moves = core.moor(mainlands, tiling, {
    targets = lists.move(plan.targets, origin, origin, math.sqrt(tiling.area)),
    around = surroundings.of(home),
    anchors = plan.pairs,
    masses = lists.map(lists.pick(choices[1], turns), function(draft)
      return { regions = draft.regions, tiles = draft.placed, islet = islets[draft.regions[1]] }
    end),
  })
  -- Most choices have an island in one of a few places, and share its draft there.
  local moved = {}
  return lists.fill(#choices, function(k)
    local drafts = { choices[k][1] }
    for turn = 2, #turns do
      local i, move = turns[turn], moves[k][turn]
      local key = string.pack("jdd", i, move.x, move.y)
      moved[key] = moved[key] or lands.move(choices[k][i], 1, move)
      drafts[i] = moved[key]
    end
    return drafts
  end)
end

return lands
