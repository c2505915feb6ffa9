-- Runs a recipe in this process, and leaves nothing behind for the next.
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
local new_environment = require("tilewright.app.batch.environment")
local progress = require("tilewright.base.progress")
local recipe = require("tilewright.app.cli.recipe")
local report = require("tilewright.base.report")
local settings = require("tilewright.base.settings")
local shared = require("tilewright.base.shared")

---@class tw.Order
---@field words string[] with the recipe at 0
---@field settings tw.Settings
---@field aloud? boolean it prints and warns for itself
---@field survey? boolean it only tells what its scales span
---@field scouting? boolean it is surveyed only for what it reads
---@field pooled? table what they are to span

---@class tw.Outcome
---@field problem? string
---@field inputs table<string, string> each file's state when it was read
---@field outputs string[]
---@field said { [1]: string, [2]: string }[]
---@field printed string[]
---@field title? string
---@field survey? table

---@param outcome tw.Outcome
---@param path string
---@return string[] names by which the job has read that file so far
local function names_read(outcome, path)
  local names, absolute = {}, files.absolute(path)
  for name, state in pairs(outcome.inputs) do
    if state ~= "" and files.absolute(name) == absolute then
      names[#names + 1] = name
    end
  end
  return names
end

---Takes from a job's inputs the files that it read only after it had written them.
---@param outcome tw.Outcome
---@param made table<string, boolean> by absolute path
local function forget_made(outcome, made)
  for name in pairs(outcome.inputs) do
    if made[files.absolute(name)] then
      outcome.inputs[name] = nil
    end
  end
end

---@class tw.JobHooks
---@field cache tw.Cache shared with the jobs before and after
---@field claim? fun(claim: tw.Claim) raises if the job may not write there
---@field draw? fun(figure: tw.Figure) takes the figures, and nothing is written

---The run through which a job's files, figures and printed lines reach its outcome.
---@param order tw.Order
---@param hooks tw.JobHooks
---@param outcome tw.Outcome
---@param made table<string, boolean> gets the files that it wrote before it read them
---@return tw.Run
local function run_of(order, hooks, outcome, made)
  local dry = order.survey or hooks.draw ~= nil
  local function opening(path, mode)
    if mode:find("w") and #names_read(outcome, path) == 0 then
      made[files.absolute(path)] = true
    end
    if order.scouting then
      return "/dev/null"
    elseif hooks.claim then
      hooks.claim({ path = path, mode = mode })
    end
    return path
  end
  local function printing(line)
    if not recipe.is_command(order.words[0]) then
      outcome.printed[#outcome.printed + 1] = line
    end
  end
  return {
    globals = new_environment(opening, not order.aloud and printing or nil),
    inputs = {},
    call = hooks.cache,
    dry = dry,
    writing = function(path)
      local read = #names_read(outcome, path) > 0 and not made[files.absolute(path)]
      made[files.absolute(path)] = not read
      if not dry then
        if hooks.claim then
          hooks.claim({ path = path, read = read })
        end
        outcome.outputs[#outcome.outputs + 1] = path
      end
    end,
    drawing = function(figure)
      outcome.title = outcome.title or figure._page.options.title
      return hooks.draw and hooks.draw(figure)
    end,
  }
end

---@param order tw.Order
---@param hooks tw.JobHooks
---@return tw.Outcome
return function(order, hooks)
  local outcome, made = { outputs = {}, printed = {} }, {}
  settings.configure(order.settings)
  settings.muted = not order.aloud
  shared.start(order.survey, order.pooled)
  math.randomseed(1)
  report.reset()
  local ok, result
  do
    local _ <close> = recipe.isolate(run_of(order, hooks, outcome, made))
    local _ <close> = files.recording(outcome)
    local _ <close> = report.recording(outcome)
    ok, result = xpcall(function()
      recipe.run(recipe.load(order.words[0]), order.words)
    end, errors.describe)
  end
  if not ok and result.status ~= 0 then
    outcome.problem = type(result) == "string" and result
      or result.message
      or ("it ended with status %d"):format(result.status)
  end
  forget_made(outcome, made)
  outcome.survey, settings.muted = shared.survey, false
  shared.start()
  progress.reset()
  return outcome
end
