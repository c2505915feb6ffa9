-- The class of costs: weighted sums of terms, which add, subtract and scale like numbers.
local check = require("tilewright.base.check")
local correlation = require("tilewright.model.layout.correlation")
local importance_of = require("tilewright.layouts.costs.importance")
local lists = require("tilewright.base.lists")
local mosaic = require("tilewright.layouts.costs.mosaic")
local objective = require("tilewright.layouts.costs.objective")
local reshape = require("tilewright.native.reshape").reshape

---@alias tw.Tabulator fun(layout: tw.Layout, tiles: tw.Tiles): table

---A mean has `tabulate`, which gives it as the annealers take it, for the tiles that may be used.
---A loss of geography has the annealer's name for it, and is `offset` more than what that counts.
---@class tw.Term
---@field name string
---@field weight number
---@field tabulate? tw.Tabulator
---@field loss? string
---@field offset? number
---@field in_mosaic? table<string, number> the measures that stand for it where regions have several tiles

---What a layout should have little of. Costs add, subtract and scale like numbers.
---@class tw.Cost
---@field package _terms tw.Term[]
---@operator add(tw.Cost): tw.Cost
---@operator sub(tw.Cost): tw.Cost
---@operator mul(number): tw.Cost
---@operator div(number): tw.Cost
---@operator unm: tw.Cost
local Cost = check.class("tw.Cost")

local costs = {}

local ZERO = { x = 0, y = 0 }

---The annealers take 16 terms.
local MOST_PARTS = 15

---@param terms tw.Term[]
---@return tw.Cost
function costs.new(terms)
  return setmetatable({ _terms = terms }, Cost)
end

---A mean over the regions, or over the pairs of regions whose tiles share a side.
---@param name string
---@param tabulate tw.Tabulator
---@return tw.Cost
function costs.mean(name, tabulate)
  return costs.new({ { name = name, weight = 1, tabulate = tabulate } })
end

function Cost.__mul(a, b)
  if type(a) == "number" then
    a, b = b, a
  end
  check.value("the factor of a cost", b, "number")
  local terms = lists.fill(#a._terms, function(i)
    return check.merge(a._terms[i], { weight = a._terms[i].weight * b })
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

function Cost:__tostring()
  local parts = lists.map(self._terms, function(term)
    return ("%s %g %s"):format(term.weight < 0 and "-" or "+", math.abs(term.weight), term.name)
  end)
  return "cost " .. table.concat(parts, " "):gsub("^%+ ", "")
end

---A cost for a map whose regions are those of another, in a new order. Its sources and functions
---still see the other.
---@param cost tw.Cost
---@param map tw.Map the other
---@param order integer[] each region's position there
---@return tw.Cost
function costs.reordered(cost, map, order)
  return costs.new(lists.map(cost._terms, function(term)
    if not term.tabulate then
      return term
    end
    local function tabulate(layout, tiles)
      local mean = term.tabulate(layout:with_map(map), tiles)
      correlation.reorder(mean, order)
      mean.class_of = mean.class_of and lists.pick(mean.class_of, order)
      return mean
    end
    return check.merge(term, { tabulate = tabulate })
  end))
end

---The weight of each loss of geography.
---@param cost tw.Cost?
---@return table<string, number>? weights nil if it has none
function costs.losses(cost)
  if not cost then
    return nil
  end
  local weights = {}
  for _, term in ipairs(cost._terms) do
    if term.loss then
      weights[term.loss] = (weights[term.loss] or 0) + term.weight
    elseif term.in_mosaic then
      check.fail(
        'the measure %q is for layouts with several tiles for a region: here use "adjacency" or "shape"',
        term.name
      )
    end
  end
  return next(weights) and weights or nil
end

---@param cost tw.Cost?
---@return boolean
function costs.has_means(cost)
  return cost ~= nil and next(lists.field(cost._terms, "tabulate")) ~= nil
end

---An estimate may guide a search, but a limit must hold exactly.
---@param terms table[]
---@return table[]
local function with_exact_limit(terms)
  local exact = {}
  for _, term in ipairs(terms) do
    if term.parts and term.limit_weight then
      for _, part in ipairs(term.parts) do
        exact[#exact + 1] = check.merge(part.term, {
          weight = part.share * (term.weight or 0),
          limit_weight = part.share * term.limit_weight,
        })
      end
      if #term.parts > MOST_PARTS then
        check.fail(
          "the columns lack %d different sets of regions, and a limit on D takes at most %d\n  fill in the missing values, use fewer columns, or start from the spatial layout",
          #term.parts,
          MOST_PARTS
        )
      end
    else
      exact[#exact + 1] = term
    end
  end
  return exact
end

---The tiles, sites and means of an objective and its limit, as both annealers take them.
---@param layout tw.Layout
---@param tiles tw.Tiles that may be used
---@param minimise tw.Cost
---@param limit? tw.Cost
---@return table
function costs.arena(layout, tiles, minimise, limit)
  local terms, seen = {}, {}
  local function add(cost, field)
    for _, term in ipairs(cost._terms) do
      local tabulate = term.tabulate
      if tabulate then
        if not seen[tabulate] then
          seen[tabulate] = tabulate(layout, tiles)
          terms[#terms + 1] = seen[tabulate]
        end
        seen[tabulate][field] = (seen[tabulate][field] or 0) + term.weight
      end
    end
  end
  add(minimise, "weight")
  if limit then
    add(limit, "limit_weight")
    terms = with_exact_limit(terms)
  end
  return { tiles = tiles.cells, sides = tiles:_pairs(), sites = layout:_true_sites(), terms = terms }
end

---@param cost tw.Cost
---@param layout tw.Layout
---@param importance number[]?
---@return number
local function means_of(cost, layout, importance)
  if not costs.has_means(cost) then
    return 0
  end
  local problem, total = costs.arena(layout, layout.tiles, cost), 0
  problem.holder, problem.importance = layout.region_of, importance
  for _, term in ipairs(problem.terms) do
    total = total + term.weight * correlation.evaluate(problem, term)
  end
  return total
end

---@param cost tw.Cost
---@param layouts tw.Layout[]
---@param importance number[]?
---@return number[]
local function losses_of(cost, layouts, importance)
  local weights, map, tiling = costs.losses(cost), layouts[1].map, layouts[1].tiles.tiling
  if not weights then
    return lists.fill(#layouts, 0)
  end
  local geography, offset = objective.geography(map, tiling), 0
  for _, term in ipairs(cost._terms) do
    offset = offset + term.weight * (term.offset or 0)
  end
  local islets = objective.islets(map:without_exclaves())
  local problems = lists.map(layouts, function(layout)
    local tiles = lists.pick(layout.tiles.cells, layout.tile_of)
    return {
      tiles = lists.move(tiles, layout.tiles.origin, ZERO, 1),
      layers = { lists.fill(map.count, 1) },
      weights = weights,
      rim = geography.rim,
      islets = islets,
      wishes = geography.relations,
      importance = importance,
      steps = 0,
      seed = 1,
    }
  end)
  return lists.map(reshape(problems, tiling, geography.ground, geography.around), function(result)
    return result.cost + offset
  end)
end

---@package
---@param layouts tw.Layout[] of one map, on one tiling
---@param importance? number[]
---@return number[]
function Cost:_of_each(layouts, importance)
  if layouts[1].weighted then
    local ground = mosaic.ground(layouts[1].map, importance)
    return lists.map(layouts, function(layout)
      return mosaic.value(self, layout, { ground = ground })
    end)
  end
  local totals = losses_of(self, layouts, importance)
  for i, layout in ipairs(layouts) do
    totals[i] = totals[i] + means_of(self, layout, importance)
  end
  return totals
end

---Its terms, with those of one name together.
---@package
---@return { name: string, cost: tw.Cost }[]
function Cost:_parts()
  local _, members, names = lists.group(lists.field(self._terms, "name"))
  return lists.fill(#names, function(i)
    return { name = names[i], cost = costs.new(lists.pick(self._terms, members[i])) }
  end)
end

---The cost of a layout.
---@param layout tw.Layout
---@param options? { importance?: tw.Source } each region's weight in it
---@return number
---@usage (tw.cost.distortion() - 2 * tw.cost.correlation("high")):of(layout)
function Cost:of(layout, options)
  check.value("cost:of: the argument", layout, "tw.Layout")
  options = check.options("cost:of", options, { importance = "string|table|function" })
  return self:_of_each({ layout }, importance_of(layout.map, options.importance))[1]
end

return costs
