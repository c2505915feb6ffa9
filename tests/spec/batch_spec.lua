-- Batches, through the command.
local support = require("support.init")

local RECIPE = [[
local args = tw.params({
  { "top", default = 1 },
  { "how", default = "draw" },
  { "output", type = "output", short = "o", required = true },
})
local map = tw.read("points.csv")
local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
if args.how == "fail" then
  error("as asked")
elseif args.how == "die" or args.how == "kill" and not io.open("mercy") then
  local pid = io.open("/proc/self/stat"):read("a"):match(args.how == "die" and "%d+" or "%) . (%d+)")
  os.execute("kill -9 " .. pid)
  os.exit(1)
end
SEEN = (rawget(_G, "SEEN") or 0) + 1
print(("%s seen %d map %p"):format(args.output, SEEN, layout))
local fill = tw.colour.sequential({ 0, 1, args.top }, { title = "Value" })
tw.figure({ width = 200, title = "Top " .. args.top, tw.draw.tiles(layout, { fill = fill }) }):save(args.output)
]]

-- A folder with the recipe and these jobs, and a function that runs them there.
local function batch_of(jobs)
  local folder = support.folder()
  support.file(folder .. "/points.csv", "id,x,y\na,0,0\nb,1,0\nc,2,0\n")
  support.file(folder .. "/own.lua", RECIPE)
  support.file(folder .. "/jobs.csv", jobs)
  return folder,
    function(flags, before)
      return support.run(
        "batch own.lua jobs.csv " .. (flags or ""),
        ("cd %s && %s"):format(folder, before or "")
      )
    end
end

local THREE = "top,output\n2,a.svg\n4,b.svg\n8,maps/c.svg\n"

describe("a batch", function()
  it("gives what single runs give, lays out its map once, and leaks no globals", function()
    local folder, run = batch_of(THREE)
    local result = run("--threads 1")
    assert.equal(0, result.status, result.err)
    local address = result.out:match("a.svg seen 1 map (%S+)")
    support.has(
      result.out,
      "b.svg seen 1 map " .. address,
      "c.svg seen 1 map " .. address,
      "3 done"
    )
    support.run("own.lua --top 8 -o single.svg", "cd " .. folder .. " &&")
    assert.equal(support.read(folder .. "/single.svg"), support.read(folder .. "/maps/c.svg"))
  end)

  it("runs again only what is out of date", function()
    local folder, run = batch_of(THREE)
    run()
    support.has(run().out, "0 done, 3 up to date")
    os.remove(folder .. "/a.svg")
    support.has(run().out, "a.svg", "1 done, 2 up to date")
    support.file(folder .. "/jobs.csv", (THREE:gsub("4", "5")))
    support.has(run().out, "b.svg", "1 done, 2 up to date")
    support.file(folder .. "/points.csv", "id,x,y\na,0,0\nb,1,0\nc,30,0\n")
    support.has(run().out, "3 done")
    support.file(folder .. "/own.lua", RECIPE .. "\n")
    support.has(run().out, "3 done")
    support.has(run("--force").out, "3 done")
    support.has(run("--seed 2").out, "3 done")
  end)

  it("goes on after a job fails or dies, and lists it", function()
    local folder, run =
      batch_of("how,top,output\nfail,1,a.svg\ndie,1,b.svg\ndraw,x,c.svg\ndraw,2,d.svg\n")
    local result = run("--threads 1")
    assert.equal(1, result.status)
    support.has(
      result.err,
      "3 of 4 jobs failed",
      "line 2: own.lua:9: as asked",
      "line 3: its process ended",
      "line 4"
    )
    support.has(support.read(folder .. "/d.svg"), "Top 2")
  end)

  it("takes up where it was killed", function()
    local folder, run = batch_of("how,output\ndraw,a.svg\nkill,b.svg\ndraw,c.svg\n")
    assert.equal(137, run("--threads 1").status)
    support.file(folder .. "/mercy", "")
    support.has(run().out, "2 done, 1 up to date")
  end)

  it("refuses, before any job, two of one output and a misspelt column", function()
    for jobs, message in pairs({
      ["top,output\n1,a.svg\n2,b.svg\n3,./a.svg\n"] = "line 4: it names the output ./a.svg, and so does line 2",
      ["tpo,output\n1,a.svg\n"] = 'did you mean "top"',
      ["top,output\n"] = "jobs.csv",
    }) do
      local folder, run = batch_of(jobs)
      local result = run()
      assert.equal(1, result.status)
      support.has(result.err, message)
      assert.is_nil(support.read(folder .. "/a.svg"))
    end
  end)

  it("keeps a cell in an output's name within its folder", function()
    local folder, run = batch_of("place\n../up\nNew York\n")
    assert.equal(0, run("-- -o 'maps/{place}.svg'").status)
    assert.equal(
      "New York.svg\n_._up.svg\n",
      (support.shell("LC_ALL=C ls -A " .. folder .. "/maps"))
    )
  end)

  it("can give equal values equal colours in all its maps", function()
    for flag, same in pairs({ [""] = false, ["--share-scales"] = true }) do
      local folder, run = batch_of(THREE)
      run(flag)
      local function middle(name)
        return assert(support.read(folder .. name):match('id="region%-b".-fill="(#%x+)"'))
      end
      assert.equal(same, middle("/a.svg") == middle("/maps/c.svg"))
    end
  end)

  it("gives a category one colour in all glyph maps", function()
    local folder = support.folder()
    support.file(folder .. "/points.csv", "id,x,y,kind\na,0,0,ash\nb,1,0,elm\nc,2,0,oak\n")
    support.file(folder .. "/jobs.csv", "where,output\nx>-1,all.svg\nx>0,some.svg\n")
    local result = support.run(
      "batch glyphs jobs.csv --share-scales -- points.csv --values kind --method compact",
      "cd " .. folder .. " &&"
    )
    assert.equal(0, result.status, result.err)
    local function oak(name)
      return assert(support.read(folder .. name):match('.*fill="(#%x+)"/>.->oak<'))
    end
    assert.equal(oak("/all.svg"), oak("/some.svg"))
    support.has(support.read(folder .. "/some.svg"), ">ash<")
  end)

  it("reads a spreadsheet's numbers and notes, and names an unknown {column}", function()
    local folder, run = batch_of("top;notes\n1,5;first\n2,5;second\n")
    assert.equal(0, run("-- -o '{notes}.svg'").status)
    support.has(support.read(folder .. "/first.svg"), "Top 1.5")
    support.has(run("-- -o '{tpo}.svg'").err, "have no column", "top")
  end)

  it("ends in one PDF and an index, in the order of the jobs", function()
    local folder, run = batch_of(THREE)
    assert.equal(0, run("--pdf all.pdf --index maps/index.html").status)
    local pages = support.shell("pdftotext " .. folder .. "/all.pdf -")
    assert.truthy(pages:find("^Top 2.-\fTop 4.-\fTop 8[^\f]*\f$"), pages)
    assert.truthy(
      support.read(folder .. "/maps/index.html"):find('src="../a.svg".*src="../b.svg".*src="c.svg"')
    )
  end)

  it("gives the same bytes in shards under GNU Parallel", function()
    local jobs = "top,output\n"
    for top = 2, 8 do
      jobs = ("%s%d,out/%d.png\n"):format(jobs, top, top)
    end
    local whole, run = batch_of(jobs)
    run("--share-scales")
    local parts, run_shards = batch_of(jobs)
    local result = run_shards("--share-scales --shard {}/3 ::: 1 2 3", "PARALLEL_HOME=. parallel")
    assert.equal(0, result.status, result.err)
    support.has(result.out, "3 done", "2 done")
    assert.same(
      { "7\n", 0 },
      { support.shell(("diff -r %s/out %s/out && ls %s/out | wc -l"):format(whole, parts, parts)) }
    )
    assert.equal(2, run("--shard 4/3").status)
  end)
end)
