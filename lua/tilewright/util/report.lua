-- Notes and warnings, on standard error and in the summary.
local check = require("tilewright.util.check")
local progress = require("tilewright.util.progress")
local settings = require("tilewright.util.settings")
local text = require("tilewright.util.text")

local report = { notes = {}, warnings = {} }

local said = {}

---Says each thing once: a figure drawn in three formats has one problem, not three.
---@param kind "note"|"warning"
---@param format string
---@param ... any
local function say(kind, format, ...)
  check.value("the " .. kind, format, "string")
  local message = select("#", ...) > 0 and format:format(...) or format
  if said[message] then
    return
  end
  said[message] = true
  table.insert(report[kind .. "s"], message)
  if kind == "warning" or not settings.quiet then
    progress.aside(io.stderr.write, io.stderr, kind, ": ", text.printable(message), "\n")
  end
end

---Tells the user of a choice that was made for them.
---@param format string
---@param ... any
function report.note(format, ...)
  say("note", format, ...)
end

---Tells the user that the result may not be what they want.
---@param format string
---@param ... any
function report.warn(format, ...)
  say("warning", format, ...)
end

function report.reset()
  report.notes, report.warnings, said = {}, {}, {}
end

return report
