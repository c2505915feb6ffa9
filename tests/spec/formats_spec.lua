-- The list of formats is the one source of what is read, written and offered.
local formats = require("tilewright.io.formats")
local list = require("tilewright.io.formats.list")
local support = require("support.init")
local tw = require("tilewright")
local zip = require("support.zip")
local has = support.has

local map = support.squares("ab cd")
local layout = tw.arrange.spatial(map, tw.tiles.compact(map, { tile = "hex" }))
local squares = tw.arrange.spatial(map, tw.tiles.compact(map))

-- From the list itself, and not by the functions that make the messages.
local function written_with(...)
  local extensions = {}
  for _, format in ipairs(list) do
    for _, role in ipairs({ ... }) do
      if format[role] then
        extensions[format.extensions:match("%S+")] = true
      end
    end
  end
  return extensions
end

local function words_in(text, pattern)
  local words = {}
  for word in text:gmatch(pattern) do
    words[word] = true
  end
  return words
end

describe("the list of formats", function()
  it("names only functions that exist", function()
    for _, format in ipairs(list) do
      for role, handler in pairs(format) do
        if
          type(handler) == "string"
          and (role:find("^read_") or role:find("^save_") or role == "sniff")
        then
          assert.is_function(formats.load(handler), format.name .. " " .. role)
        end
      end
    end
  end)

  it("is what each `save` takes, and what it offers for any other name", function()
    local figure = tw.figure({ width = 100, tw.draw.tiles(layout) })
    for role, value in pairs({ save_map = map, save_layout = layout, save_figure = figure }) do
      local _, message = pcall(value.save, value, "x.unknown")
      assert.same(written_with(role), words_in(message:match("a format: .*"), '"(.-)"'))
      for extension in pairs(role ~= "save_figure" and written_with(role) or {}) do
        local path = support.folder() .. "/x." .. extension
        local saved = role == "save_layout" and extension == "geofacet.csv" and squares or value
        saved:save(path)
        assert.is_true(#support.read(path) > 0)
      end
    end
  end)

  it("is what -o offers in its help, its error and its completion", function()
    local outputs = written_with("save_figure", "save_layout")
    local help = support.run("tiles --help").out:match("%-%-output.-frames")
    assert.same(outputs, words_in(help, " %.([%a.]+)"))
    local refusal = support.run("tiles " .. tw.sample("us-states.shp") .. " -o x.unknown").err
    assert.same(outputs, words_in(refusal:match("a format: [^\n]*"), '"(.-)"'))
    assert.same(outputs, words_in(support.run("--complete tiles m.shp -o x.").out, "x%.(%S+)"))
    assert.equal("a.b.geofacet.csv\n", support.run("--complete tiles m.shp -o a.b.geof").out)
  end)

  it("is what the help of each input names, and the manual", function()
    local tiles = support.run("tiles --help").out
    local function entry(help, flag)
      return (help:match("\n  " .. flag .. " .-\n  %S"):gsub("%s+", " "))
    end
    local tables = { entry(tiles, "%-%-data"), support.read("man/files.md") }
    for role, texts in pairs({
      read_map = { entry(tiles, "MAP"), support.read("man/maps.md") },
      read_layout = {
        entry(tiles, "%-%-layout"),
        support.read("man/layouts.md"),
      },
      read_table = tables,
      read_workbook = tables,
      delimited = tables,
    }) do
      for _, format in ipairs(list) do
        if format[role] and not format.unlisted then
          for _, text in ipairs(texts) do
            has(text:lower(), format.name:lower())
          end
        end
      end
    end
  end)

  it("loads no reader or writer to answer", function()
    local script = [[require("tilewright.io.formats").names("read_map")
      for name in pairs(package.loaded) do print(name) end]]
    local loaded = words_in(support.run(support.file("s.lua", script)).out, "tilewright%.io%.(%S+)")
    assert.same({ formats = true, ["formats.list"] = true }, loaded)
  end)
end)

describe("a new format", function()
  -- A line for each region: its id, and two numbers.
  local function rows_in(file)
    local ids, xs, ys = {}, {}, {}
    for id, x, y in file.read():gmatch("\n(%S+) (%S+) (%S+)") do
      ids[#ids + 1], xs[#xs + 1], ys[#ys + 1] = id, tonumber(x), tonumber(y)
    end
    return require("tilewright.model.column").new("id", ids), xs, ys
  end

  local dots = {}

  function dots.read_map(file)
    local ids, xs, ys = rows_in(file)
    local shapes = require("tilewright.native.geometry").points(xs, ys)
    return { shapes = shapes, columns = { ids }, crs = "planar", facts = { format = "Dots" } }
  end

  function dots.read_layout(file)
    local ids, cols, rows = rows_in(file)
    local places = {}
    for i, col in ipairs(cols) do
      places[i] = { col = col, row = rows[i] }
    end
    return { tiling = tw.tiling("hex"), places = places, columns = { ids, ids } }
  end

  function dots.save_layout(saved)
    local content = "DOTS"
    for _, id in ipairs(saved.map.ids) do
      content = content .. ("\n%s %d %d"):format(id, saved:tile(id).col, saved:tile(id).row)
    end
    return content
  end

  setup(function()
    package.loaded["tilewright.io.dots"] = dots
    list[#list + 1] = {
      name = "Dots",
      extensions = "dots",
      magic = { "^DOTS" },
      read_map = "dots:read_map",
      read_layout = "dots:read_layout",
      save_layout = "dots:save_layout",
    }
  end)

  teardown(function()
    package.loaded["tilewright.io.dots"], list[#list] = nil, nil
  end)

  it("is read by its name, by its content and from a zip, as a map and as a table", function()
    local content = "DOTS\np 0 0\nq 1 0"
    for _, path in ipairs({
      support.file("a.dots", content),
      support.file("a.txt", content),
      support.file("a.zip", zip({ { "a.dots", content } })),
    }) do
      assert.same({ "p", "q" }, tw.read(path).ids)
      assert.equal("q", require("tilewright.io.read.table").read(path)[1].cells[2])
    end
  end)

  it("is written, read back and offered", function()
    local path = support.folder() .. "/l.dots"
    layout:save(path)
    assert.equal(layout:tile(4).col, tw.read_layout(path, map):tile(4).col)
    support.fails(function()
      layout:save("x.unknown")
    end, '"dots"')
    assert.same({ "x.dots" }, formats.completions("x.d", "save_layout"))
  end)
end)
