-- A table as users save it gives what the clean one gives, or a message.
local dates = require("tilewright.base.dates")
local support = require("support.init")
local tw = require("tilewright")
local workbook = require("support.workbook")
local fails, file, has = support.fails, support.file, support.has

local map = tw.points({
  { id = "01001", name = "São Tomé", state = "01", part = "A", x = 0, y = 0 },
  { id = "01003", name = "Łódź", state = "01", part = "B", x = 1, y = 0 },
  { id = "02001", name = "New  York", state = "02", part = "A", x = 2, y = 0 },
})
local CLEAN = "id,place,v\n01001,Café,1234.5\n01003,b,-2\n02001,c,\n"

local function joined(content, options, name)
  return map:join(file(name or "t.csv", content), options)
end

local function assert_clean(content, options, name)
  local said, own = support.said(function()
    return joined(content, options, name)
  end)
  assert.same(
    { { 1234.5, -2, false }, { "Café", "b", "c" } },
    { own:values("v"), own:texts("place") },
    content
  )
  assert(not said:find("no row") and not said:find("no region"), said)
end

local function utf16(text, format)
  return (
    text:gsub(utf8.charpattern, function(character)
      return format:pack(utf8.codepoint(character))
    end)
  )
end

local function column_of(separator, ...)
  local lines = { "id" .. separator .. "v" }
  for i, cell in ipairs({ ... }) do
    lines[i + 1] = ('%s%s"%s"'):format(map.ids[i], separator, cell)
  end
  return table.concat(lines, "\n")
end

describe("delimited text", function()
  it("may be in any encoding", function()
    for _, content in ipairs({
      "\u{feff}" .. CLEAN,
      utf16("\u{feff}" .. CLEAN, "<I2"),
      utf16("\u{feff}" .. CLEAN, ">I2"),
      utf16(CLEAN, "<I2"),
      (CLEAN:gsub("é", "\xE9")),
    }) do
      assert_clean(content)
    end
    assert_clean(CLEAN:gsub("é", "\x8E") .. "", { encoding = "MacRoman" })
    assert_clean(CLEAN, { encoding = "latin1" })
    fails(function()
      joined(CLEAN, { encoding = "klingon" })
    end, "no encoding")
  end)

  it("may have any separator and line end", function()
    for separator in (";\t|"):gmatch(".") do
      assert_clean(CLEAN:gsub(",", separator):gsub("\n", "\r\n") .. "\26")
      assert_clean(CLEAN:gsub(",", separator):gsub("%.", ","):gsub("\n", "\r") .. "")
    end
    assert_clean("sep=:\n" .. CLEAN:gsub(",", ":"))
  end)

  it("may have titles, footnotes, empty rows and repeated headers", function()
    for _, above in ipairs({
      "Incomes\n",
      "Incomes,,\nin 2020,,\n,,\n",
      "Incomes, by county\n",
      "Incomes, by county, in euros\n\n",
      '# a "remark, unclosed\n',
      "Made on,2020-01-01\nUnit,euros\n\n",
    }) do
      for _, below in ipairs({
        "",
        "\n\nSource\n",
        "Source: a survey,,\n",
        "\nNote: rounded, weighted, adjusted, and so on\n* provisional\n",
      }) do
        assert_clean(above .. CLEAN .. below)
      end
    end
    assert_clean("Incomes, by county\n" .. CLEAN:gsub(",", ";") .. "Source: one, two\n")
    assert_clean((CLEAN:gsub("01003", ",,\n\nid,place,v\n01003")))
    assert_clean("a,b,c\n" .. CLEAN, { header = 2 })
  end)

  it("keeps a last row that has only its key, and a header of years", function()
    assert_clean("id,v,place\n01001,1234.5,Café\n01003,-2,b\n02001,,c\n")
    assert.same({ 1, 2, false }, joined("id,2020\n01001,1\n01003,2\n02001,\n"):values("2020"))
    assert.equal(3, tw.inspect(file("t.csv", "id,2020\n01001,1\n01003,2\n02001,\n")).rows)
  end)

  it("has columns that match whatever their case and padding", function()
    assert_clean(CLEAN:gsub("id,place,v", '" ID ",PLACE\u{a0}, V') .. "", { key = "id" })
    assert.same({ 2, false, false }, joined("id,V,v\n01001,1,2"):values("v"))
  end)
end)

describe("numbers", function()
  it("may have separators, units and signs", function()
    for _, forms in ipairs({
      { "1,234.5", "(2)" },
      { "1.234,5", "-2" },
      { "1 234,5", "−2" },
      { "1\u{202f}234.5", "2-" },
      { "1'234.5", "-2.0" },
      { "1’234.50", "–2" },
      { "$1,234.50", "-$2.00" },
      { "1.234,50 €", "-2,00\u{a0}€" },
      { "£1234.5", "(£2)" },
      { "1234.5%", "-2 %" },
      { "CHF 1234.5", "CHF -2" },
      { "+1.2345E3", "-2e0" },
    }) do
      assert.same({ 1234.5, -2, false }, joined(column_of(",", table.unpack(forms))):values("v"))
    end
    assert.same(
      { 1234567, 123456, 1000 },
      joined(column_of(";", "1,234,567", "1,23,456", "1,000")):values("v")
    )
  end)

  it("may be missing in the usual ways", function()
    for _, mark in ipairs({
      "",
      " ",
      "NA",
      "n/a",
      "#N/A",
      "#DIV/0!",
      "NULL",
      "NaN",
      "-",
      "–",
      "..",
      "…",
      ":",
      "*",
      "(X)",
      "[c]",
      "No data",
      "$ -",
    }) do
      assert.same({ 1, false, 3 }, joined(column_of(",", 1, mark, 3)):values("v"))
    end
  end)

  it("that could be read two ways are settled by their column, their file or the user", function()
    assert.equal(1200, joined(column_of(";", "1.200", "9,5")):values("v")[1])
    assert.equal(1.2, joined(column_of(";", "1.200", "9.5")):values("v")[1])
    assert.equal(1.2, joined(column_of(",", "1.200", "950")):values("v")[1])
    assert.equal(1200, joined("id;v;w\n01001;1.200;0,5"):values("v")[1])
    assert.equal(1.2, joined(column_of(";", "1,200"), { decimal = "comma" }):values("v")[1])
    has(
      support.said(function()
        assert.equal(1200, joined(column_of(",", "1,200", "950")):values("v")[1])
      end),
      "read as thousands"
    )
  end)

  it("are never guessed at", function()
    for content, parts in pairs({
      [column_of(";", "950", "1.200")] = { "line 3", "1.2 or 1200", "--decimal" },
      [column_of("\t", "1,200")] = { "1200 or 1.2" },
      [column_of(",", "1.5", "2,5")] = { "line 3", "one decimal mark" },
      [column_of(",", "1", "12,34,5")] = { "not a number" },
      [column_of(",", "1", "<5")] = { "not a number" },
      [column_of(",", "1", "3-4")] = { "not a number" },
      [column_of(",", "1", "2 3")] = { "not a number" },
      [column_of(",", "1", "5k")] = { "not a number" },
    }) do
      fails(function()
        joined(content):values("v")
      end, "t.csv", table.unpack(parts))
    end
    for content, doubt in pairs({
      [column_of(",", "$1", "€2")] = "mixes",
      [column_of(",", "1", "-999")] = "means missing",
    }) do
      has(
        support.said(function()
          joined(content):values("v")
        end),
        doubt
      )
    end
  end)
end)

describe("dates", function()
  it("sort as dates", function()
    for _, labels in ipairs({
      { "2019-12-31", "2020-01-02", "2020-10-01" },
      { "31/12/2019", "02/01/2020", "01/10/2020" },
      { "12/31/19", "1/2/20", "10/1/20" },
      { "31 Dec 2019", "Jan 2, 2020", "1 October 2020" },
      { "Dec-19", "Jan-20", "Oct-20" },
      { "Q4 2019", "2020Q1", "2020-Q4" },
      { "2019M12", "2020M01", "2020M10" },
      { "Feb", "April", "Sept" },
      { "2020-01-01 9:00", "2020-01-01T10:30:00Z", "2020-01-01 1:00 PM" },
      { "9", "10", "100" },
    }) do
      local times = dates.times(labels, nil, "t.csv")
      assert(times[1] < times[2] and times[2] < times[3], labels[1])
    end
  end)

  it("whose day and month could be exchanged are asked about", function()
    local content = "id,day,v\n01001,01/02/2020,1\n01001,02/01/2020,2\n"
    fails(function()
      joined(content, { time = "day" })
    end, "t.csv", "01/02/2020", "dmy or mdy")
    for order, first in pairs({ dmy = "v 02/01/2020", mdy = "v 01/02/2020" }) do
      assert.equal(
        first,
        joined(content, { time = "day", date_order = order }).columns[#map.columns + 1]
      )
    end
  end)
end)

describe("a workbook", function()
  local function text(value)
    return '<c t="inlineStr"><is><t>' .. value .. "</t></is></c>"
  end
  local STYLES = '<numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="0.0&quot; days&quot;"/></numFmts>'
    .. '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="10"/><xf numFmtId="14"/><xf numFmtId="165"/></cellXfs>'

  it("from GDAL gives the same", function()
    assert_clean(
      support.read(support.converted(file("t.csv", CLEAN), "t.xlsx", "-oo AUTODETECT_TYPE=YES")),
      nil,
      "t.xlsx"
    )
  end)

  it("is read as it is shown, from the first sheet with a table", function()
    local rows = '<row r="1">'
      .. text("A title")
      .. '</row><row r="3">'
      .. text("id")
      .. text("v")
      .. text("place")
      .. "</row>"
      .. '<row><c s="1"><v>1001</v></c><c s="4"><f>A1</f><v>1234.5000000000002</v></c><c t="s"><v>0</v></c></row>'
      .. '<row><c s="1"><v>1003</v></c><c s="2"><v>-0.02</v></c><c t="str"><v>_x0062_</v></c></row>'
      .. '<row><c r="A6" s="1"><v>2001</v></c><c r="B6" t="e"><v>#REF!</v></c><c r="C6" t="s"><v>1</v></c><c r="XFD6"/></row>'
    local strings =
      "<si><r><t>Ca</t></r><r><t>fé</t></r><rPh><t>kafe</t></rPh></si><si><t>c</t></si>"
    local book = workbook({
      { "Old", (rows:gsub("1234%.%d+", "9.5")), "hidden" },
      { "Cover", "<row>" .. text("Hello") .. "</row>" },
      { "Data", rows },
    }, strings, STYLES)
    assert_clean(book, nil, "t.xlsx")
    assert_clean(book, nil, "misnamed.csv")
    assert.equal(9.5, joined(book, { sheet = "old" }, "t.xlsx"):values("v")[1])
  end)

  it("has dates from 1900 or from 1904", function()
    local rows = "<row>"
      .. text("id")
      .. text("day")
      .. "</row><row>"
      .. text("01001")
      .. '<c s="3"><v>43831</v></c></row>'
    for properties, day in pairs({ [""] = "2020-01-01", ['date1904="1"'] = "2024-01-02" }) do
      assert.equal(
        day,
        joined(workbook({ { "a", rows } }, "", STYLES, properties), nil, "t.xlsx"):texts("day")[1]
      )
    end
  end)
end)

describe("JSON records", function()
  local ROWS = {
    '{"id":"01001","place":"Caf\\u00e9","v":1234.5}',
    '{"v":-2,"id":1003,"place":"b"}',
    '{"id":"02001","place":"c","v":null}',
  }

  it("may be a list, a member, lines, keyed, or lists", function()
    for _, content in ipairs({
      "[" .. table.concat(ROWS, ",") .. "]",
      '{"count":3,"data":[' .. table.concat(ROWS, ",") .. "]}",
      table.concat(ROWS, "\r\n"),
      '{"01001":{"place":"Café","v":1234.5},"01003":{"place":"b","v":-2},"02001":{"place":"c"}}',
      '[["id","place","v"],["01001","Café","1234.5"],["01003","b",-2],["02001","c",null]]',
    }) do
      assert_clean(content, nil, "t.json")
    end
  end)
end)

describe("a join", function()
  it("forgives zeros, case, spaces and accents, and says so", function()
    for content, parts in pairs({
      ["id,v\n1001,1\n1003.0,2\n 2001,3"] = { "3 keys matched despite lost leading zeros" },
      ["who,v\nSAO TOME,1\nlodz,2\nNew\u{a0}York,3"] = {
        "3 keys matched",
        '"SAO TOME" for "São Tomé"',
      },
    }) do
      has(
        support.said(function()
          assert.same({ 1, 2, 3 }, joined(content):values("v"))
        end),
        table.unpack(parts)
      )
    end
  end)

  it("forgives nothing that two regions could claim, nor marks in other scripts", function()
    local twins = tw.points({
      { id = "01", x = 0, y = 0 },
      { id = "001", x = 1, y = 0 },
      { id = "й", x = 2, y = 0 },
      { id = "k", x = 3, y = 0 },
    })
    assert.same(
      { false, false, false, 3 },
      twins:join(file("t.csv", "id,v\n1,1\nи,2\nk,3"), { key = "id" }):values("v")
    )
  end)

  it("takes keys of two columns", function()
    assert.same({ 2, 3, 1 }, joined("st,p,v\n2,a,1\n1,a,2\n1,b,3", { key = "st,p" }):values("v"))
    assert.same(
      { 2, 3, 1 },
      joined("st,p,v\n02,A,1\n01,A,2\n01,B,3", { key = { "st", "p" }, on = { "state", "part" } }):values(
        "v"
      )
    )
    assert.same(
      { 2, 3, 1 },
      joined("st,county,v\n2,1,1\n1,1,2\n1,3,3", { key = "st,county" }):values("v")
    )
  end)

  it("lists near misses, which are an error if it is strict", function()
    local content, parts =
      "name,v\nSão Tomé,1\nNew Yrok,2", { '"New  York" for "New Yrok"', "no row for 2 of 3" }
    has(
      support.said(function()
        joined(content)
      end),
      table.unpack(parts)
    )
    fails(function()
      joined(content, { strict = true })
    end, table.unpack(parts))
  end)

  it("combines duplicates only if it is told how", function()
    local content = "id,v\n01001,4\n1001,1\n01001,\n01001,7"
    fails(function()
      joined(content)
    end, "line 4", "duplicate", "--duplicates")
    for how, value in pairs({ sum = 12, mean = 4, min = 1, max = 7, first = 4, last = 7 }) do
      assert.equal(value, joined(content, { duplicates = how }):values("v")[1])
    end
  end)
end)
