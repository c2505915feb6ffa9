-- A data layout is as good in a mirror, so geography may choose among its images.
local correlation = require("tilewright.model.layout.correlation")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")

---For each tile, the one that takes its place when x, y or both are reversed.
---@param tiles tw.Tiles
---@param across number 1 or -1
---@param up number
---@return integer[]? nil if the tiles lack this symmetry
local function reflection(tiles, across, up)
  local centre, index_of, image = lists.extent(tiles.cells), {}, {}
  local key = lists.point_key
  for index, tile in ipairs(tiles.cells) do
    index_of[key(tile.x - centre.x, tile.y - centre.y)] = index
  end
  for index, tile in ipairs(tiles.cells) do
    image[index] = index_of[key(across * (tile.x - centre.x), up * (tile.y - centre.y))]
    if not image[index] then
      return nil
    end
  end
  return image
end

---How far each region's values lie from the medians: the weighted sum of squares, in ranges.
---@param profile tw.ProfileColumn[]
---@return number[] empty if no column varies
local function extremeness(profile)
  local columns, shares = correlation.numbers(profile)
  local weights = {}
  for i, values in ipairs(columns) do
    local known = lists.known(values)
    if known[1] ~= known[#known] then
      local middle, range = lists.quantile(known, 0.5), known[#known] / 2 - known[1] / 2
      for region, value in ipairs(values) do
        local deviation = ((value or middle) / 2 - middle / 2) / range
        weights[region] = (weights[region] or 0) + shares[i] * deviation ^ 2
      end
    end
  end
  return weights
end

---The image in which the extreme values lie nearest to home. They hold the peak and the valley in
---place, so a hybrid that starts here has the least way to go.
---@param layout tw.Layout
---@param profile tw.ProfileColumn[]
---@return tw.Layout
return function(layout, profile)
  local tiles, weights = layout.tiles, extremeness(profile)
  if #weights == 0 then
    return layout
  end
  local sites, best, least = tiles:sites(layout.map), nil, math.huge
  for _, signs in ipairs({ { 1, 1 }, { -1, 1 }, { 1, -1 }, { -1, -1 } }) do
    local image, total = reflection(tiles, signs[1], signs[2]), 0
    for region, site in ipairs(image and sites or {}) do
      local tile = tiles.cells[image[layout.tile_of[region]]]
      total = total + weights[region] * ((tile.x - site.x) ^ 2 + (tile.y - site.y) ^ 2)
    end
    if image and total < least then
      best, least = image, total
    end
  end
  return layouts.from_regions(layout.map, tiles, lists.pick(layout.region_of, best), layout.value)
end
