-- Hierarchical layouts (van Beusekom et al. 2023, section 5), to any depth. Level by level, zones
-- are arranged on a coarse grid, and their regions, gathered there, claim tiles by assignment.
local build = require("tilewright.model.map.build")
local check = require("tilewright.base.check")
local constraints = require("tilewright.layouts.constraints")
local compact = require("tilewright.layouts.compact")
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
    return { name = path, parent = zone, regions = lists.pick(zone.regions, members[i]) }
  end)
  return members
end

---The paper's 1 / (W + H), with the size of the tiles' box.
---@param tiles tw.Tiles
---@return number
local function default_lambda(tiles)
  local _, size = lists.extent(tiles.cells)
  return 1 / (size.x + size.y + 2)
end

---Where the zones go on a coarse grid that is stretched over the tiles.
---@param level tw.Level
---@param zone tw.Zone
---@param centres tw.Point[] of its children
---@param values (number|false)[]?
---@param tiles tw.Tiles
---@return tw.Point[] places
---@return number size of a coarse tile
local function coarse_places(level, zone, centres, values, tiles)
  local rows = lists.fill(#centres, function(i)
    return { id = zone.children[i].name, x = centres[i].x, y = centres[i].y }
  end)
  local map = build.points(rows)
  local coarse = compact.fit(tiles.tiling, map.count, tiles.cells)
  local tile_of = by_level.arrange(level, map, coarse, values)
  local places = set.align(lists.pick(coarse.cells, tile_of), tiles.cells, "spread")
  return places, math.sqrt(tiles.count / coarse.count)
end

---The paper's artificial map: each zone's regions, drawn together at the zone's place.
---@param map tw.Map the zone's regions
---@param members integer[][]
---@param level tw.Level
---@param zone tw.Zone
---@param values (number|false)[]?
---@param tiles tw.Tiles
---@return tw.Point[]
local function gather(map, members, level, zone, values, tiles)
  local sites, gathered = tiles:sites(map), {}
  local centres = lists.fill(#members, function(i)
    return lists.mean(lists.pick(sites, members[i]))
  end)
  local places, size = centres, nil
  if level.arrange ~= "shrink" then
    local totals = values and map:aggregate(values, members, level.aggregate)
    places, size = coarse_places(level, zone, centres, totals, tiles)
  end
  local lambda = level.lambda or default_lambda(tiles)
  for i, indices in ipairs(members) do
    local own = lists.pick(sites, indices)
    local centre, extent = lists.extent(own)
    local scale = size and size / math.max(extent.x, extent.y, 1e-9) or 1
    for k, point in
      ipairs(lists.move(own, size and centre or centres[i], places[i], lambda * scale))
    do
      gathered[indices[k]] = point
    end
  end
  -- With few tiles to spare, drawing everything inwards leaves the gaps in the corners, and not as
  -- holes between zones. It changes nothing else: an assignment does not depend on scale.
  local middle, spare = lists.mean(tiles.cells), tiles.count - map.count
  return spare ^ 2 <= 4 * tiles.count and lists.move(gathered, lists.mean(gathered), middle, 0.25)
    or gathered
end

---Shares out the tiles of each zone among the zones within it.
---@param map tw.Map
---@param tiles tw.Tiles
---@param parents tw.Zone[]
---@param level tw.Level
---@return tw.Zone[] children
local function share_out(map, tiles, parents, level)
  local keys, values = map:texts(level.by), level.value and map:values(level.value)
  local children, tile_of = {}, {}
  local task <close> = progress.start("Placing zones", map.count)
  for _, zone in ipairs(parents) do
    task:step(#zone.regions)
    local own, members = zones.tiles_of(zone, tiles), divide(zone, keys)
    local part = #zone.regions < map.count and map:select(zone.regions) or map
    local sites = #members == 1 and own:sites(part)
      or gather(part, members, level, zone, values and lists.pick(values, zone.regions), own)
    for k, tile in ipairs(spatial.assign(sites, own.cells)) do
      tile_of[zone.regions[k]] = zone.tiles[tile]
    end
    table.move(zone.children, 1, #zone.children, #children + 1, children)
  end
  zones.collect(children, tile_of)
  return children
end

---@param map tw.Map
---@param tiles tw.Tiles
---@param leaves tw.Zone[]
---@param level tw.Level
---@param importance number[]?
---@return integer[] region_of
local function arrange_regions(map, tiles, leaves, level, importance)
  local values, region_of = level.value and map:values(level.value), lists.fill(tiles.count, 0)
  local task <close> = progress.start("Arranging regions", map.count)
  for _, zone in ipairs(leaves) do
    task:step(#zone.regions)
    local part, own = map:select(zone.regions), zones.tiles_of(zone, tiles)
    local weights = importance and lists.pick(importance, zone.regions)
    if weights and lists.sum(weights) == 0 then
      weights = nil
    end
    for k, tile in
      ipairs(
        by_level.arrange(level, part, own, values and lists.pick(values, zone.regions), weights)
      )
    do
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
---@param options? tw.Constraints a group must lie within the zones of a level, or be made of them
---@return tw.Layout
---@usage tw.arrange.hierarchy(map, tiles, { { by = "division" }, { arrange = "data", value = "high" } })
return function(map, tiles, levels, options)
  layouts.check("tw.arrange.hierarchy", map, tiles)
  options = check.options("tw.arrange.hierarchy", options, search.CONSTRAINTS)
  local list, value = by_level.check(map, levels)
  if options.group then
    by_level.add_group(map, list, options.group)
  end
  local task <close> = progress.start("Arranging", #list + 2)
  local roots, connected = zones.roots(map, tiles), true
  local tiers = { roots }
  for depth = 1, #list - 1 do
    task:step()
    tiers[depth + 1] = share_out(map, tiles, tiers[depth], list[depth])
    connected = zones.connect(tiers[depth + 1], tiles, list[depth].seed or settings.seed)
  end
  if not connected and zones.lay_along_walk(roots[1], tiles) then
    report.note("to keep every zone in one piece, zones follow each other along the grid's rows")
  end
  report_splits(tiers, tiles)
  task:step(3)
  local importance = importance_of(map, options.importance)
  local region_of = arrange_regions(map, tiles, tiers[#tiers], list[#list], importance)
  local layout = layouts.from_regions(map, tiles, region_of, value)
  if not options.pins then
    return layout
  end
  local pinning = constraints.search(layout, { pins = options.pins, seed = list[#list].seed })
  if #list > 1 then
    pinning.zones = by_level.paths(map, list)
  end
  return constraints.impose(pinning)
end
