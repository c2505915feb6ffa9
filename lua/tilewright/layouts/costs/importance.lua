-- How much each region counts in a cost.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---@param map tw.Map
---@param source tw.Source?
---@return number[]? weights whose mean is 1
return function(map, source)
  if not source then
    return nil
  end
  local values, missing = map:values(source), {}
  for region, value in ipairs(values) do
    if not value then
      missing[#missing + 1] = map.ids[region]
    elseif value < 0 then
      local name = text.quote(map.ids[region])
      check.fail("the importance of %s is %s: it must be at least 0", name, value)
    end
  end
  local known = lists.known(values)
  local largest = known[#known]
  if not largest or largest == 0 then
    check.fail("no region has an importance above 0: choose another column, or check the join")
  elseif #missing > 0 then
    local regions = text.count(#missing, "region")
    report.note(
      "the importance of %s is missing, and counts as the mean: %s",
      regions,
      text.list(missing, 3)
    )
  end
  local mean = 0
  for _, value in ipairs(known) do
    mean = mean + value / largest / #known
  end
  return lists.map(values, function(value)
    return value and value / largest / mean or 1
  end)
end
