-- Mosaics: shapes that touch, each redrawn as one piece of a given number of tiles.
local base = require("tilewright.native.base")
local board = require("tilewright.layouts.optimiser.board")
local compact = require("tilewright.layouts.compact")
local core = require("tilewright.native.mosaic")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local reshape = require("tilewright.native.reshape").reshape
local set = require("tilewright.model.tiles.set")
local text = require("tilewright.base.text")

---@class tw.Contact: { [integer]: integer } two parts
---@field length number of their border; 0 if they only come close
---@field middle tw.Point

---@class tw.MosaicTask
---@field shapes tw.Shapes in units of about a tile
---@field counts integer[]
---@field parents integer[]
---@field contacts tw.Contact[]
---@field shift tw.Point
---@field seed integer

---Tiles, part by part.
---@class tw.MosaicResult: { [integer]: tw.Point }
---@field part_of integer[]
---@field lost tw.Contact[] the contacts that could not be kept

local mosaic = {}

---In squared tile widths from a guide: for each side between two parts, for each touch between parts
---that had none, and for the perimeter.
local SEAMS, STRANGERS, ROUGH, HEAT = 0.6, 1.5, 0.5, 0.6

---Which parts touch, and where. Parts that the links join but no border does meet halfway.
---@param shapes tw.Shapes
---@param links integer[] { a1, b1, ... }: pairs of parts with neighbours in them
---@param tolerance number borders may be this far apart
---@return tw.Contact[]
function mosaic.contacts(shapes, links, tolerance)
  local contacts, contact_of, flat = {}, {}, {}
  local centres, areas = geometry.moments(shapes)
  local function key(a, b)
    return math.min(a, b) * (#shapes + 1) + math.max(a, b)
  end
  local linked = {}
  for k = 2, #links, 2 do
    linked[key(links[k - 1], links[k])] = true
  end
  local touching, lengths, middles = geometry.borders(shapes, tolerance, true)
  for k, length in ipairs(lengths) do
    local a, b = touching[2 * k - 1], touching[2 * k]
    contacts[k] = {
      a,
      b,
      length = linked[key(a, b)] and length > 3 * tolerance and length or 0,
      middle = middles[k],
    }
    contact_of[key(a, b)] = contacts[k]
    table.move({ a, b }, 1, contacts[k].length > 0 and 2 or 0, #flat + 1, flat)
  end
  local piece, leader = base.pieces(#shapes, flat), {}
  local function find(number)
    return leader[number] and find(leader[number]) or number
  end
  for k = 2, #links, 2 do
    local a, b = links[k - 1], links[k]
    if find(piece[a]) ~= find(piece[b]) then
      leader[find(piece[a])] = find(piece[b])
      local contact = contact_of[key(a, b)]
      if not contact then
        contact = {
          a,
          b,
          middle = lists.mean({ centres[a], centres[b] }, { areas[b] ^ 0.5, areas[a] ^ 0.5 }),
        }
        contacts[#contacts + 1], contact_of[key(a, b)] = contact, contact
      end
      contact.length = tolerance
    end
  end
  return contacts
end

---@param task tw.MosaicTask
---@param values? integer[] one for each part, which is by default its number
---@return integer[] values for each tile, that of its part
local function parts_in_turn(task, values)
  return base.pack(values or lists.range(#task.counts), task.counts)
end

---The last resort, which cannot fail: the parts follow each other along a path through a grid.
---@param task tw.MosaicTask
---@param guides tw.Point[]
---@param tiling tw.Tiling
---@return tw.Point[]
local function along_a_walk(task, guides, tiling)
  local grid, middle = compact.fit(tiling, #guides, guides), lists.mean(guides)
  local walk, part_of, tiles =
    compact.walk(tiling, grid.grid[1], grid.grid[2]), parts_in_turn(task), {}
  local turns = lists.order(lists.map(part_of, function(part)
    return task.parents[part] * #task.counts + part
  end))
  if not walk then
    walk = compact.spiral(tiling, #guides)
    grid = set.new(tiling, walk)
  end
  local own = lists.mean(grid.cells)
  for rank, unit in ipairs(turns) do
    tiles[unit] = grid.cells[grid:index(walk[rank].col, walk[rank].row)]
  end
  tiles.guides = lists.move(guides, middle, own, 1)
  return tiles
end

---Tiles near given points, part by part. Counts are exact, and parts connected. With `fixed` the
---points are the tiles, and stay as they are if that fails.
---@param tasks { guides: tw.Point[], counts: integer[], parents: integer[], seed: integer, fixed?: boolean }[]
---@param tiling tw.Tiling
---@return { tiles: tw.Point[], part_of: integer[] }[]
function mosaic.near_guides(tasks, tiling)
  local results = core.guided(tasks, tiling)
  return lists.fill(#tasks, function(i)
    local task, tiles = tasks[i], results[i]
    if not tiles.connected and task.fixed then
      tiles = task.guides
    elseif not tiles.connected then
      tiles = along_a_walk(task, task.guides, tiling)
      local move =
        lists.move({ lists.mean(task.guides) }, lists.mean(tiles), { x = 0, y = 0 }, 1)[1]
      tiles = lists.move(tiles, { x = 0, y = 0 }, board.translation(tiling, move.x, move.y), 1)
    end
    return { tiles = tiles, part_of = parts_in_turn(task) }
  end)
end

---Annealing draws each tile to its guide, and trades some of that for the right contacts.
---@param task tw.MosaicTask
---@param tiles tw.Point[]|{ guides: tw.Point[] }
---@return table problem
local function mending(task, tiles)
  local longest = 1e-9
  for _, contact in ipairs(task.contacts) do
    longest = math.max(longest, contact.length)
  end
  return {
    tiles = tiles,
    layers = {
      base.pack({ 1 }, { #tiles }),
      parts_in_turn(task, task.parents),
      parts_in_turn(task),
    },
    guides = tiles.guides,
    contacts = lists.map(task.contacts, function(contact)
      return {
        contact[1],
        contact[2],
        weight = contact.length > 0 and 8 * (1 + 2 * contact.length / longest) or 0,
      }
    end),
    seams = SEAMS,
    strangers = STRANGERS,
    weights = { rough = ROUGH / math.sqrt(#tiles) },
    steps = 60 * #tiles + 300 * #task.contacts,
    first_heat = HEAT,
    last_heat = 0.1,
    seed = task.seed,
  }
end

---Makes the mosaics in parallel. Counts are always exact, and parts connected.
---@param tasks tw.MosaicTask[]
---@param tiling tw.Tiling
---@return tw.MosaicResult[]
function mosaic.many(tasks, tiling)
  local rough = core.mosaic(
    lists.map(tasks, function(task)
      local binding = {}
      for _, contact in ipairs(task.contacts) do
        binding[#binding + 1] = contact.length > 0 and contact or nil
      end
      return {
        shapes = task.shapes,
        counts = task.counts,
        parents = task.parents,
        contacts = binding,
        shift = task.shift,
        seed = task.seed,
      }
    end),
    tiling
  )
  local results = lists.fill(#tasks, function(i)
    return rough[i].connected and rough[i] or along_a_walk(tasks[i], rough[i].guides, tiling)
  end)
  results = reshape(
    lists.fill(#tasks, function(i)
      return mending(tasks[i], results[i])
    end),
    tiling
  )
  for i, tiles in ipairs(results) do
    tiles.part_of = parts_in_turn(tasks[i])
    tiles.lost = {}
    for k, contact in ipairs(tasks[i].contacts) do
      tiles.lost[#tiles.lost + 1] = contact.length > 0 and not tiles.kept[k] and contact or nil
    end
  end
  return results
end

---@param lost tw.Contact[]
---@param names string[] of the parts
---@return string? nil if none was lost
function mosaic.describe_loss(lost, names)
  local pairs_lost = lists.map(lost, function(contact)
    return names[contact[1]] .. " with " .. names[contact[2]]
  end)
  return lost[1]
    and ("%s could not be kept: %s"):format(text.count(#lost, "contact"), text.list(pairs_lost, 3))
end

return mosaic
