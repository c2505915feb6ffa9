-- What users ask of a layout: pins, empty cells and relations. Checks them, and names conflicts.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local read_table = require("tilewright.io.read.table").read
local set = require("tilewright.model.tiles.set")
local text = require("tilewright.base.text")

---A region in a cell, a cell with no `id` that stays empty, or a relation of `id` to `other`.
---@class tw.Pin
---@field id? string
---@field col? integer
---@field row? integer
---@field x? number a tile's centre, instead of `col` and `row`
---@field y? number
---@field relation? "touches"|"north"|"south"|"east"|"west"|"rim" the last needs no `other`: the tile keeps a bare side
---@field other? string

---@class tw.Wish: tw.Point the cell's centre, or a direction from `other` to `region`
---@field region? integer
---@field other? integer
---@field kind "pin"|"empty"|"touches"|"direction"|"rim"
---@field said string for messages

local wishes = {}

local DIRECTIONS =
  { touches = { 0, 0 }, north = { 0, 1 }, south = { 0, -1 }, east = { 1, 0 }, west = { -1, 0 } }
local CELL = { "integer", min = -100000, max = 100000 }
local CENTRE = { "number", min = -100000, max = 100000 }
local RULES = {
  id = "string",
  other = "string",
  col = CELL,
  row = CELL,
  x = CENTRE,
  y = CENTRE,
  relation = { "string", choices = { "rim", table.unpack(check.keys(DIRECTIONS)) } },
}

---@param path string
---@return tw.Pin[] pins each with its `_place`
local function read(path)
  local columns, pins = read_table(path), {}
  for i = 1, #columns[1].cells do
    pins[i] = { _place = columns[1].place(i) }
  end
  for _, own in ipairs(columns) do
    local name = own.name:lower()
    local numbers = type(RULES[name]) == "table" and name ~= "relation" and column.numbers(own)
    for i, cell in ipairs(RULES[name] and column.texts(own) or {}) do
      pins[i][name] = cell ~= ""
          and (numbers and numbers[i] or name == "relation" and cell:lower() or not numbers and cell)
        or nil
    end
  end
  return pins
end

---@param map tw.Map
---@param tiling tw.Tiling
---@param given tw.Pin
---@param place string
---@return tw.Wish
local function wish_of(map, tiling, given, place)
  local pin = check.options(place, check.value(place, given, "table"), RULES)
  local wish = { region = pin.id and map:_find(place, pin.id) }
  local who = wish.region and text.quote(map.names[wish.region])
  if pin.relation == "rim" then
    if not who or pin.other then
      check.fail("%s: the relation rim needs an id, and no `other`", place)
    end
    wish.kind, wish.said = "rim", ("%s stays on the rim (%s)"):format(who, place)
    return wish
  elseif pin.relation or pin.other then
    wish.other = pin.relation and pin.id and pin.other and map:_find(place, pin.other)
    if not wish.other or wish.other == wish.region then
      check.fail("%s: a relation needs an id, a relation and another region as `other`", place)
    end
    wish.kind, wish.x, wish.y =
      pin.relation == "touches" and "touches" or "direction", table.unpack(DIRECTIONS[pin.relation])
    local verb = pin.relation == "touches" and "touches" or "is " .. pin.relation .. " of"
    wish.said = ("%s %s %s (%s)"):format(who, verb, text.quote(map.names[wish.other]), place)
    return wish
  end
  local col, row, miss = pin.col, pin.row, 0
  if pin.x and pin.y then
    col, row, miss = tiling:nearest(pin.x, pin.y)
  end
  if not (col and row) or miss > 0.05 then
    check.fail(
      "%s: give col and row, or x and y of the centre of a %s tile, as in a layout CSV",
      place,
      tiling.name
    )
  elseif pin.col and pin.row and (pin.col ~= col or pin.row ~= row) then
    check.fail(
      "%s: x and y are not the cell that col and row name: keep just one of the two",
      place
    )
  end
  wish.kind, wish.x, wish.y = who and "pin" or "empty", tiling:centre(col, row)
  wish.said = ("%s at column %d, row %d (%s)"):format(who or "no tile", col, row, place)
  return wish
end

---@param list tw.Wish[]
---@param why string
function wishes.conflict(list, why)
  check.fail(
    "these wishes cannot all hold, since %s:\n  %s",
    why,
    table.concat(lists.field(list, "said"), "\n  ")
  )
end

---@param wish tw.Wish a relation
---@param tiles tw.Point[]
---@param tiling tw.Tiling
---@return boolean
local function relation_holds(wish, tiles, tiling)
  local own, other = tiles[wish.region], tiles[wish.other]
  if wish.kind == "direction" then
    return (own.x - other.x) * wish.x + (own.y - other.y) * wish.y > 0.1
  end
  return tiling:_touch(own, other)
end

---@param list tw.Wish[]
---@param counts integer[] of each region's tiles, where it has several
---@return table<integer, tw.Wish> pin_of each pinned region that has one tile
local function check_cells(list, counts)
  local pin_of, in_cell, pins_of = {}, {}, {}
  for _, wish in ipairs(list) do
    local cell = wish.x and not wish.other and ("%.1f %.1f"):format(wish.x, wish.y)
    local rival, earlier = in_cell[cell], pin_of[wish.kind == "pin" and wish.region]
    if rival and rival.region ~= wish.region then
      wishes.conflict({ rival, wish }, "they are for one cell")
    elseif earlier and earlier ~= rival then
      wishes.conflict({ earlier, wish }, "a region has one tile")
    end
    if cell and not rival and (counts[wish.region] or 1) > 1 then
      in_cell[cell], pins_of[wish.region] = wish, pins_of[wish.region] or {}
      table.insert(pins_of[wish.region], wish)
      if #pins_of[wish.region] > counts[wish.region] then
        wishes.conflict(pins_of[wish.region], ("it has %d tiles"):format(counts[wish.region]))
      end
    elseif cell and not rival then
      in_cell[cell], pin_of[wish.region or false] = wish, wish.region and wish
    end
  end
  return pin_of
end

---Looks for a chain of directions along one axis that returns to its start.
---@param list tw.Wish[]
---@param axis "x"|"y"
local function check_order(list, axis)
  local beyond, state, chain = {}, {}, {}
  for _, wish in ipairs(list) do
    if wish.kind == "direction" and wish[axis] ~= 0 then
      local low, high =
        table.unpack(wish[axis] > 0 and { wish.other, wish.region } or { wish.region, wish.other })
      beyond[low] = beyond[low] or {}
      table.insert(beyond[low], { to = high, wish = wish })
    end
  end
  local function visit(region)
    if type(state[region]) == "number" then
      wishes.conflict(table.move(chain, state[region], #chain, 1, {}), "they go round in a circle")
    end
    local onward = not state[region] and beyond[region] or {}
    state[region] = #chain + 1
    for _, edge in ipairs(onward) do
      chain[#chain + 1] = edge.wish
      visit(edge.to)
      chain[#chain] = nil
    end
    state[region] = true
  end
  for _, wish in ipairs(list) do
    visit(wish.region or 0)
  end
end

---The wishes, checked for every conflict that shows without a search.
---@param map tw.Map
---@param tiling tw.Tiling
---@param pins string|tw.Pin[]|nil a file, or a list
---@param counts? integer[] each region's tiles; 1 by default
---@return tw.Wish[]
function wishes.check(map, tiling, pins, counts)
  counts = counts or {}
  local list, partners = {}, {}
  for i, pin in ipairs(type(pins) == "string" and read(pins) or pins or {}) do
    list[i] = wish_of(map, tiling, pin, type(pin) == "table" and pin._place or "pin " .. i)
  end
  local pin_of = check_cells(list, counts)
  for _, wish in ipairs(list) do
    if pin_of[wish.region] and pin_of[wish.other] and not relation_holds(wish, pin_of, tiling) then
      wishes.conflict({ pin_of[wish.region], pin_of[wish.other], wish }, "the pins leave no choice")
    end
    for _, region in ipairs(wish.kind == "touches" and { wish.region, wish.other } or {}) do
      local own, partner = partners[region] or { seen = {} }, wish.region + wish.other - region
      partners[region], own[#own + 1] = own, not own.seen[partner] and wish or nil
      own.seen[partner] = true
      if (counts[region] or 1) == 1 and #own > tiling._most_touches then
        wishes.conflict(own, ("a %s tile touches only %d others"):format(tiling.name, #own - 1))
      end
    end
  end
  check_order(list, "x")
  check_order(list, "y")
  return list
end

---The regions whose tiles have a bare side.
---@param tiles tw.Point[] each region's
---@param tiling tw.Tiling
---@return table<integer, boolean>
function wishes.rim(tiles, tiling)
  local cells, on_rim = set.at_centres(tiling, tiles), {}
  for region = 1, cells.count do
    on_rim[region] = lists.index(cells:beside(region), 0) ~= nil
  end
  return on_rim
end

---The wishes as both annealers take them, with the cells that pins keep from changing.
---@param list tw.Wish[]
---@param tiling tw.Tiling
---@param urgency? number the price of breaking one
---@return { wishes: table[], on_rim: integer[], frozen: tw.Point[] }
function wishes.rules(list, tiling, urgency)
  local rules = { wishes = {}, on_rim = {}, frozen = {} }
  for _, wish in ipairs(list) do
    if wish.kind == "rim" then
      table.insert(rules.on_rim, wish.region)
    elseif wish.other then
      local margin = wish.kind == "touches" and tiling.reach + 0.005 or 0.15
      table.insert(
        rules.wishes,
        { wish.other, wish.region, x = wish.x, y = wish.y, margin = margin, weight = urgency }
      )
    else
      table.insert(rules.frozen, wish)
    end
  end
  return rules
end

---The wishes that a layout does not fulfil.
---@param list tw.Wish[]
---@param tiles tw.Point[] each region's
---@param tiling tw.Tiling
---@return tw.Wish[]
function wishes.unmet(list, tiles, tiling)
  local unmet, on_rim = {}, nil
  for _, wish in ipairs(list) do
    local holds = wish.other and relation_holds(wish, tiles, tiling) or wish.kind == "empty"
    for _, tile in ipairs(wish.kind == "empty" and tiles or {}) do
      holds = holds and lists.distance(tile, wish) > 0.1
    end
    holds = holds or wish.kind == "pin" and lists.distance(tiles[wish.region], wish) < 0.1
    if wish.kind == "rim" then
      on_rim = on_rim or wishes.rim(tiles, tiling)
      holds = on_rim[wish.region]
    end
    unmet[#unmet + 1] = not holds and wish or nil
  end
  return unmet
end

return wishes
