-- The public API, as the comments above its functions describe it. help(), completion, the editors'
-- definitions and the manual's reference pages are all made from this.
local catalogue = require("tilewright.layouts.methods.catalogue")
local check = require("tilewright.base.check")
local comments = require("tilewright.app.help.comments")
local tw = require("tilewright")

---@class tw.Field
---@field name string
---@field type string
---@field about string
---@field optional boolean
---@field option? tw.Option if it was declared as one

---@class tw.Entry a function, a class or an alias
---@field name string
---@field about string
---@field lines string[] its comment, without private fields
---@field fields tw.Field[] or parameters
---@field returns string[]
---@field parents string[]
---@field usage? string
---@field alias? string
---@field value? function
---@field class? string of a method

local reference = {}

---Each class with methods: its module, and what the examples call one.
local CLASSES = {
  { "tw.Table", "model.table", "rows" },
  { "tw.Map", "model.map", "map" },
  { "tw.Tiling", "model.tiles.tiling", "tiling" },
  { "tw.Tiles", "model.tiles.set", "tiles" },
  { "tw.Layout", "model.layout", "layout" },
  { "tw.Cost", "layouts.costs", "cost" },
  { "tw.Candidates", "layouts.methods", "found" },
  { "tw.Candidate", "layouts.methods", "candidate" },
  { "tw.Colouring", "figure.colour", "colouring" },
  { "tw.Figure", "figure", "figure" },
  { "tw.AreaTree", "model.areas.tree", "tree" },
  { "tw.Animation", "output.motion.animation", "animation" },
  { "tw.Task", "base.progress", "task" },
}

---What the examples take as given.
reference.GIVEN = [[
map = tw.read(tw.sample("us-states.shp")):join(tw.sample("us-states.csv"))
rows = tw.table(tw.sample("us-states.csv"))
tiles = tw.tiles.compact(map, { tile = "hex" })
layout = tw.arrange.spatial(map, tiles)
figure = tw.figure({ width = 400, tw.draw.tiles(layout) })
found = tw.candidates.centroid(map, { limit = 6 })
draft = tw.steps.lands(map)[1]
tree = tw.area_tree(map, { values = { "low", "high" } })
flags = tw.command.flags
shapes = map:shapes()
core = {}
for _, name in ipairs({ "geometry", "layout", "anneal", "render" }) do
  core[name] = require("tilewright.core." .. name)
end
args = tw.params({ flags.map, flags.tiles, flags.picture, flags.output }, { tw.sample("us-states.shp") })]]

---A type ends at the first space outside brackets that follows no colon or comma.
---@param words string
---@param ending? string the character that ends it instead
---@return string type
---@return string rest
local function typed(words, ending)
  local depth = 0
  for at, character in words:gmatch("()(.)") do
    depth = depth + (character:find("[({<%[]") and 1 or character:find("[)}>%]]") and -1 or 0)
    if
      character == (ending or " ")
      and depth == 0
      and not words:sub(at - 1, at - 1):find("[:,]")
    then
      return words:sub(1, at - 1), words:sub(at + 1)
    end
  end
  return words, ""
end

---@param comment string
---@return tw.Entry
local function parsed(comment)
  local entry, about = { lines = {}, fields = {}, returns = {}, parents = {} }, {}
  for line in comment:gmatch("[^\n]+") do
    local tag, rest = line:match("^@(%a+) ?(.*)")
    local name, optional, remainder = (rest or ""):match("^([%w_.]+)(%??):? ?(.*)")
    if (tag == "param" or tag == "field") and name and name ~= "package" then
      local kind, words = typed(remainder)
      table.insert(
        entry.fields,
        { name = name, optional = optional == "?", type = kind, about = words }
      )
    elseif tag == "class" then
      entry.name = name
      for parent in
        (rest:find("^[%w_.]+: ") and typed(remainder):gsub("%b{}", "") or ""):gmatch("tw%.%w+")
      do
        table.insert(entry.parents, parent)
      end
    elseif tag == "alias" then
      entry.name, entry.alias = name, remainder
    elseif tag == "return" then
      table.insert(entry.returns, (typed(rest)))
    end
    entry.usage, about[#about + 1] = tag == "usage" and rest or entry.usage, not tag and line or nil
    table.insert(entry.lines, name ~= "package" and line or nil)
  end
  entry.about = table.concat(about, " ")
  return entry
end

---@type table<string, tw.Entry>
reference.types = {}
for _, file in pairs(comments) do
  for _, comment in pairs(file) do
    local entry = (comment:find("@class ") or comment:find("@alias ")) and parsed(comment)
    if entry then
      reference.types[entry.name] = entry
    end
  end
end

---@type tw.Entry[]|table<string|function, tw.Entry>
reference.entries = {}

local method_comments = catalogue.comments()

---@param name string
---@param value function
---@param class? string
local function add(name, value, class)
  local where = debug.getinfo(check.unwrapped(value), "S")
  local entry =
    parsed(method_comments[name] or comments[where.source:sub(2)][where.linedefined] or "")
  entry.name, entry.value, entry.class = name, value, class
  table.insert(reference.entries, entry)
  reference.entries[name], reference.entries[value] = entry, entry
end

---@param prefix string
---@param module table
local function add_all(prefix, module)
  local names = {}
  for name in pairs(module) do
    names[name] = true
  end
  for _, name in ipairs(check.keys(names)) do
    if type(module[name]) == "function" then
      add(prefix .. name, module[name])
    elseif type(module[name]) == "table" and module == tw then
      add_all(prefix .. name .. ".", module[name])
    end
  end
end
add_all("tw.", tw)

---The modules of primitives, in order and by name.
---@type string[]|table<string, table>
reference.modules = { "core.geometry", "core.layout", "core.anneal", "core.render" }
for _, name in ipairs(reference.modules) do
  reference.modules[name] = require("tilewright." .. name)
  add_all(name .. ".", reference.modules[name])
end

for _, class in ipairs(CLASSES) do
  require("tilewright." .. class[2])
  for _, name in ipairs(check.method_names(class[1])) do
    add(class[3] .. ":" .. name, check.methods[class[1]][name], class[1])
  end
end

-- Each module has declared its options by now.
require("tilewright.app.help.options")(reference.types)

---@param value any a function, or its name with or without "tw." or "core."
---@return tw.Entry?
function reference.find(value)
  if type(value) ~= "string" then
    return type(value) == "function" and reference.entries[value] or nil
  end
  for _, prefix in ipairs({ "", "tw.", "tw.draw.", "core." }) do
    local entry = reference.entries[prefix .. value:gsub("^tilewright%.", "")]
    if entry then
      return entry
    end
  end
end

---The name of a module of primitives.
---@param value any the module, or its name with or without "tilewright."
---@return string?
function reference.module(value)
  for _, name in ipairs(reference.modules) do
    if value == name or value == "tilewright." .. name or value == reference.modules[name] then
      return name
    end
  end
end

---The first method of that name, whatever its class.
---@param name string?
---@return tw.Entry?
function reference.method(name)
  for _, entry in ipairs(name and reference.entries or {}) do
    if entry.name:match(":(.*)") == name then
      return entry
    end
  end
end

---A class's fields, with those that it inherits.
---@param class tw.Entry
---@param into? tw.Field[]
---@return tw.Field[]
function reference.fields(class, into)
  into = into or {}
  for _, field in ipairs(class.fields) do
    into[#into + 1], into[field.name] = not into[field.name] and field or nil, true
  end
  for _, parent in ipairs(class.parents) do
    reference.fields(reference.types[parent], into)
  end
  return into
end

---The fields of a function's table of options.
---@param entry tw.Entry
---@return tw.Field[]
function reference.options(entry)
  local last, inline = entry.fields[#entry.fields] or { type = "" }, {}
  if not (last.name == "options" or last.name == "description" or last.name == "changes") then
    return inline
  end
  local rest = last.type:match("^{ (.*) }$") or ""
  while rest ~= "" do
    local name, after = rest:match("^([%w_]+)%??: (.*)")
    local kind
    kind, rest = typed(after, ",")
    inline[#inline + 1], rest = { name = name, type = kind, about = "" }, rest:sub(2)
  end
  return reference.types[last.type] and reference.fields(reference.types[last.type]) or inline
end

---@param entry tw.Entry
---@return string
function reference.signature(entry)
  local names = {}
  for i, field in ipairs(entry.fields) do
    names[i] = field.name
  end
  return ("%s(%s)"):format(entry.name, table.concat(names, ", "))
end

return reference
