-- The samples of countries hold what data/README.md says.
local geometry = require("tilewright.core.geometry")
local tw = require("tilewright")

local function neighbours_by_id(map)
  local found = {}
  for region, others in ipairs(geometry.neighbours(map:shapes())) do
    local ids = {}
    for i, other in ipairs(others) do
      ids[i] = map.ids[other]
    end
    table.sort(ids)
    found[map.ids[region]] = table.concat(ids, " ")
  end
  return found
end

describe("the sample", function()
  for name, count in pairs({ world = 193 + 6, europe = 47 }) do
    it(name .. " keeps every country, and the shortest borders", function()
      local map = tw.read(tw.sample(name .. ".geojson"))
      assert.equal(count, map.count)
      for _, country in map:regions() do
        assert.matches("^%u%u%u$", country.id)
        assert.is_true(country.population > 0)
      end
      local neighbours = neighbours_by_id(map)
      assert.equal("AUT CHE FRA SMR SVN VAT", neighbours.ITA)
      assert.equal("AUT CHE", neighbours.LIE)
      assert.equal("BIH HUN MNE SRB SVN", neighbours.HRV)
      assert.equal("FRA", neighbours.MCO)
      assert.equal("", neighbours.CYP)
    end)
  end
end)
