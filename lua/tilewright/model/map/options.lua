-- The options of cartograms.
local options = require("tilewright.base.options")

local declared = {}

---@class tw.CartogramOptions
declared.cartogram = options.declare("tw.CartogramOptions", {
  {
    "amount",
    type = "number",
    default = 1,
    min = 0,
    max = 1,
    help = "how far to go, from the true map at 0 to areas that follow the weight at 1",
  },
})

return declared
