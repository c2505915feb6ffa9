-- What the list of formats answers: who reads or writes a file, and what to tell users of them.
local files = require("tilewright.base.files")
local list = require("tilewright.io.formats.list")

---A field of tw.Format that says what can be done with it.
---@alias tw.Role "read_map"|"read_table"|"read_workbook"|"delimited"|"read_layout"|"has_layers"|tw.Saving
---@alias tw.Saving "save_layout"|"save_map"|"save_table"|"save_figure"

local formats = {}

---The roles of the formats that hold tables and no shapes.
---@type tw.Role[]
formats.TABLES = { "delimited", "read_workbook", "read_table" }

---@param handler tw.Handler
---@return function
function formats.load(handler)
  local name, field = handler:match("^([^:]+):?(.*)$")
  local module = require("tilewright.io." .. name)
  if field == "" then
    return module
  end
  return module[field]
end

---The formats that have any of these roles, in the order of the list.
---@param ... tw.Role
---@return tw.Format[]
function formats.with(...)
  local found = {}
  for _, format in ipairs(list) do
    for _, role in ipairs({ ... }) do
      if format[role] then
        found[#found + 1] = format
        break
      end
    end
  end
  return found
end

---@param words string? with spaces between them
---@param word string
---@return boolean
function formats.among(words, word)
  return word ~= "" and (" " .. (words or "") .. " "):find(" " .. word .. " ", 1, true) ~= nil
end

---@param extension string
---@return tw.Format?
function formats.by_extension(extension)
  for _, format in ipairs(list) do
    if formats.among(format.extensions, extension) then
      return format
    end
  end
end

---@param items string[]
---@return string phrase "a, b or c"
local function either(items)
  if #items < 2 then
    return items[1] or ""
  end
  return table.concat(items, ", ", 1, #items - 1) .. " or " .. items[#items]
end

---For help and messages: "CSV, geofacet, TopoJSON or HexJSON".
---@param ... tw.Role
---@return string
function formats.names(...)
  local names = {}
  for _, format in ipairs(formats.with(...)) do
    if not format.unlisted then
      names[#names + 1] = format.name
    end
  end
  return either(names)
end

---The extensions that are written, without their dots.
---@param ... tw.Role
---@return string[]
function formats.extensions(...)
  local extensions = {}
  for i, format in ipairs(formats.with(...)) do
    extensions[i] = format.extensions:match("%S+")
  end
  return extensions
end

---For help and messages: ".png, .svg or .pdf".
---@param ... tw.Role
---@return string
function formats.endings(...)
  local endings = formats.extensions(...)
  for i, extension in ipairs(endings) do
    endings[i] = "." .. extension
  end
  return either(endings)
end

---What a shell may offer for an output whose name has been typed as far as its dot.
---@param word string
---@param ... tw.Role
---@return string[]
function formats.completions(word, ...)
  local names = {}
  for _, extension in ipairs(formats.extensions(...)) do
    for typed = 0, #extension do
      if word:find("[^/]%." .. extension:sub(1, typed):gsub("%p", "%%%0") .. "$") then
        names[#names + 1] = word .. extension:sub(typed + 1)
        break
      end
    end
  end
  return names
end

---The format that an output's name asks for. The longest extension counts, as in ".geofacet.csv".
---@param path string
---@param ... tw.Role
---@return tw.Format?
function formats.to_save(path, ...)
  local best, longest = nil, 0
  for _, format in ipairs(formats.with(...)) do
    local ending = "." .. format.extensions:match("%S+")
    if #ending > longest and path:lower():sub(-#ending) == ending then
      best, longest = format, #ending
    end
  end
  return best
end

---Raises unless the file could be written, in a format that has one of these roles.
---@param path string
---@param ... tw.Role
---@return tw.Format
function formats.check_output(path, ...)
  if type(path) == "string" and formats.to_save(path, ...) then
    files.check_output(path)
  else
    files.check_output(path, formats.extensions(...))
  end
  return assert(formats.to_save(path, ...))
end

---A value in the format that a name asks for. Nothing is written yet.
---@param path string
---@param role "save_layout"|"save_map"|"save_table"
---@param value any
---@param options table
---@return { [1]: string, [2]: string }[] files paths and their bytes: a shapefile is several
function formats.files(path, role, value, options)
  local format = formats.check_output(path, role)
  local written = files.about(path, formats.load(format[role]), value, options)
  if type(written) == "string" then
    return { { path, written } }
  end
  local found = { { path, written[files.extension(path)] } }
  for extension in (format.parts or ""):gmatch("%S+") do
    if written[extension] then
      found[#found + 1] = { (path:gsub("[^.]*$", extension, 1)), written[extension] }
    end
  end
  return found
end

return formats
