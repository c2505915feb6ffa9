-- Reads a layout CSV.
local check = require("tilewright.util.check")
local column = require("tilewright.map.column")
local layouts = require("tilewright.layout")
local lists = require("tilewright.util.lists")
local read_table = require("tilewright.map.table").read
local report = require("tilewright.util.report")
local set = require("tilewright.tiles.set")
local text = require("tilewright.util.text")
local tilings = require("tilewright.tiles.tiling")

---Centres may have been rounded by this much.
local TOLERANCE = 0.03

---The centres of triangles are also those of hexagons, but no real layout of hexagons is so open.
local TRIANGLES_FIRST = { "square", "triangle", "triangle-side", "hex", "hex-flat" }

---The cells of a tiling at these centres, with the first at any cell of the block.
---@param tiling tw.Tiling
---@param centres tw.Point[]
---@return { col: integer, row: integer }[]? places
---@return tw.Point|integer origin or, if they do not fit, the first centre that is astray
local function cells_at(tiling, centres)
  local origins, furthest = { { x = 0, y = 0 } }, 1
  for i, cell in ipairs(tiling.cells) do
    origins[i + 1] = { x = centres[1].x - cell.x, y = centres[1].y - cell.y }
  end
  for _, origin in ipairs(origins) do
    local places = {}
    for i, centre in ipairs(centres) do
      local col, row, miss = tiling:nearest(centre.x - origin.x, centre.y - origin.y)
      if miss > TOLERANCE then
        furthest = math.max(furthest, i)
        break
      end
      places[i] = { col = col, row = row }
    end
    if #places == #centres then
      return places, origin
    end
  end
  return nil, furthest
end

---@param path string
---@param map tw.Map
---@param key tw.Column
---@return integer[] rows for each region
local function rows_of(path, map, key)
  local row_of, rows, lacking, extra = column.index(key, "give each region one tile"), {}, {}, {}
  for region, id in ipairs(map.ids) do
    rows[region], lacking[#lacking + 1] = row_of[id], not row_of[id] and id or nil
  end
  for _, id in ipairs(key.cells) do
    extra[#extra + 1] = not map:index(id) and id or nil
  end
  if #lacking > 0 then
    local advice = extra[1]
        and ("its keys, such as %s, must be the map's ids"):format(text.quote(extra[1]))
      or "add a row for each"
    check.fail(
      "%s has no tile for %s: %s\n  %s",
      path,
      text.count(#lacking, "region"),
      text.list(lacking),
      advice
    )
  elseif #extra > 0 then
    report.warn(
      "%s: left out %s that the map lacks: %s",
      path,
      text.count(#extra, "region"),
      text.list(extra)
    )
  end
  return rows
end

---@param path string
---@param map tw.Map
---@param options? { tile?: string, align?: tw.Align } the tiling is the file's own, or else the first that fits
---@return tw.Layout
return function(path, map, options)
  check.value("tw.read_layout: the path", path, "string")
  check.value("tw.read_layout: the second argument", map, "tw.Map")
  options = check.options(
    "tw.read_layout",
    options,
    { tile = { "string", choices = tilings.names }, align = set.align_rule }
  )
  local columns = read_table(path)
  local key = column.need(columns, "id", path)
  local rows = rows_of(path, map, key)
  local xs, ys =
    column.numbers(column.need(columns, "x", path)), column.numbers(column.need(columns, "y", path))
  local centres = lists.map(rows, function(row)
    if
      not (xs[row] and ys[row]) or math.max(math.abs(xs[row]), math.abs(ys[row])) > set.LIMIT / 4
    then
      check.fail("%s: x or y is missing, or beyond a million: correct it", key.place(row))
    end
    return { x = xs[row], y = ys[row] }
  end)
  local named = options.tile or (column.find(columns, "tile") or { cells = {} }).cells[1]
  local names = named and { check.value(path .. ": the tile", named, tilings.rule) }
    or map.count < 10 and tilings.names
    or TRIANGLES_FIRST
  local astray, closest = 0, nil
  for _, name in ipairs(names) do
    local places, origin = cells_at(tilings.named(name), centres)
    if places then
      local seen = {}
      for region, place in ipairs(places) do
        local cell = place.col .. " " .. place.row
        if seen[cell] then
          local format = "%s: %s and %s have the same tile: move one of them"
          check.fail(
            format,
            key.place(rows[region]),
            text.quote(seen[cell]),
            text.quote(map.ids[region])
          )
        end
        seen[cell] = map.ids[region]
      end
      local tiles = set.new(tilings.named(name), places, { origin = origin, align = options.align })
      return layouts.from_regions(map, tiles, lists.range(map.count))
    elseif origin > astray then
      astray, closest = origin, name
    end
  end
  local format =
    "%s: this is no centre of a %s tile\n  tiles that share a side must be exactly 1 apart"
  return check.fail(format, key.place(rows[astray]), closest)
end
