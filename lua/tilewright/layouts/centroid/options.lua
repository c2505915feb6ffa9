-- The options of the centroid method.
local common = require("tilewright.layouts.methods.options")
local options = require("tilewright.base.options")

---Each list is tried with each of the others.
---@class tw.CentroidOptions: tw.MethodOptions
return options.declare("tw.CentroidOptions", {
  common.noise({ 0, 0.05, 0.1 }),
  common.shifts({ default = 4 }),
  {
    "iterations",
    type = "integer",
    min = 0,
    max = 1000000,
    default_text = "40, or more on a large map",
    help = "the most times that the centroids are moved",
  },
  {
    "displacement",
    type = "number",
    list = true,
    default = { 1, 0.9, 0.6, 0 },
    min = 0,
    max = 1,
    help = "how far centroids move towards an even spread, from 0 to 1. Each value gives more candidates",
  },
  {
    "smoothing",
    type = "integer",
    list = true,
    default = { 0, 40, 20 },
    min = 0,
    max = 1000,
    help = "how many curves describe the outline of 100 regions. Fewer make it smoother, and 0 leaves it as it is. Each value gives more candidates",
  },
  {
    "boundary",
    list = true,
    default = { "outline" },
    value = "SHAPE,...",
    choices = { "outline", "hull" },
    help = "whether the tiles fill the map's outline or the hull of the centroids. With both, each is tried",
  },
  {
    "nearest",
    type = "integer",
    default = 3,
    min = 1,
    max = 64,
    help = "how many of the nearest centroids each point of the outline follows. More make it smoother",
  },
  {
    "repel",
    type = "boolean",
    default = true,
    help = "push apart the centroids of regions that are close but not neighbours",
  },
}, common.RULES)
