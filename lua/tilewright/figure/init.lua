-- tw.figure: a page with a title, panels, legends and a source line, and its files.
local Figure = require("tilewright.figure.class")
local check = require("tilewright.base.check")
local compose = require("tilewright.figure.compose")
local declared = require("tilewright.figure.options")
local oklab = require("tilewright.figure.oklab")
local panel = require("tilewright.figure.panel")
local progress = require("tilewright.base.progress")
local render = require("tilewright.native.render")
local report = require("tilewright.base.report")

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

---A picture of layers, with its titles and legends.
---@param description tw.FigureOptions layers, or panels of them
---@return tw.Figure
---@usage tw.figure({ title = "States", tw.draw.tiles(layout), tw.draw.labels(layout) }):save("states.svg")
return function(description)
  local options = check.options(
    "tw.figure",
    check.value("tw.figure: the argument", description, "table"),
    declared.figure,
    true
  )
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
