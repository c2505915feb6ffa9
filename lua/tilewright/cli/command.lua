-- tw.command: the steps that the built-in commands share, each driven by a group of flags.
local check = require("tilewright.util.check")
local errors = require("tilewright.cli.errors")
local files = require("tilewright.util.files")
local host = require("tilewright.core.host")
local lists = require("tilewright.util.lists")
local progress = require("tilewright.util.progress")
local report = require("tilewright.util.report")
local serialise = require("tilewright.util.serialise")
local text = require("tilewright.util.text")
local tw = require("tilewright")

---@class tw.command
local command = { flags = require("tilewright.cli.flags") }

local FORMATS = { "png", "svg", "pdf", "csv" }

---Ends the recipe with exit status 2.
---@param format string
---@param ... any
function command.wrong_usage(format, ...)
  errors.exit(2, format:format(...))
end

---@param args table
local function check_outputs(args)
  for _, path in ipairs(rawget(args, "output") or {}) do
    local ok, problem = pcall(files.check_output, path, FORMATS)
    if not ok then
      errors.exit(problem:find("extension must") and 2 or 1, problem)
    end
  end
end

---Reads the map and joins its tables. Outputs are checked now, before any long work.
---@param args table with flags.map
---@return tw.Map
function command.read(args)
  check.value("tw.command.read: the arguments", args, "table")
  if #args.key > 1 and #args.key ~= #args.data or #args.key > #args.data then
    command.wrong_usage(
      "--key names a column of a --data table: give one for all tables, or one for each"
    )
  end
  check_outputs(args)
  local crs = args.crs or rawget(args, "align") == "none" and "planar" or nil
  local map =
    tw.read(args.map, { id = args.id, name = args.name, crs = crs, neighbours = args.neighbours })
  for i, path in ipairs(args.data) do
    map = map:join(path, { key = args.key[i] or args.key[1] })
  end
  check_outputs(args)
  return map
end

---@param map tw.Map
---@param args table with flags.tiles
---@return tw.Tiles
function command.tiles(map, args)
  if args.grid and not args.grid:lower():gsub("×", "x"):find("^%d+x%d+$") then
    command.wrong_usage("--grid must be columns x rows, as in 17x23, not %s", text.quote(args.grid))
  end
  return tw.tiles.compact(map, { tile = args.tile, grid = args.grid, align = args.align })
end

---Whether most of a column's cells are numbers: the others are then mistakes, not categories.
---@param map tw.Map
---@param name string
---@return boolean
local function is_quantity(map, name)
  local numbers, others = 0, 0
  for _, cell in ipairs(map:texts(name)) do
    if tonumber(cell) and not cell:find("^0%d") then
      numbers = numbers + 1
    elseif cell ~= "" then
      others = others + 1
    end
  end
  return map:is_numeric(name) or numbers > 9 * others
end

---@param map tw.Map
---@param args table
---@return tw.Fill
local function fill_by_column(map, args)
  local palette, kind = args.palette, nil
  for _, candidate in ipairs({ "sequential", "diverging", "categorical" }) do
    for _, name in ipairs(tw.colour.palettes(candidate)) do
      kind = name == palette and candidate or kind
    end
  end
  if palette and palette:find("^#") then
    palette = {}
    for colour in args.palette:gmatch("[^, ]+") do
      palette[#palette + 1] = colour
    end
  end
  if not kind and is_quantity(map, args.colour) then
    local known = lists.known(map:values(args.colour))
    kind = not palette
        and args.scale == "auto"
        and known[1]
        and known[1] < 0
        and known[#known] > 0
        and "diverging"
      or "sequential"
  end
  return tw.colour[kind or "categorical"](
    args.colour,
    { palette = palette, scale = kind == "sequential" and args.scale or nil }
  )
end

---@class tw.LayerDefaults
---@field circles? string the column to show if --circles is absent
---@field zones? string[] columns of zones, outermost first

---@param map tw.Map
---@param args table
---@param zones string[]
---@return tw.Fill
local function fill_of(map, args, zones)
  local colour = args.colour or zones[1] or "location"
  if args.palette and not args.colour then
    command.wrong_usage("--palette needs --colour, the column that it shows")
  elseif colour == zones[1] and not args.palette then
    return tw.colour.zones(colour)
  end
  return colour == "location" and tw.colour.location()
    or colour:find("^#") and colour
    or fill_by_column(map, args)
end

---The usual layers of a layout: tiles, zone borders, circles and labels.
---@param layout tw.Layout
---@param args table with flags.picture
---@param defaults? tw.LayerDefaults
---@return tw.Layer[]
function command.layers(layout, args, defaults)
  check.value("tw.command.layers: the first argument", layout, "tw.Layout")
  defaults = check.options(
    "tw.command.layers",
    defaults,
    { circles = "string", zones = { "table", default = {} } }
  )
  local layers = { tw.draw.tiles(layout, { fill = fill_of(layout.map, args, defaults.zones) }) }
  for depth = #defaults.zones, 1, -1 do
    local paths = layout.map:texts(defaults.zones[1])
    for outer = 2, depth do
      for i, key in ipairs(layout.map:texts(defaults.zones[outer])) do
        paths[i] = paths[i] .. "\n" .. key
      end
    end
    layers[#layers + 1] = tw.draw.borders(
      layout,
      { by = paths, width = #defaults.zones > 1 and 4.5 / depth ^ 1.6 or nil }
    )
  end
  local circles = args.circles or defaults.circles ~= args.colour and defaults.circles or "none"
  layers[#layers + 1] = circles ~= "none" and tw.draw.circles(layout, { value = circles }) or nil
  if args.label ~= "none" then
    layers[#layers + 1] = tw.draw.labels(layout, { text = args.label })
    local innermost = defaults.zones[#defaults.zones]
    layers[#layers + 1] = innermost and tw.draw.labels(layout, { by = innermost, fallback = true })
  end
  return layers
end

---A figure with the flags' title, size and so on.
---@param args table with flags.picture
---@param description tw.FigureOptions layers or panels, and defaults for the flags
---@return tw.Figure
function command.figure(args, description)
  local chosen = {}
  for name in ("title subtitle source legend width background font"):gmatch("%S+") do
    chosen[name] = args[name]
  end
  return tw.figure(
    check.merge(check.value("tw.command.figure: the description", description, "table"), chosen)
  )
end

---@class tw.Result
---@field layout? tw.Layout
---@field figure? fun(): tw.Figure called only if a picture is wanted
---@field rows? (string|number)[][] what a .csv holds, with its header, if not the layout
---@field summary? string what is printed, if not the layout and its measures
---@field measures? table those of the layout by default
---@field extra? table more fields for --json

---Writes the outputs and prints the summary. Nothing is written unless all can be drawn.
---@param args table with flags.output
---@param result tw.Result
function command.finish(args, result)
  result = check.options("tw.command.finish", result, {
    layout = "tw.Layout",
    figure = "function",
    rows = "table",
    summary = "string",
    measures = "table|tw.Measures",
    extra = "table",
  })
  local layout, contents, figure = result.layout, {}, nil
  for i, path in ipairs(args.output) do
    files.check_output(path, FORMATS)
    if files.extension(path) == "csv" then
      contents[i] = result.rows and serialise.csv(result.rows) or layout and layout:csv()
    elseif result.figure then
      figure = figure or result.figure()
      contents[i] = files.about(path, figure.render, figure, files.extension(path))
    end
    if not contents[i] then
      command.wrong_usage("%s: this recipe writes no such file", path)
    end
  end
  local measures = result.measures or layout and layout:measure()
  for i, path in ipairs(args.output) do
    files.write(path, contents[i])
  end
  if not args.json then
    print(result.summary or ("%s\n%s"):format(layout, measures))
    if #args.output == 0 then
      report.note("nothing was saved: add -o map.png, or .svg, .pdf or .csv")
    end
    return
  end
  local timings = { total = host.clock() - progress.since }
  for label, seconds in pairs(check.merge(progress.timings, timings)) do
    timings[label] = math.floor(seconds * 1e4) / 1e4
  end
  local summary = {
    measures = measures,
    outputs = args.output,
    notes = report.notes,
    warnings = report.warnings,
    timings = timings,
  }
  if layout then
    summary.regions, summary.tile, summary.grid =
      layout.map.count, layout.tiles.tiling.name, layout.tiles.grid or nil
  end
  print(serialise.json(check.merge(summary, result.extra or {})))
end

return check.strict("tw.command", command)
