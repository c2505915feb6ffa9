-- What Tab offers: variables, fields, methods, options, columns and paths. It calls nothing.
local check = require("tilewright.base.check")
local core = require("tilewright.native.files")
local infer = require("tilewright.app.repl.infer")

---@param value any
---@param methods boolean
---@return string[]
local function fields_of(value, methods)
  local names, class = {}, getmetatable(value)
  local own = type(class) == "table" and getmetatable(class) and getmetatable(class).__index
    or type(value) == "string" and string
  for name in pairs(methods and own or type(value) == "table" and value or {}) do
    names[#names + 1] = type(name) == "string" and name:find("^%a[%w_]*$") and name or nil
  end
  return names
end

---The brackets that are still open, and where a string starts that is.
---@param code string
---@return integer[] open
---@return integer? quote
local function scan(code)
  local open, quote, escaped = {}, nil, false
  for at, character in code:gmatch("()(.)") do
    if quote then
      quote = (escaped or character ~= code:sub(quote, quote)) and quote or nil
      escaped = not escaped and character == "\\"
    elseif character:find("['\"]") then
      quote = at
    elseif character:find("[({]") then
      open[#open + 1] = at
    elseif character:find("[)}]") then
      open[#open] = nil
    end
  end
  return open, quote
end

---The fields of the options of the call that the innermost braces are in.
---@param code string
---@param open integer[]
---@param globals table
---@return tw.Field[]
local function options_at(code, open, globals)
  local brace = open[#open]
  if not brace or code:sub(brace, brace) ~= "{" then
    return {}
  end
  local callee = infer.last(code:sub(1, brace - 1):match("^(.-)%s*$"), globals)
    or open[#open - 1]
      and infer.last(code:sub(1, open[#open - 1] - 1):match("^(.-)%s*$"), globals)
  local reference = require("tilewright.app.help.reference")
  local entry = callee and infer.entry(callee)
  return entry and reference.options(entry) or {}
end

---@param word string
---@return string[]
local function paths_like(word)
  local folder, found = word:match("^(.*/)") or "", {}
  for _, name in ipairs(core.list(folder .. ".")) do
    if not name:find("^%.") or word:sub(#folder + 1):find("^%.") then
      found[#found + 1] = folder .. name .. (core.stat(folder .. name) == "folder" and "/" or "")
    end
  end
  return found
end

---An option's choices; or the columns of every map in a variable, and paths.
---@param code string up to the quote
---@param word string
---@param options tw.Field[]
---@param globals table
---@return string[]
local function texts_for(code, word, options, globals)
  local option, found, kind = code:match("([%w_]+)%s*=%s*{?%s*$"), {}, nil
  for _, field in ipairs(options) do
    if field.name == option and field.option then
      kind = field.option.type
    end
    for choice in (field.name == option and field.type or ""):gmatch('"(.-)"') do
      found[#found + 1] = choice
    end
  end
  if found[1] or option == "tile" then
    return found[1] and found or globals.tw.tiles.tilings
  end
  local is_path = kind == "file"
    or word:find("/")
    or code:find("[.:]read%w*%(?%s*$")
    or code:find(":join%(?%s*$")
    or code:find(":save%(?%s*$")
    or code:find("%.inspect%(?%s*$")
  for _, value in pairs(not is_path and _G or {}) do
    local map = check.kind(value) == "tw.Layout" and value.map
      or check.kind(value) == "tw.Map" and value
    for _, name in ipairs(map and map.columns or {}) do
      found[#found + 1] = name:sub(1, #word) == word and name or nil
    end
  end
  return found[1] and found or paths_like(word)
end

---@param code string
---@param globals table
---@return string word that is being typed
---@return string[] candidates
local function candidates_for(code, globals)
  local open, quote = scan(code)
  local options = options_at(code, open, globals)
  if quote then
    return code:sub(quote + 1),
      texts_for(code:sub(1, quote - 1), code:sub(quote + 1), options, globals)
  end
  local before, word = code:match("^(.-)([%w_]*)$")
  local chain, separator = before:match("^(.*)([.:])$")
  local known = chain and infer.last(chain, globals)
  if known and known.type then
    return word, infer.members(known.type, separator == ":")
  elseif known then
    return word, fields_of(known.value, separator == ":")
  end
  local found = {}
  for _, field in ipairs(before:find("[{,]%s*$") and options or {}) do
    found[#found + 1] = field.name:sub(1, #word) == word and field.name .. " = " or nil
  end
  return word, found[1] and found or before:find("[.:]$") and {} or fields_of(_G, false)
end

---@param code string up to the cursor
---@param globals table
---@return string addition that all candidates share
---@return string? listing of them, if that is nothing
return function(code, globals)
  local word, candidates = candidates_for(code, globals)
  local fitting, shared = {}, nil
  for _, candidate in ipairs(candidates) do
    if candidate:sub(1, #word) == word and not fitting[candidate] and not candidate:find("%c") then
      fitting[#fitting + 1], fitting[candidate], shared = candidate, true, shared or candidate
      while candidate:sub(1, #shared) ~= shared or not utf8.len(shared) and #shared > #word do
        shared = shared:sub(1, -2)
      end
    end
  end
  table.sort(fitting)
  local more = #fitting > 100 and ("  and %d more"):format(#fitting - 100) or ""
  local addition = (shared or ""):sub(#word + 1)
  return addition,
    addition == "" and fitting[2] and table
      .concat(fitting, "  ", 1, math.min(#fitting, 100))
      :gsub(" = ", "") .. more or nil
end
