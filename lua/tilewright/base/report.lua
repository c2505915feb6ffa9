-- Notes and warnings, on standard error and in the summary.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local progress = require("tilewright.base.progress")
local settings = require("tilewright.base.settings")
local text = require("tilewright.base.text")

local report = { notes = {}, warnings = {} }

local said, recorders = {}, {}

---Says each thing once: a figure drawn in three formats has one problem, not three.
---@param kind "note"|"warning"
---@param format string
---@param ... any
local function say(kind, format, ...)
  check.value("the " .. kind, format, "string")
  local message = select("#", ...) > 0 and format:format(...) or format
  for _, recorder in ipairs(recorders) do
    recorder[#recorder + 1] = not lists.index(lists.field(recorder, 2), message)
        and { kind, message }
      or nil
  end
  if said[message] then
    return
  end
  said[message] = true
  table.insert(report[kind .. "s"], message)
  if (kind == "warning" or not settings.quiet) and not settings.muted then
    progress.aside(io.stderr.write, io.stderr, kind, ": ", text.printable(message), "\n")
  end
end

---Tells the user of a choice that was made for them.
---@param format string
---@param ... any
---@usage tw.note("%d regions are drawn", map.count)
function report.note(format, ...)
  say("note", format, ...)
end

---Tells the user that the result may not be what they want.
---@param format string
---@param ... any
---@usage if map.count > 500 then tw.warn("%d labels will be small", map.count) end
function report.warn(format, ...)
  say("warning", format, ...)
end

---Collects into `said` until it is closed.
---@param into table
---@return table
function report.recording(into)
  into.said = {}
  return lists.pushed(recorders, into.said)
end

---@param recorded { [1]: string, [2]: string }[]
function report.replay(recorded)
  for _, entry in ipairs(recorded) do
    say(entry[1], entry[2])
  end
end

function report.reset()
  report.notes, report.warnings, said = {}, {}, {}
end

return report
