-- A figure as one HTML file that asks the network for nothing.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local morph = require("tilewright.output.motion.morph")
local pack = require("tilewright.output.page.pack")
local render = require("tilewright.native.render")
local serialise = require("tilewright.base.serialise")
local text = require("tilewright.base.text")

---The viewer's modules, each after those that it imports.
local SCRIPTS = {
  "dom",
  "camera",
  "search",
  "select",
  "scales",
  "marks",
  "ground",
  "sprites",
  "legend",
  "controls",
  "areas",
  "morph",
  "regions",
  "main",
}

---@return string
local function script()
  return table.concat(lists.map(SCRIPTS, function(name)
    local code = "\n" .. require("tilewright.output.page." .. name .. ".js")
    return (
      code
        :gsub("\nimport [^;]*;", "")
        :gsub("\nexport ", "\n")
        :gsub("/%*%*.-%*/", "")
        :gsub("\n%s+", "\n")
    )
  end))
end

---@param page tw.Page
---@param list tw.Item[]
---@param width number
---@param height number
---@return string
local function svg(page, list, width, height)
  local picture =
    table.move(list, 1, #list, 1, { width = width, height = height, font = page.style.font })
  return (render.render(picture, "svg", 1):gsub("^<%?.-%?>\n", ""))
end

---@param page tw.Page
---@param placing table? whose legends the viewer draws itself
---@return string
local function legends(page, placing)
  local parts, style = {}, check.merge(page.style, { unit = 0.85 })
  for _, legend in ipairs(page.options.legend ~= "none" and page.legends or {}) do
    if not (placing and (legend.key:find("^glyph ") or legend.key:find("^indicator "))) then
      local list, width, height = legend.draw(style, 300)
      local title = legend.title and "<h2>" .. text.markup(legend.title) .. "</h2>" or ""
      parts[#parts + 1] = ("<section>%s%s</section>"):format(
        title,
        svg(
          page,
          { { kind = "group", transform = { 1, 0, 2, 0, 1, 2 }, table.unpack(list) } },
          width + 4,
          height + 4
        )
      )
    end
  end
  return table.concat(parts)
end

---Every region that is drawn, with what its tooltip tells.
---@param views tw.View[]
---@param panels tw.Panel[]
---@return { ids: string[], names: string[], facts: table[] }
local function regions_of(views, panels)
  local own, position, told = { ids = {}, names = {}, facts = {} }, {}, {}
  for i, view in ipairs(views) do
    for _, layer in ipairs(panels[i].layers) do
      local map = layer.subject
        and (check.kind(layer.subject) == "tw.Map" and layer.subject or layer.subject.map)
      for region, id in ipairs(map and map.ids or {}) do
        position[id] = position[id] or #own.ids + 1
        own.ids[position[id]], own.names[position[id]] = id, map.names[region]
      end
    end
    for _, fact in ipairs(view.facts) do
      if not told[fact.title] then
        told[fact.title] = { title = fact.title, values = {} }
        own.facts[#own.facts + 1] = told[fact.title]
      end
      local values = fact.map:is_numeric(fact.source) and fact.map:values(fact.source)
        or fact.map:texts(fact.source)
      for region, value in ipairs(values) do
        told[fact.title].values[position[fact.map.ids[region]]] = value
      end
    end
  end
  for _, fact in ipairs(own.facts) do
    fact.values = lists.fill(#own.ids, function(i)
      return fact.values[i] ~= "" and fact.values[i] or false
    end)
  end
  return own
end

---@param own tw.Morph
---@return table
local function packed_morph(own)
  return {
    base = own.base - 1,
    origin = (own.origin or 0) - 1,
    layer = own.layer.id,
    route = own.route and {
      share = own.route.share,
      keys = lists.map(own.route.keys, function(key)
        return lists.map(key, function(rings)
          return pack.lines(rings, 5)
        end)
      end),
    },
    stages = lists.map(own.stages, function(stage)
      return {
        title = stage.title,
        centres = pack.points(stage.centres, 10),
        sizes = stage.sizes and pack.numbers(stage.sizes, 4),
        tiles = stage.tiles and pack.lines(stage.tiles, 10),
      }
    end),
    ids = own.ids,
    shapes = lists.map(own.shapes, function(rings)
      return pack.lines(rings, 10)
    end),
    tiles = pack.lines(own.tiles, 10),
  }
end

---The most stages whose values a tooltip lists. Of more, it lists the first and the last.
local MOST_TOLD = 12

---Gives each packed stage its own picture, and the tooltips the stages' values.
---@param data table
---@param journey tw.Morph with pages
local function add_pictures(data, journey)
  local views, panels, count = {}, {}, #journey.pages
  for i, page in ipairs(journey.pages) do
    local view = page.views[1]
    data.morph.stages[i].picture =
      svg(page, { view.group }, page.picture.width, page.picture.height)
    if count <= MOST_TOLD or i == 1 or i == count then
      local facts = lists.map(view.facts, function(fact)
        return check.merge(fact, { title = fact.title .. ", " .. journey.stages[i].title })
      end)
      views[#views + 1], panels[#panels + 1] = { facts = facts }, page.panels[1]
    end
  end
  data.regions = regions_of(views, panels)
end

---@param given tw.Page
---@return string
return function(given)
  local single, page = #given.panels == 1, given
  if single and given.panels[1].zoom > 1 then -- the viewer gets all of the map, and starts zoomed
    page = require("tilewright.figure.compose")(
      given.options,
      { given.panels[1]:_with({ zoom = 1, centre = false }) }
    )
  end
  local view, options, style = page.views[1], page.options, page.style
  local placing, stage = single and view.placing or nil, { table.unpack(page.stage) }
  local data = {
    box = page.stage.box,
    regions = regions_of(page.views, page.panels),
    paper = style.paper,
    ink = style.ink,
    muted = style.muted,
  }
  if single and given.panels[1].zoom > 1 then
    local frame = given.views[1].frame
    data.start = {
      given.panels[1].zoom,
      view.point((frame.left + frame.right) / 2, (frame.bottom + frame.top) / 2),
    }
  end
  if placing and placing.several then
    check.fail("a page has one layer of glyphs on the true map: give each a page, or a panel")
  elseif placing then
    data.glyphs, stage[#stage] =
      require("tilewright.output.page.glyphs")(view, page.picture.width * page.picture.height),
      { kind = "group" }
    for _, layer in ipairs(view.group) do
      table.insert(stage[#stage], layer ~= placing.group and layer or nil)
    end
  elseif single and morph.applies(page) then
    local journey = morph.of(page)
    data.morph = packed_morph(journey)
    if journey.pages then
      add_pictures(data, journey)
    end
    data.morph.stroke = view.has.glyphs and style.muted or style.paper
  end
  local function paragraph(tag, words)
    return words and ("<%s>%s</%s>"):format(tag, text.markup(words), tag) or ""
  end
  local parts = {
    name = text.markup(options.title or "Map"),
    colours = ("--paper:%s;--ink:%s;--muted:%s;--rule:%s"):format(
      style.paper,
      style.ink,
      style.muted,
      style.rule
    ),
    font = text.markup(style.font:gsub("[^%w ,\128-\255-]", "") .. ""),
    style = require("tilewright.output.page.style.css"),
    heading = paragraph("h1", options.title) .. paragraph("p", options.subtitle),
    picture = svg(page, stage, page.picture.width, page.picture.height),
    legends = legends(page, placing),
    source = paragraph("footer", options.source),
    data = serialise.json(data):gsub("<", "\\u003c") .. "",
    script = script(),
  }
  return (require("tilewright.output.page.template.html"):gsub("{{(%a+)}}", parts))
end
