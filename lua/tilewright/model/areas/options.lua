-- The options of glyphs' data, and of the area tree.
local dates = require("tilewright.base.dates")
local options = require("tilewright.base.options")

local declared = {}

---@class tw.DataOptions
declared.data = options.declare("tw.DataOptions", {
  {
    "values",
    type = "columns",
    also = "string",
    lua = "string|string[]",
    required = true,
    help = "what the glyphs show: columns, a range of them such as 2001..2010, or a series over time",
  },
  {
    "aggregate",
    choices = { "mean", "sum", "frequency" },
    value = "HOW",
    default_text = "mean, or frequency for categories",
    help = "how an area's values are made from those of its regions",
  },
  {
    "weighted_by",
    type = "source",
    help = "the weights of an area's mean, such as population for a rate",
  },
  { "date_order", like = dates.rule },
})

---@class tw.TreeOptions: tw.DataOptions
declared.tree = options.declare("tw.TreeOptions", {
  {
    "weights",
    type = "weights",
    lua = "{ area?: number, distance?: number, value?: number, border?: number }",
    flag = "merge",
    many = true,
    example = "value=2,area=0",
    default_text = "1 each",
    help = "how much area, distance, value and border count in choosing the neighbour to merge with",
  },
  {
    "compare",
    type = "source",
    default_text = "all the values",
    help = "the numbers by which regions count as alike when they merge",
  },
  { "group", type = "source", help = "merge regions within each of these groups first" },
}, declared.data)

return declared
