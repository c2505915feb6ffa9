-- Lists and weights, as they are written on the command line.
local errors = require("tilewright.app.cli.errors")
local text = require("tilewright.base.text")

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

---A palette's name, a list of colours, or colours by name as in "Left=red,Right=#27c".
---@param word string
---@return string|string[]|nil palette
---@return table<string, string>? named
function words.palette(word)
  local named = {}
  for _, item in ipairs(word:find("=") and words.names(word) or {}) do
    local name, colour = item:match("^(.-)%s*=%s*([^=]*)$")
    named[name or errors.wrong_usage("--palette: %s needs a name, as in Left=red", text.quote(item))] =
      colour
  end
  if next(named) then
    return nil, named
  end
  return word:find("[#,]") and words.names(word) or word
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
