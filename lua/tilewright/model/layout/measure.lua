-- How good a layout is. man/measures.md defines each measure.
local Layout = require("tilewright.model.layout.class")
local blunders = require("tilewright.model.layout.blunders")
local check = require("tilewright.base.check")
local core = require("tilewright.native.candidates")
local correlation = require("tilewright.model.layout.correlation")
local fill = require("tilewright.model.layout.fill")
local lists = require("tilewright.base.lists")
local declared = require("tilewright.model.measures")
local locale = require("tilewright.base.locale")
local mosaic = require("tilewright.model.layout.mosaic")
local progress = require("tilewright.base.progress")

---Measures by name. With `regions`, that field has a list for each, with a value for each region.
---@class tw.Measures: { [string]: number }
---`location_from` tells what `location` is measured from: the "true" centroids, or those that the
---method had "moved". It is no measure, so `pairs` does not list it.
---@field regions? table<string, (number|false)[]>
local Measures = { __name = "tw.Measures" }

local ORIGINS = {
  ["true"] = "(location: from the true centroids)",
  moved = "(location: from the centroids as the method moved them, not the true ones)",
}

local measure = {}

---As they are printed, line by line.
local LINES = { {}, {}, {}, {} }
for _, declaration in ipairs(declared.ALL) do
  table.insert(LINES[declaration.line], declaration.name)
end
-- Beside DIRN go the other two of Meulemans, Sondag and Speckmann, under their names.
table.insert(LINES[2], #LINES[2], "ADJ")
table.insert(LINES[2], #LINES[2], "DIRA")

local MOSAIC_LINES = { {}, {}, {}, {} }
for _, declaration in ipairs(declared.MOSAIC) do
  table.insert(MOSAIC_LINES[declaration.line], declaration.name)
end

---@type string[]
measure.NAMES = {}
for _, line in ipairs(LINES) do
  table.move(line, 1, #line, #measure.NAMES + 1, measure.NAMES)
end

---@param self tw.Measures
---@return string
local function describe(self)
  local lines = {}
  for depth, names in ipairs(getmetatable(self).lines) do
    local words = {}
    for _, name in ipairs(names) do
      local format = math.type(self[name]) == "integer" and "%s %d"
        or depth == 3 and "%s %.4f"
        or "%s %.3f"
      words[#words + 1] = rawget(self, name) and format:format(name, self[name])
    end
    lines[#lines + 1] = words[1] and table.concat(words, "  ")
  end
  if self.location then
    lines[#lines + 1] = ORIGINS[self.location_from]
  end
  return table.concat(lines, "\n")
end
Measures.__tostring = locale.neutral(describe)

---Makes a result printable, and lets a measure in it be read by any of its names.
---@param measures table
---@param lines string[][]
---@param find fun(name: string): tw.Measure?
---@param location_from? string
---@return tw.Measures
local function result_of(measures, lines, find, location_from)
  local function index(_, name)
    local meant = find(name)
    if name == "location_from" then
      return location_from
    elseif not meant then
      return nil
    end
    local value = rawget(measures, meant.name)
    for _, older in ipairs(meant.older or {}) do
      value = value or rawget(measures, older)
    end
    return value
  end
  return setmetatable(measures, check.merge(Measures, { __index = index, lines = lines }))
end

---Measures layouts of one map, in parallel.
---@param ground table as Map:_ground gives it
---@param tiling tw.Tiling
---@param tasks { tiles: tw.Point[], sites: tw.Point[], links?: integer[], each?: boolean }[]
---@return table<string, any>[]
function measure.many(ground, tiling, tasks)
  local results = core.measure(tasks, tiling, ground)
  for _, result in ipairs(results) do
    local each = result.each
    result.ADJ, result.DIRA, result.loss =
      result.adjacency, result.order, declared.loss(function(name)
        return result[name]
      end)
    if each then
      each.ADJ, each.DIRA, each.loss =
        each.adjacency, each.order, lists.fill(#each.order, function(region)
          return declared.loss(function(name)
            return each[name][region]
          end)
        end)
    end
  end
  return results
end

---@param layout tw.Layout
---@param term table as the annealers take it
---@param each? boolean
---@return number mean
---@return (number|false)[]? means at each region
local function mean_of(layout, term, each)
  local mean, means = correlation.evaluate({
    tiles = layout.tiles.cells,
    sides = layout.tiles:_pairs(),
    sites = layout:_true_sites(),
    holder = layout.region_of,
    each = each,
  }, term)
  return mean, means and lists.map(means, function(value)
    return value == value and value
  end)
end

---@class tw.MeasureOptions
---@field value? tw.Profile for D; by default what the layout was arranged by
---@field only? string[] the measures wanted: S, D and fill alone are much quicker than the rest
---@field regions? boolean also gives each region's own

---How well it keeps the map.
---@param options? tw.MeasureOptions
---@return tw.Measures
---@usage layout:measure({ value = "high", only = { "S", "D" } })
function Layout:measure(options)
  options = check.options("layout:measure", options, {
    value = "string|table|function",
    only = "table",
    regions = "boolean",
  })
  local _ <close> = progress.start("Measuring")
  if self.weighted then
    return result_of(mosaic.measures(self, options), MOSAIC_LINES, declared.find_in_mosaic)
  end
  local value, measures, regions, geometric = options.value or self.value, {}, {}, nil
  local moved, counts = self.tiles:_moved(self.map), nil
  local tiles, origin = lists.pick(self.tiles.cells, self.tile_of), self.tiles.origin
  for _, name in ipairs(options.only or measure.NAMES) do
    check.value("layout:measure: a measure", name, { "string", choices = declared.NAMES })
    local meant = declared.find(name).name
    if meant == "S" then
      measures[name], regions[name] = mean_of(self, { kind = "distortion" }, options.regions)
    elseif meant == "D" and value then
      local term = correlation.term(self.map, value)
      measures[name], regions[name] = mean_of(self, term, options.regions)
    elseif meant == "fill" then
      measures[name] = fill(self.tiles.tiling, tiles, origin)
    elseif declared.find(name).counted then
      counts = counts or blunders.count(self.map, self.tiles.tiling, tiles, origin)
      measures[name], regions[name] = counts[meant], counts.each[meant]
    elseif meant ~= "D" then
      geometric = geometric
        or measure.many(self.map:_ground(), self.tiles.tiling, {
          {
            tiles = lists.move(tiles, origin, { x = 0, y = 0 }, 1),
            sites = lists.move(moved or self:_true_sites(), origin, { x = 0, y = 0 }, 1),
            each = options.regions,
          },
        })[1]
      measures[name], regions[name] = geometric[meant], options.regions and geometric.each[meant]
    end
  end
  measures.regions = options.regions and regions or nil
  local location_from = nil
  if measures.location then
    location_from = moved and "moved" or "true"
  end
  return result_of(measures, LINES, declared.find, location_from)
end

return measure
