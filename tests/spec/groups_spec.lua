-- A group is in one piece, or a warning names it.
local support = require("support.init")
local tw = require("tilewright")

local BANDS = ("aaabbbcc "):rep(4)

local function split_groups(layout)
  local names = {}
  for name, count in pairs(support.pieces(layout, layout.map:texts("zone"))) do
    if count > 1 then
      names[#names + 1] = name
    end
  end
  return names
end

describe("groups", function()
  for _, tile in ipairs(require("tilewright.model.tiles.tiling").names) do
    it("are whole, or named in a warning, by every method on " .. tile, function()
      local map = support.squares(BANDS)
      for _, method in ipairs({ "compact", "centroid", "snake", "coherent", "auto" }) do
        local said, layout = support.said(function()
          if method == "auto" then
            return tw.auto(map, { tile = tile, group = "zone", effort = 0.02 })
          elseif method == "compact" then
            local tiles = tw.tiles.compact(map, { tile = tile })
            return tw.steer(tw.arrange.spatial(map, tiles), { group = "zone" })
          end
          local found = tw.candidates[method](map, { tile = tile, limit = 2 })
          return tw.steer(found:layout(), { group = "zone" })
        end)
        support.is_valid(layout)
        for _, name in ipairs(split_groups(layout)) do
          support.has(said, "one piece", ('"%s"'):format(name))
        end
      end
    end)
  end

  local function steered(places)
    local map, tiling = support.squares("aaab"), tw.tiling("square")
    local layout = require("tilewright.model.layout").from_centres(map, tiling, places)
    return support.said(function()
      return tw.steer(layout, { group = "zone" })
    end)
  end

  it("take in a tile that touches only at a corner", function()
    local _, layout =
      steered({ { x = 0, y = 1 }, { x = 1, y = 0 }, { x = 2, y = 0 }, { x = 3, y = 0 } })
    assert.same({}, split_groups(layout))
  end)

  it("are named if they lie on tiles that are far apart", function()
    local said = steered({ { x = 0, y = 0 }, { x = 5, y = 0 }, { x = 6, y = 0 }, { x = 7, y = 0 } })
    support.has(said, '1 group in one piece: "a"')
  end)
end)
