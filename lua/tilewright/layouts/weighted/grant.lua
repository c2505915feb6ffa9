-- Pins and relations in a mosaic. A pin is a cell that its region holds, regions touch if they
-- share a side, and a direction is that between the middles of their tiles.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local costs = require("tilewright.layouts.costs.mosaic")
local geography = require("tilewright.layouts.costs.geography")
local geometry = require("tilewright.native.geometry")
local holdings = require("tilewright.layouts.weighted.holdings")
local lists = require("tilewright.base.lists")
local search = require("tilewright.layouts.weighted.search")
local set = require("tilewright.model.tiles.set")
local wishes = require("tilewright.layouts.constraints.wishes")

local grant = {}

local ZERO = { x = 0, y = 0 }

---The price of a broken wish, for each tile that a mean region has: far above that of a contact.
local URGENCY = 30

---@param task tw.MosaicSearch
---@return number
function grant.urgency(task)
  return URGENCY * math.max(lists.sum(task.counts) / task.map.count, 10)
end

---The wishes that a mosaic does not fulfil.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Wish[]
function grant.unmet(task, mosaic)
  if #task.wishes == 0 then
    return {}
  end
  local cells = set.at_centres(task.tiling, mosaic.tiles)
  local held = holdings.by_region(mosaic, task.map.count)
  local function holder_at(point)
    local col, row = task.tiling:nearest(point.x, point.y)
    return mosaic.holder[cells:index(col, row)]
  end
  local function borders(region, other)
    for tile, holder in ipairs(mosaic.holder) do
      if holder == region then
        for _, beside in ipairs(cells:beside(tile)) do
          if mosaic.holder[beside] == other then
            return true
          end
        end
      end
    end
    return false
  end
  return lists.filter(task.wishes, function(wish)
    if wish.kind == "direction" then
      local from, to = lists.mean(held[wish.other]), lists.mean(held[wish.region])
      return (to.x - from.x) * wish.x + (to.y - from.y) * wish.y <= 0.1
    elseif wish.kind == "touches" or wish.kind == "rim" then
      return not borders(wish.region, wish.other)
    end
    return holder_at(wish) ~= wish.region
  end)
end

---How far the tiles should move as a whole. Pins that are all far from their regions say where the
---land lies, and not how it should change.
---@param pins tw.Wish[]
---@param held tw.Point[][] each region's tiles
---@param near number a shorter move is left to annealing
---@return tw.Point
local function move_for(pins, held, near)
  local xs, ys = {}, {}
  for i, pin in ipairs(pins) do
    local tiles = held[pin.region]
    local from = tiles[geometry.nearest(tiles, { pin }, 1)[1]]
    xs[i], ys[i] = pin.x - from.x, pin.y - from.y
  end
  local move = xs[1]
    and { x = lists.quantile(lists.known(xs), 0.5), y = lists.quantile(lists.known(ys), 0.5) }
  if not move or lists.distance(move, ZERO) <= near then
    return ZERO
  end
  return move
end

---Moves the whole map after the pins on its largest land mass, and each island onto its first pin.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Holdings
local function towards_pins(task, mosaic)
  local masses, held =
    holdings.masses(task, mosaic, task.wishes), holdings.by_region(mosaic, task.map.count)
  local _, members, numbers = lists.group(lists.pick(masses, mosaic.holder))
  local order = lists.order(lists.map(members, function(tiles)
    return -#tiles
  end))
  local islands, whole = {}, ZERO
  for rank, i in ipairs(order) do
    local pins = lists.filter(task.wishes, function(wish)
      return wish.kind == "pin" and masses[wish.region] == numbers[i]
    end)
    local near = rank == 1 and 2 + 0.15 * math.sqrt(#members[i]) or 0.1
    local move = (rank == 1 or pins[1]) and move_for(pins, held, near) or whole
    whole = rank == 1 and move or whole
    local tiles = lists.pick(mosaic.tiles, members[i])
    islands[rank] = {
      tiles = lists.move(tiles, ZERO, board.translation(task.tiling, move.x, move.y), 1),
      holder = lists.pick(mosaic.holder, members[i]),
      turn = pins[1] and rank or rank + #order,
    }
  end
  islands[1].turn = 0
  return holdings.apart(lists.pick(islands, lists.order(lists.field(islands, "turn"))), task.tiling)
end

---Changes a mosaic as little as its wishes need. Raises if they cannot all hold.
---@param task tw.MosaicSearch
---@param mosaic tw.Holdings
---@return tw.Holdings
function grant.wishes(task, mosaic)
  local unmet = grant.unmet(task, mosaic)
  if #unmet == 0 then
    return mosaic
  end
  if task.options.gaps then
    for _, wish in ipairs(task.wishes) do
      if wish.kind == "touches" and task.keys[wish.region] ~= task.keys[wish.other] then
        wishes.conflict({ wish }, "there are gaps between their groups")
      end
    end
  end
  local how = {
    weights = costs.weights(geography(task.options.weights)),
    wishes = task.wishes,
    urgency = grant.urgency(task),
    runs = 2,
  }
  if task.fixed then
    how.arena = search.arena(task, mosaic, geography())
  else
    mosaic = towards_pins(task, mosaic)
    unmet = grant.unmet(task, mosaic)
  end
  local steering = check.merge(task, { options = check.merge(task.options, { effort = 1 }) })
  for attempt = 1, 4 do
    if #unmet == 0 then
      break
    end
    how.sweeps = math.max(search.sweeps(steering, 5e5), 300) * attempt
    how.heat, how.inertia = 0.3 + 0.2 * attempt, 0.5 / attempt
    for _, result in
      ipairs(search.ranked(task, search.anneal(steering, { mosaic }, how), how.weights))
    do
      local left = grant.unmet(task, result)
      if #left < #unmet then
        mosaic, unmet = result, left
      end
    end
  end
  if #unmet > 0 then
    wishes.conflict(
      unmet,
      "no layout was found that also keeps the other wishes, and each region whole and at its count"
    )
  end
  return mosaic
end

return grant
