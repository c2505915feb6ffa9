local support = require("support.init")
local tw = require("tilewright")
local file, has = support.file, support.has

local function read(content, map)
  return support.said(function()
    return tw.read_layout(file("l.csv", content), map)
  end)
end

describe("a key for two names", function()
  local GRID = "code,name,row,col\nOA,Oak,1,1\nYE,Yew,1,2\nOA,Oat,1,3\nOA,Oak,2,1\n"

  it("gives two regions, and a warning", function()
    local said, layout = read(GRID)
    assert.same({ "OA", "YE", "OA-2" }, layout.map.ids)
    assert.same({ 2, 1 }, { #layout:tiles_of("OA"), #layout:tiles_of("OA-2") })
    has(said, '"OA"', '"Oak", "Oat"')
  end)

  it("is matched to a map by name", function()
    local said, layout = read(
      GRID,
      tw.points({
        { id = "OA", name = "Oat", x = 0, y = 0 },
        { id = "YE", name = "Yew", x = 1, y = 0 },
        { id = "OK", name = "Oak", x = 2, y = 0 },
      })
    )
    assert.same({ 2, 0 }, { layout:tile("OA").col, layout:tile("OK").col })
    has(said, "matched by name")
  end)

  it("is named in HexJSON, which keeps only the last", function()
    has(read('{"layout":"odd-r","hexes":{"a":{"q":0,"r":0},"a":{"q":1,"r":0}}}'), "one key", '"a"')
  end)
end)

describe("a tile that is given twice", function()
  it("counts once, with a warning", function()
    for _, content in ipairs({
      "id,name,x,y\n1,Oak,0,0\n1,Oak,0,0\n1,Oak,1,0\n",
      '{"type":"Topology","arcs":[[[0,0],[0,1],[1,1],[1,0],[0,0]],[[1,0],[1,1],[2,1],[2,0],[1,0]]],'
        .. '"objects":{"tiles":{"geometries":[{"type":"MultiPolygon","id":1,"properties":{"name":"Oak"},'
        .. '"arcs":[[[0]],[[1]],[[0]]]}]}}}',
    }) do
      local said, layout = read(content)
      assert.equal(2, #layout:tiles_of("1"))
      has(said, "given twice", '"Oak"')
    end
  end)
end)

describe("a layout without a column of the usual name", function()
  it("takes the one that tells its tiles apart", function()
    for _, place in ipairs({ "row,col", "Row,Column", "x,y" }) do
      local said, layout = read("zone,people,ward," .. place .. "\nN,5,Oak,1,1\nN,6,Yew,1,2\n")
      assert.same({ "Oak", "Yew" }, layout.map.ids)
      has(said, '"ward"')
    end
  end)
end)

describe("col and row in a layout CSV", function()
  local map = support.squares("abc def")

  for _, tile in ipairs(tw.tiles.tilings) do
    local plain = tw.arrange.spatial(map, tw.tiles.compact(map, { tile = tile }))

    it("get a warning only where they were changed: " .. tile, function()
      for _, layout in ipairs({ plain, plain:mirror("x"), plain:mirror("y"):shift(-8, -6) }) do
        assert.equal("\n", (read(layout:csv(), map)))
        local edited = layout:csv():gsub("%-?%d+\n", "40\n", 1)
        local said, same = read(edited, map)
        has(said, "line 2", "disagree", '"1,1"')
        assert.near(layout:tile(1).y, same:tile(1).y, 1e-6)
      end
    end)

    it("place the tiles that have no x and y: " .. tile, function()
      local said, layout =
        read(("id,x,y,tile,col,row\na,0,0,%s,0,0\nb,,,%s,3,-2\n"):format(tile, tile))
      assert.same({ "\n", 3, -2 }, { said, layout:tile("b").col, layout:tile("b").row })
      local _, bare = read(("id,tile,col,row\na,%s,0,0\nb,%s,3,2\n"):format(tile, tile))
      assert.same({ tile, 2 }, { bare.tiles.tiling.name, bare:tile("b").row })
    end)
  end
end)

describe("the commands", function()
  local STATES = "data/us-states.shp --data data/us-states.csv --where state=ME,NH,VT,NY,NJ,PA "
  -- One row, in which the two divisions take turns.
  local mixed = file("l.csv", "id,x,y\n23,0,0\n36,1,0\n33,2,0\n34,3,0\n50,4,0\n42,5,0\n")

  local function run(words, output)
    local path = support.folder() .. "/" .. output
    local result = support.run(words .. " -o " .. path)
    assert(result.status == 0, result.err)
    return support.read(path), result
  end

  it("move no tile of a --layout, and name its split groups", function()
    local unchanged = run("tiles " .. STATES .. "--layout " .. mixed, "o.geojson")
    for _, words in ipairs({ "tiles ", "tiles --gaps ", "glyphs --values low,high " }) do
      local written, result =
        run(words .. STATES .. "--group division --layout " .. mixed, "o.geojson")
      assert.equal(unchanged, written)
      has(result.err, "splits 2 groups", '"New England"')
    end
    assert.equal(
      unchanged,
      (run("hybrid --value low " .. STATES .. "--layout " .. mixed, "o.geojson"))
    )
    local polished =
      run("tiles " .. STATES .. "--group division --polish --layout " .. mixed, "o.geojson")
    assert.are_not.equal(unchanged, polished)
  end)

  it("draw borders for --borders-by", function()
    for _, words in ipairs({
      "tiles --layout " .. mixed,
      "measure --layout " .. mixed,
      "hybrid --value low",
      "hierarchy --zones state",
      "glyphs --values low,high --method compact",
      "glyphs --values low,high",
    }) do
      local function layers(more)
        return select(2, run(words .. " " .. STATES .. more, "o.svg"):gsub('id="borders', ""))
      end
      assert.equal(layers("") + 1, layers("--borders-by division"))
    end
  end)

  it("draw glyphs from a grid and a table", function()
    local grid = file("g.csv", "code,row,col\nA,1,1\nB,1,2\n")
    local years = file("t.csv", "code,year,v\nA,2001,1\nA,2002,3\nB,2001,2\nB,2002,1\n")
    local _, result =
      run(("glyphs --layout %s --data %s --time year --values v"):format(grid, years), "o.svg")
    has(result.out, "glyphs: 2, for 2 of 2")
    assert.equal(2, support.run("glyphs --values v").status)
  end)

  it("fill tiles with a column of colours, but not with words that may be categories", function()
    local words = "tiles --layout "
      .. file(
        "g.csv",
        'code,row,col,a,fill,party\nA,1,1,#12AB34,red,Red\nB,1,2,"rgb(1, 2, 3)",navy,Navy\n'
      )
    has(run(words .. " --colour a", "o.svg"), "#12ab34", "#010203")
    has(run(words .. " --colour fill", "o.svg"), "#ff0000", "#000080")
    assert.is_nil(run(words .. " --colour party", "o.svg"):find("#000080"))
    assert.is_nil(run(words .. " --colour a --palette tol", "o.svg"):find('fill="#12ab34'))
  end)

  it("say what location is measured from", function()
    local layout, made = run("tiles " .. STATES .. "--method centroid", "o.csv")
    has(made.out, "location: from the centroids as the method moved them")
    local measure = "measure " .. STATES .. "--layout " .. file("l.csv", layout)
    has(support.run(measure).out, "location: from the true centroids")
    has(support.run(measure .. " --json").out, '"location_from":"true"')
  end)
end)
