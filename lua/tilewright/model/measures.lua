-- The measures of a layout, each declared once. Measuring, costs and rankings all take their names
-- and directions from here, and man/measures.md defines them.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")

---@class tw.Measure
---@field name string
---@field better "high"|"low" one that is better high is at most 1
---@field line integer on which it is printed
---@field older? string[] other names that it has had
---@field counted? boolean whether it is a count of blunders

local measures = {}

---@type tw.Measure[]
measures.ALL = {
  { name = "loss", better = "low", line = 1 },
  { name = "adjacency", better = "high", line = 1, older = { "ADJ" } },
  { name = "false", better = "low", line = 1 },
  { name = "angle", better = "low", line = 1 },
  { name = "order", better = "high", line = 1, older = { "DIRA" } },
  { name = "shape", better = "high", line = 1, older = { "overlap" } },
  { name = "coast", better = "high", line = 1 },
  { name = "rough", better = "low", line = 1, older = { "roughness" } },
  { name = "broken", better = "low", line = 1 },
  { name = "holes", better = "low", line = 1 },
  { name = "location", better = "low", line = 2 },
  { name = "missing", better = "low", line = 2 },
  { name = "orientation", better = "low", line = 2 },
  { name = "fourier", better = "high", line = 2 },
  { name = "DIRN", better = "high", line = 2 },
  { name = "S", better = "low", line = 3, older = { "distortion" } },
  { name = "D", better = "high", line = 3, older = { "correlation" } },
  { name = "blunders", better = "low", line = 4, counted = true },
  { name = "stranger", better = "low", line = 4, counted = true },
  { name = "torn", better = "low", line = 4, counted = true },
  { name = "reversed", better = "low", line = 4, counted = true },
  { name = "beached", better = "low", line = 4, counted = true },
  { name = "buried", better = "low", line = 4, counted = true },
  { name = "fill", better = "high", line = 4 },
}

---@type table<string, tw.Measure>
local by_name = {}
for _, measure in ipairs(measures.ALL) do
  by_name[measure.name] = measure
  for _, name in ipairs(measure.older or {}) do
    by_name[name] = measure
  end
end

---The kinds of blunder, which are also the annealer's names for their graded forms.
---@type string[]
measures.FAULTS = {}
for _, measure in ipairs(measures.ALL) do
  if measure.counted and measure.name ~= "blunders" then
    table.insert(measures.FAULTS, measure.name)
  end
end

---The loss is the sum of these shortfalls, each times its weight.
---@type { [1]: string, [2]: number }[]
measures.LOSS = {
  { "adjacency", 1 },
  { "false", 1 / 2 },
  { "angle", 1 / 90 },
  { "order", 5 },
  { "shape", 1 / 2 },
  { "coast", 1 },
  { "rough", 1 / 10 },
}

---Those of a layout in which some regions have several tiles. The older names are those of the
---measures that they stand in for.
---@type tw.Measure[]
measures.MOSAIC = {
  by_name.loss,
  { name = "contacts", better = "high", line = 1, older = { "adjacency", "ADJ" } },
  by_name["false"],
  by_name.angle,
  { name = "shapes", better = "high", line = 1 },
  { name = "outline", better = "high", line = 1, older = { "shape", "overlap" } },
  by_name.coast,
  by_name.rough,
  by_name.broken,
  by_name.holes,
  by_name.S,
  by_name.D,
  by_name.fill,
}

---@type { [1]: string, [2]: number }[]
measures.MOSAIC_LOSS = {
  { "contacts", 1 },
  { "false", 1 },
  { "angle", 1 / 90 },
  { "shapes", 1 },
  { "outline", 1 / 2 },
  { "coast", 1 / 2 },
}

---@type table<string, tw.Measure>
local in_mosaic = {}
for _, measure in ipairs(measures.MOSAIC) do
  for _, name in ipairs({ measure.name, table.unpack(measure.older or {}) }) do
    in_mosaic[name] = measure
  end
end

---@param name string
---@return tw.Measure? measure that has this name in a mosaic, or stands in for it there
function measures.find_in_mosaic(name)
  return in_mosaic[name]
end

---@param name string
---@return tw.Measure measure as find_in_mosaic gives it; raises if there is none
function measures.of_mosaic(name)
  if not in_mosaic[name] then
    check.fail(
      "%q is no measure of a layout with several tiles for a region: choose from %s",
      name,
      table.concat(lists.field(measures.MOSAIC, "name"), ", ")
    )
  end
  return in_mosaic[name]
end

---The weighted sum of a mosaic's shortfalls.
---@param weights { [1]: string, [2]: number }[]
---@param value_of fun(name: string): number
---@return number
function measures.mosaic_loss(weights, value_of)
  local loss = 0
  for _, part in ipairs(weights) do
    local measure, value = in_mosaic[part[1]], value_of(part[1])
    loss = loss + part[2] * (measure and measure.better == "high" and 1 - value or value)
  end
  return loss
end

---Present and older names.
---@type string[]
measures.NAMES = check.keys(by_name)

---@param name string present or older
---@return tw.Measure?
function measures.find(name)
  return by_name[name]
end

---A value turned so that lower is better.
---@param name string
---@param value number
---@return number
function measures.shortfall(name, value)
  local measure = by_name[name]
  if measure and measure.better == "high" then
    return 1 - value
  end
  return value
end

---@param value_of fun(name: string): number
---@return number
function measures.loss(value_of)
  local loss = 0
  for _, part in ipairs(measures.LOSS) do
    loss = loss + part[2] * measures.shortfall(part[1], value_of(part[1]))
  end
  return loss
end

---Weights under the names that their taker knows, where they were given under another of a measure's.
---@param weights table<string, number>?
---@param measure_of table<string, string> for each name that it knows, the measure that it weighs
---@return table<string, number>
function measures.renamed(weights, measure_of)
  local given = check.value("the table of weights", weights, { "table", default = {} }) --[[@as table]]
  local known_as, renamed, given_as = {}, check.merge(given), {}
  for _, name in ipairs(check.keys(measure_of)) do
    known_as[measure_of[name]] = known_as[measure_of[name]] or name
  end
  for _, name in ipairs(check.keys(given)) do
    local known = name
    if not measure_of[name] and by_name[name] then
      known = known_as[by_name[name].name] or name
    end
    if given_as[known] then
      check.fail("the weights %q and %q are of one measure: give one", given_as[known], name)
    end
    given_as[known], renamed[name] = name, nil
    renamed[known] = given[name]
  end
  return renamed
end

return measures
