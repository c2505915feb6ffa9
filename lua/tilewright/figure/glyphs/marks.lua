-- The built-in glyphs. Each is a function like a user's own. The page has them in page/marks.js.
local items = require("tilewright.figure.items")

---What a glyph function is given. It returns items in pixels about 0, 0, with y down.
---@class tw.Glyph
---@field values (number|false)[] false is missing
---@field shares (number|false)[] where each lies in its range, from 0 to 1
---@field zero number where 0 does
---@field colours string[]
---@field names string[]
---@field count integer of regions
---@field radius number of the circle that it may fill
---@field width number of a box within that circle
---@field height number
---@field ink string
---@field muted string
---@field paper string
---@field along number[] the times of a series, from 0 to 1
---@field power number a polar sector's radius is its share to this power

local marks = {}

---@param g tw.Glyph
---@return number
local function hairline(g)
  return math.min(0.04 * g.radius, 0.35 + 0.018 * g.radius)
end

---The mark of a missing value.
---@param g { radius: number, muted: string }
---@param x number
---@param y number
---@param reach number
---@return tw.Item
function marks.cross(g, x, y, reach)
  return items.cross(x, y, reach, g.muted, 1.5 * hairline(g))
end

---@param degrees number clockwise from the top
---@param length number
---@return tw.Point
local function towards(degrees, length)
  return { x = length * math.sin(math.rad(degrees)), y = -length * math.cos(math.rad(degrees)) }
end

---@param g tw.Glyph
---@param k integer
---@param angle number
---@param sweep number
---@param radius number
---@return tw.Item
local function wedge(g, k, angle, sweep, radius)
  return { kind = "wedge", angle = angle, sweep = sweep, radius = radius, fill = g.colours[k] }
end

---Where a part is missing the whole is unknown, so the rest is only a thin ring.
---@param g tw.Glyph
---@return tw.Item[]
function marks.pie(g)
  local list, total, angle, missing = {}, 0, 0, false
  for _, value in ipairs(g.values) do
    total, missing = total + (value or 0), missing or not value
  end
  for k, value in ipairs(g.values) do
    if value and value > 0 then
      list[#list + 1] = wedge(g, k, angle, 360 * value / total, g.radius)
      angle = angle + 360 * value / total
    end
  end
  if missing then
    list[#list + 1] = { kind = "circle", radius = 0.75 * g.radius, fill = g.paper }
    list[#list + 1] = marks.cross(g, 0, 0, 0.22 * g.radius)
  end
  return list
end

---@param g tw.Glyph
---@return tw.Item[]
function marks.polar(g)
  local list, sweep = {}, 360 / #g.shares
  for k, share in ipairs(g.shares) do
    local middle = towards((k - 0.5) * sweep, 0.58 * g.radius)
    list[k] = share and wedge(g, k, (k - 1) * sweep, sweep, g.radius * share ^ g.power)
      or marks.cross(g, middle.x, middle.y, g.radius * math.min(0.15, sweep / 300))
  end
  return list
end

---@param g tw.Glyph
---@return tw.Item[]
function marks.bar(g)
  local list, step, base = {}, g.width / math.max(#g.shares, 2), g.height * (0.5 - g.zero)
  for k, share in ipairs(g.shares) do
    local x, reach = (k - 0.5 - #g.shares / 2) * step, math.min(0.3 * step, 0.15 * g.radius)
    list[k] = share
        and items.rectangle(
          x - 0.44 * step,
          base,
          0.88 * step,
          g.height * (g.zero - share),
          g.colours[k]
        )
      or marks.cross(g, x, base + (g.zero > 0.8 and 2 or -2) * reach, reach)
  end
  list[#list + 1] = items.line(-g.width / 2, base, g.width / 2, base, g.muted, hairline(g))
  return list
end

---@param g tw.Glyph
---@return tw.Item[]
function marks.star(g)
  local corners, tips, spokes = {}, {}, {}
  local dot = g.radius * math.min(0.12, 1.2 / #g.shares)
  for k, share in ipairs(g.shares) do
    local angle = 360 * (k - 1) / #g.shares
    local tip = towards(angle, (g.radius - dot) * (share or 0.7))
    corners[#corners + 1], spokes[k] =
      share and tip or nil, { { x = 0, y = 0 }, towards(angle, g.radius - dot) }
    tips[k] = share and { kind = "circle", x = tip.x, y = tip.y, radius = dot, fill = g.colours[k] }
      or marks.cross(g, tip.x, tip.y, dot)
  end
  return table.move(tips, 1, #tips, 3, {
    { kind = "path", open = true, lines = spokes, stroke = g.muted .. "55", width = hairline(g) },
    {
      kind = "path",
      lines = { corners },
      fill = g.muted .. "48",
      stroke = g.ink,
      width = hairline(g),
    },
  })
end

---A missing value leaves a gap, with a cross below it.
---@param g tw.Glyph
---@return tw.Item[]
function marks.line(g)
  local list, width, times = {}, math.min(0.09 * g.radius, 0.9 + 0.028 * g.radius), #g.along
  local base = g.height * (0.5 - math.min(math.max(g.zero, 0), 1))
  list[1] = items.line(
    -g.width / 2,
    base,
    g.width / 2,
    base,
    g.zero >= 0 and g.muted or g.muted .. "55",
    hairline(g)
  )
  for first = 1, #g.shares, times do
    local run = {}
    for k = first, first + times do
      local share, x =
        k < first + times and g.shares[k], g.width * ((g.along[k - first + 1] or 0) - 0.5)
      if share then
        run[#run + 1] = { x = x, y = g.height * (0.5 - share) }
      elseif run[1] then
        list[#list + 1] = run[2]
            and {
              kind = "path",
              open = true,
              lines = { run },
              stroke = g.colours[first],
              width = width,
            }
          or { kind = "circle", x = run[1].x, y = run[1].y, radius = width, fill = g.colours[first] }
        run = {}
      end
      if not share and k < first + times then
        local reach = math.min(0.07 * g.radius, 0.4 * g.width / times)
        list[#list + 1] =
          marks.cross(g, x * (1 - 2 * reach / g.width), g.height / 2 - 2 * reach, reach)
      end
    end
  end
  return list
end

return marks
