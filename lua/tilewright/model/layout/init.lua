-- Makes layouts.
local Layout = require("tilewright.model.layout.class")
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

require("tilewright.model.layout.blunders")
require("tilewright.model.layout.edit")
require("tilewright.model.layout.measure")
local set = require("tilewright.model.tiles.set")

local layout = {}

---Raises unless these are a map and enough tiles for it.
---@param where string
---@param map tw.Map
---@param tiles tw.Tiles
function layout.check(where, map, tiles)
  check.value(where .. ": the first argument", map, "tw.Map")
  check.value(where .. ": the second argument", tiles, "tw.Tiles")
  if tiles.count < map.count then
    local have, need = text.count(tiles.count, "tile"), text.count(map.count, "region")
    check.fail("%s: %s cannot hold %s: make the tiles for this map", where, have, need)
  end
end

---@param map tw.Map
---@param tiles tw.Tiles
---@param region_of integer[] for each tile
---@param value? tw.Source|false
---@return tw.Layout
function layout.from_regions(map, tiles, region_of, value)
  local fields =
    { map = map, tiles = tiles, region_of = region_of, value = value or false, weighted = false }
  fields.tile_of, fields.moves = lists.fill(map.count, 0), false
  for tile, region in ipairs(region_of) do
    if region > 0 then
      fields.weighted, fields.tile_of[region] = fields.weighted or fields.tile_of[region] > 0, tile
    end
  end
  for region, own in ipairs(fields.weighted and setmetatable(fields, Layout):_holdings() or {}) do
    local centres = lists.pick(tiles.cells, own)
    fields.tile_of[region] = own[geometry.nearest(centres, { lists.mean(centres) }, 1)[1]]
  end
  return setmetatable(fields, Layout)
end

---A layout on tiles of its own, which remember where each region belongs.
---@param map tw.Map
---@param tiling tw.Tiling
---@param places { col: integer, row: integer }[]
---@param regions integer[] the holder of each
---@param fields? { origin?: tw.Point, align?: tw.Align }
---@return tw.Layout
function layout.from_places(map, tiling, places, regions, fields)
  local tiles = set.new(tiling, places, check.merge(fields or {}, { _homes = {} }))
  local result = layout.from_regions(map, tiles, regions)
  for region, id in ipairs(map.ids) do
    tiles._homes[id] = { tile = tiles.cells[result.tile_of[region]] }
  end
  return result
end

---@param map tw.Map
---@param tiling tw.Tiling
---@param centres tw.Point[] each region's tile
---@param sites? tw.Point[] where a method had moved its centroid
---@return tw.Layout
function layout.from_centres(map, tiling, centres, sites)
  local result =
    layout.from_places(map, tiling, set.at_centres(tiling, centres).cells, lists.range(map.count))
  for region, site in ipairs(sites or {}) do
    result.tiles._homes[map.ids[region]].site = site
  end
  return result
end

---A layout from your own assignment.
---@param map tw.Map
---@param tiles tw.Tiles
---@param tile_of (integer|integer[])[] for each region, the position of its tile, or a list if it has several
---@return tw.Layout
---@usage tw.layout(map, tiles, tw.assign(tiles:sites(map), tiles.cells))
function layout.from_tiles(map, tiles, tile_of)
  layout.check("tw.layout", map, tiles)
  check.value("tw.layout: the third argument", tile_of, "table")
  local region_of = lists.fill(tiles.count, 0)
  for region, id in ipairs(map.ids) do
    local held = tile_of[region]
    if type(held) ~= "table" then
      held = { held }
    end
    for k = 1, math.max(#held, 1) do
      local tile = held[k]
      if not region_of[tile] then
        check.fail(
          "tw.layout: %s needs a tile from 1 to %d, not %s",
          text.quote(id),
          tiles.count,
          tile
        )
      elseif region_of[tile] ~= 0 then
        local other = text.quote(map.ids[region_of[tile]])
        check.fail("tw.layout: %s and %s both have tile %d", other, text.quote(id), tile)
      end
      region_of[tile] = region
    end
  end
  return layout.from_regions(map, tiles, region_of)
end

return layout
