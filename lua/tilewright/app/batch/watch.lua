-- --watch: runs a recipe again whenever it, or a file that it read, changes.
local channel = require("tilewright.app.batch.channel")
local check = require("tilewright.base.check")
local errors = require("tilewright.app.cli.errors")
local files = require("tilewright.base.files")
local new_pool = require("tilewright.app.batch.pool")
local recipe = require("tilewright.app.cli.recipe")
local text = require("tilewright.base.text")

local PAUSE = 0.15

---@param words string[] with the recipe at 0
return function(words)
  if not (words[0] and (recipe.is_command(words[0]) or recipe.is_file(words[0]))) then
    errors.wrong_usage("--watch needs a command or a recipe: tilewright map.lua --watch")
  end
  local pool <close>, watched = new_pool(1), {}
  while true do
    pool:run({
      count = 1,
      order = function()
        return { words = words, settings = { seed = 1, quiet = false, threads = 0 }, aloud = true }
      end,
      done = function(_, outcome)
        -- A run that failed early may not have come to all of its files.
        watched = check.merge(outcome.problem and watched or {}, outcome.inputs)
        for _, path in ipairs(outcome.outputs) do
          watched[path] = nil
        end
        local ending = outcome.problem and "tilewright: " .. text.printable(outcome.problem) .. "\n"
          or ""
        io.stderr:write(
          ending,
          os.date("%H:%M:%S "),
          ("watching %s: Ctrl-C ends\n"):format(text.count(#check.keys(watched, true), "file"))
        )
      end,
    })
    while files.unchanged(watched) do
      channel.receive({}, PAUSE)
    end
    repeat -- an editor may still be writing
      for path in pairs(watched) do
        watched[path] = files.state(path)
      end
      channel.receive({}, PAUSE)
    until files.unchanged(watched)
  end
end
