-- Declared options, as the fields of their class in the reference.
local options = require("tilewright.base.options")

---@param value any
---@return string
local function literal(value)
  if type(value) == "string" then
    return ("%q"):format(value)
  elseif type(value) ~= "table" then
    return tostring(value)
  end
  local items = {}
  for i, item in ipairs(value) do
    items[i] = literal(item)
  end
  return "{ " .. table.concat(items, ", ") .. " }"
end

---@param option tw.Option
---@return string
local function type_of(option)
  local known = options.TYPES[option.type]
  local written = option.lua or known and known.lua
  if written then
    return written
  end
  written = option.list and option.type or option[1]
  if option.choices then
    written = written:gsub("string", '"' .. table.concat(option.choices, '"|"') .. '"')
  end
  return option.list and ("%s|%s[]"):format(written, option.type) or written
end

---@param option tw.Option
---@return string
local function about(option)
  local default = option.default
  if option.default_text then
    return ("%s (default: %s)"):format(option.help, option.default_text)
  elseif default == nil or type(default) == "table" and not next(default) then
    return option.help
  end
  return ("%s (default %s)"):format(option.help, literal(default))
end

---Adds to each class the options that were declared for it. They replace its comment's fields of
---the same names.
---@param types table<string, tw.Entry>
return function(types)
  for class, entry in pairs(types) do
    for _, option in ipairs(options.classes[class] or {}) do
      local field = {
        name = option.name,
        type = type_of(option),
        about = about(option),
        optional = not option.required,
        option = option,
      }
      for i = #entry.fields, 1, -1 do
        if entry.fields[i].name == field.name then
          table.remove(entry.fields, i)
        end
      end
      table.insert(entry.fields, field)
      table.insert(
        entry.lines,
        ("@field %s%s %s %s"):format(
          field.name,
          field.optional and "?" or "",
          field.type,
          field.about
        )
      )
    end
  end
end
