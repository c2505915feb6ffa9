-- The options of tw.anneal.
local options = require("tilewright.base.options")
local shared = require("tilewright.layouts.options")

---@class tw.AnnealOptions: tw.Constraints
local RULES = options.declare("tw.AnnealOptions", {
  { "minimise", type = "tw.Cost", required = true, help = "the objective" },
  {
    "limit",
    type = "tw.Cost",
    help = "a cost that may rise by at most `slack` above its value at the start",
  },
  { "slack", like = shared.steering.slack },
  {
    "tiles",
    default = "fixed",
    choices = { "fixed", "moving" },
    help = "whether the outline may change too",
  },
  {
    "moves",
    type = "table",
    lua = "{ near?: number, any?: number, alike?: number, home?: number }",
    default = { near = 3, any = 1 },
    default_text = "3 near to 1 any",
    help = "proportions of swaps with a near tile, any tile, a region alike in value, or a tile beside a true neighbour's. For fixed tiles, and no cost of geography",
  },
  { "within", type = "source", help = "regions swap only with those of the same value" },
  {
    "fixed",
    type = "function",
    lua = "fun(region: tw.Region): any",
    help = "the regions that stay where they are",
  },
  {
    "heat",
    type = "number",
    default = 1,
    min = 0,
    help = "scales the first temperature; 0 only goes downhill",
  },
  {
    "pull",
    type = "number",
    default = 0,
    min = 0,
    help = "draws regions home while it is hot, so that the layout does not fold; try 12. For the same searches as `moves`",
  },
  {
    "swaps",
    type = "integer",
    min = 0,
    default_text = "grows with the map",
    help = "how many swaps each search tries",
  },
  shared.RESTARTS,
  shared.SEED,
}, shared.constraints)

return RULES
