-- From declared options to flags, and from what was typed after those flags back to options.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local options = require("tilewright.base.options")
local tilings = require("tilewright.model.tiles.tiling")
local words = require("tilewright.app.cli.words")

local derive = {}

local COPIED = {
  "type",
  "list",
  "default",
  "default_text",
  "required",
  "choices",
  "min",
  "max",
  "help",
  "value",
  "example",
  "many",
  "yields",
}

---An option's flag. Unless `changes` say otherwise it is deferred, so that a recipe can tell whether
---it was given.
---@param option tw.Option
---@param changes? table fields of the flag that differ
---@return tw.Param
function derive.flag(option, changes)
  local param = { option.flag or option.name:gsub("_", "-"), option = option.name, deferred = true }
  for _, field in ipairs(COPIED) do
    param[field] = option[field]
  end
  if option.type == "source" then
    param.type = "column"
  elseif option.type == "tiling" then
    param.choices = tilings.names
    param.help = option.help .. ": one of these, or a .lua or .json file that defines a tiling"
  elseif option.type == "boolean" then
    param.deferred = false
    if option.default then -- it is spelled --no-NAME
      param.help = "do not " .. option.help
    end
  end
  return check.merge(param, changes or {})
end

---A parameter that is `like` a class of options, with what it leaves unsaid filled in.
---@param param tw.Param
---@return tw.Param
function derive.completed(param)
  local where = ("the parameter %s"):format(param[1])
  local class = check.value(where .. ": like", param.like, "string")
  if not options.classes[class] then
    require("tilewright.app.help.reference") -- which loads every module
  end
  if not options.classes[class] then
    check.unknown(where .. " cannot be like", class, check.keys(options.classes))
  end
  local declared = options.classes[class]
  local name, names = param[1]:gsub("%-", "_"), lists.field(declared, "name")
  local position = lists.index(names, name)
    or check.unknown(("%s: %s has no option"):format(where, class), name, names)
  local completed = derive.flag(declared[position], param)
  completed.like = nil
  return completed
end

---The flags of all the options that have one.
---@param rules table<string, tw.Option>
---@param changes? table<string, table|false> by an option's name: what differs, or false to leave it out
---@return tw.Param[]
function derive.flags(rules, changes)
  local params = {}
  for _, option in ipairs(options.in_order(rules)) do
    local changed = (changes or {})[option.name]
    if option.flag ~= false and changed ~= false then
      params[#params + 1] = derive.flag(option, changed or nil)
    end
  end
  return params
end

---What the arguments hold for a flag, unless that is what they hold without it.
---@param param tw.Param
---@param args table from tw.params, which raises if a recipe has not declared the flag
---@return any
function derive.given(param, args)
  local displaced = (getmetatable(args) or {}).displaced
  if displaced and displaced[param[1]] then
    return nil
  end
  local declared, value = pcall(function()
    return args[param[1]:gsub("%-", "_")]
  end)
  if not declared or type(value) == "table" and #value == 0 and param.many then
    return nil
  elseif not param.deferred and value == (param.default or false) then
    return nil
  end
  return value
end

---The options that the arguments give through these flags.
---@param params tw.Param[]
---@param args table
---@return table
function derive.options(params, args)
  local values = {}
  for _, param in ipairs(params) do
    local value = derive.given(param, args)
    if param.option and value ~= nil then
      values[param.option] = words.parse(param, value)
    end
  end
  return values
end

return derive
