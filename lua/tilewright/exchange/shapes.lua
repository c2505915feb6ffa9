-- A layout as polygons, for the formats of GIS. Tiles that share a corner give it exactly alike.
local common = require("tilewright.exchange.common")
local geometry = require("tilewright.core.geometry")
local lists = require("tilewright.util.lists")

local shapes = {}

---@class tw.Feature
---@field properties table<string, string|number>
---@field polygons tw.Point[][][] a shell anticlockwise, and then its holes clockwise; rings are open

---@param ring tw.Point[]
---@param anticlockwise boolean
---@return tw.Point[]
function shapes.wound(ring, anticlockwise)
  local twice = 0
  for i, a in ipairs(ring) do
    local b = ring[i % #ring + 1]
    twice = twice + (a.x - ring[1].x) * (b.y - ring[1].y) - (a.y - ring[1].y) * (b.x - ring[1].x)
  end
  return (twice > 0) == anticlockwise and ring
    or lists.fill(#ring, function(i)
      return ring[#ring + 1 - i]
    end)
end

---Each region's tiles united, or each group's, with the layout's middle at 0, 0.
---@param layout tw.Layout
---@param unit number the distance between tiles
---@param by? tw.Source
---@return tw.Feature[]
---@return string[] names of the properties
function shapes.features(layout, unit, by)
  local tiling, map, corners, rings, owners = layout.tiles.tiling, layout.map, {}, {}, {}
  local group_of = lists.group(by and map:texts(by) or map.ids)
  local middle, cells = lists.extent(layout.tiles.cells), layout.tiles.cells
  for index, region in ipairs(layout.region_of) do
    local x, y = tiling:centre(cells[index].col, cells[index].row)
    owners[#owners + 1] = group_of[region]
    rings[#rings + 1] = region > 0
        and {
          lists.map(tiling:cell(cells[index].col, cells[index].row).corners, function(corner)
            local key = lists.point_key(x + corner.x, y + corner.y)
            corners[key] = corners[key]
              or {
                x = tonumber(("%.9f"):format((cells[index].x + corner.x - middle.x) * unit)),
                y = tonumber(("%.9f"):format((cells[index].y + corner.y - middle.y) * unit)),
              }
            return corners[key]
          end),
        }
      or nil
  end
  local records, names = common.records(by and map:dissolve(by) or map)
  local united = geometry.dissolve(geometry.shapes(rings), owners, #records)
  return lists.fill(#records, function(i)
    local polygons = {}
    for _, ring in ipairs(geometry.rings(united, i)) do
      polygons[#polygons + 1] = not ring.hole and {} or nil
      table.insert(polygons[#polygons], shapes.wound(ring, not ring.hole))
    end
    return { properties = records[i], polygons = polygons }
  end),
    names
end

---As degrees near 0, 0, where web maps hardly stretch them: the whole is at most 2° across.
---@param layout tw.Layout
---@return number
function shapes.degrees(layout)
  local box = layout.tiles:bounds()
  return math.min(
    0.1,
    10 ^ math.floor(math.log(2 / math.max(box.right - box.left, box.top - box.bottom), 10))
  )
end

return shapes
