-- What the picture of an arrangement shows on its tiles: the columns that it is arranged by, as
-- circles or glyphs, and arrows to the regions that it has moved.
local area_options = require("tilewright.model.areas.options")
local check = require("tilewright.base.check")
local derive = require("tilewright.app.cli.derive")
local errors = require("tilewright.app.cli.errors")
local figure_options = require("tilewright.figure.options")
local look = require("tilewright.figure.glyphs.options").look
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")
local tw = require("tilewright")
local words = require("tilewright.app.cli.words")

local arranged = {}

local GLYPHS = derive.flags(look, {
  over = false,
  glyph = {
    choices = { "none", table.unpack(look.glyph.choices) },
    default_text = "polar, or bar if a value is negative; none for one --value",
  },
})
table.insert(
  GLYPHS,
  1,
  derive.flag(area_options.data.values, { required = false, default_text = "those of --value" })
)

local MOVES = {
  derive.flag(figure_options.moves.count, {
    "moves",
    help = "draw arrows to this many regions: those that lie furthest from home",
  }),
  derive.flag(figure_options.moves.home),
}
MOVES[1].default = nil

arranged.flags = {
  check.merge(GLYPHS, { section = "Glyphs" }),
  check.merge(MOVES, { section = "Moves" }),
}

---@param map tw.Map
---@param value tw.Profile|false what the map is arranged by
---@return string[] numbers the names of its columns of numbers
---@return string[] categories
local function columns_of(map, value)
  local numbers, categories = {}, {}
  if not value then
    return numbers, categories
  end
  for _, column in ipairs(map:profile(value)) do
    if column.name then
      table.insert(column.category and categories or numbers, column.name)
    end
  end
  return numbers, categories
end

---@param map tw.Map
---@param names string[]
---@return boolean
local function has_negative(map, names)
  for _, name in ipairs(names) do
    if (lists.known(map:values(name))[1] or 0) < 0 then
      return true
    end
  end
  return false
end

---@param map tw.Map
---@param args table
---@param numbers string[] the columns that are drawn unless the flags name others
---@return tw.GlyphsOptions? options nil if no glyphs are wanted
local function glyph_options(map, args, numbers)
  local options = derive.options(GLYPHS, args)
  local has_circles = args.circles and args.circles ~= "none"
  if options.glyph == "none" or not next(options) and (#numbers < 2 or has_circles) then
    return nil
  elseif has_circles then
    errors.wrong_usage("--circles would cover the glyphs: leave it out, or the glyphs' flags")
  elseif not (options.values or numbers[1]) then
    errors.wrong_usage("the glyphs have no numbers to show: name their columns with --values")
  end
  if not options.values then
    options.values = numbers
    options.glyph = options.glyph or has_negative(map, numbers) and "bar" or nil
  end
  options.title, options.date_order = args.legend_title, args.date_order
  return options
end

---@class tw.Shown
---@field args table the arguments, less those that the glyphs took and with the colour that is implied
---@field glyphs? tw.Layer
---@field circles? string
---@field moves? tw.Layer

---One column of numbers is drawn as circles, and several as glyphs. Categories colour the tiles.
---@param layout tw.Layout
---@param args table with flags.picture and flags.arranged
---@param value tw.Profile|false what the layout is arranged by
---@return tw.Shown
function arranged.shown(layout, args, value)
  local numbers, categories = columns_of(layout.map, value)
  local shown = { args = setmetatable(check.merge(args), getmetatable(args)) }
  local options = glyph_options(layout.map, args, numbers)
  shown.args.colour = args.colour or categories[1]
  if options then
    if args.palette and not args.colour then
      options.palette, options.colours = words.palette(args.palette)
      shown.args.palette = nil
    end
    shown.glyphs, shown.args.legend_title = tw.draw.glyphs(layout, options), nil
  elseif #numbers == 1 then
    shown.circles = numbers[1]
  end
  if categories[2] and not args.colour then
    report.note("the colours show %s: --colour chooses another column", text.quote(categories[1]))
  end
  local moves = derive.options(MOVES, args)
  if next(moves) then
    shown.moves = tw.draw.moves(layout, moves)
  end
  return shown
end

return arranged
