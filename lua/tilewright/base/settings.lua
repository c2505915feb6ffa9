-- What holds for a whole run.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")

---@class tw.Settings
---@field seed? integer for every call that is not given one of its own
---@field threads? integer 0 is one for each processor
---@field quiet? boolean hides notes and progress, but not warnings

local FIRST_SEED = 1

---A batch mutes its jobs, and tells what they said itself.
local settings = { FIRST_SEED = FIRST_SEED, seed = FIRST_SEED, quiet = false, muted = false }

---Changes the given settings, and returns them all.
---@param changes? tw.Settings
---@return tw.Settings
---@usage tw.configure({ seed = 1 })
function settings.configure(changes)
  changes = check.options("tw.configure", changes, {
    seed = { "integer", default = settings.seed },
    threads = { "integer", min = 0, max = 256 },
    quiet = { "boolean", default = settings.quiet },
  })
  settings.seed, settings.quiet = changes.seed, changes.quiet
  changes.threads = base.threads(changes.threads)
  return changes
end

return settings
