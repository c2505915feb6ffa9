-- What each job last read and wrote, in a file of its own in the user's cache. Shards therefore share
-- nothing, and a batch that is killed loses only the jobs under way.
local channel = require("tilewright.app.batch.channel")
local core = require("tilewright.native.files")
local files = require("tilewright.base.files")
local host = require("tilewright.native.host")
local report = require("tilewright.base.report")

local stamps = {}

local folder

---@param bytes string
---@return string
function stamps.digest(bytes)
  local hash = 0xcbf29ce484222325
  for i = 1, #bytes do
    hash = (hash ~ bytes:byte(i)) * 0x100000001b3
  end
  return ("%016x"):format(hash)
end

---@param key any
---@return string? path
local function path_of(key)
  folder = folder
    or files.own_folder("XDG_CACHE_HOME", ".cache", "/batch")
    or files.own_folder("TMPDIR", nil, "/batch")
  if not folder then
    report.warn("there is no cache folder, so no job is known to be up to date: set XDG_CACHE_HOME")
  end
  return folder and folder .. "/" .. stamps.digest(channel.encode({ files.absolute("."), key }))
end

---@param key any which job
---@param version any anything else that its result depends on
---@return tw.Outcome? outcome if nothing has changed since
function stamps.fresh(key, version)
  local file <close> = io.open(path_of(key) or "", "rb")
  local readable, stamp = pcall(channel.decode, file and file:read("a") or "")
  local same = readable
    and type(stamp) == "table"
    and stamp.version == channel.encode({ key, version, files.state(host.program()) })
  return same and files.unchanged(stamp.inputs) and files.unchanged(stamp.written) and stamp or nil
end

---@param key any
---@param version any
---@param outcome tw.Outcome
function stamps.keep(key, version, outcome)
  local stamp = {
    inputs = outcome.inputs,
    outputs = outcome.outputs,
    title = outcome.title,
    survey = outcome.survey,
    written = {},
  }
  for _, path in ipairs(outcome.outputs) do
    stamp.written[path], stamp.inputs[path] = files.state(path), nil
  end
  stamp.version = channel.encode({ key, version, files.state(host.program()) })
  pcall(core.write, { { path_of(key), channel.encode(stamp) } })
end

---Records a file as a batch has left it.
---@param batch any which batch
---@param path string
function stamps.keep_product(batch, path)
  pcall(core.write, { { path_of({ "product", batch, files.absolute(path) }), files.state(path) } })
end

---@param batch any which batch
---@param path string
---@return boolean unchanged since that batch wrote it
function stamps.is_product(batch, path)
  local file <close> = io.open(path_of({ "product", batch, files.absolute(path) }) or "", "rb")
  return file ~= nil and file:read("a") == files.state(path)
end

return stamps
