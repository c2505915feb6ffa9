-- The layouts that the automatic method starts from.
local board = require("tilewright.layouts.optimiser.board")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local methods = require("tilewright.layouts.methods")
local objective = require("tilewright.layouts.costs.objective")
local progress = require("tilewright.base.progress")
local search = require("tilewright.layouts.optimiser.search")
local settle = require("tilewright.native.warp").settle
local warp = require("tilewright.model.map.warp")

local starts = {}

---Beyond this many regions annealing can only blur a peninsula, and not make one. So of the papers'
---methods it starts from the coherent one alone.
starts.LARGE = 150

---On a huge map the snake may keep neighbours far better, but it closes narrow bays. So it gives the
---starts only if its loss is below this share of the coherent one.
local CLEARLY = 0.9

---The least density of the sea in each warp: a thin one draws islands near, and a dense one keeps
---the shape of the land.
local SEAS = { 0.25, 0.8 }

---The grids that each warp is tried on. On the first, islets get water all round them.
local GRIDS = 4

---The map with a link between each two regions that are to touch, so that they share a land mass.
---@param task tw.Search
---@return tw.Map
local function bridged(task)
  local links = {}
  for _, wish in ipairs(task.wishes) do
    if wish.kind == "touches" then
      table.insert(links, { task.map.ids[wish.region], task.map.ids[wish.other] })
    end
  end
  return links[1] and task.map:edit_neighbours({ add = links }) or task.map
end

---The best few candidates of the papers' methods.
---@param task tw.Search
---@param map tw.Map
---@return tw.Point[][]
local function from_methods(task, map)
  local found_tiles, names, coherent_loss = {}, { "coherent", "centroid", "snake" }, nil
  if map.count > starts.LARGE then
    names = { "coherent", map.count > search.HUGE and not task.keys and "snake" or nil }
  end
  local steps <close> = progress.start("Trying layouts", #names)
  for _, name in ipairs(names) do
    steps:step()
    local options =
      { tile = task.tiling, seed = task.options.seed, limit = math.min(16, 4 + 30000 // map.count) }
    options.parts = name == "coherent" and task.keys or nil
    local found = methods[name](map, options)
    found = name == "coherent" and found or found:rank({ loss = 100 })
    if coherent_loss and map.count > starts.LARGE then
      if found[1].measures.loss > CLEARLY * coherent_loss then
        break
      end
      found_tiles = {}
    end
    coherent_loss = found[1].measures.loss
    for rank = 1, math.min(#found, 2) do
      table.insert(found_tiles, found[rank]._task.tiles)
    end
  end
  return found_tiles
end

---The warped map on a few grids, with seas of a few widths.
---@param task tw.Search
---@param map tw.Map
---@return tw.Point[][]
local function from_warps(task, map)
  local known, problems = objective.known(map), {}
  local shore = search.geography(task).around.shore
  local lakeside = lists.map(shore, function(share)
    return share > 0
  end)
  local islets = objective.islets(known)
  local nothing = geometry.select(known:_for_layout():shapes(), {})
  for _, sea in ipairs(SEAS) do
    local centres = warp(known, { sea = sea, area = task.tiling.area, shapes = nothing }).centres
    for grid = 1, GRIDS do
      local shift = { x = #problems * 0.755 % 1, y = #problems * 0.57 % 1 }
      table.insert(problems, {
        sites = lists.move(centres, lists.mean(centres), shift, 1),
        neighbours = known:_pairs(),
        islets = islets,
        lakeside = lakeside,
        moats = grid == 1,
      })
    end
  end
  local found = settle(problems, task.tiling)
  return lists.filter(found, function(tiles)
    return tiles
  end)
end

---Each with its groups in one piece.
---@param task tw.Search
---@return tw.Point[][]
function starts.of(task)
  local map = bridged(task)
  local all, kept = from_warps(task, map), {}
  -- The papers' methods have nothing to add to a map of islets.
  if #all == 0 or lists.index(objective.islets(map:without_exclaves()), false) then
    local more = from_methods(task, map)
    table.move(more, 1, #more, #all + 1, all)
  end
  for _, tiles in ipairs(all) do
    local split = {}
    if task.keys then
      tiles, split = board.gather(tiles, task.tiling, task.keys, task.options.seed)
    end
    if #split == 0 then
      table.insert(kept, tiles)
    end
  end
  return kept
end

return starts
