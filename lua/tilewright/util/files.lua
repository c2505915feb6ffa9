-- Reading and writing whole files, with errors that name them.
local check = require("tilewright.util.check")
local formats = require("tilewright.core.formats")
local report = require("tilewright.util.report")
local text = require("tilewright.util.text")

local files = {}

---What this run has read, by identity on disk, so that no output replaces it.
---@type table<string, string>
local inputs = {}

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
  return formats.stat(path) == "file"
end

---Checks that a file is there, and protects it from being overwritten.
---@param path string
function files.input(path)
  local kind, identity = formats.stat(path)
  if kind == "folder" then
    check.fail("%s: this is a folder: name a file in it", path)
  elseif not kind then
    check.fail("%s: no such file: check its name and folder", path)
  end
  inputs[identity] = path
end

---@param path string
---@return string
function files.read(path)
  files.input(path)
  local file <close>, problem = io.open(path, "rb")
  return file and file:read("a") or check.fail("%s", problem or path .. ": cannot be read")
end

---Text of unknown encoding as UTF-8.
---@param path string where it came from
---@param bytes string
---@return string
function files.guess_text(path, bytes)
  if utf8.len(bytes) then
    return bytes
  end
  report.warn("%s is not UTF-8, and was read as Windows-1252: check its accents", path)
  local ok, decoded = pcall(formats.decode, bytes, "WINDOWS-1252")
  return ok and decoded or formats.decode(bytes, "ISO-8859-1")
end

---A text file as UTF-8, without a byte order mark.
---@param path string
---@return string
function files.read_text(path)
  local bytes = files.read(path)
  local mark = bytes:sub(1, 2)
  if mark == "\xFF\xFE" or mark == "\xFE\xFF" then
    bytes = files.about(path, formats.decode, bytes, "UTF-16")
  elseif bytes:find("^[^\0]\0[^\0]\0") or bytes:find("^\0[^\0]\0[^\0]") then
    bytes = files.about(path, formats.decode, bytes, bytes:byte() == 0 and "UTF-16BE" or "UTF-16LE")
  end
  if bytes:find("\0", 1, true) then
    check.fail("%s: this is not a text file: save it as CSV", path)
  end
  return files.guess_text(path, (bytes:gsub("^\xEF\xBB\xBF", "")))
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
  local kind, identity = formats.stat(path)
  local folder = path:match("^(.*)/")
  if kind == "folder" then
    check.fail("%s: this is a folder: name a file in it", path)
  elseif inputs[identity] then
    check.fail("%s: this would overwrite an input: choose another name", path)
  elseif folder and formats.stat(folder .. "/") ~= "folder" then
    check.fail("%s: there is no folder %s: make it first", path, text.quote(folder))
  end
end

---Writes a file whole, or not at all.
---@param path string
---@param bytes string
function files.write(path, bytes)
  files.check_output(path)
  check.value("tw.write: the content", bytes, "string")
  files.about(path .. ": cannot be written", formats.write, path, bytes)
end

---Writes several files, after making sure that each could be.
---@param list { [1]: string, [2]: string }[] paths and their bytes
function files.write_all(list)
  for _, file in ipairs(list) do
    files.check_output(file[1])
  end
  for _, file in ipairs(list) do
    files.write(file[1], file[2])
  end
end

return files
