-- The options of how glyphs look, and of where they go on the true map.
local options = require("tilewright.base.options")

local declared = {}

---@class tw.LookOptions
declared.look = options.declare("tw.LookOptions", {
  {
    "glyph",
    also = "function",
    lua = '"pie"|"polar"|"bar"|"star"|"line"|fun(glyph: tw.Glyph): tw.Item[]',
    choices = { "pie", "polar", "bar", "star", "line" },
    value = "KIND",
    default_text = "polar, or line for a series and pie for categories",
    help = "the kind of chart",
  },
  {
    "captions",
    type = "names",
    example = "Young,Old (write \\, for a comma within one)",
    default_text = "the columns' names",
    help = "what the legend calls the values",
  },
  {
    "range",
    default = "auto",
    choices = { "auto", "each", "common", "free" },
    value = "HOW",
    help = "whether each variable has its own scale, all have a common one, or each glyph's is free",
  },
  {
    "over",
    choices = { "areas", "regions" },
    value = "WHAT",
    default_text = "areas; regions if a Lua function draws means",
    help = "whose values the scales span, on the true map",
  },
  { "domain", type = "range", help = "the two ends of one fixed scale for all variables" },
  { "show", type = "columns", help = "draw only these variables, in their usual colours" },
  { "focus", type = "columns", help = "draw these variables in colour, and all others in grey" },
  {
    "highlight",
    choices = { "above", "below" },
    value = "SIDE",
    help = "colour only the values on this side of their average, and draw the rest in grey",
  },
  {
    "proportional",
    default = "area",
    choices = { "area", "radius" },
    value = "WHAT",
    help = "which measure of a polar sector grows in proportion to its value",
  },
  { "palette", type = "palette", flag = false, help = "a palette's name, or a list of colours" },
  {
    "colours",
    type = "table",
    lua = "table<string, string>",
    flag = false,
    help = "the colours of some variables or categories, by name",
  },
  { "title", flag = false, help = "the legend's heading" },
  { "legend", type = "boolean", default = true, flag = false, help = "draw a legend" },
})

---@class tw.PlacingOptions
declared.placing = options.declare("tw.PlacingOptions", {
  {
    "size",
    type = "number",
    default = 2.5,
    min = 0.1,
    max = 25,
    value = "PERCENT",
    help = "a glyph's width, in percent of the picture's",
  },
  {
    "min_area",
    type = "number",
    min = 0,
    max = 100,
    value = "PERCENT",
    default_text = "estimated from the size",
    help = "the smallest area that gets a glyph of its own, in percent of the picture",
  },
  {
    "indicator",
    default = "outline",
    choices = { "none", "outline", "size", "both", "shadow", "colour" },
    value = "KIND",
    help = "how a glyph shows the number of regions that it stands for",
  },
  { "borders", type = "boolean", help = "draw the regions' own borders too" },
  {
    "placement",
    default = "areas",
    choices = { "areas", "centroids", "grid" },
    value = "HOW",
    help = "whether glyphs go on merged areas, on every region's centroid, or in the cells of a grid",
  },
  {
    "cells",
    type = "integer",
    default = 20,
    min = 1,
    max = 1000,
    help = "how many cells that grid has along the map's longer side",
  },
  {
    "label",
    type = "source",
    also = "boolean",
    lua = "tw.Source|false",
    flag = false,
    default_text = "the names, if most glyphs are single regions",
    help = "the text beside each glyph",
  },
})

return declared
