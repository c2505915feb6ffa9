-- The density-equalising warp.
local geometry = require("tilewright.native.geometry")
local support = require("support.init")
local warp = require("tilewright.model.map.warp")

describe("the warp", function()
  local map = support.squares("abcd\nefgh\nijkl")

  it("leaves an even map as it is", function()
    local warped = warp(map, { sea = 1, even_sea = true })
    for region, centre in ipairs(warped.centres) do
      local was = map:centroids()[region]
      assert.near(was.x, centre.x / warped.scale, 0.1)
      assert.near(was.y, centre.y / warped.scale, 0.1)
    end
  end)

  it("gives each region the area of its weight", function()
    for seed = 1, 3 do
      math.randomseed(seed)
      local weights = {}
      for region = 1, map.count do
        weights[region] = 1 + 7 * math.random()
      end
      local _, areas =
        geometry.moments(warp(map, { weights = weights, blur = 0.05, rounds = 8 })[1].shapes)
      for region, area in ipairs(areas) do
        assert.near(1, area / weights[region], 0.12)
      end
    end
  end)

  it("folds nothing at any stage", function()
    local weights = { 1, 1, 1, 1, 1, 60, 1, 1, 0.1, 1, 1, 9 }
    for _, stage in ipairs(warp(map, { weights = weights, shares = { 0, 0.2, 0.6, 1 } })) do
      local _, repaired = geometry.repair(stage.shapes)
      local _, areas = geometry.moments(stage.shapes)
      local _, whole =
        geometry.moments(geometry.dissolve(stage.shapes, { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 }, 1))
      local sum = 0
      for _, area in ipairs(areas) do
        sum = sum + area
      end
      assert.same({}, repaired)
      assert.near(1, sum / whole[1], 1e-9)
    end
  end)

  it("narrows an ocean", function()
    local far = support.squares("ab" .. ("."):rep(30) .. "cd")
    local centres = warp(far, { sea = 0 }).centres
    assert.is_true(centres[3].x - centres[2].x < 10)
    assert.is_true(centres[3].x - centres[2].x > 1)
  end)
end)
