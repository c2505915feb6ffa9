-- tw.command: the steps that the built-in commands share, each driven by a group of flags.
local check = require("tilewright.base.check")
local derive = require("tilewright.app.cli.derive")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
local flags = require("tilewright.app.cli.flags")
local formats = require("tilewright.io.formats")
local host = require("tilewright.native.host")
local io_options = require("tilewright.io.options")
local layers = require("tilewright.app.cli.layers")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local run = require("tilewright.base.run")
local serialise = require("tilewright.base.serialise")
local times = require("tilewright.model.map.times")
local tw = require("tilewright")

---@class tw.command
local command = {
  flags = flags,
  tiling = require("tilewright.app.cli.choose").tiling,
  tiles = require("tilewright.app.cli.choose").tiles,
  layout = require("tilewright.app.cli.choose").layout,
  mosaic = require("tilewright.app.cli.choose").mosaic,
  glyphs = require("tilewright.app.cli.glyphs").options,
  is_series = require("tilewright.app.cli.series").is_wanted,
  series = require("tilewright.app.cli.series").result,
  fill = layers.fill,
  layers = layers.usual,
  figure = layers.figure,
  warn_of_blunders = require("tilewright.app.cli.blunders").warn,
  wrong_usage = errors.wrong_usage,
}

local READING, JOINING = derive.flags(io_options.read), derive.flags(io_options.join)
local SAVING = derive.flags(io_options.save)
local RENDERING = derive.flags(require("tilewright.output.options").render)

---@param args table
local function check_outputs(args)
  for _, path in ipairs(rawget(args, "output") or {}) do
    local ok, problem = pcall(formats.check_output, path, "save_figure", "save_layout")
    if not ok then
      errors.exit(problem:find("extension must") and 2 or 1, problem)
    end
  end
end

---The options of tw.read.
---@param args table with flags.reading
---@return tw.ReadOptions
---@usage tw.read(args.map, tw.command.reading(args))
function command.reading(args)
  check.value("tw.command.reading: the arguments", args, "table")
  local options, has_tables = derive.options(READING, args), (rawget(args, "data") or {})[1]
  options.crs = args.crs or rawget(args, "align") == "none" and "planar" or nil
  if has_tables then
    options.name = args.name and false -- the names may be a column of a table
    options.header = nil
  else
    options.layer = args.layer or args.sheet
  end
  return options
end

---Reads the map and joins its tables. Outputs are checked now, before any long work.
---@param args table with flags.map
---@return tw.Map
---@usage tw.command.read(args)
function command.read(args)
  check.value("tw.command.read: the arguments", args, "table")
  check.value("tw.command.read: the arguments' map", args.map or rawget(args, "layout"), "string")
  for _, flag in ipairs({ "key", "on" }) do
    if #args[flag] > 1 and #args[flag] ~= #args.data or #args[flag] > #args.data then
      command.wrong_usage(
        "--%s is for a --data table: give one for all tables, or one for each, and two columns as A,B",
        flag
      )
    end
  end
  if args.time and #args.data == 0 then
    command.wrong_usage("--time names a column of a long table: give that as --data")
  end
  check_outputs(args)
  local map = args.map
      and tw.read(args.map, check.merge(command.reading(args), { _lenient = true }))
    or tw.read_layout(args.layout, nil, { tile = args.tile }).map
  local later = args.map and map._later or args.where
  local applied = {}
  for i, path in ipairs(args.data) do
    local options = derive.options(JOINING, args)
    options._offered, options.time = later, i == #args.data and args.time or nil
    options.key, options.on = args.key[i] or args.key[1], args.on[i] or args.on[1]
    map = map:join(path, options)
    applied = check.merge(applied, map._applied)
  end
  local on_regions = {}
  for _, condition in ipairs(later) do
    if not applied[condition] then
      on_regions[#on_regions + 1] = condition
    end
  end
  map = on_regions[1] and map:filter(on_regions) or map
  map = args.name and map:with_names(args.name) or map
  local first_time = times.all(map)[1]
  layers.check_columns(first_time and times.at(map, first_time) or map, args)
  check_outputs(args)
  return map
end

---Beyond so many regions, counting blunders takes seconds, where the layout may take less than one.
local MOST_COUNTED = 5000

---@param measures table
---@param layout tw.Layout
---@return table measures with fill, and with blunders where they can be counted quickly
local function with_blunders(measures, layout)
  local only = { "fill" }
  if not layout.weighted and layout.map.count <= MOST_COUNTED then
    only[2] = "blunders"
  end
  return check.merge(measures, layout:measure({ only = only }))
end

---@class tw.Result
---@field layout? tw.Layout
---@field map? tw.Map what a .geojson, .topojson, .shp or .csv holds, if there is no layout
---@field figure? fun(moving: boolean): tw.Figure called if a picture is wanted, or a page or animation
---@field glyphs? boolean a .csv lists the figure's glyphs
---@field rows? (string|number)[][] what a .csv holds, with its header, if not the layout
---@field summary? string what is printed, if not the layout and its measures
---@field measures? table the layout's S and D by default
---@field printed? boolean the summary is the result, so no file need be written
---@field times? tw.Result[] each with its `time`: an output with {time} in its name is written for each
---@field time? string
---@field extra? table more fields for --json

---@param pending { [1]: string, [2]: string }[] paths and their bytes, which is added to
---@param path string
---@param args table
---@param result tw.Result
---@param figures table<boolean, tw.Figure> those made so far, by whether they move
local function add_files(pending, path, args, result, figures)
  local layout = result.layout
  local format = formats.check_output(path, "save_figure", "save_layout")
  local is_csv = files.extension(path) == "csv"
  if (not format.save_layout or is_csv and result.glyphs) and result.figure then
    local moving = format.moves or files.numbered(path) ~= nil
    figures[moving] = figures[moving] or result.figure(moving)
    local own = figures[moving]:_files(path, derive.options(RENDERING, args))
    table.move(own, 1, #own, #pending + 1, pending)
  elseif is_csv and result.rows then
    pending[#pending + 1] = { path, serialise.csv(result.rows) }
  elseif layout and format.save_layout then
    local own = layout:_files(path, derive.options(SAVING, args))
    table.move(own, 1, #own, #pending + 1, pending)
  elseif result.map and format.save_map then
    local written = formats.files(path, "save_map", result.map, {})
    table.move(written, 1, #written, #pending + 1, pending)
  else
    command.wrong_usage("%s: such a file needs a layout of tiles, and there is none here", path)
  end
end

---Writes the outputs and prints the summary. Nothing is written unless all can be drawn.
---@param args table with flags.output
---@param result tw.Result
---@usage tw.command.finish(args, { layout = layout, printed = true })
function command.finish(args, result)
  result = check.options("tw.command.finish", result, {
    layout = "tw.Layout",
    map = "tw.Map",
    figure = "function",
    rows = "table",
    summary = "string",
    measures = "table|tw.Measures",
    extra = "table",
    printed = "boolean",
    glyphs = "boolean",
    times = "table",
  })
  local layout, pending, figures, outputs = result.layout, {}, {}, {}
  if run.current.dry then -- a batch wants only the figure
    return result.figure and run.current.drawing(result.figure(false))
  end
  for _, path in ipairs(args.output) do
    if result.times and path:find("{time}") then
      for _, part in ipairs(result.times) do
        local label = part.time:gsub("[/\\:%%]", "-")
        outputs[#outputs + 1] = path:gsub("{time}", label)
        add_files(pending, outputs[#outputs], args, part, {})
      end
    else
      outputs[#outputs + 1] = path
      add_files(pending, path, args, result, figures)
    end
  end
  local measures = result.measures or layout and layout:measure({ only = { "S", "D" } }) or nil
  if args.json and layout and measures and next(measures) and not measures.fill then
    measures = with_blunders(measures, layout)
  end
  files.write_all(pending)
  if not args.json then
    run.print(result.summary or tostring(layout) .. (measures and "\n" .. tostring(measures) or ""))
    if #args.output == 0 and not (result.printed or run.current.writing) then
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
    outputs = outputs,
    notes = report.notes,
    warnings = report.warnings,
    timings = timings,
  }
  if layout then
    summary.regions, summary.tile, summary.grid =
      layout.map.count, layout.tiles.tiling.name, layout.tiles.grid or nil
    summary.moves = layout.moves or nil
  end
  run.print(serialise.json(check.merge(summary, result.extra or {})))
end

return check.strict("tw.command", command)
