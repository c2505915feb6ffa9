-- From the flags to a picture.
local arranged = require("tilewright.app.cli.arranged")
local check = require("tilewright.base.check")
local colour_column = require("tilewright.app.cli.colour_column")
local derive = require("tilewright.app.cli.derive")
local errors = require("tilewright.app.cli.errors")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")
local tw = require("tilewright")
local words = require("tilewright.app.cli.words")

local layers = {}

---Deferred, so that a flag counts over a recipe's description even when it has its default.
local FIGURE = derive.flags(require("tilewright.figure.options").figure)

---@param given string a palette's name
---@return string
local function kind_of(given)
  local names = {}
  for _, kind in ipairs({ "sequential", "diverging", "categorical" }) do
    for _, name in ipairs(tw.colour.palettes(kind)) do
      names[#names + 1], names[name] = name, kind
    end
  end
  return names[given]
    or errors.wrong_usage(
      "there is no palette %s: %s",
      text.quote(given),
      check.advice(given, names)
    )
end

---@param map tw.Map
---@param args table
---@return tw.Fill
local function fill_by_column(map, args)
  local palette, named = words.palette(args.palette or "")
  palette = args.palette and palette
  local kind = named and "categorical" or type(palette) == "string" and kind_of(palette) or nil
  local quantity, scale =
    not map:is_category(args.colour), args.scale ~= "auto" and args.scale or nil
  if scale and (kind or "sequential") ~= "sequential" then
    errors.wrong_usage("--scale is for sequential palettes, and %s is %s", args.palette, kind)
  elseif not quantity and (scale or kind and kind ~= "categorical") then
    errors.wrong_usage(
      "%s holds categories: leave out --scale, and choose a palette such as tol",
      text.quote(args.colour)
    )
  elseif quantity and not kind then
    local known = lists.known(map:values(args.colour))
    kind = not (palette or scale)
        and known[1]
        and known[1] < 0
        and known[#known] > 0
        and "diverging"
      or "sequential"
  end
  return tw.colour[kind or "categorical"](args.colour, {
    palette = palette,
    colours = named,
    scale = scale,
    title = not rawget(args, "values") and args.legend_title or nil,
  })
end

---Whether --colour can mean something other than a column.
---@param word string
---@return boolean
local function is_keyword(word)
  return word == "location" or word == "cost" or word:find("^#") ~= nil or oklab.parse(word) ~= nil
end

---@class tw.LayerDefaults
---@field fill? string the colour if --colour is absent
---@field glyphs? tw.Layer drawn on the tiles, below the labels
---@field circles? string the column to show if --circles is absent
---@field value? string|table|false what the layout is arranged by, or false for nothing: it is drawn as flags.arranged say
---@field zones? string[] columns of zones, outermost first
---@field cost? fun(): tw.Fill what `--colour cost` means

---The fill that --colour, --palette and --scale ask for.
---@param map tw.Map
---@param args table
---@param defaults? tw.LayerDefaults
---@return tw.Fill
---@usage tw.command.fill(map, args)
function layers.fill(map, args, defaults)
  check.value("tw.command.fill: the first argument", map, "tw.Map")
  check.value("tw.command.fill: the second argument", args, "table")
  defaults = check.merge(
    { zones = {} },
    check.value("tw.command.fill: the defaults", defaults, { "table", default = {} })
  )
  local colour = args.colour or defaults.fill or defaults.zones[1] or "location"
  local is_column = lists.set(map.columns)[args.colour or false]
  if is_column and is_keyword(colour) then
    report.note(
      "--colour %s shows the map's column of that name, and not the built-in colours",
      colour
    )
  end
  if
    args.colour
    and (is_column or not is_keyword(colour))
    and not args.palette
    and args.scale == "auto"
  then
    local given = colour_column(map, colour, args.legend_title)
    if given then
      return given
    end
  end
  if not is_column and (args.palette or args.scale ~= "auto") then
    errors.wrong_usage("--palette and --scale need --colour, with the column that they show")
  elseif colour == defaults.zones[1] and not args.palette then
    return tw.colour.zones(colour, { title = args.legend_title })
  elseif not is_column and colour == "cost" and defaults.cost then
    return defaults.cost()
  elseif not is_column and (colour == "location" or colour:find("^#") or oklab.parse(colour)) then
    return colour == "location" and tw.colour.location() or colour
  end
  return fill_by_column(map, args)
end

---Raises if a flag names a column that the map lacks, so that this is known before any long work.
---@param map tw.Map
---@param args table
function layers.check_columns(map, args)
  for _, flag in ipairs({ "colour", "label", "circles", "group", "outlines", "borders_by" }) do
    local name = rawget(args, flag)
    if name and not (name == "none" or flag == "colour" and is_keyword(name)) then
      map:texts(name)
    end
  end
end

---The usual layers of a layout: tiles, zone borders, circles and labels.
---@param layout tw.Layout
---@param args table with flags.picture
---@param defaults? tw.LayerDefaults
---@return tw.Layer[]
---@usage tw.figure(tw.command.layers(layout, args, { zones = { "division" } }))
function layers.usual(layout, args, defaults)
  check.value("tw.command.layers: the first argument", layout, "tw.Layout")
  check.value("tw.command.layers: the second argument", args, "table")
  defaults = check.options("tw.command.layers", defaults, {
    fill = "string",
    glyphs = "tw.Layer",
    circles = "string",
    zones = { "table", default = {} },
    cost = "function",
    value = "string|table|boolean",
  })
  local moves
  if defaults.value ~= nil then
    local shown = arranged.shown(layout, args, defaults.value)
    args, moves = shown.args, shown.moves
    defaults.glyphs, defaults.circles = shown.glyphs, shown.circles
  end
  local zones, paths = defaults.zones, lists.fill(layout.map.count, "")
  local list = { tw.draw.tiles(layout, { fill = layers.fill(layout.map, args, defaults) }) }
  for depth, name in ipairs(zones) do
    for i, key in ipairs(layout.map:texts(name)) do
      paths[i] = paths[i] .. "\n" .. key
    end
    table.insert(
      list,
      2,
      tw.draw.borders(layout, { by = paths, width = #zones > 1 and 4.5 / depth ^ 1.6 or nil })
    )
  end
  local borders_by = rawget(args, "borders_by")
  if borders_by then
    -- Thinner than the zones' borders, so that the two can be told apart.
    list[#list + 1] = tw.draw.borders(layout, { by = borders_by, width = zones[1] and 2.2 })
  end
  if layout.weighted then
    local width = (zones[1] or borders_by) and 1
    list[#list + 1] = tw.draw.borders(layout, { by = layout.map.ids, width = width })
  end
  local circles = args.circles or defaults.circles ~= args.colour and defaults.circles or "none"
  list[#list + 1] = circles ~= "none" and tw.draw.circles(layout, { value = circles }) or nil
  list[#list + 1] = defaults.glyphs
  list[#list + 1] = moves
  if args.label ~= "none" then
    list[#list + 1] = tw.draw.labels(layout, { text = args.label })
    list[#list + 1] = zones[1] and tw.draw.labels(layout, { by = zones[#zones], fallback = true })
  end
  return list
end

---A figure with the flags' title, size and so on.
---@param args table with flags.picture
---@param description tw.FigureOptions layers or panels, and defaults for the flags
---@return tw.Figure
---@usage tw.command.figure(args, { tw.draw.tiles(layout) })
function layers.figure(args, description)
  check.value("tw.command.figure: the first argument", args, "table")
  local chosen = derive.options(FIGURE, args)
  chosen.zoom = chosen.zoom or chosen.centre and 4
  return tw.figure(
    check.merge(check.value("tw.command.figure: the description", description, "table"), chosen)
  )
end

return layers
