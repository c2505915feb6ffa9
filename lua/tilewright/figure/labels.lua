-- Labels of regions and of zones.
local areas = require("tilewright.figure.areas")
local check = require("tilewright.base.check")
local fit = require("tilewright.figure.fit")
local geometry = require("tilewright.native.geometry")
local inside_labels = require("tilewright.figure.inside_labels")
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local report = require("tilewright.base.report")

---@class tw.LabelsOptions
---@field text? tw.Source the regions' names by default
---@field by? tw.Source labels each zone once instead
---@field size? number in pixels of a figure that is 1,600 wide; fitted by default
---@field fill? string dark or white by default, whichever contrasts
---@field bold? boolean
---@field fallback? boolean draws zones' labels only where the regions' do not fit

---Smaller text than this many pixels cannot be read.
local SMALLEST = 7

---@param into tw.Item[]
---@param fitted tw.Fitted
---@param x number
---@param y number of the middle
---@param fields table
local function add_lines(into, fitted, x, y, fields)
  for k, line in ipairs(fitted.lines) do
    local offset = ((k - (#fitted.lines + 1) / 2) * fit.LEADING + items.DROP) * fitted.size
    local item =
      { kind = "text", text = line, x = x, y = y + offset, size = fitted.size, anchor = "middle" }
    into[#into + 1] = line ~= "" and check.merge(item, fields) or nil
  end
end

---@param view tw.View
---@param id string
---@return string
local function ink_on(view, id)
  local behind = oklab.over(view.fills[id] or view.paper, view.paper)
  return oklab.is_dark(behind) and "#ffffff" or "#1d1d1f"
end

---The first column that gives each region a short code of its own, as ISO's do to countries.
---@param map tw.Map
---@return string? name
local function column_of_codes(map)
  for _, name in ipairs(map.columns) do
    local seen, count = {}, 0
    for _, code in ipairs(map:texts(name)) do
      if seen[code] or not code:find("^%u[%u%d][%u%d]?$") then
        break
      end
      seen[code], count = true, count + 1
    end
    if count == map.count then
      return name
    end
  end
end

---@param layout tw.Layout
---@param labels string[]
---@param options tw.LabelsOptions
---@return tw.Layer
local function on_tiles(layout, labels, options)
  local tiling, fitted, drop = layout.tiles.tiling, nil, 0
  local function prepare(view)
    local box = {
      width = tiling.room.x * view.scale,
      height = tiling.room.y * view.scale,
      bold = options.bold,
    }
    drop = 0
    local most = math.min(0.3 * view.scale, 34 * view.unit)
    if view.has.glyphs then
      local low, high, width = tiling:_label_strip()
      box.width, box.height, drop =
        width * view.scale, (high - low) * view.scale, -(low + high) / 2 * view.scale
      most = math.min(0.15 * view.scale, 20 * view.unit)
    elseif view.has.circles then -- the circle takes the upper part
      local top, low = 0.08, tiling.room.y > 0.7 and 0.93 * tiling.radius or 0.36
      if tiling.uneven then
        top, low = 0.18 * tiling.radius, 0.9 * tiling.radius
      end
      box.height, drop = (low - top) * view.scale, (low + top) / 2 * view.scale
      box.width = 0.95 * math.min(box.width / 0.95, tiling:width_at(low) * view.scale)
    end
    local sizes =
      { least = SMALLEST, most = most, fixed = options.size and options.size * view.unit }
    fitted = fit.labels(view, labels, box, sizes)
    local codes = not (fitted or options.text) and column_of_codes(layout.map)
    if codes then
      fitted = fit.labels(view, layout.map:texts(codes), box, sizes)
      if fitted then
        report.note('the tiles are too small for names, so they show the codes in "%s"', codes)
      end
    end
    view.labelled = fitted ~= nil
    if not fitted and not view.has["zone-labels"] then
      report.note(
        "the tiles are too small for their labels: draw the figure wider, or use shorter labels"
      )
    end
  end
  local function draw(view)
    local list = {}
    for region, setting in ipairs(fitted or {}) do
      local tile, id = layout.tiles.cells[layout.tile_of[region]], layout.map.ids[region]
      local x, y = view.point(tile.x, tile.y)
      local fields = { fill = options.fill or ink_on(view, id), bold = options.bold, region = id }
      if view.has.moves then -- a halo in the tile's colour breaks an arrow that passes behind
        fields.stroke = oklab.over(view.fills[id] or view.paper, view.paper)
        fields.width = 0.3 * setting.size
      end
      add_lines(list, setting, x, y + drop, fields)
    end
    return list
  end
  return areas.layer(layout, { name = "labels", prepare = prepare, draw = draw })
end

---@param a tw.Box
---@param others tw.Box[]
---@return boolean
local function overlaps(a, others)
  for _, b in ipairs(others) do
    if a.left < b.right and b.left < a.right and a.bottom < b.top and b.bottom < a.top then
      return true
    end
  end
  return false
end

---A haloed label in the middle of each shape, sized to it. The larger of two that collide stays.
---@param subject tw.Layout|tw.Map
---@param shapes tw.Shapes
---@param labels string[]
---@param options tw.LabelsOptions
---@return tw.Layer
local function on_shapes(subject, shapes, labels, options)
  local points, sizes = geometry.interior_points(shapes), select(2, geometry.moments(shapes))
  local order = lists.order(sizes)
  local function draw(view)
    local list, taken, bold = {}, {}, options.bold ~= false and options.by ~= nil or options.bold
    for rank = options.fallback and view.labelled and 0 or #order, 1, -1 do
      local i = order[rank]
      local side = math.sqrt(sizes[i]) * view.scale
      local box = {
        width = math.max(side, 24 * view.unit),
        height = math.max(0.7 * side, 13 * view.unit),
        bold = bold,
      }
      local most =
        math.min(math.max(0.28 * side, 10 * view.unit), (options.by and 22 or 15) * view.unit)
      local limits = {
        least = math.min(SMALLEST, most),
        most = most,
        fixed = options.size and options.size * view.unit,
      }
      local fitted = (fit.labels(view, { labels[i] }, box, limits) or {})[1]
      local x, y = view.point(points[i].x, points[i].y)
      local across, up = 0, fitted and #fitted.lines * fitted.size / 2 or 0
      for _, line in ipairs(fitted and fitted.lines or {}) do
        across = math.max(across, items.text_width(view, line, bold) * fitted.size / 2)
      end
      local own = { left = x - across, right = x + across, bottom = y - up, top = y + up }
      if fitted and not overlaps(own, taken) then
        taken[#taken + 1] = own
        add_lines(list, fitted, x, y, {
          fill = options.fill or view.ink,
          bold = bold,
          stroke = view.paper .. "e6",
          width = 0.24 * fitted.size,
        })
      end
    end
    return list
  end
  return areas.layer(subject, { name = options.by and "zone-labels" or "labels", draw = draw })
end

---@param map tw.Map
---@param labels string[]
---@param options tw.LabelsOptions
---@return tw.Layer
local function on_cartogram(map, labels, options)
  local place = inside_labels(map:_for_layout():shapes(), labels, options)
  local function draw(view)
    local list, labelled = {}, 0
    for region, id in ipairs(map.ids) do
      local label = place(view, region)
      if label then
        local x, y = view.point(label.at.x, label.at.y)
        local fill = options.fill or ink_on(view, id)
        add_lines(list, label, x, y, { fill = fill, bold = options.bold, region = id })
        labelled = labelled + map:areas()[region]
      end
    end
    if labelled < map:area() / 4 then -- a few would seem to be singled out
      report.note(
        "the regions are too small for their labels: draw the figure wider, or use shorter labels"
      )
      return {}
    end
    return list
  end
  return areas.layer(map, { name = "labels", draw = draw })
end

---The names of regions or zones, fitted to their tiles or shapes.
---@param subject tw.Layout|tw.Map
---@param options? tw.LabelsOptions
---@return tw.Layer
---@usage tw.draw.labels(layout, { text = "state" })
return function(subject, options)
  local where, source = "tw.draw.labels", "string|table|function"
  local is_map = check.kind(
    check.value(where .. ": the first argument", subject, "tw.Layout|tw.Map")
  ) == "tw.Map"
  options = check.options(where, options, {
    text = source,
    by = source,
    size = { "number", min = 1, max = 400 },
    fill = "string",
    bold = "boolean",
    fallback = "boolean",
  })
  options.fill = options.fill and oklab.check(where .. ": fill", options.fill)
  local map = is_map and subject or subject.map
  local labels = map:texts(options.text or options.by or map.names)
  for i, label in ipairs(labels) do
    labels[i] = (utf8.len(label) and label or label:gsub("[\128-\255]", "?")):gsub("%c+", " ")
  end
  if not options.by and not is_map and subject.weighted then
    options.by = map.ids -- each region is as large as a zone
    return on_shapes(subject, subject:_region_shapes(1.001), labels, options)
  elseif not options.by and is_map and map:_route() then
    return on_cartogram(map, labels, options)
  elseif not options.by then
    return is_map and on_shapes(map, map:_for_layout():shapes(), labels, options)
      or on_tiles(subject, labels, options)
  end
  local zone_of, members = lists.group(map:texts(options.by))
  local shapes = is_map and map:_for_layout():_zone_shapes(options.by)
    or subject:_region_shapes(1.001, zone_of, #members)
  return on_shapes(
    subject,
    shapes,
    lists.fill(#members, function(zone)
      return labels[members[zone][1]]
    end),
    options
  )
end
