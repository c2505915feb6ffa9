-- KML and KMZ, whose folders are layers.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local records = require("tilewright.io.read.records")
local sniff = require("tilewright.io.formats.sniff")
local source = require("tilewright.io.read.source")
local text = require("tilewright.base.text")

local kml = {}

---@class tw.Placemarks
---@field file tw.File
---@field shapes tw.Shapes
---@field found table columns, as the core gives them
---@field folders { [integer]: string[], lines: integer[] } each one's name, and its parent
---@field encoding string
---@field linked boolean whether it points to other files

---@param file tw.File
---@param options tw.ReaderOptions
---@return tw.Placemarks
local function parsed(file, options)
  local declared = file.read(200):sub(1, 200):match("^%s*<%?xml[^>]*encoding=[\"']([%w_-]+)")
  if declared and (declared:upper():find("^UTF") or not pcall(encoding.named, declared)) then
    declared = nil
  end
  local content, from = encoding.text_of(file, options.encoding or declared)
  -- XML allows nothing before its declaration, but servers' templates leave empty lines there.
  local blank, rest = content:match("^(%s+)<%?xml[^>]*>()")
  if blank then
    content = blank .. content:sub(rest)
  end
  local shapes, found, folders = files.about(file.name, formats.read_kml, content)
  return {
    file = file,
    shapes = shapes,
    found = found,
    folders = folders,
    encoding = from,
    linked = #shapes == 0 and content:find("NetworkLink", 1, true) ~= nil,
  }
end

---The main document of a KMZ often only links to the others, which are then its layers.
---@param archive tw.File
---@param options tw.ReaderOptions
---@return tw.Placemarks
---@return string[]? layers if the layer was needed to choose among files
local function unpacked(archive, options)
  local all, filled = {}, {}
  for _, entry in ipairs(source.entries(archive)) do
    if entry.extension == "kml" then
      all[#all + 1] = parsed(entry, options)
      if #all[#all].shapes > 0 then
        filled[#filled + 1] = all[#all]
      end
    end
  end
  if not all[1] then
    check.fail("%s: it holds no KML file: export it anew", archive.name)
  elseif #filled < 2 then
    return filled[1] or all[1]
  end
  local names = lists.map(filled, function(document)
    return (document.file.inner:gsub(".*/", ""):gsub("%.%a+$", ""))
  end)
  local unit = options.as_table and "sheet" or "layer"
  return filled[source.choose(archive.name, names, options.layer, unit)], names
end

---A layer is the folders of one name, with all that lies within them.
---@param document tw.Placemarks
---@param homes integer[] each placemark's folder
---@param every boolean whether placemarks without polygons or points count
---@return string[] names
---@return table<string, integer[]> rows of each
---@return boolean divided whether the user has to choose
local function layers_of(document, homes, every)
  local sizes, names, rows, counts = geometry.sizes(document.shapes), {}, {}, {}
  local filled, crowded = 0, false
  for row, home in ipairs(homes) do
    local counted, folder = every or sizes[row] > 0, home
    if counted then
      counts[home] = (counts[home] or 0) + 1
      filled = filled + (counts[home] == 1 and 1 or 0)
      crowded = crowded or counts[home] > 1
    end
    while folder > 0 do
      local name = document.folders[folder][1]
      if name == "" then
        name = document.folders.lines[folder] == 0 and "Document" or "Folder " .. folder
      end
      local members = rows[name] or {}
      if members[#members] ~= row then
        members[#members + 1] = row
      end
      if counted and not names[name] then
        names[#names + 1], names[name] = name, true
      end
      rows[name], folder = members, document.folders.lines[folder]
    end
  end
  -- Some programs put each region in a folder of its own.
  return table.move(names, 1, #names, 1, {}), rows, filled > 1 and crowded
end

---@param cells (string|number)[]
---@return boolean
local function is_filled(cells)
  for _, cell in ipairs(cells) do
    if cell ~= "" then
      return true
    end
  end
  return false
end

local ENTITIES = { amp = "&", lt = "<", gt = ">", quot = '"', apos = "'", nbsp = " " }

---ArcGIS writes a layer's fields nowhere but in each description, as a table of names and values.
---@param descriptions string[]
---@return table[]? objects nil unless each has such a table
local function described_fields(descriptions)
  local objects = {}
  for row, description in ipairs(descriptions) do
    local object = { [0] = {} } ---@type table<any, any>
    for name, value in
      description:gmatch("<tr[^<>]*>%s*<td>([^<]+)</td>%s*<td>([^<]*)</td>%s*</tr>")
    do
      local plain = text.trim((value:gsub("&(%a+);", ENTITIES)))
      table.insert(object[0], name)
      object[name] = plain == "<Null>" and "" or plain
    end
    if not object[0][1] then
      return nil
    end
    objects[row] = object
  end
  return objects
end

---@param path string
---@param columns tw.Column[] that are not empty
---@param options tw.ReaderOptions
---@return tw.Column[]
local function with_described_fields(path, columns, options)
  local description = columns[#columns] -- extended data would follow it
  local objects = description
    and description.name == "description"
    and described_fields(column.texts(description))
  if not objects then
    return columns
  end
  local all = table.move(columns, 1, #columns - 1, 1, {})
  for _, field in ipairs(records.of_objects(path, objects, "placemark", options)) do
    field.notation.typed = false
    local _, position = column.find(all, field.name, true)
    all[position or #all + 1] = field
  end
  return all
end

---@type tw.Reader
function kml.read(file, options)
  local document, layers
  if sniff.is_zip(file) then
    document, layers = unpacked(file, options)
  else
    document = parsed(file, options)
  end
  if document.linked then
    local format = "%s: it has no placemarks, only a link to them (NetworkLink)\n"
      .. "  fetch the file that its <href> names; in Google My Maps, export without the link"
    check.fail(format, file.name)
  end
  local shapes, found = document.shapes, document.found
  found.names[1], found.names[2] = "\1", "\2"
  local columns = records.of_core(file.name, found, "line", { decimal = options.decimal }, "UTF-8")
  local names, rows, divided = layers_of(document, columns[2].cells, options.as_table)
  local layer = nil
  if not layers and (divided or options.layer) then
    local unit = options.as_table and "sheet" or "layer"
    layers, layer = names, names[source.choose(file.name, names, options.layer, unit)]
    shapes = geometry.select(shapes, rows[layer])
    columns = lists.map(columns, function(whole)
      local part = column.select(whole, rows[layer])
      part.whole = nil -- what other layers hold says nothing of this one
      return part
    end)
  end
  local filled = lists.filter(table.move(columns, 3, #columns, 1, {}), function(candidate)
    return is_filled(candidate.cells)
  end)
  filled = with_described_fields(file.name, filled, options)
  -- Programs make up the placemarks' ids, so their column is not called like a key.
  if is_filled(columns[1].cells) and not column.find(filled, "placemark") then
    filled[#filled + 1] = column.new("placemark", columns[1].cells, columns[1].place)
  end
  return {
    shapes = shapes,
    columns = filled,
    crs = "OGC:CRS84",
    facts = {
      format = sniff.is_zip(file) and "KMZ" or "KML",
      encoding = document.encoding,
      layers = layers,
      layer = layer,
    },
  }
end

return kml
