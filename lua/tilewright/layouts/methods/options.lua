-- The options that all methods with candidates have, and the lists of values that they vary.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local tilings = require("tilewright.model.tiles.tiling")

---@class tw.MethodOptions
---@field tile? string the tiling
---@field weights? table<string, number> of the ranking
---@field limit? integer the most candidates to try; fewer on large maps by default
---@field seed? integer

local options = {}

---@param where string
---@param map tw.Map
---@param given table?
---@param rules table the method's own; one with `list` takes a value or a list of them
---@return table
function options.check(where, map, given, rules)
  check.value(where .. ": the first argument", map, "tw.Map")
  local all = check.merge({
    tile = tilings.rule,
    weights = "table",
    limit = { "integer", default = math.max(4, 150000 // map.count), min = 1 },
    seed = "integer",
  }, rules)
  for name, rule in pairs(rules) do
    all[name] = rule.list and { rule[1] .. "|table", default = rule.list } or rule
  end
  local checked = check.options(where, given, all)
  for _, name in ipairs(check.keys(rules)) do
    if rules[name].list then
      local values = type(checked[name]) == "table" and checked[name] or { checked[name] }
      checked[name] = lists.fill(math.max(#values, 1), function(i)
        return check.value(
          ("%s: %s"):format(where, name),
          values[i],
          check.merge(rules[name], { required = true })
        )
      end)
    end
  end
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
