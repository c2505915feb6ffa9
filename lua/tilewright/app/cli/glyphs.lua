-- The flags of glyphs, and the options that they make.
local check = require("tilewright.base.check")
local errors = require("tilewright.app.cli.errors")
local words = require("tilewright.app.cli.words")

local glyphs = {}

local LOOK = {
  section = "Glyphs",
  {
    "values",
    value = "A,B,C",
    required = true,
    help = "columns, a range of them such as 2001..2010, or a series of a --time table",
  },
  {
    "glyph",
    value = "KIND",
    choices = { "pie", "polar", "bar", "star", "line" },
    help = "by default polar, or line for a series and pie for categories",
  },
  {
    "captions",
    value = "A,B,C",
    help = "what the legend calls the values; \\, is a comma within one",
  },
  {
    "range",
    value = "HOW",
    choices = { "auto", "each", "common", "free" },
    help = "a scale for each variable, one for all, or one for each glyph",
  },
  { "domain", value = "LOW,HIGH", help = "one fixed scale" },
  { "show", value = "A,B", help = "draw only these variables, in their usual colours" },
  { "focus", value = "A,B", help = "draw all others in grey" },
  {
    "highlight",
    value = "SIDE",
    choices = { "above", "below" },
    help = "colour only values on this side of their average",
  },
  {
    "proportional",
    value = "WHAT",
    choices = { "area", "radius" },
    help = "of a polar sector (default area)",
  },
  {
    "aggregate",
    value = "HOW",
    choices = { "mean", "sum", "frequency" },
    help = "makes an area's values (default mean; frequency counts categories)",
  },
}

local ON_MAP = {
  section = "On the true map",
  { "weighted-by", type = "column", help = "weights of the mean, such as population for rates" },
  {
    "min-area",
    type = "number",
    value = "PERCENT",
    min = 0,
    max = 100,
    help = "of the picture, for an area with a glyph of its own; estimated by default",
  },
  {
    "size",
    type = "number",
    value = "PERCENT",
    min = 0.1,
    max = 25,
    help = "a glyph's width, of the picture's (default 2.5)",
  },
  {
    "indicator",
    value = "KIND",
    choices = { "none", "outline", "size", "both", "shadow", "colour" },
    help = "shows how many regions a glyph holds (default outline)",
  },
  {
    "over",
    value = "WHAT",
    choices = { "areas", "regions" },
    help = "what the scales span (default areas)",
  },
  {
    "merge",
    value = "NAME=W",
    many = true,
    help = "weights of area, distance, value and border in choosing a neighbour",
  },
  { "compare", type = "column", help = "what makes regions alike; all the values by default" },
  { "borders", type = "boolean", help = "draw the regions' own borders too" },
  {
    "placement",
    value = "HOW",
    choices = { "areas", "centroids", "grid" },
    help = "for comparison (default areas)",
  },
  {
    "cells",
    type = "integer",
    min = 1,
    max = 1000,
    help = "of that grid, along the longer side (default 20)",
  },
}

glyphs.flags = { LOOK, ON_MAP }

---The options of tw.draw.glyphs.
---@param args table with flags.map, flags.glyphs and flags.picture
---@param on_tiles? boolean
---@return tw.GlyphsOptions
---@usage tw.command.glyphs(tw.params({ flags.map, flags.glyphs, flags.picture }, { map.file, "--values", "low,high" }))
function glyphs.options(args, on_tiles)
  check.value("tw.command.glyphs: the first argument", args, "table")
  local options = {}
  for _, group in ipairs(glyphs.flags) do
    for _, param in ipairs(group) do
      local name = param[1]:gsub("%-", "_")
      local value = not (param.many and #args[name] == 0) and args[name] or nil
      if value and on_tiles and group == ON_MAP then
        errors.wrong_usage(
          "--%s is for the true map: leave it out, or --method and --layout",
          param[1]
        )
      end
      options[name] = value and (param.value or ""):find("^A,B") and words.names(value) or value
    end
  end
  options.weights, options.merge =
    options.merge and words.weights("--merge", options.merge, "value=2,area=0"), nil
  options.domain = options.domain and words.list(options.domain)
  if args.palette then
    options.palette, options.colours = words.palette(args.palette)
  end
  options.title = args.legend_title
  options.date_order, options.group = args.date_order, not on_tiles and rawget(args, "group") or nil
  if not on_tiles and args.label then
    options.label = args.label ~= "none" and args.label
  end
  return options
end

return glyphs
