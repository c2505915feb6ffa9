-- What holds for a whole run.
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local options = require("tilewright.base.options")

---@class tw.Settings
local OPTIONS = options.declare("tw.Settings", {
  {
    "seed",
    type = "integer",
    default = 1,
    help = "the same input and seed give the same bytes, at any number of threads",
  },
  {
    "threads",
    type = "integer",
    min = 0,
    max = 256,
    default_text = "one for each processor",
    help = "how many threads to use, or a batch's workers",
  },
  { "quiet", type = "boolean", help = "hide notes and progress, but not warnings" },
})

---A batch mutes its jobs, and tells what they said itself.
local settings = { OPTIONS = OPTIONS, seed = OPTIONS.seed.default, quiet = false, muted = false }

---Changes the given settings, and returns them all. The seed is for every call that is not given one
---of its own, and 0 threads means one for each processor.
---@param changes? tw.Settings
---@return tw.Settings
---@usage tw.configure({ seed = 1 })
function settings.configure(changes)
  changes = check.options("tw.configure", changes, {
    seed = check.merge(OPTIONS.seed, { default = settings.seed }),
    threads = OPTIONS.threads,
    quiet = check.merge(OPTIONS.quiet, { default = settings.quiet }),
  })
  settings.seed, settings.quiet = changes.seed, changes.quiet
  changes.threads = base.threads(changes.threads)
  return changes
end

return settings
