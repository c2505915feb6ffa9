-- Files that are too large, damaged or hostile, and outputs that cannot be written.
local support = require("support.init")
local tw = require("tilewright")
local workbook = require("support.workbook")
local file, has, zip = support.file, support.has, support.zip

-- The sanitisers reserve terabytes, and are slow.
local sanitised = os.getenv("TW_SANITISED")
local CAPS = sanitised and "" or "ulimit -v 2000000; ulimit -t 20;"

local function assert_refused(arguments, ...)
  local run = support.run(arguments, CAPS)
  assert.equal(1, run.status, run.err)
  assert(not run.err:find("lua/tilewright"), run.err)
  has(run.err, ...)
end

describe("under caps on memory and time, the limit is named for", function()
  local SQUARE =
    '{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,1]]]}}\n'
  local function made(name, command)
    local path = support.folder() .. "/" .. name
    os.execute(command:gsub("FILE", path) .. "")
    return path
  end

  for what, case in pairs({
    ["a file's size"] = {
      function()
        return made("big.csv", "truncate -s 2G FILE")
      end,
      "1,000,000,000 bytes",
    },
    ["rows"] = {
      function()
        return file("t.csv", ("\n"):rep(5000001))
      end,
      "5,000,000 rows",
    },
    ["columns"] = {
      function()
        return file("t.csv", (","):rep(20000))
      end,
      "16,384 columns",
    },
    ["cells"] = {
      function()
        return file("t.csv", ("a,"):rep(16000) .. ("\n1,2"):rep(4000))
      end,
      "50,000,000 cells",
    },
    ["regions"] = {
      function()
        return file("m.json", ('{"type":"Feature"}'):rep(1000001))
      end,
      "1,000,000 regions",
    },
    ["vertices"] = {
      function()
        local arc, uses = ("[1,1],"):rep(9999) .. "[1,1]", ("0,"):rep(6000) .. "0"
        return file(
          "m.topojson",
          ('{"type":"Topology","arcs":[[%s]],"objects":{"a":{"type":"Polygon","arcs":[[%s]]}}}'):format(
            arc,
            uses
          )
        )
      end,
      "50,000,000 vertices",
    },
    ["nesting in JSON"] = {
      function()
        return file("t.json", ("["):rep(100000))
      end,
      "64 levels",
    },
    ["nesting in a workbook"] = {
      function()
        return file("t.xlsx", workbook({ { "a", ("<a>"):rep(1000) } }))
      end,
      "64 levels",
    },
    ["one value"] = {
      function()
        return file("m.geojson", '{"a":"' .. ("x"):rep(40 << 20))
      end,
      "32 MB",
    },
    ["a zip's expansion"] = {
      function()
        return file("m.zip", zip({ { "m.geojson", "{}", 900000000 } }))
      end,
      "200 times",
    },
    ["copies of a shape"] = {
      function()
        return file("m.geojson", SQUARE:rep(3000))
      end,
      "2,000,000",
    },
    ["a view's work"] = {
      function()
        local path =
          support.converted("data/us-states.shp", "m.gpkg", "-nln a -nlt PROMOTE_TO_MULTI")
        for _, sql in ipairs({
          "UPDATE gpkg_geometry_columns SET table_name = 'b'",
          "CREATE VIEW b AS WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM r) SELECT NULL AS geom FROM r WHERE i < 0",
        }) do
          support.shell(('ogrinfo %s -sql "%s" 2>&1'):format(path, sql))
        end
        return path
      end,
      "more work than the limit",
    },
  }) do
    it(what, function()
      local path = case[1]()
      assert_refused("inspect " .. path, what == "copies of a shape" and "" or path, case[2])
    end)
  end

  it("grids and images", function()
    assert_refused("tiles data/us-states.shp --grid 9999x9999", "4,000,000")
    assert_refused(
      "tiles data/us-states.shp --method compact --width 32767 -o " .. support.folder() .. "/a.png",
      "536 megapixels"
    )
  end)
end)

describe("a damaged file", function()
  local shapes = "-where \"state = 'OH'\""
  for name, content in pairs({
    ["m.zip"] = support.read(support.converted("data/us-states.shp", "m.shp.zip", shapes)),
    ["m.gpkg"] = support.read(support.converted("data/us-states.shp", "m.gpkg", shapes)),
    ["t.xlsx"] = support.read(support.converted("data/us-capitals.csv", "t.xlsx")),
    ["t.json"] = '[{"x":1,"y":2},{"x":2,"y":3}]',
    ["m.topojson"] = '{"type":"Topology","arcs":[],"objects":{"a":{"type":"Point","coordinates":[1,2]}}}',
  }) do
    it("is refused by name wherever it is cut off: " .. name, function()
      local path = file(name, content)
      tw.read(path)
      for _, share in ipairs({ 0, 0.01, 0.3, 0.6, 0.9 }) do
        support.fails(function()
          tw.read(file(path, content:sub(1, math.floor(share * #content))))
        end, name)
      end
    end)
  end

  it("in a zip is noticed by its sum, or its size", function()
    support.fails(function()
      tw.read(file("m.zip", (zip({ { "p.csv", "x,y\n1,2\n" } }):gsub("1,2", "1,3"))))
    end, "m.zip: p.csv", "damaged")
    support.fails(function()
      tw.read(file("m.zip", zip({ { "p.csv", "x,y\n1,2\n", 4 } })))
    end, "m.zip")
  end)
end)

describe("users' text", function()
  local NAMES = {
    "=1+1",
    "+cmd|' /C calc'!A0",
    "-2+3",
    "@SUM(A1)",
    "'=kept",
    '<b>&"x"\u{ffff}',
    "a\27[31m\u{9b}b;c",
    "-5",
    "os.exit(3)",
  }
  local rows = {}
  for i, name in ipairs(NAMES) do
    rows[i] = { id = name, x = i, y = i % 2 }
  end
  local map = tw.points(rows)
  local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
  local path = file("l.csv", layout:csv())

  it("is inert in CSV, and comes back as it was", function()
    assert(not layout:csv():find('[\n,]"?[=+@]') and not layout:csv():find("\n%-2"))
    has(layout:csv(), "\n-5,")
    assert.same(NAMES, tw.read(path).ids)
  end)

  it("leaves SVG and JSON well formed", function()
    local svg = file(
      "a.svg",
      tw.figure({ title = NAMES[6], tw.draw.tiles(layout), tw.draw.labels(layout) }):render("svg")
    )
    assert.same({ "", 0 }, { support.shell("xmllint --noout 2>&1 " .. svg) })
    assert.same(NAMES, require("tilewright.native.formats").parse_json(tw.json(NAMES)))
  end)

  it("cannot steer a terminal", function()
    local table_path = file("t\27[31m.csv", "id,v\27[2J\na\27[31m\u{9b}x,1\n-5,2\n")
    for _, words in ipairs({
      "inspect %s",
      "inspect --json %s",
      "tiles " .. path .. " --method compact --data %s --colour w",
    }) do
      local run = support.run(words:format(support.quote(table_path)))
      assert(
        #run.out + #run.err > 100
          and not (run.out .. run.err):find("\27")
          and not (run.out .. run.err):find("\u{9b}"),
        words
      )
    end
  end)

  it("is never run, even if it is Lua", function()
    for _, name in ipairs({ "data.csv", "data" }) do
      local data = file(name, "os.exit(7)")
      assert.same({ 2, 1 }, { support.run(data).status, support.run("tiles " .. data).status })
    end
  end)
end)

describe("an output", function()
  it("that does not fit leaves all earlier ones whole, and no litter", function()
    local folder = support.folder()
    file(folder .. "/a.csv", "old")
    file(folder .. "/b.png", "old")
    local run = support.run(
      ("tiles data/us-states.shp --method compact -o %s/a.csv -o %s/b.png"):format(folder, folder),
      "ulimit -f 20;"
    )
    assert.equal(1, run.status)
    has(run.err, "b.png: cannot be written", "make room")
    assert.same({ "old", "old", "a.csv\nb.png\n" }, {
      support.read(folder .. "/a.csv"),
      support.read(folder .. "/b.png"),
      (support.shell("ls -A " .. folder)),
    })
  end)

  it("never replaces an input, by any name", function()
    local folder = support.folder()
    os.execute(
      ("cp data/us-states.* %s; cd %s; ln -s us-states.csv link.csv; ln us-states.dbf other.dbf"):format(
        folder,
        folder
      )
    )
    for _, name in ipairs({ "./us-states.csv", "link.csv", "us-states.shp", "other.shp" }) do
      assert_refused(
        ("tiles %s/us-states.shp --data %s/us-states.csv --method compact -o %s/%s"):format(
          folder,
          folder,
          folder,
          name
        ),
        "overwrite an input"
      )
    end
  end)
end)
