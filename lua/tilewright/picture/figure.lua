-- tw.figure: a page with a title, panels, legends and a source line, and its files.
local check = require("tilewright.util.check")
local files = require("tilewright.util.files")
local items = require("tilewright.picture.items")
local oklab = require("tilewright.picture.oklab")
local panel = require("tilewright.picture.panel")
local progress = require("tilewright.util.progress")
local render = require("tilewright.core.render")
local report = require("tilewright.util.report")

---@class tw.FigureOptions: { [integer]: tw.Layer|tw.Panel }
---@field title? string
---@field subtitle? string
---@field source? string a line at the foot, as written
---@field width? number pixels; everything scales with it, and the height follows
---@field columns? integer of panels
---@field legend? "auto"|"right"|"below"|"none"
---@field legends? tw.Legend[] beside those of the layers
---@field background? string
---@field font? string

---@class tw.Figure
---@field width integer pixels
---@field height integer
---@field package _picture table the display list
local Figure = check.class("tw.Figure")

---In the units of a figure that is 1,600 wide.
local MARGIN, GUTTER, SIDEBAR, TALLEST = 56, 44, 320, 2000

---@param description tw.FigureOptions
---@return tw.Panel[]
local function panels_of(description)
  local contents = panel.contents(description)
  if check.kind(contents[1]) ~= "tw.Panel" then
    return { panel.new(contents) }
  end
  for i, content in ipairs(contents) do
    check.value(("tw.figure: item %d, like the first,"):format(i), content, "tw.Panel")
  end
  return contents
end

---@param one tw.Panel
---@return number
local function aspect(one)
  return (one.bounds.top - one.bounds.bottom) / (one.bounds.right - one.bounds.left)
end

---@param panels tw.Panel[]
---@param columns integer
---@return tw.Panel[][] rows
---@return number aspect height over width of them all
local function in_rows(panels, columns)
  local rows, used, height, tallest = {}, columns, 0, 0
  for _, one in ipairs(panels) do
    local span = math.min(one.span, columns)
    if used + span > columns then
      rows[#rows + 1], used, height, tallest = {}, 0, height + tallest, 0
    end
    table.insert(rows[#rows], one)
    used, tallest = used + span, math.max(tallest, aspect(one) * span / columns)
  end
  return rows, height + tallest
end

---The number of columns that fills a page best.
---@param panels tw.Panel[]
---@return integer
local function best_columns(panels)
  local best, least = 1, math.huge
  for columns = 1, #panels do
    local rows, shape = in_rows(panels, columns)
    local cost = math.abs(math.log(shape / 0.75)) + 2 * (#rows * columns - #panels) / #panels
    if cost < least then
      best, least = columns, cost
    end
  end
  return best
end

---@param page tw.Item[]
---@param style tw.Style
---@param row tw.Panel[]
---@param area { x: number, top: number, width: number, columns: integer }
---@param legends tw.Legend[]
---@return number bottom
---@return number right
local function draw_row(page, style, row, area, legends)
  local gutter = GUTTER * style.unit * math.min(1, 3 / area.columns)
  local step, places, x, top = (area.width + gutter) / area.columns, {}, area.x, area.top
  for i, one in ipairs(row) do
    places[i] = { x = x, top = area.top, width = math.min(one.span, area.columns) * step - gutter }
    x, top = x + places[i].width + gutter, math.max(top, one:_heading(page, style, places[i]))
  end
  local bottom, right = top, area.x
  for i, one in ipairs(row) do
    local width = math.min(places[i].width, TALLEST * style.unit / aspect(one))
    local scale = width / (one.bounds.right - one.bounds.left)
    page[#page + 1] = one:_draw(style, places[i].x, top, scale, legends)
    bottom, right = math.max(bottom, top + width * aspect(one)), places[i].x + width
  end
  return bottom, right
end

---Sets the legends side by side, starting a new row when one does not fit.
---@param page tw.Item[]
---@param style tw.Style
---@param legends tw.Legend[]
---@param area { x: number, top: number, width: number, stacked?: boolean }
---@return number bottom
local function draw_legends(page, style, legends, area)
  local unit, seen, group = style.unit, {}, { kind = "group", id = items.id(style, "legend") }
  local x, top, bottom = 0, area.top, area.top
  for _, legend in ipairs(legends) do
    local key = legend.key .. (legend.title or "")
    if not seen[key] then
      seen[key] = true
      local list, width, height = legend.draw(style, math.min(area.width, 760 * unit))
      local title_width = legend.title and items.text_width(style, legend.title, true) * 17 * unit
        or 0
      width = math.min(area.width, math.max(width, math.min(title_width + unit, 380 * unit)))
      if x > 0 and (area.stacked or x + width > area.width) then
        x, top = 0, bottom + 34 * unit
      end
      local block = {
        x = area.x + x,
        top = top,
        width = width,
        size = 17 * unit,
        fill = style.ink,
        bold = true,
      }
      local below = legend.title and items.paragraph(group, style, legend.title, block) + 9 * unit
        or top + (x > 0 and 31 * unit or 0)
      group[#group + 1] = items.at(list, area.x + x, below)
      x, bottom = x + width + 60 * unit, math.max(bottom, below + height)
    end
  end
  page[#page + 1] = group
  return bottom
end

---@param options tw.FigureOptions
---@return tw.Style
local function style_of(options)
  local paper = options.background:sub(8) == "00" and "#ffffff" or options.background:sub(1, 7)
  local dark = oklab.is_dark(paper)
  return {
    unit = math.max(options.width / 1600, math.min(0.7, options.width / 800)), -- small text stays legible
    font = options.font and options.font .. ", " .. items.FONT or items.FONT,
    paper = paper,
    ink = dark and "#f2f2f2" or "#1d1d1f",
    muted = dark and "#b0b0b0" or "#626266",
    rule = dark and "#444444" or "#e0e0e0",
    ids = {},
  }
end

---@param options tw.FigureOptions
---@param panels tw.Panel[]
---@return table picture
local function compose(options, panels)
  local style = style_of(options)
  local unit, page, legends = style.unit, {}, {}
  local margin, width = MARGIN * unit, options.width - 2 * MARGIN * unit
  local function paragraph(text, top, size, fill, bold)
    return items.paragraph(
      page,
      style,
      text,
      { x = margin, top = top, width = width, size = size * unit, fill = fill, bold = bold }
    )
  end
  local top =
    paragraph(options.title, margin - (options.title and 8 * unit or 0), 40, style.ink, true)
  top = paragraph(
    options.subtitle,
    top + (options.title and options.subtitle and 4 * unit or 0),
    23,
    style.muted
  )
  top = top + (top > margin and 30 * unit or 0)

  local columns = options.columns or best_columns(panels)
  local rows, shape = in_rows(panels, columns)
  local has_legend = #options.legends > 0
  for _, one in ipairs(panels) do
    has_legend = has_legend or one.has_legend
  end
  local beside = has_legend
    and (
      options.legend == "right"
      or options.legend == "auto" and shape > 0.85 and columns <= 2 and width > 1000 * unit
    )
  local area = {
    x = margin,
    top = top,
    columns = columns,
    width = width - (beside and (SIDEBAR + GUTTER) * unit or 0),
  }
  local bottom, right = top, margin
  for _, row in ipairs(rows) do
    local row_bottom, row_right = draw_row(page, style, row, area, legends)
    bottom, right, area.top = row_bottom, math.max(right, row_right), row_bottom + GUTTER * unit
  end
  table.move(options.legends, 1, #options.legends, #legends + 1, legends)
  if beside then
    local x = right + GUTTER * unit
    local sidebar = {
      x = x,
      top = top,
      width = math.min(margin + width - x, 1.2 * SIDEBAR * unit),
      stacked = true,
    }
    bottom = math.max(bottom, draw_legends(page, style, legends, sidebar))
  elseif options.legend ~= "none" and legends[1] then
    bottom =
      draw_legends(page, style, legends, { x = margin, top = bottom + 36 * unit, width = width })
  end
  if options.source then
    bottom = paragraph(options.source, bottom + 30 * unit, 16, style.muted) - 14 * unit
  end
  page.width, page.height = options.width, math.ceil(bottom + margin)
  page.background, page.font, page.title = options.background, style.font, options.title
  return page
end

---The bytes of a file.
---@param format "png"|"svg"|"pdf"
---@param options? { scale?: number } a PNG's pixels for each of the figure's
---@return string
function Figure:render(format, options)
  check.value(
    "figure:render: the format",
    format,
    { "string", required = true, choices = { "png", "svg", "pdf" } }
  )
  options =
    check.options("figure:render", options, { scale = { "number", default = 1, min = 0.01 } })
  local _ <close> = progress.start("Drawing")
  return render.render(self._picture, format, options.scale)
end

---Writes the format that the extension names.
---@param path string
---@param options? { scale?: number }
---@return tw.Figure self
function Figure:save(path, options)
  files.check_output(path, { "png", "svg", "pdf" })
  files.write(path, files.about(path, self.render, self, files.extension(path), options))
  return self
end

function Figure:__tostring()
  return ("figure of %d x %d pixels"):format(self.width, self.height)
end

---@param description tw.FigureOptions layers, or panels of them
---@return tw.Figure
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
  local picture = compose(options, panels_of(description))
  return setmetatable(
    { width = picture.width, height = picture.height, _picture = picture },
    Figure
  )
end
