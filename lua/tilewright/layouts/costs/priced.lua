-- A recipe's own costs. Its functions are called ahead, into a table that the annealers read.
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.class")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

local priced = {}

---The most entries in a table of costs: 400 MB while it is being built.
local MAX_TABLE = 16000000

---A term whose function is called ahead, for each class of regions and each of something else.
---@param kind "pairs"|"places"
---@param price function
---@param options? { by?: tw.Source }
---@return tw.Cost
local function tabulated(kind, price, options)
  local where = "tw.cost." .. kind
  check.value(where .. ": the first argument", price, "function")
  local by = check.options(where, options, { by = "string|table|function" }).by
  return costs.mean(kind, function(layout, tiles)
    local map = layout.map
    local class_of, members = lists.group(by and map:texts(by) or map.ids)
    local regions = lists.fill(#members, function(class)
      return map:region(members[class][1])
    end)
    local others, prices = kind == "pairs" and regions or tiles.cells, {}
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
function priced.pairs(price, options)
  return tabulated("pairs", price, options)
end

---Your own cost of a region holding a tile.
---@param price fun(region: tw.Region, tile: tw.Tile): number
---@param options? { by?: tw.Source } asks for just one region of each value of `by`
---@return tw.Cost
---@usage tw.cost.places(function(region, tile) return -region.population * tile.y end)
function priced.places(price, options)
  return tabulated("places", price, options)
end

return priced
