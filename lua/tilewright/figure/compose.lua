-- Sets a figure's title, panels, legends and source line on a page.
local items = require("tilewright.figure.items")
local oklab = require("tilewright.figure.oklab")

---@class tw.Page
---@field picture table the display list
---@field options tw.FigureOptions
---@field panels tw.Panel[]
---@field views tw.View[] one for each panel
---@field style tw.Style
---@field legends tw.Legend[] each once
---@field stage { [integer]: tw.Item, box: tw.Box } the panels with their headings

---In the units of a figure that is 1,600 wide.
local MARGIN, GUTTER, SIDEBAR, TALLEST = 56, 44, 320, 2000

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
---@param views tw.View[]
---@return number bottom
---@return number right
local function draw_row(page, style, row, area, legends, views)
  local gutter = GUTTER * style.unit * math.min(1, 3 / area.columns)
  local step, places, x, top = (area.width + gutter) / area.columns, {}, area.x, area.top
  for i, one in ipairs(row) do
    places[i] = { x = x, top = area.top, width = math.min(one.span, area.columns) * step - gutter }
    x, top = x + places[i].width + gutter, math.max(top, one:_heading(page, style, places[i]))
  end
  local bottom, right = top, area.x
  for i, one in ipairs(row) do
    local margin = math.min(one.margin * style.width, places[i].width / 4)
    local width = math.min(places[i].width - 2 * margin, TALLEST * style.unit / aspect(one))
    right = places[i].x + width + 2 * margin
    local window = {
      left = places[i].x,
      top = top,
      right = right,
      bottom = top + width * aspect(one) + 2 * margin,
    }
    views[#views + 1] = one:_draw(style, window, margin, legends)
    page[#page + 1], bottom = views[#views].group, math.max(bottom, window.bottom)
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
  local unit, group = style.unit, { kind = "group", id = items.id(style, "legend") }
  local x, top, bottom = 0, area.top, area.top
  for _, legend in ipairs(legends) do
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
  page[#page + 1] = group
  return bottom
end

---@param legends tw.Legend[]
---@return tw.Legend[]
local function distinct(legends)
  local seen, kept = {}, {}
  for _, legend in ipairs(legends) do
    local key = legend.key .. (legend.title or "")
    kept[#kept + 1], seen[key] = not seen[key] and legend or nil, true
  end
  return kept
end

---@param options tw.FigureOptions
---@return tw.Style
local function style_of(options)
  local paper = oklab.alpha(options.background) == 0 and "#ffffff" or options.background:sub(1, 7)
  local dark = oklab.is_dark(paper)
  return {
    unit = math.max(options.width / 1600, math.min(0.7, options.width / 800)), -- small text stays legible
    font = options.font and options.font .. ", " .. items.FONT or items.FONT,
    paper = paper,
    ink = dark and "#f2f2f2" or "#1d1d1f",
    muted = dark and "#b0b0b0" or "#626266",
    rule = dark and "#444444" or "#e0e0e0",
    ids = {},
    width = options.width,
  }
end

---@param options tw.FigureOptions
---@param panels tw.Panel[]
---@param style tw.Style
---@return tw.Page
local function compose(options, panels, style)
  local unit, page, offered, views = style.unit, {}, {}, {}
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
  local bottom, right, first = top, margin, #page + 1
  for _, row in ipairs(rows) do
    local row_bottom, row_right = draw_row(page, style, row, area, offered, views)
    bottom, right, area.top = row_bottom, math.max(right, row_right), row_bottom + GUTTER * unit
  end
  local stage = table.move(
    page,
    first,
    #page,
    1,
    { box = { left = margin, top = top, right = right, bottom = bottom } }
  )
  local legends = distinct(table.move(options.legends, 1, #options.legends, #offered + 1, offered))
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
  return {
    picture = page,
    options = options,
    panels = panels,
    views = views,
    style = style,
    legends = legends,
    stage = stage,
  }
end

---A layer may ask for the picture's area, which is known only at the end. It is then drawn again.
---@param options tw.FigureOptions
---@param panels tw.Panel[]
---@return tw.Page
return function(options, panels)
  local height, asked, page = options.width * aspect(panels[1]), false, nil
  for _ = 1, 2 do
    local style = style_of(options)
    function style.picture_area()
      asked = true
      return options.width * height
    end
    page = compose(options, panels, style)
    if not asked then
      break
    end
    height = page.picture.height
  end
  return page
end
