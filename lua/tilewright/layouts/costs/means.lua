-- The costs of van Beusekom et al. (2023).
local check = require("tilewright.base.check")
local correlation = require("tilewright.model.layout.correlation")
local costs = require("tilewright.layouts.costs.class")

local means = {}

---S: the squared difference between the step from a tile to the next, and the true step between
---their regions.
---@return tw.Cost
---@usage tw.cost.distortion():of(layout)
function means.distortion()
  return costs.mean("distortion", function()
    return { kind = "distortion" }
  end)
end

---D: Moran's I over the tiles. Missing values are left out. Higher is better, so negate it.
---Of several columns, it is the weighted mean of theirs.
---@param value tw.Profile
---@return tw.Cost
---@usage tw.cost.correlation("high"):of(layout)
function means.correlation(value)
  check.value("tw.cost.correlation: the value", value, "string|table|function")
  return costs.mean("correlation", function(layout)
    return correlation.term(layout.map, value)
  end)
end

---The squared distance from a region's true place to its tile.
---@return tw.Cost
---@usage tw.cost.displacement():of(layout)
function means.displacement()
  return costs.mean("displacement", function()
    return { kind = "displacement" }
  end)
end

return means
