-- Searches on the regions in an order of their own, so that the order of a file's records cannot
-- change a layout.
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.class")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")

---From south to north, and then from west to east.
---@param map tw.Map
---@return integer[]
local function order_of(map)
  local order, centroids, ids = lists.range(map.count), map:centroids(), map.ids
  table.sort(order, function(a, b)
    local p, q = centroids[a], centroids[b]
    if p.y ~= q.y then
      return p.y < q.y
    elseif p.x ~= q.x then
      return p.x < q.x
    end
    return ids[a] < ids[b]
  end)
  return order
end

---Neighbours are slow to find in a detailed map, so they are carried over.
---@param map tw.Map
---@param order integer[]
---@return tw.Map
local function reordered(map, order)
  local position, codes, pairs_now = {}, {}, {}
  for now, before in ipairs(order) do
    position[before] = now
  end
  local contacts, stride = map:_contacts(), map.count + 1
  for k = 1, #contacts.pairs, 2 do
    local a, b = position[contacts.pairs[k]], position[contacts.pairs[k + 1]]
    codes[#codes + 1] = math.min(a, b) * stride + math.max(a, b)
  end
  table.sort(codes)
  for k, code in ipairs(codes) do
    pairs_now[2 * k - 1], pairs_now[2 * k] = code // stride, code % stride
  end
  local result = map:select(order)
  result:_once("contacts", function()
    return { pairs = pairs_now, tolerance = contacts.tolerance }
  end)
  return result
end

---@param map tw.Map
---@param options tw.AutoOptions checked
---@param lay_out fun(map: tw.Map, options: tw.AutoOptions): tw.Layout
---@return tw.Layout
return function(map, options, lay_out)
  local order = order_of(map)
  local found = lay_out(
    reordered(map, order),
    check.merge(options, {
      group = options.group and lists.pick(map:texts(options.group), order),
      importance = options.importance and lists.pick(map:values(options.importance), order),
      minimise = options.minimise and costs.reordered(options.minimise, map, order),
      limit = options.limit and costs.reordered(options.limit, map, order),
    })
  )
  local centres = {}
  for now, before in ipairs(order) do
    centres[before] = found.tiles.cells[found.tile_of[now]]
  end
  return layouts.from_centres(map, found.tiles.tiling, centres)
end
