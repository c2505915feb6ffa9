-- A layout: a map, tiles, and which region holds which tile. No layout ever changes.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---A map, tiles, and which region holds which tile.
---@class tw.Layout
---@field map tw.Map
---@field tiles tw.Tiles
---@field tile_of integer[] for each region, the position of its tile, or of the most central of them
---@field weighted boolean whether some region has several tiles
---@field region_of integer[] for each tile, the position of its region, or 0
---@field value tw.Source|false what it was arranged by, and D is measured on by default
---@field package _placed? table<string, boolean> the ids of the regions that the user placed as insets
---@field moves tw.Move[]|false which tiles moved and why, if tw.polish or tw.steer made it, with one tile for each region
local Layout = check.class("tw.Layout")

---The tile of a region.
---@param which integer|string a position, an id or a name
---@return tw.Tile
---@usage layout:tile("48").col
function Layout:tile(which)
  return self.tiles.cells[self.tile_of[self.map:region(which).index]]
end

---For each region, the positions of its tiles.
---@package
---@return integer[][]
function Layout:_holdings()
  local own = lists.fill(self.map.count, function()
    return {}
  end)
  for tile, region in ipairs(self.region_of) do
    table.insert(own[region] or {}, tile)
  end
  return own
end

---All the tiles of a region.
---@param which integer|string a position, an id or a name
---@return tw.Tile[]
---@usage #layout:tiles_of("48")
function Layout:tiles_of(which)
  local region, own = self.map:region(which).index, {}
  for tile, holder in ipairs(self.region_of) do
    own[#own + 1] = holder == region and self.tiles.cells[tile] or nil
  end
  return own
end

---Around the tiles that are in use.
---@package
---@return tw.Box
function Layout:_used_bounds()
  local used = {}
  for tile, region in ipairs(self.region_of) do
    used[#used + 1] = region > 0 and tile or nil
  end
  return (#used == self.tiles.count and self.tiles or self.tiles:select(used)):bounds()
end

---Each region's tiles as one shape, or each zone's.
---@package
---@param size number of a tile: a little over 1, so that rounding leaves no seams
---@param zone_of? integer[]
---@param count? integer of zones
---@return tw.Shapes
function Layout:_region_shapes(size, zone_of, count)
  local shapes, zones = {}, {}
  for index, tile in ipairs(self.tiles.cells) do
    local region = self.region_of[index]
    if region > 0 then
      zones[#zones + 1] = zone_of and zone_of[region] or region
      shapes[#zones] = {
        lists.move(
          self.tiles.tiling:cell(tile.col, tile.row).corners,
          { x = 0, y = 0 },
          tile,
          size
        ),
      }
    end
  end
  return geometry.dissolve(geometry.shapes(shapes), zones, count or self.map.count)
end

---Raises if some region has several tiles.
---@package
---@param what string
function Layout:_check_single(what)
  if self.weighted then
    check.fail("%s needs one tile for each region, and this layout has several for some", what)
  end
end

---The centroids in tile widths: the map with its insets, at the size of its tiles, and centred on
---them.
---@package
---@return tw.Point[]
function Layout:_true_sites()
  if self.tiles.align == "none" then
    return self.map:centroids()
  end
  local map = self.map:with_insets()
  local scale = math.sqrt(self.tiles.tiling.area) / map:_width()
  if self.weighted then
    local holdings = self:_holdings()
    local held = lists.map(holdings, function(tiles)
      return #tiles
    end)
    local middles = lists.map(holdings, function(tiles)
      return lists.mean(lists.pick(self.tiles.cells, tiles))
    end)
    scale = scale * math.sqrt(lists.sum(held) / map.count)
    return lists.move(map:centroids(), lists.mean(map:centroids()), lists.mean(middles), scale)
  end
  return lists.move(
    map:centroids(),
    lists.mean(map:centroids()),
    lists.mean(self.tiles.cells),
    scale
  )
end

---The same layout for another map with the same regions, such as one with more columns.
---@param map tw.Map
---@return tw.Layout
---@usage layout:with_map(map:with_names("state"))
function Layout:with_map(map)
  check.value("layout:with_map: the map", map, "tw.Map")
  local tile_of, now = {}, {}
  for region, id in ipairs(map.ids) do
    local before = self.map:index(id) or check.fail("the layout has no tile for %s", text.quote(id))
    tile_of[region], now[before] = self.tile_of[before], region
  end
  local region_of = lists.map(self.region_of, function(before)
    return now[before] or 0
  end)
  local changes = { map = map, tile_of = tile_of, region_of = region_of, moves = false }
  changes.value = type(self.value) == "string" and self.value
  return setmetatable(check.merge(self, changes), Layout)
end

---Into how many pieces the tiles of each zone fall.
---@param by tw.Source
---@return table<string, integer>
---@usage layout:pieces("division").Pacific
function Layout:pieces(by)
  local zone_of, _, names = lists.group(self.map:texts(by))
  local kinds = lists.fill(self.tiles.count, function(tile)
    return zone_of[self.region_of[tile]] or 0
  end)
  local counts, seen = {}, {}
  for tile, piece in ipairs((base.pieces(self.tiles.count, self.tiles:_pairs(), kinds))) do
    local name = names[kinds[tile]]
    if name and not seen[piece] then
      seen[piece], counts[name] = true, (counts[name] or 0) + 1
    end
  end
  return counts
end

function Layout:__tostring()
  return ("%s on %s"):format(text.count(self.map.count, "region"), self.tiles)
end

return Layout
