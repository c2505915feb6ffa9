-- Scales that a whole batch shares. A first pass surveys each job's values, and the second draws
-- with them all. Scales are told apart by their kind, and by the order in which a job makes them.
local lists = require("tilewright.base.lists")

local shared = {}

---While surveying, what each scale was given; and after that, what all jobs' were.
---@type table<string, any[]>?, table<string, any[]>?
shared.survey, shared.pooled = nil, nil

local numbers = setmetatable({}, { __mode = "k" })

---While figures of one job share their scales: the values of each kind of scale, and whether they
---are still being gathered.
---@type { values: table<string, any[]>, gathering: boolean }?
local common

---@param survey boolean?
---@param pooled table<string, any[]>?
function shared.start(survey, pooled)
  shared.survey, shared.pooled, numbers =
    survey and {} or nil, pooled, setmetatable({}, { __mode = "k" })
end

---The values that a scale is to span.
---@generic T
---@param kind string
---@param owner table the scale
---@param sorted T[] its own values, or categories
---@return T[] sorted
function shared.values(kind, owner, sorted)
  if common and common.gathering then
    local all = common.values[kind] or {}
    common.values[kind] = table.move(sorted, 1, #sorted, #all + 1, all)
    return sorted
  elseif common then
    sorted = common.values[kind] or sorted
  end
  if not (shared.survey or shared.pooled) then
    return sorted
  end
  numbers[owner] = numbers[owner] or {}
  if not numbers[owner][kind] then
    numbers[kind] = (numbers[kind] or 0) + 1
    numbers[owner][kind] = kind .. " " .. numbers[kind]
  end
  local name = numbers[owner][kind]
  if shared.survey then
    shared.survey[name] = (#sorted <= 33 or type(sorted[1]) == "string") and sorted
      or lists.fill(33, function(i)
        return sorted[1 + (i - 1) * (#sorted - 1) // 32]
      end)
  end
  return shared.pooled and shared.pooled[name] or sorted
end

---@param surveys table<string, any[]>[]
---@return table<string, any[]>
function shared.pool(surveys)
  local pooled = {}
  for _, survey in ipairs(surveys) do
    for name, values in pairs(survey) do
      pooled[name] = table.move(values, 1, #values, #(pooled[name] or {}) + 1, pooled[name] or {})
    end
  end
  for name, values in pairs(pooled) do
    table.sort(values)
    pooled[name] = type(values[1]) == "string" and select(3, lists.group(values))
      or lists.fill(math.min(#values, 257), function(i)
        return values[1 + (i - 1) * (#values - 1) // math.max(math.min(#values, 257) - 1, 1)]
      end)
  end
  return pooled
end

---Lets figures of one design share their scales.
---@param draw_all fun() draws them all. It is called once, when the first is wanted.
---@return fun(draw: function, ...: any): any on_one_scale calls a function that draws any of them
function shared.across(draw_all)
  local values
  local function within(state, draw, ...)
    local _ <close> = setmetatable({}, {
      __close = function()
        common = nil
      end,
    })
    common = state
    return draw(...)
  end
  return function(draw, ...)
    if not values then
      local gathered = {}
      within({ values = gathered, gathering = true }, draw_all)
      values = shared.pool({ gathered })
    end
    return within({ values = values, gathering = false }, draw, ...)
  end
end

return shared
