-- Where the search for a mosaic starts: whole regions with their counts, near given points.
local board = require("tilewright.layouts.optimiser.board")
local geometry = require("tilewright.native.geometry")
local holdings = require("tilewright.layouts.weighted.holdings")
local lists = require("tilewright.base.lists")
local near_guides = require("tilewright.layouts.coherent.mosaic").near_guides
local potts = require("tilewright.native.potts")
local warp = require("tilewright.model.map.warp")

local start = {}

---An island follows so many regions of larger lands.
local NEAREST = 8

local ZERO = { x = 0, y = 0 }

---So many points that lie as the given ones do.
---@param points tw.Point[]
---@param count integer
---@return tw.Point[]
local function resampled(points, count)
  local middle = lists.mean(points)
  local picked = lists.fill(count, function(i)
    local point = points[(i - 1) * #points // count + 1]
    local jitter = count > #points and 0.3 or 0
    return { x = point.x + jitter * math.cos(2.4 * i), y = point.y + jitter * math.sin(2.4 * i) }
  end)
  return lists.move(picked, middle, middle, math.sqrt(count / #points))
end

---Tiles near the guides, in which each land mass, each group on it and each region is one piece.
---@param task tw.MosaicSearch
---@param lands integer[][] sets of regions
---@param guides tw.Point[][] for each region, a point for each tile that it is to have
---@return tw.Holdings[] holdings of each land, which may overlap
local function near(task, lands, guides)
  local problems = lists.map(lands, function(regions)
    local counts = lists.map(regions, function(region)
      return #guides[region]
    end)
    local parents = task.keys and lists.group(lists.pick(task.keys, regions))
    return {
      guides = holdings.of_regions(guides, regions).tiles,
      counts = counts,
      parents = parents or lists.range(#regions),
      seed = task.options.seed,
      fixed = task.fixed,
    }
  end)
  local results = near_guides(problems, task.tiling)
  return lists.fill(#lands, function(i)
    return { tiles = results[i].tiles, holder = lists.pick(lands[i], results[i].part_of) }
  end)
end

---Where a region that has no tiles belongs: beside the nearest that has some.
---@param map tw.Map
---@param held tw.Point[][]
---@param region integer
---@return tw.Point
local function likely_place(map, held, region)
  local centroids, nearest, least = map:centroids(), 1, math.huge
  for other, tiles in ipairs(held) do
    local gap = lists.distance(centroids[region], centroids[other])
    if tiles[1] and gap < least then
      nearest, least = other, gap
    end
  end
  local scale = least > 0 and 0.7 * math.sqrt(#held[nearest]) / least or 0
  return lists.move({ centroids[region] }, centroids[nearest], lists.mean(held[nearest]), scale)[1]
end

---For each region, a point for each tile, on the map warped until it has the area of those.
---@param task tw.MosaicSearch
---@return tw.Point[][]
function start.guides(task)
  local warped = warp(task.map:without_exclaves():with_insets(), {
    weights = task.counts,
    area = task.tiling.area,
    sea = 0.7, -- less would pack islands closer, and make land boxy
    blur = 0.15,
  })
  return potts.spread(warped[1].shapes, task.counts)
end

---Keeps the guides' places and seas, and leaves it to annealing to reach the counts and join lands.
---@param task tw.MosaicSearch
---@param guides tw.Point[][]
---@return tw.Holdings
function start.loose(task, guides)
  local lands = lists.map(holdings.lands(task), function(regions)
    return holdings.of_regions(guides, regions)
  end)
  return holdings.apart(potts.paint(lands, task.tiling, task.ground), task.tiling)
end

---Has the counts and is sound, at some cost to the guides' places.
---@param task tw.MosaicSearch
---@param guides tw.Point[][] any number for each region
---@return tw.Holdings
function start.exact(task, guides)
  local counted = lists.fill(#guides, function(region)
    return resampled(guides[region], task.counts[region])
  end)
  return holdings.apart(near(task, holdings.lands(task), counted), task.tiling)
end

---The fewest contacts between neighbours, the nearest first, that would make each group and then each
---land one piece.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Wish[]
function start.bridges(task, mosaic)
  local survey, map, links, gaps = holdings.survey(task, mosaic), holdings.bridged(task), {}, {}
  for region, others in ipairs(map:neighbours()) do
    for _, other in ipairs(others) do
      links[#links + 1] = { kind = "touches", region = region, other = other, x = 0, y = 0 }
      gaps[#links] = lists.distance(survey.middles[region], survey.middles[other])
    end
  end
  links = lists.pick(links, lists.order(gaps))
  local bridges, leader = {}, {}
  local function find(region)
    if leader[region] then
      leader[region] = find(leader[region])
    end
    return leader[region] or region
  end
  for _, keys in ipairs({ task.keys or {}, {} }) do
    local function join(a, b)
      local joins = keys[a] == keys[b] and find(a) ~= find(b)
      if joins then
        leader[find(a)] = find(b)
      end
      return joins
    end
    for k = 2, #survey.pairs, 2 do
      join(survey.pairs[k - 1], survey.pairs[k])
    end
    for _, link in ipairs(links) do
      if join(link.region, link.other) then
        bridges[#bridges + 1] = link
      end
    end
  end
  return bridges
end

---Puts each island where the guides have it, as seen from the nearest larger lands: annealing has
---moved their coasts.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@param guides tw.Point[][]
---@return tw.Holdings
function start.reseated(task, mosaic, guides)
  local lands = holdings.lands(task)
  if #lands == 1 then
    return mosaic
  end
  local held, middles =
    holdings.by_region(mosaic, task.map.count), holdings.survey(task, mosaic).middles
  local homes = lists.map(guides, function(points)
    return lists.mean(points)
  end)
  local seated, sites, drifts = {}, {}, {}
  local islands = lists.map(lands, function(regions)
    local wanted, weights = {}, {}
    for rank = 1, math.min(#sites, NEAREST) do
      for i, k in ipairs(geometry.nearest(sites, lists.pick(homes, regions), rank)) do
        local region, width = regions[i], math.sqrt(task.counts[seated[k]])
        local radii = (math.sqrt(task.counts[region]) + width) / 2
        local gap = math.max(lists.distance(homes[region], sites[k]) - radii, 0) + 1
        wanted[#wanted + 1] = lists.move({ homes[region] }, middles[region], drifts[k], 1)[1]
        weights[#weights + 1] = width / gap ^ 3
      end
    end
    local move = ZERO
    if wanted[1] then
      local mean = lists.mean(wanted, weights)
      move = board.translation(task.tiling, mean.x, mean.y)
    end
    for _, region in ipairs(regions) do
      table.insert(seated, region)
      table.insert(sites, homes[region])
      table.insert(drifts, lists.move({ middles[region] }, homes[region], move, 1)[1])
    end
    local island = holdings.of_regions(held, regions)
    return { tiles = lists.move(island.tiles, ZERO, move, 1), holder = island.holder }
  end)
  return holdings.apart(islands, task.tiling)
end

---A coarser mosaic, made so many times as wide, with the search's counts.
---@param task tw.MosaicSearch
---@param coarse tw.Holdings
---@param scale number
---@return tw.Holdings
function start.scaled(task, coarse, scale)
  local held = holdings.by_region(coarse, task.map.count)
  local guides = lists.fill(#held, function(region)
    local middle = lists.mean(held[region])
    local to = lists.move({ middle }, ZERO, ZERO, scale)[1]
    return lists.move(held[region], middle, to, 1)
  end)
  return start.exact(task, guides)
end

---Whether each region and each group is one piece.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return boolean
function start.is_sound(task, mosaic)
  return holdings.survey(task, mosaic).broken == 0
    and not next(holdings.in_split_groups(task, mosaic, holdings.lands(task)))
end

---A mosaic that there is already, rebuilt on each land mass where a region lacks its count or a group
---is split.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings in which some regions may have no tiles
---@param vacated? boolean some regions have gone, so the largest land is rebuilt too
---@return tw.Holdings
function start.mended(task, mosaic, vacated)
  local held, lands = holdings.by_region(mosaic, task.map.count), holdings.lands(task)
  local faulty, guides, complete = { [lands[1][1]] = vacated }, {}, true
  for region, tiles in ipairs(held) do
    if #tiles ~= task.counts[region] then
      local points = tiles[1] and tiles or { likely_place(task.map, held, region) }
      faulty[region], guides[region] = true, resampled(points, task.counts[region])
    end
    guides[region], complete = guides[region] or tiles, complete and #tiles > 0
  end
  local split = complete and holdings.in_split_groups(task, mosaic, lands) or {}
  local changed = false
  local islands = lists.map(lands, function(regions)
    for _, region in ipairs(regions) do
      if faulty[region] or split[region] then
        changed = true
        return near(task, { regions }, guides)[1]
      end
    end
    return holdings.of_regions(held, regions)
  end)
  if not changed then
    return mosaic
  elseif task.fixed then
    return holdings.joined(islands)
  end
  local mended = holdings.apart(islands, task.tiling)
  return complete and mended or start.mended(task, mended)
end

return start
