-- The many ways in which people write keys, colours and numbers, and what legends say back.
local axis = require("tilewright.figure.axis")
local support = require("support.init")
local tw = require("tilewright")

local STATES = "data/us-states.shp --data data/us-states.csv -q "

local function places(...)
  local rows = {}
  for i, name in ipairs({ ... }) do
    rows[i] = { id = tostring(i), name = name, x = i, y = i % 2 }
  end
  return tw.points(rows)
end

local function svg_of(arguments)
  local path = support.folder() .. "/map.svg"
  local result = support.run(arguments .. " -o " .. path)
  assert.equal(0, result.status, result.err)
  return support.read(path)
end

describe("a join", function()
  it("takes no rank or measurement for a key", function()
    for _, header in ipairs({ "place,rank,v", "place,v,w", "rank,place,v" }) do
      local rows = header:find("^rank") and "\n2,Ax,3\n1,Bx,1\n3,Cx,7" or "\nAx,2,3\nBx,1,1\nCx,3,7"
      support.fails(function()
        places("A", "B", "C"):join(support.file("t.csv", header .. rows))
      end, "t.csv", "--key")
    end
  end)

  it("takes numbers that come first, or are named as a key", function()
    for _, csv in ipairs({ "ward,v\n2,20\n1,10", "v,ward_code\n20,2\n10,1" }) do
      assert.same({ 10, 20 }, places("A", "B"):join(support.file("t.csv", csv)):values("v"))
    end
  end)

  it("forgives hyphens between letters, and only there", function()
    local csv =
      support.file("t.csv", "name,v\nPas de Calais,1\nCote d’Or,2\nZone 12,3\nSt Louis,4")
    local map = places("Pas-de-Calais", "Côte-d'Or", "Zone 1-2", "St. Louis"):join(csv)
    assert.same({ 1, 2, false, 4 }, map:values("v"))
  end)
end)

describe("pins", function()
  it("match names as joins do", function()
    local pins = support.file("p.csv", "id,relation,other\nile de france,NORTH,VAR")
    local layout = tw.auto(places("Var", "Île-de-France", "Ain"), { pins = pins })
    assert.is_true(layout:tile("2").y > layout:tile("1").y)
  end)
end)

describe("flags", function()
  it("take colours by name, and choices in any case", function()
    support.has(svg_of("tiles " .. STATES .. "--method COMPACT --colour Navy"), "#000080")
    local svg = svg_of(
      "tiles "
        .. STATES
        .. "--method compact --colour division --palette 'Pacific=red, Mountain=#27c' --legend-title Parts"
    )
    support.has(svg:match('id="region%-06".-fill="#%x+"'), "#ff0000")
    support.has(svg:match('id="region%-08".-fill="#%x+"'), "#2277cc")
    support.has(svg, ">Parts<")
  end)

  it("colour and caption a glyph's variables", function()
    local svg = svg_of(
      "glyphs "
        .. STATES
        .. "--values low,high --palette high=teal --captions 'Poor,$100\\,000' --legend-title Homes"
    )
    support.has(svg, "#008080", ">$100,000<", ">Homes<")
    assert.equal(1, select(2, svg:gsub("Full scale", "")))
  end)

  it("put bars on paper where the tiles have colours", function()
    local function backings(flags)
      local svg =
        svg_of("glyphs " .. STATES .. "--values low,high --glyph bar --method compact " .. flags)
      return select(2, svg:gsub('fill="#ffffff" fill%-opacity="0%.9', ""))
    end
    assert.same({ 0, 52 }, { backings(""), backings("--colour population") })
  end)

  it("complete after an equals sign, as each shell passes it", function()
    assert.equal("hex-flat\n", support.run("--complete tiles --tile = hex-").out)
    assert.equal("--tile=hex-flat\n", support.run("--complete tiles --tile=hex-").out)
    local csv = support.file("t.csv", "id,Net income\na,1")
    assert.equal("Net income\n", support.run("--complete tiles " .. csv .. " --colour N").out)
  end)
end)

describe("legends", function()
  it("write thousands as they write millions", function()
    assert.same({ "0", "500k", "1m" }, axis.labels({ 0, 5e5, 1e6 }))
    assert.same({ "0", "500,000" }, axis.labels({ 0, 5e5 }))
  end)

  it("keep the key of large glyphs within its room", function()
    local key = require("tilewright.figure.glyphs.legend").indicator("outline", 40, 120)
    local style = { unit = 1, ink = "#000000", muted = "#666666", paper = "#ffffff" }
    assert.is_true(select(2, key.draw(style, 300)) <= 300)
  end)

  it("give categories as shares", function()
    local svg = svg_of("glyphs " .. STATES .. "--values division")
    local total = 0
    for share in svg:gmatch(">(%d+)%%<") do
      total = total + tonumber(share)
    end
    assert.near(100, total, 5)
  end)
end)
