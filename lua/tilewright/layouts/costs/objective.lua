-- What the automatic method minimises: the loss, and what the loss alone would give away.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")

local objective = {}

---Those of the loss, with `rough` raised, since it is what bumps and notches cost; and three more.
local WEIGHTS = {
  adjacency = 1,
  ["false"] = 0.5,
  angle = 1,
  order = 5,
  shape = 0.5,
  coast = 1,
  rough = 0.22,
  stretch = 0.02,
  outline = 2.5,
  landmarks = 1,
}

---@param given? table<string, number>
---@return table<string, number>
function objective.weights(given)
  local rules = {}
  for name, default in pairs(WEIGHTS) do
    rules[name] = { "number", default = default, min = 0, max = 1000 }
  end
  return check.options("the table of weights", given, rules)
end

---The map as the objective sees it: as a reader knows it, and not with Alaska in its true place.
---@param map tw.Map
---@return tw.Map
function objective.known(map)
  return map:without_exclaves():with_insets()
end

---Holds each island near its place, since hardly any measure would.
---@param tiles tw.Point[]
---@param masses integer[] each region's
---@return table[] homes as the core takes them
function objective.moorings(tiles, masses)
  local _, members = lists.group(masses)
  local size = {}
  for _, regions in ipairs(members) do
    size[masses[regions[1]]] = #regions
  end
  return lists.fill(#tiles, function(region)
    return {
      x = tiles[region].x,
      y = tiles[region].y,
      squared = size[masses[region]] <= 4 and 0.25 or 0,
    }
  end)
end

return objective
