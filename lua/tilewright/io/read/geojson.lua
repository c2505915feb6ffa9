-- GeoJSON, and the JSON of Esri's feature services.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local encoding = require("tilewright.io.read.encoding")
local formats = require("tilewright.native.formats")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local records = require("tilewright.io.read.records")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---Esri's ids below this are EPSG's.
local FIRST_ESRI_ID = 32767

---@param remarks table<string, string>
---@return string?
local function crs_of(remarks)
  local id = tonumber(remarks.latestWkid or "") or tonumber(remarks.wkid or "")
  if id then
    return (id < FIRST_ESRI_ID and "EPSG:" or "ESRI:") .. id
  end
  local crs = remarks.wkt or remarks.crs
  return crs and (crs:gsub("^%d+$", "EPSG:%0"):gsub("[\0\128-\255]", "?"))
end

---Esri counts milliseconds since 1970, in UTC.
---@param cells (string|number)[]
local function write_as_dates(cells)
  for row, cell in ipairs(cells) do
    if type(cell) == "number" and cell > -1e14 and cell < 1e14 then
      local seconds = math.floor(cell / 1000)
      local format = seconds % 86400 == 0 and "!%Y-%m-%d" or "!%Y-%m-%dT%H:%M:%S"
      cells[row] = os.date(format, seconds) --[[@as string]]
    end
  end
end

---A property that is an object in some features and null in the others is no column itself.
---@param columns tw.Column[]
---@return tw.Column[]
local function without_empty_parents(columns)
  local parents = {}
  for _, candidate in ipairs(columns) do
    for dot in candidate.name:gmatch("()%.") do
      parents[candidate.name:sub(1, dot - 1)] = true
    end
  end
  return lists.filter(columns, function(candidate)
    return not parents[candidate.name] or table.concat(candidate.cells) ~= ""
  end)
end

---@param shapes tw.Shapes
---@return boolean
local function has_vertices(shapes)
  for _, count in ipairs((geometry.sizes(shapes))) do
    if count > 0 then
      return true
    end
  end
  return false
end

---@type tw.Reader
return function(file, options)
  -- From disk it is streamed, unless it is in UTF-16.
  local wide = file.read(4):sub(1, 4):find("\0")
  local bytes = wide and encoding.text_of(file) or not file.path and file.read() or nil
  local ok, shapes, found, listed =
    pcall(formats.read_geojson, not bytes and file.path or nil, bytes ~= "" and bytes or " ")
  if shapes == "this is TopoJSON" then
    return require("tilewright.io.read.topojson").read(file, options)
  elseif not ok then
    check.fail("%s: %s", file.name, shapes)
  end
  found.names[1] = "\1"
  local columns, from = records.of_core(file.name, found, "feature", options)
  local ids, remarks = table.remove(columns, 1).cells, {}
  for _, remark in ipairs(listed) do
    remarks[remark[1]] = remark[2]
    local dates = remark[1] == "date" and column.find(columns, remark[2], true)
    if dates then
      write_as_dates(dates.cells)
    end
  end
  if remarks.error and not remarks.esri and not has_vertices(shapes) then
    local format =
      "%s: it holds no map, but a server's error, %s: correct the query, and fetch it again"
    check.fail(format, file.name, text.quote(remarks.error))
  elseif remarks.exceededTransferLimit == "true" then
    local format = "%s: the server stopped after %s, and has more (exceededTransferLimit)\n"
      .. "  fetch the rest with resultOffset, or give the query's address to ogr2ogr, which does so"
    report.warn(format, file.name, text.count(#shapes, "feature"))
  end
  local is_table = remarks.esri and not has_vertices(shapes)
  return {
    shapes = not is_table and shapes or nil,
    ids = ids,
    columns = without_empty_parents(columns),
    crs = crs_of(remarks),
    unit = "feature",
    facts = {
      format = remarks.esri and "Esri JSON" or "GeoJSON",
      encoding = wide and "UTF-16" or from,
    },
  }
end
