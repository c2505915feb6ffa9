-- Glyph maps beside matplotlib, which is handed the merged areas; the tree; and the page.
local tools = require("tools")
local tw = require("tilewright")

local MAPS, PEERS_MAPS = 100, 20
local scenes, recipe =
  tools.folder .. "/scenes.json", tools.program .. " tests/bench/glyph_maps.lua -q"
local function matplotlib(count)
  tools.run("%s --last %d --scenes %s", recipe, count, scenes)
  return tools.run("/usr/bin/python3 tests/bench/matplotlib_glyphs.py %s %s", scenes, tools.folder)
end

-- It takes minutes, so its time for all the maps is worked out from that for none and for some.
local _, start = matplotlib(0)
local _, some, peers_memory = matplotlib(PEERS_MAPS)
local peer = start + (some - start) * MAPS / PEERS_MAPS
local _, seconds, memory =
  tools.run("%s --threads 1 --last %d --into %s", recipe, MAPS, tools.folder)
tools.show("matplotlib, 100 maps", "%.1f s, %.0f MB", peer, peers_memory)
tools.expect(
  "target",
  "one process: 20 times as fast",
  peer / seconds >= 20,
  "%.1f s, %.0f MB: %.1f times",
  seconds,
  memory,
  peer / seconds
)

local jobs = { "first,last" }
for number = 1, MAPS do
  jobs[number + 1] = ("%d,%d"):format(number, number)
end
tw.write(tools.folder .. "/glyphs.csv", table.concat(jobs, "\n"))
_, seconds, memory = tools.run(
  "%s batch tests/bench/glyph_maps.lua %s/glyphs.csv -q --force -- --into %s",
  tools.program,
  tools.folder,
  tools.folder
)
tools.expect(
  "target",
  "as a batch: 30 times as fast",
  peer / seconds >= 30,
  "%.1f s, %.0f MB a worker: %.1f times",
  seconds,
  memory,
  peer / seconds
)

local fresh = { tools.counties(), tools.counties(), tools.counties() }
local VALUES = "bullfrog..gartersnake"
seconds = tools.fastest(3, function()
  return tw.area_tree(table.remove(fresh), { values = VALUES })
end)
tools.expect(
  "guide",
  "the tree of 3,108 counties: 0.3 s",
  seconds < 0.3,
  "%.3f s, with neighbours",
  seconds
)

local page = tw.figure({ tw.draw.glyphs(tools.counties(), { values = VALUES }) }):render("html")
tools.expect("guide", "their page: 3 MB", #page < 3e6, "%.2f MB", #page / 1e6)
tw.write(tools.folder .. "/page.html", page)
local frame = tools.numbers(
  (
    tools.run(
      "env NODE_PATH=build/node/node_modules node tests/bench/frames.cjs %s/page.html",
      tools.folder
    )
  )
)
tools.expect(
  "guide",
  "a frame of a zoom: 33 ms",
  frame < 33,
  "%.1f ms, without a graphics card",
  frame
)
