-- Writes the manual's reference page and the editors' definitions, from the comments that help() shows.
local lists = require("tilewright.base.lists")
local reference = require("tilewright.app.help.reference")
local tw = require("tilewright")

local args = tw.params({
  { "manual", type = "file", help = "the Markdown page" },
  {
    "definitions",
    type = "file",
    help = "the LuaCATS file; each module of primitives gets one beside it",
  },
})

---@param entry tw.Entry
---@return string
local function comment_of(entry)
  return table.concat(lists.map(entry.lines, function(line)
    return "---" .. line:gsub("^@usage (.*)", "```lua\n---%1\n---```") .. "\n"
  end))
end

---The types that the functions lead to, by name.
---@return tw.Entry[]
local function public_types()
  local found = {}
  local function follow(entry)
    for name in comment_of(entry):gmatch("tw%.%u%w+") do
      if not found[name] then
        found[name], found[#found + 1] = true, assert(reference.types[name], name)
        follow(reference.types[name])
      end
    end
  end
  for _, entry in ipairs(reference.entries) do
    follow(entry)
  end
  return lists.pick(found, lists.order(lists.field(found, "name")))
end

---@param entry tw.Entry
---@return string? name of the module of primitives that it is in
local function module_of(entry)
  return reference.module(entry.name:match("^(.*)%."))
end

---@param name string of a module of primitives
---@return string
local function module_definitions(name)
  local short = name:match("[^.]*$")
  local parts = {
    ("---@meta tilewright.%s\n"):format(name),
    ("%slocal %s = {}\n"):format(comment_of(reference.types["tw." .. name]), short),
  }
  for _, entry in ipairs(reference.entries) do
    if module_of(entry) == name then
      local signature = reference.signature(entry):gsub("^core%.", "")
      parts[#parts + 1] = ("%sfunction %s end\n"):format(comment_of(entry), signature)
    end
  end
  return ("%s\nreturn %s\n"):format(table.concat(parts, "\n"), short)
end

---@return string
local function definitions()
  local parts, made =
    {
      "---@meta tilewright\n",
      "---@class tw\n---@field version string\ntw = {}\n",
      "tw.tiles = {}\n\n---@type string[]\ntw.tiles.tilings = {}\n",
      "---@type string[]\ntw.tiles.methods = {}\n",
      "tw.command = {}\n\n---@type table<string, tw.Param[]>\ntw.command.flags = {}\n",
    }, { tw = true, ["tw.tiles"] = true, ["tw.command"] = true }
  local owners = {}
  for _, entry in ipairs(reference.entries) do
    owners[entry.class or ""] = entry.name:match("^(.*):")
  end
  for _, class in ipairs(public_types()) do
    local owner = owners[class.name]
    parts[#parts + 1] = comment_of(class) .. (owner and ("local %s = {}\n"):format(owner) or "")
  end
  local entries = lists.filter(reference.entries, function(entry)
    return not module_of(entry)
  end)
  for _, entry in ipairs(entries) do
    local part = entry.name:match("^(.*)%.")
    if part and not made[part] then
      made[part], parts[#parts + 1] = true, part .. " = {}\n"
    end
    parts[#parts + 1] = ("%sfunction %s end\n"):format(
      comment_of(entry),
      reference.signature(entry)
    )
  end
  return table.concat(parts, "\n") .. "\nreturn tw\n"
end

---@param fields tw.Field[]
---@return string
local function listed(fields)
  return table.concat(lists.map(fields, function(field)
    local about = field.about ~= "" and ": " .. field.about or ""
    return ("- **%s** `%s`%s\n"):format(field.name, field.type, about)
  end)) .. (fields[1] and "\n" or "")
end

---@param entry tw.Entry
---@return string
local function function_text(entry)
  local typed, told = {}, {}
  for i, field in ipairs(entry.fields) do
    typed[i] = ("%s%s: %s"):format(field.name, field.optional and "?" or "", field.type)
    told[#told + 1] = field.about ~= "" and (" `%s`: %s."):format(field.name, field.about) or nil
  end
  return ("### %s\n\n`%s(%s)%s`\n\n%s%s\n\n    %s\n\n"):format(
    entry.name,
    entry.name,
    table.concat(typed, ", "),
    entry.returns[1] and " → " .. table.concat(entry.returns, ", ") or "",
    entry.about,
    table.concat(told),
    entry.usage
  )
end

---@param class tw.Entry
---@return string
local function type_text(class)
  local about = { class.about ~= "" and class.about or nil }
  about[#about + 1] = class.alias and ("`%s`"):format(class.alias)
  about[#about + 1] = class.parents[1]
    and ("It also has the fields of %s."):format(table.concat(class.parents, " and "))
  return ("### %s\n\n%s%s"):format(
    class.name,
    about[1] and table.concat(about, " ") .. "\n\n" or "",
    listed(class.fields)
  )
end

local OPENING = [[
# Lua reference

Every public function, method and type. `help()` at the prompt and the editors' definitions say the
same. For an overview, read [Recipes](lua.md). The examples take these as given:

```lua
%s
```

## Functions

]]

local MODULE = "## tilewright.%s\n\n%s See [Primitives](primitives.md).\n\n"

---@return string
local function manual()
  local parts, section = { OPENING:format(reference.GIVEN) }, nil
  for _, entry in ipairs(reference.entries) do
    local module = module_of(entry)
    if module and module ~= section then
      local about = reference.types["tw." .. module].about
      section, parts[#parts + 1] = module, MODULE:format(module, about)
    elseif not module and entry.class ~= section then
      section, parts[#parts + 1] = entry.class, ("## Methods of %s\n\n"):format(entry.class)
    end
    parts[#parts + 1] = function_text(entry)
  end
  parts[#parts + 1] = "## Types\n\n"
  for _, class in ipairs(public_types()) do
    parts[#parts + 1] = type_text(class)
  end
  return (table.concat(parts):gsub("\n+$", "\n"))
end

if args.manual then
  tw.write(args.manual, manual())
end
if args.definitions then
  tw.write(args.definitions, definitions())
  for _, name in ipairs(reference.modules) do
    tw.write(
      ("%s.%s.lua"):format(args.definitions:gsub("%.lua$", ""), name),
      module_definitions(name)
    )
  end
end
