-- Open Innovations' HexJSON. Our hexagons are its odd-r and odd-q; even ones are those, a line on.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local common = require("tilewright.io.exchange.common")
local fields = require("tilewright.io.exchange.fields")
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

local hexjson = {}

local KINDS = { "odd-r", "even-r", "odd-q", "even-q" }

---@param path string
---@param json table
---@return tw.Sheet
function hexjson.read(path, json)
  local kind = check.value(
    path .. ": its layout",
    json.layout or nil,
    { "string", required = true, choices = KINDS }
  )
  local keys = {}
  for key in pairs(check.value(path .. ": its hexes", json.hexes, "table")) do
    keys[#keys + 1] = check.value(path .. ": each key of its hexes", key, "string")
  end
  table.sort(keys)
  local function place(row)
    return ("%s: hex %s"):format(path, text.quote(keys[row]))
  end
  local hexes = lists.fill(#keys, function(row)
    return check.value(place(row), json.hexes[keys[row]], "table")
  end)
  local places = lists.fill(#keys, function(row)
    local q, r =
      common.whole(place(row), "q", hexes[row].q), common.whole(place(row), "r", hexes[row].r)
    return { col = q + (kind == "even-q" and 1 or 0), row = r + (kind == "even-r" and 1 or 0) }
  end)
  local name = column.new(
    "name",
    lists.map(hexes, function(hex)
      return type(hex.n) == "string" and hex.n or type(hex.name) == "string" and hex.name or ""
    end),
    place
  )
  -- The tiles of a region that has several are written as ID-1, ID-2 and so on, each with its id.
  local ids = lists.fill(#keys, function(row)
    local id = keys[row]:match("^(.+)%-%d+$")
    return id and id == hexes[row].id and id or keys[row]
  end)
  return {
    tiling = tilings.named(kind:find("r$") and "hex" or "hex-flat"),
    places = places,
    columns = common.in_order(
      common.columns(hexes, place),
      column.new("id", ids, place),
      name,
      "q r n name id"
    ),
  }
end

---d3-hexjson follows the specification only if the highest r is even, or the lowest q odd. So the
---layout is moved to where that holds.
---@param layout tw.Layout
---@param options tw.SaveOptions
---@return string
function hexjson.write(layout, options)
  local tiling, tiles = layout.tiles.tiling, layout.tiles.cells
  common.need(layout, "HexJSON", "hex", "hex-flat")
  local flat = tiling.name == "hex-flat"
  local kind = options.hex_layout or flat and "odd-q" or "odd-r"
  if (kind:find("q$") ~= nil) ~= flat then
    check.fail(
      "%s does not suit %s tiles: -r layouts are for hex, and -q for hex-flat",
      kind,
      tiling.name
    )
  end
  -- A line is a row of pointy hexagons, or a column of flat ones.
  local line_name, along_name, lines = flat and "col" or "row", flat and "row" or "col", {}
  for index, region in ipairs(layout.region_of) do
    lines[#lines + 1] = region > 0 and tiles[index][line_name] or nil
  end
  table.sort(lines)
  local offset = flat and (lines[1] + 1) % 2 or lines[#lines] % 2
  local records, entries = fields.of(layout.map, { "n", "q", "r" }), {}
  for region, own in ipairs(layout:_holdings()) do
    for k, tile in ipairs(lists.pick(tiles, own)) do
      local line, halves = tile[line_name] + offset, 2 * tile[along_name] + tile[line_name] % 2
      local along = (halves - (line + (kind:find("^even") and 1 or 0)) % 2 + 1) // 2
      local hex = check.merge(
        records[region],
        { n = records[region].name, q = flat and line or along, r = flat and along or line }
      )
      hex.name, hex.id = nil, #own > 1 and hex.id or nil
      entries[#entries + 1] = serialise.json(records[region].id .. (#own > 1 and "-" .. k or ""))
        .. ":"
        .. serialise.json(hex)
    end
  end
  return ('{"layout":"%s","hexes":{\n%s\n}}\n'):format(kind, table.concat(entries, ",\n"))
end

return hexjson
