-- An Excel workbook of sheets, each { name, its rows as XML[, its state][, after = XML below its rows] }.
local zip = require("support.zip")

local OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

local function link(id, kind, target)
  return ('<Relationship Id="%s" Type="%s/%s" Target="%s"/>'):format(id, OFFICE, kind, target)
end

return function(sheets, strings, styles, properties)
  local parts, listed = {}, ""
  local links = link("s", "sharedStrings", "text.xml") .. link("t", "styles", "/xl/look.xml")
  for i, sheet in ipairs(sheets) do
    listed = listed
      .. ('<x:sheet name="%s" r:id="p%d" state="%s"/>'):format(sheet[1], i, sheet[3] or "visible")
    links = links .. link("p" .. i, "worksheet", ("sheets/%d.xml"):format(10 - i))
    parts[i] = {
      ("xl/sheets/%d.xml"):format(10 - i),
      "<worksheet><sheetData>"
        .. sheet[2]
        .. "</sheetData>"
        .. (sheet.after or "")
        .. "</worksheet>",
    }
  end
  return zip({
    {
      "_rels/.rels",
      "<Relationships>" .. link("a", "officeDocument", "xl/book.xml") .. "</Relationships>",
    },
    { "xl/_rels/book.xml.rels", "<Relationships>" .. links .. "</Relationships>" },
    {
      "xl/book.xml",
      ('<x:workbook xmlns:x="x" xmlns:r="r"><x:workbookPr %s/><x:sheets>%s</x:sheets></x:workbook>'):format(
        properties or "",
        listed
      ),
    },
    { "xl/text.xml", "<sst>" .. (strings or "") .. "</sst>" },
    { "xl/look.xml", "<styleSheet>" .. (styles or "") .. "</styleSheet>" },
    table.unpack(parts),
  })
end
