-- Says which tiles tw.polish and tw.steer have moved, and why.
local changes = require("tilewright.layouts.optimiser.changes")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local mend = require("tilewright.layouts.auto.mend")
local wishes = require("tilewright.layouts.constraints.wishes")

---A tile that was moved, or a region that was fitted in.
---@class tw.Move
---@field id string
---@field name string
---@field from? { col: integer, row: integer } not for a new region
---@field to { col: integer, row: integer }
---@field why "new"|"blunder"|"room"|"gap"|"pin"|"group"|"objective"
---@field other? string the id of the region that it made room for, or whose gap it closed
---@field blunder? string the kind that it mended
---@field text string all of that as a sentence

---One step of a polish.
---@class tw.PolishStage
---@field why "new"|"blunder"|"pin"|"group"|"objective"
---@field before (tw.Point|false)[]
---@field after tw.Point[]

local moves = {}

local PURPOSES = {
  new = "to fit in the new regions",
  blunder = "to keep another move from making a blunder",
  pin = "for the pins",
  group = "for the groups",
  objective = "to lower the objective",
}

---For each region, the worst of its blunders that the stage has mended.
---@param task tw.Search
---@param stage tw.PolishStage
---@return table<integer, table>
local function mended_by(task, stage)
  local left, reasons = {}, {}
  for _, case in ipairs((layouts.from_centres(task.map, task.tiling, stage.after):blunders())) do
    left[mend.key(case.kind, case.regions)] = true
  end
  for _, case in ipairs((layouts.from_centres(task.map, task.tiling, stage.before):blunders())) do
    if case.kind ~= "adrift" and not left[mend.key(case.kind, case.regions)] then
      local reason = { why = "blunder", blunder = case.kind, text = "to mend this: " .. case.text }
      for _, region in ipairs(case.regions) do
        reasons[region] = reasons[region] or reason
      end
    end
  end
  return reasons
end

---For each region, a wish of its own that the stage has granted.
---@param task tw.Search
---@param stage tw.PolishStage
---@return table<integer, table>
local function granted_by(task, stage)
  local reasons = {}
  for _, wish in ipairs(wishes.unmet(task.wishes, stage.before, task.tiling)) do
    for region, tile in ipairs(stage.before) do
      local in_the_way = wish.kind == "empty" and changes.same(wish, tile)
      if in_the_way or region == wish.region or region == wish.other then
        reasons[region] = { why = "pin", text = "for a pin: " .. wish.said }
      end
    end
  end
  return reasons
end

---@param tiling tw.Tiling
---@param tile tw.Point
---@return { col: integer, row: integer }
local function cell_of(tiling, tile)
  local col, row = tiling:nearest(tile.x, tile.y)
  return { col = col, row = row }
end

---@param tiling tw.Tiling
---@param tiles (tw.Point|false)[]
---@return fun(tile: tw.Point): integer?
local function holders(tiling, tiles)
  local function key(tile)
    local cell = cell_of(tiling, tile)
    return lists.cell_key(cell.col, cell.row)
  end
  local holder = {}
  for region, tile in ipairs(tiles) do
    if tile then
      holder[key(tile)] = region
    end
  end
  return function(tile)
    return holder[key(tile)]
  end
end

---Why each region moved that did so in a stage.
---@param task tw.Search
---@param stage tw.PolishStage
---@param reasons table<integer, table> which it adds to
local function explain(task, stage, reasons)
  local map, moved, direct = task.map, changes.moved(stage.before, stage.after), {}
  if #moved > 0 and stage.why == "blunder" then
    direct = mended_by(task, stage)
  elseif stage.why == "pin" then
    direct = granted_by(task, stage)
  end
  local chained = stage.why ~= "group" and stage.why ~= "objective"
  local held_by, taken_by = holders(task.tiling, stage.before), holders(task.tiling, stage.after)
  for _, region in ipairs(moved) do
    local from, reason = stage.before[region], { why = stage.why, text = PURPOSES[stage.why] }
    local heir, forerunner = from and taken_by(from), held_by(stage.after[region])
    if direct[region] then
      reason = direct[region]
    elseif chained and heir then
      reason =
        { why = "room", other = map.ids[heir], text = "to make room for " .. map.names[heir] }
    elseif chained and forerunner then
      local words = ("to close the gap that %s left"):format(map.names[forerunner])
      reason = { why = "gap", other = map.ids[forerunner], text = words }
    end
    reasons[region] = direct[region] or reasons[region] or reason
  end
end

---@param task tw.Search
---@param was (tw.Point|false)[]
---@param stages tw.PolishStage[]
---@return tw.Move[] moves in the order of the regions
function moves.list(task, was, stages)
  local tiles, reasons = stages[#stages].after, {}
  for _, stage in ipairs(stages) do
    explain(task, stage, reasons)
  end
  return lists.map(changes.moved(was, tiles), function(region)
    local name, to = task.map.names[region], cell_of(task.tiling, tiles[region])
    local move = { id = task.map.ids[region], name = name, to = to, why = "new" }
    if not was[region] then
      move.text = ("placed %s at %d,%d"):format(name, to.col, to.row)
      return move
    end
    local from, reason = cell_of(task.tiling, was[region]), reasons[region]
    move.from, move.why, move.other, move.blunder = from, reason.why, reason.other, reason.blunder
    local format = "moved %s from %d,%d to %d,%d %s"
    move.text = format:format(name, from.col, from.row, to.col, to.row, reason.text)
    return move
  end)
end

return moves
