-- The text of --help, from a recipe's parameters.
local help = {}

local WIDTH, INDENT = 96, 28

---@param text string
---@param indent integer of all lines but the first
---@return string
local function wrap(text, indent)
  local column = indent
  return (
    text:gsub("( *)(%S+)", function(space, word)
      column = column + #space + utf8.len(word, 1, -1, true)
      if column > WIDTH and space ~= "" then
        column = indent + utf8.len(word, 1, -1, true)
        return "\n" .. (" "):rep(indent) .. word
      end
    end)
  )
end

help.wrap = wrap

---How a parameter is written on the command line.
---@param param tw.Param
---@return string
function help.spelling(param)
  local kinds = { number = "X", integer = "N", file = "FILE", output = "FILE", column = "COL" }
  local value = param.value or kinds[param.type] or param[1]:upper()
  if param.positional then
    return param.value or param[1]:upper()
  elseif param.type == "boolean" then
    return (param.default and "--no-" or "--") .. param[1]
  end
  return ("--%s %s"):format(param[1], value)
end

---@param param tw.Param
---@return string
local function entry(param)
  local left = "  " .. (param.short and "-" .. param.short .. ", " or "") .. help.spelling(param)
  local text = param.help or ""
  if param.choices then
    text = text .. (text == "" and "" or ": ") .. table.concat(param.choices, ", ")
  end
  if param.default ~= nil and param.type ~= "boolean" and type(param.default) ~= "table" then
    text = ("%s (default %s)"):format(text, param.default)
  elseif param.required and not param.positional then
    text = text .. " (required)"
  end
  local gap = #left > INDENT - 2 and "\n" .. (" "):rep(INDENT) or (" "):rep(INDENT - #left)
  return ((left .. gap .. wrap(text:gsub("^ ", "") .. "", INDENT)):gsub("%s+$", ""))
end

---@param command string
---@param declaration tw.Declaration
---@param params tw.Param[]
---@return string
function help.text(command, declaration, params)
  local usage, lines, section = { "Usage: " .. command }, {}, nil
  for _, param in ipairs(params) do
    if param.positional or param.required then
      local words = help.spelling(param) .. (param.many and "..." or "")
      usage[#usage + 1] = param.required and words or "[" .. words .. "]"
    end
    if param.section ~= section or #lines == 0 then
      section = param.section
      lines[#lines + 1] = section and "\n" .. section .. ":" or ""
    end
    lines[#lines + 1] = entry(param)
  end
  local about = declaration.about and "\n\n" .. wrap(declaration.about, 0) or ""
  local examples = declaration.examples
      and "\n\nExamples:\n  " .. table.concat(declaration.examples, "\n  ")
    or ""
  return ("%s [OPTIONS]%s\n%s%s"):format(
    table.concat(usage, " "),
    about,
    table.concat(lines, "\n"),
    examples
  )
end

return help
