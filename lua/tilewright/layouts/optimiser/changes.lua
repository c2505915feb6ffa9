-- How one list of tiles differs from another, and whether the land has kept its build.
local board = require("tilewright.layouts.optimiser.board")
local lists = require("tilewright.base.lists")
local measure = require("tilewright.model.layout.measure")
local objective = require("tilewright.layouts.costs.objective")
local set = require("tilewright.model.tiles.set")
local surroundings = require("tilewright.model.map.surroundings")
local wishes = require("tilewright.layouts.constraints.wishes")

local changes = {}

---@param tile tw.Point
---@param other tw.Point|false
---@return boolean
function changes.same(tile, other)
  return other and lists.distance(tile, other) < 0.1
end

---The regions that have another tile than they had, or that had none.
---@param before (tw.Point|false)[]
---@param after tw.Point[]
---@return integer[]
function changes.moved(before, after)
  return lists.filter(lists.range(#after), function(region)
    return not changes.same(after[region], before[region])
  end)
end

---A copy, in which some regions have other tiles.
---@param tiles tw.Point[]
---@param regions integer[]
---@param cells tw.Point[] one for each of them
---@return tw.Point[]
function changes.with(tiles, regions, cells)
  local changed = table.move(tiles, 1, #tiles, 1, {})
  for i, region in ipairs(regions) do
    changed[region] = cells[i]
  end
  return changed
end

---The moved regions in chains: each took the cell that the next one had. A chain can be undone
---whatever becomes of the others.
---@param tiling tw.Tiling
---@param before tw.Point[]
---@param after tw.Point[]
---@return integer[][]
local function chains_between(tiling, before, after)
  local old, moved = set.at_centres(tiling, before), changes.moved(before, after)
  local ousts, ousted, chains, seen = {}, {}, {}, {}
  for _, region in ipairs(moved) do
    local col, row = tiling:nearest(after[region].x, after[region].y)
    ousts[region] = old:index(col, row)
    ousted[ousts[region] or 0] = true
  end
  for _, cycles in ipairs({ false, true }) do
    for _, first in ipairs(moved) do
      if not seen[first] and (cycles or not ousted[first]) then
        local chain, region = {}, first
        while region and not seen[region] do
          table.insert(chain, region)
          seen[region], region = true, ousts[region]
        end
        table.insert(chains, chain)
      end
    end
  end
  return chains
end

---What no small change should spoil.
---@class tw.Build
---@field tiles tw.Point[]
---@field clusters integer[] for each region: tiles that touch have one number
---@field pieces table<string, integer> of each land mass and each group, by their sides
---@field holes integer
---@field unmet integer wishes

---@param task tw.Search
---@param tiles tw.Point[]
---@return tw.Build
function changes.build(task, tiles)
  local cells, pieces = set.at_centres(task.tiling, tiles), {}
  for layer, keys in ipairs({ surroundings.masses(task.map), task.keys }) do
    local kinds = lists.group(keys)
    local _, members = lists.group(set.pieces(cells, kinds))
    for _, regions in ipairs(members) do
      local key = layer .. " " .. kinds[regions[1]]
      pieces[key] = (pieces[key] or 0) + 1
    end
  end
  local measured =
    measure.many(task.map:_ground(), task.tiling, { { tiles = tiles, sites = tiles } })
  return {
    tiles = tiles,
    clusters = board.masses(tiles, task.tiling),
    pieces = pieces,
    holes = measured[1].holes,
    unmet = #wishes.unmet(task.wishes, tiles, task.tiling),
  }
end

---Whether two clusters have become one. A lone tile may join other land, if it is an island or has
---gone there itself, but not where groups are to have gaps.
---@param task tw.Search
---@param before tw.Build
---@param after tw.Build
---@return boolean
local function closes_gap(task, before, after)
  local islets, taken = objective.islets(task.map), {}
  local _, clusters = lists.group(before.clusters)
  for _, cluster in ipairs(clusters) do
    local stayed = lists.filter(cluster, function(region)
      return changes.same(before.tiles[region], after.tiles[region])
    end)
    if task.options.gaps or #cluster > 1 or stayed[1] and not islets[stayed[1]] then
      local now = after.clusters[stayed[1] or cluster[1]]
      if taken[now] then
        return true
      end
      taken[now] = true
    end
  end
  return false
end

---Whether a change breaks no wish, land mass or group.
---@param before tw.Build
---@param after tw.Build
---@return boolean
function changes.intact(before, after)
  for key, count in pairs(after.pieces) do
    if count > before.pieces[key] then
      return false
    end
  end
  return after.unmet <= before.unmet
end

---Whether it also opens no hole, and closes no gap.
---@param task tw.Search
---@param before tw.Build
---@param after tw.Build
---@return boolean
function changes.harmless(task, before, after)
  return changes.intact(before, after)
    and after.holes <= before.holes
    and not closes_gap(task, before, after)
end

---Undoes each chain of moves that can be spared: the wishes still hold without it, and the land is
---no worse than with it, or than it was at first.
---@param task tw.Search
---@param before tw.Point[]
---@param after tw.Point[]
---@param will_do? fun(undone: tw.Point[], kept: tw.Point[]): boolean a further condition
---@return tw.Point[]
function changes.fewest(task, before, after, will_do)
  local first, kept = changes.build(task, before), changes.build(task, after)
  repeat
    local last = kept
    for _, chain in ipairs(chains_between(task.tiling, before, kept.tiles)) do
      local tiles = changes.with(kept.tiles, chain, lists.pick(before, chain))
      if not will_do or will_do(tiles, kept.tiles) then
        local undone = changes.build(task, tiles)
        local sound = changes.harmless(task, kept, undone) or changes.harmless(task, first, undone)
        if sound and undone.unmet <= kept.unmet then
          kept = undone
        end
      end
    end
  until kept == last
  return kept.tiles
end

return changes
