-- The program: chooses what to run, and turns its end into an exit status.
local check = require("tilewright.base.check")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local recipe = require("tilewright.app.cli.recipe")
local text = require("tilewright.base.text")
local tw = require("tilewright")

local USAGE = [=[
Usage: tilewright COMMAND [ARGUMENTS]
       tilewright RECIPE.lua [ARGUMENTS]
       tilewright -e CODE [ARGUMENTS]
       tilewright [-i RECIPE.lua [ARGUMENTS]]   a prompt, after any recipe
       tilewright help [NAME]                   on a command, or on the Lua API: try tw

Commands:
%s

Each command and recipe explains itself with --help, and runs again on changes with --watch.
  tilewright tiles states.shp --tile hex -o states.png]=]

---@return string
local function usage()
  return USAGE:format(table.concat(
    lists.map(recipe.COMMANDS, function(command)
      return ("  %-12s%s"):format(command[1], command[2])
    end),
    "\n"
  ))
end

---@param words string[]
---@param first integer the position of the first argument
---@return string[]
local function arguments(words, first)
  return table.move(words, first, #words, 1, { [0] = words[first - 1] })
end

---@param words string[]
---@return integer status
local function prompt(words)
  local repl = require("tilewright.app.repl")
  _G.arg = arguments(words, 3)
  return repl.run(errors.strict_globals(), words[2] and function()
    recipe.run(recipe.load(words[2], repl.load), _G.arg)
  end)
end

---@param word string
local function refuse(word)
  local advice = files.exists(word)
      and ("to draw it, run tilewright tiles %s -o map.png"):format(word)
    or check.advice(
      word,
      word:find("^%-") and { "--help", "--version", "-e", "-i" } or lists.field(recipe.COMMANDS, 1)
    )
  errors.wrong_usage(
    "there is no command %s: %s\n  see tilewright --help",
    text.quote(word),
    advice
  )
end

---@param words string[]
---@return integer? status
local function dispatch(words)
  local word, watch = words[1], lists.index(words, "--watch")
  if not word or word == "-i" then
    return prompt(words)
  elseif
    watch
    and watch < (lists.index(words, "--") or math.huge)
    and word ~= "--complete"
    and word ~= "-e"
  then
    table.remove(words, watch)
    return require("tilewright.app.batch.watch")(arguments(words, 2))
  elseif word == "help" and recipe.is_command(words[2]) then
    return dispatch({ words[2], "--help" })
  elseif word == "help" and words[2] then
    tw.help(words[2])
  elseif word == "--help" or word == "-h" or word == "help" then
    print(usage())
  elseif word == "--version" then
    print("tilewright " .. tw.version)
  elseif word == "--complete" then
    print(table.concat(require("tilewright.app.cli.complete")(arguments(words, 2)), "\n"))
  elseif word == "--worker" then
    require("tilewright.app.batch.worker")()
  elseif word == "-e" then
    local code = words[2] or errors.wrong_usage("-e needs code: tilewright -e 'print(tw.version)'")
    local chunk, problem = load(code, "@-e", "t", errors.strict_globals())
    recipe.run(chunk or error(problem, 0), check.merge(arguments(words, 3), { [0] = "-e" }))
  elseif recipe.is_command(word) or recipe.is_file(word) then
    recipe.run(recipe.load(word), arguments(words, 2))
  else
    refuse(word)
  end
end

---@param words string[] the command line
---@return integer status
return function(words)
  local plain_print = print
  _G.tw = tw
  function _G.print(...)
    local values = table.pack(...)
    for i = 1, values.n do -- names from a data file must not steer the terminal
      values[i] = text.printable(tostring(values[i]))
    end
    progress.aside(plain_print, table.unpack(values, 1, values.n))
  end
  collectgarbage("incremental", 300) -- most of what a run builds stays in use
  math.randomseed(1) -- so that a recipe which draws random numbers repeats too
  local ok, result = xpcall(dispatch, errors.describe, words)
  progress.reset()
  if ok then
    return result or 0
  end
  local exit = type(result) == "table" and result or { status = 1, message = result }
  if exit.message then
    io.stderr:write("tilewright: ", text.printable(exit.message), "\n")
  end
  return exit.status
end
