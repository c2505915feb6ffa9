-- tw.figure: a page with a title, panels, legends and a source line, and its files.
local check = require("tilewright.base.check")
local compose = require("tilewright.figure.compose")
local files = require("tilewright.base.files")
local oklab = require("tilewright.figure.oklab")
local panel = require("tilewright.figure.panel")
local progress = require("tilewright.base.progress")
local render = require("tilewright.native.render")
local report = require("tilewright.base.report")

---@class tw.FigureOptions: { [integer]: tw.Layer|tw.Panel }
---@field title? string
---@field subtitle? string
---@field source? string a line at the foot, as written
---@field width? number pixels; everything scales with it, and the height follows
---@field columns? integer of panels
---@field legend? "auto"|"right"|"below"|"none" where legends go
---@field legends? tw.Legend[] beside those of the layers
---@field background? string a colour, or "none"
---@field font? string a family
---@field zoom? number as for a panel
---@field centre? tw.Point|string of the zoom
---@field stages? tw.Stage[] what a page or an animation morphs through

---A picture, ready to be saved in any format.
---@class tw.Figure
---@field width integer pixels
---@field height integer
---@field package _page tw.Page
local Figure = check.class("tw.Figure")

local FORMATS = { "png", "svg", "pdf", "html", "gif", "csv" }

---@class tw.RenderOptions
---@field scale? number a PNG's or GIF's pixels for each of the figure's
---@field ids? boolean adds each glyph's regions to a CSV
---@field seconds? number of an animation's zoom, or of each morph
---@field fps? number frames a second
local RENDER_RULES = {
  scale = { "number", default = 1, min = 0.01 },
  ids = "boolean",
  seconds = "number",
  fps = "number",
}

---@param description tw.FigureOptions
---@param options tw.FigureOptions checked
---@return tw.Panel[]
local function panels_of(description, options)
  local contents = panel.contents(description)
  if check.kind(contents[1]) ~= "tw.Panel" then
    return { panel.new(check.merge(contents, { zoom = options.zoom, centre = options.centre })) }
  elseif options.zoom > 1 or options.centre then
    check.fail("a figure of several panels has no zoom or centre: give those to each panel")
  end
  for i, content in ipairs(contents) do
    check.value(("tw.figure: item %d, like the first,"):format(i), content, "tw.Panel")
  end
  return contents
end

---The bytes of a file.
---@param format "png"|"svg"|"pdf"|"html"|"gif"|"csv"
---@param options? tw.RenderOptions
---@return string
---@usage #figure:render("svg")
function Figure:render(format, options)
  check.value("figure:render: the format", format, { "string", required = true, choices = FORMATS })
  options = check.options("figure:render", options, RENDER_RULES)
  local _ <close> = progress.start("Drawing")
  if format == "html" then
    return require("tilewright.output.page")(self._page)
  elseif format == "gif" then
    return self:_animation(options):_gif(options.scale)
  elseif format == "csv" then
    return require("tilewright.figure.glyphs.rows").csv(self._page.views, options.ids)
  end
  return render.render(self._page.picture, format, options.scale)
end

---@package
---@param options tw.RenderOptions
---@return tw.Animation
function Figure:_animation(options)
  return require("tilewright.output.motion")(
    self._page,
    { seconds = options.seconds, fps = options.fps }
  )
end

---@package
---@param path string
---@param options? tw.RenderOptions
---@return { [1]: string, [2]: string }[] files paths and their bytes
function Figure:_files(path, options)
  files.check_output(path, FORMATS)
  if files.hooks.drawing then
    files.hooks.drawing(self)
  end
  if files.hooks.dry then
    return {}
  elseif files.numbered(path) then
    options = check.options("figure:save", options, RENDER_RULES)
    return files.about(path, self._animation, self, options):_files(path, options.scale)
  end
  return { { path, files.about(path, self.render, self, files.extension(path), options) } }
end

---Writes the format that the extension names. A name such as "frame-%03d.png" gives an animation's frames.
---@param path string
---@param options? tw.RenderOptions
---@return tw.Figure self
---@usage figure:save("states.png", { scale = 2 })
function Figure:save(path, options)
  files.write_all(self:_files(path, options))
  return self
end

---The glyphs that it shows.
---@return tw.DrawnGlyph[]
---@usage #tw.figure({ tw.draw.glyphs(tree) }):glyphs()
function Figure:glyphs()
  return (require("tilewright.figure.glyphs.rows").of(self._page.views))
end

function Figure:__tostring()
  return ("figure of %d x %d pixels"):format(self.width, self.height)
end

---A picture of layers, with its titles and legends.
---@param description tw.FigureOptions layers, or panels of them
---@return tw.Figure
---@usage tw.figure({ title = "States", tw.draw.tiles(layout), tw.draw.labels(layout) }):save("states.svg")
return function(description)
  local options =
    check.options("tw.figure", check.value("tw.figure: the argument", description, "table"), {
      title = "string",
      subtitle = "string",
      source = "string",
      width = { "integer", default = 1600, min = 100, max = 32767 },
      columns = { "integer", min = 1, max = 32 },
      legend = { "string", default = "auto", choices = { "auto", "right", "below", "none" } },
      legends = { "table", default = {} },
      background = { "string", default = "white" },
      font = "string",
      zoom = panel.CAMERA.zoom,
      centre = panel.CAMERA.centre,
      stages = "table",
    }, true)
  options.background = oklab.check("tw.figure: background", options.background)
  if options.font and not render.has_font(options.font) then
    report.warn("the font %q is not installed, so text is set in another", options.font)
  end
  for _, legend in ipairs(options.legends) do
    local rules = {
      key = { "string", required = true },
      title = "string",
      draw = { "function", required = true },
    }
    check.options("tw.figure: a legend", check.value("tw.figure: a legend", legend, "table"), rules)
  end
  local _ <close> = progress.start("Drawing")
  local page = compose(options, panels_of(description, options))
  return setmetatable(
    { width = page.picture.width, height = page.picture.height, _page = page },
    Figure
  )
end
