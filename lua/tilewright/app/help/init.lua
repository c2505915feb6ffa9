-- tw.help: the reference, as text.
local check = require("tilewright.base.check")
local run = require("tilewright.base.run")
local wrap = require("tilewright.app.cli.help").wrap

local OVERVIEW = [[
files → Map → Tiles → Layout → Figure → files

%s

The primitives, each as require("tilewright.core.NAME"):
%s

help(x) explains a function, a part of the API such as tw.draw, a value or a type.
show(x) draws. At the prompt, _ is the last result. The examples take as given:

%s]]

---@param fields tw.Field[]
---@param indent string
---@return string
local function listed(fields, indent)
  local lines = {}
  for i, field in ipairs(fields) do
    local about = field.about ~= "" and ": " .. field.about or ""
    lines[i] = ("\n%s%-" .. 18 - #indent .. "s %s"):format(
      indent,
      field.name,
      wrap(field.type .. about, 19)
    )
  end
  return table.concat(lines)
end

---@param reference table
---@param entry tw.Entry
---@return string
local function function_text(reference, entry)
  local options, parameters = reference.options(entry), { table.unpack(entry.fields) }
  local heading = ""
  if options[1] then
    local last = table.remove(parameters)
    heading = "\n  " .. wrap(last.name .. (last.about ~= "" and ": " .. last.about or ""), 4)
  end
  return ("%s%s\n\n%s\n%s%s%s\n\nExample:\n  %s"):format(
    reference.signature(entry),
    entry.returns[1] and " → " .. table.concat(entry.returns, ", ") or "",
    wrap(entry.about, 0),
    listed(parameters, "  "),
    heading,
    listed(options, "    "),
    entry.usage
  )
end

---The signatures of the functions that a test picks, each with its first sentence.
---@param reference table
---@param picks fun(entry: tw.Entry): boolean
---@return string
local function index(reference, picks)
  local lines = {}
  for _, entry in ipairs(reference.entries) do
    lines[#lines + 1] = picks(entry)
        and ("\n%s\n    %s"):format(
          reference.signature(entry),
          wrap(entry.about:match("^(.-%.) %u") or entry.about, 4)
        )
      or nil
  end
  return table.concat(lines)
end

---@param topic any
---@return string
local function text_of(topic)
  local reference, tw, names, part =
    require("tilewright.app.help.reference"), require("tilewright"), {}, nil
  for name, value in pairs(tw) do
    names[#names + 1], part =
      "tw." .. name,
      type(value) == "table"
          and (value == topic or name == topic or "tw." .. name == topic)
          and "tw." .. name .. "."
        or part
  end
  table.sort(names)
  if topic == "core" or topic == "tilewright.core" then
    part = "core."
  elseif reference.module(topic) then
    part = reference.module(topic) .. "."
  end
  local entry = not part
    and (reference.find(topic) or type(topic) == "string" and reference.method(topic))
  local class =
    reference.types[type(topic) == "string" and topic:gsub("^%u", "tw.%0") or check.kind(topic)]
  if topic == nil or topic == tw or topic == "tw" then
    return OVERVIEW:format(
      wrap(table.concat(names, "  "), 0),
      table.concat(reference.modules, "  "),
      (reference.GIVEN:gsub("[^\n]+", "  %0"))
    )
  elseif entry then
    return function_text(reference, entry)
  elseif part then
    return index(reference, function(other)
      return other.name:sub(1, #part) == part
    end):sub(2)
  elseif class then
    return ("%s  %s%s\n%s"):format(
      class.name,
      wrap(class.alias or class.about, #class.name + 2),
      listed(reference.fields(class), "  "),
      index(reference, function(other)
        return other.class == class.name
      end)
    )
  end
  return type(topic) == "string"
      and check.unknown("there is no help on", topic, check.keys(reference.entries))
    or "a " .. type(topic) .. " that is not tilewright's"
end

---Prints a function's signature, options and example; or lists a part of the API, or a value's fields
---and methods.
---@param topic? any a function, a value, or the name of a function or a type
---@usage tw.help(tw.draw.glyphs)
return function(topic)
  run.print(text_of(topic))
end
