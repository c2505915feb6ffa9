-- Options, each declared once. Checks in Lua, flags, --help, completion and the reference are all
-- made from the declaration.
local check = require("tilewright.base.check")

---@class tw.OptionDeclaration
---@field [1] string its name in Lua
---@field type? string one of options.TYPES, or else a class or a Lua type; "string" by default
---@field list? boolean it takes one value of that type, or a list of them
---@field also? string further kinds of value that it takes in Lua, with "|" between them
---@field lua? string its type as the reference gives it, if that says more than `type` does
---@field like? tw.Rule|tw.Option has whatever is not said here
---@field default? any
---@field default_text? string what happens without it, if no one value says that
---@field required? boolean
---@field choices? string[]
---@field min? number
---@field max? number
---@field help? string for Lua and the command line alike. For a boolean, what it does when true.
---@field flag? string|false its flag, if that has another name; false if it has none
---@field value? string what --help calls its value
---@field example? string a value, as it is written after the flag
---@field many? boolean its flag may be repeated
---@field yields? boolean its flag gives way to a recipe's own parameter of that name

---A rule for check.options that also has the fields of its declaration.
---@class tw.Option: tw.Rule, tw.OptionDeclaration
---@field name string
---@field type string
---@field position integer orders the options as they were declared

local options = {}

---For each type, the kinds of Lua value that it takes, and how the reference writes those.
---@type table<string, { kinds: string, lua: string? }>
options.TYPES = {
  string = { kinds = "string" },
  number = { kinds = "number" },
  integer = { kinds = "integer" },
  boolean = { kinds = "boolean" },
  file = { kinds = "string" },
  output = { kinds = "string" },
  column = { kinds = "string" },
  source = { kinds = "string|table|function", lua = "tw.Source" },
  columns = { kinds = "table", lua = "string[]" },
  names = { kinds = "table", lua = "string[]" },
  weights = { kinds = "table", lua = "table<string, number>" },
  range = { kinds = "table", lua = "number[]" },
  fraction = { kinds = "table", lua = "integer[]" },
  size = { kinds = "string|table", lua = "string|integer[]" },
  place = { kinds = "string|table", lua = "tw.Point|string" },
  tiling = { kinds = "string|tw.Tiling", lua = "tw.TileOption" },
  palette = { kinds = "string|table", lua = "string|string[]" },
}

---The options that each class declares itself, in their order.
---@type table<string, tw.Option[]>
options.classes = {}

local count = 0

---@param declaration tw.OptionDeclaration
---@return tw.Option
local function option_of(declaration)
  local option = check.merge(declaration.like or {}, declaration)
  count = count + 1
  option.name, option.position, option.like = declaration[1], count, nil
  option.type = option.type or "string"
  if declaration.like then
    option[1] = declaration.like[1]
    return option
  end
  local known = options.TYPES[option.type]
  option[1] = known and known.kinds or option.type
  if option.list then
    option[1] = option[1] .. "|table"
  end
  if option.also then
    option[1] = option[1] .. "|" .. option.also
  end
  return option
end

---Declares the options of a class, whose `@class` comment then needs no fields.
---@param class string such as "tw.ReadOptions"
---@param declarations tw.OptionDeclaration[]
---@param ... table<string, tw.Option> those of its parents
---@return table<string, tw.Option> rules for check.options
function options.declare(class, declarations, ...)
  local rules, declared = check.merge(...), {}
  for i, declaration in ipairs(declarations) do
    declared[i] = option_of(declaration)
    rules[declared[i].name] = declared[i]
  end
  options.classes[class] = declared
  return rules
end

---@param rules table<string, tw.Option>
---@return tw.Option[]
function options.in_order(rules)
  local list = {}
  for _, option in pairs(rules) do
    list[#list + 1] = option
  end
  table.sort(list, function(a, b)
    return a.position < b.position
  end)
  return list
end

return options
