-- Tiles as GeoJSON, in longitude and latitude, as Datawrapper and Flourish need it.
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")
local shapes = require("tilewright.io.exchange.shapes")

local geojson = {}

---@param layout tw.Layout
---@param options tw.SaveOptions
---@return string
function geojson.write(layout, options)
  local lines = lists.map(
    shapes.features(layout, shapes.degrees(layout), options.outlines),
    function(feature)
      local coordinates = lists.map(feature.polygons, function(polygon)
        return lists.map(polygon, function(ring)
          return lists.fill(#ring + 1, function(i)
            return { ring[(i - 1) % #ring + 1].x, ring[(i - 1) % #ring + 1].y }
          end)
        end)
      end)
      local single = #coordinates == 1
      local geometry = {
        type = single and "Polygon" or "MultiPolygon",
        coordinates = single and coordinates[1] or coordinates,
      }
      return ('{"type":"Feature","properties":%s,"geometry":%s}'):format(
        serialise.json(feature.properties),
        serialise.json(geometry)
      )
    end
  )
  return '{"type":"FeatureCollection","features":[\n' .. table.concat(lines, ",\n") .. "\n]}\n"
end

return geojson
