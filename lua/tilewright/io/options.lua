-- The options of reading maps, tables and layouts, of joining, and of saving a layout.
local dates = require("tilewright.base.dates")
local decimal = require("tilewright.base.decimal")
local definition = require("tilewright.model.tiles.definition")
local options = require("tilewright.base.options")
local set = require("tilewright.model.tiles.set")

local declared = {}

---@class tw.TableOptions
declared.table = options.declare("tw.TableOptions", {
  {
    "encoding",
    value = "NAME",
    example = "windows-1250",
    help = "the encoding of text that is not UTF-8 or UTF-16",
  },
  {
    "decimal",
    like = decimal.rule,
    value = "MARK",
    help = "the decimal mark, where 1.234 or 1,234 could be read either way",
  },
  {
    "sheet",
    value = "NAME",
    default_text = "the first visible one with data, after any of notes or contents",
    help = "the sheet of a workbook, or the file in an archive",
  },
  {
    "header",
    type = "integer",
    min = 1,
    value = "LINE",
    default_text = "found below any titles",
    help = "the number of the line that names a table's columns",
  },
})

---@class tw.ReadOptions
declared.read = options.declare("tw.ReadOptions", {
  {
    "id",
    type = "column",
    also = "table",
    lua = "string|string[]",
    example = "GEOID or STATE,COUNTY",
    default_text = "guessed",
    help = "the column that identifies each region, or two that do so together",
  },
  {
    "name",
    type = "column",
    also = "boolean",
    lua = "string|false",
    default_text = "guessed",
    help = "the column of the regions' names",
  },
  {
    "layer",
    value = "NAME",
    help = "which layer of an archive, TopoJSON or GeoPackage to read; or which KML folder or sheet",
  },
  {
    "where",
    also = "table",
    lua = "string|string[]",
    many = true,
    value = "TEST",
    help = "keep only the regions that pass a test, such as state=OH,MI or state!=AK or people>5000",
  },
  {
    "crs",
    default_text = "an equal-area one that fits the map",
    help = "the projection, such as EPSG:3035; planar leaves the coordinates as they are",
  },
  { "x", type = "column", help = "the column of x or longitude, in a table of points" },
  { "y", type = "column", help = "the column of y or latitude, in a table of points" },
  {
    "outline",
    type = "file",
    help = "a file of polygons around a map of points, which become its land masses",
  },
  {
    "neighbours",
    type = "file",
    help = "a file of pairs of ids or names to add or remove as neighbours",
  },
  { "encoding", like = declared.table.encoding },
  { "decimal", like = declared.table.decimal },
  { "header", like = declared.table.header },
})

---@class tw.JoinOptions: tw.TableOptions
---@field _offered? string[] a command's conditions, of which some may be meant for rows
declared.join = options.declare("tw.JoinOptions", {
  {
    "key",
    like = declared.read.id,
    many = true,
    example = "fips or state,county",
    help = "the table's column that identifies a region, or two that do so together",
  },
  {
    "on",
    type = "column",
    also = "table",
    lua = "string|string[]",
    many = true,
    default_text = "its id",
    help = "the map's column, or two columns, to match with the table's key",
  },
  {
    "where",
    like = declared.read.where,
    flag = false,
    help = "keep only the rows that pass a test, such as unit=PC",
  },
  { "strict", type = "boolean", help = "fail if a key is only in the table, or only in the map" },
  {
    "duplicates",
    choices = { "sum", "mean", "min", "max", "first", "last" },
    value = "HOW",
    help = "how to combine rows that share a key",
  },
  {
    "time",
    type = "column",
    help = "the column of times, in a table with a row for each region and time",
  },
  { "date_order", like = dates.rule },
}, declared.table)

---@class tw.ReadLayoutOptions
declared.read_layout = options.declare("tw.ReadLayoutOptions", {
  {
    "tile",
    type = "tiling",
    default_text = "the file's own, or else the first that its centres fit",
    help = "the shape of the tiles",
  },
  {
    "aspect",
    like = definition.ASPECT,
    type = "number",
    default_text = "the file's own",
    help = "how many times as wide as usual its tiles are",
  },
  {
    "align",
    like = set.align_rule,
    value = "HOW",
    help = "for S, whether the map is fitted to the tiles by equal spread, by its box, or not at all if it is in tile widths already",
  },
  {
    "partial",
    type = "boolean",
    help = "give a layout of those regions that have a tile, instead of an error",
  },
})

---@class tw.SaveOptions
declared.save = options.declare("tw.SaveOptions", {
  {
    "outlines",
    type = "source",
    help = "write the outlines of these groups to a .geojson or .shp, instead of the tiles",
  },
  {
    "hex_layout",
    choices = { "odd-r", "even-r", "odd-q", "even-q" },
    value = "KIND",
    default_text = "the odd ones",
    help = "which rows or columns of a .hexjson are shifted",
  },
})

return declared
