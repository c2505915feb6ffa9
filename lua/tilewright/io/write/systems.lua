-- Chooses the coordinate system of a saved map, and takes its shapes there.
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local proj = require("tilewright.native.projection")
local projection = require("tilewright.io.read.projection")
local text = require("tilewright.base.text")

local systems = {}

---@class tw.SavedSystem
---@field degrees? boolean longitude and latitude on WGS 84
---@field definition? string of any other system, as PROJ takes it

---How a file says that it lies nowhere on the Earth, so that nothing takes it for degrees.
local PLANAR = { definition = 'LOCAL_CS["planar",UNIT["unknown",1]]' }

---In degrees, about 5 m. A datum that lies nearer to WGS 84, as NAD83 and ETRS89 do, counts as it.
local SAME_DATUM = 5e-5

---Undoes the turn that put north up.
---@param shapes tw.Shapes
---@param crs string
---@return tw.Shapes
local function as_its_axes_run(shapes, crs)
  local turn = projection.system_of(crs).upright
  if not turn then
    return shapes
  end
  -- It only exchanges and mirrors the axes, so its transpose is its inverse.
  local back = { turn[1], turn[4], 0, turn[2], turn[5], 0 }
  return geometry.transform(
    shapes,
    lists.fill(#shapes, function()
      return back
    end)
  )
end

---@param action function of PROJ
---@param target string for the message
---@param ... any
---@return tw.Shapes
local function converted(action, target, ...)
  local ok, result = pcall(action, ...)
  if not ok then
    local format = 'cannot write it in %s: %s\n  set crs to "planar" to save it as it is drawn'
    check.fail(format, target, result)
  end
  return result
end

---@param shapes tw.Shapes
---@param crs string that they are in
---@param datum string|false the geographic system that the file had, if we chose the projection
---@return tw.Shapes
local function in_degrees(shapes, crs, datum)
  local degrees = converted(proj.unproject, "longitude and latitude", shapes, crs)
  if not datum or projection.is_wgs84(datum) then
    return degrees
  end
  local ok, shifted = pcall(proj.unproject, degrees, datum)
  if ok then
    local before, after = geometry.rings(degrees, 1)[1][1], geometry.rings(shifted, 1)[1][1]
    if lists.distance(before, after) > SAME_DATUM then
      return shifted
    end
  end
  return degrees
end

---@param map tw.Map
---@param wanted string? the user's choice
---@param projected? boolean whether a projected system that the map came in, or was given, is kept
---@return tw.Shapes
---@return tw.SavedSystem
function systems.shapes_in(map, wanted, projected)
  ---@diagnostic disable-next-line: invisible
  local shapes, datum, crs = map._raw, map._datum, map._system or map.crs
  if wanted == "planar" or crs == "planar" and not wanted then
    return shapes, PLANAR
  elseif crs == "planar" then
    check.fail("the map is planar, and has no known place on the Earth: give its crs to tw.read")
  end
  local kind = wanted and projection.system_of(wanted).kind
  if kind == "unknown" or kind == "other" then
    local format = 'PROJ knows no system %s: give one such as "EPSG:3035", or "planar"'
    check.fail(format, text.quote(wanted))
  end
  shapes = as_its_axes_run(shapes, crs)
  if wanted == crs or not wanted and projected and not datum then
    return shapes, { definition = crs }
  elseif not wanted or kind == "geographic" and projection.is_wgs84(wanted) then
    return in_degrees(shapes, crs, datum), { degrees = true }
  elseif kind == "geographic" then
    check.fail(
      'degrees are written on WGS 84 only: set crs to "EPSG:4326", or to a projected system'
    )
  elseif datum then
    shapes, crs = in_degrees(shapes, crs, datum), "OGC:CRS84"
  end
  local target = text.quote(projection.name(wanted))
  return converted(proj.project, target, shapes, crs, wanted), { definition = wanted }
end

return systems
