-- Arrows to what an arrangement has moved, and the glyphs of hybrid and hierarchy.
local lists = require("tilewright.base.lists")
local support = require("support.init")
local tw = require("tilewright")

local folder = support.folder()

-- Twelve points on a grid of 4 x 3, in two zones.
local rows = { "id,x,y,zone,a,b,change" }
for i = 0, 11 do
  local x = i % 4
  rows[i + 2] = ("p%d,%d,%d,z%d,%d,%d,%d"):format(
    i,
    x,
    i // 4,
    x // 2,
    i * 7 % 12 + 1,
    i + 1,
    i - 5
  )
end
local path = support.file(folder .. "/map.csv", table.concat(rows, "\n"))

local function svg_of(description)
  tw.figure(description):save(folder .. "/out.svg")
  return support.read(folder .. "/out.svg")
end

-- The regions with arrows, the furthest from home first.
local function moved(svg)
  local ids = {}
  for id in svg:gmatch('id="move%-([^"]+)"') do
    table.insert(ids, 1, id)
  end
  return ids
end

describe("tw.draw.moves", function()
  local map = tw.read(path, { crs = "planar" })
  local spatial = tw.arrange.spatial(map, tw.tiles.compact(map, { grid = { 4, 3 } }))
  local order = { 12, 2, 3, 4, 5, 7, 6, 8, 9, 10, 11, 1 } -- p0 changes with p11, and p5 with p6
  local swapped = tw.layout(map, spatial.tiles, lists.pick(spatial.tile_of, order))

  it("points at the regions that are furthest from home, and at none that is there", function()
    assert.same({ "p0", "p11", "p5", "p6" }, moved(svg_of({ tw.draw.moves(swapped) })))
    assert.same({ "p0", "p11" }, moved(svg_of({ tw.draw.moves(swapped, { count = 2 }) })))
    assert.same({}, moved(svg_of({ tw.draw.moves(spatial) })))
  end)

  it("takes the true place or another layout as home", function()
    local ids = moved(svg_of({ tw.draw.moves(swapped, { home = "place", count = 2 }) }))
    table.sort(ids)
    assert.same({ "p0", "p11" }, ids)
    local former = spatial:swap("p0", "p11")
    assert.same({ "p5", "p6" }, moved(svg_of({ tw.draw.moves(swapped, { home = former }) })))
  end)

  it("leads from the home to the tile", function()
    local view
    tw.figure({
      tw.draw.moves(swapped, { count = 1 }),
      tw.draw.custom(swapped, function(given)
        view = given
        return {}
      end),
    }):save(folder .. "/out.svg")
    local arrow = view.group[1][1]
    local ring, tip = arrow[#arrow], arrow[#arrow - 1].lines[1][1]
    assert.same({ view.point(spatial:tile("p0").x, spatial:tile("p0").y) }, { ring.x, ring.y })
    assert.same({ view.point(swapped:tile("p0").x, swapped:tile("p0").y) }, { tip.x, tip.y })
  end)

  it("has one legend for all panels, which says what home is", function()
    local svg = svg_of({
      tw.panel({ tw.draw.moves(swapped) }),
      tw.panel({ tw.draw.moves(swapped, { count = 3 }) }),
    })
    assert.equal(1, select(2, svg:gsub("Regions furthest from home", "")))
    support.has(svg, "spatial layout")
    support.has(svg_of({ tw.draw.moves(swapped, { home = "place" }) }), "true place")
  end)

  it("names a region that the home layout lacks", function()
    local fewer = map:filter("b>1")
    support.fails(function()
      tw.draw.moves(swapped, { home = tw.arrange.spatial(fewer, tw.tiles.compact(fewer)) })
    end, '"p0"')
  end)
end)

for command, flags in pairs({
  hybrid = "--from data",
  hierarchy = "--zones zone=spatial --regions data",
}) do
  local function run(more, ending)
    local output = ("%s/%s.%s"):format(folder, command, ending or "svg")
    local line = "%s %s --crs planar --swaps 500 %s %s -o %s"
    local result = support.run(line:format(command, path, flags, more, output))
    return result.status == 0 and support.read(output), result.err
  end

  local function layers(more)
    local svg = assert(run(more))
    return { glyphs = svg:find('id="glyphs"') and true, circles = svg:find('id="circles"') and true }
  end

  describe("the picture of " .. command, function()
    it("has circles for one column, and glyphs for several", function()
      assert.same({ circles = true }, layers("--value a"))
      assert.same({ glyphs = true }, layers("--value a,b"))
      assert.same({ glyphs = true }, layers("--value a=2,b"))
      assert.same({ glyphs = true }, layers("--value a,change"))
      assert.same({ circles = true }, layers("--value a,zone"))
      assert.same({}, layers("--value zone"))
    end)

    it("follows the flags of glyphs and circles", function()
      assert.same({ glyphs = true }, layers("--value a --glyph bar"))
      assert.same({ glyphs = true }, layers("--value a --values b,change --glyph star"))
      assert.same({}, layers("--value a,b --glyph none"))
      assert.same({ circles = true }, layers("--value a,b --circles b"))
      support.has(select(2, run("--value a --glyph bar --circles b")), "would cover the glyphs")
    end)

    it("gives the palette to the glyphs, unless the tiles show a column", function()
      support.has(assert(run("--value a,b --palette 'a=#123456'")), "#123456")
      local svg = assert(run("--value a,b --colour change --palette ember"))
      support.has(svg, "#0072b2")
    end)

    it("has as many arrows as --moves says", function()
      assert.equal(3, #moved(assert(run("--value a --moves 3"))))
      assert.equal(0, #moved(assert(run("--value a"))))
    end)

    it("has glyphs and arrows on a page too", function()
      local page = assert(run("--value a,b --captions Apples,Beans --moves 2", "html"))
      support.has(page, "Apples", "Beans", "furthest from home")
    end)
  end)
end
