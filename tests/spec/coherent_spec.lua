local geometry = require("tilewright.native.geometry")
local support = require("support.init")
local tw = require("tilewright")
local steps = tw.steps

-- Two blocks of 9, joined by a neck of 1.
local DUMBBELL = "aaa.bbb aaaabbb aaa.bbb"

local function sizes(draft)
  local counts = {}
  for _, part in ipairs(draft.parts.part_of) do
    counts[part] = (counts[part] or 0) + 1
  end
  table.sort(counts)
  return counts
end

describe("a partition", function()
  local land = steps.lands(support.squares(DUMBBELL))[1]

  it("has a medial axis that runs through the middle of the neck", function()
    local through = 0
    for _, stretch in ipairs(steps.medial_axis(land)) do
      if math.abs(stretch[1].x) < 0.4 then
        through = through + 1
        assert.near(0, stretch[1].y, 0.05)
      end
    end
    assert.is_true(through > 0)
  end)

  it("cuts the neck, with the dilation and productivity calculated by hand", function()
    local cut = steps.partition(land, { dilation = 5, productivity = 9 })
    assert.same({ 9, 10 }, sizes(cut))
    assert.equal(9, cut.parts.cuts[1].productivity)
    assert.near(11, cut.parts.cuts[1].dilation, 1)
    assert.near(1, support.distance(table.unpack(steps.cuts(land)[1])), 0.1)
  end)

  it("makes no cut below either threshold", function()
    assert.same({ 19 }, sizes(steps.partition(land, { dilation = 14, productivity = 1 })))
    assert.same({ 19 }, sizes(steps.partition(land, { dilation = 2, productivity = 10 })))
  end)

  it("makes a cut that is asked for, and none that is forbidden", function()
    local across = { { "1,1", "7,3" } }
    assert.same({ 19 }, sizes(steps.partition(land, { dilation = 5, keep = across })))
    assert.same({ 9, 10 }, sizes(steps.partition(land, { dilation = 99, cut = across })))
    support.has(
      support.said(function()
        steps.partition(land, { cut = across, keep = across })
      end),
      "no cut that is allowed"
    )
  end)

  it("loses no area, and keeps the threshold in every part", function()
    for seed = 1, 20 do
      local own = steps.lands(support.archipelago(seed, 9, 8))[1]
      local cut, total = steps.partition(own, { dilation = 2, productivity = 3 }), 0
      for _, area in ipairs((select(2, geometry.moments(cut.parts.shapes)))) do
        total = total + area
      end
      assert.near(select(2, geometry.moments(own.boundary))[1], total, 1e-6)
      assert.is_true(sizes(cut)[1] >= 3)
    end
  end)

  it("can be replaced by one's own", function()
    local map = support.squares("aabb aabb")
    local found = steps.search(map, function(own)
      local shapes = geometry.transform(map:dissolve("zone"):shapes(), { own.matrix, own.matrix })
      local parted =
        steps.change(own, { parts = { shapes = shapes, part_of = { 1, 1, 2, 2, 1, 1, 2, 2 } } })
      return steps.assign_parts(steps.mosaic(steps.shifts(parted)), { align = "box" })
    end)
    assert.equal(0, found[1].measures.angle)
  end)
end)

describe("subdivisions as parts", function()
  it("are one piece on each land mass, even where the map splits them", function()
    for seed = 1, 24 do
      local map = support.archipelago(seed, 8, 7):with("part", function(region)
        return seed % 2 == 0 and region.zone or region.zone:gsub("2", "0")
      end)
      local options = {
        tile = tw.tiles.tilings[seed % 6 + 1],
        parts = "part",
        limit = 3,
        dilation = seed % 3 == 0 and 1.5 or nil,
      }
      local layout, keys = tw.candidates.coherent(map, options):layout(), map:texts("part")
      for mass, regions in ipairs(map:land_masses()) do
        for _, region in ipairs(regions) do
          keys[region] = keys[region] .. " on " .. mass
        end
      end
      support.keeps_land(layout)
      for _, count in pairs(support.pieces(layout, keys)) do
        assert.equal(1, count)
      end
    end
  end)
end)

describe("points within an outline", function()
  it(
    "have its polygons as their land masses, and one outside goes to the nearest, with a warning",
    function()
      local rows = {
        { x = 1.2, y = -0.5 },
        { x = 2.9, y = -0.5 },
        { x = 4.1, y = -0.5 },
        { x = 9, y = 3 },
        { x = 9, y = 3 },
      }
      local said, map = support.said(function()
        return tw.points(rows):with_outline(support.squares("aa.bbb...c"):select({ 1, 2, 3, 4, 5 }))
      end)
      support.has(said, '2 points outside it went to the nearest part: "4", "5"')
      assert.same({ { 1, 2 }, { 3, 4, 5 } }, map:land_masses())
      support.keeps_land(tw.candidates.coherent(map):layout())
    end
  )

  it("are projected together with it", function()
    local said, map = support.said(function()
      return tw.read("data/us-capitals.csv", { outline = "data/us-states.shp" })
    end)
    assert.is_nil(said:find("outside it went to the nearest part: .-,.-,"))
    assert.equal(3, #map:land_masses())
  end)
end)
