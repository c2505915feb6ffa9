-- What a shell offers for the last word. Where that is nothing, it offers files.
local formats = require("tilewright.io.formats")
local lists = require("tilewright.base.lists")
local recipe = require("tilewright.app.cli.recipe")
local spelling = require("tilewright.app.cli.help").spelling
local tw = require("tilewright")

---The columns of each file on the command line that is quick to read.
---@param words string[]
---@return string[]
local function columns_in(words)
  local names = {}
  require("tilewright.base.settings").muted = true
  for i = 2, #words - 1 do
    local kind, _, size = require("tilewright.native.files").stat(words[i])
    local ok, found = pcall(
      kind == "file" and size < 2e7 and require("tilewright.io.read.maps").contents,
      words[i],
      {}
    )
    for _, column in ipairs(ok and found.columns or {}) do
      names[#names + 1] = not column.name:find("[%c,]") and column.name or nil
    end
  end
  return names
end

---@param words string[]
---@return string[]
local function candidates(words)
  if #words <= 1 or #words == 2 and (words[1] == "help" or words[1] == "batch") then
    local names = lists.field(recipe.COMMANDS, 1)
    return table.move(
      { "help", "--help", "--version" },
      1,
      #words <= 1 and 3 or 0,
      #names + 1,
      names
    )
  end
  -- A user's recipe would have to be run to learn its flags, which Tab should not do.
  local params = recipe.is_command(words[1]) and recipe.params(words[1]) or {}
  local param, flags = params[words[#words - 1]], {}
  if param and param.type ~= "boolean" then
    local names_column = param.type == "column" or param.type == "columns"
    return param.choices
      or param.type == "output" and formats.completions(words[#words], "save_figure", "save_layout")
      or param.type == "palette" and tw.colour.palettes("sequential")
      or names_column and columns_in(words)
      or {}
  end
  for _, known in ipairs(words[#words]:find("^%-") and params or {}) do
    if not (known.positional or known.hidden) then
      flags[#flags + 1] = spelling(known):match("%S+")
    end
  end
  return flags
end

---@param words string[] after the program's name, up to the one being typed
---@return string[]
return function(words)
  local flag, value = (words[#words] or ""):match("^(%-%-[^=]+)=(.*)$")
  if flag then
    words[#words], words[#words + 1] = flag, value
  elseif words[#words] == "=" then -- bash makes it a word
    words[#words] = ""
  elseif words[#words - 1] == "=" then
    table.remove(words, #words - 1)
  end
  local before, word = (words[#words] or ""):gsub("\\ ", " "):match("^(.-)([^,]*)$")
  before = (flag and flag .. "=" or "") .. before
  local fitting = {}
  for _, candidate in ipairs(candidates(words)) do
    fitting[#fitting + 1] = candidate:sub(1, #word) == word and before .. candidate or nil
  end
  return fitting
end
