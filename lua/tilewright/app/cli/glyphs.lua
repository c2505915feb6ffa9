-- The flags of glyphs, and the options that they make.
local area_options = require("tilewright.model.areas.options")
local check = require("tilewright.base.check")
local declared = require("tilewright.figure.glyphs.options")
local derive = require("tilewright.app.cli.derive")
local errors = require("tilewright.app.cli.errors")
local words = require("tilewright.app.cli.words")

local glyphs = {}

local LOOK = derive.flags(declared.look, { over = false })
table.insert(LOOK, 1, derive.flag(area_options.data.values))
table.insert(LOOK, derive.flag(area_options.data.aggregate))

local ON_MAP = derive.flags(declared.placing)
for _, option in ipairs({
  declared.look.over,
  area_options.data.weighted_by,
  area_options.tree.weights,
  area_options.tree.compare,
}) do
  table.insert(ON_MAP, derive.flag(option))
end

glyphs.flags = {
  check.merge(LOOK, { section = "Glyphs" }),
  check.merge(ON_MAP, { section = "On the true map" }),
}

---The options of tw.draw.glyphs.
---@param args table with flags.map, flags.glyphs and flags.picture
---@param on_tiles? boolean
---@return tw.GlyphsOptions
---@usage tw.command.glyphs(tw.params({ flags.map, flags.glyphs, flags.picture }, { map.file, "--values", "low,high" }))
function glyphs.options(args, on_tiles)
  check.value("tw.command.glyphs: the first argument", args, "table")
  for _, param in ipairs(ON_MAP) do
    if on_tiles and derive.given(param, args) then
      errors.wrong_usage(
        "--%s is for the true map: leave it out, or --method and --layout",
        param[1]
      )
    end
  end
  local options = check.merge(derive.options(LOOK, args), derive.options(ON_MAP, args))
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
