-- tw.table: reading, reshaping, saving and joining.
local support = require("support.init")
local tw = require("tilewright")

local SALES = [[
Sales by shop

id;year;sales;staff;note
a;2021;1.200,5;3;new
a;2020;800;1;
b;2020;n/a;2;shut
b;2021;50;2;
c;2021;7;;small
]]

local function sales()
  return tw.table(support.file("sales.csv", SALES))
end

local function failure(...)
  local ok, message = pcall(...)
  assert.is_false(ok)
  return message
end

describe("a table", function()
  it("is read as a joined file is", function()
    local rows = sales()
    assert.same({ 5, 5 }, { rows.count, #rows })
    assert.same({ "id", "year", "sales", "staff", "note" }, rows.columns)
    assert.same({ 1200.5, 800, false, 50, 7 }, rows:values("Sales"))
    assert.same({ id = "b", year = 2020, staff = 2, note = "shut" }, rows:records()[3])
    assert.is_nil(rows:row(3).sales)
    support.fails(function()
      return rows:row(1).sale
    end, 'sales.csv has no column "sale"', 'did you mean "sales"')
  end)

  it("is made of named rows, of lists, of another's rows, or of a map", function()
    local rows = tw.table({ { id = "10", v = 1, big = true }, { id = "20", big = false } })
    assert.same({ "big", "id", "v" }, rows.columns)
    assert.same(
      { { id = "10", v = 1, big = "true" }, { id = "20", big = "false" } },
      rows:records()
    )
    rows = tw.table({ { "a", 2.5 }, { "b", false } }, { columns = { "id", "v" } })
    assert.same({ 2.5, false }, rows:values("v"))
    assert.same({ { id = "b" } }, tw.table({ rows:row(2) }):records())
    assert.same({ "1,1", "2,1" }, tw.table(support.squares("ab")):texts("id"))
    assert.equal(0, tw.table({}, { columns = { "id" } }).count)
  end)

  it("never changes, and hands out lists that may", function()
    local rows = sales()
    table.sort(rows:texts("note"))
    rows:values("year")[1] = 0
    rows:with("year", "staff"):sort("sales"):rename({ id = "shop" })
    assert.same(sales():records(), rows:records())
    support.fails(function()
      rows:row(1).year = 0
    end, "table:with")
  end)

  it("filters by conditions or by a function, down to no rows", function()
    local rows = sales()
    assert.same({ "a", "b" }, rows:filter({ "year=2021", "sales>10" }):texts("id"))
    local odd = rows:filter(function(row, index)
      return index % 2 == 1 and row.sales
    end)
    assert.same({ "a", "c" }, odd:texts("id"))
    assert.same({}, rows:filter("year>3000"):sort("id"):group("id", { sum = "sales" }):records())
  end)

  it("keeps codes as codes, and takes numbers once the words are filtered out", function()
    local rows = tw.table(support.file("t.csv", "code,v\n01,5\n10,many\n11,7\n"))
    assert.same({ { code = "11", v = 7 } }, rows:filter("code=11"):records())
  end)

  it("takes a typed file's column as numbers if any of its cells is one", function()
    local path = support.file("t.json", '[{"a":"1","b":"1,200.5"},{"a":"2","b":3}]')
    assert.same({ { a = "1", b = 1200.5 }, { a = "2", b = 3 } }, tw.table(path):records())
  end)

  it("derives, selects, renames and sorts", function()
    local rows = sales():with("each", function(row)
      return row.sales and row.staff and row.sales / row.staff
    end)
    assert.same({ 1200.5 / 3, 800, false, 25, false }, rows:values("each"))
    assert.same({ "n", "id" }, rows:rename({ staff = "n" }):select({ "n", "id" }).columns)
    assert.same({ 7, 50, 800, 1200.5, false }, rows:sort("sales"):values("sales"))
    local down = rows:sort({ "year", "staff" }, { descending = true })
    assert.same({ 1200.5, 50, 7, false, 800 }, down:values("sales"))
    local names = tw.table({ { n = "zug" }, { n = "" }, { n = "Évreux" }, { n = "Faro" } })
    assert.same({ "Évreux", "Faro", "zug" }, names:sort("n"):head(3):texts("n"))
  end)

  it("groups", function()
    local groups = sales():group("id", {
      sum = "sales",
      max = { "sales", "year" },
      count = "rows",
      with = {
        years = function(group)
          return table.concat(group:texts("year"), "+")
        end,
      },
    })
    assert.same({ "id", "sales_sum", "sales_max", "year", "rows", "years" }, groups.columns)
    assert.same({ 2000.5, 50, 7 }, groups:values("sales_sum"))
    assert.same({ 2, 2, 1 }, groups:values("rows"))
    assert.same({ "2021+2020", "2020+2021", "2021" }, groups:texts("years"))
    assert.same({ { staff = 8 } }, sales():group({}, { sum = "staff" }):records())
    assert.equal(4, sales():group({ "year", "staff" }):filter("staff>0").count)
  end)

  it("weighs means, and tells of rows without a weight", function()
    local rows, means = sales(), nil
    local said = support.said(function()
      means = rows:group("id", { mean = "sales", weight = "staff" }):values("sales")
    end)
    assert.same({ (3 * 1200.5 + 800) / 4, 50, false }, means)
    support.has(said, "sales.csv: line 8", "no weight")
  end)

  it("pivots to wide and back", function()
    local wide = sales():pivot({ key = "id", names = "year", values = "sales" })
    assert.same({ "id", "2020", "2021" }, wide.columns)
    assert.same({ 800, false, false }, wide:values("2020"))
    local long = wide:unpivot({ key = "id", names = "year", values = "sales" })
    assert.same({ 2020, 2021, 2020, 2021, 2020, 2021 }, long:values("year"))
    assert.same({ 800, 1200.5, false, 50, false, 7 }, long:values("sales"))
    local both = sales():pivot({ key = "id", names = "year", values = { "staff", "note" } })
    assert.same({ "id", "staff 2020", "staff 2021", "note 2020", "note 2021" }, both.columns)
    local options = { key = {}, names = "year", values = "staff" }
    support.has(failure(sales().pivot, sales(), options), "line 6", "line 5", "duplicates")
    options.duplicates = "sum"
    assert.same({ { ["2020"] = 3, ["2021"] = 5 } }, sales():pivot(options):records())
  end)

  it("sums and pivots as brute force does", function()
    math.randomseed(13)
    for _ = 1, 20 do
      local given, sums = {}, {}
      for i = 1, math.random(60) do
        local row = { a = "k" .. math.random(5), b = "n" .. math.random(4), v = math.random(99) }
        given[i], sums[row.a .. row.b] = row, (sums[row.a .. row.b] or 0) + row.v
      end
      local rows = tw.table(given)
      local wide = rows:pivot({ names = "b", values = "v", duplicates = "sum" })
      for _, long in ipairs({
        rows:group({ "a", "b" }, { sum = "v" }),
        wide:unpivot({ key = "a", names = "b", values = "v" }),
      }) do
        local found = {}
        for _, row in long:rows() do
          found[row.a .. row.b] = row.v
        end
        assert.same(sums, found)
      end
    end
  end)

  it("prints its size and first rows", function()
    assert.equal(
      "table of 2 rows and 2 columns\n  id       v\n  Åre    2.5\n  b    10000",
      tostring(tw.table({ { id = "Åre", v = 2.5 }, { id = "b", v = 10000 } }))
    )
  end)

  it("warns of a row of totals", function()
    local path = support.file("t.csv", "id,v\na,1\nb,2\nTotal,3\n")
    local said = support.said(function()
      tw.table(path)
    end)
    support.has(said, 't.csv: line 4: "Total" counts as a row')
  end)

  it("warns of a row of units, and not of missing values", function()
    for row, warns in pairs({ [",-,-"] = true, ["unit,kg,m"] = true, ["z,n/a,"] = false }) do
      local said = support.said(function()
        tw.table(support.file("t.csv", "id,v,w\n" .. row .. "\na,1,2\nb,3,4\n"))
      end)
      assert.equal(warns, said:find("line 2: this row has no numbers") ~= nil, row)
    end
  end)

  it("says what is wrong with a call", function()
    local rows = sales()
    for expected, call in pairs({
      ["row 2 must be a table"] = { tw.table, { { a = 1 }, 2 } },
      ["row 1: its cells have no names"] = { tw.table, { { 1, 2 } } },
      ['row 1: the column "a" cannot hold a table'] = { tw.table, { { a = {} } } },
      ["has no rows"] = { tw.table, {} },
      ['"decimal" is for reading a file'] = { tw.table, { { a = 1 } }, { decimal = "comma" } },
      ['two columns "id"'] = { rows.rename, rows, { note = "id" } },
      ["has 1 items, but the table has 5 rows"] = { rows.with, rows, "x", { 1 } },
      ['line 4: the column "note" holds "new"'] = { rows.group, rows, "id", { sum = "note" } },
      ["a weight is for means"] = { rows.group, rows, "id", { weight = "staff" } },
      ["needs `key`"] = { rows.unpivot, rows, {} },
      ["would overwrite an input"] = { rows.save, rows, rows.file },
      ['"csv", "tsv", "json"'] = { rows.save, rows, "t.xlsx" },
    }) do
      support.has(failure(table.unpack(call)), expected)
    end
  end)
end)

describe("a saved table", function()
  local TEXTS =
    { "01001", "10001", "1.10", "1e5", "1,5", "NA", "-3", "=1+1", "'", "a;b", ' "x"\t\ny', "é" }
  local NUMBERS = { 0, -7, 1.234, 0.1 + 0.2, 1e300, -2.5e-9, math.maxinteger, 2020 }

  for _, extension in ipairs({ "csv", "tsv", "json" }) do
    it("keeps its text and its numbers as " .. extension, function()
      math.randomseed(7)
      for _ = 1, 60 do
        local given = {}
        for i = 1, math.random(3) do
          given[i] = {
            id = "r" .. i,
            count = i,
            ["text, of a kind"] = TEXTS[math.random(#TEXTS)],
            number = NUMBERS[math.random(#NUMBERS)],
          }
        end
        -- In CSV, a column of nothing but "1,5" has no quotes to spare, and is read as numbers.
        table.insert(given, { id = "z", count = 9, ["text, of a kind"] = "7", number = 1 })
        local path = support.folder() .. "/saved." .. extension
        tw.table(given):save(path)
        assert.same(given, tw.table(path):records(), support.read(path))
      end
    end)
  end

  it("has plain numbers, however they were written", function()
    local path = support.folder() .. "/plain.csv"
    sales():select({ "id", "sales" }):head(3):save(path)
    assert.equal("id,sales\na,1200.5\na,800\nb,\n", support.read(path))
  end)

  it("is the only kind whose quotes mean text", function()
    local rows = tw.table(support.file("all.csv", '"id","v"\n"a","5"\n'))
    assert.same({ { id = "a", v = 5 } }, rows:records())
  end)
end)

describe("a joined Table", function()
  local map = tw.points({
    { id = "a", x = 0, y = 0 },
    { id = "b", x = 1, y = 0 },
    { id = "d", x = 0, y = 1 },
  })

  it("matches and reports as its file does", function()
    local path = support.file("j.csv", "code,v\nA,1\nb,2\nx,3\n")
    local function joined(source)
      local values
      local said = support.said(function()
        values = map:join(source):values("v")
      end)
      return { values, said }
    end
    assert.same({ 1, 2, false }, joined(path)[1])
    assert.same(joined(path), joined(tw.table(path)))
  end)

  it("names the file and line after it was filtered and sorted", function()
    local rows = sales():filter("id=b"):sort("year", { descending = true })
    support.has(failure(map.join, map, rows), "sales.csv: line 6: duplicate key", "line 7")
    assert.same({ false, 50, false }, map:join(rows, { time = "year" }):values("sales 2021"))
  end)

  it("may be a list of rows", function()
    assert.same({ false, 4, false }, map:join({ { id = "b", v = 4 } }):values("v"))
    local twice = { { id = "b", v = 4 }, { id = "b", v = 5 } }
    support.has(failure(map.join, map, twice), "the table: row 2: duplicate key")
    support.has(failure(map.join, map, sales():head(0)), "no row is left")
  end)
end)
