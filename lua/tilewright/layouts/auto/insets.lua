-- The insets that a user places: which regions they are, and the map with them moved there.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local surroundings = require("tilewright.model.map.surroundings")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")
local wishes = require("tilewright.layouts.constraints.wishes")

---Regions that move as one.
---@class tw.Inset: { [integer]: integer }
---@field place? tw.Point the side or corner that the user gave it: each of x and y is -1, 0 or 1
---@field truly? tw.Point with a place: where it lies, from 0 to 1 across the rest of the map

local insets = {}

local PLACES = {
  top = { x = 0, y = 1 },
  bottom = { x = 0, y = -1 },
  left = { x = -1, y = 0 },
  right = { x = 1, y = 0 },
  ["top-left"] = { x = -1, y = 1 },
  ["top-right"] = { x = 1, y = 1 },
  ["bottom-left"] = { x = -1, y = -1 },
  ["bottom-right"] = { x = 1, y = -1 },
}

---A land mass with at most this share of the regions goes along with a named island near it.
local SMALL = 0.1

---Islands are one group if they are nearer to each other than this share of the way to the mainland.
local TOGETHER = 0.4

---@param word any
---@return tw.Point
local function place_named(word)
  local place = PLACES[type(word) == "string" and word:lower():gsub("[ _]", "-")]
  if not place then
    check.fail(
      "insets: %s is no place: %s\n  give a place for all, as in bottom, or for one, as in Hawaii=bottom-left",
      text.quote(word),
      check.advice(tostring(word), check.keys(PLACES))
    )
  end
  return place
end

---@param map tw.Map
---@param given string|table
---@return table<integer, tw.Point> named the place of each region that is named
---@return tw.Point? others that of all other far territories
local function parse(map, given)
  local named, others = {}, nil
  local entries = type(given) == "table" and given or {}
  if type(given) == "string" then
    for entry in given:gmatch("[^,%s][^,]*") do
      table.insert(entries, entry)
    end
  end
  for key, value in pairs(entries) do
    local name, word = key, value
    if type(key) ~= "string" then
      name, word = tostring(value):match("^(.-)%s*=%s*([^=]*)$")
    end
    local place = place_named(word or value)
    local region = name and map:_find("insets", name)
    if (region and named[region] or not region and others or place) ~= place then
      local who = region and text.quote(map.names[region]) or "the far territories"
      check.fail("insets: there are two places for %s: keep one", who)
    elseif region then
      named[region] = place
    else
      others = place
    end
  end
  return named, others
end

---@param map tw.Map
---@param from integer[]
---@param to integer[]
---@return number least distance between their centroids
local function gap(map, from, to)
  local starts, ends = lists.pick(map:centroids(), from), lists.pick(map:centroids(), to)
  local least = math.huge
  for i, nearest in ipairs(geometry.nearest(ends, starts, 1)) do
    least = math.min(least, lists.distance(starts[i], ends[nearest]))
  end
  return least
end

---The far outliers as insets. Those that lie far nearer to each other than to the rest are one.
---@param map tw.Map without exclaves
---@return tw.Inset[]
function insets.of(map)
  local far, links = map:_outliers(), {}
  if far.settled then
    return far.groups
  end
  local offshore = lists.map(far.groups, function(group)
    return gap(map, group, far.rest)
  end)
  for i, group in ipairs(far.groups) do
    for k = 1, i - 1 do
      if gap(map, group, far.groups[k]) < TOGETHER * math.min(offshore[i], offshore[k]) then
        table.move({ k, i }, 1, 2, #links + 1, links)
      end
    end
  end
  if #links == 0 then
    return far.groups
  end
  local _, members = lists.group((base.pieces(#far.groups, links)))
  return lists.map(members, function(groups)
    local inset = {}
    for _, group in ipairs(lists.pick(far.groups, groups)) do
      table.move(group, 1, #group, #inset + 1, inset)
    end
    return inset
  end)
end

---The land mass with most regions, or the largest of several.
---@param map tw.Map
---@return integer
local function mainland_of(map)
  return lists.order(lists.map(map:land_masses(), function(regions)
    return -#regions - lists.sum(lists.pick(map:areas(), regions)) / math.max(map:area(), 1e-300)
  end))[1]
end

---For each named land mass, one of its regions that was named.
---@param map tw.Map
---@param named table<integer, tw.Point>
---@return table<integer, integer>
local function named_masses(map, named)
  local mass_of, mainland, found = surroundings.masses(map), mainland_of(map), {}
  for region, mass in ipairs(mass_of) do
    if named[region] and mass == mainland then
      check.fail(
        "insets: %s is on the mainland, and only islands can be insets\n"
          .. "  pin it to a cell, or make it an island by removing its neighbours",
        text.quote(map.names[region])
      )
    elseif named[region] and found[mass] and named[found[mass]] ~= named[region] then
      check.fail(
        "insets: %s and %s are on one land mass, which moves as a whole: give them one place",
        text.quote(map.names[found[mass]]),
        text.quote(map.names[region])
      )
    elseif named[region] then
      found[mass] = region
    end
  end
  return found
end

---For each land mass that moves, the named one that it goes with: the nearest in its group of far
---outliers, or else among the islands around it.
---@param map tw.Map
---@param chosen table<integer, integer> by named land mass
---@return table<integer, integer>
local function leaders(map, chosen)
  local masses, group_of, leader_of = map:land_masses(), {}, {}
  for group, regions in ipairs(insets.of(map)) do
    for _, region in ipairs(regions) do
      group_of[region] = group
    end
  end
  local mainland = masses[mainland_of(map)]
  local offshore = lists.map(masses, function(regions)
    return gap(map, regions, mainland)
  end)
  local named = lists.filter(lists.range(#masses), function(mass)
    return chosen[mass] ~= nil
  end)
  for mass, regions in ipairs(masses) do
    local least, group = math.huge, group_of[regions[1]]
    for _, leader in ipairs(named) do
      local apart = gap(map, regions, masses[leader])
      local is_near = #regions <= SMALL * map.count
        and apart < TOGETHER * math.min(offshore[mass], offshore[leader])
      if group then
        is_near = group == group_of[chosen[leader]]
      end
      if mass == leader or is_near and not chosen[mass] and apart < least then
        leader_of[mass], least = leader, apart
      end
    end
  end
  return leader_of
end

---The insets that the user named, and then what is left of the far outliers.
---@param map tw.Map
---@param named table<integer, tw.Point>
---@return tw.Inset[]
local function groups_of(map, named)
  local chosen = named_masses(map, named)
  local leader_of, groups, led_by, taken = leaders(map, chosen), {}, {}, {}
  for region, mass in ipairs(surroundings.masses(map)) do
    local leader = leader_of[mass]
    if leader then
      if not led_by[leader] then
        led_by[leader] = { place = named[chosen[leader]] }
        table.insert(groups, led_by[leader])
      end
      table.insert(led_by[leader], region)
      taken[region] = true
    end
  end
  for _, far in ipairs(insets.of(map)) do
    local left = lists.filter(far, function(region)
      return not taken[region]
    end)
    if #left > 0 then
      table.insert(groups, left)
    end
  end
  return groups
end

---The first of the wishes that names a region of an inset.
---@param list tw.Wish[]
---@param inset tw.Inset
---@return tw.Wish?
local function wish_for(list, inset)
  local members = lists.set(inset)
  return lists.filter(list, function(wish)
    return members[wish.region] or members[wish.other]
  end)[1]
end

---Moves each inset that has a place to beyond that side of the rest, one after another along it.
---@param map tw.Map
---@param far tw.Outliers
---@return (number[]|false)[] matrices
local function moves(map, far)
  local points, reached = map:centroids(), {}
  local matrices = lists.fill(map.count, false) --[[@as (number[]|false)[] ]]
  local middle, size = lists.extent(lists.pick(points, far.rest))
  local placed = lists.filter(far.groups --[[@as tw.Inset[] ]], function(inset)
    return inset.place ~= nil
  end)
  local order = lists.order(lists.map(placed, function(inset)
    return lists.mean(lists.pick(points, inset))[inset.place.y == 0 and "y" or "x"]
  end))
  for _, inset in ipairs(lists.pick(placed, order)) do
    local centre, extent = lists.extent(lists.pick(points, inset))
    local place, to = assert(inset.place), {}
    local room = math.max(extent.x, extent.y) / 2 + map:_width()
    inset.truly = { x = 0, y = 0 }
    for _, axis in ipairs({ "x", "y" }) do
      inset.truly[axis] = 0.5 + (centre[axis] - middle[axis]) / math.max(size[axis], map:_width())
      local share = math.min(math.max(inset.truly[axis], 0), 1) - 0.5
      if place[axis] ~= 0 then
        share = place[axis] / 2
      end
      to[axis] = middle[axis] + share * size[axis] + place[axis] * (far.radius + room)
    end
    local along = place.y == 0 and "y" or "x"
    to[along] = math.max(to[along], (reached[place] or -math.huge) + room)
    reached[place] = to[along] + room
    for _, region in ipairs(inset) do
      matrices[region] = { 1, 0, to.x - centre.x, 0, 1, to.y - centre.y }
    end
  end
  return matrices
end

---The map with the user's insets where they are to be, so that no link across water pulls them
---back. Its outliers are tw.Insets.
---@param map tw.Map
---@param options tw.AutoOptions checked
---@return tw.Map
---@return table<string, boolean>? placed the ids of the regions that have moved
function insets.moved(map, options)
  if not options.insets then
    return map
  end
  local home = map:without_exclaves()
  local named, others = parse(home, options.insets)
  local groups, placed, apart = groups_of(home, named), {}, {}
  local asked = wishes.check(home, tilings.named(options.tile), options.pins)
  for _, inset in ipairs(groups) do
    local wish = wish_for(asked, inset)
    if wish and inset.place then
      wishes.conflict({ wish }, "that island is also given a place as an inset")
    elseif not wish then
      inset.place = inset.place or others
    end
    for _, region in ipairs(inset) do
      placed[home.ids[region]], apart[region] = inset.place and true, true
    end
  end
  if others and #home:_outliers().groups == 0 then
    report.note("insets: this map has no far territories: name any island, as in NAME=bottom-left")
  end
  if not next(placed) then
    return map
  end
  local rest = lists.filter(lists.range(map.count), function(region)
    return not apart[region]
  end)
  local far = { groups = groups, rest = rest, radius = home:_outliers().radius, settled = true }
  return home:_rearranged(moves(home, far), far), placed
end

return insets
