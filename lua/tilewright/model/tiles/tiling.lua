-- tw.tiling: the built-in tilings, the user's, and either with wider tiles.
local block = require("tilewright.model.tiles.block")
local check = require("tilewright.base.check")
local definition = require("tilewright.model.tiles.definition")
local derive = require("tilewright.model.tiles.derive")
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")
local text = require("tilewright.base.text")
local unit = require("tilewright.model.tiles.unit")

---A built-in tiling's name, a `.lua` or `.json` file that defines one, or what tw.tiling returns.
---@alias tw.TileOption string|tw.Tiling

local tilings = {}

---Each has a file in builtin/, which returns a tw.Block or a tw.TilingDefinition.
tilings.names = { "square", "hex", "hex-flat", "brick", "triangle", "triangle-side" }

---The rule for a `tile` option, which tilings.named then resolves.
---@type tw.Rule
tilings.rule = { "string|tw.Tiling", default = "square" }

---There is one of each tiling, so that `==` compares them.
---@type table<string, tw.Tiling>
local created = {}

---The block at a size at which tiles that share a side are 1 apart on average.
---@param where string
---@param given tw.TilingDefinition checked
---@return tw.Block
local function block_of(where, given)
  local polygons = lists.map(given.polygons, definition.points)
  local rough = block.of(
    ("the %s tiling"):format(given.name),
    unit.joined(where, definition.points(given.periods), polygons)
  )
  local sum, count = 0, 0
  for _, cell in ipairs(derive(rough, { name = given.name }).cells) do
    for _, step in ipairs(cell.sides) do
      sum, count = sum + math.sqrt(step.x ^ 2 + step.y ^ 2), count + 1
    end
  end
  return block.scaled(rough, count / sum, count / sum)
end

---@param where string
---@param name any
---@return tw.Tiling
function tilings.built_in(where, name)
  check.value(where, name, { "string", required = true, choices = tilings.names })
  if not created[name] then
    local given = require("tilewright.model.tiles.builtin." .. name)
    if given.polygons then
      given = block_of(name, definition.checked(name, given))
    end
    created[name] = derive(given, { name = name })
  end
  return created[name]
end

---The same cells with another aspect.
---@param tiling tw.Tiling
---@param aspect number? nil keeps its own
---@return tw.Tiling
function tilings.widened(tiling, aspect)
  local regular = tiling._regular
  if not aspect then
    return tiling
  elseif aspect == 1 then
    return regular
  end
  local key = ("%p %s"):format(regular, text.exact(aspect))
  if not created[key] then
    local stretch = { x = math.sqrt(aspect), y = 1 / math.sqrt(aspect) }
    local wide = block.scaled(regular._block, stretch.x, stretch.y)
    wide.room = { regular.room.x * stretch.x, regular.room.y * stretch.y }
    created[key] = derive(wide, {
      name = regular.name,
      aspect = aspect,
      _stretch = stretch,
      _regular = regular,
      _definition = regular._definition,
    })
  end
  return created[key]
end

---@param where string
---@param given any a tw.TilingDefinition, unchecked
---@return tw.Tiling
function tilings.defined(where, given)
  local checked = definition.checked(where, given)
  if lists.index(tilings.names, checked.name) then
    check.fail("%s: %s is a built-in tiling: choose another name", where, text.quote(checked.name))
  end
  local aspect = checked.aspect
  checked.aspect = nil
  local key = serialise.json(checked)
  created[key] = created[key]
    or derive(block_of(where, checked), { name = checked.name, _definition = checked })
  return tilings.widened(created[key], aspect)
end

---@param argument string what a message calls it
---@param which any
---@return tw.Tiling
function tilings.resolved(argument, which)
  which = check.value(argument, which, { "string|table|tw.Tiling", default = "square" })
  local where = "tw.tiling"
  if type(which) == "string" and not definition.is_file(which) then
    return tilings.built_in(argument, which)
  elseif type(which) == "string" then
    where, which = which, definition.read(which)
  end
  if check.kind(which) == "tw.Tiling" then
    return which
  end
  return tilings.defined(where, which)
end

---A tiling, for any `tile` option: one of tw.tiles.tilings, or your own.
---@param which? tw.TileOption|tw.TilingDefinition "square" by default
---@param options? { aspect?: number } from 0.25 to 4: 2 turns a square into a rectangle twice as wide as high
---@return tw.Tiling
---@usage tw.tiles.compact(map, { tile = tw.tiling("brick", { aspect = 1.5 }) })
function tilings.named(which, options)
  options = check.options("tw.tiling", options, { aspect = definition.ASPECT })
  return tilings.widened(tilings.resolved("the tiling", which), options.aspect)
end

return tilings
