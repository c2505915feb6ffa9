-- Two threads beside one. The baseline is what this machine gives two processes that share nothing.
local tools = require("tools")
local tw = require("tilewright")

local function compare(name, target, rounds, work)
  local bytes = {}
  local function on(threads)
    return function()
      tw.configure({ threads = threads })
      bytes[threads] = work(threads)
    end
  end
  local one, two = tools.in_turns(rounds, on(1), on(2))
  local same = bytes[1]() == bytes[2]()
  tools.expect(
    "target",
    ("%s: %.1f times"):format(name, target),
    same and one / two >= target,
    "%.2f s, and %.2f s on one: %.2f times; %s bytes",
    two,
    one,
    one / two,
    same and "the same" or "OTHER"
  )
end

local function centres(layout)
  return function()
    return table.concat(layout.tile_of, " ") .. tw.json(layout.tiles.cells)
  end
end

local LOOP = "lua5.4 -e 'for i = 1, 2e8 do end'"
local alone, both =
  tools.in_turns(3, tools.command(LOOP), tools.command('sh -c "%s & %s; wait"', LOOP, LOOP))
tools.show("the baseline", "%.2f times", 2 * alone / both)

local map = tools.counties()
tw.candidates.coherent(map, { limit = 1 }) -- its outline and coasts are found once
for _, method in ipairs({ "coherent", "centroid", "snake" }) do
  compare(method .. " candidates", 1.7, 3, function()
    return centres(tw.candidates[method](map):layout())
  end)
end

local tiles = tw.tiles.compact(map)
compare("8 restarts", 1.8, 3, function()
  return centres(
    tw.arrange.hybrid(
      map,
      tiles,
      { value = "unemployment", slack = 1, swaps = 30000000, restarts = 8 }
    )
  )
end)

compare("a batch of 200 maps", 1.8, 2, function(threads)
  tools.run(tools.batch(200), " --threads " .. threads)
  local sum = tools.run("cat %s/maps/*.png | cksum", tools.folder)
  return function()
    return sum
  end
end)
