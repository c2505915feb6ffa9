-- The measures of a layout in which some regions have several tiles.
local check = require("tilewright.base.check")
local correlation = require("tilewright.model.layout.correlation")
local declared = require("tilewright.model.measures")
local fill = require("tilewright.model.layout.fill")
local geometry = require("tilewright.native.geometry")
local land = require("tilewright.native.land")
local lists = require("tilewright.base.lists")
local potts = require("tilewright.native.potts")

---Tiles by their centres, at the tiling's own origin, and the region that holds each.
---@class tw.Holdings
---@field tiles tw.Point[]
---@field holder integer[]
---@field survey? tw.MosaicMeasures all but those of shape, once they are known

---The measures by name, and what they were worked out from.
---@class tw.MosaicMeasures: { [string]: any }
---@field each table<string, number[]>
---@field middles tw.Point[] of each region's tiles
---@field pairs integer[] { a1, b1, ... }: the regions that share a side

local mosaic = {}

local ZERO = { x = 0, y = 0 }

---A part of a region that lies over so many of its widths from the largest is not of its shape.
local REACH = 3

---What the measures need to know of a map, as the core takes it.
---@param map tw.Map
---@param importance? number[]
---@return table
function mosaic.ground(map, importance)
  local ground = map:_once("mosaic ground", function()
    local general, mainland = map:_for_layout(), {}
    local shapes = land.home_parts(general:shapes(), REACH, 0) or general:shapes()
    for _, regions in ipairs(map:land_masses()) do
      if #regions > #mainland then
        mainland = regions
      end
    end
    local outline = geometry.select(shapes, mainland, lists.fill(#mainland, 1))
    local margin = 0.001 * map:_width() + math.min(general:_tolerance(), 0.02 * map:_width())
    return check.merge(map:_ground(), {
      centroids = map:is_points() and map:centroids() or geometry.moments(shapes),
      outline = land.solid(outline, margin, 0),
      shapes = shapes,
      mainland = mainland,
    })
  end)
  return check.merge(ground, { importance = importance })
end

---@param layout tw.Layout
---@return tw.Holdings
function mosaic.holdings(layout)
  local tiles, holder = {}, {}
  for tile, region in ipairs(layout.region_of) do
    if region > 0 then
      tiles[#tiles + 1], holder[#holder + 1] = layout.tiles.cells[tile], region
    end
  end
  return { tiles = lists.move(tiles, layout.tiles.origin, ZERO, 1), holder = holder }
end

---A term over pairs or over regions, with each region at the middle of its tiles, and beside those
---that it shares a side with. With one tile each, that is the term as it always is.
---@param found tw.MosaicMeasures
---@param sites tw.Point[] at the tiling's own origin
---@param term table as the annealers take it, but no table of places
---@param options { each?: boolean, importance?: number[] }
---@return number mean
---@return number[]? means at each region
function mosaic.mean(found, sites, term, options)
  return correlation.evaluate({
    tiles = found.middles,
    sides = found.pairs,
    sites = sites,
    holder = lists.range(#sites),
    each = options.each,
    importance = options.importance,
  }, term)
end

---@param layout tw.Layout
---@return tw.MosaicMeasures
local function measured(layout)
  local found =
    potts.measure(mosaic.holdings(layout), layout.tiles.tiling, mosaic.ground(layout.map))
  found.loss = declared.mosaic_loss(declared.MOSAIC_LOSS, function(name)
    return found[name]
  end)
  found.each.loss = lists.fill(layout.map.count, function(region)
    return declared.mosaic_loss(declared.MOSAIC_LOSS, function(name)
      return found.each[name][region]
    end)
  end)
  return found
end

---As layout:measure gives them.
---@param layout tw.Layout
---@param options tw.MeasureOptions checked
---@return table
function mosaic.measures(layout, options)
  local found, measures, regions = measured(layout), {}, {}
  local value = options.value or layout.value
  local terms = {
    S = { kind = "distortion" },
    D = value and correlation.term(layout.map, value) or nil,
  }
  for _, name in ipairs(options.only or lists.field(declared.MOSAIC, "name")) do
    local meant = declared.of_mosaic(check.value("layout:measure: a measure", name, "string")).name
    if terms[meant] then
      local sites = lists.move(layout:_true_sites(), layout.tiles.origin, ZERO, 1)
      local mean, means = mosaic.mean(found, sites, terms[meant], { each = true })
      measures[name], regions[name] =
        mean, lists.map(means or {}, function(at_region)
          return at_region == at_region and at_region
        end)
    elseif meant == "fill" then
      measures[name] = fill(layout.tiles.tiling, mosaic.holdings(layout).tiles)
    else
      measures[name], regions[name] = found[meant], found.each[meant]
    end
  end
  measures.regions = options.regions and regions or nil
  return measures
end

return mosaic
