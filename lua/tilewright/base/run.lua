-- The run under way. A plain run has a script's usual globals and nothing else. A batch enters a
-- run of its own for each job, through which it caches calls, and sees or stops what is written.
local run = {}

---@class tw.Run
---@field globals table as its scripts see them
---@field inputs table<string, string> what it has read, by identity on disk, so that no output replaces it
---@field folder? string of its recipe, whose files `require` finds first
---@field call? fun(name: string, action: function, ...: any): ... makes each call of the public API
---@field dry? boolean nothing is rendered or written
---@field writing? fun(path: string) is told before a file is written, and may raise
---@field drawing? fun(figure: tw.Figure) is told of each figure that is saved

---@type tw.Run
run.current = { globals = _G, inputs = {} }

---Makes a run the current one, until the result is closed.
---@param entered tw.Run
---@return table
function run.enter(entered)
  local outer = run.current
  run.current = entered
  return setmetatable({}, {
    __close = function()
      run.current = outer
    end,
  })
end

---Prints as the run's script would.
---@param ... any
function run.print(...)
  run.current.globals.print(...)
end

return run
