-- Decides whether coordinates are longitude and latitude, and how to flatten them.
local check = require("tilewright.util.check")
local geometry = require("tilewright.core.geometry")
local proj = require("tilewright.core.projection")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

local projection = {}

---Whether a name or a WKT definition is of a system in degrees.
---@param crs string
---@return boolean
local function in_degrees(crs)
  crs = crs:upper()
  if crs:find("^%s*COMP") then
    return not crs:find("PROJC")
  end
  for pattern in
    ("^%s*GEOGC ^%s*GEODC CRS:?84$ ^WGS.?84$ :4[1-3]%d%d$ :46%d%d$ LONGLAT"):gmatch("%S+")
  do
    if crs:find(pattern) then
      return true
    end
  end
  return false
end

---The middle and the width of the longitudes in use: the opposite of their widest gap.
---@param shapes tw.Shapes
---@return number centre
---@return number width
local function longitudes(shapes)
  local counts = proj.longitudes(shapes)
  local widest, after, gap = 0, 1, 0
  for i = 1, 720 do
    local degree = (i - 1) % 360 + 1
    if counts[degree] > 0 and gap > widest then
      widest, after = gap, degree
    end
    gap = counts[degree] == 0 and gap + 1 or 0
  end
  local width = 360 - widest
  return (after - 1 + width / 2) % 360 - 180, width
end

---An equal-area projection that fits: Equal Earth for the world, Albers for a wide map in middle
---latitudes, and otherwise Lambert's azimuthal one.
---@param shapes tw.Shapes
---@return string definition
---@return number centre its central longitude
local function fitting(shapes)
  local west, south, east, north = geometry.bounds(shapes)
  local centre, width = longitudes(shapes)
  local polar = south > 45 or north < -45
  if east - west <= width + 1 and width < 180 then
    centre, width = (west + east) / 2, east - west
  elseif width > 200 and not polar then
    return "+proj=eqearth +lon_0=0 +ellps=WGS84 +over", 0
  end
  local middle, sixth = (south + north) / 2, (north - south) / 6
  -- North is up where most of the regions are, wherever the outliers lie.
  local offsets = {}
  for i, centroid in ipairs((geometry.moments(shapes))) do
    offsets[i] = (centroid.x - centre + 180) % 360 - 180
  end
  table.sort(offsets)
  local trim = #offsets // 20
  local meridian = centre + (offsets[1 + trim] + offsets[#offsets - trim]) / 2
  if width > 200 then
    return ("+proj=laea +lat_0=%d +lon_0=0 +ellps=WGS84"):format(south > 0 and 90 or -90), 0
  elseif width > 30 and math.abs(middle) > 20 and math.abs(middle) < 70 then
    local format = "+proj=aea +lat_1=%.2f +lat_2=%.2f +lat_0=%.2f +lon_0=%.2f +ellps=WGS84 +over"
    return format:format(south + sixth, north - sixth, middle, meridian), meridian
  end
  return ("+proj=laea +lat_0=%.2f +lon_0=%.2f +ellps=WGS84"):format(middle, meridian), meridian
end

---@param path string
---@param shapes tw.Shapes
---@param from string?
---@param to string
---@param centre number?
---@return tw.Shapes
local function project(path, shapes, from, to, centre)
  local ok, result = pcall(proj.project, shapes, from, to, centre)
  if not ok then
    local format = "%s: cannot project it to %s: %s\n"
      .. '  give a projected system such as "EPSG:3035" as the crs, or "planar"'
    check.fail(format, path, text.quote(to), result)
  end
  return result
end

---@param path string
---@param shapes tw.Shapes
---@param declared string? the file's own system, or "planar"
---@param wanted string? the user's
---@return tw.Shapes planar
---@return string crs
function projection.flatten(path, shapes, declared, wanted)
  if wanted == "planar" then
    return shapes, "planar"
  end
  local west, south, east, north = geometry.bounds(shapes)
  local fits = west >= -360 and east <= 360.001 and south >= -90.001 and north <= 90.001
  if wanted and in_degrees(wanted) then
    declared, wanted = wanted, nil
  elseif wanted and declared == "planar" then
    declared = nil
  end
  -- A system that is only named, as in old GeoJSON, may be one in degrees that we do not know.
  local degrees = fits and (not declared or in_degrees(declared) or declared:find(":%d+$") ~= nil)
  if declared and in_degrees(declared) and not fits then
    report.warn(
      "%s: its coordinates do not fit longitude and latitude, so they count as planar",
      path
    )
    declared = nil
  end
  if wanted and (degrees or declared) then
    return project(path, shapes, declared or "OGC:CRS84", wanted), wanted
  elseif wanted then
    report.note("%s does not say what system it is in, so it counts as %s already", path, wanted)
    return shapes, wanted
  elseif not degrees then
    return shapes, "planar"
  end
  local definition, centre = fitting(shapes)
  if not declared then
    report.note(
      '%s: projected from longitude and latitude; if it is flat, set crs to "planar"',
      path
    )
  end
  return project(path, shapes, nil, definition, centre), definition
end

---A point in a map's system, if it may be a longitude and latitude.
---@param point tw.Point
---@param crs string
---@return tw.Point
function projection.point(point, crs)
  if crs == "planar" or math.abs(point.x) > 360 or math.abs(point.y) > 90 then
    return point
  end
  return geometry.rings(
    project("the point", geometry.shapes({ { { point } } }), "OGC:CRS84", crs),
    1
  )[1][1]
end

return projection
