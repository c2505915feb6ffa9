-- The options of the coherent method, and of its steps.
local common = require("tilewright.layouts.methods.options")
local options = require("tilewright.base.options")

local declared = {}

local DILATION = "cut the outline only where the way round is this many times as long as the cut"
local PRODUCTIVITY = "the fewest regions on either side of a cut"
local EACH = ". Each value gives more candidates"

---@class tw.PartitionOptions
declared.partition = options.declare("tw.PartitionOptions", {
  { "dilation", type = "number", default = 3, min = 1, help = DILATION },
  { "productivity", type = "integer", default = 4, min = 1, max = 1e9, help = PRODUCTIVITY },
  {
    "parts",
    type = "source",
    help = "subdivisions, such as provinces, to start from. Each stays in one piece on each land mass",
  },
  {
    "cut",
    type = "table",
    lua = "string[][]",
    flag = false,
    help = "pairs of regions that a cut must separate",
  },
  {
    "keep",
    type = "table",
    lua = "string[][]",
    flag = false,
    help = "pairs of regions that no cut may separate",
  },
})

---@class tw.CoherentOptions: tw.MethodOptions, tw.PartitionOptions
declared.method = options.declare("tw.CoherentOptions", {
  {
    "dilation",
    type = "number",
    list = true,
    default = { 2, 2.5, 3, 5 },
    min = 1,
    help = DILATION .. EACH,
  },
  {
    "productivity",
    type = "integer",
    list = true,
    default = { 0 },
    default_text = "three values that grow with the land mass",
    min = 0,
    max = 1e9,
    help = PRODUCTIVITY .. EACH,
  },
  common.shifts({ default_text = "9, or 2 from 150 regions" }),
  {
    "align",
    default = "spread",
    choices = { "spread", "box" },
    help = "whether each part is fitted to its tiles by equal spread or by its box",
  },
}, common.RULES, declared.partition)

return declared
