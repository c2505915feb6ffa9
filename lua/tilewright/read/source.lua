-- A file to read, on disk or in a zip archive. Archives are read in memory, and never unpacked.
local check = require("tilewright.util.check")
local files = require("tilewright.util.files")
local formats = require("tilewright.core.formats")
local limits = require("tilewright.util.limits")
local lists = require("tilewright.util.lists")
local text = require("tilewright.util.text")

---@class tw.File
---@field name string for messages
---@field extension string
---@field path? string if it is on disk
---@field read fun(most?: integer): string all of it, or at least its first bytes
---@field beside fun(extension: string): tw.File? its namesake, in any case

local source = {}

---@param name string
---@return string
local function stem(name)
  return (name:gsub("%.[^./]*$", ""))
end

---@param path string
---@return tw.File
function source.file(path)
  local size, bytes = files.input(path), nil
  local own = { name = path, path = size > 0 and path or nil, extension = files.extension(path) }
  function own.read(most)
    if most and own.path then
      return files.read(path, most)
    end
    bytes = bytes or files.read(path) -- a pipe can be read only once
    return bytes
  end
  function own.beside(extension)
    local other = files.any_case(stem(path) .. "." .. extension)
    return other and source.file(other)
  end
  return own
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
        extension = files.extension(inner),
      }, nil
    function own.read()
      limits.check(own.name, size, limits.BYTES, "bytes")
      if size > math.max(5e7, limits.EXPANSION * #bytes) then
        check.fail(
          "%s: it expands beyond the limit of %d times its archive\n  if you trust it, unpack it yourself",
          own.name,
          limits.EXPANSION
        )
      end
      content = content or files.about(own.name, formats.zip_entry, bytes, index, limits.BYTES)
      return content
    end
    function own.beside(extension)
      return entries[(stem(inner) .. "." .. extension):lower()]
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

---The file that an archive holds of one of these kinds. Earlier kinds hide later ones.
---@param archive tw.File
---@param kinds string[] each is some extensions
---@param wanted string?
---@param kind "layer"|"sheet"
---@return tw.File
---@return string? wanted if it was not needed here, and so names something within
function source.within(archive, kinds, wanted, kind)
  local entries, found = source.entries(archive), {}
  for _, extensions in ipairs(kinds) do
    for _, entry in ipairs((wanted or not found[1]) and entries or {}) do
      found[#found + 1] = entry.extension ~= ""
          and (" " .. extensions .. " "):find(" " .. entry.extension .. " ", 1, true)
          and entry
        or nil
    end
  end
  if not found[1] then
    check.fail(
      "%s: it holds no file that can be read here, only %s",
      archive.name,
      entries[1] and text.list(lists.field(entries, "inner")) or "folders"
    )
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
  if
    wanted
    and not named
    and (#found == 1 or found[1].extension:find("^[gx]") and found[2].extension ~= found[1].extension)
    and found[1].extension ~= "shp"
  then
    return found[1], wanted
  end
  return found[named or source.choose(archive.name, names, wanted, kind)]
end

return source
