-- A table with a point in each row.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local geometry = require("tilewright.native.geometry")
local text = require("tilewright.base.text")

local points = {}

local AXES =
  { { "x", "y" }, { "lon lng long longitude", "lat latitude" }, { "easting", "northing" } }

---@param columns tw.Column[]
---@param names string likeliest first
---@return tw.Column?
local function axis(columns, names)
  for name in names:gmatch("%S+") do
    if column.find(columns, name) then
      return (column.find(columns, name))
    end
  end
end

---@param path string
---@param columns tw.Column[]
---@param options tw.ReadOptions
---@return tw.Column? x nil unless there are both
---@return tw.Column? y
function points.axes(path, columns, options)
  for _, pair in ipairs(AXES) do
    local x = options.x and column.need(columns, options.x, path) or axis(columns, pair[1])
    local y = options.y and column.need(columns, options.y, path) or axis(columns, pair[2])
    if x and y then
      return x, y
    end
  end
end

---@param path string
---@param columns tw.Column[]
---@param options tw.ReadOptions
---@return tw.Shapes shapes
---@return string? crs
function points.shapes(path, columns, options)
  local x, y = points.axes(path, columns, options)
  if not x then
    local format = "%s: none of its columns %s are coordinates\n"
      .. "  a map needs x and y, lon and lat, or a column of WKT; a table of values is joined to a map"
    check.fail(format, path, text.list(column.names(columns), 12))
  end
  local xs, ys, degrees = column.numbers(x), column.numbers(y), y.name:lower():find("^lat")
  local bounded = degrees and options.crs ~= "planar"
  for i = 1, #xs do
    local across, up = ys[i] and xs[i] or 0, xs[i] and ys[i] or 0
    if across > 1e15 or across < -1e15 or up > 1e15 or up < -1e15 then
      check.fail("%s: a coordinate is beyond 1e15: correct it", x.place(i))
    elseif bounded and (math.abs(across) > 360 or math.abs(up) > 90) then
      local format = "%s: %s, %s is no longitude and latitude\n"
        .. '  remove the row if it is a total, check that they are not exchanged, or set crs to "planar"'
      check.fail(format, x.place(i), xs[i], ys[i])
    end
  end
  local planar = x.name:lower() == "x" or x.name:lower() == "easting"
  return geometry.points(xs, ys), degrees and "OGC:CRS84" or planar and "planar" or nil
end

return points
