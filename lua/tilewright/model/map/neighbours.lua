-- Which regions border on each other.
local Map = require("tilewright.model.map.class")
local arcs = require("tilewright.native.areas").arcs
local base = require("tilewright.native.base")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")

---Gaps and overlaps up to this share of a mean region's width are hairlines. Where regions were
---drawn one by one, and share few vertices, the borders agree less well.
local HAIRLINE, LOOSE_HAIRLINE = 0.001, 0.005

---A point that the outline leaves no cell borders on the nearest that has one.
---@param map tw.Map
---@param found integer[]
---@return integer[]
local function with_strays(map, found)
  local housed, strays = {}, {}
  for region, area in ipairs(map:areas()) do
    table.insert(area > 0 and housed or strays, region)
  end
  local points = map:centroids()
  for k, nearest in
    ipairs(
      strays[1]
          and housed[1]
          and geometry.nearest(lists.pick(points, housed), lists.pick(points, strays), 1)
        or {}
    )
  do
    found[#found + 1], found[#found + 2] =
      math.min(strays[k], housed[nearest]), math.max(strays[k], housed[nearest])
  end
  return found
end

---@param map tw.Map
---@return { pairs: integer[], tolerance: number }
local function from_geometry(map)
  local _ <close> = progress.start("Finding neighbours")
  local shapes, areas = map:is_points() and map:shapes() or map._raw, map:areas()
  local width = math.sqrt(map:area() / map.count)
  local tolerance = width * HAIRLINE
  local touching, lengths, _, shared = geometry.borders(shapes, tolerance)
  if shared < 0.05 and not map:is_points() then
    tolerance = width * LOOSE_HAIRLINE
    touching, lengths = geometry.borders(shapes, tolerance)
  end
  -- Shorter contacts are corners, unless a region is so small that all its borders are short.
  local found, corner = {}, math.max(8 * HAIRLINE * width, 4 * tolerance)
  for k, length in ipairs(lengths) do
    local a, b = touching[2 * k - 1], touching[2 * k]
    if length > corner or length > math.sqrt(math.min(areas[a], areas[b])) / 4 then
      found[#found + 1], found[#found + 2] = a, b
    end
  end
  return { pairs = map:is_points() and with_strays(map, found) or found, tolerance = tolerance }
end

---The neighbours before any edit. They come from the full geometry, where it truly lies.
---@package
---@return { pairs: integer[], tolerance: number }
function Map:_contacts()
  local source = self._cache.detailed or self._cache.origin and self._cache.origin.map
  return source and source:_contacts() or self:_once("contacts", from_geometry)
end

---The borders as lines, with the regions on their sides: { a1, b1, a2, b2, ... }, where 0 is none.
---@package
---@param shapes? tw.Shapes a simpler form of the map's own
---@param moved? number how far their borders may have moved
---@return { lines: tw.Shapes, sides: integer[] }
function Map:_arcs(shapes, moved)
  local function find()
    local tolerance = math.max(self:_contacts().tolerance, 2 * (moved or self:_tolerance()))
    local lines, sides = arcs(shapes or self:shapes(), tolerance)
    return { lines = lines, sides = sides }
  end
  return shapes and find() or self:_once("arcs", find)
end

---@param map tw.Map
---@return integer[] pairs
local function with_edits(map)
  local found = map:_contacts().pairs
  if #map._edits == 0 then
    return found
  end
  local linked, stride = {}, map.count + 1
  for k = 1, #found, 2 do
    linked[found[k] * stride + found[k + 1]] = true
  end
  for _, edit in ipairs(map._edits) do
    local a, b = map._index_of[edit[1]], map._index_of[edit[2]]
    if a and b and a ~= b then
      linked[math.min(a, b) * stride + math.max(a, b)] = edit[3] or nil
    end
  end
  local codes, edited = {}, {}
  for code in pairs(linked) do
    codes[#codes + 1] = code
  end
  table.sort(codes)
  for k, code in ipairs(codes) do
    edited[2 * k - 1], edited[2 * k] = code // stride, code % stride
  end
  return edited
end

---The neighbours as the core takes them: { a1, b1, a2, b2, ... }.
---@package
---@return integer[]
function Map:_pairs()
  return self:_once("pairs", with_edits)
end

---For each region, the positions of those that share a stretch of border with it, ascending.
---@return integer[][]
---@usage map:neighbours()[map:index("48")]
function Map:neighbours()
  return self:_once("neighbours", function()
    local flat = self:_pairs()
    local neighbours = lists.fill(self.count, function()
      return {}
    end)
    for k = 1, #flat, 2 do
      table.insert(neighbours[flat[k]], flat[k + 1])
      table.insert(neighbours[flat[k + 1]], flat[k])
    end
    return neighbours
  end)
end

---The sets of regions that neighbours connect, as lists of positions.
---@return integer[][]
---@usage #map:land_masses()
function Map:land_masses()
  return self:_once("masses", function()
    return (select(2, lists.group((base.pieces(self.count, self:_pairs())))))
  end)
end
