-- Seeded planar GeoJSON that is hard for its size: jagged borders, islands, and islets.
local tw = require("tilewright")

local rugged = {}

-- Each region is a list of rings, and each ring is a polygon of its own.
local function write(path, regions)
  local features = {}
  for i, rings in ipairs(regions) do
    local polygons = {}
    for k, ring in ipairs(rings) do
      polygons[k] = ("[[%s,%s]]"):format(table.concat(ring, ","), ring[1])
    end
    features[i] = ('{"type":"Feature","properties":{"id":"r%d","a":%d,"b":%d,"c":%d},"geometry":{"type":"MultiPolygon","coordinates":[%s]}}'):format(
      i,
      i % 7 + 1,
      i % 5 + 1,
      i % 3 + 1,
      table.concat(polygons, ",")
    )
  end
  tw.write(
    path,
    '{"type":"FeatureCollection","features":[' .. table.concat(features, ",\n") .. "]}"
  )
  return path
end

local function vertex(x, y)
  return ("[%.3f,%.3f]"):format(1000 + x, y)
end

local function square(x, y, side)
  return { vertex(x, y), vertex(x + side, y), vertex(x + side, y + side), vertex(x, y + side) }
end

-- Four by four regions, 100 wide. Each side has `steps` edges, and strays by up to 1.
local function jagged_block(steps)
  local function side(col, row, dx, dy)
    math.randomseed(10 * col + row, dx)
    local line = {}
    for step = 0, steps do
      local t = step / steps
      local stray = (2 * math.random() - 1) * math.min(1, 20 * t, 20 * (1 - t))
      line[step] = vertex(100 * (col + t * dx) + stray * dy, 100 * (row + t * dy) + stray * dx)
    end
    return line
  end
  local regions = {}
  for i = 0, 15 do
    local col, row, ring = i % 4, i // 4, {}
    local south, east = side(col, row, 1, 0), side(col + 1, row, 0, 1)
    local north, west = side(col, row + 1, 1, 0), side(col, row, 0, 1)
    for step = 0, steps - 1 do
      ring[step + 1], ring[steps + step + 1] = south[step], east[step]
      ring[2 * steps + step + 1], ring[3 * steps + step + 1] =
        north[steps - step], west[steps - step]
    end
    regions[i + 1] = { ring }
  end
  return regions
end

-- Squares that are scattered over a box 200 wide, east of the block, and do not touch.
local function scattered(count)
  math.randomseed(count)
  local columns, squares = math.ceil(math.sqrt(count)), {}
  local pitch = 200 / columns
  for i = 0, count - 1 do
    local col, row = i % columns + 0.4 * math.random(), i // columns + 0.4 * math.random()
    squares[i + 1] = square(410 + pitch * col, pitch * row, pitch / 2)
  end
  return squares
end

function rugged.jagged(path, vertices)
  return write(path, jagged_block(vertices // 64))
end

-- Each region is an island.
function rugged.islands(path, count)
  local regions = {}
  for i, ring in ipairs(scattered(count)) do
    regions[i] = { ring }
  end
  return write(path, regions)
end

-- One of 16 regions has all the islets.
function rugged.islets(path, count)
  local regions = jagged_block(10)
  table.move(scattered(count), 1, count, 2, regions[4])
  return write(path, regions)
end

return rugged
