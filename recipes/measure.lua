-- tilewright measure: how well a layout from a file keeps its map.
local tw = require("tilewright")
local command = tw.command

local args = tw.params({
  about = "Prints the measures of a layout, and names its blunders. A .csv output holds the measures "
    .. "for each region. A picture shows each region's loss, or the measure that --colour names.",
  command.flags.map,
  {
    section = "Layout",
    {
      "layout",
      type = "file",
      required = true,
      help = "the layout file to measure",
    },
    {
      "value",
      type = "column",
      value = "A,B,C",
      help = "also measure D, on these columns of numbers or categories. A=2 doubles a column's weight",
    },
    { "tile", like = "tw.ReadLayoutOptions" },
    { "align", like = "tw.ReadLayoutOptions" },
    { "all", type = "boolean", help = "list every blunder, and not only the first ten" },
    { "each", type = "boolean", help = "with --json, also give each region's measures" },
  },
  command.flags.picture,
  command.flags.output,
  examples = { "tilewright measure states.shp --layout layout.csv -o regions.csv -o loss.png" },
})

local LISTED = 10

local colour = args.colour or "cost"
args.colour = nil -- it may name a measure, and no column
local map = command.read(args)
local layout = tw.read_layout(args.layout, map, { tile = args.tile, align = args.align })
local measures = layout:measure({ value = args.value, regions = true })
local regions = measures.regions
measures.regions = nil

local names = {}
for name in pairs(regions) do
  names[#names + 1] = name ~= "loss" and name or nil
end
table.sort(names)
table.insert(names, 1, "loss")
local rows, each = { { "id", "name", table.unpack(names) } }, {}
for region, id in ipairs(map.ids) do
  rows[region + 1], each[region] = { id, map.names[region] }, { id = id }
  for _, name in ipairs(names) do
    local value = regions[name][region]
    if math.type(value) == "float" then
      value = tonumber(("%.4f"):format(value))
    end
    table.insert(rows[region + 1], value)
    each[region][name] = value or nil
  end
end

local cases, blamed = {}, {}
if not layout.weighted then
  cases, blamed = layout:blunders()
end

---@param positions integer[]
---@param labels string[] each region's id or name
---@return string[]
local function named(positions, labels)
  local found = {}
  for i, region in ipairs(positions) do
    found[i] = labels[region]
  end
  return found
end

---@return string
local function summary()
  local lines, most = { tostring(layout), tostring(measures) }, args.all and math.huge or LISTED
  if #cases > 0 then
    lines[#lines + 1] = ""
  end
  if #blamed > 0 then
    local first = table.concat(named(blamed, map.names), "; ", 1, math.min(#blamed, most))
    local rest = #blamed > most and ("; and %d more"):format(#blamed - most) or ""
    lines[#lines + 1] = "To blame: " .. first .. rest
  end
  for i = 1, math.min(#cases, most) do
    local case = cases[i]
    lines[#lines + 1] = ("  %-8s  %s%s"):format(
      case.kind,
      case.text,
      case.gross and " (gross)" or ""
    )
  end
  if #cases > most then
    lines[#lines + 1] = ("  and %d more: --all lists them"):format(#cases - most)
  end
  return table.concat(lines, "\n")
end

local listed = {}
for i, case in ipairs(cases) do
  listed[i] =
    { kind = case.kind, ids = named(case.regions, map.ids), text = case.text, gross = case.gross }
end

---@return tw.Figure
local function figure()
  local is_measure = regions[colour] ~= nil
  for _, column in ipairs(map.columns) do
    is_measure = is_measure and column ~= colour
  end
  local shown = is_measure and colour or "loss"
  args.colour = is_measure and "cost" or colour
  local function cost()
    if shown == "blunders" then
      local verdicts = {}
      for region, count in ipairs(regions.blunders) do
        verdicts[region] = count > 0 and "to blame" or "others"
      end
      local colours = { ["to blame"] = "#c8402f", others = "#dddddd" }
      return tw.colour.categorical(verdicts, { colours = colours, title = "Blunders" })
    end
    local title = shown:gsub("^%l", string.upper)
    return tw.colour.sequential(regions[shown], { palette = "ember", title = title })
  end
  return command.figure(args, command.layers(layout, args, { cost = cost }))
end

command.finish(args, {
  layout = layout,
  measures = measures,
  rows = rows,
  printed = true,
  summary = summary(),
  extra = {
    each = args.each and each or nil,
    location_from = measures.location_from,
    cases = listed,
    blamed = named(blamed, map.ids),
  },
  figure = figure,
})
