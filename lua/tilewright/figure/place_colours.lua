-- Colours that tell where a region lies.
local axis = require("tilewright.figure.axis")
local check = require("tilewright.base.check")
local colouring = require("tilewright.figure.colouring")
local geometry = require("tilewright.native.geometry")
local legend = require("tilewright.figure.legend")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")

local places = {}

---Where each point lies among the others, from 0 to 1 along each axis. Ranks keep a far island from
---squeezing all the rest into one colour.
---@param points tw.Point[]
---@return tw.Point[]
local function relative_places(points)
  local shares = {}
  for _, name in ipairs({ "x", "y" }) do
    shares[name] = axis.quantile(lists.known(lists.fill(#points, function(i)
      return points[i][name]
    end))).share
  end
  return lists.fill(#points, function(i)
    return { x = shares.x(points[i].x), y = shares.y(points[i].y) }
  end)
end

---A gradient over the true map, which is its key. Lightness and blue against yellow tell the four
---corners apart even without red and green.
---@param options? { title?: string }
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.location() })
function places.location(options)
  options = check.options(
    "tw.colour.location",
    options,
    { title = { "string", default = "True location" } }
  )
  return colouring.new(function(map)
    local colours = {}
    for i, place in ipairs(relative_places(map:centroids())) do
      local east, north = 2 * place.x - 1, 2 * place.y - 1
      local lightness = 0.85 - 0.06 * east - 0.035 * north - 0.045 * (east ^ 2 + north ^ 2)
      colours[i] =
        oklab.to_hex(lightness, 0.01 + 0.078 * east - 0.012 * north, 0.012 - 0.095 * north)
    end
    return colours, { legend.map(map, colours, { title = options.title }) }
  end)
end

---Evenly spaced hues, each used equally often, and dealt so that zones near each other differ most.
---@param centres tw.Point[]
---@return number[]
local function hues_for(centres)
  local count, hues, uses = math.min(#centres, 18), {}, {}
  local near = lists.fill(math.min(#centres - 1, 8), function(k)
    return geometry.nearest(centres, centres, k + 1)
  end)
  local middle = lists.mean(centres)
  local outwards = lists.order(lists.fill(#centres, function(zone)
    return (centres[zone].x - middle.x) ^ 2 + (centres[zone].y - middle.y) ^ 2
  end))
  for rank, zone in ipairs(outwards) do
    local best, least = nil, math.huge
    for slot = 1, count do
      local hue = 250 + 360 * (slot - 1) / count
      local clash = (uses[slot] or 0) > (rank - 1) // count + (#centres > count and 1 or 0) and 1e3
        or 0
      for k, others in ipairs(near) do
        local apart = hues[others[zone]] and math.abs((hue - hues[others[zone]] + 180) % 360 - 180)
        clash = clash + (apart and math.exp(-apart / 30) / (k + 2) or 0)
      end
      clash = clash + 0.01 * (uses[slot] or 0)
      if clash < least then
        best, least = slot, clash
      end
    end
    hues[zone], uses[best] = 250 + 360 * (best - 1) / count, (uses[best] or 0) + 1
  end
  return hues
end

---A hue for each zone. Within it, colour darkens to the south and strengthens to the east, or
---darkens with the rank of `value`.
---@param by tw.Source
---@param options? { value?: tw.Source, title?: string, value_title?: string }
---@return tw.Colouring
---@usage tw.draw.tiles(layout, { fill = tw.colour.zones("division") })
function places.zones(by, options)
  check.value("tw.colour.zones: the zone", by, colouring.SOURCE)
  options = check.options(
    "tw.colour.zones",
    options,
    { value = colouring.SOURCE, title = "string", value_title = "string" }
  )
  return colouring.new(function(map)
    local _, members, names = lists.group(map:texts(by))
    local values = options.value and map:values(options.value)
    local known = values and lists.known(values)
    local ranks = known and known[1] and axis.quantile(known)
    local hues = hues_for(lists.fill(#members, function(zone)
      return lists.mean(lists.pick(map:centroids(), members[zone]))
    end))
    local function shade(depth, strength, hue)
      return oklab.lch(0.92 - (values and 0.42 or 0.22) * depth, 0.04 + 0.085 * strength, hue)
    end
    local colours, plain = {}, {}
    for zone, indices in ipairs(members) do
      plain[zone] = shade(0.5, 0.65, hues[zone])
      for k, place in ipairs(relative_places(lists.pick(map:centroids(), indices))) do
        local region = indices[k]
        if names[zone] == "" or values and not values[region] then
          colours[region] = false
        elseif ranks then
          local depth = ranks.share(values[region])
          colours[region] = shade(depth, math.sqrt(depth), hues[zone])
        else
          colours[region] = shade(1 - place.y, 0.7 * place.x + 0.3 * (1 - place.y), hues[zone])
        end
      end
    end
    local legends = { legend.map(map, colours, { title = "True location", by = by }) }
    if #names <= colouring.MOST_SWATCHES then
      legends[2] = legend.swatches(
        colouring.entries(names, plain, lists.order(names)),
        { title = colouring.title(options, by) }
      )
    end
    if ranks then
      local function grey(share)
        return oklab.lch(0.92 - 0.42 * share, 0, 0)
      end
      legends[#legends + 1] =
        legend._ramp(grey, ranks, colouring.title({ title = options.value_title }, options.value))
    end
    return colours, legends
  end, by, colouring.title(options, by))
end

return places
