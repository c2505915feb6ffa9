-- tilewright tiles: choose the tiles, then give each region the one nearest to its place.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Draws a grid map: one tile for each region, as near to its true place as can be.",
  {
    "map",
    type = "file",
    positional = true,
    help = command.flags.map[1].help .. "; not needed to draw a --layout",
  },
  command.flags.map,
  {
    section = "Tiles",
    {
      "method",
      value = "M",
      choices = tw.tiles.methods,
      default_text = "auto; compact with --grid or --align; centroid with --candidates, --pick or --steps",
      help = "where the tiles come from",
    },
    {
      "candidates",
      type = "integer",
      min = 1,
      max = 100,
      help = "draw a sheet of the N best layouts, with what makes up each one's score",
    },
    {
      "colour-cost",
      value = "NAME",
      help = "colour a candidate's tiles by their share of one cost, such as location, adjacency or orientation",
    },
    { "steps", type = "boolean", help = "draw the method's steps beside the layout" },
  },
  command.flags.mosaic,
  command.flags.tiles,
  command.flags.picture,
  command.flags.output,
  examples = {
    "tilewright tiles states.shp --tile hex --label state -o states.png",
    "tilewright tiles states.shp --data states.csv --colour income -o income.svg",
    "tilewright tiles states.shp --data states.csv --weight population --per 700000 -o seats.png",
    "tilewright tiles states.shp --method snake --candidates 12 -o sheet.png",
    "tilewright tiles --layout wards.hexjson -o wards.png -o wards.geojson",
  },
})

local has_workings = args.candidates or args.steps or args.pick or args.colour_cost
if not (args.map or args.layout) then
  command.wrong_usage(
    "MAP is missing: name a map, or a --layout to draw\n  see tilewright tiles --help"
  )
elseif not args.map and (args.polish or args.pin or args.gaps or args.weight) then
  command.wrong_usage("a layout can only be changed with its map: name that too")
elseif args.candidates and args.steps then
  command.wrong_usage("--candidates and --steps are different pictures: choose one")
elseif args.colour_cost and (args.colour or args.pin or args.group) then
  command.wrong_usage(
    "--colour-cost colours a candidate as the method made it: leave out --colour, --pin and --group"
  )
elseif args.per and not args.weight then
  command.wrong_usage("--per needs --weight, the column that it divides")
elseif args.weight and (has_workings or (args.method or "auto") ~= "auto") then
  command.wrong_usage("--weight makes a mosaic of its own: leave out --method and --candidates")
elseif args.weight and args.layout and not args.polish then
  command.wrong_usage("--weight changes the tiles of a --layout only with --polish: add that")
elseif not (args.layout or args.method) then
  args.method = (args.grid or args.align ~= "spread") and "compact"
    or has_workings and "centroid"
    or "auto"
end
if args.importance and not (args.weight or args.polish or args.method == "auto") then
  command.wrong_usage("--importance weighs a search: it is for --method auto and for --polish")
elseif has_workings and (args.layout or args.method == "compact" or args.method == "auto") then
  local names = tw.tiles.methods -- of which the first two are auto and compact
  local others = table.concat(names, ", ", 3, #names - 1)
  command.wrong_usage("candidates and steps are those of --method %s or %s", others, names[#names])
end

local map = command.read(args)
local layout, candidates
if args.weight then
  layout = command.mosaic(map, args)
elseif not args.map then
  layout = command.layout(
    map,
    { layout = args.layout, tile = args.tile, tile_aspect = args.tile_aspect, group = args.group }
  )
else
  layout, candidates = command.layout(map, args)
end
local steered = args.pin or args.group
local shown = candidates and math.min(args.candidates or 0, #candidates) or 0

-- A single cost can lie on a few regions, so the sheet's one scale reaches its largest share.
local top_percent = 250 / map.count
if args.colour_cost then
  top_percent = 100 / map.count
  for rank = 1, math.max(shown, 1) do
    for _, share in ipairs(candidates[rank]:shares(args.colour_cost)) do
      top_percent = math.max(top_percent, 100 * share)
    end
  end
end

---@param candidate tw.Candidate?
---@return tw.Layer[]
local function layers_of(candidate)
  local function cost()
    if not candidate then
      return tw.colour.sequential(
        layout:measure({ only = { "loss" }, regions = true }).regions.loss,
        { palette = "ember", title = "Loss" }
      )
    end
    local shares = candidate:shares(args.colour_cost)
    for region, share in ipairs(shares) do
      shares[region] = 100 * share
    end
    local domain = args.candidates and { 0, top_percent }
    local title = args.colour_cost and ("Share of the %s cost, %%"):format(args.colour_cost)
    return tw.colour.sequential(
      shares,
      { palette = "ember", domain = domain, title = title or "Share of the cost, %" }
    )
  end
  return command.layers(
    candidate and candidate:layout() or layout,
    args,
    { cost = cost, fill = args.colour_cost and "cost", zones = { args.group } }
  )
end

---@return tw.FigureOptions
local function contact_sheet()
  local sheet = {}
  args.label = args.label or (shown > 4 or map.count > 60) and "none" or nil
  for rank = 1, shown do
    local candidate, costs = candidates[rank], {}
    for i, cost in ipairs(candidate.costs) do
      costs[i] = ("%s\u{a0}%.2f"):format(cost.name, cost.value)
    end
    local panel = layers_of(candidate)
    panel.title, panel.subtitle =
      ("%d: score %.3f"):format(rank, candidate.score), table.concat(costs, ", ")
    panel[#panel + 1] = tw.draw.costs(candidate, { max = candidates[shown].score })
    sheet[rank] = tw.panel(panel)
  end
  return sheet
end

---@return tw.Figure
local function figure()
  local picked = candidates and candidates:pick(args.pick)
  local page = args.candidates and contact_sheet()
    or args.steps and picked:panels()
    or layers_of(not steered and picked or nil)
  if args.steps then
    local last = layers_of(not steered and picked or nil)
    last.title = "The layout"
    page[#page + 1] = tw.panel(last)
    page.columns = #page == 3 and 3 or nil
  end
  if not (args.map or args.colour or args.group) then
    args.legend = "none" -- without a map, the key would only repeat the layout
  end
  return command.figure(args, page)
end

local measurable = args.map ~= nil
local only = nil
if not measurable then
  only = { "fill" }
elseif args.method == "compact" then
  only = { "S" }
end
local measures = layout:measure({ only = only })
if not (args.weight or args.method == "compact" or args.layout and not args.polish) then
  command.warn_of_blunders(layout, args)
end
local lines, ranked = { tostring(layout), measurable and tostring(measures) or nil }, {}
for rank = 1, shown do
  local candidate = candidates[rank]
  lines[#lines + 1] = tostring(candidate)
  ranked[rank] = { score = candidate.score, costs = candidate.costs, options = candidate.options }
end
if shown > 0 then
  lines[#lines + 1] = "(candidates' location: from the centroids as the method moved them)"
end
if shown < (args.candidates or 0) then
  tw.note("there are only %s", candidates)
end

command.finish(args, {
  layout = layout,
  figure = figure,
  measures = measures,
  summary = table.concat(lines, "\n"),
  extra = {
    method = args.method,
    candidates = ranked[1] and ranked,
    location_from = measures.location_from,
  },
})
