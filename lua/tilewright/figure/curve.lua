-- The trade-off between S and D, as a chart.
local axis = require("tilewright.figure.axis")
local check = require("tilewright.base.check")
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")
local panel = require("tilewright.figure.panel")

local SERIES = {
  { from = "spatial", colour = "#0072b2", label = "From the spatial layout" },
  { from = "data", colour = "#d55e00", label = "From the data layout" },
}

---An axis over the values, with a little room at each end.
---@param points tw.FrontierPoint[]
---@param name "S"|"D"
---@return tw.Axis
local function axis_of(points, name)
  local known = lists.known(lists.fill(#points, function(i)
    return points[i][name]
  end))
  local low, high = known[1], known[#known]
  local tight =
    axis.between(name == "S" and low > 0 and high > 10 * low and "log" or "linear", low, high)
  return axis.between(tight.kind, tight.value(-0.06), tight.value(1.06))
end

---@param list tw.Item[]
---@param view tw.View
---@param frame tw.Box in pixels
---@param scales { S: tw.Axis, D: tw.Axis }
local function add_axes(list, view, frame, scales)
  local unit = view.unit
  local function caption(text, x, y, anchor, angle)
    list[#list + 1] = {
      kind = "text",
      text = text,
      x = x,
      y = y,
      size = 16 * unit,
      fill = view.muted,
      anchor = anchor,
      angle = angle,
    }
  end
  for i, label in ipairs(axis.labels(scales.S.ticks)) do
    local x = frame.left + scales.S.share(scales.S.ticks[i]) * (frame.right - frame.left)
    list[#list + 1] = items.line(x, frame.top, x, frame.bottom, view.rule, unit)
    caption(label, x, frame.bottom + 22 * unit, "middle")
  end
  for i, label in ipairs(axis.labels(scales.D.ticks)) do
    local y = frame.bottom + scales.D.share(scales.D.ticks[i]) * (frame.top - frame.bottom)
    list[#list + 1] = items.line(frame.left, y, frame.right, y, view.rule, unit)
    caption(label, frame.left - 10 * unit, y + 5.5 * unit, "end")
  end
  local across = "Spatial distortion S: lower is better"
    .. (scales.S.kind == "log" and " (log scale)" or "")
  caption(across, (frame.left + frame.right) / 2, frame.bottom + 48 * unit, "middle")
  caption(
    "Data correlation D: higher is better",
    frame.left - 58 * unit,
    (frame.top + frame.bottom) / 2,
    "middle",
    -90
  )
end

---The curve of S against D. Each point is numbered by its place in the list.
---@param points tw.FrontierPoint[]
---@param options? { aspect?: number } `aspect` is height over width
---@return tw.Layer
---@usage tw.draw.frontier(tw.arrange.frontier(map, tiles, { value = "high", swaps = 1e4 }))
return function(points, options)
  local where = "tw.draw.frontier"
  options =
    check.options(where, options, { aspect = { "number", default = 0.6, min = 0.1, max = 10 } })
  check.value(
    where .. ": the first point",
    check.value(where .. ": the points", points, "table")[1],
    "table"
  )
  for _, point in ipairs(points) do
    check.value(where .. ": each point", point, "table")
    check.value(where .. ": each S", point.S, "number")
    check.value(where .. ": each D", point.D, "number")
  end
  local scales = { S = axis_of(points, "S"), D = axis_of(points, "D") }
  local function draw(view)
    local unit, list, dots = view.unit, {}, {}
    local left, top = view.point(0, options.aspect)
    local right, bottom = view.point(1, 0)
    local frame = { left = left + 72 * unit, top = top, right = right, bottom = bottom - 54 * unit }
    add_axes(list, view, frame, scales)
    for k, series in ipairs(SERIES) do
      local line = {}
      for number, point in ipairs(points) do
        if point.from == series.from then
          local x = frame.left + scales.S.share(point.S) * (frame.right - frame.left)
          local y = frame.bottom + scales.D.share(point.D) * (frame.top - frame.bottom)
          line[#line + 1] = { x = x, y = y }
          dots[#dots + 1] = {
            kind = "circle",
            x = x,
            y = y,
            radius = 13 * unit,
            fill = series.colour,
            stroke = view.paper,
            width = 1.5 * unit,
          }
          dots[#dots + 1] = {
            kind = "text",
            text = tostring(number),
            x = x,
            y = y + 5 * unit,
            size = 14 * unit,
            fill = "#ffffff",
            bold = true,
            anchor = "middle",
          }
        end
      end
      list[#list + 1] =
        { kind = "path", open = true, lines = { line }, stroke = series.colour, width = 2.5 * unit }
      local y = frame.bottom - (70 - 26 * k) * unit
      list[#list + 1] = {
        kind = "text",
        text = series.label,
        x = frame.right - 12 * unit,
        y = y,
        size = 18 * unit,
        fill = series.colour,
        bold = true,
        anchor = "end",
        stroke = view.paper,
        width = 5 * unit,
      }
    end
    return table.move(dots, 1, #dots, #list + 1, list)
  end
  local bounds = { left = 0, bottom = 0, right = 1, top = options.aspect }
  return panel.layer({ name = "frontier", space = "a chart", bounds = bounds, draw = draw })
end
