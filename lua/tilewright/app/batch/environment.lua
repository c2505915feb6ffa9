-- The globals of one job: a copy of the usual ones, whose functions tell the batch what the recipe
-- prints, reads and writes for itself. Whatever the recipe sets in them ends with the job.
local check = require("tilewright.base.check")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")

---@alias tw.Opening fun(path: string, mode: string): string

---@param path any
local function depend(path)
  if type(path) == "string" then
    files.depend(path)
  end
end

---@param opening tw.Opening
---@return table
local function watched_io(opening)
  local watched = check.merge(io)
  function watched.open(path, mode)
    if type(path) == "string" and tostring(mode):find("[wa+]") then
      return io.open(opening(path, mode), mode)
    end
    depend(path)
    return io.open(path, mode)
  end
  function watched.output(file)
    if type(file) == "string" then
      return io.output(opening(file, "w"))
    end
    return io.output(file)
  end
  function watched.input(file)
    depend(file)
    return io.input(file)
  end
  function watched.lines(path, ...)
    depend(path)
    return io.lines(path, ...)
  end
  return watched
end

---Code that the recipe loads gets the job's globals too, unless it is given others.
---@param globals table
local function add_loaders(globals)
  function globals.load(chunk, name, mode, ...)
    if select("#", ...) > 0 then
      return load(chunk, name, mode, ...)
    end
    return load(chunk, name, mode or "bt", globals)
  end
  function globals.loadfile(path, mode, ...)
    depend(path)
    if select("#", ...) > 0 then
      return loadfile(path, mode, ...)
    end
    return loadfile(path, mode or "bt", globals)
  end
  function globals.dofile(path)
    depend(path)
    local chunk, problem = loadfile(path, "bt", globals)
    if not chunk then
      error(problem, 0)
    end
    return chunk()
  end
  function globals.require(name)
    if name == "io" or name == "os" or name == "_G" then
      return globals[name]
    end
    return require(name)
  end
end

---Ends the job, and not its worker.
---@param status? boolean|integer
local function exit(status)
  if math.type(status) then
    errors.exit(status --[[@as integer]])
  end
  errors.exit(status == false and 1 or 0)
end

---@param opening tw.Opening is asked before the recipe writes a file, and gives the path to open
---@param printing? fun(line: string) takes what would be printed
---@return table globals
return function(opening, printing)
  local globals =
    check.merge(_G, { io = watched_io(opening), os = check.merge(os, { exit = exit }) })
  globals._G = globals
  add_loaders(globals)
  if printing then
    function globals.print(...)
      local words = table.pack(...)
      for i = 1, words.n do
        words[i] = tostring(words[i])
      end
      printing(table.concat(words, "\t", 1, words.n))
    end
  end
  return globals
end
