-- Hierarchical layouts (van Beusekom et al. 2023, section 5), to any depth. Level by level, zones
-- are arranged on a coarse grid, and their regions, gathered there, claim tiles by assignment.
local ZoneStep = require("tilewright.layouts.arrange.zone_step")
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local constraints = require("tilewright.layouts.constraints")
local declared = require("tilewright.layouts.arrange.options")
local gather = require("tilewright.layouts.arrange.gather")
local importance_of = require("tilewright.layouts.costs.importance")
local layouts = require("tilewright.model.layout")
local by_level = require("tilewright.layouts.arrange.levels")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local search = require("tilewright.layouts.optimiser.search")
local set = require("tilewright.model.tiles.set")
local settings = require("tilewright.base.settings")
local spatial = require("tilewright.layouts.arrange.spatial")
local text = require("tilewright.base.text")
local totals = require("tilewright.layouts.arrange.totals")
local zones = require("tilewright.layouts.constraints.zones")

---Divides a zone by the regions' keys. Equal keys in different zones stay apart.
---@param zone tw.Zone
---@param keys string[] for the whole map
---@return integer[][] members of each child, as positions in the zone
local function divide(zone, keys)
  local _, members, names = lists.group(lists.pick(keys, zone.regions))
  zone.children = lists.fill(#members, function(i)
    local name = names[i] == "" and "(none)" or names[i]
    local path = zone.parent and zone.name .. " / " .. name or name
    return { name = path, key = name, parent = zone, regions = lists.pick(zone.regions, members[i]) }
  end)
  return members
end

---With few tiles to spare, drawing everything inwards leaves the gaps in the corners, and not as
---holes between zones. It changes nothing else: an assignment does not depend on scale.
---@param sites tw.Point[]
---@param tiles tw.Tiles
---@return tw.Point[]
local function drawn_inwards(sites, tiles)
  if (tiles.count - #sites) ^ 2 > 4 * tiles.count then
    return sites
  end
  return lists.move(sites, lists.mean(sites), lists.mean(tiles.cells), 0.25)
end

---Shares out the tiles of each zone among the zones within it.
---@param map tw.Map
---@param tiles tw.Tiles
---@param parents tw.Zone[]
---@param level tw.CheckedLevel
---@return tw.Zone[] children
---@return tw.Gathering[] gatherings of each parent
local function share_out(map, tiles, parents, level)
  local keys, children, gatherings, tile_of = map:texts(level.by), {}, {}, {}
  local task <close> = progress.start("Placing zones", map.count)
  for _, zone in ipairs(parents) do
    task:step(#zone.regions)
    local own, members = zones.tiles_of(zone, tiles), divide(zone, keys)
    local gathering = gather(map, level, zone, members, own)
    local sites = gathering.sites
    if #members > 1 and level.arrange ~= "outline" then
      sites = drawn_inwards(sites, own)
    end
    gatherings[#gatherings + 1] = gathering
    for k, tile in ipairs(spatial.assign(sites, own.cells)) do
      tile_of[zone.regions[k]] = zone.tiles[tile]
    end
    table.move(zone.children, 1, #zone.children, #children + 1, children)
  end
  zones.collect(children, tile_of)
  if #parents > 1 and #children == #parents and not parents[1].parent then
    if level.arrange == "data" or level.arrange == "hybrid" then
      report.warn(
        "each zone has an island of tiles to itself, so no value can move it\n  make the tiles without gaps, and give the level `gaps`"
      )
    end
  end
  return children, gatherings
end

---A layout in which each zone's regions fill its tiles in any order.
---@param map tw.Map
---@param tiles tw.Tiles
---@param tier tw.Zone[]
---@return tw.Layout
local function unarranged(map, tiles, tier)
  local region_of = lists.fill(tiles.count, 0)
  for _, zone in ipairs(tier) do
    for k, region in ipairs(zone.regions) do
      region_of[zone.tiles[k]] = region
    end
  end
  return layouts.from_regions(map, tiles, region_of)
end

---Moves the zones of each level that asks for gaps apart, the outermost first.
---@param layout tw.Layout
---@param list tw.Level[]
---@return tw.Layout
local function with_gaps(layout, list)
  local map, tiling, centres = layout.map, layout.tiles.tiling, nil
  for depth, level in ipairs(list) do
    if level.gaps then
      centres = centres
        or lists.map(lists.pick(layout.tiles.cells, layout.tile_of), function(cell)
          local x, y = tiling:centre(cell.col, cell.row)
          return { x = x, y = y }
        end)
      centres = board.spread(centres, tiling, by_level.paths(map, list)[depth])
    end
  end
  if not centres then
    return layout
  end
  local tiles = set.at_centres(tiling, board.at_origin(centres, tiling))
  return layouts.from_regions(map, tiles, lists.range(map.count), layout.value)
end

---@param map tw.Map
---@param tiles tw.Tiles
---@param leaves tw.Zone[]
---@param level tw.CheckedLevel
---@param importance number[]?
---@return integer[] region_of
local function arrange_regions(map, tiles, leaves, level, importance)
  local region_of = lists.fill(tiles.count, 0)
  local task <close> = progress.start("Arranging regions", map.count)
  for _, zone in ipairs(leaves) do
    task:step(#zone.regions)
    local part, own = totals.members(map, zone), zones.tiles_of(zone, tiles)
    local weights = importance and lists.pick(importance, zone.regions)
    if weights and lists.sum(weights) == 0 then
      weights = nil
    end
    local tile_of = by_level.arrange(level, part, own, {
      value = level.value and totals.of_regions(level, zone),
      importance = weights,
      context = function()
        return by_level.context(map, zone)
      end,
    })
    for k, tile in ipairs(tile_of) do
      region_of[zone.tiles[tile]] = zone.regions[k]
    end
  end
  return region_of
end

---Names the zones that ended in several pieces.
---@param tiers tw.Zone[][] the zones of each level
---@param tiles tw.Tiles
local function report_splits(tiers, tiles)
  for depth = #tiers, 2, -1 do
    local split = zones.split(tiers[depth], tiles)
    if #split > 0 then
      local format = "these tiles could not hold %s in one piece: %s"
      report.warn(format, text.count(#split, "zone"), text.list(split, math.huge))
    end
    -- Connecting a level may have moved the borders of those above it.
    for _, parent in ipairs(tiers[depth - 1]) do
      parent.tiles = {}
      for _, child in ipairs(parent.children) do
        table.move(child.tiles, 1, #child.tiles, #parent.tiles + 1, parent.tiles)
      end
    end
  end
end

---Arranges zones, the zones within them, and last the regions.
---@param map tw.Map
---@param tiles tw.Tiles
---@param levels tw.Level[] from the outermost zones to the regions
---@param options? tw.HierarchyOptions a group must lie within the zones of a level, or be made of them
---@return tw.Layout
---@usage tw.arrange.hierarchy(map, tiles, { { by = "division" }, { arrange = "data", value = "high" } })
return function(map, tiles, levels, options)
  layouts.check("tw.arrange.hierarchy", map, tiles)
  options = check.options(
    "tw.arrange.hierarchy",
    options,
    check.merge(search.CONSTRAINTS, declared.hierarchy)
  )
  local list, value = by_level.check(map, levels)
  if options.group then
    by_level.add_group(map, list, options.group)
  end
  local task <close> = progress.start("Arranging", #list + 2)
  local roots, connected = zones.roots(map, tiles), true
  local tiers = { roots }
  for depth = 1, #list - 1 do
    task:step()
    local gatherings
    tiers[depth + 1], gatherings = share_out(map, tiles, tiers[depth], list[depth])
    connected = zones.connect(tiers[depth + 1], tiles, list[depth].seed or settings.seed)
    if options.watch then
      local shared = unarranged(map, tiles, tiers[depth + 1])
      options.watch(ZoneStep.create(list[depth], tiers[depth], gatherings, shared))
    end
  end
  if not connected and zones.lay_along_walk(roots[1], tiles) then
    report.note("to keep every zone in one piece, zones follow each other along the grid's rows")
  end
  report_splits(tiers, tiles)
  task:step(3)
  local importance = importance_of(map, options.importance)
  local region_of = arrange_regions(map, tiles, tiers[#tiers], list[#list], importance)
  local layout = with_gaps(layouts.from_regions(map, tiles, region_of, value), list)
  if not options.pins then
    return layout
  end
  local pinning = constraints.search(layout, { pins = options.pins, seed = list[#list].seed })
  if #list > 1 then
    pinning.zones = by_level.paths(map, list)
  end
  return constraints.impose(pinning)
end
