-- A HexJSON file as a table, with a row for each hex.
local check = require("tilewright.base.check")
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local lists = require("tilewright.base.lists")
local records = require("tilewright.io.read.records")

---@type tw.Reader
return function(file, options)
  local content, from = encoding.text_of(file, options.encoding)
  local json = files.about(file.name, formats.parse_json, content, true)
  local hexes = type(json) == "table" and json.hexes
  if type(hexes) ~= "table" or not hexes[0] then
    local columns, facts = records.of_json(file, options)
    return { columns = columns, facts = facts }
  elseif not hexes[0][1] then
    check.fail("%s: it has no hexes: check how it was exported", file.name)
  end
  local objects, named = lists.pick(hexes, hexes[0]), false
  for _, hex in ipairs(objects) do
    named = named or type(hex) == "table" and hex.id ~= nil
  end
  local key = named and "hex" or "id"
  for i, hex in ipairs(objects) do
    if type(hex) == "table" and hex[0] and not hex[key] then
      hex[key] = hexes[0][i]
      table.insert(hex[0], 1, key)
    end
  end
  return {
    columns = records.of_objects(file.name, objects, "hex", options),
    facts = { format = "HexJSON", encoding = from },
  }
end
