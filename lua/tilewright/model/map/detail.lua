-- Generalised twins of a detailed map: one for layouts, and one for each scale of picture.
local Map = require("tilewright.model.map.class")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")

---A map with no more vertices than the base, and so many more for each region, is used as it is.
local SIMPLE = { base = 15000, per_region = 100 }

---Any other is cut down to this many, if the tolerance allows.
local WANTED = { base = 5000, per_region = 40 }

---How far a layout's borders may move, in widths of a mean region: as a rule, and at the most where
---they are so jagged that too many vertices would be left.
local LAYOUT_TOLERANCE, JAGGED_TOLERANCE = 0.01, 0.08

---How far a picture's borders may move, in pixels; and the vertices that are quick to draw anyway.
local PIXEL_TOLERANCE, QUICK_TO_DRAW = 0.4, 20000

---@class tw.Generalised
---@field raw tw.Shapes
---@field cache table the twin's

---@param map tw.Map
---@param rule { base: integer, per_region: integer }
---@return integer
local function budget(map, rule)
  return rule.base + rule.per_region * map.count
end

---@param map tw.Map
---@return number
local function vertices(map)
  return map:_once("vertices", function()
    return lists.sum((geometry.sizes(map:shapes())))
  end)
end

---@param map tw.Map
---@param shapes tw.Shapes
---@param tolerance number
---@return tw.Generalised
local function generalised(map, shapes, tolerance)
  local cache = {
    valid = { shapes = shapes, repaired = {} },
    moments = { map:centroids(), map:areas() },
    tolerance = tolerance,
    detailed = map,
  }
  return { raw = shapes, cache = cache }
end

---How far this map's borders lie from the true ones: 0 unless it is a twin.
---@package
---@return number
function Map:_tolerance()
  return self._cache.tolerance or 0
end

---The map with borders that are true to a fraction of a tile. Its neighbours, centroids and areas
---are those of the full map.
---@package
---@return tw.Map
function Map:_for_layout()
  if self:is_points() or self:_tolerance() > 0 or vertices(self) <= budget(self, SIMPLE) then
    return self
  end
  local found = self:_once("for layout", function()
    local origin = self._cache.origin
    local before = origin and origin.map:_for_layout()
    if before and before:_tolerance() > 0 then
      local moved = geometry.transform(before:shapes(), origin.matrices)
      return generalised(self, geometry.repair(moved), before:_tolerance())
    end
    local _ <close> = progress.start("Generalising")
    local width = self:_width()
    local shapes, tolerance = geometry.generalise(
      self:shapes(),
      LAYOUT_TOLERANCE * width,
      JAGGED_TOLERANCE * width,
      budget(self, WANTED)
    )
    return generalised(self, geometry.repair(shapes), tolerance)
  end)
  return self:_derive({ _raw = found.raw, _cache = found.cache })
end

---Shapes with borders that are true to a fraction of a pixel. They may cross by that much, so they
---are only for drawing.
---@package
---@param shapes tw.Shapes this map's, or made from them
---@param scale number pixels for each of the map's units
---@return tw.Shapes
---@return number tolerance that was taken
function Map:_for_picture(shapes, scale)
  if vertices(self) <= QUICK_TO_DRAW then
    return shapes, 0
  end
  -- A power of two, so that the frames of a zoom share a few of them.
  local tolerance = 2.0 ^ math.floor(math.log(PIXEL_TOLERANCE / scale, 2))
  if not (tolerance > 0 and tolerance < 1e15) then
    return shapes, 0
  end
  local drawn = self:_once(("drawn within %a"):format(tolerance), function()
    return {}
  end)
  drawn[shapes] = drawn[shapes] or geometry.generalise(shapes, tolerance, tolerance, 0)
  return drawn[shapes], tolerance
end

---The regions' shapes, for drawing at a scale.
---@package
---@param scale number pixels for each of the map's units
---@return tw.Shapes
---@return number tolerance that was taken
function Map:_drawn_shapes(scale)
  return self:_for_picture(self:shapes(), scale)
end

---The borders as Map:_arcs gives them, for drawing at a scale.
---@package
---@param scale number pixels for each of the map's units
---@return { lines: tw.Shapes, sides: integer[] }
function Map:_drawn_arcs(scale)
  local shapes, tolerance = self:_drawn_shapes(scale)
  if tolerance == 0 then
    return self:_arcs()
  end
  return self:_once(("arcs within %a"):format(tolerance), function()
    return self:_arcs(shapes, tolerance)
  end)
end
