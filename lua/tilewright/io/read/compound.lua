-- A stream of a compound file, the container of older Office documents ([MS-CFB]).
local check = require("tilewright.base.check")

local compound = {}

compound.SIGNATURE = "\xD0\xCF\x11\xE0"

local HEADER, ENTRY, SMALL_SECTOR, SMALL_STREAM = 512, 128, 64, 4096
local LAST_SECTOR, STREAM = 0xFFFFFFFA, 2

---Sectors of one size, and the table that links each to the next.
---@class tw.Sectors
---@field name string of the file
---@field bytes string
---@field start integer the offset of sector 0
---@field size integer
---@field links string

---@param name string
local function damaged(name)
  check.fail("%s: the workbook is damaged or cut off\n  fetch it again, or save it anew", name)
end

---@param sectors tw.Sectors
---@param number integer
---@return string
local function sector(sectors, number)
  local offset = sectors.start + number * sectors.size
  if offset >= #sectors.bytes then
    damaged(sectors.name)
  end
  return sectors.bytes:sub(offset + 1, offset + sectors.size)
end

---@param sectors tw.Sectors
---@param number integer of the first
---@param length? integer by default, up to the end of the chain
---@return string
local function chain(sectors, number, length)
  local parts, seen = {}, {}
  while number <= LAST_SECTOR and #parts * sectors.size < (length or math.huge) do
    if seen[number] or 4 * number + 4 > #sectors.links then
      damaged(sectors.name)
    end
    seen[number] = true
    parts[#parts + 1] = sector(sectors, number)
    number = ("<I4"):unpack(sectors.links, 4 * number + 1)
  end
  local bytes = table.concat(parts)
  if #bytes < (length or 0) then
    damaged(sectors.name)
  end
  return bytes:sub(1, length)
end

---The header lists the first 109 sectors of links, and a chain of sectors lists the rest.
---@param sectors tw.Sectors
---@return string
local function links_of(sectors)
  local count = ("<I4"):unpack(sectors.bytes, 45)
  local list, following = sectors.bytes:sub(77, HEADER), ("<I4"):unpack(sectors.bytes, 69)
  local parts, at = {}, 1
  if count * sectors.size > #sectors.bytes then
    damaged(sectors.name)
  end
  for i = 1, count do
    if at > #list then
      local more = sector(sectors, following)
      if #more < sectors.size then
        damaged(sectors.name)
      end
      list, following, at = more:sub(1, -5), ("<I4"):unpack(more, -4), 1
    end
    parts[i] = sector(sectors, (("<I4"):unpack(list, at)))
    at = at + 4
  end
  return table.concat(parts)
end

---@alias tw.CompoundEntry { name: string, kind: integer, left: integer, right: integer, child: integer, first: integer, length: integer }

---@param directory string
---@param number integer
---@return tw.CompoundEntry?
local function entry_at(directory, number)
  if (number + 1) * ENTRY > #directory then
    return nil
  end
  local name, used, kind, left, right, child = ("<c64I2BxI4I4I4"):unpack(
    directory,
    number * ENTRY + 1
  )
  local first, length = ("<I4I4"):unpack(directory, number * ENTRY + 117)
  name = name:sub(1, used):gsub("\0", ""):lower()
  return {
    name = name,
    kind = kind,
    left = left,
    right = right,
    child = child,
    first = first,
    length = length,
  }
end

---Only those at the top: an embedded document has streams of the same names.
---@param directory string
---@param root tw.CompoundEntry
---@return table<string, tw.CompoundEntry>
local function streams_of(directory, root)
  local streams, seen, waiting = {}, {}, { root.child }
  while waiting[1] do
    local number = table.remove(waiting)
    local entry = not seen[number] and entry_at(directory, number)
    seen[number] = true
    if entry then
      table.insert(waiting, entry.left)
      table.insert(waiting, entry.right)
      if entry.kind == STREAM then
        streams[entry.name] = entry
      end
    end
  end
  return streams
end

---@param file tw.File
---@param names string[] in lower case
---@return string? stream the first of those names that is there
function compound.stream(file, names)
  local bytes = file.read()
  local shift = #bytes >= HEADER and ("<I2"):unpack(bytes, 31)
  if shift ~= 9 and shift ~= 12 then
    damaged(file.name)
  end
  local large =
    { name = file.name, bytes = bytes, start = 1 << shift, size = 1 << shift, links = "" }
  large.links = links_of(large)
  local directory = chain(large, (("<I4"):unpack(bytes, 49)))
  local root = entry_at(directory, 0)
  if not root then
    return damaged(file.name)
  end
  local streams = streams_of(directory, root)
  for _, name in ipairs(names) do
    local entry = streams[name]
    if entry and entry.length >= SMALL_STREAM then
      return chain(large, entry.first, entry.length)
    elseif entry then
      local small = {
        name = file.name,
        bytes = chain(large, root.first),
        start = 0,
        size = SMALL_SECTOR,
        links = chain(large, (("<I4"):unpack(bytes, 61))),
      }
      return chain(small, entry.first, entry.length)
    end
  end
end

return compound
