-- The table of methods. tw.candidates, tw.tiles, --method with its flags, completion and the
-- reference are all made from it.

---What the module `tilewright.layouts.NAME` returns. Every command loads it for its flags, so it
---requires its steps only when it makes drafts.
---@class tw.Method
---@field about string for the reference
---@field example string options to show there, as Lua
---@field class string of its options, such as "tw.SnakeOptions"
---@field options table<string, tw.Option> with those of methods/options.lua
---@field drafts fun(land: tw.Draft, options: table): tw.Draft[] assigned drafts of one land mass
---@field ranking string whose criteria rank them: see methods/ranking.lua
---@field weights? table<string, number> of any criteria, where they differ from that ranking's

local catalogue = {}

---The methods that have candidates.
catalogue.NAMES = {
  "centroid",
  "snake",
  "coherent",
}

---With the two that give one layout, and are written as functions of tw.tiles.
catalogue.ALL_NAMES = { "auto", "compact", table.unpack(catalogue.NAMES) }

---@param name string
---@return tw.Method
function catalogue.method(name)
  return (require("tilewright.layouts." .. name))
end

local CANDIDATES_COMMENT = [[
{about}
@param map tw.Map
@param options? {class}
@return tw.Candidates
@usage tw.candidates.{name}(map, {example})]]

local TILES_COMMENT = [[
The tiles of the {name} method's best candidate. They remember its layout, which tw.arrange.spatial gives back.
@param map tw.Map
@param options? {class}
@return tw.Tiles
@usage tw.arrange.spatial(map, tw.tiles.{name}(map, { tile = "hex", limit = 4 }))]]

---What the reference would find above the methods' functions, if they were written out.
---@return table<string, string> comments by the function's public name
function catalogue.comments()
  local comments = {}
  for _, name in ipairs(catalogue.NAMES) do
    local method = catalogue.method(name)
    local words =
      { name = name, about = method.about, class = method.class, example = method.example }
    comments["tw.candidates." .. name] = CANDIDATES_COMMENT:gsub("{(%a+)}", words)
    comments["tw.tiles." .. name] = TILES_COMMENT:gsub("{(%a+)}", words)
  end
  return comments
end

return catalogue
