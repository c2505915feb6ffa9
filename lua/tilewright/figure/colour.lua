-- tw.colour: the colourings together, and that of categories.
local check = require("tilewright.base.check")
local colouring = require("tilewright.figure.colouring")
local legend = require("tilewright.figure.legend")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local palettes = require("tilewright.figure.palettes")
local places = require("tilewright.figure.place_colours")
local ramps = require("tilewright.figure.ramps")
local report = require("tilewright.base.report")
local shared = require("tilewright.base.shared")
local text = require("tilewright.base.text")

---@class tw.colour
local colour = {
  palettes = palettes.names,
  location = places.location,
  zones = places.zones,
  sequential = ramps.sequential,
  diverging = ramps.diverging,
}

---A colour in Oklch.
---@param lightness number from 0 to 1
---@param chroma number up to about 0.3
---@param hue number degrees
---@return string
---@usage tw.colour.lch(0.7, 0.12, 250)
function colour.lch(lightness, chroma, hue)
  for _, number in ipairs({ lightness or false, chroma or false, hue or false }) do
    check.value(
      "tw.colour.lch: each of its three arguments",
      number,
      { "number", min = -1e6, max = 1e6 }
    )
  end
  return oklab.lch(lightness, chroma, hue)
end

---A colour for each distinct value.
---@param by tw.Source
---@param options? { palette?: string|string[], colours?: table<string, string>, title?: string }
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.categorical("division") })
function colour.categorical(by, options)
  local where = "tw.colour.categorical"
  check.value(where .. ": the category", by, colouring.SOURCE)
  options = check.options(
    where,
    options,
    { palette = "string|table", colours = { "table", default = {} }, title = "string" }
  )
  return colouring.new(function(map)
    local category_of, members, names = lists.group(map:texts(by))
    local numbers = map:is_numeric(by) and map:values(by)
    local order = lists.order(lists.fill(#names, function(k)
      return numbers and (numbers[members[k][1]] or math.huge) or names[k]
    end))
    local all = shared.values("categories", options, lists.pick(names, order))
    local entries = colouring.entries(all, {}, lists.range(#all))
    local palette =
      palettes.get("categorical", options.palette or #entries > 8 and "tol" or "okabe-ito")
    local chosen, own_colours = {}, {}
    for name, own in pairs(options.colours) do
      own_colours[tostring(name)] = own
      if not lists.set(names)[tostring(name)] then
        report.warn("%s: no region is %s: %s", where, text.quote(name), check.advice(name, names))
      end
    end
    for rank, entry in ipairs(entries) do
      local own = own_colours[entry.label]
      if not own and rank > #palette then
        local format =
          "%s are more than the palette has colours, and some will be hard to tell apart"
        report.warn(format, text.count(#entries, "category", "categories"))
      end
      entry.colour = own and oklab.check(where .. ": each colour", own)
        or palette[rank]
        or oklab.lch(0.55 + rank % 3 * 0.14, 0.11, rank * 137.5)
      chosen[entry.label] = entry.colour
    end
    local colours = lists.fill(map.count, function(i)
      return chosen[names[category_of[i]]] or false
    end)
    return colours,
      {
        #entries <= 2 * colouring.MOST_SWATCHES
            and legend.swatches(entries, { title = colouring.title(options, by) })
          or nil,
      }
  end, by, colouring.title(options, by))
end

---Any kind of fill as a colouring.
---@package
---@param where string
---@param fill tw.Fill
---@return tw.Colouring
function colour._resolve(where, fill)
  if check.kind(fill) == "tw.Colouring" then
    return fill
  end
  return colouring.new(function(map)
    local given = type(fill) == "string" and lists.fill(map.count, fill) or map:texts(fill)
    return lists.fill(map.count, function(i)
      return given[i] ~= "" and oklab.check(where, given[i])
    end),
      {}
  end)
end

return check.strict("tw.colour", colour)
