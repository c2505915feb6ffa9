-- Lines up a layout's insets along the sides of its frame. No other tile moves.
local berths = require("tilewright.layouts.auto.berths")
local blunders = require("tilewright.native.blunders")
local insets = require("tilewright.layouts.auto.insets")
local lists = require("tilewright.base.lists")
local search = require("tilewright.layouts.optimiser.search")

---An inset while its berth is chosen.
---@class tw.Mover
---@field inset tw.Inset
---@field pull tw.Point what each cell between it and a side costs; the sign says which side
---@field home tw.Point where it would lie if nothing else counted
---@field bearing? number its true one from the middle of the land, unless the user placed it
---@field berths tw.Berth[]

---@class tw.Harbour
---@field task tw.Search
---@field tiles tw.Point[] as annealing left them
---@field land tw.Box around the tiles that stay
---@field movers tw.Mover[]
---@field excused table<string, boolean> the blunders that there were already

---@alias tw.Berthing table<tw.Mover, tw.Berth>

local line_up = {}

local COSTS = {
  frame = 2, -- for each row or column that it grows by
  ratio = 10, -- times the logarithm of how far it is from the shape that was asked for
  inside = 0.5, -- for each cell between an inset and the side that it lies towards
  misplaced = 10, -- likewise, if the user chose the side
  out_of_line = 0.8, -- for two on one side that are in no row or column
  turned = 4, -- times the square of the angle from its true bearing, seen from the middle
  moved = 0.1, -- for each cell from its home
  astray = 1, -- likewise along the user's side, so that it does not slip into a far bay
  misfit = 0.6,
  wrong = 100, -- a new blunder, or two insets in the wrong order
}

---How far from where annealing left it an inset may go by itself.
local REACH = 5

---The longest link across water that is never torn.
local STRAIT = 3.7

---Only so many of the cheapest berths are searched for blunders, which takes the whole layout.
local INSPECTED = 12

---@param harbour tw.Harbour
---@param berthing tw.Berthing
---@return tw.Box frame around the tiles' centres
---@return number area of the least frame of the right shape that holds it
local function frame_of(harbour, berthing)
  local left, bottom = harbour.land.left, harbour.land.bottom
  local right, top = harbour.land.right, harbour.land.top
  for _, berth in pairs(berthing) do
    left, bottom = math.min(left, berth.left), math.min(bottom, berth.bottom)
    right, top = math.max(right, berth.right), math.max(top, berth.top)
  end
  local width, height, ratio = right - left + 1, top - bottom + 1, harbour.task.options.frame
  local area = ratio and math.max(width, height * ratio) ^ 2 / ratio or width * height
  return { left = left, bottom = bottom, right = right, top = top }, area
end

---What it costs that two insets lie as they do to each other.
---@param a tw.Mover
---@param b tw.Mover
---@param berthing tw.Berthing
---@return number
local function pair_cost(a, b, berthing)
  local p, q = berthing[a], berthing[b]
  local step = { x = q.middle.x - p.middle.x, y = q.middle.y - p.middle.y }
  if a.inset.place and a.inset.place == b.inset.place then
    local axis = math.abs(step.x) > math.abs(step.y) and "x" or "y"
    return step[axis] * (b.inset.truly[axis] - a.inset.truly[axis]) < 0 and COSTS.wrong or 0
  end
  local on_one_side = a.pull.x * b.pull.x + a.pull.y * b.pull.y > 0
  local in_line = math.min(math.abs(step.x), math.abs(step.y)) < 0.1
  return on_one_side and not in_line and COSTS.out_of_line or 0
end

---@param land tw.Box
---@param mover tw.Mover
---@param berth tw.Berth
---@return number angle from the inset's true bearing
local function turn_of(land, mover, berth)
  if not mover.bearing then
    return 0
  end
  local x = berth.middle.x - (land.left + land.right) / 2
  local y = berth.middle.y - (land.bottom + land.top) / 2
  return (math.atan(y, x) - mover.bearing + math.pi) % (2 * math.pi) - math.pi
end

---All but blunders.
---@param harbour tw.Harbour
---@param berthing tw.Berthing
---@return number
local function cost_of(harbour, berthing)
  local box, area = frame_of(harbour, berthing)
  local cost, ratio = 2 * COSTS.frame * math.sqrt(area), harbour.task.options.frame
  if ratio then
    local shape = (box.right - box.left + 1) / (box.top - box.bottom + 1)
    cost = cost + COSTS.ratio * math.abs(math.log(shape / ratio))
  end
  for i, mover in ipairs(harbour.movers) do
    local berth, pull = berthing[mover], mover.pull
    if berth then
      cost = cost
        + pull.x * (pull.x > 0 and box.right - berth.right or box.left - berth.left)
        + pull.y * (pull.y > 0 and box.top - berth.top or box.bottom - berth.bottom)
        + (mover.inset.place and COSTS.astray or COSTS.moved) * lists.distance(
          berth.middle,
          mover.home
        )
        + COSTS.misfit * berth.misfit
        + COSTS.turned * turn_of(harbour.land, mover, berth) ^ 2
      for k = 1, i - 1 do
        if berthing[harbour.movers[k]] then
          cost = cost + pair_cost(harbour.movers[k], mover, berthing)
        end
      end
    end
  end
  return cost
end

---Each region's tile. Insets without a berth wait far to the east.
---@param harbour tw.Harbour
---@param berthing tw.Berthing
---@return tw.Point[]
local function tiles_of(harbour, berthing)
  local tiles, tiling = table.move(harbour.tiles, 1, #harbour.tiles, 1, {}), harbour.task.tiling
  local col, row = tiling:nearest(frame_of(harbour, berthing).right + 2 * REACH, harbour.land.top)
  for _, mover in ipairs(harbour.movers) do
    for i, region in ipairs(mover.inset) do
      local x, y = tiling:centre(col + i, row)
      tiles[region] = berthing[mover] and berthing[mover].tiles[i] or { x = x, y = y }
    end
    row = row - 1
  end
  return tiles
end

---The blunders, but for those of insets that have no berth or that the user placed.
---@param harbour tw.Harbour
---@param berthing tw.Berthing
---@return string[]
local function blunders_of(harbour, berthing)
  local task, ignored, names = harbour.task, {}, {}
  for _, mover in ipairs(harbour.movers) do
    for _, region in ipairs(mover.inset) do
      ignored[region] = mover.inset.place or not berthing[mover]
    end
  end
  local tiles = tiles_of(harbour, berthing)
  for _, found in ipairs((blunders.find(tiles, task.tiling, search.geography(task).around))) do
    if not (ignored[found[1]] or ignored[found[2]]) then
      table.insert(names, found.kind .. table.concat(found, " "))
    end
  end
  return names
end

---@param harbour tw.Harbour
---@param berthing tw.Berthing
---@return integer
local function new_blunders(harbour, berthing)
  return #lists.filter(blunders_of(harbour, berthing), function(name)
    return not harbour.excused[name]
  end)
end

---Gives one inset its best berth that is clear of the others, if there is any.
---@param harbour tw.Harbour
---@param berthing tw.Berthing
---@param mover tw.Mover
local function settle(harbour, berthing, mover)
  local best, others = berthing[mover], {}
  for other, berth in pairs(berthing) do
    if other ~= mover then
      table.move(berth.tiles, 1, #berth.tiles, #others + 1, others)
    end
  end
  local closed = berths.waters(harbour.task.tiling, others)
  local free = lists.filter(mover.berths, function(berth)
    for _, key in ipairs(berth.keys) do
      if closed[key] then
        return false
      end
    end
    return true
  end)
  local least = math.huge
  if best then
    least = cost_of(harbour, berthing) + COSTS.wrong * new_blunders(harbour, berthing)
  end
  local costs = lists.map(free, function(berth)
    berthing[mover] = berth
    return cost_of(harbour, berthing)
  end)
  for rank, i in ipairs(lists.order(costs)) do
    if rank > INSPECTED or costs[i] >= least then
      break
    end
    berthing[mover] = free[i]
    local cost = costs[i] + COSTS.wrong * new_blunders(harbour, berthing)
    if cost < least then
      best, least = free[i], cost
    end
  end
  berthing[mover] = best
end

---The berths near an inset that tear none of its links to the land that stays.
---@param harbour tw.Harbour
---@param inset tw.Inset
---@param staying table<integer, boolean>
---@param closed table<integer, boolean>
---@return tw.Berth[]
local function berths_near(harbour, inset, staying, closed)
  local tiles, links = harbour.tiles, {}
  local crossings = search.geography(harbour.task).around.crossings
  for k, region in ipairs(crossings) do
    local i, other = lists.index(inset, region), crossings[k % 2 == 1 and k + 1 or k - 1]
    if i and staying[other] then
      local longest = math.max(STRAIT, lists.distance(tiles[region], tiles[other]) + 1e-6)
      table.insert(links, { from = i, to = tiles[other], longest = longest })
    end
  end
  local x, y = tiles[inset[1]].x, tiles[inset[1]].y
  local box = { left = x - REACH, bottom = y - REACH, right = x + REACH, top = y + REACH }
  local found = berths.within(harbour.task, inset, lists.pick(tiles, inset), box, closed)
  return lists.filter(found, function(berth)
    for _, link in ipairs(links) do
      if lists.distance(berth.tiles[link.from], link.to) > link.longest then
        return false
      end
    end
    return true
  end)
end

---An inset that goes to the side of the frame that it truly lies towards.
---@param harbour tw.Harbour
---@param inset tw.Inset
---@param staying table<integer, boolean>
---@param closed table<integer, boolean>
---@return tw.Mover
local function free_mover(harbour, inset, staying, closed)
  local home = harbour.task.map:without_exclaves()
  local middle = lists.extent(lists.pick(home:centroids(), home:_outliers().rest))
  local centre = lists.mean(lists.pick(home:centroids(), inset))
  local x, y = centre.x - middle.x, centre.y - middle.y
  local scale = COSTS.inside / math.max(x * x + y * y, 1e-300)
  return {
    inset = inset,
    pull = { x = scale * x * math.abs(x), y = scale * y * math.abs(y) },
    bearing = math.atan(y, x),
    home = lists.extent(lists.pick(harbour.tiles, inset)),
    berths = berths_near(harbour, inset, staying, closed),
  }
end

---An inset that goes where the user said.
---@param harbour tw.Harbour
---@param inset tw.Inset
---@param margin number how far beyond the land it may have to lie
---@param closed table<integer, boolean>
---@return tw.Mover
local function placed_mover(harbour, inset, margin, closed)
  local land, place, truly = harbour.land, assert(inset.place), assert(inset.truly)
  local box = {
    left = land.left - margin,
    bottom = land.bottom - margin,
    right = land.right + margin,
    top = land.top + margin,
  }
  local found = berths.within(harbour.task, inset, lists.pick(harbour.tiles, inset), box, closed)
  local function between(low, high, share)
    return low + (high - low) * math.min(math.max(share, 0), 1)
  end
  local function is_outermost(berth)
    return place.x < 0 and berth.left < land.left + 0.6
      or place.x > 0 and berth.right > land.right - 0.6
      or place.y < 0 and berth.bottom < land.bottom + 0.6
      or place.y > 0 and berth.top > land.top - 0.6
  end
  return {
    inset = inset,
    pull = { x = COSTS.misplaced * place.x, y = COSTS.misplaced * place.y },
    home = {
      x = between(land.left, land.right, place.x == 0 and truly.x or place.x),
      y = between(land.bottom, land.top, place.y == 0 and truly.y or place.y),
    },
    berths = lists.filter(found, is_outermost),
  }
end

---How far an inset truly lies towards its corner, or towards either end of its side.
---@param place tw.Point
---@param truly tw.Point
---@return number
local function outwardness(place, truly)
  if place.x == 0 then
    return math.abs(truly.x - 0.5)
  elseif place.y == 0 then
    return math.abs(truly.y - 0.5)
  end
  return place.x * truly.x + place.y * truly.y
end

---@param task tw.Search
---@param tiles tw.Point[]
---@param moving tw.Inset[]
---@param empty tw.Point[]
---@return tw.Harbour
local function harbour_of(task, tiles, moving, empty)
  local staying, margin = lists.fill(#tiles, true), 0
  for _, inset in ipairs(moving) do
    local _, size = lists.extent(lists.pick(tiles, inset))
    margin = margin + math.max(size.x, size.y) + 3 * task.tiling.reach
    for _, region in ipairs(inset) do
      staying[region] = false
    end
  end
  local land = lists.pick(
    tiles,
    lists.filter(lists.range(#tiles), function(region)
      return staying[region]
    end)
  )
  local harbour = { task = task, tiles = tiles, land = lists.bounds(land) }
  local closed = berths.waters(task.tiling, land)
  for _, cell in ipairs(empty) do
    closed[lists.cell_key(task.tiling:nearest(cell.x, cell.y))] = true
  end
  local movers = lists.map(moving, function(inset)
    return inset.place and placed_mover(harbour, inset, margin, closed)
      or free_mover(harbour, inset, staying, closed)
  end)
  -- The nearest first, since further ones are linked to them; then the user's, from the corners.
  local order = lists.order(lists.map(movers, function(mover)
    local place, truly = mover.inset.place, mover.inset.truly
    if place and truly then
      return math.pi - math.atan(outwardness(place, truly))
    end
    return -1 / (1 + lists.distance(mover.home, (lists.extent(land))))
  end))
  harbour.movers = lists.pick(movers, order)
  return harbour
end

---@param task tw.Search
---@param tiles tw.Point[]
---@param moving tw.Inset[]
---@param empty tw.Point[] cells that must stay so
---@return tw.Point[]
local function lined_up(task, tiles, moving, empty)
  if #moving == 0 then
    return tiles
  end
  local harbour, found = harbour_of(task, tiles, moving, empty), {}
  for _, mover in ipairs(harbour.movers) do
    local shape = lists.pick(tiles, mover.inset)
    found[mover] = berths.at(task.tiling, shape, berths.RAGGED, {})
  end
  harbour.excused = lists.set(blunders_of(harbour, found))
  local _, area = frame_of(harbour, found)
  for _, mover in ipairs(harbour.movers) do
    if mover.inset.place then -- the user's choice may cost any room
      found[mover], area = nil, math.huge
    end
  end
  local best, least = tiles, math.huge
  -- Insets that share a side cannot leave it one at a time, so they are also placed afresh; and the
  -- user's from the last, in case the first would leave the second no room beside it.
  local tries = { { found, harbour.movers }, { {}, harbour.movers } }
  if area == math.huge then
    local backwards = lists.fill(#moving, function(i)
      return harbour.movers[#moving + 1 - i]
    end)
    table.insert(tries, { {}, backwards })
  end
  for _, try in ipairs(tries) do
    local berthing, movers = table.unpack(try)
    for _ = 1, 2 do
      for _, mover in ipairs(movers) do
        settle(harbour, berthing, mover)
      end
    end
    local is_whole = #lists.filter(harbour.movers, function(mover)
      return not berthing[mover]
    end) == 0
    local cost = cost_of(harbour, berthing) + COSTS.wrong * new_blunders(harbour, berthing)
    local fits = select(2, frame_of(harbour, berthing)) <= area + 1e-6
    if is_whole and fits and cost < least then
      best, least = tiles_of(harbour, berthing), cost
    end
  end
  return best
end

---This comes before any wish is granted, since pins name the cells of the layout without them.
---@param task tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
function line_up.all(task, tiles)
  local is_usual = not task.options.minimise or task.options.limit ~= nil
  local moving = lists.filter(insets.of(task.map:without_exclaves()), function(inset)
    return is_usual or inset.place ~= nil
  end)
  return lined_up(task, tiles, moving, {})
end

---Takes the user's insets back to their places, after wishes or an objective have moved tiles.
---@param task tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
function line_up.placed(task, tiles)
  local moving = lists.filter(insets.of(task.map:without_exclaves()), function(inset)
    return inset.place ~= nil
  end)
  local empty = lists.filter(task.wishes, function(wish)
    return wish.kind == "empty"
  end)
  return lined_up(task, tiles, moving, empty)
end

return line_up
