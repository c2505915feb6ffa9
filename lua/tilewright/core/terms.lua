-- The terms of a cost, as tilewright.core.anneal takes them and as its two kernels do.
local arguments = require("tilewright.core.arguments")
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local measures = require("tilewright.model.measures")
local text = require("tilewright.base.text")

---One term of a cost: a mean over the regions, or over the pairs whose tiles share a side.
---@class tw.CostTerm
---@field kind string "displacement", "distortion", "correlation", "places" or "pairs"; for `move`, also a measure such as "adjacency" or "loss"
---@field weight? number 1 by default
---@field sites? tw.Point[] for "displacement" and "distortion": where each region belongs, in tile widths
---@field values? (number|false)[] for "correlation", which is better high, and so wants a negative weight
---@field price? fun(region: integer, other: any): number for "places", of a region on a tw.Tile; for "pairs", of a region beside the same or a later one

local terms = {}

---The field that each mean needs.
local NEEDS = {
  displacement = "sites",
  distortion = "sites",
  correlation = "values",
  places = "price",
  pairs = "price",
}

---The measures that the kernel of moving tiles knows, each with its unit there.
local UNITS = {
  adjacency = 1,
  ["false"] = 1,
  angle = 90,
  order = 1,
  shape = 1,
  coast = 1,
  rough = 1,
  missing = 1,
  orientation = 1,
  DIRN = 1,
}

local MEANS = check.keys(NEEDS)
local ALL_KINDS = check.keys(check.merge(NEEDS, { loss = true }))
for _, name in ipairs(measures.NAMES) do
  if UNITS[measures.find(name).name] then
    table.insert(ALL_KINDS, name)
  end
end
local TYPES = { sites = "table", values = "table", price = "function" }
local WEIGHT = { "number", default = 1, min = -1e12, max = 1e12 }

---The most means in a problem, and the most entries in a table of prices.
local MOST_MEANS, MOST_PRICES = 16, 16000000

---@class tw.TermList the terms of one problem
---@field tiles tw.Tiles that may be used
---@field count integer of regions
---@field kinds string[] that are allowed
---@field sites? tw.Point[]
---@field means table[]
---@field losses table<string, table<string, number>> each measure's "weight" and "limit_weight"

---@param tiles tw.Tiles
---@param count integer
---@param moving? boolean
---@return tw.TermList
function terms.new(tiles, count, moving)
  return {
    tiles = tiles,
    count = count,
    kinds = moving and ALL_KINDS or MEANS,
    means = {},
    losses = { weight = {}, limit_weight = {} },
  }
end

---Asks for every price ahead, since no kernel calls back.
---@param list tw.TermList
---@param where string
---@param term tw.CostTerm
---@return number[]
local function prices_of(list, where, term)
  local paired, prices = term.kind == "pairs", {}
  local others = paired and lists.range(list.count) or list.tiles.cells
  if list.count * #others > MOST_PRICES then
    local size, most = text.number(list.count * #others), text.number(MOST_PRICES)
    check.fail("%s: price would be asked %s times, over the limit of %s", where, size, most)
  end
  for region = 1, list.count do
    for k, other in ipairs(others) do
      local price = paired and k < region and prices[(k - 1) * #others + region]
        or term.price(region, other)
      if not (type(price) == "number" and math.abs(price) <= 1e100) then
        local what = ("%s: what price returns for region %d"):format(where, region)
        arguments.refuse(what, "a finite number", price)
      end
      prices[#prices + 1] = price
    end
  end
  return prices
end

---@param list tw.TermList
---@param where string
---@param term tw.CostTerm
---@return table mean as the kernels take it, without its weight
local function mean_of(list, where, term)
  local mean = { kind = term.kind }
  if term.sites then
    if list.sites and not rawequal(list.sites, term.sites) then
      check.fail("%s: sites must be the same list in every term", where)
    end
    list.sites = arguments.points(where .. ": sites", term.sites, list.count)
  elseif term.values then
    mean.values = arguments.values(where .. ": values", term.values, list.count)
  else
    mean.classes, mean.class_of = list.count, lists.range(list.count)
    mean.table = prices_of(list, where, term)
  end
  return mean
end

---Checks terms, and adds them to the objective or to the constraint.
---@param list tw.TermList
---@param where string
---@param given tw.CostTerm[]
---@param role "weight"|"limit_weight"
function terms.add(list, where, given, role)
  if check.kind(given) == "table" and rawget(given, "kind") then
    check.fail("%s must be a list of terms: put braces around this one", where)
  end
  local kind_rule = { "string", required = true, choices = list.kinds }
  for i = 1, arguments.list(where, given, "terms") do
    local place = ("%s[%d]"):format(where, i)
    local kind =
      check.value(place .. ": kind", check.value(place, given[i], "table").kind, kind_rule)
    local rules, needed = { kind = kind_rule, weight = WEIGHT }, NEEDS[kind]
    if needed then
      rules[needed] = { TYPES[needed], required = true }
    end
    local term = check.options(place, given[i], rules)
    if not needed then
      local weights = list.losses[role]
      for _, part in ipairs(kind == "loss" and measures.LOSS or { { measures.find(kind).name, 1 } }) do
        weights[part[1]] = (weights[part[1]] or 0) + term.weight * part[2] * UNITS[part[1]]
      end
    elseif #list.means == MOST_MEANS then
      check.fail("%s is one term too many: a problem has at most %d means", place, MOST_MEANS)
    else
      local mean = mean_of(list, place, term)
      mean[role] = term.weight
      table.insert(list.means, mean)
    end
  end
end

---The tiles and the means on them, as the kernels take them.
---@param list tw.TermList
---@return table
function terms.arena(list)
  return {
    tiles = list.tiles.cells,
    sides = list.tiles:_pairs(),
    uneven = list.tiles.tiling.uneven and list.tiles.tiling or nil,
    origin = list.tiles.origin,
    sites = list.sites or lists.fill(list.count, { x = 0, y = 0 }),
    terms = list.means,
  }
end

return terms
