-- Flags of one command with what another has made.
local support = require("support.init")
local tw = require("tilewright")

local STATES = "data/us-states.shp --data data/us-states.csv"
local map = tw.read("data/us-states.shp"):join("data/us-states.csv")
local folder = support.folder()

local function layout_of(line)
  local path = folder .. "/result.csv"
  local result = support.run(line .. " -o " .. path)
  assert.equal(0, result.status, result.err)
  return tw.read_layout(support.file("copy.csv", support.read(path)), map)
end

describe("hybrid, from a layout with several tiles for a region", function()
  local counts = tw.apportion(map, "population", { per = 3e6 })
  local path = folder .. "/mosaic.csv"
  tw.mosaic(map, counts, { effort = 0.02 }):save(path)
  local line = ("hybrid %s --value high --layout %s"):format(STATES, path)

  it("keeps each region's count, and raises D within the slack", function()
    local before = tw.read_layout(path, map):measure({ value = "high" })
    local layout = layout_of(line .. " --slack 0.5 --swaps 100000 -o " .. folder .. "/page.html")
    for region, count in ipairs(counts) do
      assert.equal(count, #layout:tiles_of(region))
    end
    local after = layout:measure({ value = "high" })
    assert(after.D > before.D and after.S <= before.S + 0.5 + 1e-9)
  end)

  it("gives that layout back without a slack, and refuses a frontier", function()
    assert.equal(tw.read_layout(path, map):csv(), layout_of(line):csv())
    support.has(support.run(line .. " --frontier").err, "--frontier needs one tile for each region")
  end)
end)

describe("hierarchy --gaps", function()
  it("sets the outermost zones apart, if no group is named", function()
    local line = ("hierarchy %s --zones division=spatial --gaps"):format(STATES)
    assert.equal(layout_of(line .. " --group division"):csv(), layout_of(line):csv())
  end)
end)

describe("a flag that is only for tiles", function()
  it("puts glyphs on tiles", function()
    local flags = " --values low,high --importance population --effort 0.01"
    support.has(support.run("glyphs " .. STATES .. flags).out, "glyphs: 52, for 52")
  end)

  it("is neither listed nor taken by cartogram", function()
    assert.is_nil(support.run("cartogram --help").out:find("hex-layout", 1, true))
    support.has(support.run("cartogram " .. STATES .. " --outlines division").err, "for tiles")
  end)
end)

describe("tw.layout", function()
  local pair = support.squares("ab")
  local tiles = tw.tiles.compact(pair, { grid = "2x2" })

  it("gives a region several tiles, which can then be measured", function()
    local layout = tw.layout(pair, tiles, { { 1, 2, 3 }, 4 })
    assert.same({ 1, 1, 1, 2 }, layout.region_of)
    assert.equal(1, layout:measure().contacts)
  end)

  it("refuses an empty list, and a tile that is taken", function()
    support.fails(function()
      tw.layout(pair, tiles, { {}, 4 })
    end, "needs a tile from 1 to 4")
    support.fails(function()
      tw.layout(pair, tiles, { { 1, 2 }, { 2, 3 } })
    end, "both have tile 2")
  end)
end)
