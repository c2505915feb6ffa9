-- A batch writes over none of its inputs, and no output replaces another.
local support = require("support.init")

local POINTS = "id,x,y\na,0,0\nb,1,0\nc,2,0\n"
local TILES = "batch tiles jobs.csv %s -- points.csv --method compact --crs planar"

local RECIPE = [[
local args = tw.params({ { "reads" }, { "makes" }, { "opens" }, { "output", type = "output" } })
local content = "new"
if args.reads then
  content = content .. assert(io.open(args.reads)):read("a")
end
if args.opens then
  assert(io.open(args.opens, "w")):close()
end
tw.write(args.output or args.makes .. ".csv", content)
]]

local function folder_with(contents, command)
  local folder = support.folder()
  support.file(folder .. "/points.csv", POINTS)
  support.file(folder .. "/own.lua", RECIPE)
  for name, content in pairs(contents) do
    support.file(folder .. "/" .. name, content)
  end
  support.shell(("cd %s && %s"):format(folder, command or "true"))
  return folder, function(words)
    return support.run(words, "cd " .. folder .. " &&")
  end
end

local function snapshot(folder)
  return (support.shell(("cd %s && find . -type f | sort | xargs cksum"):format(folder)))
end

describe("a batch refuses, before it writes anything,", function()
  local shapefile = "ogr2ogr m.shp points.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y"
  for _, case in ipairs({
    { "the table of jobs", "output\na.svg\njobs.csv\n", "the table of jobs" },
    { "it by another name", "output\na.svg\nnew/.././jobs.csv\n", "the table of jobs" },
    {
      "it through a link",
      "output\nl.csv\n",
      "the table of jobs",
      before = "ln -s jobs.csv l.csv",
    },
    { "it through a hard link", "output\nl.csv\n", "table of jobs", before = "ln jobs.csv l.csv" },
    { "a later job's table", "data,output\n,t.csv\nt.csv,b.svg\n", "an input of line 3" },
    {
      "a table of another shard",
      "data,output\n,t.csv\nt.csv,b.svg\n",
      "an input of line 3",
      flags = "--shard 1/2",
    },
    {
      "the table of a job with a bad cell",
      "data,width,output\n,,t.csv\nt.csv,x,b.svg\n",
      "line 3",
    },
    { "a table by a shapefile's part", "data,output\n,t.shp\nt.dbf,b.svg\n", "overwrite t.dbf" },
    {
      "a part of a shapefile that is read",
      "outline,output\n,l.csv\nm.shp,b.svg\n",
      "overwrite m.dbf",
      before = shapefile .. " && ln -s m.dbf l.csv",
    },
    { "two shapefiles with the same parts", "output\na.shp\na.SHP\n", "a.shx, and so does line 2" },
    { "a frame", "output\nf-002.png\nf-%03d.png\n", "f-002.png, and so does line 2" },
    { "an output by the index", "output\na.html\n", "--index", flags = "--index ./a.html" },
    { "an output by the PDF", "output\na.pdf\n", "--pdf", flags = "--pdf a.pdf" },
    {
      "an output through a linked folder",
      "output\na.svg\nhere/a.svg\n",
      "so does line 2",
      before = "ln -s . here",
    },
    { "the recipe", "output\na.txt\nown.lua\n", "the recipe", recipe = true },
    {
      "what a recipe reads by itself",
      "reads,output\n,a.txt\n,t.csv\nt.csv,b.txt\n",
      "an input of line 4",
      recipe = true,
    },
    { "what the same job reads", "reads,output\nt.csv,t.csv\n", "the same job", recipe = true },
    {
      "what a recipe reads, by the index",
      "reads,output\nt.html,a.txt\n",
      "overwrite t.html",
      recipe = true,
      flags = "--index t.html",
      before = "cp t.csv t.html",
    },
  }) do
    it("to replace " .. case[1], function()
      local folder, run = folder_with({ ["jobs.csv"] = case[2], ["t.csv"] = POINTS }, case.before)
      local before = snapshot(folder)
      local result =
        run((case.recipe and "batch own.lua jobs.csv %s" or TILES):format(case.flags or ""))
      assert.equal(1, result.status)
      support.has(result.err, case[3])
      assert.equal(before, snapshot(folder))
    end)
  end
end)

describe("a batch", function()
  it("fails the job whose recipe makes up the name of an input", function()
    for _, jobs in ipairs({
      "makes,reads\nt,\nb,t.csv\n",
      "makes,reads\nt,t.csv\nb,\n",
      "makes\njobs\nb\n",
      "makes,opens,reads\na,t.csv,\nb,,t.csv\n",
      "makes,opens\na,jobs.csv\nb,\n",
    }) do
      local folder, run = folder_with({ ["jobs.csv"] = jobs, ["t.csv"] = POINTS })
      support.has(run("batch own.lua jobs.csv --threads 1").err, "1 of 2 jobs failed", "overwrite")
      assert.equal(POINTS, support.read(folder .. "/t.csv"))
      assert.equal(jobs, support.read(folder .. "/jobs.csv"))
      assert.truthy(support.read(folder .. "/b.csv"))
    end
  end)

  it("keeps a made-up name of another shard", function()
    local folder, run = folder_with({ ["jobs.csv"] = "makes,reads\na,\na,points.csv\n" })
    assert.equal(0, run("batch own.lua jobs.csv --shard 1/2").status)
    support.has(run("batch own.lua jobs.csv --shard 2/2").err, "also the output of")
    assert.equal("new", support.read(folder .. "/a.csv"))
  end)

  it("replaces older outputs, and lets a recipe read back its own", function()
    local folder, run = folder_with({
      ["jobs.csv"] = "output\na.txt\nb.txt\n",
      ["a.txt"] = "old",
      ["own.lua"] = RECIPE .. "assert(io.open(args.output)):close()",
    })
    for _ = 1, 2 do
      support.has(run("batch own.lua jobs.csv --force --index i.html").out, "2 done")
    end
    assert.equal("new", support.read(folder .. "/a.txt"))
  end)

  it("keeps remarks out of the index", function()
    local folder, run = folder_with({ ["jobs.csv"] = "tile,Notes,comment\nhex,secret,private\n" })
    assert.equal(0, run(TILES:format("--index i.html") .. " -o '{tile}.svg'").status)
    local page = support.read(folder .. "/i.html")
    support.has(page, "<b>hex</b>")
    assert.is_nil(page:find("secret") or page:find("private"))
  end)

  it("shares the indicator's scale", function()
    local rows = { "id,x,y,v", "far,100,100,1" }
    for i = 1, 7 do
      rows[#rows + 1] = ("p%d,0.%d,0.%d,%d"):format(i, i, i * i, i)
    end
    local folder, run = folder_with({
      ["points.csv"] = table.concat(rows, "\n"),
      ["jobs.csv"] = "where,output\nv<9,all.svg\nv<4,some.svg\n",
    })
    for flag, top in pairs({ [""] = "3", ["--share-scales"] = "7" }) do
      local words =
        "batch glyphs jobs.csv %s -- points.csv --crs planar --values v --placement grid"
      local result = run(words:format(flag))
      assert.equal(0, result.status, result.err)
      local key = support.read(folder .. "/some.svg"):match("Regions in a glyph.*")
      assert.equal(top, key:match(".*>(%d+)</text>"))
    end
  end)
end)
