-- tw.candidates: the methods whose tiles follow the outline. Each returns its ranked candidates.
local catalogue = require("tilewright.layouts.methods.catalogue")
local check = require("tilewright.base.check")
local common = require("tilewright.layouts.methods.options")
local ranking = require("tilewright.layouts.methods.ranking")
local steps = require("tilewright.layouts.methods.steps")

---@param method tw.Method
---@param given table<string, number>? which win over the method's
---@return table<string, number>
local function weights_of(method, given)
  local usual, weights = ranking.weigh(ranking.NAMED[method.ranking], method.weights), {}
  for _, criterion in ipairs(ranking.weigh(usual, given).criteria) do
    weights[criterion.name] = criterion.weight
  end
  return weights
end

---@class tw.candidates
local candidates = {}

for _, name in ipairs(catalogue.NAMES) do
  local method = catalogue.method(name)
  candidates[name] = function(map, options)
    options = common.check("tw.candidates." .. name, map, options, method.options)
    return steps.search(map, function(land)
      return method.drafts(land, options)
    end, {
      tile = options.tile,
      ranking = method.ranking,
      weights = weights_of(method, options.weights),
    })
  end
end

return check.strict("tw.candidates", candidates)
