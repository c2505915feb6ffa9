-- Workbooks: .xlsx, .ods and .xls.
local sheets = require("support.sheets")
local support = require("support.init")
local tables = require("tilewright.io.read.table")
local workbook = require("support.workbook")

local record = sheets.record

local function read(name, bytes, options)
  local columns, facts = tables.read(support.file(name, bytes), options)
  local cells = {}
  for _, column in ipairs(columns) do
    cells[column.name] = column.cells
  end
  return cells, facts
end

local function said(name, bytes)
  return support.said(function()
    return read(name, bytes)
  end)
end

local function xlsx_rows(rows)
  local xml = ""
  for _, row in ipairs(rows) do
    xml = xml .. "<row>"
    for _, cell in ipairs(row) do
      local format = type(cell) == "number" and "<c><v>%s</v></c>"
        or cell:find("^<") and "%s"
        or '<c t="inlineStr"><is><t>%s</t></is></c>'
      xml = xml .. format:format(cell)
    end
    xml = xml .. "</row>"
  end
  return xml
end

local function ods_cell(attributes, content)
  return ("<table:table-cell %s>%s</table:table-cell>"):format(attributes, content or "")
end

local function ods_table(name, rows, style)
  local xml = ""
  for _, row in ipairs(rows) do
    xml = xml .. ('<table:table-row table:number-rows-repeated="%d">'):format(row.times or 1)
    for _, cell in ipairs(row) do
      if type(cell) == "number" then
        cell = ods_cell(('office:value-type="float" office:value="%s"'):format(cell))
      elseif not cell:find("^<") then
        cell = ods_cell("", "<text:p>" .. cell .. "</text:p>")
      end
      xml = xml .. cell
    end
    xml = xml .. "</table:table-row>"
  end
  local format = '<table:table table:name="%s" table:style-name="%s">%s</table:table>'
  return format:format(name, style or "shown", xml)
end

-- Each makes a file of { name, rows[, hidden = true] }.
local WRITERS = {
  xlsx = function(list)
    local parts = {}
    for i, sheet in ipairs(list) do
      parts[i] = { sheet[1], xlsx_rows(sheet[2]), sheet.hidden and "hidden" }
    end
    return workbook(parts)
  end,
  ods = function(list)
    local xml = ""
    for _, sheet in ipairs(list) do
      xml = xml .. ods_table(sheet[1], sheet[2], sheet.hidden and "unseen")
    end
    local style = '<style:style style:name="unseen"><style:table-properties table:display="false"/>'
    return sheets.ods(xml, style .. "</style:style>")
  end,
  xls = sheets.xls,
}

local DATA = { { "id", "v" }, { "Plzeň", 1.234 }, { "007", -20 } }
local OTHER = { { "id", "v" }, { "a", 8 }, { "b", 9 } }
local WORDS = { { "Dataset", "Population" }, { "Source", "The office" }, { "Unit", "Persons" } }

for _, format in ipairs({ "xlsx", "ods", "xls" }) do
  local name, write = "t." .. format, WRITERS[format]

  describe("a workbook in ." .. format, function()
    it("keeps numbers and text apart, also in a zip or under gzip", function()
      local bytes, expected =
        write({ { "a", DATA } }), { id = { "Plzeň", "007" }, v = { 1.234, -20 } }
      assert.same(expected, (read(name, bytes, { decimal = "comma" })))
      assert.same(expected, (read("t.zip", support.zip({ { name, bytes } }))))
      assert.same(expected, (read(name .. ".gz", sheets.gzip(bytes))))
      assert.same(expected, (read("download", bytes)))
    end)

    it("is read from the first visible sheet of data, with a note", function()
      local bytes = write({
        { "Old", OTHER, hidden = true },
        { "Summary", WORDS },
        { "Structure", OTHER },
        { "Metadata - Countries", OTHER },
        { "Sheet 1", DATA },
        { "Sheet 2", OTHER },
      })
      local notes, cells = said(name, bytes)
      support.has(notes, 'read the sheet "Sheet 1"', "--sheet")
      assert.same({ 1.234, -20 }, cells.v)
      assert.same({ 8, 9 }, read(name, bytes, { sheet = "old" }).v)
    end)

    it("is read from a summary that has figures", function()
      assert.same({ 8, 9 }, read(name, write({ { "Summary", OTHER }, { "Rest", DATA } })).v)
    end)

    it("gives a result or a message that names it, however it is damaged", function()
      local bytes = write({ { "a", DATA }, { "b", OTHER } })
      local path = support.file(name, "")
      math.randomseed(5)
      for round = 1, 300 do
        local at = math.random(math.min(#bytes, 2100))
        local rest = round % 10 == 0 and "" or bytes:sub(at + 1)
        support.file(path, bytes:sub(1, at - 1) .. string.char(math.random(0, 255)) .. rest)
        local ok, message = pcall(tables.read, path)
        assert(ok or tostring(message):sub(1, #path) == path, message)
      end
    end)
  end)
end

describe("merged cells", function()
  local function rows(zone, covered)
    return {
      { "A title" },
      { "id", "zone", "v" },
      { "a", zone, 1 },
      { "b", covered, 2 },
      { "c", "North", 3 },
    }
  end
  local expected = { id = { "a", "b", "c" }, zone = { "South", "South", "North" }, v = { 1, 2, 3 } }

  it("each have the value, but a title stays a title", function()
    local after = '<mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="B3:B4"/></mergeCells>'
    assert.same(
      expected,
      (read("t.xlsx", workbook({ { "a", xlsx_rows(rows("South", "")), after = after } })))
    )
    local merged = record(0xE5, ("I2"):rep(9), 2, 0, 0, 0, 2, 2, 3, 1, 1)
    assert.same(expected, (read("t.xls", sheets.xls({ { "a", rows("South", ""), merged } }))))
    local tall = ods_cell('table:number-rows-spanned="2"', "<text:p>South</text:p>")
    local xml = ods_table("a", rows(tall, "<table:covered-table-cell/>"))
    assert.same(expected, (read("t.ods", sheets.ods(xml))))
  end)

  it("end with the table, however far they claim to go", function()
    local after = '<mergeCells><mergeCell ref="B2:XFD1048576"/></mergeCells>'
    local xml = xlsx_rows({ { "id", "v" }, { "a", 4 }, { "b" } })
    assert.same({ 4, 4 }, read("t.xlsx", workbook({ { "a", xml, after = after } })).v)
  end)
end)

describe("an .xlsx cell", function()
  it("with both a value and inline text is read once", function()
    local before = '<c t="inlineStr"><v>12</v><is><t>12</t></is></c>'
    local after = '<c t="inlineStr"><is><r><t>1</t></r><r><t>3</t></r></is><v>13</v></c>'
    local bytes = WRITERS.xlsx({ { "a", { { "id", "v" }, { "a", before }, { "b", after } } } })
    assert.same({ "12", "13" }, read("t.xlsx", bytes).v)
  end)

  it("with a formula but no value is named in a warning", function()
    local warnings, cells = said(
      "t.xlsx",
      WRITERS.xlsx({
        {
          "a",
          {
            { "id", "v" },
            { "a", "<c><f>1+1</f><v>2</v></c>" },
            { "b", "<c><f>B2*2</f><v/></c>" },
            { "c", '<c t="str"><f>""</f><v/></c>' },
          },
        },
      })
    )
    support.has(warnings, "1 formula", '"B3"')
    assert.same({ 2, "", "" }, cells.v)
  end)
end)

describe("an .ods sheet", function()
  it("is read as GDAL writes it", function()
    local csv = support.file("t.csv", "id,v,day\nx,1.5,2020-02-29\ny,1.5,2021-01-01\n")
    local path = support.converted(csv, "t.ods", "-oo AUTODETECT_TYPE=YES")
    local expected = { id = { "x", "y" }, v = { 1.5, 1.5 }, day = { "2020-02-29", "2021-01-01" } }
    assert.same(expected, (read("t.ods", support.read(path))))
  end)

  it("has repeats, percentages, codes and errors, and its comments are no text", function()
    local note = "<office:annotation><text:p>check</text:p></office:annotation>"
    local cells = read(
      "t.ods",
      sheets.ods(ods_table("a", {
        { "id", "a", "b", "share", "code", "bad" },
        {
          times = 2,
          ods_cell("", note .. "<text:p>New<text:s/><text:span>York</text:span></text:p>"),
          ods_cell(
            'table:number-columns-repeated="2" office:value-type="currency" office:value="7"'
          ),
          ods_cell('office:value-type="percentage" office:value="0.07"', "<text:p>7 %</text:p>"),
          ods_cell('office:value-type="float" office:value="1001"', "<text:p>01001</text:p>"),
          ods_cell('office:value-type="float" office:value="0" calcext:value-type="error"'),
          ods_cell('table:number-columns-repeated="16000"'),
        },
        { times = 1048000, ods_cell('table:number-columns-repeated="16384"') },
      }))
    )
    assert.same({
      id = { "New York", "New York" },
      a = { 7, 7 },
      b = { 7, 7 },
      share = { 7, 7 },
      code = { "01001", "01001" },
      bad = { "#N/A", "#N/A" },
    }, cells)
  end)

  it("takes an error that is saved as 0 for missing", function()
    local bad = ods_cell('office:value-type="float" office:value="0"', "<text:p>#DIV/0!</text:p>")
    local xml = ods_table("a", { { "id", "v" }, { "a", bad }, { "b", 0 } })
    assert.same({ "#N/A", 0 }, read("t.ods", sheets.ods(xml)).v)
  end)

  it("is refused before its repeats fill the memory", function()
    local wide = ods_cell('table:number-columns-repeated="16000"', "<text:p>x</text:p>")
    support.fails(function()
      read("t.ods", sheets.ods(ods_table("a", { { times = 1000000, wide } })))
    end, "t.ods", "50,000,000 cells")
  end)
end)

describe("an .xls sheet", function()
  local HEAD = { { "id", "a", "b" }, { "x" }, { "y" } }

  it("has short numbers, formats and the values of formulas", function()
    local globals = record(0x41E, "I2I2Bc5", 164, 5, 0, "00000")
    for _, format in ipairs({ 0, 9, 14, 164 }) do
      globals = globals .. record(0xE0, "I2I2", 0, format)
    end
    local head = { { "id", "share", "day", "code", "minus", "sum", "word" }, { "x" } }
    local cells = record(
      0xBD,
      "I2I2I2i4I2i4I2i4I2",
      1,
      1,
      1,
      12 << 2 | 3,
      2,
      43831 << 2 | 2,
      3,
      1001 << 2 | 2,
      3
    ) .. record(0x27E, "I2I2I2I4", 1, 4, 0, 0xBFF80000) .. record(0x06, "I2I2I2d", 1, 5, 0, 2.5) .. record(
      0x06,
      "I2I2I2c6I2",
      1,
      6,
      0,
      "",
      0xFFFF
    ) .. record(0x207, "I2Bc2", 2, 0, "\xE9t") .. record(0x809, "I2I2", 0x600, 32) .. record(
      0x203,
      "I2I2I2d",
      1,
      5,
      0,
      99
    ) .. record(0x0A, "")
    assert.same({
      id = { "x" },
      share = { 12 },
      day = { "2020-01-01" },
      code = { "01001" },
      minus = { -1.5 },
      sum = { 2.5 },
      word = { "ét" },
    }, (read("t.xls", sheets.xls({ { "a", head, cells } }, globals))))
  end)

  it("has shared text that changes its width between records", function()
    local strings = record(0xFC, "I4I4I2BI2c4", 2, 2, 5, 8, 1, "Plze")
      .. record(0x3C, "BI2I4", 1, 0x148, 0)
      .. record(0x3C, "I2BI2I2", 2, 1, 0xD83D, 0xDE00)
    local cells = record(0xFD, "I2I2I2I4", 1, 1, 0, 0) .. record(0xFD, "I2I2I2I4", 2, 1, 0, 1)
    assert.same(
      { "Plzeň", "\u{1F600}" },
      read("t.xls", sheets.xls({ { "a", HEAD, cells } }, strings)).a
    )
  end)

  it("names formulas that never ran", function()
    local cells = record(0x06, "I2I2I2c6I2", 2, 2, 0, "\3", 0xFFFF)
    support.has((said("t.xls", sheets.xls({ { "a", HEAD, cells } }))), "1 formula", '"C3"')
  end)

  it("warns if every formula is saved as 0", function()
    local zero, one = record(0x06, "I2I2I2d", 2, 2, 0, 0), record(0x06, "I2I2I2d", 1, 2, 0, 1)
    support.has((said("t.xls", sheets.xls({ { "a", HEAD, zero } }))), "saved as 0")
    assert.is_nil(said("t.xls", sheets.xls({ { "a", HEAD, one .. zero } })):find("saved as 0"))
  end)

  it("with a password is refused as that", function()
    support.fails(function()
      read("t.xls", sheets.xls({ { "a", HEAD } }, record(0x2F, "I2", 1)))
    end, "t.xls", "password")
  end)
end)
