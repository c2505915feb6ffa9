-- What a script could do with the values of release 80ab40d, beyond calling their methods.
local tw = require("tilewright")

local map = tw.read(tw.sample("us-states.shp")):join(tw.sample("us-states.csv"))
local tiles = tw.tiles.compact(map)
local layout = tw.arrange.spatial(map, tiles)
local found = tw.candidates.centroid(map, { limit = 4 })
local draft = tw.steps.lands(map)[1]

local FIELDS = {
  [map] = "count ids names columns file crs",
  [tiles] = "tiling cells count align origin grid",
  [tiles.tiling] = "name columns rows period cells area room reach radius",
  [tiles.tiling.cells[1]] = "x y corners sides touches",
  [tiles.cells[1]] = "x y col row",
  [layout] = "map tiles tile_of weighted region_of value",
  [layout:measure({ value = "high" })] = "loss adjacency false angle order shape coast rough broken "
    .. "holes location missing orientation fourier ADJ DIRA DIRN S D",
  [found] = "map tiling tried",
  [found[1]] = "rank score costs measures options drafts",
  [found[1].drafts[1]] = "regions sites boundary neighbours options tiles placed",
  [draft] = "map regions sites boundary neighbours options",
  [map:region("48")] = "id name index population",
  [tw.area_tree(map, { values = { "low" } })] = "map count",
  [tw.figure({ tw.draw.tiles(layout) })] = "width height",
  [tw.inspect(tw.sample("us-states.shp"))] = "format encoding columns keys regions land_masses",
  [tw.command.flags] = "map reading tiles search glyphs picture output",
}
for value, names in pairs(FIELDS) do
  for name in names:gmatch("%S+") do
    assert(value[name] ~= nil, name)
  end
end

local function reads_as_a_list(list, count)
  local by_ipairs, by_pairs = 0, 0
  for _ in ipairs(list) do
    by_ipairs = by_ipairs + 1
  end
  for _ in pairs(list) do
    by_pairs = by_pairs + 1
  end
  assert(#list == count and by_ipairs == count and by_pairs == count and list[count + 1] == nil)
  assert(select("#", table.unpack(list)) == count and #table.move(list, 1, count, 1, {}) == count)
  assert(tw.json(list):find("^%["))
end
for _, list in ipairs({
  map.ids,
  map.names,
  map:values("high"),
  map:texts("state"),
  map:centroids(),
  map:interior_points(),
  map:areas(),
  tiles:sites(map),
  layout.tile_of,
}) do
  reads_as_a_list(list, 52)
end
reads_as_a_list(draft.sites, #draft.regions)
reads_as_a_list(found[1].drafts[1].placed, #found[1].drafts[1].regions)
assert(table.concat(map:texts("state"), ","):find("OH"))
assert(tw.json(map:centroids()[1]):find('"x"'))

-- A column's values were the script's own copy.
local sorted = map:values("high")
table.sort(sorted)
assert(sorted[1] < sorted[52] and map:values("high")[1] ~= sorted[1])
assert(map:with("again", map:values("high")):region(7).again == map:region(7).high)

-- Lists of points went in as freely as they came out.
local flipped = {}
for i, site in ipairs(draft.sites) do
  flipped[i] = { x = -site.x, y = site.y }
end
assert(tw.steps.change(draft, { sites = flipped }).sites[2].x == -draft.sites[2].x)
assert(#tw.assign(map:centroids(), map:centroids()) == 52)

local PALETTES = {
  sequential = "blue ember green grey orange purple tide",
  diverging = "blue-red purple-orange teal-brown",
  categorical = "bright okabe-ito tol vibrant",
}
for kind, names in pairs(PALETTES) do
  for name in names:gmatch("%S+") do
    local fill = tw.colour[kind](kind == "categorical" and "division" or "high", { palette = name })
    assert(fill:of(map)[1]:find("^#"))
  end
end
for name in ("square hex hex-flat brick triangle triangle-side"):gmatch("%S+") do
  assert(tw.tiling(name).name == name and table.concat(tw.tiles.tilings, " "):find(name, 1, true))
end
for name in
  ("location adjacency orientation roughness shape overlap false order coast loss"):gmatch("%S+")
do
  assert(found:rank({ [name] = 2 })[1].score > 0)
end
print("all hold")
