-- Checks of what scripts pass in, with messages that offer the nearest right name.
local locale = require("tilewright.base.locale")
local run = require("tilewright.base.run")
local text = require("tilewright.base.text")

---With each class's methods, by its name.
local check = { methods = {} }

---Raises a user's mistake. The host adds the recipe's line.
---@param format string
---@param ... any
function check.fail(format, ...)
  error(format:format(...), 0)
end

---The string keys of a table, sorted.
---@param values table
---@param all? boolean also those that start with "_"
---@return string[]
function check.keys(values, all)
  local keys = {}
  for key in next, values do
    if type(key) == "string" and (all or key:sub(1, 1) ~= "_") then
      keys[#keys + 1] = key
    end
  end
  table.sort(keys)
  return keys
end

---@param name any
---@param names string[]
---@return string
function check.advice(name, names)
  local nearest = text.nearest(tostring(name), names)
  if nearest then
    return ("did you mean %s?"):format(text.quote(nearest))
  end
  return #names == 0 and "there are none" or "choose from " .. text.list(names, 24)
end

---@param what string such as "the map has no column"
---@param name any
---@param names string[]
function check.unknown(what, name, names)
  check.fail("%s %s: %s", what, text.quote(name), check.advice(name, names))
end

---A value's class, such as "tw.Map", or else its type.
---@param value any
---@return string
function check.kind(value)
  local meta = getmetatable(value)
  return type(meta) == "table" and rawget(meta, "__name") or type(value)
end

---@class tw.Rule
---@field [1] string kinds with "|" between them: Lua's types, "integer", or a class
---@field default? any
---@field required? boolean
---@field choices? string[] for a string
---@field list? boolean gives a list, of the one value or the several of the first kind
---@field min? number
---@field max? number

---@param value any
---@param kinds string
---@return boolean
local function is_one_of(value, kinds)
  local kind = check.kind(value)
  if kind == "number" and (value ~= value or math.abs(value) == math.huge) then
    return false
  elseif kind == kinds then
    return true
  end
  for wanted in kinds:gmatch("[^|]+") do
    if wanted == kind or wanted == "integer" and kind == "number" and math.tointeger(value) then
      return true
    end
  end
  return false
end

---Returns the value, or its default.
---@generic T
---@param where string the function and the argument
---@param value T
---@param rule string|tw.Rule kinds alone make it required
---@return T
function check.value(where, value, rule)
  rule = type(rule) == "string" and { rule, required = true } or rule
  if value == nil and not rule.required then
    return rule.default
  elseif not is_one_of(value, rule[1]) then
    local kind = check.kind(value)
    local found = (kind == "number" or kind == "string") and text.quote(value) or kind
    check.fail(
      "%s must be %s, not %s",
      where,
      rule[1]
        :gsub("[^|]+", function(wanted)
          return (wanted == "integer" and "an " or "a ") .. wanted
        end)
        :gsub("|", " or "),
      found
    )
  elseif rule.list then
    local item = check.merge(rule, { rule[1]:match("[^|]+"), required = true, list = false })
    local given, items = type(value) == "table" and value or { value }, {}
    for i = 1, math.max(#given, 1) do
      items[i] = check.value(where, given[i], item)
    end
    return items
  elseif type(value) == "number" then
    if rule.min and value < rule.min then
      check.fail("%s must be at least %s, not %s", where, rule.min, value)
    elseif rule.max and value > rule.max then
      check.fail("%s must be at most %s, not %s", where, rule.max, value)
    end
    return rule[1]:find("integer") and math.tointeger(value) or value
  elseif type(value) == "string" and rule.choices then
    for _, choice in ipairs(rule.choices) do
      if choice == value then
        return value
      end
    end
    check.unknown(where .. " cannot be", value, rule.choices)
  end
  return value
end

local sorted_names = setmetatable({}, { __mode = "k" })

---A checked copy of an options table, with defaults filled in.
---@param where string the function
---@param given table?
---@param rules table<string, string|tw.Rule> kinds alone make an option optional
---@param has_list? boolean whether it also holds a list, which is left to the caller
---@return table
function check.options(where, given, rules, has_list)
  given = check.value(where .. ": the options", given, { "table", default = {} })
  sorted_names[rules] = sorted_names[rules] or check.keys(rules)
  local names, options = sorted_names[rules], {}
  local unknown
  for name in next, given do
    if not rules[name] and type(name) == "string" and name:sub(1, 1) ~= "_" then
      if not unknown or name < unknown then -- so that every run names the same one
        unknown = name
      end
    end
  end
  if unknown then
    check.unknown(where .. " has no option", unknown, names)
  end
  if given[1] ~= nil and not has_list then
    check.fail("%s: each option needs a name: choose from %s", where, text.list(names, 24))
  end
  for _, name in ipairs(names) do
    local rule = rules[name]
    local value = given[name]
    if rule == type(value) and (rule == "string" or rule == "boolean") then
      options[name] = value
    elseif value ~= nil then
      options[name] = check.value(where .. ": " .. name, value, rule)
    elseif type(rule) == "table" then
      options[name] = rule.required
          and check.fail("%s needs the option %s", where, text.quote(name))
        or rule.default
    end
  end
  return options
end

---Tables merged into a new one; later ones win.
---@param ... table
---@return table
function check.merge(...)
  local merged = {}
  for _, part in ipairs({ ... }) do
    for key, value in next, part do
      merged[key] = value
    end
  end
  return merged
end

---Makes reading a field that the table lacks an error.
---@generic T
---@param name string
---@param values T
---@return T
function check.strict(name, values)
  return setmetatable(values, {
    __index = function(_, key)
      check.unknown(name .. " has no field", key, check.keys(values))
    end,
  })
end

---Each function that check.public or check.class has wrapped, by its wrapper.
local originals = setmetatable({}, { __mode = "k" })

---Raises if an argument beyond a function's last is a table of options, which it would ignore.
---@param where string
---@param surplus any
local function refuse_options(where, surplus)
  local name = check.kind(surplus) == "table" and check.keys(surplus)[1]
  if name then
    check.fail("%s has no option %s: it takes no table of options there", where, text.quote(name))
  end
end

---A function as scripts get it: it works the same in any locale, ignores no options, and is called
---through the current run, which may have its result already.
---@param where string its name
---@param action function
---@param class? table of which it is a method
---@return function
function check.public(where, action, class)
  local about = debug.getinfo(action, "u")
  local beyond = about.isvararg and math.maxinteger or about.nparams + 1
  local name = class and class.__name .. ":" .. where or where
  local function wrapper(...)
    if class and getmetatable((...)) ~= class then
      check.fail(
        "%s is a method of a %s: call it with a colon, as :%s(...)",
        where,
        class.__name,
        where
      )
    elseif select("#", ...) >= beyond then
      refuse_options(where, (select(beyond, ...)))
    end
    if run.current.call then
      return locale.call(run.current.call, name, action, ...)
    end
    return locale.call(action, ...)
  end
  originals[wrapper] = action
  return wrapper
end

---For each class, the functions that load its methods from higher layers, by the method's name.
---@type table<string, table<string, function>>
local attached = {}

---Promises methods that a higher layer adds to a class. They are loaded when first asked for.
---@param class string
---@param names string[]
---@param load function
function check.attach(class, names, load)
  attached[class] = attached[class] or {}
  for _, name in ipairs(names) do
    attached[class][name] = load
  end
end

---The names of a class's public methods, loaded or not.
---@param class string
---@return string[]
function check.method_names(class)
  return check.keys(check.merge(check.methods[class], attached[class] or {}))
end

---The metatable of a class whose objects refuse unknown fields, and whose methods refuse to be
---called with a dot. Methods are stored in it; unset fields of an object must be false.
---@param name string
---@return table
function check.class(name)
  local class, methods = { __name = name }, {}
  check.methods[name] = setmetatable(methods, {
    __index = function(_, key)
      local load = attached[name] and attached[name][key]
      if load then
        locale.call(load)
        return rawget(methods, key)
      end
    end,
  })
  function class.__index(object, key)
    if methods[key] or type(key) ~= "string" then
      return methods[key]
    end
    local known = check.merge(methods, attached[name] or {}, object)
    check.unknown("a " .. name .. " has no field", key, check.keys(known))
  end
  return setmetatable(class, {
    __index = methods,
    __newindex = function(_, key, method)
      if key == "__tostring" then
        rawset(class, key, locale.neutral(method))
      elseif key:sub(1, 2) == "__" then
        rawset(class, key, method)
      else
        methods[key] = check.public(key, method, class)
      end
    end,
  })
end

---A public function or method as it was written, without the checks around it.
---@generic T
---@param value T
---@return T
function check.unwrapped(value)
  return originals[value] or value
end

return check
