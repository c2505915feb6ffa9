-- Any measure as a cost.
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.class")
local lists = require("tilewright.base.lists")
local means = require("tilewright.layouts.costs.means")
local measures = require("tilewright.model.measures")
local priced = require("tilewright.layouts.costs.priced")

---Why a measure cannot be searched on.
local REFUSED = {
  broken = "no search breaks a land mass, so it needs no cost",
  holes = "no search opens a hole, so it needs no cost",
  fourier = 'each move would change all of it: use "shape"',
  D = "it needs a value: use -tw.cost.correlation(value)",
}

---@return tw.Cost
local function location()
  return costs.mean("location", function(layout, tiles)
    local sites = layout.tiles:_moved(layout.map) or layout:_true_sites()
    local step = math.sqrt(tiles.tiling.area)
    local distances = priced.places(function(region, tile)
      return lists.distance(sites[region.index], tile) / step
    end)
    return costs.arena(layout, tiles, distances * 0).terms[1]
  end)
end

---@param name string
---@return tw.Cost
local function loss_of(name)
  local weight = name == "angle" and 90 or 1 -- the annealer counts in right angles
  local offset = name == "rough" and -1 or 0
  return costs.new({ { name = name, weight = weight, loss = name, offset = offset } })
end

---A measure, turned so that lower is better: one that is better high is taken from 1. It sees the
---map as tw.auto does, without far exclaves and with insets. The blunders are graded forms of their
---counts, over the number of regions.
---@param name string as layout:measure has it
---@return tw.Cost
---@usage tw.cost.measure("adjacency"):of(layout)
return function(name)
  if not measures.find(name) and measures.find_in_mosaic(name) then
    return costs.new({ { name = name, weight = 1, in_mosaic = { [name] = 1 } } })
  end
  local rule = { "string", required = true, choices = measures.NAMES }
  name = measures.find(check.value("tw.cost.measure: the name", name, rule)).name
  if REFUSED[name] then
    check.fail("tw.cost.measure: %q is no cost: %s", name, REFUSED[name])
  elseif name == "S" then
    return means.distortion()
  elseif name == "location" then
    return location()
  elseif name == "blunders" then
    return costs.new(lists.map(measures.FAULTS, function(kind)
      return { name = name, weight = 1, loss = kind }
    end))
  elseif name ~= "loss" then
    return loss_of(name)
  end
  local sum = costs.new({})
  for _, part in ipairs(measures.LOSS) do
    sum = sum + loss_of(part[1]) * part[2]
  end
  -- A mosaic has a loss of its own, for which the first term stands alone.
  for _, term in ipairs(sum._terms) do
    term.in_mosaic = {}
  end
  for _, part in ipairs(measures.MOSAIC_LOSS) do
    sum._terms[1].in_mosaic[part[1]] = part[2] / sum._terms[1].weight
  end
  return sum
end
