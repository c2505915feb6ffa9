-- map:cartogram: the same regions, with areas that follow a weight.
local Map = require("tilewright.model.map.class")
local check = require("tilewright.base.check")
local declared = require("tilewright.model.map.options")
local equalise = require("tilewright.model.map.equalise")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local sparse = require("tilewright.model.map.sparse")
local text = require("tilewright.base.text")

---How far the areas of a cartogram are from its weights. An error of 0.1 is a tenth too large.
---@class tw.AreaErrors
---@field median number of the errors' sizes
---@field worst number the largest size
---@field misplaced number the share of all the area that lies in the wrong regions
---@field regions (number|false)[] each one's error; false if it has no weight above 0, or no area
---@field wrong integer[] the regions that a reader could see to be wrong, the worst first

---How a cartogram was made, so that an animation can go the same way.
---@class tw.Route
---@field from tw.Map
---@field weights number[]
---@field islands tw.SparseIsland[]
---@field amount number

---A reader could see an error of this size, if it also comes to this share of all the land.
local VISIBLE = { error = 0.1, land = 1e-4 }

---@param map tw.Map
---@param values (number|false)[]
---@return number[] weights in which a missing value has the mean density
local function weights_of(map, values)
  local areas, total, land = map:areas(), 0.0, 0
  local missing, zero, flat = {}, {}, {}
  for region, value in ipairs(values) do
    local name = map.names[region]
    if not value then
      missing[#missing + 1] = name
    elseif value < 0 then
      local format = "the weight of %s is %s, and an area cannot be below 0: choose a count"
      check.fail(format, text.quote(name), text.number(value))
    elseif areas[region] <= 0 then
      flat[#flat + 1] = name
    else
      total, land = total + value, land + areas[region]
      if value == 0 then
        zero[#zero + 1] = name
      end
    end
  end
  if total == 0 then
    check.fail("no region with an area has a weight above 0: choose another column")
  elseif total == math.huge then
    check.fail("the weights are too large to add up: divide them all by one number")
  end
  for _, case in ipairs({
    { missing, "no weight for %s, so each keeps its true area: %s" },
    { zero, "a weight of 0 for %s, so each shrinks to a sliver: %s" },
    { flat, "no area to resize in %s, so each stays without one: %s" },
  }) do
    if #case[1] > 0 then
      report.warn(case[2], text.count(#case[1], "region"), text.list(case[1]))
    end
  end
  return lists.fill(map.count, function(region)
    return (values[region] or total * (areas[region] / land)) + 0.0
  end)
end

---@param areas number[]
---@param values (number|false)[]
---@return tw.AreaErrors
local function errors_of(areas, values)
  local total, land = 0.0, 0
  for region, value in ipairs(values) do
    if value then
      total, land = total + value, land + areas[region]
    end
  end
  ---@type (number|false)[]
  local regions = lists.fill(#values, false)
  local errors = { regions = regions, misplaced = 0 }
  local sizes, wrong, excesses = {}, {}, {}
  for region, value in ipairs(values) do
    local target = value and land * (value / total) or areas[region]
    local excess = math.abs(areas[region] - target)
    errors.misplaced = errors.misplaced + excess / land / 2
    if value and target > 0 then
      errors.regions[region], sizes[#sizes + 1] = areas[region] / target - 1, excess / target
      if excess > VISIBLE.error * target and excess > VISIBLE.land * land then
        wrong[#wrong + 1], excesses[#excesses + 1] = region, -excess
      end
    end
  end
  table.sort(sizes)
  errors.median, errors.worst = lists.quantile(sizes, 0.5), sizes[#sizes]
  errors.wrong = lists.pick(wrong, lists.order(excesses))
  return errors
end

---A contiguous cartogram: the same regions, columns, neighbours and total area, on a plane of its
---own. A region with no weight keeps its area, one with 0 shrinks to a sliver, and less is an
---error. It warns of areas that stay visibly wrong. Points become their Voronoi cells.
---@param weight? tw.Source equal areas by default
---@param options? tw.CartogramOptions
---@return tw.Map cartogram
---@return tw.AreaErrors errors
---@usage map:cartogram("population", { amount = 0.5 })
function Map:cartogram(weight, options)
  local amount = check.options("map:cartogram", options, declared.cartogram).amount
  local values = weight ~= nil and self:values(weight) or lists.fill(self.count, 1)
  local weights = weights_of(self, values)
  local islands = sparse.islands(self, weights)
  local route = { from = self, weights = weights, islands = islands, amount = amount }
  local shapes = self:shapes()
  if amount > 0 then
    shapes = geometry.repair(equalise(shapes, weights, { amount }, { islands = islands })[1].shapes)
  end
  local cartogram = self:_derive({
    _raw = shapes,
    _outline = false,
    _system = false,
    _datum = false,
    crs = "planar",
    _cache = {
      valid = { shapes = shapes, repaired = {} },
      contacts = self:_contacts(),
      insets = {},
      route = route,
    },
  })
  local sized = lists.fill(self.count, function(region)
    return self:areas()[region] > 0 and values[region]
  end)
  local errors = errors_of(cartogram:areas(), sized)
  if amount == 1 and #errors.wrong > 0 then
    local named = lists.map(errors.wrong, function(region)
      local off = errors.regions[region]
      if off > 2 then
        return ("%s (%.0f times too large)"):format(self.names[region], off + 1)
      end
      return ("%s (%+.0f%%)"):format(self.names[region], 100 * off)
    end)
    report.warn(
      "the area of %s stays visibly wrong: %s",
      text.count(#named, "region"),
      text.list(named)
    )
  end
  return cartogram, errors
end

---@package
---@return tw.Route? route nil unless this is a cartogram
function Map:_route()
  return self._cache.route
end
