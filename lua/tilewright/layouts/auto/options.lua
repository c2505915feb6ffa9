-- The options of tw.polish and tw.steer.
local options = require("tilewright.base.options")
local shared = require("tilewright.layouts.options")

---@class tw.PolishOptions: tw.SteeringOptions
return options.declare("tw.PolishOptions", {
  {
    "map",
    type = "tw.Map",
    flag = false,
    default_text = "the layout's",
    help = "a newer map: its new regions are fitted in, and those that it lacks left out",
  },
  {
    "freeze",
    type = "boolean",
    help = "only fit in the regions that the layout lacks, and move no other tile",
  },
  {
    "counts",
    type = "source",
    flag = false,
    help = "new numbers of tiles for the regions, as tw.mosaic takes them",
  },
  {
    "inertia",
    type = "number",
    min = 0,
    max = 1000,
    flag = false,
    default_text = "only blunders are mended; 0.6 with `minimise` or `weights`, or with several tiles for a region",
    help = "lower the whole objective, where a tile must gain this much to move; about 0.4 is one pair of neighbours",
  },
}, shared.steering)
