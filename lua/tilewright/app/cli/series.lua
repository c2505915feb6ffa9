-- From the flags to a steady series, and its files: one for each time, small multiples, or a
-- figure that moves through the times.
local check = require("tilewright.base.check")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
local formats = require("tilewright.io.formats")
local layers = require("tilewright.app.cli.layers")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local shared = require("tilewright.base.shared")
local times = require("tilewright.model.map.times")
local tw = require("tilewright")

local series = {}

---Small multiples of more times than this have no room for labels.
local MOST_LABELLED = 9

---Whether the flags ask for a series. Raises if they do so only in part.
---@param map tw.Map
---@param args table with flags.hybrid and flags.series
---@return boolean
---@usage tw.command.is_series(map, { value = "high" })
function series.is_wanted(map, args)
  check.value("tw.command.is_series: the first argument", map, "tw.Map")
  check.value("tw.command.is_series: the second argument", args, "table")
  if args.time and times.varies(map, args.value) then
    return true
  elseif args.times or args.price then
    errors.wrong_usage(
      "--times and --price are for a series: give --time, and a --value that changes with it"
    )
  end
  return false
end

---@param args table
local function check_usage(args)
  if args.from == "data" then
    errors.wrong_usage("a series counts its slack from the spatial layout: leave out --from data")
  end
  for _, path in ipairs(args.output) do
    local format = formats.check_output(path, "save_figure", "save_layout")
    if format.save_layout and files.extension(path) ~= "csv" and not path:find("{time}") then
      errors.wrong_usage("%s: such a file holds one layout: put {time} in its name", path)
    end
  end
  if not args.slack then
    report.note("without --slack every time has the spatial layout: try --slack 0.3")
  end
end

---@param steps tw.SeriesStep[]
---@param name string
---@return boolean
local function has_both_signs(steps, name)
  local low, high = 0, 0
  for _, step in ipairs(steps) do
    local known = lists.known(step.layout.map:values(name))
    low, high = math.min(low, known[1] or 0), math.max(high, known[#known] or 0)
  end
  return low < 0 and high > 0
end

---The flags, with one column as the colour, and one kind of palette for all times.
---@param steps tw.SeriesStep[]
---@param args table
---@return table
local function with_colour(steps, args)
  local map, chosen = steps[1].layout.map, setmetatable(check.merge(args), getmetatable(args))
  local profile = map:profile(args.value)
  if not (args.colour or profile[2] or args.values or args.glyph) then
    chosen.colour = profile[1].name
  end
  local is_quantity = lists.index(map.columns, chosen.colour) and not map:is_category(chosen.colour)
  if is_quantity and args.scale == "auto" and has_both_signs(steps, chosen.colour) then
    chosen.palette = args.palette or "blue-red"
  end
  return chosen
end

---@param step tw.SeriesStep
---@param args table
---@return tw.Layer[]
local function layers_of(step, args)
  return layers.usual(step.layout, args, { value = args.value, zones = { args.group } })
end

---@param steps tw.SeriesStep[]
---@param args table
---@return tw.Figure
local function small_multiples(steps, args)
  args = setmetatable(check.merge(args), getmetatable(args))
  if #steps > MOST_LABELLED then
    args.label = args.label or "none"
  end
  return layers.figure(
    args,
    lists.map(steps, function(step)
      local drawn = layers_of(step, args)
      if lists.index(lists.field(drawn, "name"), "glyphs") then -- each time has its own average
        local titled = setmetatable(check.merge(args), getmetatable(args))
        titled.legend_title = (args.legend_title or "The average glyph") .. ", " .. step.time
        drawn = layers_of(step, titled)
      end
      return tw.panel(check.merge(drawn, { title = step.time }))
    end)
  )
end

---@param steps tw.SeriesStep[]
---@param args table
---@return tw.Figure
local function through_time(steps, args)
  local stages = lists.map(steps, function(step)
    return { step.layout, title = step.time, figure = layers.figure(args, layers_of(step, args)) }
  end)
  return layers.figure(args, check.merge(layers_of(steps[1], args), { stages = stages }))
end

---@param steps tw.SeriesStep[]
---@return tw.Result
local function measures_of(steps)
  local rows, lines, listed = { { "time", "S", "D", "moved" } }, {}, {}
  for i, step in ipairs(steps) do
    rows[i + 1] = { step.time, step.S, step.D, step.moved }
    listed[i] = { time = step.time, S = step.S, D = step.D, moved = step.moved }
    lines[i] = ("%s  S %7.4f  D %7.4f  moved %d"):format(table.unpack(rows[i + 1]))
  end
  local means = {
    S = lists.sum(lists.field(steps, "S")) / #steps,
    D = lists.sum(lists.field(steps, "D")) / #steps,
    moved = lists.sum(lists.field(steps, "moved")) / math.max(#steps - 1, 1),
  }
  local count = steps[1].layout.map.count
  local format = "mean  S %7.4f  D %7.4f  moved %.1f of %d regions at a step"
  lines[#lines + 1] = format:format(means.S, means.D, means.moved, count)
  return {
    rows = rows,
    summary = table.concat(lines, "\n"),
    measures = means,
    extra = { series = listed, regions = count },
  }
end

---Lays out the series that the flags ask for.
---@param map tw.Map
---@param tiles tw.Tiles
---@param args table with flags.hybrid, flags.series, flags.arranged, flags.picture and flags.output
---@param options tw.SeriesOptions but for the slack, times and price
---@return tw.Result result for tw.command.finish
---@usage tw.command.series(map:join(tw.sample("us-incomes.csv"), { key = "fips", time = "year" }), tiles, tw.params({ flags.hybrid, flags.series, flags.arranged, flags.picture, flags.output }, { "--value", "income", "--times", "2000", "--slack", "0" }), { value = "income", swaps = 1e3 })
function series.result(map, tiles, args, options)
  check.value("tw.command.series: the third argument", args, "table")
  check.value("tw.command.series: the fourth argument", options, "table")
  check_usage(args)
  local flagged = { slack = args.slack, times = args.times, price = args.price }
  local steps = tw.arrange.series(map, tiles, check.merge(options, flagged))
  args = with_colour(steps, args)
  local on_one_scale = shared.across(function()
    small_multiples(steps, args)
  end)
  local result = measures_of(steps)
  function result.figure(moving)
    return on_one_scale(moving and steps[2] and through_time or small_multiples, steps, args)
  end
  result.times = lists.map(steps, function(step)
    local function figure()
      return layers.figure(
        args,
        { tw.panel(check.merge(layers_of(step, args), { title = step.time })) }
      )
    end
    return {
      time = step.time,
      layout = step.layout,
      figure = function()
        return on_one_scale(figure)
      end,
    }
  end)
  return result
end

return series
