-- What the specs share: scratch files, small maps, and the program as a command.
local assert = require("luassert")
local report = require("tilewright.base.report")
local tw = require("tilewright")

local support = { program = os.getenv("TILEWRIGHT") or "build/tilewright" }

local function output_of(command)
  local pipe = io.popen(command)
  local text = pipe:read("a")
  local _, how, status = pipe:close()
  return text, how == "signal" and 128 + status or status
end
support.shell = output_of

local root = output_of("mktemp -d"):gsub("\n", "")
support.cleaner = setmetatable({}, {
  __gc = function()
    os.execute("rm -rf " .. root)
  end,
})
local folders = 0

function support.folder()
  folders = folders + 1
  os.execute(("mkdir %s/%d"):format(root, folders))
  return root .. "/" .. folders
end

function support.file(name, content)
  local path = name:find("^/") and name or support.folder() .. "/" .. name
  local file <close> = io.open(path, "wb")
  file:write(content)
  return path
end

function support.read(path)
  local file <close> = io.open(path, "rb")
  return file and file:read("a")
end

function support.quote(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

-- Runs the program. `before` goes in front of it in the shell.
function support.run(arguments, before)
  local errors = root .. "/stderr"
  local out, status =
    output_of(("%s %s %s 2>%s"):format(before or "", support.program, arguments, errors))
  return { status = status, out = out, err = support.read(errors) }
end

function support.has(text, ...)
  for _, part in ipairs({ ... }) do
    assert(text:find(part, 1, true), ("%q is not in:\n%s"):format(part, text))
  end
end

-- Asserts that the call raises a user's error with all of these parts.
function support.fails(action, ...)
  local ok, message = pcall(action)
  assert(not ok, "no error was raised")
  assert(not tostring(message):find("^lua/tilewright"), message)
  support.has(tostring(message), ...)
end

-- Everything that the call wrote to standard error, and then its results.
function support.said(action)
  report.reset()
  local results = table.pack(action())
  return table.concat(report.warnings, "\n") .. "\n" .. table.concat(report.notes, "\n"),
    table.unpack(results)
end

tw.configure({ quiet = true })
-- Warnings are looked at through `said`, and would only clutter the run.
require("tilewright.base.settings").muted = true

-- The square tiling as the core reads it, in a copy that a test may spoil.
function support.plain_tiling(from)
  local copy = {}
  for key, value in pairs(from or tw.tiling("square")) do
    if key ~= "_regular" and key ~= "_block" then
      copy[key] = type(value) == "table" and support.plain_tiling(value) or value
    end
  end
  return copy
end

function support.box(left, bottom, right, top)
  return { { left, bottom }, { right, bottom }, { right, top }, { left, top } }
end

-- A map of unit squares from rows of letters, the first on top. Each square's letter is its `zone`,
-- and "." is sea.
function support.squares(picture)
  local rows, y = {}, 0
  for line in picture:gmatch("%S+") do
    y = y - 1
    for x, letter in line:gmatch("()([^.])") do
      local id = ("%d,%d"):format(x, -y)
      rows[#rows + 1] =
        { id = id, zone = letter, value = #rows + 1, rings = { support.box(x, y, x + 1, y + 1) } }
    end
  end
  return tw.polygons(rows)
end

-- Seeded points with a value and two nested levels of zones of very unequal size.
function support.scatter(count, seed)
  math.randomseed(seed)
  local rows, zones = {}, math.random(1, math.max(1, count // 3))
  for i = 1, count do
    local inner = math.ceil(zones * math.random() ^ 2)
    rows[i] = {
      id = "p" .. i,
      x = math.random() * 10,
      y = math.random() * 6,
      value = math.random() ^ 3 * 100,
      inner = "z" .. inner,
      outer = "Z" .. inner % 4,
    }
  end
  return tw.points(rows)
end

-- A seeded map of squares of uneven size, with bays, lakes, necks and islands.
function support.archipelago(seed, columns, rows)
  math.randomseed(seed)
  local xs, ys, list, land = { [0] = 0 }, { [0] = 0 }, {}, 0.55 + 0.4 * math.random()
  for i = 1, math.max(columns, rows) do
    xs[i], ys[i] = xs[i - 1] + 0.3 + math.random(), ys[i - 1] + 0.3 + math.random()
  end
  for i = 0, columns * rows - 1 do
    local x, y = i % columns, i // columns
    if i == 0 or math.random() < land then
      local zone = ("%d-%d"):format(x // 3, y // 3)
      list[#list + 1] = {
        zone = zone,
        value = math.random(),
        rings = { support.box(xs[x], ys[y], xs[x + 1], ys[y + 1]) },
      }
    end
  end
  return tw.polygons(list)
end

-- Each land mass is one piece, and those of over three regions do not touch. There are no more
-- holes than the map has lakes.
function support.keeps_land(layout)
  support.is_valid(layout)
  local mass_of, tiles = {}, layout.tiles
  for mass, regions in ipairs(layout.map:land_masses()) do
    for _, region in ipairs(regions) do
      mass_of[region] = mass
    end
  end
  for _, count in pairs(support.pieces(layout, mass_of)) do
    assert.equal(1, count)
  end
  for region, mass in ipairs(mass_of) do
    local tile = layout:tile(region)
    for _, step in ipairs(tiles.tiling:cell(tile.col, tile.row).touches) do
      local other = layout.region_of[tiles:index(tile.col + step.col, tile.row + step.row)]
      local masses = layout.map:land_masses()
      if mass_of[other] and #masses[mass] > 3 and #masses[mass_of[other]] > 3 then
        assert.equal(mass, mass_of[other])
      end
    end
  end
  local lakes = 0
  for _, ring in ipairs(require("tilewright.native.geometry").rings(layout.map:outline(), 1)) do
    lakes = lakes + (ring.hole and 1 or 0)
  end
  assert.is_true(layout:measure().holes <= lakes)
end

support.zip = require("support.zip")

-- A file as GDAL writes it in another format.
function support.converted(path, name, options)
  local into = name:find("^/") and name or support.folder() .. "/" .. name
  local output, status = output_of(("ogr2ogr %s %s %s 2>&1"):format(options or "", into, path))
  assert(status == 0, output)
  return into
end

local samples = {}

function support.sample(name)
  local path = "data/" .. name
  samples[name] = samples[name]
    or tw.read(path .. ".shp", { id = "GEOID" }):join(path .. ".csv", { key = "fips" })
  return samples[name]
end

function support.distance(a, b)
  return math.sqrt((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2)
end

-- The pairs of regions whose tiles are 1 apart, found by looking at all pairs.
function support.side_pairs(layout)
  local found, cells = {}, layout.tiles.cells
  for a = 1, layout.map.count do
    for b = a + 1, layout.map.count do
      if support.distance(cells[layout.tile_of[a]], cells[layout.tile_of[b]]) < 1.001 then
        found[#found + 1] = { a, b }
      end
    end
  end
  return found
end

-- How many pieces the regions with each key form, by a search of our own.
function support.pieces(layout, keys)
  local leader, counts = {}, {}
  local function find(region)
    return leader[region] and find(leader[region]) or region
  end
  for _, pair in ipairs(support.side_pairs(layout)) do
    if keys[pair[1]] == keys[pair[2]] and find(pair[1]) ~= find(pair[2]) then
      leader[find(pair[1])] = find(pair[2])
    end
  end
  for region, key in ipairs(keys) do
    counts[key] = (counts[key] or 0) + (leader[region] and 0 or 1)
  end
  return counts
end

-- Every region has a tile of its own.
function support.is_valid(layout)
  local seen = {}
  assert.equal(layout.map.count, #layout.tile_of)
  for region, tile in ipairs(layout.tile_of) do
    assert(layout.tiles.cells[tile] and not seen[tile], "a tile is missing or shared")
    assert.equal(region, layout.region_of[tile])
    seen[tile] = true
  end
end

return support
