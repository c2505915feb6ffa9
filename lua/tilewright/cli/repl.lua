-- The interactive prompt. src/host/signals.c knows this file's name: Ctrl-C unwinds to here.
local check = require("tilewright.util.check")
local errors = require("tilewright.cli.errors")
local host = require("tilewright.core.host")
local progress = require("tilewright.util.progress")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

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
    if not line or code == "" and (line:find("^exit%s*$") or line:find("^quit%s*$")) then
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

---A plain table by its first few entries.
---@param value any
---@param depth integer
---@return string
local function shown(value, depth)
  if type(value) ~= "table" or rawget(getmetatable(value) or {}, "__tostring") then
    return depth > 0 and text.quote(value) or tostring(value)
  elseif depth > 1 then
    return "{...}"
  end
  local parts, keys, count = {}, check.keys(value), rawlen(value)
  for i = 1, math.min(count + #keys, 20) do
    local key = keys[i - count]
    parts[i] = (key and key .. " = " or "") .. shown(value[key or i], depth + 1)
  end
  parts[#parts + 1] = count + #keys > 20 and ("... %d more"):format(count + #keys - 20) or nil
  return "{ " .. table.concat(parts, ", ") .. " }"
end

---@param chunk function
local function evaluate(chunk)
  local results = table.pack(chunk())
  for i = 1, results.n do
    results[i] = shown(results[i], 0)
  end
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
