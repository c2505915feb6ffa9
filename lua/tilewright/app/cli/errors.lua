-- How scripts end: strict globals, and errors that point at the user's own line.
local check = require("tilewright.base.check")
local run = require("tilewright.base.run")

---An end with a chosen exit status, such as wrong usage.
---@class tw.Exit
---@field status integer
---@field message? string
local Exit = { __name = "tw.Exit" }

function Exit:__tostring()
  return self.message or "exit"
end

local errors = {}

---@param status integer
---@param message? string
---@param params? tw.Param[] of a recipe that was run only to declare them
function errors.exit(status, message, params)
  error(setmetatable({ status = status, message = message, params = params }, Exit))
end

---Ends the recipe with exit status 2.
---@param format string
---@param ... any
---@usage if args.circles then tw.command.wrong_usage("--circles %s has no use here", args.circles) end
function errors.wrong_usage(format, ...)
  errors.exit(2, format:format(...))
end

---The globals and the variables that are visible at a level of the stack.
---@param level integer
---@return string[]
local function visible_names(level)
  local names = check.keys(run.current.globals)
  for i = 1, 255 do
    names[#names + 1] = (debug.getlocal(level + 1, i) or ""):match("^[%a_].*")
    names[#names + 1] = debug.getupvalue(debug.getinfo(level + 1, "f").func, i)
  end
  return names
end

---The globals as a user's code sees them: reading one that was never set is an error. Libraries
---that it requires are not affected.
---@return table
function errors.strict_globals()
  local globals, declared = run.current.globals, {}
  return setmetatable({}, {
    __index = function(_, name)
      local value = rawget(globals, name)
      if value == nil and not declared[name] then
        local advice = check.advice(name, visible_names(2)):match("^did.*")
          or "set it before it is used"
        check.fail("there is no variable %q: %s", tostring(name), advice)
      end
      return value
    end,
    __newindex = function(_, name, value)
      declared[name] = true
      rawset(globals, name, value)
    end,
  })
end

---The innermost line on the stack that the user wrote. Built-in sources are named with "=".
---@return string? place
---@return string? file as Lua abbreviates it
local function users_line()
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sl")
    if not frame then
      return nil
    elseif frame.source:find("^@") and frame.currentline > 0 then
      return ("%s:%d:"):format(frame.source:sub(2), frame.currentline), frame.short_src
    end
  end
end

---The message handler for xpcall.
---@param problem any
---@return tw.Exit
function errors.describe(problem)
  if getmetatable(problem) == Exit then
    return problem
  end
  local message = tostring(problem)
  local line, short = users_line()
  if message:find("^lua/tilewright/[%w/_]+%.lua:%d+:") and not message:find("stack overflow") then
    local advice = "\n  if the arguments are as the manual says, this is a fault in tilewright"
    message = debug.traceback(message .. advice, 2)
  end
  if line and message:sub(1, #short + 1) ~= short .. ":" then
    message = line .. " " .. message
  end
  return setmetatable({ status = 1, message = message }, Exit)
end

return errors
