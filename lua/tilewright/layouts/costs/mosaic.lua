-- What a cost means for a layout in which some regions have several tiles.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local measures = require("tilewright.model.measures")
local model = require("tilewright.model.layout.mosaic")
local potts = require("tilewright.native.potts")

local mosaic = {}

local ZERO = { x = 0, y = 0 }

---What each part of tw.cost.geography() weighs in a mosaic, at its default weight. `tidiness` stands
---for the length of all borders. Its other parts have no meaning there.
local GEOGRAPHY = {
  adjacency = { contacts = 1.5 },
  ["false"] = { ["false"] = 1.5 },
  angle = { angle = 1 / 90 },
  shape = { shapes = 1, outline = 0.45 },
  coast = { coast = 0.8 },
  rough = { tidiness = 1 },
}

---For each tile width of border, in tiles that lie outside their region's shape.
local SEAM, RIM = 0.35, 0.55

---The tiles of a mean region that the prices are made for.
mosaic.USUAL_TILES = 12

---How far the prices of borders are raised where regions have many tiles, and could fray.
---@param tiles integer
---@param regions integer
---@return number
function mosaic.smoothing(tiles, regions)
  return math.max(1, tiles / regions / mosaic.USUAL_TILES) ^ 0.25
end

---The weight of each measure's shortfall, and of `tidiness`.
---@param cost tw.Cost
---@return table<string, number>
function mosaic.weights(cost)
  local weights, usual = {}, {}
  for _, term in ipairs(require("tilewright.layouts.costs.geography")()._terms) do
    usual[term.loss or ""] = term.weight
  end
  for _, term in ipairs(cost._terms) do
    local parts, weight = term.in_mosaic or {}, term.weight
    if term.name == "geography" then
      parts, weight = GEOGRAPHY[term.loss] or {}, weight / (usual[term.loss] or 1)
    elseif term.name == "fill" then
      check.fail('"fill" is no cost where regions have several tiles: use "rough"')
    elseif term.loss and not term.in_mosaic then
      parts = { [measures.of_mosaic(term.name).name] = term.name == "angle" and 1 / 90 or 1 }
    end
    for name, factor in pairs(parts) do
      weights[name] = (weights[name] or 0) + factor * weight
    end
  end
  return weights
end

---The weights with `tidiness` turned into those of `rough` and `seams`.
---@param weights table<string, number>
---@param tiles integer
---@param regions integer
---@param tiling tw.Tiling
---@return table<string, number>
function mosaic.sized(weights, tiles, regions, tiling)
  local circle = 2 * math.sqrt(math.pi * tiles * tiling.area)
  local unit = (weights.tidiness or 0) * mosaic.smoothing(tiles, regions) * circle / tiles
  local sized =
    check.merge(weights, { rough = (weights.rough or 0) + RIM * unit, seams = SEAM * unit })
  sized.tidiness = nil
  return sized
end

---The weighted shortfalls of a mosaic.
---@param weights table<string, number>
---@param holdings tw.Holdings
---@param tiling tw.Tiling
---@param ground table
---@return number total
---@return tw.MosaicMeasures found
function mosaic.weighed(weights, holdings, tiling, ground)
  local found = potts.measure(holdings, tiling, ground)
  local sized = mosaic.sized(weights, #holdings.holder, #found.middles, tiling)
  local parts = lists.map(check.keys(sized), function(name)
    return { name, sized[name] }
  end)
  return measures.mosaic_loss(parts, function(name)
    return found[name]
  end), found
end

---The mean, over the regions, of the mean price of their tiles.
---@param layout tw.Layout
---@param term table a table of places, for the layout's tiles
---@param importance number[]?
---@return number
local function mean_of_places(layout, term, importance)
  local total = 0
  for region, tiles in ipairs(layout:_holdings()) do
    local first, share = (term.class_of[region] - 1) * layout.tiles.count, 1 / #tiles
    for _, tile in ipairs(tiles) do
      total = total + term.table[first + tile] * share * (importance and importance[region] or 1)
    end
  end
  return total / layout.map.count
end

---@param cost tw.Cost
---@param layout tw.Layout
---@param options { ground: table, start?: tw.Layout } `start` gives the costs their coordinates
---@return number
function mosaic.value(cost, layout, options)
  local importance, start = options.ground.importance, options.start or layout
  local total, found = mosaic.weighed(
    mosaic.weights(cost),
    model.holdings(layout),
    layout.tiles.tiling,
    options.ground
  )
  local sites = nil
  for _, term in ipairs(cost._terms) do
    local tabulated = term.tabulate and term.tabulate(start, layout.tiles)
    if tabulated and tabulated.kind == "places" then
      total = total + term.weight * mean_of_places(layout, tabulated, importance)
    elseif tabulated then
      sites = sites or lists.move(start:_true_sites(), start.tiles.origin, ZERO, 1)
      total = total + term.weight * model.mean(found, sites, tabulated, { importance = importance })
    end
  end
  return total
end

---What costs know of a map: it is seen without its far exclaves.
---@param map tw.Map
---@param importance number[]?
---@return table
function mosaic.ground(map, importance)
  return model.ground(map:without_exclaves(), importance)
end

return mosaic
