-- The artificial map of a hierarchy (van Beusekom et al. 2023, figure 10): the zones within one
-- zone are arranged on a coarse grid, and the regions of each are drawn together at its place.
local build = require("tilewright.model.map.build")
local by_level = require("tilewright.layouts.arrange.levels")
local compact = require("tilewright.layouts.compact")
local lists = require("tilewright.base.lists")
local set = require("tilewright.model.tiles.set")
local totals = require("tilewright.layouts.arrange.totals")

---How the zones within one zone were placed. Points are in the units of the hierarchy's tiles.
---@class tw.Gathering
---@field members integer[][] of each zone, as positions among the regions of their parent
---@field places tw.Point[] of the zones
---@field outlines? tw.Point[][] of their coarse tiles, if they had a coarse grid
---@field fitted tw.Point[] the parent's regions, at their zone's place
---@field sites tw.Point[] the same, shrunk by lambda
---@field lambda number

---The paper's 1 / (W + H), with the size of the tiles' box.
---@param tiles tw.Tiles
---@return number
local function default_lambda(tiles)
  local _, size = lists.extent(tiles.cells)
  return 1 / (size.x + size.y + 2)
end

---The corners of coarse tiles, stretched as their centres were.
---@param tiling tw.Tiling
---@param cells tw.Tile[]
---@param places tw.Point[]
---@param size number serves an axis along which the cells do not spread
---@return tw.Point[][]
local function outlines_of(tiling, cells, places, size)
  local _, from = lists.extent(cells)
  local _, to = lists.extent(places)
  local across = from.x > 1e-9 and to.x / from.x or size
  local up = from.y > 1e-9 and to.y / from.y or size
  return lists.fill(#cells, function(i)
    return lists.map(tiling:cell(cells[i].col, cells[i].row).corners, function(corner)
      return { x = places[i].x + across * corner.x, y = places[i].y + up * corner.y }
    end)
  end)
end

---Arranges a zone's children on a coarse grid.
---@param map tw.Map the whole map
---@param level tw.CheckedLevel
---@param zone tw.Zone
---@param centres tw.Point[] of its children
---@param tiles tw.Tiles its own
---@return tw.Tile[] cells
---@return integer count of the grid's tiles
local function coarse_cells(map, level, zone, centres, tiles)
  local children = zone.children --[[@as tw.Zone[] ]]
  local points = build.points(lists.fill(#centres, function(i)
    return { id = children[i].name, x = centres[i].x, y = centres[i].y }
  end))
  if type(level.arrange) == "function" then
    ---@diagnostic disable-next-line: invisible
    points = points:_with_columns(totals.columns(map, level, children))
  end
  local coarse = compact.fit(tiles.tiling, points.count, tiles.cells)
  local tile_of = by_level.arrange(level, points, coarse, {
    value = level.value and totals.of_zones(map, level, children),
    context = function()
      return by_level.context(map, zone, children)
    end,
  })
  return lists.pick(coarse.cells, tile_of), coarse.count
end

---@param map tw.Map the whole map
---@param level tw.CheckedLevel
---@param zone tw.Zone
---@param members integer[][] of each of its children, as positions in the zone
---@param tiles tw.Tiles its own
---@return tw.Gathering
return function(map, level, zone, members, tiles)
  local homes = tiles:sites(totals.members(map, zone))
  local centres = lists.map(members, function(indices)
    return lists.mean(lists.pick(homes, indices))
  end)
  if #members == 1 or level.arrange == "outline" then
    return { members = members, places = centres, fitted = homes, sites = homes, lambda = 1 }
  end
  local places, size, outlines = centres, nil, nil
  if level.arrange ~= "shrink" then
    local cells, count = coarse_cells(map, level, zone, centres, tiles)
    places, size = set.align(cells, tiles.cells, "spread"), math.sqrt(tiles.count / count)
    outlines = outlines_of(tiles.tiling, cells, places, size)
  end
  local lambda, fitted, sites = level.lambda or default_lambda(tiles), {}, {}
  for i, indices in ipairs(members) do
    local points, centre, scale = lists.pick(homes, indices), centres[i], 1
    if size then
      local middle, extent = lists.extent(points)
      centre, scale = middle, size / math.max(extent.x, extent.y, 1e-9)
    end
    local large = lists.move(points, centre, places[i], scale)
    local small = lists.move(points, centre, places[i], lambda * scale)
    for k, index in ipairs(indices) do
      fitted[index], sites[index] = large[k], small[k]
    end
  end
  return {
    members = members,
    places = places,
    outlines = outlines,
    fitted = fitted,
    sites = sites,
    lambda = lambda,
  }
end
