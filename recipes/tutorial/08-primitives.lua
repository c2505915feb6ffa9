-- A layout method of your own, and its picture, from the four modules of primitives.
local anneal = require("tilewright.core.anneal")
local geometry = require("tilewright.core.geometry")
local layout = require("tilewright.core.layout")
local render = require("tilewright.core.render")

-- Only the reading of the file is left to tw. From here on there are shapes, points and lists.
local tw = require("tilewright")
local map = tw.read(tw.sample("us-states.shp"), { where = "state!=AK,HI,PR" })
local shapes, names, divisions = map:shapes(), map:texts("state"), map:texts("division")

-- 1. Which tiles? One for each state, fitted to the outline. The matrix lays the map over them.
local tiles, matrix = layout.fit(geometry.outline(shapes), #shapes, { tile = "hex" })
shapes = geometry.transform(shapes, matrix)
local sites = geometry.centroids(shapes)

-- 2. Who goes where? The least sum of squared distances from centroid to tile.
local tile_of = layout.assign(sites, tiles.cells)

-- 3. Anneal for the usual loss, a smoother rim, and divisions that stay together.
local function apart(a, b)
  return divisions[a] == divisions[b] and 0 or 1
end
local moved, moved_to = anneal.move(shapes, tiles, tile_of, {
  minimise = {
    { kind = "loss" },
    { kind = "rough", weight = 0.2 },
    { kind = "pairs", price = apart, weight = 0.5 },
  },
  restarts = 2,
})

-- A picture is a list of items, from the bottom up. Its unit is the pixel, and y points down.
local picture = { width = 1500, height = 440, background = "#ffffff" }
local INK = "#222222"
local COLOURS = {
  "#8dd3c7",
  "#fdb462",
  "#bebada",
  "#fb9a8f",
  "#9cc3df",
  "#f5e68a",
  "#b3de69",
  "#fccde5",
  "#d9d9d9",
}
local fill_of = {}
for i, division in ipairs(select(2, geometry.dissolve(shapes, divisions))) do
  fill_of[division] = COLOURS[i]
end

---Draws a heading and the states in a third of the picture.
---@param column integer from 0
---@param title string
---@param drawn tw.Shapes
---@param caption string
local function panel(column, title, drawn, caption)
  local frame = { x = 24 + 500 * column, y = 90, width = 452, height = 330 }
  local function write(text, y, size, bold)
    table.insert(
      picture,
      { kind = "text", text = text, x = frame.x, y = y, size = size, bold = bold, fill = INK }
    )
  end
  write(title, 42, 22, true)
  write(caption, 68, 16, false)

  -- Within this group, positions are those of the shapes. Widths and sizes are still pixels.
  local view = render.view(geometry.bounds(drawn), frame)
  local group = { kind = "group", transform = view }
  for i, division in ipairs(divisions) do
    local fill = fill_of[division]
    group[i] = { kind = "path", shapes = drawn, index = i, fill = fill, stroke = "#ffffff" }
  end
  table.insert(picture, group)

  -- A state gets a label if it has room for one.
  local on_page, size = geometry.transform(drawn, view), 13
  local areas = geometry.areas(on_page)
  for i, at in ipairs(geometry.interior_points(on_page)) do
    if render.text_width(names[i], size) < 0.9 * math.sqrt(areas[i]) then
      table.insert(picture, {
        kind = "text",
        text = names[i],
        x = at.x,
        y = at.y + 0.35 * size,
        size = size,
        anchor = "middle",
        fill = INK,
      })
    end
  end
end

---@param column integer
---@param title string
---@param used tw.Tiles
---@param places integer[] each state's tile
local function tile_panel(column, title, used, places)
  local measures = layout.measure(shapes, used, places)
  local caption = ("%.0f%% of neighbours touch"):format(100 * measures.adjacency)
  panel(column, title, geometry.select(layout.shapes(used), places), caption)
end

panel(0, "The map", shapes, "Colours are census divisions")
tile_panel(1, "Fitted and assigned", tiles, tile_of)
tile_panel(2, "Annealed", moved, moved_to)
render.save(picture, "08-primitives.png")
