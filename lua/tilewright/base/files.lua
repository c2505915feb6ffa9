-- Reading and writing whole files, with errors that name them.
local check = require("tilewright.base.check")
local core = require("tilewright.native.files")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local run = require("tilewright.base.run")
local text = require("tilewright.base.text")

local files = {}

---Each collects the state of the files that are read while it is here.
---@type table<string, string>[]
local recorders = {}

---@param path string
---@return string state that changes when the file does
function files.state(path)
  local _, _, size, changed = core.stat(path)
  return size and size .. " " .. changed or ""
end

---@param states table<string, string>
---@return boolean
function files.unchanged(states)
  for path, state in pairs(states) do
    if files.state(path) ~= state then
      return false
    end
  end
  return true
end

---Notes that the run depends on a file, even if that is not there.
---@param path string?
function files.depend(path)
  for _, recorder in ipairs(path and recorders or {}) do
    recorder[path] = recorder[path] or files.state(path)
  end
end

---Collects into `inputs` until it is closed.
---@param into table
---@return table
function files.recording(into)
  into.inputs = {}
  return lists.pushed(recorders, into.inputs)
end

---@param states table<string, string> files that count as read
function files.replay(states)
  for path, state in pairs(states) do
    files[state == "" and "depend" or "input"](path)
  end
end

---@param path string
---@return string path from the root, the same by whichever way its folder is named
function files.absolute(path)
  local folder, name = path:match("^(.-)/?([^/]*)/*$")
  local resolved = core.resolve(path)
    or (folder == "" and core.resolve(path:find("^/") and "/" or ".") or files.absolute(folder)):gsub(
        "/$",
        ""
      )
      .. "/"
      .. name
  resolved = resolved:gsub("/%.$", ""):gsub("/[^/]+/%.%.$", "")
  return core.resolve(resolved) or resolved -- "new/../link" leads to a link, though "new" is not there
end

---Makes it, and those above it.
---@param path string
---@return boolean there
function files.make_folder(path)
  local above = path:match("^(.+)/[^/]")
  return core.stat(path) == "folder"
    or (not above or files.make_folder(above)) and core.make_folder(path)
end

---A folder for what tilewright keeps between runs.
---@param variable string that names the place for such folders
---@param usual string? that place, within the home folder
---@param within? string
---@return string?
function files.own_folder(variable, usual, within)
  local place = (os.getenv(variable) or ""):match("^/.*")
    or usual and os.getenv("HOME") and os.getenv("HOME") .. "/" .. usual
  local path = place and place .. "/tilewright" .. (within or "")
  return path and files.make_folder(path) and path or nil
end

---In lower case, without the dot.
---@param path string
---@return string
function files.extension(path)
  return (path:match("%.([^./]+)$") or ""):lower()
end

---Splits a name such as "frame-%03d.png".
---@param path string
---@return string? before nil if it has no number
---@return string? format
---@return string? after
function files.numbered(path)
  return path:match("^(.*)(%%0?%d?d)([^/]*%.[pP][nN][gG])$")
end

---Calls a function of the core, and puts the file's name before its error.
---@param path string
---@param action function
---@param ... any
---@return any ...
function files.about(path, action, ...)
  local results = table.pack(pcall(action, ...))
  if not results[1] then
    check.fail("%s: %s", path, results[2])
  end
  return table.unpack(results, 2, results.n)
end

---@param path string
---@return boolean
function files.exists(path)
  return core.stat(path) == "file"
end

---The file of that name, in whatever case it is written.
---@param path string
---@return string?
function files.any_case(path)
  local folder, name = path:match("^(.-)([^/]*)$")
  files.depend(path)
  local names = files.exists(path) and { name } or core.list(folder .. ".")
  table.sort(names)
  for _, other in ipairs(names) do
    if other:lower() == name:lower() and files.exists(folder .. other) then
      return folder .. other
    end
  end
end

---Checks that a file is there, and protects it from being overwritten.
---@param path string
---@return integer size 0 for a pipe
function files.input(path)
  local kind, identity, size = core.stat(path)
  files.depend(path)
  if kind == "folder" then
    check.fail("%s: this is a folder: name a file in it", path)
  elseif not kind then
    check.fail("%s: no such file: check its name and folder", path)
  end
  limits.check(path, size, limits.BYTES, "bytes")
  run.current.inputs[identity] = path
  return size
end

---@param path string
---@param most? integer bytes; all by default
---@return string
function files.read(path, most)
  local size, parts, length = files.input(path), {}, 0
  local file <close>, problem = io.open(path, "rb")
  repeat
    local part, failure = (file or check.fail("%s: check its permissions", problem)):read(
      most or math.max(size, 1 << 20)
    )
    parts[#parts + 1], length = part, length + #(part or "")
    limits.check(
      path,
      failure and check.fail("%s: %s", path, failure) or length,
      limits.BYTES,
      "bytes"
    )
  until most or not part or length == size
  return parts[2] and table.concat(parts) or parts[1] or ""
end

---Raises if the file could not be written, so that this is known before any long work.
---@param path string
---@param extensions? string[] the formats that it may have
function files.check_output(path, extensions)
  check.value("the name of the output", path, "string")
  if
    extensions
    and not (" " .. table.concat(extensions, " ") .. " "):find(
      " " .. files.extension(path) .. " ",
      1,
      true
    )
  then
    check.fail("%s: its extension must name a format: %s", path, text.list(extensions, 24))
  end
  local kind, identity = core.stat(path)
  local folder = path:match("^(.*)/")
  if kind == "folder" then
    check.fail("%s: this is a folder: name a file in it", path)
  elseif run.current.inputs[identity] then
    check.fail("%s: this would overwrite an input: choose another name", path)
  elseif folder and not run.current.dry and core.stat(folder .. "/") ~= "folder" then
    check.fail("%s: there is no folder %s: make it first", path, text.quote(folder))
  end
end

---Writes a file whole, or not at all.
---@param path string
---@param bytes string
---@usage tw.write("names.txt", table.concat(map.names, "\n"))
function files.write(path, bytes)
  files.write_all({ { path, check.value("tw.write: the content", bytes, "string") } })
end

---Writes all of these files, or none.
---@param list { [1]: string, [2]: string }[] paths and their bytes
function files.write_all(list)
  for _, file in ipairs(list) do
    files.check_output(file[1])
  end
  if run.current.writing then
    for _, file in ipairs(list) do
      run.current.writing(file[1])
    end
  end
  core.write(run.current.dry and {} or list)
end

return files
