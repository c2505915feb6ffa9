-- tw.area_tree: regions merged from the smallest up, for glyph maps at any scale.
local areas = require("tilewright.native.areas")
local check = require("tilewright.base.check")
local choose = require("tilewright.model.areas.select")
local data = require("tilewright.model.areas.data")
local declared = require("tilewright.model.areas.options")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local text = require("tilewright.base.text")

---@class tw.Area: tw.Point its anchor
---@field index integer
---@field count integer of regions
---@field regions integer[] their positions
---@field values (number|false)[]
---@field area? number
---@field parts? integer[] the two areas that it was merged from

---Regions, merged two at a time until one area is left.
---@class tw.AreaTree
---@field map tw.Map
---@field count integer of areas: first the regions, and last the whole map
---@field names string[] of the variables
---@field package _data tw.GlyphData
---@field package _nodes table<string, number[]> as the core gives them, and each one's `parent`
---@field package _zones integer[]|false
local Tree = check.class("tw.AreaTree")

local tree = {}

---@param columns (number|false)[][]
---@return (number|false)[] values region by region
local function standardised(columns)
  local flat = lists.fill(#columns * #columns[1], false)
  for k, values in ipairs(columns) do
    local largest, sum, squares, count = 1e-300, 0, 0, 0
    for _, value in ipairs(values) do
      largest, count = math.max(largest, math.abs(value or 0)), count + (value and 1 or 0)
    end
    for _, value in ipairs(values) do
      sum = sum + (value or 0) / largest
    end
    for _, value in ipairs(values) do
      squares = squares + (value and (value / largest - sum / count) ^ 2 or 0)
    end
    local deviation = squares > 0 and math.sqrt(squares / count) or 1
    for region, value in ipairs(values) do
      flat[(region - 1) * #columns + k] = value and (value / largest - sum / count) / deviation
    end
  end
  return flat
end

---One area. The last is the whole map.
---@param index integer
---@return tw.Area
---@usage tree:area(tree.count).values
function Tree:area(index)
  local nodes = self._nodes
  index = check.value(
    "tree:area: the index",
    index,
    { "integer", required = true, min = 1, max = self.count }
  )
  local first, count = nodes.first[index], nodes.count[index]
  local regions = table.move(nodes.order, first, first + count - 1, 1, {})
  return {
    index = index,
    x = nodes.x[index],
    y = nodes.y[index],
    area = nodes.area[index],
    count = count,
    regions = regions,
    values = data.total(self._data, regions),
    parts = count > 1 and { nodes.small[index], nodes.large[index] } or nil,
  }
end

---@class tw.Selection all in the map's units
---@field min_area? number of an area
---@field radius? number of a glyph: no two anchors are closer than twice this
---@field view? tw.Box the whole map by default

---The areas to draw. Each region whose interior point is in view lies in exactly one.
---@param options? tw.Selection
---@return tw.Area[]
---@usage #tree:select({ min_area = map:area() / 20 })
function Tree:select(options)
  local least, side = { "number", default = 0, min = 0 }, { "number", required = true }
  options =
    check.options("tree:select", options, { min_area = least, radius = least, view = "table" })
  options.view = options.view
    and check.options(
      "tree:select: the view",
      options.view,
      { left = side, bottom = side, right = side, top = side }
    )
  return lists.map(choose(self._nodes, self.map:shapes(), options), function(spot)
    local area = self:area(spot.index)
    area.x, area.y = spot.x, spot.y
    return area
  end)
end

function Tree:__tostring()
  return ("area tree of %s, with the values %s"):format(
    text.count(self.map.count, "region"),
    text.list(self.names, 8)
  )
end

---@param map tw.Map
---@param options tw.TreeOptions checked
---@return tw.AreaTree
function tree.build(map, options)
  local _ <close> = progress.start("Merging areas")
  local own, weight = data.of(map, options), { "number", default = 1, min = 0, max = 1e6 }
  local zones, arcs =
    options.group and lists.group(map:texts(options.group)) or false, map:_for_layout():_arcs()
  local nodes = areas.tree({
    shapes = map:shapes(),
    lines = arcs.lines,
    sides = arcs.sides,
    neighbours = map:_pairs(),
    inside = map:interior_points(),
    zones = zones or lists.fill(map.count, 1),
    values = standardised(options.compare and { map:values(options.compare) } or own.columns),
    weights = check.options(
      "the table of weights",
      options.weights,
      { area = weight, distance = weight, value = weight, border = weight }
    ),
  })
  nodes.parent = lists.fill(#nodes.area, 0)
  for index = map.count + 1, #nodes.area do
    nodes.parent[nodes.small[index]], nodes.parent[nodes.large[index]] = index, index
  end
  return setmetatable({
    map = map,
    count = #nodes.area,
    names = own.names,
    _data = own,
    _nodes = nodes,
    _zones = zones,
  }, Tree)
end

---Merges regions bottom-up, for glyph maps at any scale.
---@param map tw.Map
---@param options tw.TreeOptions
---@return tw.AreaTree
---@usage tw.area_tree(map, { values = { "low", "high" }, weighted_by = "population" })
function tree.new(map, options)
  check.value("tw.area_tree: the first argument", map, "tw.Map")
  return tree.build(map, check.options("tw.area_tree", options, declared.tree))
end

return tree
