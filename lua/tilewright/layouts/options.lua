-- The options that several ways of making a layout share.
local options = require("tilewright.base.options")
local tilings = require("tilewright.model.tiles.tiling")

local shared = {}

---@type tw.OptionDeclaration
shared.TILE = {
  "tile",
  like = tilings.rule,
  lua = "tw.TileOption",
  help = "the shape of the tiles",
}

---@type tw.OptionDeclaration
shared.SEED = {
  "seed",
  type = "integer",
  flag = false,
  default_text = "that of tw.configure",
  help = "the same input and seed give the same result",
}

---@type tw.OptionDeclaration
shared.RESTARTS = {
  "restarts",
  type = "integer",
  default = 1,
  min = 1,
  max = 4096,
  help = "how many searches run, in parallel. The best result is kept",
}

---@type tw.OptionDeclaration
shared.WEIGHTS = {
  "weights",
  type = "weights",
  flag = "costs",
  many = true,
  example = "adjacency=2,roughness=0",
  help = "how much each measure counts in choosing the best layout",
}

---@type tw.OptionDeclaration
shared.GAPS = { "gaps", type = "boolean", help = "leave gaps between the groups" }

---@class tw.Constraints
shared.constraints = options.declare("tw.Constraints", {
  {
    "pins",
    type = "file",
    also = "table",
    lua = "string|tw.Pin[]",
    flag = "pin",
    help = "regions to fix to cells, cells to keep empty, and relations to keep",
  },
  { "group", type = "source", help = "keep each of these groups in one piece on each land mass" },
  {
    "importance",
    type = "source",
    help = "how much each region counts, where not all neighbours can be kept",
  },
})

---@class tw.SteeringOptions: tw.Constraints
shared.steering = options.declare("tw.SteeringOptions", {
  shared.GAPS,
  {
    "minimise",
    type = "tw.Cost",
    flag = false,
    default_text = "tw.cost.geography()",
    help = "the objective",
  },
  {
    "limit",
    type = "tw.Cost",
    flag = false,
    help = "a cost that may rise by at most `slack` above its value without the objective",
  },
  {
    "slack",
    type = "number",
    min = 0,
    flag = false,
    default_text = "0",
    help = "how far the `limit` may rise",
  },
  shared.WEIGHTS,
  {
    "effort",
    type = "number",
    default = 1,
    min = 0,
    max = 10000,
    help = "how long to search or polish, as a multiple of the usual number of steps",
  },
  shared.SEED,
}, shared.constraints)

---@class tw.AutoOptions: tw.SteeringOptions
shared.auto = options.declare("tw.AutoOptions", {
  shared.TILE,
  {
    "insets",
    type = "names",
    also = "string",
    lua = "string|table<string|integer, string>",
    value = "WHERE",
    many = true,
    yields = true,
    default_text = "on the side where they lie",
    help = "where far territories go: top, bottom, left, right or a corner such as top-left. "
      .. "Hawaii=bottom-left places one, or any other island",
  },
  {
    "frame",
    also = "number",
    value = "W:H",
    yields = true,
    default_text = "the map's own",
    help = "the layout's width to its height, as in 16:9 or 1.5",
  },
}, shared.steering)

return shared
