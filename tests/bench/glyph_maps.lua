-- Draws glyph maps of the counties, each with values of its own and so with a tree of its own.
local tw = require("tilewright")

local args = tw.params({
  { "first", type = "integer", default = 1 },
  { "last", type = "integer", default = 1 },
  { "into", default = "." },
  { "scenes", help = "writes what matplotlib needs to draw the same, instead" },
})

local NAMES = { "bullfrog", "robin", "deer", "gartersnake" }
local counties = tw.read("data/us-counties.shp"):join("data/us-counties.csv"):filter("robin>=0")

local function figure_of(number, over)
  local map = counties
  for k, name in ipairs(NAMES) do
    local values = counties:values(name)
    for region, value in ipairs(values) do
      values[region] = (value or 0) * (1 + math.sin(number * k + region / 400)) / 2
    end
    map = map:with(name, values)
  end
  return tw.figure({ title = "Habitat " .. number, tw.draw.glyphs(map, { values = NAMES }), over })
end

local function scene_of(number)
  local view, area_of = nil, {}
  local figure = figure_of(
    number,
    tw.draw.custom(counties, function(own)
      view = own
      return {}
    end)
  )
  local scene = {
    title = "Habitat " .. number,
    names = NAMES,
    width = figure.width,
    height = figure.height,
    rings = {},
    glyphs = figure:glyphs(),
  }
  for i, glyph in ipairs(scene.glyphs) do
    for _, id in ipairs(glyph.ids) do
      area_of[counties:index(id)] = i
    end
    glyph.ids, glyph.values =
      nil,
      { glyph.values.bullfrog, glyph.values.robin, glyph.values.deer, glyph.values.gartersnake }
  end
  local areas = counties:dissolve(area_of)
  for area = 1, areas.count do
    for _, ring in ipairs(areas:rings(area)) do
      local xs, ys = {}, {}
      for i, point in ipairs(ring) do
        local x, y = view.point(point.x, point.y)
        xs[i], ys[i] = x * 100 // 1 / 100, y * 100 // 1 / 100
      end
      scene.rings[#scene.rings + 1] = not ring.hole and { xs, ys } or nil
    end
  end
  return scene
end

local scenes = {}
for number = args.first, args.last do
  if args.scenes then
    scenes[#scenes + 1] = scene_of(number)
  else
    figure_of(number):save(("%s/tilewright-%d.png"):format(args.into, number))
  end
end
if args.scenes then
  tw.write(args.scenes, require("tilewright.base.serialise").json(scenes))
end
