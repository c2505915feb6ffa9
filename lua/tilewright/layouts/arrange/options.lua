-- The options of the arrangements, and of a hierarchy's levels.
local aggregate = require("tilewright.model.aggregate")
local options = require("tilewright.base.options")
local shared = require("tilewright.layouts.options")

local declared = {}

---@class tw.ArrangeOptions: tw.Constraints
declared.arrange = options.declare("tw.ArrangeOptions", {
  {
    "value",
    type = "source",
    lua = "tw.Profile",
    value = "A,B,C",
    help = "the columns of numbers or categories to arrange by, so that similar regions gather. A=2 doubles a column's weight",
  },
  {
    "slack",
    type = "number",
    min = 0,
    help = "how far S may rise from the spatial layout, or D fall from the data layout, to improve the other",
  },
  {
    "swaps",
    type = "integer",
    min = 0,
    default_text = "grows with the map",
    help = "how many swaps of two regions each search tries",
  },
  shared.RESTARTS,
  shared.SEED,
  {
    "heat",
    type = "number",
    min = 0,
    flag = false,
    help = "scales the search's first temperature: below 1, the layout stays nearer to its start",
  },
})

---@class tw.HybridOptions: tw.ArrangeOptions
declared.hybrid = options.declare("tw.HybridOptions", {
  {
    "from",
    default = "spatial",
    choices = { "spatial", "data" },
    value = "START",
    help = "the layout that a hybrid starts from",
  },
}, declared.arrange)

---@class tw.SeriesOptions: tw.ArrangeOptions
declared.series = options.declare("tw.SeriesOptions", {
  { "value", like = declared.arrange.value, required = true },
  {
    "times",
    also = "table",
    lua = "string|(string|number)[]",
    value = "LIST",
    default_text = "all",
    help = "the times of a series, such as 1990,2000 or 1990..2000, or 1930..2000:10 for every tenth",
  },
  {
    "price",
    type = "number",
    default = 0.03,
    min = 0,
    max = 1e6,
    help = "what moving costs in a series: to move a tenth of the regions must gain a tenth of this in D",
  },
}, declared.arrange)

---@class tw.Level: tw.HybridOptions
declared.level = options.declare("tw.Level", {
  {
    "by",
    type = "source",
    flag = false,
    help = "each region's zone. The level of the regions themselves has none",
  },
  {
    "arrange",
    also = "function",
    lua = 'tw.Arranger|"spatial"|"data"|"hybrid"|"shrink"|"outline"',
    default = "spatial",
    choices = { "spatial", "data", "hybrid", "shrink", "outline" },
    flag = false,
    help = "how the level is arranged. A function is called for each zone, with its members and their tiles",
  },
  {
    "aggregate",
    also = "function|table",
    lua = "tw.Aggregate|table<string|integer, tw.Aggregate>",
    default = "sum",
    choices = aggregate.NAMES,
    value = "HOW",
    help = "how a zone's value is made from those of its regions. Rates need the mean",
  },
  {
    "weight",
    type = "source",
    flag = "weighted-by",
    yields = true,
    help = "weights a zone's mean, and the choice of its commonest category, as by population",
  },
  {
    "gaps",
    type = "boolean",
    flag = false,
    help = "moves this level's zones apart once all is arranged, so the layout has tiles of its own",
  },
  {
    "lambda",
    type = "number",
    min = 0,
    max = 1,
    default_text = "1 / (columns + rows)",
    help = "how far zones keep their own shape, from 0 to 1",
  },
}, declared.hybrid)

---@class tw.HierarchyOptions: tw.Constraints
declared.hierarchy = options.declare("tw.HierarchyOptions", {
  {
    "watch",
    type = "function",
    lua = "fun(step: tw.ZoneStep)",
    flag = false,
    help = "is called when each level of zones has been given its tiles",
  },
})

return declared
