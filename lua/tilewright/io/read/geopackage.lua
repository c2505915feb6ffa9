-- A layer of a GeoPackage.
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local lists = require("tilewright.base.lists")
local records = require("tilewright.io.read.records")
local report = require("tilewright.base.report")
local source = require("tilewright.io.read.source")

local LAYERS =
  [[SELECT NULL, g.table_name, g.column_name, g.srs_id, s.definition, s.organization || ':' || s.organization_coordsys_id
  FROM gpkg_geometry_columns g LEFT JOIN gpkg_spatial_ref_sys s USING (srs_id) ORDER BY g.table_name]]
local TABLES =
  "SELECT NULL, table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes') ORDER BY table_name"

---@param name string
---@return string
local function quoted(name)
  return '"' .. name:gsub('"', '""'):gsub("\0", "") .. '"'
end

---Raises unless the database is a GeoPackage.
---@param name string
---@param tables table<string, boolean> the names of its tables
local function refuse_other_databases(name, tables)
  if tables.gpkg_contents or tables.gpkg_geometry_columns or not next(tables) then
    return
  elseif tables.geometry_columns then
    local format = "%s: this is a SpatiaLite database, which cannot be read here\n"
      .. "  convert it with GDAL: ogr2ogr map.gpkg %s"
    check.fail(format, name, name)
  end
  local format = "%s: this is an SQLite database, and no GeoPackage\n"
    .. '  export a table: sqlite3 -header -csv %s "SELECT * FROM NAME" > table.csv'
  check.fail(format, name, name)
end

---@type tw.Reader
return function(file, options)
  local bytes, log = file.read(), file.beside(file.extension .. "-wal")
  if log and log.read(1) ~= "" then
    report.warn(
      "%s: another program has it open, and its latest changes are not read: close it there",
      file.name
    )
  end
  local function query(sql)
    return files.about(file.name, formats.query_geopackage, bytes, sql)
  end
  local _, schema = query("SELECT NULL, lower(name) FROM sqlite_master")
  refuse_other_databases(file.name, lists.set(schema[1] or {}))
  local _, layers = query(options.as_table and TABLES or LAYERS)
  local function field(k, row)
    return tostring((layers[k] or {})[row] or "")
  end
  local names = lists.fill(#layers.lines, function(row)
    return field(1, row)
  end)
  local row =
    source.choose(file.name, names, options.layer, options.as_table and "sheet" or "layer")
  local geometry, system = field(2, row), tonumber(field(3, row))
  local shapes, found = query(
    ("SELECT %s, * FROM %s"):format(
      geometry ~= "" and "t." .. quoted(geometry) or "NULL",
      quoted(names[row]) .. " t"
    )
  )
  local columns = records.of_core(file.name, found, "row", options, "UTF-8")
  for position = #columns, 1, -1 do
    if columns[position].name:lower() == geometry:lower() then
      table.remove(columns, position)
    end
  end
  -- The systems -1 and 0 are undefined: a flat one, and one in degrees. Writers use both for "unknown".
  local crs = system
      and system > 0
      and (field(4, row):find("[", 1, true) and field(4, row) or field(5, row):match("^%a+:%d+$"))
    or nil
  crs = crs and not crs:find("Undefined") and crs:gsub("\0", "") or nil
  return {
    shapes = shapes,
    columns = columns,
    crs = crs,
    facts = { format = "GeoPackage", encoding = "UTF-8", layers = names, layer = names[row] },
  }
end
