-- Layers that show how a method came to its layout.
local Candidate = require("tilewright.layouts.methods.candidate")
local areas = require("tilewright.figure.areas")
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local items = require("tilewright.figure.items")
local lands = require("tilewright.layouts.methods.lands")
local legend = require("tilewright.figure.legend")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local palettes = require("tilewright.figure.palettes")
local panel = require("tilewright.figure.panel")
local partition = require("tilewright.layouts.coherent.partition")
local relax = require("tilewright.layouts.snake.relax")

local workings = {}

local BOUNDARY, LINKS, MOVES = "#0072b2", "#8a8a8e", "#d55e00"

---@param list tw.Item[]
---@param view tw.View
---@param draft tw.Draft
local function add_draft(list, view, draft)
  local nodes, flat, links, moves = relax.nodes(draft), draft.links or draft.neighbours, {}, {}
  for k = 2, #flat, 2 do
    links[k // 2] = { nodes[flat[k - 1]], nodes[flat[k]] }
  end
  for i, tile in ipairs(draft.placed or {}) do
    moves[i] = { draft.sites[i], tile }
  end
  local width = math.min(1.2 * view.unit, view.scale / 14)
  list[#list + 1] = {
    kind = "path",
    open = true,
    lines = draft.placed and moves or links,
    stroke = draft.placed and MOVES or LINKS,
    width = width * (draft.placed and 1.6 or 1),
  }
  list[#list + 1] =
    { kind = "path", shapes = draft.boundary, index = 1, stroke = BOUNDARY, width = 2 * width }
  for _, site in ipairs(draft.sites) do
    list[#list + 1] =
      { kind = "circle", x = site.x, y = site.y, radius = 2.6 * width, fill = view.ink }
  end
end

---The sites and the boundary of drafts. Until a draft is assigned its links are drawn too, and
---after that the way from each site to its tile, so that it can lie over the layout.
---@param drafts tw.Draft|tw.Draft[]
---@return tw.Layer
---@usage tw.figure({ tw.draw.draft(draft) })
function workings.draft(drafts)
  check.value("tw.draw.draft: the argument", drafts, "tw.Draft|table")
  drafts = check.kind(drafts) == "tw.Draft" and { drafts } or drafts
  local corners = {}
  for _, draft in ipairs(drafts) do
    local left, bottom, right, top =
      geometry.bounds(check.value("tw.draw.draft: each draft", draft, "tw.Draft").boundary)
    table.move(draft.sites, 1, #draft.sites, #corners + 1, corners)
    corners[#corners + 1], corners[#corners + 2] = { x = left, y = bottom }, { x = right, y = top }
  end
  local function draw(view)
    local list = { transform = view.matrix }
    for _, draft in ipairs(drafts) do
      add_draft(list, view, draft)
    end
    local entries =
      { { label = "Boundary", colour = BOUNDARY }, { label = "Centroid", colour = view.ink } }
    entries[3], entries[4] =
      { label = "Link", colour = LINKS }, { label = "Way to its tile", colour = MOVES }
    view.legends[#view.legends + 1] = legend.swatches(entries)
    return list
  end
  return panel.layer({
    name = "draft",
    bounds = lists.bounds(corners),
    has_legend = true,
    draw = draw,
  })
end

---A bar above a candidate's tiles, with a stretch for what each criterion adds to its score.
---@param candidate tw.Candidate
---@param options? { max?: number } `max` is the score that fills the bar; its own by default
---@return tw.Layer
---@usage tw.figure({ tw.draw.tiles(found:layout()), tw.draw.costs(found[1]) })
function workings.costs(candidate, options)
  check.value("tw.draw.costs: the first argument", candidate, "tw.Candidate")
  local most = check.options(
    "tw.draw.costs",
    options,
    { max = { "number", default = candidate.score, min = 0 } }
  ).max
  local colours, box =
    palettes.get("categorical", #candidate.costs > 8 and "tol" or "okabe-ito"),
    candidate:layout().tiles:bounds()
  local width = box.right - box.left
  box.top = box.top + 0.07 * width
  local function draw(view)
    local list, entries, x, y = {}, {}, view.point(box.left, box.top)
    for i, cost in ipairs(candidate.costs) do
      local length = most > 0 and width * view.scale * math.min(cost.share / most, 1) or 0
      list[i], x = items.rectangle(x, y, length, 0.03 * width * view.scale, colours[i]), x + length
      entries[i] = { label = cost.name, colour = colours[i] }
    end
    view.legends[#view.legends + 1] =
      legend.swatches(entries, { title = "What makes up the score" })
    return list
  end
  return panel.layer({
    name = "costs",
    space = "tiles",
    bounds = box,
    has_legend = true,
    draw = draw,
  })
end

---@param part integer
---@return string
local function part_colour(part)
  return oklab.lch(0.86 - part % 3 * 0.05, 0.085, 110 + part * 137.5)
end

---A partitioned draft: its parts, the medial axis, the cuts and the sites.
---@param draft tw.Draft
---@return tw.Layer
---@usage tw.draw.parts(tw.steps.partition(draft))
function workings.parts(draft)
  lands.check_drafts("tw.draw.parts", { draft }, "parts", "tw.steps.partition")
  local axis, left, bottom, right, top =
    partition.medial_axis(draft.land), geometry.bounds(draft.parts.shapes)
  local function draw(view)
    local list, width = { transform = view.matrix }, math.min(1.2 * view.unit, view.scale / 10)
    for part = 1, #draft.parts.shapes do
      list[part] = {
        kind = "path",
        shapes = draft.parts.shapes,
        index = part,
        fill = part_colour(part),
        stroke = LINKS,
        width = width / 2,
      }
    end
    list[#list + 1] =
      { kind = "path", open = true, lines = axis, stroke = "#ffffffb0", width = width / 1.5 }
    list[#list + 1] = {
      kind = "path",
      open = true,
      lines = draft.parts.cuts or {},
      stroke = MOVES,
      width = 3 * view.unit,
    }
    for _, site in ipairs(draft.land.sites) do
      list[#list + 1] =
        { kind = "circle", x = site.x, y = site.y, radius = 1.3 * width, fill = "#1d1d1f" }
    end
    return list
  end
  return panel.layer({
    name = "parts",
    bounds = { left = left, bottom = bottom, right = right, top = top },
    draw = draw,
  })
end

---@param candidate tw.Candidate
---@return tw.Panel[]
local function mosaic_panels(candidate)
  local layout, main = candidate:layout(), candidate.drafts[1]
  local colours = lists.fill(layout.map.count, "#d9d9d9")
  for i, region in ipairs(main.regions) do
    colours[region] = part_colour(main.parts.part_of[i])
  end
  return {
    panel.new({ title = "The outline, cut into parts", workings.parts(main) }),
    panel.new({
      title = "A mosaic of the parts",
      areas.tiles(layout, { fill = colours }),
      areas.borders(layout, { by = colours }),
    }),
  }
end

---@param candidate tw.Candidate
---@return tw.Panel[]
local function panels(candidate)
  local last = candidate.drafts[1]
  if last.parts then
    return mosaic_panels(candidate)
  end
  local first = last.links and lands.change(last.land, { links = last.links }) or last.land
  return {
    panel.new({ title = "Centroids, links and boundary", workings.draft(first) }),
    panel.new({
      title = "Moved to an even spacing",
      workings.draft(lands.change(last, { placed = false })),
    }),
    panel.new({
      title = "Tiles fitted and assigned",
      areas.tiles(candidate:layout(), { fill = "#8888882e" }),
      workings.draft(candidate.drafts),
    }),
  }
end

---Panels that show how its largest land mass was laid out.
---@return tw.Panel[]
---@usage tw.figure(found[1]:panels())
function Candidate:panels()
  return panels(self)
end

return workings
