-- The options of rendering a figure, and of animations.
local options = require("tilewright.base.options")

local declared = {}

---@class tw.AnimationOptions
declared.animation = options.declare("tw.AnimationOptions", {
  {
    "seconds",
    type = "number",
    default = 2,
    min = 0.05,
    max = 600,
    help = "how long each leg takes",
  },
  {
    "fps",
    type = "number",
    default = 20,
    min = 1,
    max = 50,
    help = "how many frames a second an animation has",
  },
  {
    "pause",
    type = "number",
    default = 1,
    min = 0,
    max = 600,
    help = "how many seconds it rests at each stop",
  },
  {
    "legs",
    type = "integer",
    default = 1,
    min = 1,
    max = 1000,
    help = "how many equal parts the way has, with a stop after each",
  },
  {
    "back",
    type = "boolean",
    default = true,
    help = "also return to the start, so that the loop has no jump",
  },
})

---How long a figure's own zoom takes, and each of its morphs.
declared.SECONDS = { zoom = 3, morph = 1.5 }

---@class tw.RenderOptions
declared.render = options.declare("tw.RenderOptions", {
  {
    "scale",
    type = "number",
    default = 1,
    min = 0.01,
    flag = false,
    help = "how many pixels a PNG or GIF has for each of the figure's",
  },
  { "ids", type = "boolean", help = "also list each glyph's regions in a .csv" },
  {
    "seconds",
    type = "number",
    min = declared.animation.seconds.min,
    max = declared.animation.seconds.max,
    default_text = ("%g for a zoom, %g for a morph"):format(
      declared.SECONDS.zoom,
      declared.SECONDS.morph
    ),
    help = "how long an animation's zoom takes, or each of its morphs",
  },
  { "fps", like = declared.animation.fps },
})

return declared
