-- Every format that is read or written. Sniffing, archives, messages, help and completion all come
-- from this list, so a new format is its own file and an entry here.

---A function in `tilewright.io`, loaded when first used: "module" if the module is the function,
---or else "module:field".
---@alias tw.Handler string

---@class tw.Format
---@field name string as users know it
---@field extensions string with spaces between them. The first is the one that is written.
---@field magic? string[] patterns of its first 64 bytes
---@field json? string[] patterns of its first 64 KB, for a kind of JSON
---@field sniff? tw.Handler (file) -> whether the file is of this format
---@field by_content? boolean its extension proves nothing
---@field fallback? boolean takes the JSON that no other format does
---@field archive? boolean it may be a zip archive itself
---@field has_layers? boolean or sheets
---@field parts? string the extensions of the files that go with it
---@field in_zip? { map?: integer|false, table?: integer|false } its rank among an archive's files,
---when a map or a table is wanted: lower ranks hide higher ones, and false is never chosen
---@field unlisted? boolean help counts it under another format's name
---@field read_map? tw.Handler a tw.Reader. Any map also serves as a table.
---@field read_table? tw.Handler a tw.Reader that gives no shapes
---@field read_workbook? tw.Handler (file) -> tw.Workbook
---@field delimited? boolean a table in plain text, as is any file that no format claims
---@field read_layout? tw.Handler (file, tile) -> tw.Sheet
---@field layout_json? fun(json: table): any tells its layouts from other JSON. Then `read_layout`
---takes (path, json, tile).
---@field layout_table? boolean its layouts are tables. Then `read_layout` takes (path, columns, tile).
---@field save_layout? tw.Handler (layout, options) -> bytes, or bytes by extension for several files
---@field save_map? tw.Handler (map, options), likewise
---@field save_table? tw.Handler (table, options), likewise
---@field save_figure? boolean figures are rendered above this layer
---@field moves? boolean a figure in this format may be animated

---Of two that fit a file, the earlier counts.
---@type tw.Format[]
return {
  { name = "PNG", extensions = "png", save_figure = true },
  { name = "SVG", extensions = "svg", save_figure = true },
  { name = "PDF", extensions = "pdf", save_figure = true },
  { name = "HTML", extensions = "html", save_figure = true, moves = true },
  { name = "GIF", extensions = "gif", save_figure = true, moves = true },
  {
    name = "CSV",
    extensions = "csv",
    delimited = true,
    layout_table = true,
    read_layout = "exchange.csv:read",
    save_layout = "exchange.csv:write",
    save_map = "write.csv",
    save_table = "table.write:csv",
    save_figure = true,
  },
  { name = "TSV", extensions = "tsv", delimited = true, save_table = "table.write:tsv" },
  {
    name = "text",
    extensions = "txt",
    delimited = true,
    in_zip = { map = false, table = 3 },
    unlisted = true,
  },
  {
    name = "geofacet",
    extensions = "geofacet.csv",
    layout_table = true,
    read_layout = "exchange.geofacet:read",
    save_layout = "exchange.geofacet:write",
  },
  {
    name = "xlsx",
    extensions = "xlsx",
    sniff = "read.xlsx:is_workbook",
    by_content = true,
    archive = true,
    has_layers = true,
    read_workbook = "read.xlsx:workbook",
  },
  {
    name = "xls",
    extensions = "xls",
    -- A compound file, or else the bare stream of records that would be in one.
    magic = { "^\xD0\xCF\x11\xE0", "^\9\8.\0\0[\5\6]" },
    by_content = true,
    has_layers = true,
    read_workbook = "read.xls:workbook",
  },
  {
    name = "ods",
    extensions = "ods",
    sniff = "read.ods:is_workbook",
    by_content = true,
    archive = true,
    has_layers = true,
    read_workbook = "read.ods:workbook",
  },
  {
    name = "shapefile",
    extensions = "shp",
    parts = "shx dbf prj cpg",
    in_zip = { table = false },
    read_map = "read.shapefile",
    save_layout = "exchange.shp:write",
    save_map = "write.shapefile",
  },
  {
    name = "GeoPackage",
    extensions = "gpkg",
    magic = { "^SQLite format 3" },
    has_layers = true,
    read_map = "read.geopackage",
  },
  {
    name = "dbf",
    extensions = "dbf",
    in_zip = { map = false, table = 2 },
    read_table = "read.shapefile",
  },
  {
    name = "KML",
    extensions = "kml",
    sniff = "formats.sniff:is_kml",
    archive = true,
    has_layers = true,
    in_zip = { map = 2 },
    read_map = "read.kml:read",
  },
  {
    name = "KMZ",
    extensions = "kmz",
    archive = true,
    has_layers = true,
    in_zip = { map = 2 },
    read_map = "read.kml:read",
  },
  {
    name = "TopoJSON",
    extensions = "topojson",
    json = { '"type"%s*:%s*"Topology"' },
    sniff = "formats.sniff:is_named_topojson",
    by_content = true,
    has_layers = true,
    read_map = "read.topojson:read",
    layout_json = function(json)
      return json.type == "Topology" and not json.hexes
    end,
    read_layout = "exchange.topojson:read",
    save_layout = "exchange.topojson:write",
    save_map = "write.topojson",
  },
  {
    name = "HexJSON",
    extensions = "hexjson",
    json = { '"hexes"%s*:%s*{' },
    by_content = true,
    in_zip = { map = false, table = false },
    read_table = "read.hexes",
    layout_json = function(json)
      return json.hexes
    end,
    read_layout = "exchange.hexjson:read",
    save_layout = "exchange.hexjson:write",
  },
  {
    name = "GeoJSON",
    extensions = "geojson",
    json = {
      '"Feature[C"]',
      '^%A*type"%s*:%s*"GeometryCollection"',
      '"geometry"%s*:%s*{',
      '"arcs"%s*:%s*%[',
      '"coordinates"%s*:%s*%[%s*%[',
    },
    read_map = "read.geojson",
    save_layout = "exchange.geojson:write",
    save_map = "write.geojson",
  },
  {
    name = "GeoJSON lines",
    extensions = "geojsonl geojsons geojsonseq",
    in_zip = { map = 2, table = false },
    unlisted = true,
    read_map = "read.geojson",
  },
  {
    name = "Esri JSON",
    extensions = "",
    json = {
      '"esri[GF]%a+"',
      '"features"%s*:%s*%[%s*{%s*"attributes"',
      '"rings"%s*:%s*%[%s*%[',
      '^%A*error"%s*:%s*{%s*"code"',
    },
    read_map = "read.geojson",
  },
  {
    name = "JSON",
    extensions = "json",
    fallback = true,
    by_content = true,
    in_zip = { map = 2, table = 2 },
    read_table = "read.maps:json_records",
    save_table = "table.write:json",
  },
  {
    name = "JSON lines",
    extensions = "ndjson jsonl",
    by_content = true,
    in_zip = { map = 2, table = false },
    unlisted = true,
    read_table = "read.maps:json_records",
  },
}
