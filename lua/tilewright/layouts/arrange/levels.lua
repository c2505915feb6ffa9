-- The levels of a hierarchy: checks them, and arranges one zone's members as a level says.
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.arrange.options")
local hybrid = require("tilewright.layouts.arrange.hybrid")
local lists = require("tilewright.base.lists")
local totals = require("tilewright.layouts.arrange.totals")

---@class tw.CheckedLevel: tw.Level
---@field profile? tw.ProfileColumn[] of its value

---A zone, or the whole map, as an arranger sees it.
---@class tw.ParentZone
---@field name string with the names of the zones around it; "" for the whole map
---@field map tw.Map its regions
---@field parent? tw.ParentZone

---@class tw.ArrangerContext
---@field parent tw.ParentZone whose zones or regions are being arranged
---@field members? tw.Map[] the regions of each zone, unless regions are being arranged

---@alias tw.Arranger fun(map: tw.Map, tiles: tw.Tiles, options: tw.ArrangeOptions, context: tw.ArrangerContext): tw.Layout

local levels = {}

---These leave zones where they are.
local IN_PLACE = lists.set({ "shrink", "outline" })

local NAMES = { [hybrid.spatial] = "spatial", [hybrid.data] = "data", [hybrid.hybrid] = "hybrid" }

---@param where string
---@param level tw.Level
---@param is_last boolean
local function check_sense(where, level, is_last)
  if not level.by and not is_last then
    check.fail("%s needs `by`: only the last level arranges the regions themselves", where)
  elseif not level.by and IN_PLACE[level.arrange] then
    check.fail("%s needs `by`: %q is for zones", where, level.arrange)
  elseif not level.by and level.gaps then
    check.fail("%s needs `by`: `gaps` lie between zones", where)
  elseif level.slack and IN_PLACE[level.arrange] then
    check.fail("%s: %q takes no `slack`", where, level.arrange)
  elseif
    not level.value and (level.slack or level.arrange == "data" or level.arrange == "hybrid")
  then
    check.fail("%s needs a `value` to arrange by", where)
  end
end

---Checked levels, the last of which is that of the regions. A `value` serves every level that has
---none of its own.
---@param map tw.Map
---@param given tw.Level[]
---@return tw.CheckedLevel[]
---@return tw.Source? value of the innermost level that names one
function levels.check(map, given)
  local list, value = {}, nil
  check.value("tw.arrange.hierarchy: the levels", given, "table")
  if check.keys(given)[1] then
    check.fail(
      "tw.arrange.hierarchy takes a list of levels: put %q inside one",
      check.keys(given)[1]
    )
  end
  for depth, level in ipairs(given) do
    list[depth] = check.options("level " .. depth, level, declared.level)
    list[depth].arrange = NAMES[check.unwrapped(level.arrange)] or list[depth].arrange
    if level.value then
      value = level.value
      hybrid.check_values(map, value)
    end
  end
  if #list == 0 or list[#list].by then
    list[#list + 1] = check.options("the last level", {}, declared.level)
  end
  for depth, level in ipairs(list) do
    level.value = level.value or value
    level.profile = level.value and map:profile(level.value)
    check_sense("level " .. depth, level, depth == #list)
    totals.check("level " .. depth, map, level)
  end
  return list, value
end

---For each level of zones, each region's zone there, with those around it.
---@param map tw.Map
---@param list tw.Level[]
---@return string[][]
function levels.paths(map, list)
  local paths = {}
  for depth = 1, #list - 1 do
    local keys, above = map:texts(list[depth].by), paths[depth - 1]
    paths[depth] = lists.fill(map.count, function(region)
      return (above and above[region] or "") .. "\0" .. keys[region]
    end)
  end
  return paths
end

---Whether regions that share an inner key always share the outer one.
---@param inner string[]
---@param outer string[]
---@return boolean
local function nests(inner, outer)
  local outer_of = {}
  for region, key in ipairs(inner) do
    outer_of[key] = outer_of[key] or outer[region]
    if outer_of[key] ~= outer[region] then
      return false
    end
  end
  return true
end

---Keeps a group in one piece, as one more level of zones.
---@param map tw.Map
---@param list tw.Level[] checked; it is changed
---@param group tw.Source
function levels.add_group(map, list, group)
  local keys, paths, depth = map:texts(group), levels.paths(map, list), 1
  while paths[depth] and nests(keys, paths[depth]) do
    if nests(paths[depth], keys) then
      return
    end
    depth = depth + 1
  end
  if paths[depth] and not nests(paths[depth], keys) then
    check.fail(
      "the groups cut across the zones of level %d, so both cannot stay whole\n  choose groups that lie within zones, or are made of them",
      depth
    )
  end
  table.insert(
    list,
    depth,
    check.options("the group", { by = keys, arrange = "shrink" }, declared.level)
  )
end

---@param map tw.Map the whole map
---@param zone tw.Zone
---@return tw.ParentZone
local function as_parent(map, zone)
  local parent = zone.parent and as_parent(map, zone.parent)
  return { name = zone.name, map = totals.members(map, zone), parent = parent }
end

---@param map tw.Map the whole map
---@param zone tw.Zone
---@param children? tw.Zone[]
---@return tw.ArrangerContext
function levels.context(map, zone, children)
  local members = children
    and lists.map(children, function(child)
      return totals.members(map, child)
    end)
  return { parent = as_parent(map, zone), members = members }
end

---@param level tw.Level
---@param map tw.Map the zones within one zone, or its regions
---@param tiles tw.Tiles
---@param given { value?: table, importance?: number[], context: fun(): tw.ArrangerContext }
---@return integer[] tile_of
function levels.arrange(level, map, tiles, given)
  local options = {
    value = given.value,
    slack = level.slack,
    -- There are many small zones, and their few layouts need less search than a whole map's.
    swaps = level.swaps or map.count * math.min(25000, 500 * map.count),
    restarts = level.restarts,
    seed = level.seed,
    heat = level.heat,
    importance = given.importance,
  }
  if type(level.arrange) == "string" then
    local from = level.arrange == "hybrid" and level.from or level.arrange
    return hybrid.arrange(map, tiles, from, options).tile_of
  end
  local layout = check.value(
    "what a level's `arrange` returns",
    level.arrange(map, tiles, options, given.context()),
    "tw.Layout"
  )
  local fits, tile_of = layout.tiles == tiles and layout.map.count == map.count, {}
  for region, id in ipairs(map.ids) do -- the layout's map may be in another order
    tile_of[region] = layout.tile_of[layout.map:index(id)]
    fits = fits and tile_of[region] ~= nil
  end
  if not fits then
    check.fail(
      "a level's `arrange` must return a layout of the map and the tiles that it was given"
    )
  end
  return tile_of
end

return levels
