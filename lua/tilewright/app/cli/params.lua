-- tw.params: a recipe declares its parameters once, and gets its flags, their checks and --help.
local check = require("tilewright.base.check")
local derive = require("tilewright.app.cli.derive")
local errors = require("tilewright.app.cli.errors")
local help = require("tilewright.app.cli.help")
local lists = require("tilewright.base.lists")
local run = require("tilewright.base.run")
local settings = require("tilewright.base.settings")
local text = require("tilewright.base.text")
local types = require("tilewright.app.cli.words")

---@class tw.Param
---@field [1] string the flag's name; "-" becomes "_" in the result
---@field type? "string"|"file"|"output"|"column"|"number"|"integer"|"boolean"|"columns"|"names"|"weights"|"size"|"range"|"fraction"|"place"|"palette"|"tiling" follows the default if absent
---@field like? string a class such as "tw.AutoOptions", whose option of this name gives the type, bounds and help
---@field list? boolean takes values of that type with commas between them, and gives a list
---@field default? any
---@field default_text? string what --help gives as the default, if no one value says it
---@field deferred? boolean the default is only shown, and a list, size and so on stays as it was typed: tw.command reads it later
---@field option? string the option that tw.command passes it on as
---@field help? string
---@field example? string a value, for --help and messages
---@field hidden? boolean --help and completion leave it out
---@field yields? boolean any other parameter of its name takes its place, even a later one
---@field required? boolean
---@field positional? boolean
---@field many? boolean may be repeated, and gives a list
---@field more? string a pattern: the words after its value that match are further values
---@field or_numbers? boolean a boolean flag that may be followed by numbers with commas between them, and then gives their list
---@field choices? string[]
---@field min? number
---@field max? number
---@field short? string one letter
---@field value? string what --help calls its value, which changes nothing else
---@field section? string

---Parameters, and lists of them, which may have a `section` as their heading in --help.
---@class tw.Declaration: { [integer]: tw.Param|tw.Param[] }
---@field about? string
---@field examples? string[]

local declared = {}

local PARAM_RULES = {
  type = { "string", choices = check.keys(types.TYPES) },
  list = "boolean",
  default_text = "string",
  deferred = "boolean",
  option = "string",
  example = "string",
  hidden = "boolean",
  yields = "boolean",
  default = "string|number|boolean|table",
  help = "string",
  required = "boolean",
  positional = "boolean",
  many = "boolean",
  more = "string",
  or_numbers = "boolean",
  choices = "table",
  min = "number",
  max = "number",
  short = "string",
  value = "string",
}

---Every recipe has these, unless it declares one of the same name.
local COMMON = {
  section = "General",
  derive.flag(settings.OPTIONS.seed),
  derive.flag(settings.OPTIONS.threads, { min = 1 }),
  derive.flag(settings.OPTIONS.quiet, { short = "q" }),
  {
    "watch",
    type = "boolean",
    help = "run again whenever the recipe or a file that it reads changes",
  },
  { "help", type = "boolean", short = "h", help = "show this text" },
}

---@param list table
---@param into table<string, boolean> the names of the parameters that do not yield
---@return table<string, boolean> into
local function firm_names(list, into)
  for _, given in ipairs(list) do
    if type(given) == "table" and type(given[1]) == "table" then
      firm_names(given, into)
    elseif type(given) == "table" and given[1] and not given.yields then
      into[given[1]] = true
    end
  end
  return into
end

---Of two parameters with one name the first counts, so that a recipe can override a shared one.
---@param list table
---@param section string?
---@param params tw.Param[] also indexed by each spelling of a flag
---@param firm table<string, boolean> the names of the parameters that do not yield
local function collect(list, section, params, firm)
  for _, given in ipairs(list) do
    if type(check.value("tw.params: each parameter", given, "table")[1]) == "table" then
      collect(given, given.section or section, params, firm)
    elseif given.yields and firm[given[1]] then
      params.displaced[given[1]] = true
    elseif
      not params["--" .. check.value(
        "tw.params: the first item of a parameter, its name,",
        given[1],
        "string"
      )]
    then
      given = given.like and derive.completed(given) or given
      local param = check.options("the parameter " .. given[1], given, PARAM_RULES, true)
      local usual = type(param.default) == "table" and param.default[1] or param.default
      param[1], param.section, param.common = given[1], section, list == COMMON
      param.type = param.type
        or (type(usual) == "number" or type(usual) == "boolean") and type(usual)
        or "string"
      params[#params + 1], params["--" .. given[1]] = param, param
      if param.short and not params["-" .. param.short] then
        params["-" .. param.short] = param
      else
        param.short = nil
      end
    end
  end
end

---@param param tw.Param
---@return string
local function name_of(param)
  return param.positional and help.spelling(param) or "--" .. param[1]
end

---@param word string?
---@return boolean
local function is_numbers(word)
  local items = types.list(word or "")
  for _, item in ipairs(items) do
    if type(item) ~= "number" then
      return false
    end
  end
  return #items > 0
end

---@param param tw.Param
---@param word string
---@return any
local function convert(param, word)
  if param.or_numbers and is_numbers(word) then
    return lists.map(types.list(word), function(number)
      return check.value("each value of " .. name_of(param), number, { "number", min = param.min })
    end)
  end
  local rule = { "string", choices = param.choices, min = param.min, max = param.max }
  local lower = param.choices
    and lists.index(param.choices, word:lower())
    and not lists.index(param.choices, word)
  local value = lower and word:lower() or word
  if types.is_compound(param) then
    rule, value = { "string" }, word
  end
  if param.type == "boolean" then
    rule.choices = { "true", "false" }
    return check.value(name_of(param), word, rule) == "true"
  elseif (param.type == "number" or param.type == "integer") and not param.list then
    rule[1], value = param.type, tonumber(word) or word
  elseif param.type ~= "file" and param.type ~= "output" and not utf8.len(word) then
    check.fail("%s is not valid UTF-8: check your terminal's encoding", name_of(param))
  end
  return check.value(name_of(param), value, rule)
end

---@param params tw.Param[]
---@param flag string
---@return tw.Param
---@return string? value that the spelling implies
local function find_flag(params, flag)
  local param = params[flag]
    or params[flag:gsub("color", "colour"):gsub("neighbor", "neighbour") .. ""]
  local negated = params["--" .. (flag:match("^%-%-no%-(.+)") or "")]
  if param and not param.positional then
    return param, param.type == "boolean" and "true" or nil
  elseif negated and negated.type == "boolean" then
    return negated, "false"
  end
  local flags = {}
  for _, known in ipairs(params) do
    if not (known.positional or known.hidden) then
      flags[#flags + 1] = help.spelling(known):match("%S+")
    end
  end
  local nearest = text.nearest(flag, flags)
  return check.fail(
    "there is no option %s%s",
    flag,
    nearest and (": did you mean %s?"):format(nearest) or ""
  )
end

---@param word string?
---@return boolean
local function is_flag(word)
  return word ~= nil and word:find("^%-.") ~= nil and not tonumber(word)
end

---@param params tw.Param[]
---@param words string[]
---@return table<tw.Param, any[]>
local function parse(params, words)
  local given, loose, at = {}, {}, 1
  local function add(param, word)
    given[param] = given[param] or {}
    table.insert(given[param], convert(param, word))
  end
  while words[at] and words[at] ~= "--" do
    local word = words[at]
    at = at + 1
    if is_flag(word) then
      local flag, attached = word:match("^(%-%-[^=]+)=(.*)$")
      local param, implied = find_flag(params, flag or word)
      local value = attached or implied
      if param.or_numbers and value == "true" and not attached and is_numbers(words[at]) then
        value, at = words[at], at + 1
      elseif not value then
        if not words[at] or words[at]:find("^%-%-%a") or params[words[at]] then
          check.fail("%s needs a value: %s", word, help.spelling(param))
        end
        value, at = words[at], at + 1
      end
      add(param, value)
      while param.more and words[at] and not is_flag(words[at]) and words[at]:find(param.more) do
        add(param, words[at])
        at = at + 1
      end
    else
      loose[#loose + 1] = word
    end
  end
  table.move(words, at + 1, #words, #loose + 1, loose)
  for _, param in ipairs(params) do
    while param.positional and loose[1] and (param.many or not given[param]) do
      add(param, table.remove(loose, 1))
    end
  end
  if loose[1] then
    check.fail(
      "%s is one argument too many: put its flag before it, or quote a value that holds spaces",
      text.quote(loose[1])
    )
  end
  return given
end

---@param params tw.Param[]
---@param words string[]
---@return table<string, any>
function declared.values(params, words)
  local given, values, names = parse(params, words), {}, {}
  for _, param in ipairs(params) do
    local name, list = param[1]:gsub("%-", "_"), given[param]
    names[#names + 1], names[name] = name, true
    if not list and param.required then
      check.fail("%s is missing%s", help.spelling(param), param.help and ": " .. param.help or "")
    elseif list then
      values[name] = param.many and list or list[#list]
      if not param.deferred then
        values[name] = types.parse(param, values[name])
      end
    elseif param.deferred then
      values[name] = param.many and {} or nil
    elseif param.many then
      values[name] = type(param.default) == "table" and param.default or { param.default }
    elseif param.type == "boolean" then
      values[name] = param.default or false
    else
      values[name] = types.parse(param, param.default)
    end
  end
  return setmetatable(values, {
    displaced = params.displaced,
    __index = function(_, name)
      if not names[name] then
        check.unknown("the recipe has no parameter", name, names)
      end
    end,
  })
end

---Reads the command line. After --help or wrong usage it ends the recipe.
---@param declaration tw.Declaration
---@param words? string[] the recipe's own arguments by default
---@return table<string, any>
---@usage tw.params({ { "size", default = 2, min = 0, help = "of the marks" } }, { "--size", "3" }).size
function declared.read(declaration, words)
  check.value("tw.params: the argument", declaration, "table")
  check.options("tw.params", declaration, { about = "string", examples = "table" }, true)
  words = check.value("tw.params: the words", words, { "table", default = run.current.globals.arg })
  local params, command = { displaced = {} }, "tilewright " .. (words[0] or "RECIPE")
  collect(declaration, nil, params, firm_names(declaration, {}))
  collect(COMMON, COMMON.section, params, {})
  if words.declaring then
    errors.exit(0, nil, params)
  end
  for _, word in ipairs(words) do
    if word == "--" then
      break
    elseif params[word] and params[word] == params["--help"] then
      run.print(help.text(command, declaration, params))
      errors.exit(0)
    end
  end
  local ok, values = pcall(declared.values, params, words)
  if not ok then
    errors.exit(2, ("%s\n  see %s --help"):format(values, command))
  end
  for _, name in ipairs({ "seed", "threads", "quiet" }) do
    settings.configure({ [name] = params["--" .. name].common and values[name] or nil })
  end
  return values
end

return declared
