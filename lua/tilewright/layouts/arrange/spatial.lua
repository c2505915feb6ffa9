-- Least squared displacement, solved exactly.
local check = require("tilewright.base.check")
local core = require("tilewright.native.layout")
local layouts = require("tilewright.model.layout")
local progress = require("tilewright.base.progress")

local spatial = {}

---Gives each site its own target, so that the summed squared distance is least.
---@param sites tw.Point[]
---@param targets tw.Point[] at least as many
---@return integer[] target_of
---@usage tw.assign({ { x = 0.9, y = 0 } }, { { x = 0, y = 0 }, { x = 1, y = 0 } })
function spatial.assign(sites, targets)
  check.value("tw.assign: the sites", sites, "table")
  check.value("tw.assign: the targets", targets, "table")
  local _ <close> = progress.start("Assigning")
  return core.assign(sites, targets)
end

---@param map tw.Map
---@param tiles tw.Tiles
---@return tw.Layout
function spatial.layout(map, tiles)
  return layouts.from_tiles(map, tiles, spatial.assign(tiles:sites(map), tiles.cells))
end

return spatial
