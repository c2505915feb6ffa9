-- The flags of the layout methods. Methods that have an option of one name share its flag.
local catalogue = require("tilewright.layouts.methods.catalogue")
local derive = require("tilewright.app.cli.derive")
local help = require("tilewright.app.cli.help")
local lists = require("tilewright.base.lists")
local options = require("tilewright.base.options")
local shared = require("tilewright.layouts.options")

---@type { name: string, options: table<string, tw.Option> }[]
local METHODS = {
  { name = "auto", options = shared.auto },
  { name = "compact", options = require("tilewright.layouts.compact.options") },
}
for _, name in ipairs(catalogue.NAMES) do
  METHODS[#METHODS + 1] = { name = name, options = catalogue.method(name).options }
end

---These have flags in other sections, which go with any method.
local ELSEWHERE = lists.set({ "tile", "pins", "group", "importance", "gaps" })

---Flags that are no option of a method, after the methods that they go with.
local EXTRAS = {
  {
    catalogue.NAMES,
    { "pick", type = "integer", value = "K", min = 1, help = "take the K-th best candidate" },
  },
  {
    { "coherent" },
    {
      "cuts",
      type = "file",
      option = "cuts",
      help = "a file with two ids or names on each line, and then cut (the default) to force a cut between them, or keep to forbid one",
    },
  },
}

---@param names string[]
---@return string
local function joined(names)
  if #names == 1 then
    return names[1]
  end
  return table.concat(names, ", ", 1, #names - 1) .. " and " .. names[#names]
end

---Where methods differ in a flag's default, its help gives each one's.
---@param methods string[]
---@param variants tw.Param[] the flag as each of them declares it
---@return string?
local function defaults_of(methods, variants)
  local texts, differ = {}, false
  for i, variant in ipairs(variants) do
    local default = help.default(variant)
    differ = differ or default ~= help.default(variants[1])
    texts[i] = ("for %s %s"):format(methods[i], default or "none")
  end
  return differ and table.concat(texts, "; ") or variants[1].default_text
end

---@type tw.Param[]|{ section: string }
local flags = { section = "Method" }

---For each flag, the methods that have it.
---@type table<string, string[]>
local methods_of = {}

local variants_of = {}
for _, method in ipairs(METHODS) do
  for _, option in ipairs(options.in_order(method.options)) do
    if option.flag ~= false and not ELSEWHERE[option.name] then
      local param = derive.flag(option)
      local name = param[1]
      if not methods_of[name] then
        flags[#flags + 1], methods_of[name], variants_of[name] = param, {}, {}
      end
      table.insert(methods_of[name], method.name)
      table.insert(variants_of[name], param)
    end
  end
end
for _, param in ipairs(flags) do
  param.default_text = defaults_of(methods_of[param[1]], variants_of[param[1]])
  if param[1] == "align" then -- recipes compare it with its default
    param.deferred = false
  end
end
for _, extra in ipairs(EXTRAS) do
  flags[#flags + 1], methods_of[extra[2][1]] = extra[2], extra[1]
end
for _, param in ipairs(flags) do
  param.help = ("for %s: %s"):format(joined(methods_of[param[1]]), param.help)
end

return { flags = flags, methods_of = methods_of }
