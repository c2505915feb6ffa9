-- The records of an .xls workbook's stream, and the numbers and text in them ([MS-XLS] 2.1.4, 2.5.293).
local check = require("tilewright.base.check")
local encoding = require("tilewright.io.read.encoding")

local CONTINUE = 0x3C

---A cursor in the stream. A long record goes on in further records, which are read as part of it.
---@class tw.Biff
---@field name string of the file
---@field bytes string
---@field at integer the next byte to read
---@field stop integer the first byte after the present record
---@field code_page? string of text before Excel 97, which has Unicode
local Biff = {}
Biff.__index = Biff

---@param name string
---@param bytes string
---@return tw.Biff
function Biff.new(name, bytes)
  return setmetatable({ name = name, bytes = bytes, at = 1, stop = 1 }, Biff)
end

function Biff:damaged()
  local format =
    "%s: byte %d of its workbook is damaged or cut off\n  fetch it again, or save it anew"
  check.fail(format, self.name, self.at)
end

---Moves to the next record.
---@return integer kind
function Biff:next()
  self.at = self.stop
  if self.at + 3 > #self.bytes then
    self:damaged()
  end
  local kind, length, start = ("<I2I2"):unpack(self.bytes, self.at)
  if start + length - 1 > #self.bytes then
    self:damaged()
  end
  self.at, self.stop = start, start + length
  return kind
end

---@return integer bytes of the record that are still to be read
function Biff:left()
  return self.stop - self.at
end

---@return boolean whether the record has more, here or in a further one
function Biff:has_more()
  return self:left() > 0 or self.bytes:sub(self.stop, self.stop + 1) == ("<I2"):pack(CONTINUE)
end

function Biff:continue()
  if self:next() ~= CONTINUE then
    self:damaged()
  end
end

---@param count integer
---@return string
function Biff:take(count)
  local start = self.at
  if count <= self.stop - start then
    self.at = start + count
    return self.bytes:sub(start, self.at - 1)
  end
  local parts = {}
  while count > self:left() do
    count = count - self:left()
    parts[#parts + 1] = self:take(self:left())
    self:continue()
  end
  return table.concat(parts) .. self:take(count)
end

---@param format string as for string.unpack
---@return any ... the values, and then a position of no use
function Biff:unpack(format)
  return format:unpack(self:take(format:packsize()))
end

---@param units integer[] of UTF-16
---@return string
local function utf8_of(units)
  local characters = {}
  for i, unit in ipairs(units) do
    local following = units[i + 1] or 0
    if unit & 0xFC00 == 0xD800 and following & 0xFC00 == 0xDC00 then
      characters[#characters + 1] =
        utf8.char(0x10000 + ((unit & 0x3FF) << 10) + (following & 0x3FF))
    elseif unit > 0 and unit & 0xF800 ~= 0xD800 then
      characters[#characters + 1] = utf8.char(unit)
    end
  end
  return table.concat(characters)
end

---Each further record says anew whether its characters have one byte or two.
---@param count integer
---@param width integer
---@return string
function Biff:characters(count, width)
  local plain = width == 1 and count <= self:left() and self.bytes:sub(self.at, self.at + count - 1)
  if plain and not plain:find("[\0\128-\255]") then
    return self:take(count)
  end
  local units = {}
  while #units < count do
    if self:left() == 0 then
      self:continue()
      width = (self:unpack("B") & 1) + 1
    else
      units[#units + 1] = self:unpack(width == 2 and "<I2" or "B")
    end
  end
  return utf8_of(units)
end

---@param length_format string of the number of characters, which comes first
---@return string text as UTF-8
function Biff:text(length_format)
  local count = self:unpack(length_format)
  if self.code_page then
    return (encoding.decode(self.name, self:take(count), self.code_page):gsub("\0", ""))
  elseif count == 0 and self:left() == 0 then
    return ""
  end
  local flags = self:unpack("B")
  local runs = flags & 8 ~= 0 and self:unpack("<I2") or 0
  local phonetic = flags & 4 ~= 0 and self:unpack("<I4") or 0
  local characters = self:characters(count, (flags & 1) + 1)
  self:take(4 * runs + phonetic)
  return characters
end

---An "RK" number: an integer or the upper half of a double, perhaps in hundredths.
---@return number
function Biff:short_number()
  local bits = self:unpack("<i4")
  local number = bits // 4
  if bits & 2 == 0 then
    number = ("<d"):unpack(("<I4i4"):pack(0, bits & ~3))
  end
  return bits & 1 == 1 and number / 100 or number
end

return Biff
