-- What the expression before the cursor stands for. A call is never made: the reference says what
-- it returns.
local check = require("tilewright.base.check")

local infer = {}

---@class tw.Inferred
---@field value? any if no call leads to it
---@field type? string as the reference writes it, after a call
---@field method? string the name after a colon
---@field class? string that has this method

local OPENING = { [")"] = "(", ["}"] = "{", ["]"] = "[" }

---@return table
local function reference()
  return (require("tilewright.app.help.reference"))
end

---The code with each string as an empty one, so that brackets within strings do not count.
---@param code string
---@return string
local function without_strings(code)
  local kept, quote = {}, nil
  for character in code:gsub("\\.", ""):gmatch(".") do
    if character == quote then
      quote = nil
      table.insert(kept, "()")
    elseif not quote and character:find("['\"]") then
      quote = character
    elseif not quote then
      table.insert(kept, character)
    end
  end
  return table.concat(kept)
end

---The links of the chain that ends the code, such as "tw", ".read", "(", ":join" and "[".
---@param code string
---@return string[]
local function chain_of(code)
  local rest, links = without_strings(code):reverse(), {}
  while true do
    local closing = rest:sub(1, 1)
    local link, after = rest:match("^([%w_]+[.:]?)(.*)")
    if OPENING[closing] then
      link, after = OPENING[closing], rest:match("^%b" .. closing .. OPENING[closing] .. "%s*(.*)")
    elseif link and after:find("^%.") then -- the operator ".."
      link = link:sub(1, -2)
    end
    if not after then
      return links
    end
    table.insert(links, 1, link:reverse())
    if link:find("[%w_]$") then
      return links
    end
    rest = after
  end
end

---The function that an expression stands for.
---@param known tw.Inferred
---@return tw.Entry?
function infer.entry(known)
  if not known.method then
    return type(known.value) == "function" and reference().find(known.value) or nil
  end
  for _, entry in ipairs(reference().entries) do
    if entry.class == known.class and entry.name:match(":(.*)") == known.method then
      return entry
    end
  end
  return reference().method(known.method)
end

---@param kind string
---@return tw.Field[]
local function fields_of(kind)
  local class = reference().types[kind]
  return class and reference().fields(class) or {}
end

---@param kind string a list, or a class that is one
---@return string?
local function item_type(kind)
  local class = reference().types[kind]
  local declared = class and table.concat(class.lines, "\n"):match("%[integer%]: ([%w_.]+)")
  return declared or kind:match("^(.*)%[%]$")
end

---@param known tw.Inferred
---@param link string
---@return tw.Inferred
local function follow(known, link)
  local name = link:sub(2)
  if link == "(" or link == "{" then
    local entry = infer.entry(known)
    return { type = entry and entry.returns[1] and entry.returns[1]:match("^[^|?]*") }
  elseif link == "[" and known.type then
    return { type = item_type(known.type) }
  elseif link == "[" then
    local first = type(known.value) == "table" and rawget(known.value, 1)
    return { value = first or nil }
  elseif link:find("^:") then
    return { method = name, class = known.type or check.kind(known.value) }
  elseif known.type then
    for _, field in ipairs(fields_of(known.type)) do
      if field.name == name then
        return { type = field.type }
      end
    end
    return {}
  end
  local ok, inner = pcall(function()
    return known.value[name]
  end)
  return { value = ok and inner or nil }
end

---@param code string
---@param globals table
---@return tw.Inferred? nil if the code ends in no name, call or index
function infer.last(code, globals)
  local links = chain_of(code)
  if not links[1] then
    return nil
  end
  local known = {}
  if links[1]:find("^[%w_]") then
    known, links[1] = { value = globals }, "." .. links[1]
  end
  for _, link in ipairs(links) do
    known = follow(known, link)
  end
  return known
end

---The names of a type's methods, or of its fields.
---@param kind string
---@param methods boolean
---@return string[]
function infer.members(kind, methods)
  local names = {}
  if not methods then
    for i, field in ipairs(fields_of(kind)) do
      names[i] = field.name
    end
    return names
  end
  for _, entry in ipairs(reference().entries) do
    if entry.class == kind then
      table.insert(names, entry.name:match(":(.*)"))
    end
  end
  return names
end

return infer
