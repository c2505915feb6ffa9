-- Whatever system a map comes in, east is to the right and north is up.
local support = require("support.init")
local tw = require("tilewright")
local converted, file, has = support.converted, support.file, support.has

local function wrapped(longitude)
  return (longitude + 180) % 360 - 180
end

-- Four squares, SW, SE, NW and NE, from a corner in degrees.
local function quarters(west, south, size)
  local features = {}
  for i, id in ipairs({ "SW", "SE", "NW", "NE" }) do
    local x, y, ring = west + (i - 1) % 2 * size, south + (i - 1) // 2 * size, {}
    for k, corner in ipairs(support.box(x, y, x + size, y + size)) do
      ring[k] = { wrapped(corner[1]), corner[2] }
    end
    ring[5] = ring[1]
    local geometry = { type = "Polygon", coordinates = { ring } }
    features[i] = { type = "Feature", properties = { id = id }, geometry = geometry }
  end
  return file("m.geojson", tw.json({ type = "FeatureCollection", features = features }))
end

local function assert_upright(map)
  local sw, se, nw = table.unpack(map:centroids())
  assert(se.x - sw.x > 3 * math.abs(se.y - sw.y), "east is not to the right")
  assert(nw.y - sw.y > 3 * math.abs(nw.x - sw.x), "north is not up")
end

describe("a coordinate system", function()
  for crs, corner in pairs({
    ["EPSG:2053"] = { 28, -27 }, -- west, south
    ["EPSG:5513"] = { 14, 49 }, -- south, west
    ["EPSG:5514"] = { 14, 49 }, -- east, north
    ["EPSG:31467"] = { 8, 50 }, -- north, east
    ["EPSG:3031"] = { -1, -75 }, -- north, north
    ["EPSG:4647"] = { 8, 50 },
    ["EPSG:7415"] = { 4, 51 }, -- with heights
    ["EPSG:4807"] = { 1, 46 }, -- in grads from Paris
  }) do
    it("is upright as " .. crs, function()
      local path = quarters(corner[1], corner[2], 1)
      for _, name in ipairs({ "m.shp", "m.gpkg" }) do
        local map = tw.read(converted(path, name, "-t_srs " .. crs))
        assert_upright(map)
        assert.near(1, map:area() / tw.read(path):area(), 0.03)
      end
      assert_upright(tw.read(path, { crs = crs }))
    end)
  end

  it("is in degrees if PROJ says so, whatever its code looks like", function()
    local path = quarters(8, 50, 1)
    for _, crs in ipairs({ "EPSG:7844", "epsg:4326", "WGS84", "+proj=longlat", "+init=epsg:4326" }) do
      has(tw.read(path, { crs = crs }).crs, "+proj=laea")
    end
    local utm = tw.read(path, { crs = "EPSG:4647" })
    assert.near(32500000, (utm:centroids()[1].x + utm:centroids()[2].x) / 2, 1)
  end)

  it("counts as not named if PROJ does not know it", function()
    local path = converted(quarters(8, 50, 1), "m.shp")
    file(path:gsub("shp$", "prj"), "Projection    GEOGRAPHIC\nUnits         DD\n")
    local said, map = support.said(function()
      return tw.read(path)
    end)
    has(map.crs, "+proj=laea")
    has(said, "PROJ does not know", "Projection GEOGRAPHIC")
  end)
end)

describe("a map in degrees", function()
  it("has north up wherever 180° cuts it", function()
    for west = 171, 181 do
      local map = tw.read(quarters(west, 50, 4))
      assert_upright(map)
      assert.near(1, map:area() / tw.read(quarters(0, 50, 4)):area(), 1e-6)
    end
  end)

  it("may reach a little beyond a pole", function()
    local path = quarters(0, -90.0000001, 5)
    assert.equal(4, tw.read(path).count)
    assert.equal(4, tw.read(path, { crs = "EPSG:3031" }).count)
  end)
end)

describe("an outline", function()
  local function assert_around(points, outline, size)
    local said, map = support.said(function()
      return tw.read(points, { outline = outline })
    end)
    assert.is_nil(said:find("outside"))
    assert_upright(map)
    assert.near(1, map:area() / size, 0.02)
  end

  it("is projected to the points' system", function()
    local outline = quarters(28, -27, 1)
    local csv = file("p.csv", "id,lon,lat\na,28.5,-26.5\nb,29.5,-26.5\nc,28.5,-25.5\n")
    local options = "-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -s_srs EPSG:4326 -t_srs "
    for _, crs in ipairs({ "EPSG:32735", "EPSG:2053" }) do
      local points = converted(csv, "p.shp", options .. crs)
      assert_around(points, outline, tw.read(outline):area())
      assert_around(
        points,
        converted(outline, "o.shp", "-t_srs EPSG:2053"),
        tw.read(outline):area()
      )
    end
  end)

  it("is taken as it is around points that a script made", function()
    local map = tw.points({ { x = 8.5, y = 50.5 }, { x = 9.5, y = 51.5 } })
    assert.near(4, map:with_outline(quarters(8, 50, 1)):area(), 1e-9)
  end)

  it("may cross 180°", function()
    local outline = quarters(176, 50, 3)
    local points = file("p.csv", "id,lon,lat\na,177,51\nb,-179,51\nc,177,55\n")
    assert_around(points, outline, tw.read(outline):area())
  end)
end)

describe("a file of neighbours", function()
  it("may have its actions in any column", function()
    local path = quarters(8, 50, 1)
    for _, content in ipairs({
      "action,a,b\nadd,SW,NE\nremove,SW,SE\n",
      "Add,SW,NE\nremove,SW,SE\n",
      "from,what,to\nSW,add,NE\nSW,remove,SE\n",
      "SW,NE\nSW,SE,remove\n",
    }) do
      assert.same({ 3, 4 }, tw.read(path, { neighbours = file("n.csv", content) }):neighbours()[1])
    end
  end)
end)
