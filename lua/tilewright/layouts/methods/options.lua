-- The options that all methods with candidates have, and the lists of values that they vary.
local check = require("tilewright.base.check")
local declare = require("tilewright.base.options").declare
local lists = require("tilewright.base.lists")
local shared = require("tilewright.layouts.options")

local options = {}

---The most regions that are laid out, over all the candidates, unless a limit is given.
local USUAL_WORK = 150000

---@class tw.MethodOptions
options.RULES = declare("tw.MethodOptions", {
  shared.TILE,
  shared.WEIGHTS,
  {
    "limit",
    type = "integer",
    min = 1,
    default_text = ("%d over the number of regions, and at least 4"):format(USUAL_WORK),
    help = "the most candidates to try",
  },
  shared.SEED,
})

---@param default number[]
---@return tw.OptionDeclaration
function options.noise(default)
  return {
    "noise",
    type = "number",
    list = true,
    default = default,
    min = 0,
    max = 10,
    help = "how far centroids are jittered, as a share of the distance to their neighbours. Each value gives more candidates",
  }
end

---@param default { default?: integer, default_text?: string }
---@return tw.OptionDeclaration
function options.shifts(default)
  return check.merge(default, {
    "shifts",
    type = "integer",
    min = 1,
    max = 400,
    help = "how many positions of the grid to try",
  })
end

---@param where string
---@param map tw.Map
---@param given table?
---@param rules table<string, tw.Option> the method's, with options.RULES
---@return table
function options.check(where, map, given, rules)
  check.value(where .. ": the first argument", map, "tw.Map")
  local checked = check.options(where, given, rules)
  checked.limit = checked.limit or math.max(4, USUAL_WORK // map.count)
  return checked
end

---At most so many of the items, spread over the list without falling into step with any period of
---it. An island of a few regions has few layouts, and needs few tries.
---@generic T
---@param items T[]
---@param limit integer
---@param land tw.Draft
---@return T[]
function options.thin(items, limit, land)
  limit = math.min(limit, 8 * #land.regions)
  local order = lists.order(lists.fill(#items, function(i)
    return (i - 1) * 0.6180339887 % 1
  end))
  local kept = table.move(order, 1, math.min(limit, #items), 1, {})
  table.sort(kept)
  return lists.pick(items, kept)
end

return options
