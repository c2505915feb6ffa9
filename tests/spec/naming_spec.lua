-- A region is named by its id or its name, in the same way everywhere.
local support = require("support.init")
local tw = require("tilewright")

-- Sixteen squares. The name of r1 is the id of r2, and r3 and r4 have one name.
local NAMES = { "r2", "Bree", "Twin", "Twin", "Évora", "Fife", "Gwent", "Hull" }
local rows = {}
for i = 1, 16 do
  local x, y = (i - 1) % 4, (i - 1) // 4
  rows[i] = {
    id = "r" .. i,
    name = NAMES[i] or "Place " .. string.char(96 + i),
    rings = { { { x, y }, { x + 1, y }, { x + 1, y + 1 }, { x, y + 1 } } },
  }
end
local map = tw.polygons(rows)
local layout = tw.arrange.spatial(map, tw.tiles.compact(map))

local function steered(pins)
  return tw.steer(layout, { pins = pins, effort = 0.02 }):csv()
end

local function cut(options)
  return tw.candidates.coherent(map, options):layout():csv()
end

local function pairs_file(content)
  return map:edit_neighbours(support.file("pairs.csv", content)):neighbours()
end

-- Each gives something that depends on which region it was told.
local USES = {
  ["map:region"] = function(key)
    return map:region(key).index
  end,
  ["map:select"] = function(key)
    return map:select({ key, 16 }).ids
  end,
  ["map:aggregate"] = function(key)
    return map:aggregate(require("tilewright.base.lists").range(16), { { key, 16 } }, "sum")
  end,
  ["map:rings"] = function(key)
    return map:rings(key)[1][1].x
  end,
  ["map:edit_neighbours"] = function(key)
    return map:edit_neighbours({ add = { { "r16", key } } }):neighbours()
  end,
  ["a file of neighbours"] = function(key)
    return pairs_file("from,to\n" .. key .. ",r16\n")
  end,
  ["a file of neighbours without a header"] = function(key)
    return pairs_file(key .. ",Place p\n")
  end,
  ["a file of neighbours with the action first"] = function(key)
    return pairs_file("add,Place p," .. key .. "\n")
  end,
  ["layout:tile"] = function(key)
    return layout:tile(key).col
  end,
  ["layout:tiles_of"] = function(key)
    return layout:tiles_of(key)[1].col
  end,
  ["layout:swap"] = function(key)
    return layout:swap("r16", key):csv()
  end,
  ["layout:move"] = function(key)
    return layout:move(key, 9, 9):csv()
  end,
  ["a pin"] = function(key)
    local tile = layout:tile("r11")
    return steered({ { id = key, col = tile.col, row = tile.row } })
  end,
  ["a relation in a file of pins"] = function(key)
    return steered(support.file("pins.csv", "id,relation,other\nr16,touches," .. key .. "\n"))
  end,
  ["a cut"] = function(key)
    return cut({ cut = { { key, "r16" } } })
  end,
  ["a pair to keep"] = function(key)
    return cut({ keep = { { key, "r16" } } })
  end,
  ["the centre of a zoom"] = function(key)
    return tw.figure({ width = 200, zoom = 3, centre = key, tw.draw.tiles(layout) }):render("svg")
  end,
}

for name, use in pairs(USES) do
  describe(name, function()
    it("takes a name as it takes the id", function()
      assert.same(use("r5"), use("Évora"))
      assert.same(use("r5"), use("evora"))
    end)

    it("lets an id win over a name", function()
      assert.same(use("Bree"), use("r2"))
    end)

    it("lists the ids of a name that several have", function()
      support.fails(function()
        use("Twin")
      end, 'several regions are called "Twin"', '"r3", "r4"')
    end)

    it("suggests a near name", function()
      support.fails(function()
        use("Gwemt")
      end, 'no region "Gwemt"', 'did you mean "Gwent"')
    end)
  end)
end

describe("naming a region", function()
  it("leaves map:index to exact ids", function()
    assert.equal(2, map:index("r2"))
    assert.is_nil(map:index("Bree"))
    assert.is_nil(map:index("R2"))
  end)

  it("follows the names that a map is given later", function()
    assert.equal(6, map:region("Fife").index)
    local renamed = map:with_names(function(region)
      return region.index == 7 and "Fife" or "other"
    end)
    assert.equal(7, renamed:region("Fife").index)
  end)

  it("does not take a header for the codes of regions", function()
    local coded = tw.points({
      { id = "ID", x = 0, y = 0 },
      { id = "NZ", x = 1, y = 0 },
      { id = "TO", x = 2, y = 0.1 },
    })
    local edited = coded:edit_neighbours(support.file("pairs.csv", "id,to\nID,NZ,remove\n"))
    assert.is_nil(require("tilewright.base.lists").index(edited:neighbours()[1], 2))
  end)

  it("refuses to select one region twice", function()
    support.fails(function()
      map:select({ "Bree", 2 })
    end, "items 1 and 2", '"r2"')
  end)
end)

describe("a guessed id of long numbers", function()
  it("stays, with a note of any short codes that tell the regions apart", function()
    local path = support.file(
      "serial.csv",
      "SOV,A3,NE_ID,x,y\nFRA,FRA,1159320637,0,0\nFRA,NCL,1159320641,1,0\nESP,ESP,1159320587,0,1\n"
    )
    local notes, found = support.said(function()
      return tw.read(path)
    end)
    assert.equal("1159320637", found.ids[1])
    support.has(notes, 'for ids such as "FRA", give --id A3')
    notes = support.said(function()
      return tw.read(path, { id = "NE_ID" })
    end)
    assert.is_nil(notes:find("--id", 1, true))
  end)
end)
