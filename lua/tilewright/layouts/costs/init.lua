-- tw.cost: what the annealer weighs. Costs add, subtract and scale like numbers, and each term is
-- a mean, over the regions or over the pairs of regions whose tiles share a side.
local check = require("tilewright.base.check")
local core = require("tilewright.native.anneal")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---@class tw.Term
---@field weight number
---@field tabulate fun(layout: tw.Layout): table the term as the core takes it

---A mean over a layout. Costs add, subtract and scale like numbers, up to 16 terms.
---@class tw.Cost
---@field package _terms tw.Term[]
---@operator add(tw.Cost): tw.Cost
---@operator sub(tw.Cost): tw.Cost
---@operator mul(number): tw.Cost
---@operator div(number): tw.Cost
---@operator unm: tw.Cost
local Cost = check.class("tw.Cost")

---The most entries in a table of costs: 400 MB while it is being built.
local MAX_TABLE = 16000000

---@param tabulate fun(layout: tw.Layout): table
---@return tw.Cost
local function single(tabulate)
  return setmetatable({ _terms = { { weight = 1, tabulate = tabulate } } }, Cost)
end

function Cost.__mul(a, b)
  if type(a) == "number" then
    a, b = b, a
  end
  check.value("the factor of a cost", b, "number")
  local terms = lists.fill(#a._terms, function(i)
    return { weight = a._terms[i].weight * b, tabulate = a._terms[i].tabulate }
  end)
  return setmetatable({ _terms = terms }, Cost)
end

function Cost.__div(a, b)
  return a * (1 / check.value("the divisor of a cost", b, "number"))
end

function Cost.__unm(a)
  return a * -1
end

function Cost.__add(a, b)
  local terms = {}
  for _, part in ipairs({ a, b }) do
    check.value("what is added to a cost", part, "tw.Cost")
    table.move(part._terms, 1, #part._terms, #terms + 1, terms)
  end
  return setmetatable({ _terms = terms }, Cost)
end

function Cost.__sub(a, b)
  return a + -check.value("what is subtracted from a cost", b, "tw.Cost")
end

---The problem as the core takes it.
---@package
---@param layout tw.Layout
---@param limit? tw.Cost the constraint, if this is an objective
---@return table
function Cost:_problem(layout, limit)
  layout:_check_single("a cost")
  local terms, seen = {}, {}
  for k, field in ipairs({ "weight", "limit_weight" }) do
    for _, term in ipairs(k == 1 and self._terms or limit and limit._terms or {}) do
      if not seen[term.tabulate] then
        seen[term.tabulate] = term.tabulate(layout)
        terms[#terms + 1] = seen[term.tabulate]
      end
      seen[term.tabulate][field] = (seen[term.tabulate][field] or 0) + term.weight
    end
  end
  local tiles = layout.tiles
  return {
    tiles = tiles.cells,
    sides = tiles:_pairs(),
    sites = layout:_true_sites(),
    holder = layout.region_of,
    terms = terms,
  }
end

---@package
---@param layout tw.Layout
---@param each? boolean
---@return number total
---@return (number|false)[]? each region's own mean, of the first term
function Cost:_evaluate(layout, each)
  local problem, total = self:_problem(layout), 0
  problem.each = each
  local values, own = core.evaluate(problem)
  for i, value in ipairs(values) do
    total = total + problem.terms[i].weight * value
  end
  return total, own and lists.map(own, function(value)
    return value == value and value
  end)
end

---The cost of a layout.
---@param layout tw.Layout
---@return number
---@usage (tw.cost.distortion() - 2 * tw.cost.correlation("high")):of(layout)
function Cost:of(layout)
  return (self:_evaluate(check.value("cost:of: the argument", layout, "tw.Layout")))
end

---@class tw.cost
local cost = {}

---S: the squared difference between the step from a tile to the next, and the true step between
---their regions.
---@return tw.Cost
---@usage tw.cost.distortion():of(layout)
function cost.distortion()
  return single(function()
    return { kind = "distortion" }
  end)
end

---D: Moran's I over the tiles. Missing values are left out. Higher is better, so negate it.
---@param value tw.Source
---@return tw.Cost
---@usage tw.cost.correlation("high"):of(layout)
function cost.correlation(value)
  check.value("tw.cost.correlation: the value", value, "string|table|function")
  return single(function(layout)
    return { kind = "correlation", values = layout.map:values(value) }
  end)
end

---The squared distance from a region's true place to its tile.
---@return tw.Cost
---@usage tw.cost.displacement():of(layout)
function cost.displacement()
  return single(function()
    return { kind = "displacement" }
  end)
end

---A term whose function is called ahead, for each class of regions and each of something else.
---@param kind "pairs"|"places"
---@param price function
---@param options? { by?: tw.Source }
---@return tw.Cost
local function tabulated(kind, price, options)
  local where = "tw.cost." .. kind
  check.value(where .. ": the first argument", price, "function")
  local by = check.options(where, options, { by = "string|table|function" }).by
  return single(function(layout)
    local map = layout.map
    local class_of, members = lists.group(by and map:texts(by) or map.ids)
    local regions = lists.fill(#members, function(class)
      return map:region(members[class][1])
    end)
    local others, prices = kind == "pairs" and regions or layout.tiles.cells, {}
    if #regions * #others > MAX_TABLE then
      local format = "%s: a table of %s costs is over the limit of %s: group the regions with `by`"
      check.fail(format, where, text.number(#regions * #others), text.number(MAX_TABLE))
    end
    for i, region in ipairs(regions) do
      for k, other in ipairs(others) do
        local value = kind == "pairs" and k < i and prices[(k - 1) * #others + i]
          or price(region, other)
        if type(value) ~= "number" or value ~= value or math.abs(value) > 1e100 then
          check.fail(
            "%s: the function must return a finite number, not %s for %s",
            where,
            value,
            region
          )
        end
        prices[#prices + 1] = value
      end
    end
    return { kind = kind, classes = #regions, class_of = class_of, table = prices }
  end)
end

---Your own cost of two regions lying side by side. It is asked once for each pair, in one order.
---@param price fun(a: tw.Region, b: tw.Region): number
---@param options? { by?: tw.Source } asks for just one region of each value of `by`
---@return tw.Cost
---@usage tw.cost.pairs(function(a, b) return a.division == b.division and 0 or 1 end, { by = "division" })
function cost.pairs(price, options)
  return tabulated("pairs", price, options)
end

---Your own cost of a region holding a tile.
---@param price fun(region: tw.Region, tile: tw.Tile): number
---@param options? { by?: tw.Source } asks for just one region of each value of `by`
---@return tw.Cost
---@usage tw.cost.places(function(region, tile) return -region.population * tile.y end)
function cost.places(price, options)
  return tabulated("places", price, options)
end

return check.strict("tw.cost", cost)
