-- Where the search for a mosaic starts: whole regions with their counts, near given points.
local holdings = require("tilewright.layouts.weighted.holdings")
local lists = require("tilewright.base.lists")
local near_guides = require("tilewright.layouts.coherent.mosaic").near_guides
local potts = require("tilewright.native.potts")
local warp = require("tilewright.model.map.warp")

local start = {}

local ZERO = { x = 0, y = 0 }

---Tiles near the guides, in which each land mass, each group on it and each region is one piece.
---@param task tw.MosaicSearch
---@param lands integer[][] sets of regions
---@param guides tw.Point[][] for each region, a point for each tile that it is to have
---@return tw.Holdings[] holdings of each land, which may overlap
local function near(task, lands, guides)
  local problems = lists.map(lands, function(regions)
    local points, counts = {}, {}
    for i, region in ipairs(regions) do
      counts[i] = #guides[region]
      table.move(guides[region], 1, counts[i], #points + 1, points)
    end
    local parents = task.keys and lists.group(lists.pick(task.keys, regions))
    return {
      guides = points,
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

---The map warped until each region has the area of its tiles.
---@param task tw.MosaicSearch
---@return tw.Holdings
function start.warped(task)
  local warped = warp(task.map:without_exclaves():with_insets(), {
    weights = task.counts,
    area = task.tiling.area,
    sea = 0.7,
    blur = 0.15,
  })
  local guides = potts.spread(warped[1].shapes, task.counts)
  return holdings.apart(near(task, holdings.lands(task), guides), task.tiling)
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
    return lists.move(resampled(held[region], task.counts[region]), middle, to, 1)
  end)
  return holdings.apart(near(task, holdings.lands(task), guides), task.tiling)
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
    local kept = {}
    for i, region in ipairs(regions) do
      if faulty[region] or split[region] then
        changed = true
        return near(task, { regions }, guides)[1]
      end
      kept[i] = { tiles = held[region], holder = lists.fill(#held[region], region) }
    end
    return holdings.joined(kept)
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
