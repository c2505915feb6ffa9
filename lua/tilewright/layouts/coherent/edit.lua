-- tw.steps.edit_mosaic: changes a mosaic by hand, as the pipeline of Meulemans et al. allows.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local parts = require("tilewright.layouts.coherent.parts")
local report = require("tilewright.base.report")
local set = require("tilewright.model.tiles.set")
local text = require("tilewright.base.text")

---A tile's move. Points are in the draft's coordinates, with y upwards, and mean their nearest cell.
---@class tw.MosaicMove
---@field from string|tw.Point the tile, or the id or name of the region that had it before any move
---@field to? tw.Point where it goes
---@field by? tw.Point or how far

local WHERE = "tw.steps.edit_mosaic"
local MOVE = { from = { "string|table", required = true }, to = "table", by = "table" }
local COORDINATE = { "number", default = 0, min = -1e6, max = 1e6 }

---@param where string
---@param point table
---@return tw.Point
local function checked_point(where, point)
  if not (point.x or point.y) then
    check.fail("%s must be a point, such as { x = 1, y = 0 }", where)
  end
  return {
    x = check.value(where .. ": x", point.x, COORDINATE),
    y = check.value(where .. ": y", point.y, COORDINATE),
  }
end

---@param where string
---@param draft tw.Draft
---@param from string|tw.Point
---@return tw.Point
local function start_of(where, draft, from)
  if type(from) == "table" then
    return checked_point(where .. ": from", from)
  elseif not draft.placed then
    check.fail(
      "%s: no region has a tile yet: give a point, or call tw.steps.assign_parts first",
      where
    )
  end
  local site = lists.index(draft.regions, draft.map:region(from --[[@as string]]).index)
  if not site then
    check.fail("%s: %s lies on another land mass than this draft", where, text.quote(from))
  end
  return draft.placed[site]
end

---@param draft tw.Draft
---@param moves tw.MosaicMove[]
---@return tw.Point[] tiles after the moves, in the order of the draft's
local function moved_tiles(draft, moves)
  local tiling = draft.tiling --[[@as tw.Tiling]]
  local tiles, tile_at = {}, {}
  local function cell_at(point)
    return lists.cell_key(tiling:nearest(point.x, point.y))
  end
  for i, tile in ipairs(draft.tiles) do
    tiles[i], tile_at[cell_at(tile)] = tile, i
  end
  for k, given in ipairs(moves) do
    local where = ("%s: move %d"):format(WHERE, k)
    local move = check.options(where, given, MOVE)
    if (move.to == nil) == (move.by == nil) then
      check.fail("%s needs either `to` or `by`", where)
    end
    local from = start_of(where, draft, move.from)
    local tile = tile_at[cell_at(from)]
    if not tile then
      check.fail("%s: there is no tile at x = %g, y = %g", where, from.x, from.y)
    end
    local to = checked_point(where .. (move.to and ": to" or ": by"), move.to or move.by)
    if move.by then
      to = { x = tiles[tile].x + to.x, y = tiles[tile].y + to.y }
    end
    local other = tile_at[cell_at(to)]
    if other then
      tiles[other] = tiles[tile]
    end
    local x, y = tiling:centre(tiling:nearest(to.x, to.y))
    tiles[tile] = { x = x, y = y }
    tile_at[cell_at(from)], tile_at[cell_at(to)] = other, tile
  end
  return tiles
end

---@param draft tw.Draft
---@param tiles tw.Point[]
---@return integer[] sides { a1, b1, ... }: the pairs of these tiles that share one
local function sides_of(draft, tiles)
  ---@diagnostic disable-next-line: invisible
  return set.at_centres(draft.tiling, tiles):_pairs()
end

---@param draft tw.Draft
---@param sides integer[]
local function check_connected(draft, sides)
  local part_of = draft.tile_parts --[[@as integer[] ]]
  local inner = {}
  for k = 2, #sides, 2 do
    if part_of[sides[k - 1]] == part_of[sides[k]] then
      table.move(sides, k - 1, k, #inner + 1, inner)
    end
  end
  local piece_of, first_piece = base.pieces(#part_of, inner), {}
  for tile, part in ipairs(part_of) do
    first_piece[part] = first_piece[part] or piece_of[tile]
    if first_piece[part] ~= piece_of[tile] then
      check.fail(
        "%s: the moves break %s into pieces: each tile must share a side with its part",
        WHERE,
        parts.names(draft)[part]
      )
    end
  end
  piece_of = base.pieces(#part_of, sides)
  for tile, part in ipairs(part_of) do
    if piece_of[tile] ~= piece_of[1] then
      local names = parts.names(draft)
      check.fail(
        "%s: the moves cut %s off from %s: the mosaic must stay in one piece",
        WHERE,
        names[part],
        names[part_of[1]]
      )
    end
  end
end

---@param draft tw.Draft
---@param sides integer[]
---@return table<string, boolean> contacts between parts, in words
local function contacts_of(draft, sides)
  local names, contacts = parts.names(draft), {}
  for k = 2, #sides, 2 do
    local a, b = draft.tile_parts[sides[k - 1]], draft.tile_parts[sides[k]]
    if a ~= b then
      contacts[names[math.min(a, b)] .. " and " .. names[math.max(a, b)]] = true
    end
  end
  return contacts
end

---Moves tiles of a mosaic, each with its part, and assigns the regions again. A tile that moves onto
---another changes places with it. Each part, and the whole, must end in one piece.
---@param draft tw.Draft that has a mosaic
---@param moves tw.MosaicMove[] in turn
---@return tw.Draft
---@usage tw.steps.edit_mosaic(tw.candidates.coherent(map, { limit = 1 })[1].drafts[1], { { from = "Texas", by = { x = 1 } } })
return function(draft, moves)
  check.value(WHERE .. ": the first argument", draft, "tw.Draft")
  lands.check_drafts(WHERE, { draft }, "tile_parts", "tw.steps.mosaic")
  lands.check_drafts(WHERE, { draft }, "tiling", "tw.steps.mosaic")
  if rawget(check.value(WHERE .. ": the moves", moves, "table"), "from") then
    check.fail("%s takes a list of moves: put braces around this one", WHERE)
  end
  local tiles = moved_tiles(draft, moves)
  local sides = sides_of(draft, tiles)
  check_connected(draft, sides)
  local kept = contacts_of(draft, sides)
  for _, contact in ipairs(check.keys(contacts_of(draft, sides_of(draft, draft.tiles)))) do
    if not kept[contact] then
      report.note("after the moves, %s no longer touch", contact)
    end
  end
  -- An assignment has squeezed the sites onto the old tiles, and flat where those were one row.
  local sites = draft.placed and draft.before or draft.sites
  local edited = lands.change(draft, { tiles = tiles, sites = sites, problem = false })
  return parts.assign({ edited }, { align = draft.options.align })[1]
end
