-- tw.apportion: whole numbers of tiles, in proportion to a weight.
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.weighted.options")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---Each region's number of tiles. The total is the sum over `per`, rounded. Each region gets the
---whole part of its share, but at least one, and the tiles that are left go to the largest
---remainders.
---@param map tw.Map
---@param weight tw.Source
---@param options? tw.ApportionOptions
---@return integer[]
---@usage tw.apportion(map, "population", { per = 700000 })
return function(map, weight, options)
  check.value("tw.apportion: the first argument", map, "tw.Map")
  local per = check.options("tw.apportion", options, declared.apportion).per
  local shares, missing = map:values(weight), {}
  for region, value in ipairs(shares) do
    if value and value < 0 then
      check.fail(
        "the weight of %s is %s: a weight cannot be below 0",
        text.quote(map.ids[region]),
        text.number(value)
      )
    end
    shares[region], missing[#missing + 1] = (value or 0) / per, not value and map.ids[region] or nil
  end
  local total = lists.sum(shares)
  if total > 200000 then
    check.fail(
      "that would be %s tiles, over the limit of 200,000: let each stand for more, with per",
      text.number(total)
    )
  elseif #missing > 0 then
    report.warn(
      "no weight for %s, so each gets one tile: %s",
      text.count(#missing, "region"),
      text.list(missing)
    )
  end
  local counts = lists.map(shares, function(share)
    return math.max(1, math.floor(share + 1e-9))
  end)
  local order = lists.order(lists.fill(#shares, function(region)
    return counts[region] - shares[region]
  end))
  for rank = 1, math.floor(total + 0.5) - lists.sum(counts) do
    counts[order[rank]] = counts[order[rank]] + 1
  end
  return counts
end
