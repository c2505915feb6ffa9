local support = require("support.init")
local tw = require("tilewright")
local file, has = support.file, support.has

local function saved(map, name)
  local path = support.folder() .. "/" .. name
  tw.arrange.spatial(map, tw.tiles.compact(map, { tile = "hex" })):save(path)
  return path
end

local function joined(name, content)
  local points = tw.points({ { id = "a", x = 0, y = 0 }, { id = "b", x = 1, y = 0 } })
  return points:join(file(name, content), { key = "key" })
end

local JSON_FORMATS = { "l.geojson", "l.hexjson", "l.topojson" }

describe("an export", function()
  local typed = '[{"key":"a","ward":"1.1","phone":"+4930","list":"1,234","rate":1.234},'
    .. '{"key":"b","ward":"1.10","phone":"+4931","list":"2,345","rate":2.345}]'

  it("keeps text as text and numbers as numbers, also through a layout file", function()
    for _, name in ipairs(JSON_FORMATS) do
      local path = saved(joined("t.json", typed), name)
      local again = name == "l.geojson" and tw.read(path) or tw.read_layout(path).map
      for _, written in ipairs({ path, saved(again, "again.geojson") }) do
        has(support.read(written), '"1.10"', '"+4930"', '"list":"1,234"', '"rate":1.234')
      end
    end
    has(
      support.shell("ogrinfo -al " .. saved(joined("t.json", typed), "l.shp")),
      "ward (String) = 1.10",
      "phone (String) = +4930",
      "rate (Real) = 1.234"
    )
  end)

  it("keeps a CSV column as text where numbers would spoil it", function()
    local map = joined(
      "t.csv",
      "key\tward\tlong\topen\tpeople\na\t1.1\t12345678901234567890\tx\t5\nb\t1.10\t7\ty\t\n"
    )
    local said, path = support.said(function()
      return saved(map, "l.geojson")
    end)
    has(support.read(path), '"ward":"1.10"', '"long":"12345678901234567890"', '"people":5')
    has(said, '"ward" is saved as text')
  end)

  it("does not warn of a -99 that it only copies, though using the column does", function()
    local map = joined("t.csv", "key,gdp\na,-99\nb,5\n")
    local said = support.said(function()
      for _, name in ipairs({ "l.shp", table.unpack(JSON_FORMATS) }) do
        saved(map, name)
      end
      map:save(support.folder() .. "/m.csv")
    end)
    assert.is_nil(said:find("counts as a value"))
    said = support.said(function()
      map:values("gdp")
    end)
    has(said, "-99", "counts as a value")
  end)

  it("is not stopped by a column that cannot be read as numbers", function()
    local map = joined("t.csv", "key;open;mixed\na;1,234;1.5\nb;2,345;2,5\n")
    for _, name in ipairs(JSON_FORMATS) do
      has(support.read(saved(map, name)), '"open":"1,234"', '"mixed":"2,5"')
    end
  end)

  it("renames the columns whose names the format needs", function()
    local map = joined("t.csv", "key,n,n_2,q,r\na,11,12,13,14\nb,21,22,23,24\n")
    local said, path = support.said(function()
      return saved(map, "l.hexjson")
    end)
    local region = tw.read_layout(path).map:region("b")
    assert.same({ 21, 22, 23, 24 }, { region.n_3, region.n_2, region.q_2, region.r_2 })
    has(said, '"n" is saved as "n_3"')
    local relabelled = map:with("name", { "Ash", "Box" }):with_names({ "A", "B" })
    has(support.read(saved(relabelled, "l.geojson")), '"name":"A"', '"name_2":"Ash"')
  end)

  it("has a grid's only column once", function()
    local map = tw.read_layout(file("g.csv", "code,row,col\nAsh,1,1\nBox,1,2\n")).map
    assert.is_nil(support.read(saved(map, "l.geojson")):find("code_2"))
  end)

  it("keeps numbers of any size in a shapefile", function()
    math.randomseed(5)
    local map, values = support.squares(("a"):rep(40)), { 1.5e-17, -1e300, 0.1 + 0.2, 0 }
    for i = 5, map.count do
      values[i] = (math.random() - 0.5) * 10.0 ^ math.random(-40, 40)
    end
    local path = saved(map:with("v", values), "l.shp")
    assert.same(values, tw.read(path):values("v"))
    local by_gdal = tw.read(support.converted(path, "l.geojson")):values("v")
    for i, value in ipairs(values) do
      assert.near(value, by_gdal[i], 1e-12 * math.abs(value))
    end
  end)
end)

describe("a mosaic", function()
  local layout = tw.mosaic(support.squares("ab cd"), { 7, 1, 30, 3 }, { tile = "hex" })

  local function described(tiles)
    local left, bottom, lines = math.huge, math.huge, {}
    for _, tile in ipairs(tiles) do
      left, bottom = math.min(left, tile.x), math.min(bottom, tile.y)
    end
    for i, tile in ipairs(tiles) do
      lines[i] = ("%s %.2f %.2f"):format(tile.id, tile.x - left, tile.y - bottom)
    end
    table.sort(lines)
    return lines
  end

  local function tiles_of(from)
    local tiles = {}
    for _, id in ipairs(from.map.ids) do
      for _, tile in ipairs(from:tiles_of(id)) do
        tiles[#tiles + 1] = { id = id, x = tile.x, y = tile.y }
      end
    end
    return described(tiles)
  end

  it("has the same hexagons for topojson-client and for Tilegrams' way of reading", function()
    local path = support.folder() .. "/l.topojson"
    layout:save(path)
    for reader, unit in pairs({ client = 100, tilegrams = 1 }) do
      local output, status = support.shell(
        ("NODE_PATH=build/node/node_modules node tests/readers.cjs %s %s"):format(path, reader)
      )
      assert.equal(0, status)
      local tiles = {}
      for id, x, y in output:gmatch("(%S+) (%S+) (%S+)[^\n]*") do
        tiles[#tiles + 1] = { id = id, x = x / unit, y = y / unit }
      end
      assert.same(tiles_of(layout), described(tiles))
    end
  end)

  it("comes back whole from each format, with its map and without", function()
    for _, name in ipairs({ "l.csv", "l.hexjson", "l.topojson" }) do
      local path = support.folder() .. "/" .. name
      layout:save(path)
      assert.same(tiles_of(layout), tiles_of(tw.read_layout(path)))
      assert.same(tiles_of(layout), tiles_of(tw.read_layout(path, layout.map)))
    end
  end)
end)
