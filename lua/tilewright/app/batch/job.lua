-- Runs a recipe in this process, and leaves nothing behind for the next.
local check = require("tilewright.base.check")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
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

---Files that a recipe opens for itself count as its inputs too, and it must ask before it writes one.
local function watch_files()
  for name, owner in pairs({ input = io, lines = io, dofile = _G, loadfile = _G }) do
    local plain = owner[name]
    owner[name] = function(path, ...)
      if type(path) == "string" then
        files.depend(path)
      end
      return plain(path, ...)
    end
  end
  local open, output = io.open, io.output
  rawset(io, "open", function(path, mode)
    if type(path) ~= "string" then
      return open(path, mode)
    elseif not tostring(mode):find("[wa+]") then
      files.depend(path)
    elseif files.hooks.opening then
      path = files.hooks.opening(path, mode)
    end
    return open(path, mode)
  end)
  rawset(io, "output", function(file)
    if type(file) == "string" and files.hooks.opening then
      file = files.hooks.opening(file, "w")
    end
    return output(file)
  end)
end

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

---@param own table
---@param before table
---@param keeps? string a pattern of names that may stay
local function restore(own, before, keeps)
  for name in pairs(check.merge(own, before)) do
    if not (keeps and tostring(name):find(keeps)) then
      own[name] = before[name]
    end
  end
end

local prepared

---@param order tw.Order
---@param hooks { claim?: fun(claim: tw.Claim), draw?: fun(figure: tw.Figure) } with `draw`, nothing is written
---@return tw.Outcome
return function(order, hooks)
  if not prepared then
    prepared = true
    watch_files()
    require("tilewright.app.batch.memo")()
  end
  local outcome, globals, loaded, exit =
    { outputs = {}, printed = {} }, check.merge(_G), check.merge(package.loaded), os.exit
  local dry = order.survey or hooks.draw
  function _G.print(...)
    local words = table.pack(...)
    for i = 1, words.n do
      words[i] = tostring(words[i])
    end
    local line = table.concat(words, "\t", 1, words.n)
    outcome.printed[#outcome.printed + 1] = not recipe.is_command(order.words[0]) and line or nil
  end
  _G.print = order.aloud and globals.print or _G.print
  rawset(os, "exit", function(status)
    errors.exit(status == false and 1 or math.type(status) and status or 0)
  end)
  settings.configure(order.settings)
  settings.muted = not order.aloud
  shared.start(order.survey, order.pooled)
  math.randomseed(1)
  local made = {}
  files.reset({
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
    opening = function(path, mode)
      if mode:find("w") and #names_read(outcome, path) == 0 then
        made[files.absolute(path)] = true
      end
      if order.scouting then
        return "/dev/null"
      elseif hooks.claim then
        hooks.claim({ path = path, mode = mode })
      end
      return path
    end,
    drawing = function(figure)
      outcome.title = outcome.title or figure._page.options.title
      return hooks.draw and hooks.draw(figure)
    end,
  })
  report.reset()
  local ok, result
  do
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
  rawset(os, "exit", exit)
  shared.start()
  files.reset()
  progress.reset()
  restore(_G, globals)
  restore(package.loaded, loaded, "^tilewright")
  return outcome
end
