-- Decides whether coordinates are longitude and latitude, and how to flatten them.
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local proj = require("tilewright.native.projection")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local projection = {}

local DEGREES = "OGC:CRS84"
local IDENTITY = { 1, 0, 0, 0, 1, 0 }

---@class tw.System
---@field definition string as PROJ takes it
---@field kind "unknown"|"geographic"|"projected"|"other"
---@field upright? number[] the affine map that turns it east and north, unless it is so already

---@type table<string, tw.System>
local systems = { [DEGREES] = { definition = DEGREES, kind = "geographic" } }

---The WKT of most shapefiles in degrees says all that is needed, which saves opening PROJ's database.
local GREENWICH_DEGREES =
  '^GEOGCS%[.*,PRIMEM%["Greenwich",0%.?0*%],UNIT%["Degree",0%.017453292%d*%]%]%s*$'

---A definition that PROJ takes for a system, and not for an operation.
---@param crs string
---@return string
function projection.as_system(crs)
  if crs:find("^%s*%+?[%w_]+=") and not crs:find("type=crs", 1, true) then
    return crs .. " +type=crs"
  end
  return crs
end

---What PROJ says of a coordinate system.
---@param crs string
---@return tw.System
local function system_of(crs)
  if crs:upper():find("CRS:?84$") or crs:upper():find("^WGS.?84$") then
    crs = DEGREES
  end
  crs = crs:match("^%s*%+init=(%a+:%d+)%s*$") or crs
  if crs:find(GREENWICH_DEGREES) then
    return { definition = crs, kind = "geographic" }
  elseif not systems[crs] then
    local kind, upright = proj.describe(projection.as_system(crs))
    systems[crs] = { definition = crs, kind = kind }
    for k, term in ipairs(IDENTITY) do
      if upright[k] ~= term then
        systems[crs].upright = upright
      end
    end
  end
  return systems[crs]
end

projection.system_of = system_of

---@param crs string a geographic system
---@return boolean
function projection.is_wgs84(crs)
  local upper = crs:upper()
  return (upper:find("CRS:?84$") or upper:find("WGS[ _]?1?9?84") or upper:find("EPSG:+4326$"))
    ~= nil
end

---The name in a WKT definition, or else the first line of the text.
---@param crs string
---@return string
function projection.name(crs)
  return crs:match('^%s*[%u_]+%[%s*"([^"]*)"') or (crs:match("[^\r\n]*"):gsub("%s+", " "))
end

---@param shapes tw.Shapes
---@param system tw.System?
---@return tw.Shapes
local function upright(shapes, system)
  if system and system.upright then
    return geometry.transform(
      shapes,
      lists.fill(#shapes, function()
        return system.upright
      end)
    )
  end
  return shapes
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
  if east - west > 180 then
    shapes = proj.on_globe(shapes, centre) -- a region that crosses 180° has no centroid otherwise
  end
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
    check.fail(format, path, text.quote(projection.name(to)), result)
  end
  return result
end

---@param shapes tw.Shapes
---@return boolean
local function fits_degrees(shapes)
  local west, south, east, north = geometry.bounds(shapes)
  return west >= -360 and east <= 360.001 and south >= -90.001 and north <= 90.001
end

---Rounding leaves some files a little beyond a pole, which PROJ refuses.
---@param shapes tw.Shapes in degrees
---@return tw.Shapes
local function within_poles(shapes)
  local _, south, _, north = geometry.bounds(shapes)
  if south < -90 or north > 90 then
    return proj.on_globe(shapes)
  end
  return shapes
end

---The system that a file names, unless that is unknown or cannot be true.
---@param path string
---@param shapes tw.Shapes
---@param declared string
---@return tw.System?
local function credible(path, shapes, declared)
  local system, name = system_of(declared), text.quote(projection.name(declared))
  if system.kind == "unknown" then
    report.note("%s: PROJ does not know its coordinate system, %s", path, name)
    return nil
  elseif system.kind == "geographic" and not fits_degrees(upright(shapes, system)) then
    report.warn(
      "%s: its coordinates do not fit longitude and latitude, so they count as planar",
      path
    )
    return nil
  elseif system.kind == "projected" and fits_degrees(shapes) then
    local format = "%s: it names the projected system %s; if it is really in longitude and "
      .. 'latitude, set crs to "EPSG:4326"'
    report.note(format, path, name)
  end
  return system
end

---@param path string
---@param shapes tw.Shapes
---@param from tw.System?
---@param wanted string
---@return tw.Shapes
local function into_system(path, shapes, from, wanted)
  local to = system_of(wanted)
  if not from and not fits_degrees(shapes) then
    local format = "%s does not say what system it is in, so it counts as %s already"
    report.note(format, path, projection.name(wanted))
    return upright(shapes, to)
  end
  from = from or systems[DEGREES]
  if from == to then
    return upright(shapes, to)
  end
  local centre = nil
  if from.kind == "geographic" and not from.upright then
    shapes = within_poles(shapes)
    -- With +over, as in our own projections, PROJ leaves it to us to bring longitudes near.
    centre = tonumber(wanted:match("%+lon_0=(%S+).*%+over") or "")
  end
  return upright(project(path, shapes, from.definition, to.definition, centre), to)
end

---Planar shapes, with east to the right and north up.
---@param path string
---@param shapes tw.Shapes
---@param declared string? the file's own system, or "planar"
---@param wanted string? the user's
---@return tw.Shapes planar
---@return string crs
---@return string? system the file's own, if it is projected and was kept
---@return string? datum the geographic system that they were in, if the projection is our choice
function projection.flatten(path, shapes, declared, wanted)
  if wanted == "planar" or declared == "planar" and not wanted then
    return shapes, "planar"
  end
  if wanted and system_of(wanted).kind == "geographic" then
    declared, wanted = wanted, nil
  end
  local from = nil
  if declared and declared ~= "planar" then
    from = credible(path, shapes, declared)
  end
  if wanted then
    return into_system(path, shapes, from, wanted), wanted
  elseif from and from.kind == "projected" then
    return upright(shapes, from), "planar", declared
  elseif from and from.kind == "other" or not from and not fits_degrees(shapes) then
    return shapes, "planar"
  elseif not from then
    report.note(
      '%s: projected from longitude and latitude; if it is flat, set crs to "planar"',
      path
    )
  end
  shapes = within_poles(upright(shapes, from))
  local definition, centre = fitting(shapes)
  local datum = from and not from.upright and from.definition or DEGREES
  return project(path, shapes, nil, definition, centre), definition, nil, datum
end

---A point in a map's system, if it may be a longitude and latitude.
---@param point tw.Point
---@param crs string
---@return tw.Point
function projection.point(point, crs)
  if crs == "planar" or math.abs(point.x) > 360 or math.abs(point.y) > 90 then
    return point
  end
  local shapes = into_system("the point", geometry.shapes({ { { point } } }), nil, crs)
  return geometry.rings(shapes, 1)[1][1]
end

return projection
