-- Large maps. Work is counted in Lua's instructions, which are the same on any machine.
local support = require("support.init")
local tw = require("tilewright")

-- Rows of squares, wider in the middle.
local function land(side)
  local rows = {}
  for y = 1, side do
    local inset = math.abs(2 * y - side) // 5
    rows[y] = ("."):rep(inset) .. ("a"):rep(side // 2) .. ("b"):rep(side - 2 * inset)
  end
  return support.squares(table.concat(rows, "\n"))
end

local function instructions_each(map, work)
  local count = 0
  debug.sethook(function()
    count = count + 1
  end, "", 1000)
  local ok, problem = pcall(work, map)
  debug.sethook()
  assert(ok, problem)
  return count / map.count
end

describe("a map nine times as large takes no more Lua for each region", function()
  for name, work in pairs({
    auto = function(map)
      tw.auto(map, { effort = 0 })
    end,
    centroid = function(map)
      tw.candidates.centroid(map, { limit = 2 })
    end,
    hierarchy = function(map)
      tw.arrange.hierarchy(map, tw.tiles.compact(map), { { by = "zone" } }):measure()
    end,
    glyphs = function(map)
      tw.figure({ tw.draw.glyphs(map, { values = "value" }) }):render("svg")
    end,
  }) do
    it("in " .. name, function()
      local small, large = instructions_each(land(13), work), instructions_each(land(39), work)
      assert.is_true(large < 1.5 * small, ("%.1f, and then %.1f"):format(small, large))
    end)
  end
end)

describe("above 2,000 nodes", function()
  it("the snake leaves a grid a grid", function()
    local measures = tw.candidates.snake(land(42), { limit = 2 }):layout():measure()
    assert.same({ 0, 0 }, { measures.broken, measures.holes })
    assert.is_true(measures.adjacency > 0.95)
  end)
end)
