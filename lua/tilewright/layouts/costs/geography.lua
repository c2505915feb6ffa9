-- What the automatic method minimises: the loss, and what the loss alone would give away.
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.class")
local measures = require("tilewright.model.measures")

---Those of the loss, with `coast` raised to keep seas open; and those of what a reader notices.
---man/methods.md describes each.
local WEIGHTS = {
  adjacency = 1,
  ["false"] = 0.5,
  angle = 1,
  order = 5,
  shape = 0.5,
  coast = 1,
  rough = 0.1,
  stretch = 0.02,
  outline = 0,
  landmarks = 1,
  stranger = 1.5,
  torn = 1.8,
  reversed = 1,
  beached = 2.1,
  buried = 1.4,
  bearings = 0.5,
  straits = 0.2,
  fill = 0.15,
  twist = 0.6,
  seas = 1.1,
  loose = 0.35,
  extremes = 2.5,
  landfall = 1.5,
}

---What a layout has lost of its map: the default objective of tw.auto.
---@param weights? table<string, number> those that change, of adjacency, false, angle, order, shape, coast, rough, stretch, twist, loose, seas, landmarks, extremes, outline, stranger, torn, reversed, beached, buried, bearings, straits, landfall and fill
---@return tw.Cost
---@usage tw.cost.geography({ coast = 2 }):of(layout)
return function(weights)
  local rules, measure_of, terms = {}, {}, {}
  for name, default in pairs(WEIGHTS) do
    rules[name], measure_of[name] = { "number", default = default, min = 0, max = 1000 }, name
  end
  weights =
    check.options("the table of weights (--costs)", measures.renamed(weights, measure_of), rules)
  for i, name in ipairs(check.keys(WEIGHTS)) do
    local offset = name == "rough" and -1 or 0
    terms[i] = { name = "geography", weight = weights[name], loss = name, offset = offset }
  end
  return costs.new(terms)
end
