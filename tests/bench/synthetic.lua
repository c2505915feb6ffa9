-- Seeded GeoJSON of any size: one land with peninsulas, whose regions have six neighbours, wavy
-- borders, and areas that differ by a factor of about twenty. It is in degrees.
local tw = require("tilewright")

-- From -0.5 to 0.5, and the same whenever it is asked.
local function noise(a, b, c)
  local bits = (a * 73856093 ~ b * 19349663 ~ c * 83492791) * 0x2545F4914F6CDD1D
  bits = (bits ~ bits >> 29) * 0x2545F4914F6CDD1D
  return (bits >> 40) / 2 ^ 24 - 0.5
end

-- The bricks that lie deepest in the land. Each is two columns wide.
local function bricks(count, reach)
  local all = {}
  for row = -reach, reach do
    for col = -2 * reach + row % 2, 2 * reach, 2 do
      local angle = math.atan(row, col / 2)
      local coast = 1
        + 0.2 * math.sin(2 * angle + 1)
        + 0.16 * math.sin(5 * angle)
        + 0.06 * math.sin(11 * angle)
      all[#all + 1] = {
        col = col,
        row = row,
        depth = math.sqrt(col * col / 4 + row * row) / coast + #all * 1e-12,
      }
    end
  end
  table.sort(all, function(a, b)
    return a.depth < b.depth
  end)
  table.move({}, 1, #all - count, count + 1, all)
  table.sort(all, function(a, b)
    return a.row < b.row or a.row == b.row and a.col < b.col
  end)
  return all
end

local CORNERS = { { 0, 0 }, { 1, 0 }, { 2, 0 }, { 2, 1 }, { 1, 1 }, { 0, 1 } }

-- Each border has `steps` edges. Returns the path.
return function(path, count, steps)
  local reach, features = math.ceil(0.85 * math.sqrt(count)), {}
  local function vertex(a, b, c, d, step)
    if a > c or b > d then
      a, b, c, d, step = c, d, a, b, steps - step
    end
    local t, wave =
      step / steps,
      step % steps == 0 and 0 or 0.12 * noise(a + c, b + d, step) * math.sin(math.pi * step / steps)
    local x = (1 - t) * (a / 2 + 0.25 * noise(a, b, -1))
      + t * (c / 2 + 0.25 * noise(c, d, -1))
      + wave * (d - b)
    local y = (1 - t) * (b + 0.4 * noise(a, b, -2))
      + t * (d + 0.4 * noise(c, d, -2))
      + wave * (c - a)
    x, y = x / reach, y / reach
    x, y = x + 0.13 * math.sin(5 * x + 1), y + 0.1 * math.sin(6 * y)
    return ("[%.6f,%.6f]"):format(20 + 14 * x + 1.5 * math.sin(2 * y), 45 + 9 * y + math.sin(3 * x))
  end
  for i, brick in ipairs(bricks(count, reach)) do
    local ring = {}
    for k, from in ipairs(CORNERS) do
      local to = CORNERS[k % 6 + 1]
      for step = 0, steps - 1 do
        ring[#ring + 1] = vertex(
          brick.col + from[1],
          brick.row + from[2],
          brick.col + to[1],
          brick.row + to[2],
          step
        )
      end
    end
    local x, y = brick.col / 2 / reach, brick.row / reach
    features[i] = ('{"type":"Feature","properties":{"id":"r%d","zone":"z%d_%d","a":%.1f,"b":%.1f,"c":%.1f},"geometry":{"type":"Polygon","coordinates":[[%s,%s]]}}'):format(
      i,
      (5 * x + math.sin(4 * y)) // 1,
      5 * y // 1,
      50 + 30 * math.sin(7 * x) + 20 * noise(i, 1, 0),
      50 + 30 * math.cos(5 * y) + 20 * noise(i, 2, 0),
      50 + 30 * x * y + 20 * noise(i, 3, 0),
      table.concat(ring, ","),
      ring[1]
    )
  end
  tw.write(
    path,
    '{"type":"FeatureCollection","features":[\n' .. table.concat(features, ",\n") .. "\n]}\n"
  )
  return path
end
