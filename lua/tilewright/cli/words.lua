-- Lists and weights, as they are written on the command line.
local errors = require("tilewright.cli.errors")
local text = require("tilewright.util.text")

local words = {}

---@param word string
---@return (string|number)[]
function words.list(word)
  local values = {}
  for item in word:gmatch("[^, ]+") do
    values[#values + 1] = tonumber(item) or item
  end
  return values
end

---Names with commas between them. They may hold spaces, and a comma after a backslash.
---@param word string
---@return string[]
function words.names(word)
  local names = {}
  for name in word:gsub("\\,", "\0"):gmatch("[^,]+") do
    names[#names + 1] = name:match("^%s*(.-)%s*$"):gsub("\0", ",")
  end
  return names
end

---@param flag string
---@param given string[]
---@param example string
---@return table<string, number>
function words.weights(flag, given, example)
  local weights = {}
  for _, item in ipairs(words.list(table.concat(given, ","))) do
    local name, weight = tostring(item):match("^(.-)=(.*)$")
    weights[name or ""] = tonumber(weight or "")
      or errors.wrong_usage(
        "%s takes weights by name, as in %s, not %s",
        flag,
        example,
        text.quote(item)
      )
  end
  return weights
end

return words
