local marks = require("tilewright.figure.glyphs.marks")
local support = require("support.init")
local tw = require("tilewright")
local fails, file, has = support.fails, support.file, support.has

local states = support.sample("us-states")
local INCOMES = { "low", "middle", "high" }
local row = support
  .squares("abc")
  :with("p", { 1, 2, 4 })
  :with("q", { 300, 100, false })
  :with("n", { -2, 0, 6 })
local row_layout = tw.arrange.spatial(row, tw.tiles.compact(row, { grid = "3x1" }))

-- What a glyph function is given for each region of the row.
local function given(options, subject)
  local all = {}
  options.legend = false
  function options.glyph(g)
    all[#all + 1] = g
    return {}
  end
  tw.figure({ tw.draw.glyphs(subject or row_layout, options) })
  return all
end

local function glyph_of(fields)
  local g = {
    radius = 10,
    width = 12,
    height = 10,
    zero = 0,
    power = 0.5,
    colours = { "#000001", "#000002", "#000003" },
    muted = "#777777",
    ink = "#000000",
  }
  return require("tilewright.base.check").merge(g, fields)
end

local function assert_apart(glyphs, figure)
  for i, a in ipairs(glyphs) do
    assert(
      a.x >= a.radius
        and a.x <= figure.width - a.radius
        and a.y >= a.radius
        and a.y <= figure.height - a.radius
    )
    for j = 1, i - 1 do
      assert(support.distance(a, glyphs[j]) >= a.radius + glyphs[j].radius, "two glyphs overlap")
    end
  end
end

describe("a glyph", function()
  it("shows values by angle, area, height, length or line", function()
    local pie = marks.pie(glyph_of({ values = { 1, 0, 3 } }))
    assert.same({ 90, 90, 270 }, { pie[1].sweep, pie[2].angle, pie[2].sweep })
    assert.equal(5, marks.polar(glyph_of({ shares = { 0.25, 1 } }))[1].radius)
    local bars = marks.bar(glyph_of({ shares = { 0, 1 }, zero = 0.25 }))
    assert.same({ 2.5, 2.5, -7.5 }, { bars[1].y, bars[1].lines[1][3].y, bars[2].lines[1][3].y })
    assert.near(-4.4, marks.star(glyph_of({ shares = { 0.5, 1, 1 } }))[2].lines[1][1].y, 1e-9)
    assert.same(
      { { x = -6, y = 5 }, { x = -3, y = -5 }, { x = 6, y = 0 } },
      marks.line(glyph_of({ shares = { 0, 1, 0.5 }, along = { 0, 0.25, 1 } }))[2].lines[1]
    )
  end)

  it("marks a missing value with a cross, and a zero without", function()
    for _, kind in ipairs({ "pie", "polar", "bar", "star", "line" }) do
      for _, middle in ipairs({ false, 0 }) do
        local crosses = 0
        for _, item in
          ipairs(marks[kind](glyph_of({
            values = { 1, middle, 1 },
            shares = { 1, middle, 1 },
            along = { 0, 0.5, 1 },
          })))
        do
          crosses = crosses + (item.lines and #item.lines == 2 and 1 or 0)
        end
        assert.equal(middle and 0 or 1, crosses)
      end
    end
  end)

  it("has a range for each variable, a common one, its own, or a fixed one", function()
    assert.same({ 0.5, 1 / 3 }, given({ values = { "p", "q" } })[2].shares)
    assert.same({ 2 / 300, 1 / 3 }, given({ values = { "p", "q" }, range = "common" })[2].shares)
    assert.same({ 0.02, 1 }, given({ values = { "p", "q" }, range = "free" })[2].shares)
    assert.same({ 0.25 }, given({ values = "p", domain = { 0, 8 } })[2].shares)
    assert.same({ 1, false }, given({ values = { "p", "q" } })[3].shares)
    local signed = given({ values = "n" })
    assert.same({ 0.25, 0, 0.25 }, { signed[1].zero, signed[1].shares[1], signed[2].shares[1] })
    assert.near(
      7 / 12,
      given({ values = "p", min_area = 100, over = "regions" }, row)[1].shares[1],
      1e-9
    )
    assert.near(1, given({ values = "p", min_area = 100, over = "areas" }, row)[1].shares[1], 1e-9)
  end)

  it("has one baseline for lines of different scales, if one crosses it", function()
    local map = row:join(file("l.csv", 'id,t,a,b\n"1,1",1,1,-300\n"1,1",2,2,600\n'), { time = "t" })
    local figure =
      tw.figure({ tw.draw.glyphs(row_layout:with_map(map), { values = { "a", "b" } }) })
    has(figure:render("svg"), ">−1 to 2<", ">−300 to 600<")
  end)

  it("is filtered, focused and highlighted", function()
    local function is_grey(colour)
      return colour:sub(2, 3) == colour:sub(6, 7)
    end
    local usual = given({ values = { "p", "q" } })[1].colours
    assert.same({ usual[2] }, given({ values = { "p", "q" }, show = { "q" } })[1].colours)
    local focused = given({ values = { "p", "q" }, focus = { "p" } })[1].colours
    assert(focused[1] == usual[1] and is_grey(focused[2]))
    for side, expected in pairs({ above = { true, true, false }, below = { false, false, true } }) do
      for region, g in ipairs(given({ values = "p", highlight = side })) do
        assert.equal(expected[region], is_grey(g.colours[1]))
      end
    end
  end)

  it("refuses negative values in pies and polar areas, by their place", function()
    local map = row:join(file("t.csv", 'id,loss\n"1,1",3\n"2,1",-4\n"3,1",1\n'))
    for _, kind in ipairs({ "pie", "polar" }) do
      fails(function()
        tw.draw.glyphs(map, { values = "loss", glyph = kind })
      end, "t.csv: line 3", "-4", "bars")
    end
  end)

  it("of a user's own is drawn in every format, and held to its circle", function()
    local function drawn(radius)
      return tw.figure({
        tw.draw.glyphs(row, {
          values = "p",
          indicator = "none",
          legend = false,
          glyph = function()
            return { { kind = "circle", radius = radius, fill = "#123456" } }
          end,
        }),
      })
    end
    fails(function()
      drawn(500)
    end, "500.0 pixels", "19.5")
    local figure = drawn(21)
    has(figure:render("svg"), 'r="19.5" fill="#123456"')
    has(figure:render("html"), '"fill":"#123456","kind":"circle","radius":100')
    has(figure:render("pdf"), "%PDF")
    has(figure:render("png"), "IEND")
  end)
end)

describe("a series", function()
  local function chart(map, values)
    return given({ values = values }, row_layout:with_map(map))[1]
  end

  it("comes alike from a wide and a long table, spaced by time", function()
    local wide =
      chart(row:join(file("w.csv", 'id,y2010,y2000,y2002\n"1,1",3,1,2\n')), "y2010..y2002")
    local long = chart(
      row:join(
        file("l.csv", 'id,year,v\n"1,1",2010,3\n"1,1",2000,1\n"1,1",2002,2\n'),
        { time = "year" }
      ),
      "v"
    )
    for _, g in ipairs({ wide, long }) do
      assert.same({ { 1, 2, 3 }, { 0, 0.2, 1 } }, { g.values, g.along })
    end
  end)

  it("refuses a second row for one time", function()
    fails(function()
      row:join(file("l.csv", 'id,year,v\n"1,1",2010,3\n"1,1",2010,1\n'), { time = "year" })
    end, "line 3", "second row", "line 2")
  end)

  it("has axes on the outer tiles only", function()
    local map = support
      .squares("ab cd")
      :with("2001", { 0, 1, 2, 3 })
      :with("2002", { 8, 1, 2, 3 })
      :with("2003", { 0, 1, 2, 3 })
    local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
    local svg = tw.figure({ legend = "none", tw.draw.glyphs(layout, { values = "2001..2003" }) })
      :render("svg")
    for id, expected in pairs({
      ["1,1"] = { true, false },
      ["2,1"] = { false, false },
      ["1,2"] = { true, true },
      ["2,2"] = { false, true },
    }) do
      local own = svg:match('data%-region="' .. id .. '">(.-)</g>')
      assert.same(expected, { own:find(">0</text>") ~= nil, own:find(">2003</text>") ~= nil })
    end
  end)
end)

describe("a glyph map", function()
  it("has no overlap with any indicator, and counts every region", function()
    for _, indicator in ipairs({ "none", "outline", "size", "both", "shadow", "colour" }) do
      local figure = tw.figure({
        tw.draw.glyphs(states, {
          values = "population",
          aggregate = "sum",
          indicator = indicator,
          min_area = 0,
          size = 5,
        }),
      })
      local count, sum = 0, 0
      assert_apart(figure:glyphs(), figure)
      for _, glyph in ipairs(figure:glyphs()) do
        count, sum = count + glyph.count, sum + (glyph.values.population or 0)
      end
      assert.same({
        52,
        require("tilewright.base.lists").sum(
          require("tilewright.base.lists").known(states:values("population"))
        ),
      }, { count, sum })
    end
  end)

  it("has none on any tiling", function()
    for _, tile in ipairs(tw.tiles.tilings) do
      local layout = tw.arrange.spatial(states, tw.tiles.compact(states, { tile = tile }))
      for _, glyph in ipairs({ "pie", "bar" }) do
        local figure = tw.figure({
          tw.draw.glyphs(layout, { values = INCOMES, glyph = glyph }),
          glyph == "bar" and tw.draw.labels(layout, { text = "state" }),
        })
        assert_apart(figure:glyphs(), figure)
      end
    end
  end)

  it("takes the least area as a share of the picture", function()
    local map = support.squares(("a"):rep(16) .. (" " .. ("a"):rep(16)):rep(7))
    local figure = tw.figure({ tw.draw.glyphs(map, { values = "value", min_area = 3 }) })
    local square = ((1600 - 112 - 46.4) / 16) ^ 2
    for _, glyph in ipairs(figure:glyphs()) do
      assert.is_true(glyph.count * square >= 0.03 * figure.width * figure.height)
    end
    assert.is_true(#figure:glyphs() >= 6)
  end)

  it("keeps an inset's glyph to itself, and centres on a longitude and latitude", function()
    local near = states:with_insets()
    for _, glyph in
      ipairs(tw.figure({ tw.draw.glyphs(near, { values = "low", size = 9 }) }):glyphs())
    do
      assert(glyph.count == 1 or not (" " .. table.concat(glyph.ids, " ")):find(" 02"))
    end
    local zoomed = tw.figure({
      zoom = 200,
      centre = { x = -105.5, y = 39 },
      tw.draw.glyphs(near, { values = "low" }),
    })
    assert.same({ "08" }, zoomed:glyphs()[1].ids)
  end)

  it("can put glyphs on centroids or on a grid", function()
    local map = support.squares("aaaa aaaa")
    assert.equal(
      8,
      #tw.figure({ tw.draw.glyphs(map, { values = "value", placement = "centroids" }) }):glyphs()
    )
    local cells = tw.figure({
      tw.draw.glyphs(map, { values = "value", placement = "grid", cells = 2, aggregate = "sum" }),
    }):glyphs()
    assert.same({ 14, 22 }, { cells[1].values.value, cells[2].values.value })
  end)

  it("explains the average, the scale and missing values in its legend", function()
    local svg = tw.figure({
      tw.draw.glyphs(row, { values = { "p", "q" }, captions = { "Pears", "Quinces" } }),
    }):render("svg")
    has(svg, ">Pears<", ">2.33<", ">4<", ">Quinces<", ">200<", ">300<", "Full scale", "No value")
  end)

  it("is written as CSV by the command", function()
    local path = support.folder() .. "/g.csv"
    local run = support.run(
      "glyphs data/us-states.shp --data data/us-states.csv --values low,high --min-area 100 -o "
        .. path
    )
    assert.equal(0, run.status)
    assert.matches(
      "^x,y,radius,count,low,high\n[%d.]+,[%d.]+,[%d.]+,52,3[%d.]+,2[%d.]+\n$",
      support.read(path)
    )
    run = support.run("glyphs data/us-states.shp --values name --method compact --min-area 1")
    assert.equal(2, run.status)
    has(run.err, "--min-area is for the true map")
  end)
end)

describe("an animation", function()
  local function frames_of(figure)
    local folder, frames = support.folder(), {}
    figure:save(folder .. "/f-%02d.png", { seconds = 1, fps = 4 })
    repeat
      frames[#frames + 1] = support.read(("%s/f-%02d.png"):format(folder, #frames + 1))
    until not support.read(("%s/f-%02d.png"):format(folder, #frames + 1))
    return frames
  end

  it("morphs from the true map to the figure itself, and back", function()
    local figure = tw.figure({ width = 300, tw.draw.tiles(row_layout), tw.draw.labels(row_layout) })
    local frames = frames_of(figure)
    assert.equal(16, #frames)
    assert(frames[1] == frames[5] and frames[6] == frames[16] and frames[9] == figure:render("png"))
  end)

  it("zooms from the whole map to the figure's own view", function()
    local layer = tw.draw.glyphs(states, { values = INCOMES })
    local zoomed = tw.figure({ width = 400, legend = "none", zoom = 3, centre = "Ohio", layer })
    local frames = frames_of(zoomed)
    assert(
      frames[1] == tw.figure({ width = 400, legend = "none", layer }):render("png")
        and frames[#frames] == zoomed:render("png")
    )
  end)

  it("slides parts out of their parent as it fades", function()
    local tree = tw.area_tree(support.squares("ab"), { values = "value" })
    local halfway = require("tilewright.figure.blend").areas(
      tree,
      { tree:area(3) },
      { tree:area(1), tree:area(2) },
      0.25
    )
    assert.same(
      { 0.75, 0.25, 0.25 },
      { halfway[1].opacity, halfway[2].opacity, halfway[3].opacity }
    )
    assert.near(0.75 * tree:area(3).x + 0.25 * 1.5, halfway[2].x, 1e-9)
  end)

  it("is a GIF that GDAL reads, with exact fills", function()
    local path = support.folder() .. "/a.gif"
    tw.animation(function(time)
      return tw.figure({
        width = 200,
        tw.draw.tiles(row_layout, { fill = time == 0 and "#123456" or "#abcdef" }),
      })
    end, { seconds = 1, fps = 2, pause = 0, back = false }):save(path)
    assert.equal(3, select(2, support.read(path):gsub("\x21\xf9\4\4\50\0", "")))
    local index = support.shell("gdallocationinfo -valonly " .. path .. " 100 35"):match("%d+")
    has(support.shell("gdalinfo " .. path), " " .. index .. ": 18,52,86,255")
  end)
end)
