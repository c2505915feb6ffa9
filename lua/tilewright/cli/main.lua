-- The program: chooses what to run, and turns its end into an exit status.
local check = require("tilewright.util.check")
local errors = require("tilewright.cli.errors")
local files = require("tilewright.util.files")
local host = require("tilewright.core.host")
local progress = require("tilewright.util.progress")
local text = require("tilewright.util.text")
local tw = require("tilewright")

---The built-in commands are the recipes of these names.
local COMMANDS = {
  { "tiles", "a grid map with one tile for each region" },
  { "hybrid", "a layout that trades geography for order in the data" },
  { "hierarchy", "a layout of zones, each level arranged by place or by value" },
  { "glyphs", "several values for each region, on the true map or on tiles" },
  { "measure", "how well a layout keeps its map" },
  { "inspect", "what a map or a table holds" },
}

local USAGE = [[
Usage: tilewright COMMAND MAP [OPTIONS]
       tilewright RECIPE.lua [ARGUMENTS]
       tilewright -e CODE [ARGUMENTS]
       tilewright                          an interactive prompt

Commands:
%s

Each command and recipe explains itself with --help. For example:
  tilewright tiles states.shp --tile hex -o states.png]]

---@return string
local function usage()
  local lines = {}
  for i, command in ipairs(COMMANDS) do
    lines[i] = ("  %-12s%s"):format(command[1], command[2])
  end
  return USAGE:format(table.concat(lines, "\n"))
end

---@param chunk function
---@param words string[]
---@param first integer the position of the first argument
local function run(chunk, words, first)
  _G.arg = table.move(words, first, #words, 1, { [0] = words[1] })
  chunk(table.unpack(_G.arg))
end

---@param code string
---@param name string
---@return function
local function compile(code, name)
  local chunk, problem = load(code, "@" .. name, "t", errors.strict_globals())
  return chunk or error(problem, 0)
end

---@param words string[]
---@return integer? status
local function dispatch(words)
  local word, names = words[1], {}
  for i, command in ipairs(COMMANDS) do
    names[i], names[command[1]] = command[1], "recipes/" .. command[1] .. ".lua"
  end
  if not word then
    _G.arg = {}
    return require("tilewright.cli.repl")(errors.strict_globals())
  elseif word == "help" and names[words[2] or ""] then
    return dispatch({ words[2], "--help" })
  elseif word == "--help" or word == "-h" or word == "help" then
    print(usage())
  elseif word == "--version" then
    print("tilewright " .. tw.version)
  elseif word == "-e" then
    local code = words[2] or errors.exit(2, "-e needs code: tilewright -e 'print(tw.version)'")
    run(compile(code, "-e"), words, 3)
  elseif names[word] then
    run(host.built_in(names[word]), words, 2)
  elseif
    files.extension(word) == "lua"
    or files.exists(word) and files.read(word, 2) == "#!" and files.extension(word) == ""
  then
    local code = files.read(word):gsub("^\xEF\xBB\xBF", ""):gsub("^#", "--#")
    run(compile(code, word), words, 2)
  else
    local advice = files.exists(word)
        and ("to draw it, run tilewright tiles %s -o map.png"):format(word)
      or check.advice(word, word:find("^%-") and { "--help", "--version", "-e" } or names)
    errors.exit(
      2,
      ("there is no command %s: %s\n  see tilewright --help"):format(text.quote(word), advice)
    )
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
