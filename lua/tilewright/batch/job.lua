-- Runs a recipe in this process, and leaves nothing behind for the next.
local check = require("tilewright.util.check")
local errors = require("tilewright.cli.errors")
local files = require("tilewright.util.files")
local progress = require("tilewright.util.progress")
local recipe = require("tilewright.cli.recipe")
local report = require("tilewright.util.report")
local settings = require("tilewright.util.settings")
local shared = require("tilewright.util.shared")

---@class tw.Order
---@field words string[] with the recipe at 0
---@field settings tw.Settings
---@field aloud? boolean it prints and warns for itself
---@field survey? boolean it only tells what its scales span
---@field pooled? table what they are to span

---@class tw.Outcome
---@field problem? string
---@field inputs table<string, string> each file's state when it was read
---@field outputs string[]
---@field said { [1]: string, [2]: string }[]
---@field printed string[]
---@field title? string
---@field survey? table

---Files that a recipe opens for itself count as its inputs too.
local function watch_reading()
  for name, owner in pairs({ open = io, lines = io, dofile = _G, loadfile = _G }) do
    local plain = owner[name]
    owner[name] = function(path, ...)
      if type(path) == "string" and not (name == "open" and (... or "r"):find("[wa+]")) then
        files.depend(path)
      end
      return plain(path, ...)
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
---@param hooks { claim?: fun(path: string), draw?: fun(figure: tw.Figure) } with `draw`, nothing is written
---@return tw.Outcome
return function(order, hooks)
  if not prepared then
    prepared = true
    watch_reading()
    require("tilewright.batch.memo")()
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
  files.reset({
    dry = dry,
    writing = function(path)
      outcome.outputs[#outcome.outputs + 1] = path
      return hooks.claim and hooks.claim(path)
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
  outcome.survey, settings.muted = shared.survey, false
  rawset(os, "exit", exit)
  shared.start()
  files.reset()
  progress.reset()
  restore(_G, globals)
  restore(package.loaded, loaded, "^tilewright")
  return outcome
end
