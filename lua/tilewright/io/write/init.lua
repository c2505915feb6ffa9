-- map:save: a map in the format that a file's name asks for.
local Map = require("tilewright.model.map")
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local formats = require("tilewright.io.formats")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")

---@class tw.MapSaveOptions
---@field crs? string the system to write in, or "planar" for the coordinates in which it is drawn

---Writes the regions in full detail, with their ids, names and columns. A map that lies on the Earth
---is written in longitude and latitude, but a shapefile keeps a projected system that the map came
---in or was given. A CSV holds the columns, and the coordinates of points.
---@param path string .geojson, .topojson, .shp or .csv
---@param options? tw.MapSaveOptions
---@return tw.Map self
---@usage map:dissolve("division", { sum = { "population" } }):save("divisions.geojson")
function Map:save(path, options)
  options = check.options("map:save", options, { crs = "string" })
  local _ <close> = progress.start("Saving")
  files.write_all(formats.files(path, "save_map", self, options))
  ---@diagnostic disable-next-line: invisible
  local edits, outline = self._edits, self._outline
  if #edits > 0 then
    report.note("%s holds no edits of neighbours: give them again when you read it", path)
  end
  if outline then
    report.note("%s holds the points without their outline: give it again when you read it", path)
  end
  return self
end
