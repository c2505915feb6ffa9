-- The options of panels and figures.
local options = require("tilewright.base.options")

local declared = {}

---@class tw.PanelOptions: { [integer]: tw.Layer }
declared.panel = options.declare("tw.PanelOptions", {
  { "title", value = "TEXT", help = "the heading" },
  { "subtitle", value = "TEXT", help = "a line below the heading" },
  {
    "span",
    type = "integer",
    default = 1,
    min = 1,
    help = "how many of the figure's columns it takes",
  },
  {
    "zoom",
    type = "number",
    default = 1,
    min = 1,
    max = 1000,
    help = "how many times the map is enlarged, so that only a part shows. An animation zooms to there",
  },
  {
    "centre",
    type = "place",
    example = "Ohio, or LON,LAT (X,Y on a planar map)",
    help = "where to zoom: a region's id or name, or a point",
  },
})

---@class tw.FigureOptions: { [integer]: tw.Layer|tw.Panel }
declared.figure = options.declare("tw.FigureOptions", {
  { "title", like = declared.panel.title },
  { "subtitle", like = declared.panel.subtitle },
  { "source", value = "TEXT", help = "a line at the foot, to credit the data" },
  {
    "legend",
    default = "auto",
    choices = { "auto", "right", "below", "none" },
    value = "WHERE",
    help = "where the legends go",
  },
  {
    "width",
    type = "integer",
    default = 1600,
    min = 100,
    max = 32767,
    help = "the picture's width in pixels. Everything scales with it, and the height follows",
  },
  {
    "background",
    default = "white",
    value = "COLOUR",
    help = "the page's colour, such as #f4f1ea; none is transparent",
  },
  { "font", value = "NAME", help = "the family of an installed font" },
  { "zoom", like = declared.panel.zoom },
  { "centre", like = declared.panel.centre },
  {
    "columns",
    type = "integer",
    min = 1,
    max = 32,
    flag = false,
    help = "how many panels stand side by side",
  },
  {
    "legends",
    type = "table",
    lua = "tw.Legend[]",
    default = {},
    flag = false,
    help = "further legends, beside those of the layers",
  },
  {
    "stages",
    type = "table",
    lua = "tw.Stage[]",
    flag = false,
    help = "what a page or an animation morphs through",
  },
  {
    "morph",
    default = "straight",
    choices = { "straight", "warp" },
    value = "WAY",
    help = "how regions travel to their tiles in a page or an animation; warp first bends the whole map, so that they hardly overlap",
  },
})

---@class tw.MovesOptions
declared.moves = options.declare("tw.MovesOptions", {
  { "count", type = "integer", default = 8, min = 0, help = "how many regions get an arrow" },
  {
    "home",
    also = "tw.Layout",
    lua = '"spatial"|"place"|tw.Layout',
    choices = { "spatial", "place" },
    value = "WHERE",
    default_text = "spatial, or place if regions have several tiles",
    help = "where the arrows start: at a region's tile in the spatial layout, or at its true place",
  },
  { "title", default = "Regions furthest from home", help = "the legend's heading" },
  { "legend", type = "boolean", default = true, help = "explain the arrows" },
})

---@class tw.RampOptions
declared.ramp = options.declare("tw.RampOptions", {
  { "palette", type = "palette", help = "a palette's name, or a list of colours" },
  { "reverse", type = "boolean", help = "run through the colours backwards" },
  {
    "domain",
    type = "range",
    help = "the lowest and the highest value. Values beyond them get the colour at that end",
  },
  {
    "classes",
    type = "integer",
    min = 2,
    max = 24,
    help = "how many steps of colour there are, instead of a smooth ramp",
  },
  { "title", help = "the legend's heading" },
})

---@class tw.SequentialOptions: tw.RampOptions
declared.sequential = options.declare("tw.SequentialOptions", {
  { "palette", like = declared.ramp.palette, default = "tide" },
  {
    "scale",
    default = "auto",
    choices = { "auto", "linear", "log", "quantile" },
    value = "KIND",
    help = "how values spread over a sequential palette; auto is log where a few values dwarf the rest",
  },
}, declared.ramp)

---@class tw.DivergingOptions: tw.RampOptions
declared.diverging = options.declare("tw.DivergingOptions", {
  { "palette", like = declared.ramp.palette, default = "blue-red" },
  {
    "centre",
    type = "number",
    default_text = "0 if the values lie on both sides of it, and else their median",
    help = "the value between the two hues",
  },
}, declared.ramp)

return declared
