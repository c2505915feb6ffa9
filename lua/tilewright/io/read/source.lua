-- A file to read, on disk, under gzip or in a zip archive. These are unpacked in memory only.
local check = require("tilewright.base.check")
local containers = require("tilewright.native.containers")
local files = require("tilewright.base.files")
local foreign = require("tilewright.io.read.foreign")
local formats = require("tilewright.native.formats")
local limits = require("tilewright.base.limits")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---@class tw.File
---@field name string for messages
---@field extension string without that of gzip
---@field path? string if it is on disk, and not compressed
---@field inner? string its name in its archive
---@field read fun(most?: integer): string all of it, or at least its first bytes
---@field beside fun(extension: string): tw.File? its namesake, in any case

local source = {}

local GZIP = "\x1F\x8B"

---@param name string
---@return string
local function without_gzip(name)
  return (name:gsub("%.[gG][zZ]$", ""):gsub("%.[gG][zZ][iI][pP]$", ""))
end

---@param name string
---@return string
local function stem(name)
  return (without_gzip(name):gsub("%.[^./]*$", ""))
end

---@param packed integer bytes
---@return integer most to which they may unpack
local function most_from(packed)
  return math.min(limits.BYTES, math.max(50000000, limits.EXPANSION * packed))
end

---@param name string
---@param size number bytes, unpacked
---@param packed integer
local function check_expansion(name, size, packed)
  limits.check(name, size, limits.BYTES, "bytes")
  if size > most_from(packed) then
    check.fail(
      "%s: it expands beyond the limit of %d times its archive\n  if you trust it, unpack it yourself",
      name,
      limits.EXPANSION
    )
  end
end

---@param name string
---@param bytes string
---@param packed integer the size on disk
---@return string bytes as they are, unless they are under gzip
local function unpacked(name, bytes, packed)
  -- A server may compress a compressed file again.
  for _ = 1, 2 do
    if bytes:sub(1, 2) == GZIP then
      local content = files.about(name, containers.gunzip, bytes, most_from(packed))
      check_expansion(name, content and #content or most_from(packed) + 1, packed)
      bytes = content
    end
  end
  return bytes
end

---@param path string
---@return tw.File
function source.file(path)
  foreign.refuse_folder(path)
  local size, bytes = files.input(path), nil
  local file = { name = path, extension = files.extension(without_gzip(path)) }
  if size > 0 and files.read(path, 2) ~= GZIP then
    file.path = path
  end
  function file.read(most)
    if most and file.path then
      return files.read(path, most)
    elseif not bytes then
      local stored = files.read(path) -- a pipe can be read only once
      bytes = unpacked(path, stored, #stored)
    end
    return bytes
  end
  function file.beside(extension)
    local name = stem(path) .. "." .. extension
    local other = files.any_case(name)
    if not other and without_gzip(path) ~= path then
      other = files.any_case(name .. ".gz")
    end
    return other and source.file(other)
  end
  return file
end

---An archive's files. The list leaves out folders and what macOS adds.
---@param archive tw.File
---@return tw.File[]|table<string, tw.File> entries as a list, and by their names in lower case
function source.entries(archive)
  local bytes, entries = archive.read(), {}
  for index, entry in ipairs(files.about(archive.name, formats.zip_entries, bytes)) do
    local inner, size = entry[1]:gsub("\\", "/"):gsub("^/", ""), tonumber(entry[2])
    local own, content =
      {
        inner = inner,
        name = archive.name .. ": " .. text.printable(inner, true),
        extension = files.extension(without_gzip(inner)),
      }, nil
    function own.read()
      if not content then
        check_expansion(own.name, size --[[@as number]], #bytes)
        local stored = files.about(own.name, formats.zip_entry, bytes, index, limits.BYTES)
        content = unpacked(own.name, stored, #bytes)
      end
      return content
    end
    function own.beside(extension)
      local name = (stem(inner) .. "." .. extension):lower()
      return entries[name] or entries[name .. ".gz"]
    end
    if
      not (
        ("/" .. inner):find("/__MACOSX/")
        or ("/" .. inner):find("/%.[^/]*$")
        or inner:find("/$")
      )
    then
      entries[#entries + 1] = own
    end
    entries[inner:lower()] = own
  end
  return entries
end

---One of a file's layers or sheets.
---@param path string
---@param names string[]
---@param wanted string?
---@param kind "layer"|"sheet"
---@return integer position
function source.choose(path, names, wanted, kind)
  if #names == 0 then
    check.fail("%s: it has no %s: check how it was exported", path, kind)
  elseif not wanted and #names > 1 then
    local message = ("%s: it has %s: %s\n  choose one with --%s"):format(
      path,
      text.count(#names, kind),
      text.list(names, 24),
      kind
    )
    error(setmetatable({ layers = names }, {
      __tostring = function()
        return message
      end,
    }))
  end
  return not wanted and 1
    or lists.index(names, wanted)
    or lists.index(lists.map(names, text.fold), text.fold(wanted))
    or check.unknown(("%s has no %s"):format(path, kind), wanted, names)
end

---Patterns of the names that publishers give to the files which describe their data.
local DESCRIBING =
  [[metadat readme read_me liesmich licen[cs]e%f[%A] codebook dictionary table.notes
  table.title datapackage]]

---@param entries tw.File[]
---@return tw.File[] data
---@return string[] describing the names of the others
local function data_among(entries)
  local data, describing = {}, {}
  for _, entry in ipairs(entries) do
    local name, describes = entry.inner:lower():gsub(".*/", ""), false
    for pattern in DESCRIBING:gmatch("%S+") do
      describes = describes or name:find(pattern) ~= nil
    end
    if describes then
      describing[#describing + 1] = entry.inner
    else
      data[#data + 1] = entry
    end
  end
  return data, describing
end

---@param archive tw.File
---@param entries tw.File[] of which none can be read
local function refuse(archive, entries)
  foreign.refuse(archive)
  local data = data_among(entries)
  for i = 1, math.min(#data, 4) do
    if data[i].extension ~= "pdf" and not data[i].extension:find("^html?$") then
      foreign.refuse(data[i])
    end
  end
  check.fail(
    "%s: it holds no file that can be read here, only %s",
    archive.name,
    entries[1] and text.list(lists.field(entries, "inner")) or "folders"
  )
end

---The file that an archive holds of one of these kinds. Earlier kinds hide later ones, unless they
---only describe the data.
---@param archive tw.File
---@param kinds string[] each is some extensions
---@param wanted string?
---@param kind "layer"|"sheet"
---@return tw.File
---@return string? wanted if it was not needed here, and so names something within
function source.within(archive, kinds, wanted, kind)
  local entries, found = source.entries(archive), {}
  for _, extensions in ipairs(kinds) do
    if not wanted and data_among(found)[1] then
      break
    end
    for _, entry in ipairs(entries) do
      found[#found + 1] = entry.extension ~= ""
          and (" " .. extensions .. " "):find(" " .. entry.extension .. " ", 1, true)
          and entry
        or nil
    end
  end
  if not found[1] then
    refuse(archive, entries)
  elseif not wanted then
    local data, describing = data_among(found)
    if #data == 1 and describing[1] then
      local format = "%s: read %s, and not %s: choose another with --%s"
      report.note(format, archive.name, text.quote(data[1].inner), text.list(describing), kind)
    end
    found = #data == 1 and data or found
  end
  local names = lists.map(found, function(entry)
    return (stem(entry.inner):gsub(".*/", ""))
  end)
  names = #select(2, lists.group(names)) < #names and lists.field(found, "inner") or names
  local named = wanted
    and (
      lists.index(lists.field(found, "inner"), wanted)
      or lists.index(lists.map(names, text.fold), text.fold(wanted))
      or lists.index(names, stem(wanted))
    )
  if wanted and not named then
    local format = require("tilewright.io.formats").by_extension(found[1].extension)
    local is_foremost = #found == 1 or found[2].extension ~= found[1].extension
    if format and (format.has_layers and is_foremost or #found == 1 and not format.parts) then
      return found[1], wanted
    end
  end
  return found[named or source.choose(archive.name, names, wanted, kind)]
end

return source
