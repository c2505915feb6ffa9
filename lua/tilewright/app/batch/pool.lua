-- Hands jobs to worker processes. One that dies costs only its job.
local channel = require("tilewright.app.batch.channel")
local host = require("tilewright.native.host")

---@class tw.Pool
---@field size integer
---@field idle { pid: integer, socket: integer }[]
local Pool = {}
Pool.__index = Pool

---@class tw.Work
---@field count integer
---@field order fun(index: integer): tw.Order
---@field done fun(index: integer, outcome: tw.Outcome)
---@field claim? fun(index: integer, claim: tw.Claim): string? why it may not write there

---@param work tw.Work
function Pool:run(work)
  local busy, started = {}, 0
  while started < work.count or next(busy) do
    local sockets = {}
    for socket in pairs(busy) do
      sockets[#sockets + 1] = socket
    end
    if started < work.count and #sockets < self.size then
      local worker = table.remove(self.idle) or {}
      if not worker.pid then
        worker.pid, worker.socket = host.start_worker()
      end
      started = started + 1
      worker.index, busy[worker.socket] = started, worker
      channel.send(worker.socket, work.order(started))
    else
      local socket, message = channel.receive(sockets, 3600)
      local worker = busy[socket]
      if message and message.claim then
        channel.send(socket, { refusal = work.claim and work.claim(worker.index, message.claim) })
      elseif worker then
        busy[socket], self.idle[#self.idle + 1] = nil, message and worker
        local ending = not message and host.end_worker(worker.pid, socket)
        work.done(worker.index, message and message.outcome or {
          problem = "its process ended: " .. ending,
          inputs = {},
          outputs = {},
          said = {},
          printed = {},
        })
      end
    end
  end
end

function Pool:__close()
  for _, worker in ipairs(self.idle) do
    host.end_worker(worker.pid, worker.socket)
  end
end

---@param size integer
---@return tw.Pool
return function(size)
  return setmetatable({ size = size, idle = {} }, Pool)
end
