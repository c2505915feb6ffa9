-- The text of --help, from a recipe's parameters.
local words = require("tilewright.app.cli.words")

local help = {}

local WIDTH, INDENT = 96, 28

---@param text string
---@param indent integer of all lines but the first
---@return string
local function wrap(text, indent)
  if indent + #text <= WIDTH then
    return text
  end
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
  local value = words.TYPES[param.type or "string"].value or param[1]:upper()
  value = param.value or param.list and value .. ",..." or value
  if param.positional then
    return param.value or param[1]:upper()
  elseif param.type == "boolean" then
    return (param.default and "--no-" or "--") .. param[1]
  end
  return ("--%s %s"):format(param[1], value)
end

---A parameter's default, in words or as it would be typed.
---@param param tw.Param
---@return string?
function help.default(param)
  if param.default_text then
    return param.default_text
  elseif param.default == nil or param.type == "boolean" then
    return nil
  elseif type(param.default) ~= "table" then
    return tostring(param.default)
  end
  return param.list and table.concat(param.default, ",") or nil
end

---All that --help says of a parameter.
---@param param tw.Param
---@return string
function help.about(param)
  local text, default = param.help or "", help.default(param)
  if param.example then
    text = ("%s, as in %s"):format(text, param.example)
  end
  if param.choices then
    text = text .. (text == "" and "" or ". Choices: ") .. table.concat(param.choices, ", ")
  end
  if default then
    text = ("%s (default%s %s)"):format(text, param.default_text and ":" or "", default)
  elseif param.required and not param.positional then
    text = text .. " (required)"
  end
  return (text:gsub("^ ", ""))
end

---@param param tw.Param
---@return string
local function entry(param)
  local left = "  " .. (param.short and "-" .. param.short .. ", " or "") .. help.spelling(param)
  local gap = #left > INDENT - 2 and "\n" .. (" "):rep(INDENT) or (" "):rep(INDENT - #left)
  return (left .. gap .. wrap(help.about(param), INDENT)):match("^.*%S")
end

---@param command string
---@param declaration tw.Declaration
---@param params tw.Param[]
---@return string
function help.text(command, declaration, params)
  local usage, lines, section = { "Usage: " .. command }, {}, nil
  for _, param in ipairs(params) do
    if param.positional or param.required then
      local spelled = help.spelling(param) .. (param.many and "..." or "")
      usage[#usage + 1] = param.required and spelled or "[" .. spelled .. "]"
    end
    if param.section ~= section or #lines == 0 then
      section = param.section
      lines[#lines + 1] = section and "\n" .. section .. ":" or ""
    end
    if not param.hidden then
      lines[#lines + 1] = entry(param)
    end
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
