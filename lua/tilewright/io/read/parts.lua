-- Records that share a key are parts of one region.
local column = require("tilewright.model.column")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---A region's columns are those of its largest part.
---@param path string
---@param shapes tw.Shapes
---@param key tw.Column
---@param columns tw.Column[]
---@return tw.Shapes? shapes nil if no key is shared
---@return integer[]? records the one that stands for each region
return function(path, shapes, key, columns)
  local _, members, keys = lists.group(column.texts(key))
  if #members == #shapes or lists.index(keys, "") then
    return nil
  end
  local areas, vertices = select(2, geometry.moments(shapes)), geometry.sizes(shapes)
  local chosen, shared, pieces, piece_of, differing = {}, {}, {}, {}, {}
  for region, own in ipairs(members) do
    chosen[region], shared[#shared + 1] = own[1], own[2] and keys[region]
    for _, record in ipairs(own) do
      chosen[region] = areas[record] > areas[chosen[region]] and record or chosen[region]
      pieces[#pieces + 1], piece_of[#pieces + 1] = record, region
    end
  end
  for _, own in ipairs(columns) do
    local differs = false
    for i, record in ipairs(pieces) do
      differs = differs or own.cells[record] ~= own.cells[chosen[piece_of[i]]]
    end
    differing[#differing + 1] = differs and own.name or nil
  end
  local values = differing[1]
      and ("\n  where parts differ, in %s, the largest counts"):format(text.list(differing))
    or ""
  report.note(
    "%s: %s made of several records: %s%s",
    path,
    text.count(#shared, "region is", "regions are"),
    text.list(shared),
    values
  )
  local together, rings = geometry.select(shapes, pieces, piece_of), {}
  for region, own in ipairs(members) do
    local solid = own[2] and areas[chosen[region]] > 0 and vertices[chosen[region]] > 0
    local parts = solid and geometry.repair(geometry.select(shapes, own))
    rings[region] = solid and geometry.rings(geometry.dissolve(parts, lists.fill(#own, 1), 1), 1)
      or geometry.rings(together, region)
  end
  return geometry.shapes(rings), chosen
end
