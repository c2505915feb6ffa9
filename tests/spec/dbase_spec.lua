-- dBase and FoxPro tables.
local support = require("support.init")
local tables = require("tilewright.io.read.table")
local tw = require("tilewright")

-- Fields are { name, type, width[, flags] }, and each row is its bytes.
local function dbf(fields, rows, language)
  local descriptors, width = "", 1
  for _, field in ipairs(fields) do
    descriptors = descriptors
      .. ("c11c5BxBc13"):pack(field[1], field[2], field[3], field[4] or 0, "")
    width = width + field[3]
  end
  local head = ("<Bc3I4I2I2c17Bxx"):pack(
    0x30,
    "",
    #rows,
    33 + #descriptors,
    width,
    "",
    language or 0
  )
  return support.file("t.dbf", head .. descriptors .. "\r " .. table.concat(rows, " ") .. "\26")
end

local function cells(...)
  return tables.read(dbf(...))[1].cells
end

describe("a dBase table", function()
  it("can be inspected by itself", function()
    assert.equal(3, tw.inspect(dbf({ { "ID", "C", 1 } }, { "a", "b", "c" })).rows)
  end)

  it("gives numeric fields as numbers, and codes as text", function()
    local rows = { "1.001e+003", "     1.234", "     -2,50", "**********", "          " }
    assert.same({ 1001, 1.234, -2.5, "", "" }, cells({ { "V", "F", 10 } }, rows))
    assert.same({ "10001", "01001" }, cells({ { "V", "N", 5 } }, { "10001", "01001" }))
    assert.same({ "1.10" }, cells({ { "V", "C", 5 } }, { "1.10 " }))
  end)

  it("gives FoxPro's binary fields", function()
    local function packed(format, ...)
      return format:pack(...)
    end
    local integers = { packed("<i4", 49), packed("<i4", -256), packed("<i4", 0), packed("<i4", 32) }
    assert.same({ 49, -256, 0, 32 }, cells({ { "V", "I", 4 } }, integers))
    assert.same({ 0.1 }, cells({ { "V", "B", 8 } }, { packed("<d", 0.1) }))
    assert.same({ -12.3456 }, cells({ { "V", "Y", 8 } }, { packed("<i8", -123456) }))
    local moments =
      { packed("<i4i4", 2451545, 0), packed("<i4i4", 2451545, 5400000), packed("i8", 0) }
    assert.same({ "2000-01-01", "2000-01-01 01:30:00", "" }, cells({ { "V", "T", 8 } }, moments))
  end)

  it("takes FoxPro's nulls for missing, and not for 0", function()
    local fields = { { "V", "I", 4, 2 }, { "_NullFlags", "0", 1, 5 } }
    local columns = tables.read(dbf(fields, { "\0\0\0\0\1", "\0\0\0\0\0" }))
    assert.equal(1, #columns)
    assert.same({ "", 0 }, columns[1].cells)
  end)

  it("says that memos are not read", function()
    local warnings, found = support.said(function()
      return cells({ { "STORY", "M", 10 } }, { "        12" })
    end)
    support.has(warnings, "memo", "STORY")
    assert.same({ "" }, found)
  end)

  it("is decoded by its language byte", function()
    for language, letter in pairs({
      [15] = { "\x9B", "¢" },
      [16] = { "\x9B", "ø" },
      [31] = { "\xE5", "ň" },
      [36] = { "\x84", "ã" },
      [102] = { "\x9D", "Ø" },
      [106] = { "\x80", "Α" },
      [107] = { "\xA7", "ğ" },
      [150] = { "\x80", "А" },
      [151] = { "\x81", "Ā" },
    }) do
      assert.same({ letter[2] }, cells({ { "N", "C", 1 } }, { letter[1] }, language))
    end
    assert.same({ "é" }, cells({ { "N", "C", 2 } }, { "é" }, 88))
  end)
end)
