-- A process that runs the jobs which its parent sends it.
local channel = require("tilewright.app.batch.channel")
local check = require("tilewright.base.check")
local new_cache = require("tilewright.app.batch.memo")
local run = require("tilewright.app.batch.job")

---@return table? message nil once the parent is done
local function next_message()
  local socket, message
  repeat
    socket, message = channel.receive({ channel.PARENT }, 3600)
  until socket
  return message
end

---Asks whether the job may write a file.
---@param wanted tw.Claim
local function claim(wanted)
  channel.send(channel.PARENT, { claim = wanted })
  local refusal = (next_message() or {}).refusal
  return refusal and check.fail("%s", refusal)
end

return function()
  local hooks = { claim = claim, cache = new_cache() }
  for order in next_message do
    channel.send(channel.PARENT, { outcome = run(order, hooks) })
  end
end
