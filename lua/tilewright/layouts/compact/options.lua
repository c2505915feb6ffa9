-- The options of the compact grid.
local options = require("tilewright.base.options")
local set = require("tilewright.model.tiles.set")
local shared = require("tilewright.layouts.options")

---@class tw.CompactOptions
return options.declare("tw.CompactOptions", {
  shared.TILE,
  {
    "grid",
    type = "size",
    default_text = "fitted to the map",
    help = "the numbers of columns and rows, such as 17x23",
  },
  {
    "align",
    like = set.align_rule,
    value = "HOW",
    help = "whether the map is fitted to its tiles by equal spread, by its box, or not at all if it is in tile widths already",
  },
})
