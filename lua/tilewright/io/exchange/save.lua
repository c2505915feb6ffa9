-- Writes a layout in the format that a file's name asks for.
local Layout = require("tilewright.model.layout.class")
local check = require("tilewright.base.check")
local declared = require("tilewright.io.options")
local files = require("tilewright.base.files")
local formats = require("tilewright.io.formats")

---The layout CSV: a row for each tile in use.
---@return string
---@usage layout:csv()
function Layout:csv()
  return require("tilewright.io.exchange.csv").write(self)
end

---@package
---@param path string
---@param options? tw.SaveOptions
---@return { [1]: string, [2]: string }[] files paths and their bytes: a shapefile is several
function Layout:_files(path, options)
  formats.check_output(path, "save_layout")
  options = check.options("layout:save", options, declared.save)
  return formats.files(path, "save_layout", self, options)
end

---Writes the format that the extension names.
---@param path string .csv, .geofacet.csv, .hexjson, .topojson, .geojson or .shp
---@param options? tw.SaveOptions
---@return tw.Layout self
---@usage layout:save("states.hexjson")
function Layout:save(path, options)
  files.write_all(self:_files(path, options))
  return self
end
