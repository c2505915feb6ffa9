-- What a table's cells, headers and keys are taken to mean, and what is said of each guess.
local column = require("tilewright.model.column")
local support = require("support.init")
local tw = require("tilewright")
local file, has, said = support.file, support.has, support.said

local map = tw.points({
  { id = "1", name = "Ash", x = 0, y = 0 },
  { id = "2", name = "Box", x = 1, y = 0 },
  { id = "3", name = "Fir", x = 2, y = 1 },
  { id = "4", name = "Yew Hill", x = 3, y = 1 },
})

local function joined(content, options, name)
  return map:join(file(name or "t.csv", content), options)
end

describe("a typed cell", function()
  local JSON = '[{"id":1,"v":1.234,"ward":"1.10"},{"id":2,"v":"n/a","ward":"1.1"}]'

  it("is never parsed again", function()
    assert.equal(1.234, joined(JSON, { decimal = "comma" }, "t.json"):values("v")[1])
  end)

  it("is known to be text or a number, unless it is from CSV", function()
    local typed = joined(JSON, nil, "t.json")
    assert.equal("numbers", column.given_as(typed:_column("v")))
    assert.equal("text", column.given_as(typed:_column("ward")))
    assert.is_nil(column.given_as(joined("id,v\n1,2"):_column("v")))
  end)

  it("keeps every digit of a long key", function()
    assert.equal(
      "12345678901234567890123",
      joined('[{"id":1,"k":12345678901234567890123}]', nil, "t.json"):texts("k")[1]
    )
  end)
end)

describe("a decimal comma", function()
  it("is not proved by lists, codes or words", function()
    for _, content in ipairs({
      'id,v,w\n1,1.234,"1,2"\n2,2.345,"3,4"',
      'id,v,w\n1,1.234,"7,2"\n2,2.345,"3,4"',
      "id\tv\tw\n1\t1.234\t1,2\n2\t2.345\t3,4",
      "id\tv\tw\n1\t1.234\t5,2\n2\t2.345\t3,4,7\n3\t1\t9,1",
      "id\tv\tw\n1\t1.234\t05,2\n2\t2.345\t03,1",
    }) do
      assert.equal(1.234, joined(content):values("v")[1], content)
    end
  end)

  it("that another column proves is told of", function()
    has(
      said(function()
        assert.equal(1234, joined("id;v;w\n1;1.234;0,5"):values("v")[1])
      end),
      "read as thousands",
      '"w" holds "0,5"'
    )
  end)

  it("may be proved by a row that is not joined", function()
    assert.equal(1.234, joined('id,v\n1,"1,234"\n9,"1,5"'):values("v")[1])
  end)
end)

describe("a flag", function()
  it("is left out, with a note", function()
    for _, cell in ipairs({ "12 p", "12 be", "12*", "12 [r]", "12 (e)", "12†", "12+", "12% p" }) do
      has(
        said(function()
          assert.same({ 5, 12, false, false }, joined("id,v\n1,5\n2," .. cell):values("v"))
        end),
        "line 3",
        "without its flag"
      )
    end
  end)

  it("is no multiplier, and no part of a class's name", function()
    for _, cell in ipairs({ "12 m", "12 bn", "12 k" }) do
      support.fails(function()
        joined("id,v\n1,5\n2," .. cell):values("v")
      end, "not a number")
    end
    assert.is_true(joined("id,v\n1,0-17\n2,65+\n3,65+\n4,65+"):is_category("v"))
    assert.is_true(joined("id,v\n1,18+\n2,21+"):is_category("v"))
    assert.is_true(joined("id,v\n1,11 p\n2,12 p"):is_numeric("v"))
  end)
end)

describe("a header of several rows", function()
  it("names each column by the labels above it, however they were merged", function()
    for _, head in ipairs({
      "id,Men,,Women,\n,2020,2021,2020,2021",
      "id,Men,Men,Women,Women\nid,2020,2021,2020,2021",
      "Where,People,,,\nid,Men,,Women,\n,2020,2021,2020,2021",
      ",Men,,Women,\nid,2020,2021,2020,2021",
      "People\n\n,Sex,,,\n,Men,,Women,\nid,2020,2021,2020,2021",
      "id,Men,,Women,\n,2020,2021,2020,2021\n,persons,persons,persons,persons",
    }) do
      local wide = joined(head .. "\n1,10,20,30,40\n2,11,21,31,41")
      for k, name in ipairs({ "Men 2020", "Men 2021", "Women 2020", "Women 2021" }) do
        assert(column.find(wide._columns, name), head .. "\n" .. tostring(wide))
        assert.same({ 10 * k, 10 * k + 1, false, false }, wide:values(name))
      end
    end
  end)

  it("keeps its names above a row of units", function()
    assert.same(
      { "area", "people" },
      { table.unpack(joined("id,area,people\n,km2,persons\n1,5,6").columns, #map.columns + 1) }
    )
  end)

  it("takes no row of data", function()
    for _, content in ipairs({
      ",a,b\nAsh,1800,1900\nBox,5,6",
      "name,a,a\nAsh,1800,1900\nBox,5,6",
      "name,a,b\nAsh,none yet,closed\nBox,5,6",
      "note,name,a\n,Ash,1900\nnew,Box,5",
      "note,name,a\n,Ash,closed\nnew,Box,5",
    }) do
      assert.equal(2, tw.inspect(file("t.csv", content)).rows, content)
    end
  end)
end)

describe("the key of a join", function()
  it(
    "is names that nearly all match, whatever the order and the name of the row numbers",
    function()
      math.randomseed(12)
      for _, heading in ipairs({ "", "X", "Unnamed: 0", "index", "id" }) do
        for _ = 1, 8 do
          local rows = { "Ash,10", "Box,20", "Fir,30", "Yew Hl,40" }
          local lines = { heading .. ",place,v" }
          for i = 1, 4 do
            lines[i + 1] = i .. "," .. table.remove(rows, math.random(#rows))
          end
          local values = joined(table.concat(lines, "\n")):values("v")
          assert.same({ 10, 20, 30 }, { table.unpack(values, 1, 3) })
        end
      end
    end
  )

  it("is told, with how well it matched", function()
    has(
      said(function()
        joined(",place,v\n1,Yew Hl,4\n2,Fir,3\n3,Box,2\n4,Ash,1")
      end),
      'the key is "place"',
      "3 of 4 regions",
      '"Yew Hill" for "Yew Hl"'
    )
  end)

  it("is ids with which the names agree", function()
    assert.same(
      { 1, 2, 3, 4 },
      joined("id,place,v\n1,Ash,1\n2,Box,2\n3,Fir,3\n4,Yew Hl,4"):values("v")
    )
  end)

  it("may have & for and, and lack a comma", function()
    local seats =
      tw.points({ { id = "Ash and Box", x = 0, y = 0 }, { id = "Fir, East", x = 1, y = 0 } })
    assert.same({ 1, 2 }, seats:join(file("t.csv", "id,v\nAsh & Box,1\nFir East,2")):values("v"))
  end)

  it("may have an exponent, if it has lost no digits", function()
    local codes = tw.points({ { id = "1001", x = 0, y = 0 }, { id = "1230000", x = 1, y = 0 } })
    assert.same(
      { 1, false },
      codes:join(file("t.csv", "id,v\n1.00100000000e+003,1\n1.23E+06,2")):values("v")
    )
  end)

  it("is completed by other columns that agree with it, and by no others", function()
    local rows, lines = {}, { "code,v" }
    for i = 1, 20 do
      rows[i] = {
        id = "r" .. i,
        iso = "C" .. i,
        admin = "C" .. i,
        other = "C" .. i % 20 + 1,
        x = i,
        y = i % 3,
      }
      lines[i + 1] = ("C%d,%d"):format(i, i)
    end
    rows[1].iso, rows[2].iso, rows[20].iso = "-99", "-99", "-99"
    rows[3].admin, rows[4].admin, rows[20].admin = "X3", "X4", "X20"
    rows[19].other, rows[20].other = "Y", "C20"
    for i = 5, 9 do
      rows[i].other = "Z" .. i
    end
    local notes, values = said(function()
      return tw.points(rows):join(file("t.csv", table.concat(lines, "\n"))):values("v")
    end)
    assert.same({ 1, 2, 3, 4, false }, { values[1], values[2], values[3], values[4], values[20] })
    has(notes, "2 more keys matched by other columns", "19 of 20 regions")
  end)

  it("leaves a region without a row its label", function()
    assert.same({ "Oak", "Box", "Fir", "Yew Hill" }, joined("id,name\n1,Oak").names)
  end)
end)

describe("the default label", function()
  local function read(header, ...)
    local lines = { "x,y," .. header }
    for i, line in ipairs({ ... }) do
      lines[i + 1] = ("%d,%d,%s"):format(1000 * i, i % 2, line)
    end
    return tw.read(file("p.csv", table.concat(lines, "\n")))
  end

  it("is not the name of a larger area", function()
    assert.same(
      { "Ash", "Box", "Fir" },
      read("id,NAME_0,NAME_1,NAME_2", "1,Land,North,Ash", "2,Land,North,Box", "3,Land,South,Fir").names
    )
    assert.same({ "AA", "BB" }, read("id,name", "AA,Land", "BB,Land").names)
  end)

  it("is words rather than numbers or codes, whatever their column is called", function()
    assert.same(
      { "Ash", "Box" },
      read("id,ref,kind,Gemeinde", "1,A1,town,Ash", "2,B2,town,Box").names
    )
  end)

  it("comes with a hint where records seem to be parts", function()
    has(
      said(function()
        read("isle", "Ash", "Ash", "Box", "Box")
      end),
      "--id isle"
    )
  end)
end)
