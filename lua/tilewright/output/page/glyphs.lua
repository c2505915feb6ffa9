-- What the viewer needs to draw glyphs on the true map at any zoom, in the figure's pixels.
-- types.js describes it.
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local ground = require("tilewright.figure.glyphs.ground")
local indicators = require("tilewright.figure.glyphs.indicators")
local lists = require("tilewright.base.lists")
local look = require("tilewright.figure.glyphs.look")
local on_map = require("tilewright.figure.glyphs.on_map")
local pack = require("tilewright.output.page.pack")
local palettes = require("tilewright.figure.palettes")
local described = require("tilewright.model.areas.data").described

---Steps in a pixel; and the vertices beyond which a map is simplified further.
local FINENESS, MOST_VERTICES = 100, 200000

---@param shapes tw.Shapes
---@param view tw.View
---@return tw.Shapes
---@return number tolerance
local function simplified(shapes, view)
  local step = 1 / FINENESS / view.scale
  return geometry.generalise(shapes, step, 64 * step, math.max(MOST_VERTICES, 7 * #shapes))
end

---@param shapes tw.Shapes
---@param view tw.View
---@return integer[][][] each one's rings
local function packed(shapes, view)
  shapes = geometry.transform(shapes, lists.fill(#shapes, view.matrix))
  return lists.fill(#shapes, function(i)
    return pack.lines(geometry.rings(shapes, i), FINENESS)
  end)
end

---@param list integer[]
---@param from? integer
---@return integer[] as JavaScript counts
local function from_zero(list, from)
  return lists.map(table.move(list, from or 1, #list, 1, {}), function(index)
    return index - 1
  end)
end

---@param points tw.Point[]
---@param view tw.View
---@return number[] xs
---@return number[] ys
local function in_pixels(points, view)
  local xs, ys = {}, {}
  for i, point in ipairs(points) do
    xs[i], ys[i] = view.point(point.x, point.y)
  end
  return pack.numbers(xs, 9), pack.numbers(ys, 9)
end

---@param tree tw.AreaTree
---@param view tw.View
---@return table
local function packed_tree(tree, view)
  local nodes, first = tree._nodes, tree.map.count + 1
  local function squared(values, from, to)
    return pack.numbers(
      lists.map(table.move(values, from, to, 1, {}), function(value)
        return value * view.scale ^ 2
      end),
      9
    )
  end
  local own = {
    small = from_zero(nodes.small, first),
    large = from_zero(nodes.large, first),
    split = squared(nodes.split, first, tree.count),
  }
  own.x, own.y = in_pixels(
    lists.fill(tree.count, function(i)
      return { x = nodes.x[i], y = nodes.y[i] }
    end),
    view
  )
  return own
end

---A user's glyph for each area, with a radius of 100.
---@param own tw.Placing
---@param view tw.View
---@return table[][]
local function drawn_ahead(own, view)
  local radius = 0.975 * on_map.radius(own, view)
  local factor, range = 100 / radius, check.merge(view.placing.scales, { quiet = true })
  local function whole(value)
    return value and math.floor(value * factor + 0.5)
  end
  return lists.fill(own.tree and own.tree.count or #own.fixed, function(index)
    local area = own.tree and own.tree:area(index) or own.fixed[index]
    return lists.map(look.marks(own.look, range, area, { radius = radius }, view), function(item)
      local shrink = item.transform and item.transform[1] or 1
      local copy = check.merge(item, {
        x = whole(item.x and item.x * shrink),
        y = whole(item.y and item.y * shrink),
        radius = whole(item.radius),
        size = whole(item.size),
      })
      copy.width, copy.transform = item.stroke and whole(10 * (item.width or 1)) / 10, nil
      copy.angle, copy.sweep =
        item.angle and (item.angle * 10 + 0.5) // 1 / 10,
        item.sweep and (item.sweep * 10 + 0.5) // 1 / 10
      copy.lines = item.lines
        and lists.map(item.lines, function(line)
          return lists.map(line, function(point)
            return { whole(point.x * shrink), whole(point.y * shrink) }
          end)
        end)
      return copy
    end)
  end)
end

---Each palette that has enough colours: for the variables, and for the lines.
---@param own tw.Look
---@return { name: string, colours: string[][] }[]
local function palettes_for(own)
  local data, found = own.data, {}
  for _, name in ipairs({ "as drawn", "tide", table.unpack(palettes.names("categorical")) }) do
    local colours = {}
    for i, names in ipairs({ data.names, data.lines }) do
      local ordered = i == 1 and data.is_series and #names > 4
      local fits, chosen = pcall(
        look.colours,
        #names,
        name == "as drawn" and own.palette or name ~= "as drawn" and name or nil,
        ordered
      )
      colours[i] = fits and chosen or look.colours(#names, nil, ordered)
    end
    if name == "as drawn" or pcall(look.colours, own.sets, name, false) then
      found[#found + 1] = { name = name, colours = colours }
    end
  end
  return found
end

---@param own tw.Placing
---@return table
local function state_of(own)
  local shown, span = lists.set(own.look.shown), #own.look.data.names // own.look.sets
  local state = {
    size = own.size,
    minArea = own.min_area or false,
    indicator = own.indicator,
    borders = own.borders or false,
    palette = 0,
  }
  for _, name in ipairs({ "range", "over", "highlight", "domain", "proportional" }) do
    state[name] = own.look[name] or false
  end
  state.glyph = type(own.look.glyph) == "function" and "custom" or own.look.glyph
  state.hidden = lists.fill(own.look.sets, function(set)
    return not shown[set * span]
  end)
  state.focus = lists.fill(own.look.sets, function(set)
    return own.look.focus ~= nil and #own.look.focus > 0 and not own.look.grey[set * span]
  end)
  return state
end

---@param view tw.View
---@param picture_area number
---@return table
return function(view, picture_area)
  local own = view.placing.own
  local data, map = own.look.data, own.look.data.map
  local shapes, tolerance = simplified(map:shapes(), view)
  local arcs, is_line = map:_arcs(shapes, tolerance), own.look.glyph == "line"
  local result = {
    state = state_of(own),
    names = is_line and data.names or own.look.captions,
    lines = is_line and own.look.captions or data.lines,
    times = data.times,
    along = data.along,
    series = data.is_series,
    columns = data.columns,
    weights = data.weights,
    aggregate = data.aggregate,
    described = described(data),
    title = own.look.title or "The average glyph",
    palettes = palettes_for(own.look),
    greys = { look.grey(view, 0), look.grey(view, 1) },
    ramp = lists.fill(33, function(i)
      return indicators.shade((i - 1) / 32)
    end),
    paint = ground.colours(view),
    reach = indicators.REACH,
    estimate = on_map.ESTIMATE,
    gap = on_map.GAP,
    width = view.width,
    pictureArea = picture_area,
    fineness = FINENESS,
    ids = map.ids,
    labels = own.label and own.label ~= true and map:texts(own.label) or map.names,
    labelled = own.label == nil and "auto" or own.label and "always" or "never",
    areas = pack.numbers(
      lists.map(map:areas(), function(area)
        return area * view.scale ^ 2
      end),
      9
    ),
    shapes = packed(shapes, view),
    land = not view.has.map and packed(simplified(map:outline(), view), view)[1] or {},
    arcs = lists.field(packed(arcs.lines, view), 1),
    sides = from_zero(arcs.sides),
    zones = own.tree and own.tree._zones or nil,
    tree = own.tree and packed_tree(own.tree, view),
    custom = type(own.look.glyph) == "function" and drawn_ahead(own, view) or nil,
  }
  if own.fixed then
    result.fixed = {
      regions = lists.map(lists.field(own.fixed, "regions"), from_zero),
      side = own.side and own.side * view.scale,
    }
    result.fixed.x, result.fixed.y = in_pixels(own.fixed, view)
  end
  return result
end
