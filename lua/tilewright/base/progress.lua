-- Tasks: what the progress line shows, and how long each kind of work took.
local check = require("tilewright.base.check")
local host = require("tilewright.native.host")
local settings = require("tilewright.base.settings")

local progress = {}

---Seconds spent in outermost tasks, by label.
---@type table<string, number>
progress.timings = {}

---When the user started to wait.
progress.since = host.clock()

---Work whose progress is shown.
---@class tw.Task
---@field package _label string
---@field package _steps number
---@field package _done number
---@field package _size number of the step that is under way
---@field package _started number
local Task = check.class("tw.Task")

---@type tw.Task[]
local open = {}

---An inner task fills the current step of the one around it.
local function show()
  local done, span = 0, 1
  for _, task in ipairs(open) do
    done, span = done + span * task._done / task._steps, span * task._size / task._steps
  end
  host.progress(
    open[1] and not settings.quiet and open[1]._label or nil,
    done,
    span,
    progress.since
  )
end

---Ends the step before, and starts one.
---@param size? number in steps; 1 by default
---@usage local task <close> = tw.progress("Counting", 10) task:step(4) task:step(6)
function Task:step(size)
  self._done = self._done + (self._stepping and self._size or 0)
  self._size = check.value("task:step: the size", size, { "number", default = 1, min = 0 })
  self._stepping = true
  show()
end

function Task:__close()
  for depth, task in ipairs(open) do
    if task == self then
      table.move({}, 1, #open - depth + 1, depth, open)
      if depth == 1 then
        local label = self._label:lower()
        progress.timings[label] = (progress.timings[label] or 0) + host.clock() - self._started
      end
    end
  end
  show()
end

---Starts a task, which ends with the variable that holds it: `local task <close> = ...`.
---@param label string
---@param steps? number
---@return tw.Task
---@usage local task <close> = tw.progress("Counting", 3) for _ = 1, 3 do task:step() end
function progress.start(label, steps)
  steps = check.value("tw.progress: the steps", steps, { "number", default = 1, min = 0 })
  open[#open + 1] = setmetatable({
    _label = check.value("tw.progress: the label", label, "string"),
    _steps = math.max(steps, 1),
    _done = 0,
    _size = 1,
    _stepping = false,
    _started = host.clock(),
  }, Task)
  show()
  return open[#open]
end

---Calls a function that writes to the terminal, with the progress line out of its way.
---@param write function
---@param ... any
function progress.aside(write, ...)
  host.progress()
  write(...)
  show()
end

---Starts a new wait, as for each line of the REPL.
function progress.reset()
  open, progress.since = {}, host.clock()
  show()
end

return progress
