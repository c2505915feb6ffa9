-- The options of layouts that give a region several tiles.
local options = require("tilewright.base.options")
local shared = require("tilewright.layouts.options")

local declared = {}

---@class tw.ApportionOptions
declared.apportion = options.declare("tw.ApportionOptions", {
  {
    "per",
    type = "number",
    default = 1,
    min = 1e-300,
    help = "how much of the weight one tile stands for",
  },
})

---@class tw.MosaicOptions: tw.Constraints
declared.mosaic = options.declare("tw.MosaicOptions", {
  shared.TILE,
  shared.GAPS,
  shared.WEIGHTS,
  { "minimise", like = shared.steering.minimise },
  { "effort", like = shared.steering.effort },
  shared.SEED,
}, shared.constraints)

return declared
