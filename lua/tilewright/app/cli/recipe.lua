-- Finds and loads recipes: the built-in commands, and users' files.
local check = require("tilewright.base.check")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
local host = require("tilewright.native.host")
local run = require("tilewright.base.run")

local recipe = {}

---The built-in commands are the recipes of these names.
recipe.COMMANDS = {
  { "tiles", "a grid map with one tile for each region" },
  { "glyphs", "several values for each region, on the true map or on tiles" },
  { "hybrid", "a layout that trades geography for order in the data" },
  { "hierarchy", "a layout of zones, each level arranged by place or by value" },
  { "cartogram", "a map bent until the areas of its regions follow a column" },
  { "measure", "how well a layout keeps its map" },
  { "inspect", "what a map or a table holds" },
  { "batch", "a recipe or a command for each row of a table" },
  { "new", "a recipe of your own, from a template" },
}

---@param word string
---@return boolean
function recipe.is_command(word)
  for _, command in ipairs(recipe.COMMANDS) do
    if command[1] == word then
      return true
    end
  end
  return false
end

---Only a name that ends in .lua, or a script that starts with "#!", is ever run.
---@param word string
---@return boolean
function recipe.is_file(word)
  return files.extension(word) == "lua"
    or files.extension(word) == "" and files.exists(word) and files.read(word, 2) == "#!"
end

---@param path string
---@return string
local function source_of(path)
  return (files.read(path):gsub("^\xEF\xBB\xBF", ""):gsub("^#", "--#"))
end

---@param name string
---@return function|string|nil
---@return string?
local function beside(name)
  local folder = run.current.folder
  local stem = folder and folder .. name:gsub("%.", "/")
  for _, path in ipairs(stem and { stem .. ".lua", stem .. "/init.lua" } or {}) do
    if files.exists(path) then
      local chunk, problem = load(source_of(path), "@" .. path, "t", errors.strict_globals())
      return chunk or error(problem, 0), path
    end
  end
  files.depend(stem and stem .. ".lua")
  return stem and ("no file '%s.lua'"):format(stem)
end

---Lua's own searcher would give a library the process's globals, and not those of a batch's job.
---@param name string
---@return function?
---@return string?
local function on_path(name)
  local globals = run.current.globals
  local path = globals ~= _G and package.searchpath(name, package.path)
  if not path then
    return nil
  end
  files.depend(path)
  local chunk, problem = loadfile(path, "bt", globals)
  return chunk or error(problem, 0), path
end

table.insert(package.searchers, 2, beside)
table.insert(package.searchers, 3, on_path)

---@param word string a command or a file
---@param compile? fun(code: string, name: string, globals: table): function?, string?
---@return function
function recipe.load(word, compile)
  if recipe.is_command(word) then
    local chunk = host.built_in("recipes/" .. word .. ".lua")
    debug.setupvalue(chunk, 1, run.current.globals) -- a chunk's one upvalue is its _ENV
    return chunk
  elseif not recipe.is_file(word) then
    errors.wrong_usage("%s is neither a command nor a .lua file\n  see tilewright --help", word)
  end
  run.current.folder = word:match("^.*/") or ""
  local code, globals = source_of(word), errors.strict_globals()
  local chunk, problem = (compile or function()
    return load(code, "@" .. word, "t", globals)
  end)(code, "@" .. word, globals)
  return chunk or error(problem, 0)
end

---@param chunk function
---@param words string[] with the recipe's name at 0
function recipe.run(chunk, words)
  run.current.globals.arg = words
  chunk(table.unpack(words))
end

---Enters a run that has globals of its own. When the result is closed the run ends, and the modules
---that it required are forgotten, as they hold those globals.
---@param entered tw.Run
---@return table
function recipe.isolate(entered)
  local loaded, scope = check.merge(package.loaded), run.enter(entered)
  return setmetatable({}, {
    __close = function()
      local _ <close> = scope
      for name in pairs(check.merge(package.loaded, loaded)) do
        if not tostring(name):find("^tilewright") then
          package.loaded[name] = loaded[name]
        end
      end
    end,
  })
end

---A recipe's parameters. It runs only as far as tw.params.
---@param word string
---@return tw.Param[]? params nil if it declares none
function recipe.params(word)
  if
    not recipe.is_command(word)
    and recipe.is_file(word)
    and not source_of(word):find("params")
  then
    return nil
  end
  local globals = check.merge(_G)
  globals._G = globals
  local _ <close> = recipe.isolate({ globals = globals, inputs = run.current.inputs })
  local ok, result =
    xpcall(recipe.run, errors.describe, recipe.load(word), { [0] = word, declaring = true })
  if not ok and not result.params then
    error(result, 0)
  end
  return not ok and result.params or nil
end

return recipe
