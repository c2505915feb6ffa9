-- The parameters that the built-in commands share, for any recipe to declare.
local check = require("tilewright.base.check")
local tilings = require("tilewright.model.tiles.tiling")

---@type table<string, tw.Param[]>
local flags = {}

flags.reading = {
  section = "Input",
  { "id", type = "column", help = "the regions' key, or two columns as A,B; guessed if absent" },
  { "name", type = "column", help = "the regions' name; guessed if absent" },
  { "layer", value = "NAME", help = "of a zip, TopoJSON or GeoPackage that has several" },
  {
    "where",
    value = "TEST",
    many = true,
    help = "keep some regions or table rows, as in state=OH,MI or unit=PC or state!=AK or 'people>5000'",
  },
  {
    "crs",
    help = "the projection, such as EPSG:3035, or planar; by default a fitting equal-area one",
  },
  { "x", type = "column", help = "in a table of points, the column of x or longitude" },
  { "y", type = "column", help = "and of y or latitude" },
  { "outline", type = "file", help = "polygons around a map of points" },
  { "neighbours", type = "file", help = "pairs of ids to add or remove as neighbours" },
  {
    "encoding",
    value = "NAME",
    help = "of text that is not UTF-8 or UTF-16, such as windows-1250",
  },
  {
    "decimal",
    value = "MARK",
    choices = { "point", "comma" },
    help = "where 1.234 or 1,234 could be either",
  },
  { "sheet", value = "NAME", help = "of a workbook; by default the first with a table" },
  {
    "header",
    type = "integer",
    value = "LINE",
    min = 1,
    help = "of a table; found below any titles by default",
  },
}

flags.map = {
  {
    "map",
    type = "file",
    positional = true,
    required = true,
    help = "a shapefile (or its zip), GeoJSON, TopoJSON, GeoPackage, KML, KMZ, Esri JSON, or table of points or WKT; may be gzipped",
  },
  flags.reading,
  {
    section = "Tables",
    {
      "data",
      type = "file",
      many = true,
      value = "TABLE",
      help = "CSV, TSV, xlsx, xls, ods, dbf or JSON to join; may be gzipped, and repeated",
    },
    {
      "key",
      type = "column",
      many = true,
      help = "the table's column that holds the id, or two as A,B; guessed if absent",
    },
    {
      "on",
      type = "column",
      many = true,
      help = "the map's column or columns to match, if not its id",
    },
    { "strict", type = "boolean", help = "keys that only one side has are an error" },
    {
      "duplicates",
      value = "HOW",
      choices = { "sum", "mean", "min", "max", "first", "last" },
      help = "combines rows that share a key",
    },
    {
      "time",
      type = "column",
      help = "the last table has a row for each region and time: its column of times",
    },
    {
      "date-order",
      value = "HOW",
      choices = { "dmy", "mdy" },
      help = "of dates such as 01/02/2024",
    },
  },
}

---For each flag that only some methods have, those methods.
local methods_of = {}

---@param methods string
---@param param tw.Param
---@return tw.Param
local function only(methods, param)
  methods_of[param[1]] = methods
  param.help = (methods:find(" ") and "" or methods .. ": ") .. param.help
  return param
end

local method = {
  section = "Method",
  only(
    "compact",
    { "grid", value = "WxH", help = "columns and rows; fitted to the map by default" }
  ),
  only("compact coherent", {
    "align",
    value = "HOW",
    default = "spread",
    choices = { "spread", "box", "none" },
    help = "how the map, or each part, is laid over its tiles",
  }),
  only(
    "centroid snake coherent",
    { "pick", type = "integer", value = "K", min = 1, help = "take the K-th best candidate" }
  ),
  only("auto centroid snake coherent", {
    "costs",
    value = "NAME=W",
    many = true,
    help = "weights of the objective or the ranking, as in adjacency=2",
  }),
  only(
    "centroid snake coherent",
    { "limit", type = "integer", min = 1, help = "the most candidates to try" }
  ),
  only(
    "centroid snake",
    { "noise", value = "LIST", help = "amounts of noise to try, as in 0,0.05" }
  ),
  only(
    "centroid snake coherent",
    { "shifts", type = "integer", min = 1, max = 400, help = "origins of the grid to try" }
  ),
  only(
    "centroid snake",
    { "iterations", type = "integer", min = 0, help = "the most steps of moving the centroids" }
  ),
  only(
    "centroid",
    { "displacement", value = "LIST", help = "shares of the centroids' moves to try" }
  ),
  only(
    "centroid",
    { "smoothing", value = "LIST", help = "numbers of basis functions to try; 0 is none" }
  ),
  only("centroid", { "boundary", value = "LIST", help = "outline, hull, or both" }),
  only("centroid", { "repel", default = true, help = "let regions that are no neighbours crowd" }),
  only("snake", { "cap", type = "number", min = 1e-6, help = "the largest force, in tile widths" }),
  only(
    "coherent",
    { "dilation", value = "LIST", help = "least detours around a cut to try, as in 3,5" }
  ),
  only("coherent", { "productivity", value = "LIST", help = "fewest regions beyond a cut to try" }),
  only("auto", {
    "effort",
    type = "number",
    min = 0,
    max = 10000,
    help = "times the usual number of steps; also for --polish",
  }),
  only("coherent", { "parts", type = "column", help = "subdivisions to keep as parts" }),
  only(
    "coherent",
    { "cuts", type = "file", help = "pairs of ids to cut apart, or to keep together" }
  ),
}

flags.tiles = {
  section = "Tiles",
  {
    "method",
    value = "M",
    choices = { "auto", "compact", "centroid", "snake", "coherent" },
    help = "where the tiles come from (default compact)",
  },
  { "tile", choices = tilings.names, help = "the tiling (default square, or that of --layout)" },
  {
    "layout",
    type = "file",
    help = "take the tiles from a layout: CSV, HexJSON, geofacet or TopoJSON",
  },
  {
    "polish",
    type = "boolean",
    help = "improve that layout, moving few tiles, and fit in new regions",
  },
  {
    section = "Steering",
    {
      "pin",
      type = "file",
      help = "regions fixed to cells, cells kept empty, and relations to keep",
    },
    {
      "group",
      type = "column",
      help = "keep each group in one piece on each land mass; a --layout is only checked",
    },
    {
      "importance",
      type = "column",
      help = "how much each region counts, where not all can be kept",
    },
    {
      "gaps",
      type = "boolean",
      help = "leave gaps between the groups; a --layout needs --polish too",
    },
  },
  method,
}

flags.search = {
  section = "Search",
  {
    "swaps",
    type = "integer",
    min = 0,
    help = "to try in each search; grows with the map by default",
  },
  {
    "restarts",
    type = "integer",
    min = 1,
    max = 4096,
    help = "searches to run in parallel, keeping the best",
  },
}

flags.glyphs = require("tilewright.app.cli.glyphs").flags

flags.picture = {
  section = "Picture",
  {
    "colour",
    value = "COL",
    help = "a column of numbers, categories or colours; location (on the true map); cost; or one colour such as #88aacc",
  },
  {
    "palette",
    value = "NAME",
    help = "for a column: a palette's name, colours as in red,#27c, or as in Left=red,Right=#27c",
  },
  {
    "scale",
    value = "KIND",
    default = "auto",
    choices = { "auto", "linear", "log", "quantile" },
    help = "of a sequential palette",
  },
  { "circles", type = "column", help = "draw circles whose area shows this column, or none" },
  { "label", type = "column", help = "label tiles with this column instead of the name, or none" },
  { "borders-by", type = "column", help = "draw the borders of these groups, and move nothing" },
  { "title", value = "TEXT" },
  { "subtitle", value = "TEXT" },
  { "source", value = "TEXT", help = "a line at the foot" },
  { "legend", value = "WHERE", default = "auto", choices = { "auto", "right", "below", "none" } },
  { "legend-title", value = "TEXT", help = "of the colours or glyphs" },
  { "width", type = "integer", default = 1600, min = 100, max = 32767, help = "in pixels" },
  { "background", value = "COLOUR", default = "white", help = "such as #f4f1ea, or none" },
  { "font", value = "NAME", help = "an installed font family" },
  { "zoom", type = "number", min = 1, max = 1000, help = "shows a part; an animation zooms there" },
  {
    "centre",
    value = "WHERE",
    help = "of that part: a region's id or name, or LON,LAT (X,Y on a planar map)",
  },
}

flags.output = {
  section = "Output",
  {
    "output",
    short = "o",
    type = "output",
    many = true,
    help = "may be repeated: .png, .svg, .pdf, .html, .gif, frames as in f-%03d.png, .csv, .geofacet.csv, .hexjson, .topojson, .geojson or .shp",
  },
  {
    "outlines",
    type = "column",
    help = "a .geojson or .shp holds the outlines of these groups, and not tiles",
  },
  {
    "hex-layout",
    choices = { "odd-r", "even-r", "odd-q", "even-q" },
    value = "KIND",
    help = "of a .hexjson",
  },
  { "seconds", type = "number", min = 0.05, max = 600, help = "of an animation's zoom or morph" },
  { "fps", type = "number", min = 1, max = 50, help = "its frames a second (default 20)" },
  { "json", type = "boolean", help = "print the summary as JSON" },
}

return { groups = check.strict("tw.command.flags", flags), method = method, methods_of = methods_of }
