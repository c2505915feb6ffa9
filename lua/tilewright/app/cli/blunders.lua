-- Warns of the gross blunders that are left in a layout, each with a pin that mends it.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local objective = require("tilewright.layouts.costs.objective")
local report = require("tilewright.base.report")
local serialise = require("tilewright.base.serialise")
local surroundings = require("tilewright.model.map.surroundings")
local text = require("tilewright.base.text")

local blunders = {}

local MOST_NAMED = 3

---The regions whose places the user chose.
---@param layout tw.Layout
---@param args table
---@return table<integer, boolean>
local function placed(layout, args)
  local regions = {}
  for id in pairs(rawget(layout, "_placed") or {}) do
    regions[layout.map:index(id)] = true
  end
  if rawget(args, "pin") then
    local wishes = require("tilewright.layouts.constraints.wishes")
    for _, wish in ipairs(wishes.check(layout.map, layout.tiles.tiling, args.pin)) do
      if wish.region then
        regions[wish.region] = true
      end
    end
  end
  return regions
end

---A region's name, unless that could mean another region too.
---@param map tw.Map
---@param region integer
---@return string
local function label(map, region)
  local name = map.names[region]
  for other, id in ipairs(map.ids) do
    if name == "" or other ~= region and (id == name or map.names[other] == name) then
      return map.ids[region]
    end
  end
  return name
end

---The row of a pin file that undoes a blunder.
---@param map tw.Map
---@param case tw.Blunder
---@return string[]? row nil for a link between two large land masses, which may never touch
local function pin_for(map, case)
  local region, other = case.regions[1], case.regions[2]
  local mass_of = surroundings.masses(map)
  local crosses = case.kind == "torn" and mass_of[region] ~= mass_of[other]
  if crosses and not objective.islets(map)[region] then
    return nil
  elseif case.kind == "stranger" then
    local nearest = surroundings.of(map).nearest
    other = nearest[(region - 1) * (#nearest // map.count) + 1]
  end
  return { label(map, region), case.way or "touches", label(map, other) }
end

---@param map tw.Map
---@param cases tw.Blunder[]
---@param pins string? the user's pin file
---@return string
local function advice(map, cases, pins)
  local rows = { { "id", "relation", "other" } }
  for _, case in ipairs(cases) do
    rows[#rows + 1] = pin_for(map, case)
  end
  if #rows == 1 then
    return "to move a whole land mass, change its cells in a saved layout, and draw that with --layout"
  end
  local how = "save these lines as pins.csv, and add --pin pins.csv"
  if pins then
    how = ("add these rows, with their columns, to %s"):format(pins)
  end
  local lines = serialise.csv(rows):gsub("\r?\n$", ""):gsub("\r?\n", "\n    ")
  return ("to mend that, %s:\n    %s"):format(how, lines)
end

---Warns of a few gross blunders, with the rows of a pin file that mend them.
---@param layout tw.Layout
---@param args table with flags.tiles
---@usage tw.command.warn_of_blunders(layout, args)
function blunders.warn(layout, args)
  check.value("tw.command.warn_of_blunders: the first argument", layout, "tw.Layout")
  check.value("tw.command.warn_of_blunders: the second argument", args, "table")
  local map, excused = layout.map, placed(layout, args)
  local groups = rawget(args, "gaps") and map:texts(args.group)
  local cases = {}
  for _, case in ipairs((layout:blunders())) do
    local region, other = case.regions[1], case.regions[2]
    local parted = groups and groups[region] ~= groups[other]
    if case.gross and not (excused[region] or excused[other] or parted) then
      cases[#cases + 1], excused[region] = case, true
    end
  end
  if #cases == 0 then
    return
  end
  local verb, named = #cases == 1 and "is" or "are", table.move(cases, 1, MOST_NAMED, 1, {})
  local lines = lists.field(named, "text")
  if #cases > #named then
    lines[#lines + 1] = ("and %d more, which tilewright measure lists"):format(#cases - #named)
  end
  lines[#lines + 1] = advice(map, named, rawget(args, "pin"))
  report.warn(
    "%s %s out of place:\n  %s",
    text.count(#cases, "region"),
    verb,
    table.concat(lines, "\n  ")
  )
end

return blunders
