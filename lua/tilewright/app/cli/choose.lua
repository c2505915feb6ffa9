-- From the flags to tiles: which method, with which of its options.
local check = require("tilewright.base.check")
local derive = require("tilewright.app.cli.derive")
local errors = require("tilewright.app.cli.errors")
local lists = require("tilewright.base.lists")
local method_flags = require("tilewright.app.cli.method_flags")
local read_pairs = require("tilewright.io.read.pairs")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")
local tw = require("tilewright")

local choose = {}

---The tiling that --tile and --tile-aspect ask for.
---@param args table with flags.tiles
---@return tw.Tiling
---@usage tw.command.tiling(tw.params({ flags.tiles }, { "--tile", "hex", "--tile-aspect", "1.5" }))
function choose.tiling(args)
  check.value("tw.command.tiling: the argument", args, "table")
  return tw.tiling(args.tile, { aspect = rawget(args, "tile_aspect") })
end

---Only a new layout with one tile for each region has insets and a frame to choose.
---@param args table
---@param other string the flag that they cannot go with
local function refuse_framing(args, other)
  local given = derive.options(method_flags.flags, args)
  if given.insets or given.frame then
    errors.wrong_usage(
      "--%s is for a new layout with one tile for each region: leave out it or %s",
      given.insets and "insets" or "frame",
      other
    )
  end
end

---The options for the chosen method. A flag that it would ignore is wrong usage.
---@param args table
---@param method string
---@return table
local function options_of(args, method)
  for _, param in ipairs(method_flags.flags) do
    local methods = method_flags.methods_of[param[1]]
    if derive.given(param, args) ~= nil and not lists.index(methods, method) then
      errors.wrong_usage(
        "--%s is for --method %s, not for %s",
        param[1],
        table.concat(methods, " or "),
        method
      )
    end
  end
  return check.merge(derive.options(method_flags.flags, args), { tile = choose.tiling(args) })
end

---@param args table
---@return string method "auto" also when a layout is polished, and "a layout" when it is not
local function method_of(args)
  if args.layout and args.method then
    errors.wrong_usage("--layout and --method both say where the tiles come from: choose one")
  elseif args.polish and not args.layout then
    errors.wrong_usage("--polish needs --layout, the layout to improve")
  elseif rawget(args, "freeze") and not args.polish then
    errors.wrong_usage("--freeze needs --polish, which fits in the regions that a --layout lacks")
  elseif args.gaps and not args.group then
    errors.wrong_usage("--gaps needs --group, the column of the groups to set apart")
  end
  return args.layout and (args.polish and "auto" or "a --layout") or args.method or "compact"
end

---@param map tw.Map
---@param method string
---@param options table
---@param args table
---@return tw.Layout
---@return tw.Candidates?
local function by_method(map, method, options, args)
  if method == "compact" then
    return tw.arrange.spatial(map, tw.tiles.compact(map, options))
  end
  if options.cuts then
    for _, pair in ipairs(read_pairs(options.cuts, map, { "cut", "keep" })) do
      options[pair[3]] = options[pair[3]] or {}
      table.insert(options[pair[3]], pair)
    end
  end
  options.cuts = nil
  if method == "coherent" then
    options.parts = options.parts or args.group
  end
  local candidates = tw.candidates[method](map, options)
  return candidates:layout(args.pick), candidates
end

---Warns of the groups that lie in several pieces on one land mass.
---@param path string
---@param layout tw.Layout
---@param by string
local function warn_of_split_groups(path, layout, by)
  local groups, parts = layout.map:texts(by), {}
  for mass, regions in ipairs(layout.map:land_masses()) do
    for _, region in ipairs(regions) do
      parts[region] = mass .. " " .. groups[region]
    end
  end
  local pieces, split = layout:pieces(parts), {}
  for region, group in ipairs(groups) do
    if group ~= "" and pieces[parts[region]] > 1 then
      split[#split + 1] = group
    end
  end
  local _, _, names = lists.group(split)
  if #names > 0 then
    report.warn(
      "%s splits %s: %s\n  its tiles stay where they are: with the map, --polish joins each group",
      path,
      text.count(#names, "group"),
      text.list(names)
    )
  end
end

---Notes each move, unless most of a large layout has moved, as it does for gaps.
---@param layout tw.Layout
---@return tw.Layout
local function with_moves_noted(layout)
  if not layout.moves then
    return layout
  end
  local moved = lists.filter(layout.moves, function(move)
    return move.from ~= nil
  end)
  local count = ("moved %d of %s"):format(#moved, text.count(layout.map.count, "tile"))
  if #moved > math.max(layout.map.count / 2, 20) then
    report.note("%s: --json lists the moves", count)
    return layout
  end
  report.note("%s", #layout.moves > 0 and count .. "; cells are given as col,row" or count)
  for _, move in ipairs(layout.moves) do
    report.note("%s", move.text)
  end
  return layout
end

---The layout that the flags ask for. One from a file is changed only by --polish and --pin.
---@param map tw.Map
---@param args table with flags.tiles
---@return tw.Layout
---@return tw.Candidates? all that the method found, if it has candidates
---@usage tw.command.layout(map, tw.params({ flags.tiles }, { "--method", "compact" }))
function choose.layout(map, args)
  local method = method_of(check.value("tw.command.layout: the second argument", args, "table"))
  local options, steering =
    options_of(args, method), {
      pins = args.pin,
      group = args.group,
      gaps = args.gaps,
      importance = rawget(args, "importance"),
    }
  local reading = { tile = args.tile, aspect = rawget(args, "tile_aspect") }
  if args.polish then
    refuse_framing(args, "--polish")
    local start = tw.read_layout(args.layout, map, check.merge(reading, { partial = true }))
    steering.map, steering.freeze = map, rawget(args, "freeze")
    steering.weights, steering.effort = options.weights, options.effort
    return with_moves_noted(tw.polish(start, steering))
  elseif method == "auto" then
    return tw.auto(map, check.merge(options, steering))
  end
  local layout, candidates
  if args.layout then
    layout = tw.read_layout(args.layout, map, reading)
    if not args.pin then
      if args.gaps then
        report.warn("--layout moves no tile, so there are no new gaps: add --polish to make them")
      end
      if args.group then
        warn_of_split_groups(args.layout, layout, args.group)
      end
      return layout
    end
    return with_moves_noted(tw.steer(layout, steering))
  else
    layout, candidates = by_method(map, method, options, args)
  end
  return (args.pin or args.group) and tw.steer(layout, steering) or layout, candidates
end

---The layout with several tiles for a region that the flags ask for: a new one, or a --layout that
---is polished to the new counts.
---@param map tw.Map
---@param args table with flags.tiles and flags.mosaic
---@return tw.Layout
---@usage tw.command.mosaic(map, tw.params({ flags.tiles, flags.mosaic }, { "--weight", "population", "--per", "3e6" }))
function choose.mosaic(map, args)
  check.value("tw.command.mosaic: the second argument", args, "table")
  refuse_framing(args, "--weight")
  local counts = tw.apportion(map, args.weight, { per = args.per })
  local tuning = derive.options(method_flags.flags, args)
  local options = {
    pins = args.pin,
    group = args.group,
    gaps = args.gaps,
    importance = rawget(args, "importance"),
    weights = tuning.weights,
    effort = tuning.effort,
  }
  if rawget(args, "freeze") then
    errors.wrong_usage("--freeze is for layouts with one tile for each region, not for --weight")
  elseif not args.layout then
    return tw.mosaic(map, counts, check.merge(options, { tile = choose.tiling(args) }))
  end
  local start = tw.read_layout(
    args.layout,
    map,
    { tile = args.tile, aspect = rawget(args, "tile_aspect"), partial = true }
  )
  return tw.polish(start, check.merge(options, { map = map, counts = counts }))
end

---The tiles that the flags ask for.
---@param map tw.Map
---@param args table with flags.tiles
---@return tw.Tiles
---@usage tw.command.tiles(map, tw.params({ flags.tiles }, { "--grid", "9x6" }))
function choose.tiles(map, args)
  check.value("tw.command.tiles: the second argument", args, "table")
  if method_of(args) == "compact" and not (args.pin or args.group) then
    return tw.tiles.compact(map, options_of(args, "compact"))
  end
  return choose.layout(map, args).tiles
end

return choose
