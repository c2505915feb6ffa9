-- gzip, archives as publishers make them, and formats that are refused by name.
local column = require("tilewright.model.column")
local sheets = require("support.sheets")
local support = require("support.init")
local tables = require("tilewright.io.read.table")
local tw = require("tilewright")

local file, gzip, zip = support.file, sheets.gzip, support.zip
local CSV = "id,v\na,1\nb,2\n"

local function values(name, bytes, options)
  return column.texts(tables.read(file(name, bytes), options)[2])
end

describe("gzip", function()
  it("is read whatever its name, members, padding or wrapping", function()
    local packed = gzip(CSV)
    assert.same({ "1", "2" }, values("t.csv.gz", packed))
    assert.same({ "1", "2" }, values("t.csv", packed))
    assert.same({ "1", "2" }, values("t.csv.gz", CSV))
    assert.same({ "1", "2" }, values("t.csv.gz", gzip(packed)))
    assert.same({ "1", "2" }, values("t.csv.gz", packed .. ("\0"):rep(99)))
    assert.same({ "1", "2" }, values("t.zip", zip({ { "t.csv.gz", packed } })))
    assert.equal(50003, #values("t.gz", packed .. gzip(("c,3\n"):rep(50000)) .. gzip("d,4\n")))
  end)

  it("holds maps and layouts too", function()
    local map, folder = support.squares("abc"), support.folder()
    local layout = tw.arrange.spatial(map, tw.tiles.compact(map, { tile = "hex" }))
    for _, name in ipairs({ "m.geojson", "m.shp", "l.hexjson", "l.csv" }) do
      layout:save(folder .. "/" .. name)
    end
    support.shell("gzip " .. folder .. "/*")
    assert.equal(3, tw.read(folder .. "/m.geojson.gz", { crs = "planar" }).count)
    assert.equal(3, tw.read(folder .. "/m.shp.gz", { crs = "planar" }).count)
    assert.same(map.ids, tw.read_layout(folder .. "/l.csv.gz").map.ids)
    assert.equal(3, tw.read_layout(folder .. "/l.hexjson.gz").map.count)
  end)

  it("is refused if it is cut off anywhere", function()
    local packed = gzip(CSV)
    for length = 2, #packed - 1 do
      support.fails(function()
        values("t.csv.gz", packed:sub(1, length))
      end, "t.csv.gz", "cut off")
    end
  end)

  it("is refused if it expands beyond the limit", function()
    support.fails(function()
      values("t.csv.gz", gzip(("a"):rep(1000000)):rep(60))
    end, "t.csv.gz", "200 times")
  end)
end)

describe("an archive of data and their description", function()
  local other = "id,v\nx,8\ny,9\n"

  it("is read from the data, with a note", function()
    for _, names in ipairs({
      { "Metadata_Country_API_X.csv", "API_X_DS2_en_csv_v2.csv", "Metadata_Indicator_API_X.csv" },
      { "metadata.csv", "data.txt", "readme.txt" },
      { "ACS.B01-Column-Metadata.csv", "ACS.B01-Data.csv", "ACS.B01-Table-Notes.txt" },
    }) do
      local bytes = zip({ { names[1], other }, { names[2], CSV }, { names[3], other } })
      local notes, cells = support.said(function()
        return values("t.zip", bytes)
      end)
      support.has(notes, names[2], "--sheet")
      assert.same({ "1", "2" }, cells)
      assert.same({ "8", "9" }, values("t.zip", bytes, { sheet = names[1] }))
    end
  end)

  it("still asks which of two tables is meant", function()
    support.fails(function()
      values("t.zip", zip({ { "a.csv", CSV }, { "b.csv", other }, { "metadata.csv", other } }))
    end, "--sheet")
  end)
end)

describe("a format that is not read", function()
  for _, case in ipairs({
    { "Parquet", "PAR1\21\4\0" },
    { "Feather", "ARROW1\0\0" },
    { "FlatGeobuf", "fgb\3fgb\0" },
    { "Access", "\0\1\0\0Standard ACE DB\0" },
    { "SPSS", "$FL2@(#) SPSS\0" },
    { "R data", gzip("X\n\0\0\0\3\0") },
    { "GeoTIFF", "II*\0\8\0" },
    { "PDF", "%PDF-1.7\n" },
    { "unxz", "\xFD7zXZ\0" },
    { "tar xf", gzip(("c257c8"):pack("a.csv", "ustar")) },
    { "MapInfo", "!table\n!version 300\n" },
    { "DXF", "  0\r\nSECTION\r\n  2\r\nHEADER\r\n" },
    { "GPX", '<?xml version="1.0"?>\n<gpx version="1.1">' },
    {
      "GML",
      '<?xml version="1.0"?><ogr:FeatureCollection xmlns:gml="http://www.opengis.net/gml">',
    },
    { "SVG", "<!-- <b> --><svg >" },
    { "Excel 2003 XML", '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">' },
    { "web page", "\xEF\xBB\xBF <table><tr><td>1" },
    { ".xlsb", zip({ { "xl/workbook.bin", "\0" } }) },
    { "Numbers", zip({ { "Index/Document.iwa", "\0" } }) },
    { "geodatabase", zip({ { "a.gdb/a00000001.gdbtable", "\0" } }) },
    { "Parquet", zip({ { "a.parquet", "PAR1\0" } }) },
    { "password", sheets.compound("EncryptedPackage", "") },
  }) do
    it("is named by its content: " .. case[1], function()
      support.fails(function()
        values("t.csv", case[2])
      end, "t.csv", case[1])
    end)
  end

  it("is named by its extension only if it is not text", function()
    support.fails(function()
      values("t.dta", "\114\2\1\0")
    end, "Stata", 'read_dta("')
    assert.same({ "1", "2" }, values("t.dta", CSV))
    assert.same({ "1" }, values("t.csv", "PAR1,v\na,1\n"))
  end)

  it("may be a folder", function()
    local folder = support.folder() .. "/a.gdb"
    support.shell("mkdir " .. folder)
    support.fails(function()
      tw.read(folder .. "/")
    end, "geodatabase", "ogr2ogr")
  end)
end)
