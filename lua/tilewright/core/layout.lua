-- The public module tilewright.core.layout.
local arguments = require("tilewright.core.arguments")
local as_map = require("tilewright.core.regions")
local assign = require("tilewright.native.layout").assign
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local declare = require("tilewright.base.options").declare
local fit = require("tilewright.native.candidates").fit
local geometry = require("tilewright.native.geometry")
local grid = require("tilewright.core.grid")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local set = require("tilewright.model.tiles.set")
local tilings = require("tilewright.model.tiles.tiling")

---Sets of tiles, who goes where on them, and how good that is.
---@class tw.core.layout
local layout = {}

---The cells of a tiling whose centres lie in a box, row by row from the bottom.
---@param box tw.Box in tile widths
---@param options? { tile?: tw.TileOption }
---@return tw.Tiles
---@usage core.layout.cells({ left = 0, bottom = 0, right = 9, top = 5 }, { tile = "hex" })
function layout.cells(box, options)
  local where = "core.layout.cells: box"
  arguments.box(where, box)
  local tile = check.options("core.layout.cells", options, { tile = tilings.rule }).tile
  local tiling = tilings.resolved("core.layout.cells: tile", tile)
  local places = grid(where, tiling, box)
  if #places == 0 then
    check.fail("%s holds the centre of no cell: make it larger", where)
  end
  return set.new(tiling, places)
end

---@class tw.FitOptions
local FIT_RULES = declare("tw.FitOptions", {

  { "tile", like = tilings.rule, lua = "tw.TileOption", help = "the shape of the tiles" },
  {
    "shift",
    type = "table",
    lua = "tw.Point",
    default = { x = 0, y = 0 },
    default_text = "none",
    help = "of the grid, in tile widths; each gives other tiles",
  },
  {
    "rule",
    default = "centres",
    choices = { "centres", "overlap" },
    help = "scales the outline until that many centres lie inside it; or takes the cells that it covers most, at equal area",
  },
})

---Fits an exact number of tiles to an outline, in one piece and without holes. Also gives the
---matrix that lays the outline over them.
---@param outline tw.Shapes one shape
---@param count integer
---@param options? tw.FitOptions
---@return tw.Tiles
---@return tw.Matrix
---@usage core.layout.fit(core.geometry.outline(shapes), 100, { tile = "hex", shift = { x = 0.5, y = 0 } })
function layout.fit(outline, count, options)
  local name = "core.layout.fit"
  arguments.outline(name .. ": outline", outline)
  check.value(name .. ": count", count, arguments.position(set.LIMIT))
  local given = check.options(name, options, FIT_RULES)
  local shift = arguments.point(name .. ": shift", given.shift)
  if math.max(math.abs(shift.x), math.abs(shift.y)) > 50 then
    check.fail("%s: shift must be within 50 tile widths", name)
  end
  local _ <close> = progress.start("Fitting tiles")
  local tiling = tilings.resolved(name .. ": tile", given.tile)
  local task = { boundary = outline, count = count, shift = shift, rule = given.rule }
  local centres = arguments.call(name .. ": outline", fit, { task }, tiling)[1]
  local scale, offset = centres.scale, centres.offset
  return set.at_centres(tiling, centres), { scale, 0, offset.x, 0, scale, offset.y }
end

---Each tile as a polygon, to draw or to dissolve.
---@param tiles tw.Tiles
---@return tw.Shapes
---@usage core.geometry.outline(core.layout.shapes(tiles))
function layout.shapes(tiles)
  arguments.tiles("core.layout.shapes: tiles", tiles)
  -- Tiles must agree on a corner to the last bit, or their union would have cracks.
  local corner_at = {}
  return geometry.shapes(lists.map(tiles.cells, function(tile)
    local ring = {}
    for k, corner in ipairs(tiles.tiling:cell(tile.col, tile.row).corners) do
      local x, y = tile.x + corner.x, tile.y + corner.y
      local key = lists.point_key(x - tiles.origin.x, y - tiles.origin.y)
      corner_at[key] = corner_at[key] or { x = x, y = y }
      ring[k] = corner_at[key]
    end
    return { ring }
  end))
end

---For each tile, the positions of those that share a side with it, ascending.
---@param tiles tw.Tiles
---@param options? { corners?: boolean } with `corners`, a shared corner is enough
---@return integer[][]
---@usage core.layout.neighbours(tiles, { corners = true })[1]
function layout.neighbours(tiles, options)
  arguments.tiles("core.layout.neighbours: tiles", tiles)
  options = check.options("core.layout.neighbours", options, { corners = "boolean" })
  return lists.map(tiles.cells, function(tile)
    local cell, found = tiles.tiling:cell(tile.col, tile.row), {}
    for _, step in ipairs(options.corners and cell.touches or cell.sides) do
      local other = tiles:index(tile.col + step.col, tile.row + step.row)
      if other and not lists.index(found, other) then
        found[#found + 1] = other
      end
    end
    table.sort(found)
    return found
  end)
end

---Numbers the connected pieces of a graph, such as the land masses of a map. Also gives how many
---there are.
---@param neighbours integer[][] for each node, those that it is joined to
---@return integer[] piece_of
---@return integer count
---@usage core.layout.pieces(core.geometry.neighbours(shapes))
function layout.pieces(neighbours)
  local where = "core.layout.pieces: neighbours"
  local count, links, seen = arguments.list(where, neighbours, "lists"), {}, {}
  for node = 1, count do
    local others = arguments.positions(("%s[%d]"):format(where, node), neighbours[node], count)
    for _, other in ipairs(others) do
      local key = lists.cell_key(math.min(node, other), math.max(node, other))
      if other ~= node and not seen[key] then
        seen[key] = true
        table.insert(links, node)
        table.insert(links, other)
      end
    end
  end
  return base.pieces(count, links)
end

---Gives each site its own target, so that the summed squared distance is least. The result is exact.
---@param sites tw.Point[]
---@param targets tw.Point[] at least as many, such as `tiles.cells`
---@return integer[] target_of
---@usage core.layout.assign(tiles:sites(map), tiles.cells)
function layout.assign(sites, targets)
  arguments.points("core.layout.assign: sites", sites)
  arguments.points("core.layout.assign: targets", targets)
  if #targets < #sites then
    check.fail(
      "core.layout.assign: targets must be at least %d, like sites, not %d",
      #sites,
      #targets
    )
  end
  local _ <close> = progress.start("Assigning")
  return assign(sites, targets)
end

---How well tiles keep the shapes that they stand for, by the measures of `layout:measure`.
---@param shapes tw.Shapes
---@param tiles tw.Tiles
---@param tile_of integer[] for each shape, the position of its tile
---@param options? { values?: (number|false)[], regions?: boolean } `values` are for D; `regions` also gives each region's own measures
---@return tw.Measures
---@usage core.layout.measure(shapes, tiles, layout.tile_of).adjacency
function layout.measure(shapes, tiles, tile_of, options)
  local name = "core.layout.measure"
  arguments.shapes(name .. ": shapes", shapes)
  local region_of = arguments.assignment(name, tiles, tile_of, #shapes)
  options = check.options(name, options, { values = "table", regions = "boolean" })
  local values = options.values and arguments.values(name .. ": values", options.values, #shapes)
  local placed = layouts.from_regions(as_map(shapes), tiles, region_of)
  return arguments.call(name, placed.measure, placed, { value = values, regions = options.regions })
end

return arguments.public("core.layout", layout)
