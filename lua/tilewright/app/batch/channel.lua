-- Plain values between the processes of a batch.
local host = require("tilewright.native.host")

local channel = {}

---A worker finds its end here.
channel.PARENT = 3

---Keys are sorted, so equal values give equal bytes.
---@param value any
---@return string
function channel.encode(value)
  if type(value) == "table" then
    local parts = {}
    for key, item in pairs(value) do
      parts[#parts + 1] = channel.encode(key) .. channel.encode(item)
    end
    table.sort(parts)
    return "{" .. table.concat(parts) .. "}"
  end
  return type(value) == "string" and ("<c1s4"):pack("s", value)
    or math.type(value) == "integer" and ("<c1i8"):pack("i", value)
    or math.type(value) and ("<c1d"):pack("d", value)
    or value and "t"
    or "f"
end

---@param bytes string
---@param at? integer
---@return any value
---@return integer after
function channel.decode(bytes, at)
  local kind
  kind, at = ("c1"):unpack(bytes, at)
  if kind == "t" or kind == "f" then
    return kind == "t", at
  elseif kind ~= "{" then
    return ({ s = "<s4", i = "<i8", d = "<d" })[kind]:unpack(bytes, at)
  end
  local value = {}
  while bytes:sub(at, at) ~= "}" do
    local key, after = channel.decode(bytes, at)
    value[key], at = channel.decode(bytes, after)
  end
  return value, at + 1
end

---@param socket integer
---@param message table
function channel.send(socket, message)
  host.send(socket, channel.encode(message))
end

---@param sockets integer[]
---@param seconds number
---@return integer? socket nil if none has spoken by then
---@return table? message nil if that one has ended
function channel.receive(sockets, seconds)
  local socket, bytes = host.receive(sockets, seconds)
  return socket, bytes and (channel.decode(bytes))
end

return channel
