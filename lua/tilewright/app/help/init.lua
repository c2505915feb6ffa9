-- tw.help: the reference, as text.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local run = require("tilewright.base.run")
local wrap = require("tilewright.app.cli.help").wrap

local OVERVIEW = [[
files → Map → Tiles → Layout → Figure → files

%s

The primitives, each as require("tilewright.core.NAME"):
%s

help(x) explains a function, a part of the API such as tw.draw, a value or a type.
help("slack") finds an option, and the functions that take it.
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

---Each option of that name with the functions that take it. Those that mean the same stand together.
---@param reference table
---@param name string
---@return string? nil if there is none
local function option_text(reference, name)
  local meanings, takers = {}, {}
  for _, entry in ipairs(reference.entries) do
    for _, field in ipairs(reference.options(entry)) do
      if field.name == name then
        local meaning = listed({ field }, "")
        if not takers[meaning] then
          table.insert(meanings, meaning)
          takers[meaning] = {}
        end
        table.insert(takers[meaning], entry.name)
      end
    end
  end
  local paragraphs = lists.map(meanings, function(meaning)
    return wrap("An option of " .. table.concat(takers[meaning], ", ") .. ":", 2) .. meaning
  end)
  return paragraphs[1] and table.concat(paragraphs, "\n\n")
end

---The names of all functions and options.
---@param reference table
---@return string[]
local function topics(reference)
  local names = {}
  for _, entry in ipairs(reference.entries) do
    names[entry.name] = true
    for _, field in ipairs(reference.options(entry)) do
      names[field.name] = true
    end
  end
  return check.keys(names)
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
  local option = type(topic) == "string" and option_text(reference, topic)
  local also = option and "\n\n" .. option or ""
  if topic == nil or topic == tw or topic == "tw" then
    return OVERVIEW:format(
      wrap(table.concat(names, "  "), 0),
      table.concat(reference.modules, "  "),
      (reference.GIVEN:gsub("[^\n]+", "  %0"))
    )
  elseif entry then
    return function_text(reference, entry) .. also
  elseif part then
    return index(reference, function(other)
      return other.name:sub(1, #part) == part
    end):sub(2) .. also
  elseif class then
    return ("%s  %s%s\n%s"):format(
      class.name,
      wrap(class.alias or class.about, #class.name + 2),
      listed(reference.fields(class), "  "),
      index(reference, function(other)
        return other.class == class.name
      end)
    )
  elseif option then
    return option
  end
  return type(topic) == "string" and check.unknown("there is no help on", topic, topics(reference))
    or "a " .. type(topic) .. " that is not tilewright's"
end

---Prints a function's signature, options and example; or lists a part of the API, or a value's fields
---and methods.
---@param topic? any a function, a value, or the name of a function, a type or an option
---@usage tw.help(tw.draw.glyphs)
return function(topic)
  run.print(text_of(topic))
end
