-- Tables in the forms in which statistical offices hand them out. The figures are made up.
local support = require("support.init")
local tw = require("tilewright")
local fails, file, has, said = support.fails, support.file, support.has, support.said

local function map_of(...)
  local rows = {}
  for i, id in ipairs({ ... }) do
    rows[i] = { id = id, x = i, y = i % 2 }
  end
  return tw.points(rows)
end

local function values(map, content, name, options)
  return map:join(file("t.csv", content), options):values(name)
end

describe("a table from Eurostat", function()
  local map = map_of("AT11", "AT12", "AT13")
  local TSV = "freq,unit,sex,geo\\TIME_PERIOD\t2019 \t2020 \n"
    .. "A,PC,F,AT11\t1.125 \t2 bep\nA,PC,F,AT12\t: \t4.5 u\nA,PC,F,AT13\t5 \t: @C\n"
    .. "A,PC,T,AT11\t7 p\t8 \nA,PC,T,AT12\t9 e\t: bu\nA,PC,T,AT13\t11 b\t12.5 \n"
  local function sdmx(labelled)
    local lines = { "DATAFLOW,LAST UPDATE,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG" }
    for u, unit in ipairs({ "NR", "PC" }) do
      for g, geo in ipairs(map.ids) do
        for year = 2019, 2020 do
          local label = labelled and ":Some name" or ""
          lines[#lines + 1] = ("ESTAT:X(1.0),01/02/24 23:00:00,A,%s,%s,%d,%d,%s"):format(
            unit .. label,
            geo .. label,
            year,
            100 * u + 10 * g + year - 2019,
            g == 2 and "p" or ""
          )
        end
      end
    end
    return table.concat(lines, "\n")
  end

  it("has its dimensions in one column, and flags beside its values", function()
    assert.same({ 1.125, false, 5 }, values(map, TSV, "2019", { where = "sex=F" }))
    assert.same({ 8, false, 12.5 }, values(map, TSV, "2020", { where = "sex=T" }))
    assert.is_true(map:join(file("t.tsv", TSV), { where = "sex=T" }):is_numeric("2019"))
    has(
      said(function()
        assert.same({ 2, 4.5, false }, values(map, TSV, "2020", { where = "sex=F" }))
      end),
      '"2 bep"',
      "2 flagged values"
    )
  end)

  it("is told which rows to keep", function()
    fails(function()
      map:join(file("t.tsv", TSV))
    end, "duplicate key", '"sex" ("F", "T")', "--where sex=F")
    fails(function()
      map:join(file("t.csv", sdmx()))
    end, "--where unit=NR --where TIME_PERIOD=2019;", "--time TIME_PERIOD")
    fails(function()
      map:join(file("t.csv", sdmx()), { time = "TIME_PERIOD" })
    end, "a second row", "--where unit=NR\n")
    fails(function()
      map:join(file("t.tsv", TSV), { where = "sex=M" })
    end, "no row is left")
  end)

  it("may be SDMX-CSV, with or without labels", function()
    for _, content in ipairs({ sdmx(), sdmx(true) }) do
      assert.same(
        { 211, 221, 231 },
        values(map, content, "OBS_VALUE", { where = { "unit=PC", "TIME_PERIOD=2020" } })
      )
      assert.same(
        { 110, 120, 130 },
        values(map, content, "OBS_VALUE 2019", { where = "unit=NR", time = "TIME_PERIOD" })
      )
    end
  end)

  it("may be a sheet from the data browser", function()
    for _, times in ipairs({ "2019,,2020,", "2019,2019,2020,2020" }) do
      local content = "Data extracted on 01/02/2024,,,,,\nDataset: ,Rates [x],,,,\n,,,,,\nSex,,Total,,,\n,,,,,\n"
        .. ("TIME,TIME,%s\nGEO (Codes),GEO (Labels),,,,\n"):format(times)
        .. "AT11,A,4.5,,5.5,u\nAT12,B,:,,6,\nAT13,C,7,b,8,\n"
        .. ",,,,,\nSpecial value,,,,,\n:,not available,,,,\nAvailable flags:,,,,,\nb,break,,,,\n"
      local joined = map:join(file("t.csv", content), { strict = true })
      assert.same({ 4.5, false, 7 }, joined:values("2019"))
      assert.same({ 5.5, 6, 8 }, joined:values("2020"))
      assert.same({ "u", "", "" }, joined:texts("2020 flag"))
    end
  end)

  it("calls Greece EL", function()
    assert.same({ 1, 2, 3 }, values(map_of("AT", "GR", "GB"), "geo,v\nAT,1\nEL,2\nUK,3", "v"))
  end)

  it("is filtered by --where, which still keeps regions too", function()
    local points = file("p.csv", "id,x,y\nAT11,1,1\nAT12,2,1\nAT13,1,2\nAT21,2,2\n")
    local function exported(flags)
      local out = support.folder() .. "/o.geojson"
      local run = support.run(
        ("tiles %s --data %s %s -o %s"):format(points, file("t.csv", sdmx()), flags, out)
      )
      assert.equal(0, run.status, run.err)
      return tw.read(out, { id = "id", crs = "planar" })
    end
    assert.same(
      { 211, 221, 231, false },
      exported("--where freq=A --where unit=PC --where TIME_PERIOD=2020"):values("OBS_VALUE")
    )
    assert.same(
      { "AT12", "AT13" },
      exported("--where unit=PC --time TIME_PERIOD --where 'OBS_VALUE 2020>220'").ids
    )
    assert.same(
      { 441, 461 },
      exported("--where unit=PC --duplicates sum --where 'OBS_VALUE>430'"):values("OBS_VALUE")
    )
  end)
end)

describe("a table from the US Census", function()
  local map = tw.points({
    { id = "10001", name = "Kent", x = 0, y = 0 },
    { id = "10003", name = "New Castle", x = 1, y = 0 },
    { id = "10005", name = "Sussex", x = 2, y = 1 },
  })
  local DATA = '\u{feff}"GEO_ID","NAME","B1_001E","B1_001M",\n'
    .. '"Geography","Geographic Area Name","Estimate!!Income","Margin of Error!!Income",\n'
    .. '"0400000US10","Delaware","70000","12",\n'
    .. '"0500000US10001","Kent County, Delaware","2,500-","***",\n'
    .. '"0500000US10003","New Castle County, Delaware","N","*****",\n'
    .. '"0500000US10005","Sussex County, Delaware","61000","310",\n'

  it("has long ids, descriptions and open classes", function()
    local joined = map:join(file("t.csv", DATA))
    assert.same({ 2500, false, 61000 }, joined:values("B1_001E"))
    assert.same({ false, false, 310 }, joined:values("Margin of Error!!Income"))
    assert.same(map.names, joined.names)
    assert.equal("0500000US10001", joined:texts("GEO_ID")[1])
    assert.same({ 2500, false, 61000 }, values(map, DATA, "B1_001E", { key = "GEO_ID" }))
    assert.same(
      { 2500, 250000, 9 },
      values(map, 'id,v\n10001,"2,500-"\n10003,"250,000+"\n10005,9', "v")
    )
  end)

  it("may have a column for each region", function()
    local content = '"Label (Grouping)","Kent!!Estimate","Kent!!Margin of Error","Sussex!!Estimate","Sussex!!Margin of Error"\n'
      .. '"Total:","1,200","±30","2,400","±1,040"\n"\u{a0}\u{a0}Male","600","±20","1,100","±25"\n'
    assert.same({ 1200, false, 2400 }, values(map, content, "Total:"))
    assert.same({ 30, false, 1040 }, values(map, content, "Total: Margin of Error"))
    assert.same({ 600, false, 1100 }, values(map, content, "Male"))
  end)

  it("marks gaps in its API by large negative numbers", function()
    local json =
      '[["v","state","county"],["5","10","001"],["-666666666","10","003"],["7","10","005"]]'
    assert.same({ 5, false, 7 }, map:join(file("t.json", json)):values("v"))
  end)
end)

describe("a table from Destatis", function()
  local map = map_of("01001", "01002", "02000")
  local FOOT =
    '__________\n"Zu Hamburg:\nStadtstaat; ein Kreis"\nQuelle;Amt\n\xA9 Statistische \xC4mter, 2024\nStand: 01.02.2024 / 10:00:00\n'

  it("has titles, a header of several rows, and notes", function()
    local content = "GENESIS-Tabelle: 12411-01-01-4\nBev\xF6lkerung nach Geschlecht;;;;;\nregionale Tiefe: Kreise;;;;;\n"
      .. ";;Stichtag;Stichtag;Stichtag;Stichtag\n;;31.12.2020;31.12.2020;31.12.2021;31.12.2021\n"
      .. ";;Insgesamt;weiblich;Insgesamt;weiblich\n;;Anzahl;%;Anzahl;%\n"
      .. "DG;Deutschland;9.000;50,1;9.100;50,2\n01;  Schleswig-Holstein;3.000;51,0;3.100;51,1\n"
      .. "01001;      Flensburg, kreisfreie Stadt;1.000;(49,5);1.100;/\n01002;      Kiel, Stadt;2.000;x;2.000;50,5 p\n"
      .. "02;  Hamburg;6.000;52,5;6.001;...\n"
      .. FOOT
    assert.same({ 1100, 2000, 6001 }, values(map, content, "31.12.2021 Insgesamt"))
    assert.same({ 49.5, false, 52.5 }, values(map, content, "31.12.2020 weiblich"))
    assert.same({ false, 50.5, false }, values(map, content, "31.12.2021 weiblich"))
  end)

  it("may have its dates in a column without a name", function()
    local content = "Tabelle: 12612-01-01-4\nGeburten;;;;\n;;;Insgesamt;weiblich\n"
      .. "2020;01001;Flensburg;1800;900\n2020;01002;Kiel;2000;990\n2021;01001;Flensburg;1810;901\n2021;01002;Kiel;2010;991\n"
      .. FOOT
    assert.same(
      { 1810, 2010, false },
      values(map, content, "Insgesamt", { where = "column 1=2021" })
    )
    fails(function()
      map:join(file("t.csv", content))
    end, "--where 'column 1=2020'", "--time 'column 1'")
  end)

  it("may have a column for each state", function()
    local content = "Tabelle: 12411-0010\nBev\xF6lkerung;;;\n;Bundesland;;\n;Bayern;Berlin;Bremen\n31.12.2020;13;4;1\n31.12.2021;14;5;2\n"
      .. FOOT
    assert.same({ 5, 14, 2 }, values(map_of("Berlin", "Bayern", "Bremen"), content, "31.12.2021"))
  end)

  it("may be flat, in German or English", function()
    for _, mark in ipairs({ ",", "." }) do
      local lines = {
        "statistics_code;time_code;time;1_variable_code;1_variable_attribute_code;1_variable_attribute_label;2_variable_attribute_code;value;value_unit",
      }
      for i, id in ipairs(map.ids) do
        for k, sex in ipairs({ "GESM", "GESW", "" }) do
          lines[#lines + 1] = ("12411;STAG;2021-12-31;KREISE;%s;Ort %d;%s;%d%s%d25;Prozent"):format(
            id,
            i,
            sex,
            i,
            mark,
            k
          )
        end
      end
      local content = table.concat(lines, "\n")
      assert.same(
        { 1.225, 2.225, 3.225 },
        values(map, content, "value", { where = "2_variable_attribute_code=GESW" })
      )
      assert.same(
        { 1.325, 2.325, 3.325 },
        values(map, content, "value", { where = "2_variable_attribute_code=" })
      )
      fails(function()
        map:join(file("t.csv", content))
      end, "--where 2_variable_attribute_code=GESM\n")
    end
  end)
end)

describe("a table from the World Bank", function()
  local map = map_of("ABW", "AFG", "KOR")

  it("has a preamble, and years without values", function()
    local content = '\u{feff}"Data Source","World Development Indicators",\r\n\r\n"Last Updated Date","2024-06-28",\r\n\r\n'
      .. '"Country Name","Country Code","Indicator Name","Indicator Code","1960","2020","2021","2022",\r\n'
      .. '"Aruba","ABW","Population, total","SP.POP.TOTL","","106","107","",\r\n'
      .. '"Afghanistan","AFG","Population, total","SP.POP.TOTL","","389","","",\r\n'
      .. '"Korea, Rep.","KOR","Population, total","SP.POP.TOTL","","1.125","","",\r\n'
    assert.same({ 106, 389, 1.125 }, values(map, content, "2020"))
  end)

  it("from DataBank has codes in its header, and footers", function()
    local content = "Country Name,Country Code,Series Name,Series Code,2019 [YR2019],2020 [YR2020]\n"
      .. 'Aruba,ABW,"Population, total",SP.POP.TOTL,1,2\nAruba,ABW,GDP,NY.GDP.MKTP.CD,3,..\n'
      .. '"Korea, Rep.",KOR,"Population, total",SP.POP.TOTL,5,6\n"Korea, Rep.",KOR,GDP,NY.GDP.MKTP.CD,7,8\n'
      .. ",,,,,\n,,,,,\nData from database: World Development Indicators,,,,,\nLast Updated: 06/28/2024,,,,,\n"
    assert.same({ false, false, 8 }, values(map, content, "2020", { where = "Series Name=GDP" }))
    assert.same(
      { 2, false, 6 },
      values(map, content, "2020 [YR2020]", { where = "Series Name=Population, total" })
    )
    fails(function()
      map:join(file("t.csv", content))
    end, "--where 'Series Code=SP.POP.TOTL'\n")
  end)
end)
