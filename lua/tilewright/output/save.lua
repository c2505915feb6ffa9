-- A figure as the bytes of a file, in each format.
local Figure = require("tilewright.figure.class")
local check = require("tilewright.base.check")
local declared = require("tilewright.output.options")
local files = require("tilewright.base.files")
local formats = require("tilewright.io.formats")
local progress = require("tilewright.base.progress")
local render = require("tilewright.native.render")
local run = require("tilewright.base.run")

local FORMATS = formats.extensions("save_figure")

---The bytes of a file.
---@param format "png"|"svg"|"pdf"|"html"|"gif"|"csv"
---@param options? tw.RenderOptions
---@return string
---@usage #figure:render("svg")
function Figure:render(format, options)
  check.value("figure:render: the format", format, { "string", required = true, choices = FORMATS })
  options = check.options("figure:render", options, declared.render)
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
  if run.current.drawing then
    run.current.drawing(self)
  end
  if run.current.dry then
    return {}
  elseif files.numbered(path) then
    options = check.options("figure:save", options, declared.render)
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
