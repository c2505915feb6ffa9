-- Text of any encoding as UTF-8.
local check = require("tilewright.base.check")
local formats = require("tilewright.native.formats")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local encoding = {}

---Longer marks come first, since they start like shorter ones.
local MARKS = {
  { "^\xFF\xFE\0\0", "UTF-32" },
  { "^\0\0\xFE\xFF", "UTF-32" },
  { "^\xFF\xFE", "UTF-16" },
  { "^\xFE\xFF", "UTF-16" },
  { "^\xEF\xBB\xBF", "UTF-8" },
  { "^[^\0]\0[^\0]\0", "UTF-16LE" },
  { "^\0[^\0]\0[^\0]", "UTF-16BE" },
}

---@param name string as people write it
---@return string name as iconv knows it
function encoding.named(name)
  local known = name
    :upper()
    :gsub("^UTF%-?8%-?[SB]%u%u$", "UTF-8")
    :gsub("^LATIN[-_ ]", "LATIN")
    :gsub("^MAC[-_ ]?ROMAN$", "MACINTOSH")
    :gsub("^%d+$", "CP%0")
  if known == "" or known:find("/") or not pcall(formats.decode, "", known) then
    check.fail(
      "there is no encoding %s: name one such as windows-1250, latin1 or shift_jis",
      text.quote(name)
    )
  end
  return known
end

---Chooses how to decode some text. A mark, or accents that are valid UTF-8, prove more than a name.
---@param name string of the file
---@param bytes string
---@param given string? by the user
---@param claimed string? by the file
---@return string encoding
function encoding.of(name, bytes, given, claimed)
  given = given and encoding.named(given)
  local valid = utf8.len(bytes) ~= nil
  if given and not (valid and bytes:find("[\128-\255]")) then
    return given
  elseif given and not given:find("^UTF%-?8$") then
    report.note("%s is valid UTF-8, and was read as that, not as %s", name, given)
  elseif claimed and not given then
    -- In a code page of single bytes, these pairs spell nothing.
    local single = claimed:find("^CP[478]%d%d$") or claimed:find("^CP125%d$")
    if single and valid and bytes:find("[\xC3-\xC5][\x80-\xBF]") then
      report.note("%s is valid UTF-8, and was read as that, not as %s", name, claimed)
      return "UTF-8"
    end
    return claimed
  elseif not valid then
    local bad = select(2, utf8.len(bytes))
    if select(2, bytes:gsub("[\xC3-\xC5\xD0\xD1\xE2][\x80-\xBF]", "", 2)) == 2 then
      local _, lines = bytes:sub(1, bad):gsub("\n", "")
      check.fail(
        "%s: line %d: this is not UTF-8, and the file does not look like Windows-1252\n  save it again, or name its encoding with --encoding",
        name,
        lines + 1
      )
    end
    report.warn(
      "%s is not UTF-8, and was read as Windows-1252: check its accents, or give --encoding",
      name
    )
    return "WINDOWS-1252"
  end
  return "UTF-8"
end

---@param name string
---@param bytes string
---@param from string
---@return string
function encoding.decode(name, bytes, from)
  local ok, decoded = pcall(formats.decode, bytes, from)
  if ok then
    return decoded
  end
  -- Windows-1252 leaves five bytes undefined, which Windows itself passes through.
  return from == "WINDOWS-1252"
      and bytes:gsub("[\128-\255]", function(byte)
        local known, character = pcall(formats.decode, byte, from)
        return known and character or utf8.char(byte:byte())
      end)
    or check.fail(
      "%s: %s\n  check that it is whole, or name its encoding with --encoding",
      name,
      decoded
    )
end

---A text file as UTF-8, without a byte order mark.
---@param file tw.File
---@param given? string
---@return string content
---@return string encoding
function encoding.text_of(file, given)
  local bytes, from = file.read(), nil
  for _, mark in ipairs(MARKS) do
    from = from or bytes:find(mark[1]) and mark[2]
  end
  if not from and not (given or ""):find("[13][62]") and bytes:find("\0", 1, true) then
    check.fail(
      "%s: byte %d: this is not a text file, or it is damaged: save it as CSV",
      file.name,
      bytes:find("\0", 1, true)
    )
  end
  from = from or encoding.of(file.name, bytes, given)
  local content = from == "UTF-8" and utf8.len(bytes) and bytes
    or encoding.decode(file.name, bytes, from)
  if content:find("\0", 1, true) then
    check.fail(
      "%s: character %d: this is not a text file, or it is damaged: save it as CSV",
      file.name,
      content:find("\0", 1, true)
    )
  end
  return (content:sub(1, 3) == "\xEF\xBB\xBF" and content:sub(4) or content), from
end

return encoding
