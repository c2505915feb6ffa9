-- The last steps of a search with moving tiles.
local board = require("tilewright.layouts.optimiser.board")
local check = require("tilewright.base.check")
local grant = require("tilewright.layouts.constraints.grant")
local groups = require("tilewright.layouts.constraints.groups")
local layouts = require("tilewright.model.layout")
local text = require("tilewright.base.text")

local finish = {}

---The tiles with gaps between their groups.
---@param task tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
function finish.spread(task, tiles)
  return board.at_origin(board.spread(tiles, task.tiling, task.keys), task.tiling)
end

---The tiles with their gaps and wishes.
---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Point[]
function finish.granted(own, tiles)
  if own.options.gaps then
    tiles = finish.spread(own, tiles)
  end
  return grant.moving(own, tiles)
end

---@param own tw.Search
---@param tiles tw.Point[]
---@return tw.Layout
function finish.layout(own, tiles)
  local layout = layouts.from_centres(own.map, own.tiling, tiles)
  local _, split = board.gather(tiles, own.tiling, own.keys or own.map.ids, own.options.seed)
  if #split > 0 then
    check.fail(
      "these tiles cannot hold %s in one piece: %s\n  choose another method, or fewer wishes",
      text.count(#split, "group"),
      text.list(split)
    )
  elseif own.keys then
    groups.report_splits(layout, own.keys)
  end
  return layout
end

return finish
