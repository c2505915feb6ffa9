-- The interactive prompt. src/host/signals.c knows this file's name: Ctrl-C unwinds to here.
local complete = require("tilewright.app.repl.complete")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
local host = require("tilewright.native.host")
local progress = require("tilewright.base.progress")
local report = require("tilewright.base.report")
local summary = require("tilewright.app.repl.summary")
local text = require("tilewright.base.text")

local repl = {}

---Ends a chunk, whose own variables then last as globals.
local KEEP = "\n;require('tilewright.app.repl').keep(_ENV)"

---@param globals table
function repl.keep(globals)
  for i = 1, 250 do
    local name, value = debug.getlocal(2, i)
    if name and name:find("^[%a_]") then
      globals[name] = value
    end
  end
end

---@param code string
---@param name string
---@param globals table
---@return function?
---@return string? problem
function repl.load(code, name, globals)
  local plain, problem = load(code, name, "t", globals)
  return plain and load(code .. KEEP, name, "t", globals) or plain, problem
end

---@param prompt string
---@param completer function
---@return string?
local function read_line(prompt, completer)
  if host.terminal(0) and host.terminal(1) then
    return host.read_line(prompt, completer)
  end
  return io.read("L")
end

---Reads lines until they make an expression or a whole statement.
---@param globals table
---@return function|false|nil chunk nil at the end of the input
---@return string? problem
local function read_chunk(globals)
  local code, typed = "", ""
  local function completer(line)
    return complete(code .. line, globals)
  end
  while true do
    local line = read_line(code == "" and "> " or ">> ", completer)
    if not line or code == "" and (line:find("^exit%s*$") or line:find("^quit%s*$")) then
      return nil, code ~= "" and "the input ends too early" or nil
    end
    -- As a global from the start, so that a function which uses it sees later changes.
    code = code == ""
        and line:gsub("^%s*local%s+([%w_, ]+=)", "%1"):gsub("^%s*local%s+(function)", "%1")
      or code .. line
    local expression, unfinished = load("return " .. code, "=input", "t", globals)
    local chunk, problem = repl.load(code, "=input", globals)
    typed, chunk = typed .. line, expression or chunk
    if chunk or not (problem:find("<eof>$") or unfinished:find("<eof>$")) then
      if typed:find("%S") then
        host.remember(typed)
      end
      return chunk or false, not chunk and problem or nil
    end
  end
end

---@param chunk function
---@param globals table?
local function evaluate(chunk, globals)
  local results = table.pack(chunk())
  if globals and results[1] ~= nil and results[1] == globals.tw.help then
    globals.tw.help()
  elseif results.n > 0 and globals then
    globals._ = results[1]
    for i = 1, results.n do
      results[i] = summary(results[i])
    end
    progress.aside(io.write, table.concat(results, "\t", 1, results.n), "\n")
  end
end

---@param chunk function
---@param globals table?
---@return string? problem
local function attempt(chunk, globals)
  progress.reset()
  report.reset()
  local ok, exit = xpcall(evaluate, errors.describe, chunk, globals)
  local interrupted = host.terminal(0) and host.catch_interrupts()
  progress.reset()
  return not ok
      and (interrupted and "interrupted" or type(exit) == "table" and exit.message or exit)
    or nil
end

---@param globals table
---@param first? function a recipe to run before the first prompt
---@return integer status 1 if the input was no terminal and a line failed
function repl.run(globals, first)
  local interactive, status, problem = host.terminal(0), 0, nil
  globals.help, globals.show, globals._ = globals.tw.help, globals.tw.show, nil
  if interactive then
    print(
      ("tilewright %s: the API is in tw. Tab completes, help() explains, and Ctrl-D leaves."):format(
        globals.tw.version
      )
    )
    host.catch_interrupts()
    local folder = files.own_folder("XDG_STATE_HOME", ".local/state")
    host.keep_history(folder and folder .. "/history")
  end
  local chunk = first or false
  repeat
    if interactive and host.catch_interrupts() then
      chunk, problem = false, nil
      io.write("\n")
    elseif chunk then
      problem = attempt(chunk, chunk ~= first and globals or nil)
    end
    if type(problem) == "string" then
      io.stderr:write(text.printable(problem), "\n")
      status = interactive and 0 or 1
    end
    local ended = chunk == nil
    if not ended then
      chunk, problem = read_chunk(globals)
    end
  until ended
  io.write(interactive and "\n" or "")
  return status
end

return repl
