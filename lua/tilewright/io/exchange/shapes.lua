-- A layout as polygons, for the formats of GIS. Tiles that share a corner give it exactly alike.
local fields = require("tilewright.io.exchange.fields")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")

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

---The ring of each tile that is in use, anticlockwise. Tiles that share a corner share its table.
---@param layout tw.Layout
---@param place fun(x: number, y: number): tw.Point where a corner lies in the file
---@return table<integer, tw.Point[]> rings by the tile's position
function shapes.rings(layout, place)
  local tiling, corners, rings = layout.tiles.tiling, {}, {}
  for index, tile in ipairs(layout.tiles.cells) do
    if layout.region_of[index] > 0 then
      local x, y = tiling:centre(tile.col, tile.row)
      rings[index] = lists.map(tiling:cell(tile.col, tile.row).corners, function(corner)
        local key = lists.point_key(x + corner.x, y + corner.y)
        corners[key] = corners[key] or place(tile.x + corner.x, tile.y + corner.y)
        return corners[key]
      end)
    end
  end
  return rings
end

---Each region's tiles united, or each group's, with the layout's middle at 0, 0.
---@param layout tw.Layout
---@param unit number the distance between tiles
---@param by? tw.Source
---@return tw.Feature[]
---@return string[] names of the properties
function shapes.features(layout, unit, by)
  local map, middle, tiles, owners = layout.map, lists.extent(layout.tiles.cells), {}, {}
  local group_of = lists.group(by and map:texts(by) or map.ids)
  local rings = shapes.rings(layout, function(x, y)
    return {
      x = tonumber(("%.9f"):format((x - middle.x) * unit)),
      y = tonumber(("%.9f"):format((y - middle.y) * unit)),
    }
  end)
  for index, region in ipairs(layout.region_of) do
    if region > 0 then
      tiles[#tiles + 1], owners[#owners + 1] = { rings[index] }, group_of[region]
    end
  end
  local records, names = fields.of(by and map:dissolve(by) or map)
  local united = geometry.dissolve(geometry.shapes(tiles), owners, #records)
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
