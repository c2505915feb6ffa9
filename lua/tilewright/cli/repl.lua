-- The interactive prompt. src/host/signals.c knows this file's name: Ctrl-C unwinds to here.
local errors = require("tilewright.cli.errors")
local host = require("tilewright.core.host")
local progress = require("tilewright.util.progress")
local report = require("tilewright.util.report")

---@param prompt string
---@return string?
local function read_line(prompt)
  if host.terminal(0) and host.terminal(1) then
    return host.read_line(prompt)
  end
  return io.read("L")
end

---Reads lines until they make an expression or a whole statement.
---@param globals table
---@return function|false|nil chunk nil at the end of the input
---@return string? problem
local function read_chunk(globals)
  local code = ""
  while true do
    local line = read_line(code == "" and "> " or ">> ")
    if not line then
      return nil, code ~= "" and "the input ends too early" or nil
    end
    -- Each line is a chunk of its own, so a local would be gone by the next.
    code = code == ""
        and line:gsub("^%s*local%s+([%w_, ]+=)", "%1"):gsub("^%s*local%s+(function)", "%1")
      or code .. line
    local expression, unfinished = load("return " .. code, "=input", "t", globals)
    local chunk, problem = load(code, "=input", "t", globals)
    if expression or chunk then
      return expression or chunk
    elseif not (problem:find("<eof>$") or unfinished:find("<eof>$")) then
      return false, problem
    end
  end
end

---@param chunk function
local function evaluate(chunk)
  local results = table.pack(chunk())
  if results.n > 0 then
    print(table.unpack(results, 1, results.n))
  end
end

---@param globals table
---@return integer status 1 if the input was no terminal and a line failed
return function(globals)
  local interactive, status = host.terminal(0), 0
  if interactive then
    print(("tilewright %s: the API is in tw, and Ctrl-D leaves"):format(globals.tw.version))
    host.catch_interrupts()
  end
  while true do
    local chunk, problem = read_chunk(globals)
    if interactive and host.catch_interrupts() then
      chunk, problem = false, nil
      io.write("\n")
    elseif chunk then
      progress.reset()
      report.reset()
      local ok, exit = xpcall(evaluate, errors.describe, chunk)
      local interrupted = interactive and host.catch_interrupts()
      problem = not ok
          and (interrupted and "interrupted" or type(exit) == "table" and exit.message or exit)
        or nil
      progress.reset()
    end
    if type(problem) == "string" then
      io.stderr:write(problem, "\n")
      status = interactive and 0 or 1
    end
    if chunk == nil then
      io.write(interactive and "\n" or "")
      return status
    end
  end
end
