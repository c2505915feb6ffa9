-- Changes a layout as little as its wishes need, with tiles that may move or on fixed ones.
local board = require("tilewright.layouts.optimiser.board")
local changes = require("tilewright.layouts.optimiser.changes")
local check = require("tilewright.base.check")
local core = require("tilewright.native.layout")
local costs = require("tilewright.layouts.costs.class")
local geography = require("tilewright.layouts.costs.geography")
local lists = require("tilewright.base.lists")
local search = require("tilewright.layouts.optimiser.search")
local set = require("tilewright.model.tiles.set")
local wishes = require("tilewright.layouts.constraints.wishes")

local grant = {}

---The attempts on a layout that a search has made, which may as well settle around the wishes.
local FREELY = {
  { urgency = 4, heat = 0.34, inertia = 0.2 },
  { urgency = 20, heat = 0.5, inertia = 0.2 },
  { urgency = 100, heat = 1.3, inertia = 0.2 },
  { urgency = 100, heat = 1.3, inertia = 0.2 },
}

---And on the user's own. There the objective counts so little that it pays for no move, and only
---chooses among ways to grant the wishes.
local GENTLY = {
  { urgency = 15, heat = 0.7, inertia = 2 },
  { urgency = 40, heat = 1.5, inertia = 2 },
  { urgency = 100, heat = 3, inertia = 2 },
  { urgency = 100, heat = 1.3, inertia = 0.2 },
}
local GENTLE_SHARE = 0.1

---Pins that are all far from their regions say where the map lies, and not how it should change.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
local function towards_pins(own, tiles)
  local xs, ys = {}, {}
  for _, wish in ipairs(own.wishes) do
    if wish.kind == "pin" then
      xs[#xs + 1], ys[#ys + 1] = wish.x - tiles[wish.region].x, wish.y - tiles[wish.region].y
    end
  end
  local move = xs[1]
    and { x = lists.quantile(lists.known(xs), 0.5), y = lists.quantile(lists.known(ys), 0.5) }
  local box, zero = lists.bounds(tiles), { x = 0, y = 0 }
  local near = #xs > 2 and 0.9 or 0.4 * math.max(box.right - box.left, box.top - box.bottom)
  if own.fence or own.still or not move or lists.distance(move, zero) <= near then
    return tiles
  end
  return lists.move(tiles, zero, board.translation(own.tiling, move.x, move.y), 1)
end

---Clears the cells that must be empty, and puts each pinned island of one tile in its place, which
---may be nearer to the coast than annealing would let it come.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
local function make_way(own, tiles)
  local mass_of, members = lists.group(board.masses(tiles, own.tiling))
  local cells, islets = {}, {}
  for _, wish in ipairs(own.wishes) do
    local alone = wish.kind == "pin" and #members[mass_of[wish.region]] == 1
    local moves = alone and lists.distance(tiles[wish.region], wish) > 0.1
    cells[#cells + 1], islets[#islets + 1] =
      (moves or wish.kind == "empty") and wish or nil, moves and wish or nil
  end
  tiles = board.vacate(table.move(tiles, 1, #tiles, 1, {}), own.tiling, cells)
  for _, wish in ipairs(islets) do
    tiles[wish.region] = { x = wish.x, y = wish.y }
  end
  return tiles
end

---Anneals with ever more urgency until all wishes hold, or raises.
---@param own tw.Search
---@param tiles tw.Point[]
---@param was tw.Point[] where it costs to move from
---@param cost tw.Cost
---@param kept string what else must hold, for the message
---@return tw.Point[]
local function insist(own, tiles, was, cost, kept)
  local steps = math.max(search.steps(own, 0.3), 200000)
  local unmet = {}
  for _, attempt in ipairs(own.gentle and GENTLY or FREELY) do
    local how = check.merge(attempt, { steps = steps, stay = was })
    how.goal = { minimise = own.gentle and cost * GENTLE_SHARE or cost }
    tiles = search.anneal(own, { tiles, tiles }, how)[1]
    unmet = wishes.unmet(own.wishes, tiles, own.tiling)
    if #unmet == 0 then
      return tiles
    end
  end
  wishes.conflict(unmet, "no layout was found that also keeps the other wishes, and " .. kept)
  return tiles
end

---@param own tw.Search
local function check_gaps(own)
  for _, wish in ipairs(own.wishes) do
    if wish.kind == "touches" and own.keys[wish.region] ~= own.keys[wish.other] then
      wishes.conflict({ wish }, "there are gaps between their groups")
    end
  end
end

---Raises if the wishes cannot all hold.
---@param own tw.Search
---@param tiles tw.Point[] with gaps, the groups are apart already
---@return tw.Point[]
function grant.moving(own, tiles)
  if #wishes.unmet(own.wishes, tiles, own.tiling) == 0 then
    return tiles
  end
  local was
  if own.options.gaps then
    check_gaps(own)
    was = board.towards(
      tiles,
      own.tiling,
      lists.filter(own.wishes, function(wish)
        return wish.kind == "pin"
      end)
    )
  else
    was = towards_pins(own, tiles)
  end
  tiles = make_way(own, was)
  tiles = own.keys and board.gather(tiles, own.tiling, own.keys, own.options.seed) or tiles
  local whole = own.keys and "each land mass and each group" or "each land mass"
  local kept = own.still and "the frozen tiles where they are" or whole .. " whole and apart"
  tiles = insist(own, tiles, was, geography(own.options.weights), kept)
  return own.gentle and changes.fewest(own, was, tiles) or tiles
end

---Puts pinned regions in their cells, and the rest as near to where they were as can be.
---@param own tw.Search
---@param tiles tw.Point[]
---@param cells tw.Tiles at the tiling's own origin
---@return tw.Point[]
local function seated(own, tiles, cells)
  local function index_of(point)
    local col, row = own.tiling:nearest(point.x, point.y)
    return cells:index(col, row)
  end
  local class_at, taken, placed = {}, {}, {}
  for region, tile in ipairs(tiles) do
    class_at[index_of(tile)] = own.within and own.within[region]
  end
  local still = lists.set(lists.map(own.still or {}, index_of))
  for region, tile in ipairs(tiles) do
    if still[index_of(tile)] then
      placed[region], taken[index_of(tile)] = tile, true
    end
  end
  for _, wish in ipairs(own.wishes) do
    local cell = (wish.kind == "pin" or wish.kind == "empty") and index_of(wish)
    if wish.kind == "pin" then
      if not cell then
        wishes.conflict({ wish }, "that cell is not one of the tiles")
      elseif own.within and class_at[cell] ~= own.within[wish.region] then
        wishes.conflict({ wish }, "that cell is not among those that the region may take")
      end
      placed[wish.region] = cells.cells[cell]
    end
    if cell then
      taken[cell] = true
    end
  end
  local _, members, classes = lists.group(own.within or lists.fill(#tiles, 1))
  for k, regions in ipairs(members) do
    local rest = lists.filter(regions, function(region)
      return not placed[region]
    end)
    local free = lists.filter(lists.range(cells.count), function(cell)
      return not taken[cell] and (not own.within or class_at[cell] == classes[k])
    end)
    if #free < #rest then
      wishes.conflict(wishes.unmet(own.wishes, tiles, own.tiling), "too few tiles would be left")
    elseif #rest > 0 then
      for i, cell in ipairs(core.assign(lists.pick(tiles, rest), lists.pick(cells.cells, free))) do
        placed[rest[i]] = cells.cells[free[cell]]
      end
    end
  end
  return placed
end

---The same without any other cell than those of the search's start.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
function grant.fixed(own, tiles)
  local was = tiles
  -- Seating would tear zones apart, where annealing draws them along.
  if #wishes.unmet(own.wishes, tiles, own.tiling) > 0 and not own.zones then
    tiles = seated(own, tiles, set.new(own.tiling, own.start.tiles.cells))
  end
  tiles = own.keys and board.gather(tiles, own.tiling, own.keys, own.options.seed) or tiles
  if #wishes.unmet(own.wishes, tiles, own.tiling) == 0 then
    return tiles
  end
  local kept = "these tiles"
  if own.keys or own.zones then
    kept = "each group whole on these tiles"
  end
  return insist(own, tiles, was, costs.new({}), kept)
end

return grant
