-- A map as land: its masses, its coasts, and its far outliers.
local Map = require("tilewright.model.map.class")
local clusters = require("tilewright.model.map.clusters")
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local unit = require("tilewright.model.tiles.unit")

require("tilewright.model.map.detail")

---The width of a mean region, or 1 if there is no area at all.
---@package
---@return number
function Map:_width()
  return self:area() > 0 and math.sqrt(self:area() / self.count) or 1
end

---Each land mass as one generalised shape.
---@package
---@return tw.Shapes
function Map:_mass_shapes()
  if self:is_points() and #self:land_masses() == 1 then
    return self:outline()
  end
  local mass_of = {}
  for mass, regions in ipairs(self:land_masses()) do
    for _, region in ipairs(regions) do
      mass_of[region] = mass
    end
  end
  return self:_for_layout():_zone_shapes(mass_of)
end

---The map without the far parts of its regions, such as France's Guiana, which would drag a
---centroid into the sea and tie continents together.
---@return tw.Map
---@usage map:without_exclaves()
function Map:without_exclaves()
  return self:is_points() and self
    or self:_once("home", function()
      local shapes = land.home_parts(self._raw, 3, 2 * self:_width())
      if not shapes then
        return {}
      end
      -- What is left of valid shapes is valid, and a repair can take long.
      local valid = shapes
      if #self:repaired() > 0 then
        valid = land.home_parts(self:shapes(), 3, 2 * self:_width()) or self:shapes()
      end
      local cache = { valid = { shapes = valid, repaired = self._cache.valid.repaired } }
      return { self:_derive({ _raw = shapes, _cache = cache }) }
    end)[1]
    or self
end

---A margin shuts slivers, but also straits, and the seas behind those must stay water.
---@param shape tw.Shapes one
---@param least number the area of a hole that stays
---@return tw.Shapes
local function without_small_holes(shape, least)
  local rings = lists.filter(geometry.rings(shape, 1), function(ring)
    return not ring.hole or math.abs((unit.moments(ring))) > least
  end)
  return geometry.shapes({ rings })
end

---What the measures need to know, as the core takes it.
---@package
---@return { centroids: tw.Point[], neighbours: integer[], outline: tw.Shapes, sea: number[] }
function Map:_ground()
  return self:_once("ground", function()
    local masses, width = self:_mass_shapes(), self:_width()
    local all = geometry.select(masses, lists.range(#masses), lists.fill(#masses, 1))
    -- Borders that share no vertices are generalised apart, and the margin closes them again.
    local general = self:_for_layout()
    local slack = math.min(general:_tolerance(), 0.02 * width)
    local outline = land.solid(all, 0.001 * width, 0)
    if slack > 0 then
      outline = without_small_holes(land.widen(outline, slack), width * width / 4)
    end
    local sea = land.sea(general:shapes(), outline, width, 0.003 * width + slack)
    return { centroids = self:centroids(), neighbours = self:_pairs(), outline = outline, sea = sea }
  end)
end

---@class tw.Outliers
---@field groups integer[][] of regions that lie far from the rest, across water
---@field rest integer[]
---@field radius number that holds most of the map
---@field settled? boolean the groups are the user's insets, which are not to be joined

---@class tw.OutlierRule
---@field held number the share of the regions that the radius holds
---@field reach number in radii: how far a group lies from all others
---@field group number the largest share of the regions in one group
---@field rest number the least share in none

---@type tw.OutlierRule
local FAR = { held = 0.8, reach = 0.5, group = 0.1, rest = 0.85 }

---An ocean away they may be more, as five of France's eighteen regions are.
---@type tw.OutlierRule
local OVERSEAS = { held = 0.6, reach = 5, group = 0.3, rest = 0.65 }

---@param map tw.Map
---@param rule tw.OutlierRule
---@return tw.Outliers
local function outliers(map, rule)
  local points, groups, rest = map:centroids(), {}, {}
  local radius = clusters.radius(points, rule.held)
  for _, group in ipairs(radius > 0 and clusters.within(points, rule.reach * radius) or {}) do
    local apart, own = #group <= rule.group * map.count, lists.set(group)
    for _, region in ipairs(apart and not map:is_points() and group or {}) do
      for _, other in ipairs(map:neighbours()[region]) do
        apart = apart and own[other]
      end
    end
    groups[#groups + 1] = apart and group or nil
    table.move(group, 1, apart and 0 or #group, #rest + 1, rest)
  end
  if #groups == 0 or #rest < rule.rest * map.count then
    return { groups = {}, rest = lists.range(map.count), radius = radius }
  end
  return { groups = groups, rest = rest, radius = radius }
end

---@package
---@return tw.Outliers
function Map:_outliers()
  return self:_once("outliers", function()
    local far = outliers(self, FAR)
    if self:is_points() then
      return far
    end
    local overseas = outliers(self, OVERSEAS)
    return #overseas.rest < #far.rest and overseas or far
  end)
end

---The map with some regions moved, and with the neighbours that they had.
---@package
---@param matrices (number[]|false)[] for each region
---@param far tw.Outliers what the result takes its outliers to be
---@return tw.Map
function Map:_rearranged(matrices, far)
  local cache = { home = {}, outliers = far, contacts = self:_contacts() }
  if not self:is_points() then
    cache.origin = { map = self, matrices = matrices }
  end
  local raw = geometry.transform(self._raw, matrices)
  return self:_derive({ _raw = raw, _outline = false, _cache = cache })
end

---Moves an inset back towards its true place until it covers none of those before it.
---@param drawn { at: tw.Point, radius: number }[] to which it is added
---@param at tw.Point
---@param truly tw.Point
---@param radius number
---@return tw.Point
local function clear_of(drawn, at, truly, radius)
  for _, other in ipairs(drawn) do
    local apart, left = lists.distance(at, other.at), lists.distance(at, truly)
    local needed = 1.1 * (radius + other.radius)
    if apart < needed and left > 0 then
      at = lists.move({ truly }, at, at, math.min((needed + apart) / left, 1))[1]
    end
  end
  table.insert(drawn, { at = at, radius = radius })
  return at
end

---The map with far outliers, such as Alaska and Hawaii, drawn near as insets: in their true
---direction, and shrunk if they are large.
---@return tw.Map
---@usage map:with_insets()
function Map:with_insets()
  local insets = self:_once("insets", function()
    local far = self:_outliers()
    local groups, rest, radius = far.groups, far.rest, far.radius
    local found, points = #groups > 0 and lists.fill(self.count, false), self:centroids()
    local middle, drawn = lists.mean(lists.pick(points, rest)), {}
    local distances = lists.map(groups, function(group)
      return lists.distance(lists.mean(lists.pick(points, group)), middle)
    end)
    for _, group in ipairs(lists.pick(groups, lists.order(distances))) do
      local left, bottom, right, top = geometry.bounds(geometry.select(self._raw, group))
      local size, centre =
        math.max(right - left, top - bottom), lists.mean(lists.pick(points, group))
      local anchor = rest[geometry.nearest(lists.pick(points, rest), { centre }, 1)[1]]
      local scale = math.min(1, 0.6 * radius / size)
      local own = self:is_points() and 0 or math.sqrt(self:areas()[anchor]) / 2
      local nearer = math.min(
        1,
        (own + 0.15 * radius + 0.4 * scale * size) / lists.distance(centre, points[anchor])
      )
      local to = lists.move({ centre }, points[anchor], points[anchor], nearer)[1]
      to = clear_of(drawn, to, centre, scale * size / 2)
      for _, region in ipairs(group) do
        found[region] = { scale, 0, to.x - scale * centre.x, 0, scale, to.y - scale * centre.y }
      end
    end
    if not found then
      return {}
    end
    local raw = geometry.transform(self._raw, found)
    local origin = not self:is_points() and { map = self, matrices = found } or nil
    return { raw = raw, cache = { insets = {}, origin = origin } }
  end)
  return insets.raw and self:_derive({ _raw = insets.raw, _outline = false, _cache = insets.cache })
    or self
end
