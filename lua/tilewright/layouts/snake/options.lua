-- The options of the snake method, and of its steps.
local common = require("tilewright.layouts.methods.options")
local options = require("tilewright.base.options")

local declared = {}

---@class tw.Material
declared.material = options.declare("tw.Material", {
  {
    "alpha",
    type = "number",
    default = 0.5,
    min = 1e-6,
    max = 1e6,
    flag = false,
    help = "the network's elasticity",
  },
  {
    "beta",
    type = "number",
    default = 0.1,
    min = 0,
    max = 1e6,
    flag = false,
    help = "the network's stiffness",
  },
  {
    "anchor",
    type = "number",
    min = 1e-6,
    max = 1e6,
    flag = false,
    default_text = "less in a larger network",
    help = "how firmly the sites hold their places",
  },
})

---@class tw.RelaxOptions: tw.Material
declared.relax = options.declare("tw.RelaxOptions", {
  {
    "cap",
    type = "number",
    default = 0.5,
    min = 1e-6,
    help = "the largest force on a centroid, in tile widths",
  },
  {
    "iterations",
    type = "integer",
    default = 30,
    min = 0,
    help = "the most times that the centroids are moved",
  },
  {
    "tolerance",
    type = "number",
    default = 0.02,
    min = 0,
    flag = false,
    help = "the network is at rest when nothing moves further than this, in tile widths",
  },
}, declared.material)

---@class tw.SnakeOptions: tw.MethodOptions, tw.RelaxOptions
declared.method = options.declare("tw.SnakeOptions", {
  common.noise({ 0, 0.02, 0.04 }),
  common.shifts({ default = 16 }),
}, common.RULES, declared.relax)

return declared
