local items = require("tilewright.figure.items")
local oklab = require("tilewright.figure.oklab")
local support = require("support.init")
local tw = require("tilewright")

local function layout_of(map, tile)
  return tw.arrange.spatial(map, tw.tiles.compact(map, { tile = tile }))
end

local function attribute(element, name)
  local value = element:match(" " .. name:gsub("%-", "%%-") .. '="([^"]*)"')
  return name ~= "data-region" and tonumber(value) or value
end

local function elements(svg, tag, region)
  local found = {}
  for element in svg:gmatch("<" .. tag .. " [^\n]*") do
    found[#found + 1] = (not region or attribute(element, "data-region") == region) and element
      or nil
  end
  return found
end

describe("a figure", function()
  local map =
    support.squares("ab cd"):with("label", { "R&D <1>", "Zürich", "القاهرة", 'a "b"\1' })
  local layout = layout_of(map)
  local function figure()
    return tw.figure({
      title = "Tom & Jerry",
      source = "Source: ours",
      width = 400,
      tw.draw.tiles(layout, { fill = { "#ff0000", "#00ff00", "#0000ff", "#ffff00" } }),
      tw.draw.labels(layout, { text = "label" }),
    })
  end

  it("is valid SVG, with real text and an id for each region", function()
    local path = support.folder() .. "/f.svg"
    figure():save(path)
    assert.same({ "", 0 }, { support.shell("xmllint --noout 2>&1 " .. path) })
    support.has(
      support.read(path),
      ">Tom &amp; Jerry</text>",
      "Zürich</text>",
      'id="region-1_1" data-region="1,1"'
    )
  end)

  it("is a PDF with real text, and north on top", function()
    local path, drawn = support.folder() .. "/f.pdf", figure()
    drawn:save(path)
    support.has(support.shell("pdftotext " .. path .. " -"), "Tom & Jerry", "Zürich")
    local width, height, pixels =
      support.shell("pdftoppm -r 96 " .. path):match("^P6\n(%d+) (%d+)\n255\n(.*)")
    assert.same({ drawn.width, drawn.height }, { tonumber(width), tonumber(height) })
    local function pixel(x, y)
      return { pixels:byte(3 * (y * 400 + x) + 1, 3 * (y * 400 + x) + 3) }
    end
    assert.same({ 255, 0, 0 }, pixel(40, 90))
    assert.same({ 255, 255, 0 }, pixel(360, drawn.height - 70))
  end)

  it("is a PNG of its size, times the scale", function()
    local drawn = figure()
    local signature, width, height =
      string.unpack(">c8xxxxxxxxI4I4", drawn:render("png", { scale = 2 }))
    assert.same({ "\x89PNG\r\n\x1a\n", 800, 2 * drawn.height }, { signature, width, height })
    support.fails(function()
      drawn:render("png", { scale = 100 })
    end, "32767")
  end)

  it("has the same bytes each time", function()
    for _, format in ipairs({ "png", "svg", "pdf" }) do
      assert.is_true(figure():render(format) == figure():render(format))
    end
  end)

  it("shows a legend that panels share once, and repeats no id", function()
    local function panel()
      return tw.panel({
        title = "p",
        tw.draw.tiles(layout, { fill = tw.colour.sequential("value", { title = "Key" }) }),
        false,
      })
    end
    local svg, seen = tw.figure({ panel(), panel() }):render("svg"), {}
    assert.equal(1, select(2, svg:gsub(">Key<", "")))
    for id in svg:gmatch(' id="([^"]*)"') do
      assert.is_nil(seen[id])
      seen[id] = true
    end
  end)

  it("draws circles by area, and missing values as missing", function()
    local values = { 100, 25, false, -25 }
    local svg = tw.figure({
      tw.draw.tiles(layout, { fill = tw.colour.diverging(values) }),
      tw.draw.circles(layout, { value = values }),
    }):render("svg")
    local large, small = elements(svg, "circle", "1,1")[1], elements(svg, "circle", "2,1")[1]
    assert.near(2, attribute(large, "r") / attribute(small, "r"), 0.001)
    assert.same({}, elements(svg, "circle", "1,2"))
    assert.equal("none", attribute(elements(svg, "circle", "2,2")[1], "fill"))
    support.has(svg, "No data")
  end)

  it("draws borders between zones and not within them", function()
    local zoned = layout_of(support.squares("aab aab"))
    local svg = tw.figure({ width = 1612, tw.draw.borders(zoned, { by = "zone", outer = false }) })
      :render("svg")
    local x1, x2, x3 =
      attribute(elements(svg, "path")[1], "d"):match("^M(%S+) [%d.]+L(%S+) [%d.]+L(%S+) [%d.]+$")
    assert.same({ x1, x1 }, { x2, x3 })
    assert.near(1612 * (0.035 + 0.93 * 2 / 3), tonumber(x1), 0.02)
  end)

  it("marks only values that the data can have", function()
    local function ticks(fill)
      local found = {}
      for label in
        tw.figure({ tw.draw.tiles(layout, { fill = fill }) })
          :render("svg")
          :gmatch(">([^<\n]+)</text>")
      do
        found[#found + 1] = label
      end
      return table.concat(found, " ")
    end
    assert.equal("2019 2020", ticks(tw.colour.sequential({ 2019, 2019, 2020, 2020 })))
    assert.is_nil(ticks(tw.colour.diverging({ 1, 2, 3, 90 })):find("−"))
    assert.equal("≤2 ≥3", ticks(tw.colour.sequential({ 1, 2, 3, 4 }, { domain = { 2, 3 } })))
  end)

  it("keeps a long word within the page, and warns of what no font can show", function()
    local said, drawn = support.said(function()
      return tw.figure({
        source = ("url/"):rep(90) .. "\u{10FFF0}",
        font = "Nonesuch",
        tw.draw.tiles(layout),
      })
    end)
    support.has(said, "no installed font", '"Nonesuch" is not installed')
    assert.is_true(select(2, drawn:render("svg"):gsub("/u[^<]*</text>", "")) > 1)
  end)

  it("refuses to draw tiles over a true map", function()
    support.fails(function()
      tw.figure({ tw.draw.tiles(layout), tw.draw.map(map) })
    end, "tw.panel")
  end)
end)

describe("labels", function()
  it("lie within their tiles on every tiling, and contrast with them", function()
    local map = support.sample("us-states")
    for k = 0, 11 do
      local tile = tw.tiles.tilings[k % 6 + 1]
      local layout = layout_of(map, tile)
      local svg = tw.figure({
        tw.draw.tiles(layout, { fill = tw.colour.sequential("high") }),
        k >= 6 and tw.draw.circles(layout, { value = "low" }),
        tw.draw.labels(layout),
      }):render("svg")
      for _, id in ipairs(map.ids) do
        local path, corners, texts = elements(svg, "path", id)[1], {}, elements(svg, "text", id)
        for x, y in attribute(path, "d"):gmatch("([%d.]+) ([%d.]+)") do
          corners[#corners + 1] = { x = tonumber(x), y = tonumber(y) }
        end
        assert.is_true(#texts > 0)
        for _, text in ipairs(texts) do
          local size = attribute(text, "font-size")
          local half = size
            * items.text_width({ font = items.FONT }, text:match(">(.*)</text>"))
            / 2
          for corner = 0, 3 do
            local x, y =
              attribute(text, "x") + (corner % 2 * 2 - 1) * half,
              attribute(text, "y") - corner // 2 * 0.7 * size
            for n, a in ipairs(corners) do
              local b = corners[n % #corners + 1]
              assert((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x) <= 0, tile .. ": " .. text)
            end
          end
          assert.is_true(
            math.abs(
              oklab.from_hex(attribute(text, "fill")) - oklab.from_hex(attribute(path, "fill"))
            ) > 0.35
          )
        end
      end
    end
  end)

  it("give way to codes where names could not be read, unless the names were asked for", function()
    local map = support.sample("us-states")
    local layout = layout_of(map:with_names(function(region)
      return region.name:gsub(" ", "") .. "shire"
    end))
    local function shown(options)
      local said, figure = support.said(function()
        return tw.figure({ width = 340, tw.draw.labels(layout, options) })
      end)
      return said, figure:render("svg")
    end
    local said, svg = shown()
    support.has(said, "codes", '"state"')
    support.has(svg, ">TX<")
    said, svg = shown({ text = layout.map.names })
    support.has(said, "too small for their labels")
    assert.same({}, elements(svg, "text"))
  end)

  it("are left out, with a note, where they could not be read", function()
    local layout = layout_of(support.sample("us-counties"))
    local said, figure = support.said(function()
      return tw.figure({ tw.draw.labels(layout) })
    end)
    support.has(said, "too small")
    assert.same({}, elements(figure:render("svg"), "text"))
  end)
end)

describe("colours", function()
  local map = support.squares("aabbc")

  it("survive the way through Oklab", function()
    math.randomseed(1)
    for _ = 1, 300 do
      local hex = ("#%06x"):format(math.random(0, 0xffffff))
      assert.equal(hex, oklab.to_hex(oklab.from_hex(hex)))
    end
  end)

  it("darken steadily along every sequential palette, so that hue is not needed", function()
    for _, palette in ipairs(tw.colour.palettes("sequential")) do
      local colours = tw.colour.sequential("value", { palette = palette }):of(map)
      for i = 2, 5 do
        assert.is_true(oklab.from_hex(colours[i]) < oklab.from_hex(colours[i - 1]) - 0.1)
      end
    end
  end)

  it("differ in blue against yellow at the ends of every diverging palette", function()
    for _, palette in ipairs(tw.colour.palettes("diverging")) do
      local colours = tw.colour.diverging({ -4, -2, 0, 2, 3 }, { palette = palette }):of(map)
      assert.is_true(
        select(3, oklab.from_hex(colours[2])) < -0.02
          and select(3, oklab.from_hex(colours[4])) > 0.02
      )
      assert.is_true(oklab.from_hex(colours[3]) > 0.95)
    end
  end)

  it("follow a domain, classes, logarithms and ranks", function()
    local function shades(values, options)
      options.palette = { "#000000", "#777777", "#ffffff" }
      return table.concat(tw.colour.sequential(values, options):of(map), " "):gsub("#(.)%x+", "%1")
        .. ""
    end
    assert.equal("0 0 7 f f", shades({ -9, 0, 5, 10, 99 }, { domain = { 0, 10 } }))
    assert.equal("0 0 7 f f", shades({ 0, 2, 4, 7, 9 }, { classes = 3 }))
    assert.equal("0 0 7 f f", shades({ 1, 1, 10, 100, 100 }, { scale = "log" }))
    assert.equal("0 7 7 7 f", shades({ 1, 2, 2, 2, 900 }, { scale = "quantile" }))
    assert.equal("7 7 7 7 7", shades({ 3, 3, 3, 3, 3 }, {}))
  end)

  it("are shared within a category, and can be chosen", function()
    local colours = tw.colour.categorical("zone", { colours = { c = "#123" } }):of(map)
    assert.same({ colours[1], colours[1], colours[3], colours[3], "#112233" }, colours)
    assert.are_not.equal(colours[1], colours[3])
  end)

  it("keep one hue within a zone, graded", function()
    local colours = tw.colour.zones("zone"):of(map)
    local function hue(i)
      local _, a, b = oklab.from_hex(colours[i])
      return math.deg(math.atan(b, a))
    end
    assert.are_not.equal(colours[1], colours[2])
    assert.near(hue(1), hue(2), 4)
    assert.is_true(math.abs(hue(1) - hue(3)) > 100)
  end)
end)

describe("a ramp's ticks", function()
  it("stay evenly spaced where there is no room for them all", function()
    local map = support.squares("ab")
    for _, top in ipairs({ 1.4e9, 7.3e5, 0.0071, 14500, 65 }) do
      local fill = tw.colour.sequential({ 0, top })
      local svg = tw.figure({ tw.draw.map(map, { fill = fill }) }):render("svg")
      local xs = {}
      for _, text in ipairs(elements(svg, "text")) do
        xs[#xs + 1] = attribute(text, "x")
      end
      assert.is_true(#xs >= 3)
      for i = 4, #xs do -- the first label is moved in from the ramp's end
        assert.near(xs[3] - xs[2], xs[i] - xs[i - 1], 12)
      end
    end
  end)
end)

describe("zones' borders under glyphs", function()
  it("are not painted over, and leave the coast as it was", function()
    local map = support.sample("us-states")
    local function strokes(layers)
      layers[#layers + 1] = tw.draw.glyphs(map, { values = { "low", "high" } })
      local found = {}
      local areas = tw.figure(layers):render("svg"):match('<g id="areas.-</g>')
      for i, path in ipairs(elements(areas, "path")) do
        found[i] = { attribute(path, "stroke"), attribute(path, "stroke-width") }
      end
      return found
    end
    local alone = strokes({})
    local bordered = strokes({
      tw.draw.map(map, { fill = "#eeeeee", width = 0 }),
      tw.draw.borders(map, { by = "division", outer = false }),
    })
    assert.same({ alone[#alone] }, bordered)
  end)
end)
