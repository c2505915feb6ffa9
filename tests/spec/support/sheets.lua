-- Small files in the formats .ods, .xls and gzip.
local zip = require("support.zip")

local sheets = {}

function sheets.gzip(content)
  local path = os.tmpname()
  local file = io.open(path, "wb")
  file:write(content)
  file:close()
  local pipe <close> = io.popen("gzip -nc " .. path)
  local packed = pipe:read("a")
  os.remove(path)
  return packed
end

function sheets.ods_content(tables, styles)
  return '<office:document-content xmlns:office="o" xmlns:table="t"><office:automatic-styles>'
    .. (styles or "")
    .. "</office:automatic-styles><office:body><office:spreadsheet>"
    .. tables
    .. "</office:spreadsheet></office:body></office:document-content>"
end

function sheets.ods(tables, styles)
  return zip({
    { "mimetype", "application/vnd.oasis.opendocument.spreadsheet" },
    { "content.xml", sheets.ods_content(tables, styles) },
  })
end

function sheets.record(kind, format, ...)
  return ("<I2s2"):pack(kind, ("<" .. format):pack(...))
end
local record = sheets.record

local function utf16(value)
  return (
    value:gsub(utf8.charpattern, function(character)
      return ("<I2"):pack(utf8.codepoint(character))
    end)
  )
end

local END, FREE = 0xFFFFFFFE, 0xFFFFFFFF

-- A compound file of one stream of up to 60 kB, padded so that it needs no small sectors.
function sheets.compound(name, stream)
  local count = math.max(8, (#stream + 511) // 512)
  local links = ("<I4I4"):pack(0xFFFFFFFD, END)
  for sector = 2, count + 1 do
    links = links .. ("<I4"):pack(sector <= count and sector + 1 or END)
  end
  local function entry(title, kind, child, first, length)
    local format = "<c64I2BBI4I4I4c36I4I8"
    return format:pack(utf16(title), 2 * #title + 2, kind, 1, FREE, FREE, child, "", first, length)
  end
  local directory = entry("Root Entry", 5, 1, END, 0) .. entry(name, 2, FREE, 2, 512 * count)
  return "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
    .. ("<c16I2I2I2I2I2c10"):pack("", 62, 3, 0xFFFE, 9, 6, "")
    .. ("<I4I4I4I4I4I4I4I4I4"):pack(1, 1, 0, 4096, END, 0, END, 0, 0)
    .. ("\xFF"):rep(432)
    .. links
    .. ("\xFF"):rep(512 - #links)
    .. ("c512"):pack(directory)
    .. ("c" .. 512 * count):pack(stream)
end

-- A workbook of sheets, each { name, rows of text and numbers[, further records][, hidden = true] }.
function sheets.xls(list, globals)
  local bodies, head = {}, record(0x809, "I2I2c12", 0x600, 5, "") .. (globals or "")
  local offset = #head + 4
  for i, sheet in ipairs(list) do
    local body = record(0x809, "I2I2c12", 0x600, 16, "")
    for line, row in ipairs(sheet[2]) do
      for position, cell in ipairs(row) do
        if type(cell) == "number" then
          body = body .. record(0x203, "I2I2I2d", line - 1, position - 1, 0, cell)
        elseif cell ~= "" then
          local format = "I2I2I2I2Bc" .. #utf16(cell)
          body = body
            .. record(0x204, format, line - 1, position - 1, 0, utf8.len(cell), 1, utf16(cell))
        end
      end
    end
    bodies[i] = body .. (sheet[3] or "") .. record(0x0A, "")
    offset = offset + 12 + #sheet[1]
  end
  for i, sheet in ipairs(list) do
    local name = sheet[1]
    head = head
      .. record(0x85, "I4BBBBc" .. #name, offset, sheet.hidden and 1 or 0, 0, #name, 0, name)
    offset = offset + #bodies[i]
  end
  return sheets.compound("Workbook", head .. record(0x0A, "") .. table.concat(bodies))
end

return sheets
