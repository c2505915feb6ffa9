-- help(), the reference page, the editors' definitions and shell completion.
local reference = require("tilewright.app.help.reference")
local support = require("support.init")
local tw = require("tilewright")

describe("the reference", function()
  it("explains each function, with an example that runs", function()
    local code = { reference.GIVEN }
    for _, entry in ipairs(reference.entries) do
      assert(entry.about ~= "" and entry.usage, entry.name)
      support.has(entry.usage, entry.name:match("[.:][%w_]+$"))
      local usage = load("return " .. entry.usage) and "local _ = " .. entry.usage or entry.usage
      code[#code + 1] = ("do %s end"):format(usage)
    end
    local path = support.file("examples.lua", table.concat(code, "\n"))
    local result = support.run(path, "cd " .. support.folder() .. " && TILEWRIGHT_GRAPHICS=blocks")
    assert.equal(0, result.status, result.err)
  end)

  it("has one type of each name", function()
    local declared = support.shell("grep -rhoE '^ *---@(class|alias) [A-Za-z._]+' lua")
    local seen = {}
    for name in declared:gmatch("@%a+ (%S+)") do
      assert(not seen[name], name .. " is declared twice")
      seen[name] = true
    end
    assert(seen["tw.Layout"])
  end)

  it("is what the manual's page and the definitions say: see `make manual`", function()
    local folder = support.folder()
    support.run(
      ("src/packaging/reference.lua --manual %s/page --definitions %s/types"):format(folder, folder)
    )
    assert(support.read("man/reference.md") == support.read(folder .. "/page"), "the page is stale")
    local defined = assert(loadfile(folder .. "/types", "t", {}))()
    for _, name in ipairs(reference.modules) do
      local module = assert(loadfile(("%s/types.%s.lua"):format(folder, name), "t", {}))()
      for field in pairs(reference.modules[name]) do
        assert.is_function(module[field], field)
      end
    end
    for name, value in pairs(tw) do
      assert.equal(type(value) == "string" and "nil" or type(value), type(defined[name]), name)
      for inner in pairs(type(value) == "table" and value or {}) do
        assert.equal(
          inner:find("^_") and "nil" or type(value[inner]),
          type(defined[name][inner]),
          inner
        )
      end
    end
  end)

  it("has help on every function, module and type, by name and by value", function()
    local script = [[
      local reference = require("tilewright.app.help.reference")
      for _, entry in ipairs(reference.entries) do
        tw.help(entry.name)
        tw.help(entry.value)
      end
      for _, name in ipairs(reference.modules) do
        tw.help(name)
        tw.help("tilewright." .. name)
        tw.help(require("tilewright." .. name))
      end
      for name in pairs(reference.types) do
        tw.help(name)
      end
    ]]
    local result = support.run(support.file("help.lua", script))
    assert.equal(0, result.status, result.err)
    for _, entry in ipairs(reference.entries) do
      local _, count = result.out:gsub(("Example:\n  " .. entry.usage):gsub("%p", "%%%0"), "")
      assert(count >= 2, entry.name)
    end
    assert.equal(3, select(2, result.out:gsub("\ncore%.render%.view%(box, frame%)\n", "")))
  end)

  it("splits a table of options only at its own commas", function()
    local kinds = { "table<string, string>", "fun(a: number, b: number): any", "{ x: 1, y: 2 }[]" }
    local inline = ("{ a?: %s, b: %s, c?: %s }"):format(table.unpack(kinds))
    local options = reference.options({ fields = { { name = "options", type = inline } } })
    assert.same(kinds, { options[1].type, options[2].type, options[3].type, options[4] })
  end)

  it("answers on the command line", function()
    support.has(
      support.run("help draw.glyphs").out,
      "tw.draw.glyphs(subject, options)",
      "min_area",
      "Example"
    )
    support.has(support.run("help Layout").out, "region_of", "layout:swap(a, b)")
    support.has(support.run("help tw.cost").out, "tw.cost.pairs(price, options)")
    support.has(support.run("help tw.raed").err, '"tw.read"')
  end)
end)

describe("shell completion", function()
  for words, offers in pairs({
    hy = "hybrid\n",
    ["tiles --til"] = "--tile\n--tile-aspect\n",
    ["tiles --tile he"] = "hex\nhex-flat\n",
    ["glyphs --data data/us-states.csv --values low,hi"] = "low,high\n",
    ["tiles dat"] = "\n",
  }) do
    it("completes " .. words, function()
      assert.equal(offers, support.run("--complete " .. words).out)
    end)
  end
end)

describe("the version", function()
  it("is the same in the program and the rockspec", function()
    local rock = {}
    assert(loadfile(("src/packaging/tilewright-%s-1.rockspec"):format(tw.version), "t", rock))()
    assert.equal(
      ("tilewright %s\n"):format(rock.version:match("^[^-]*")),
      support.run("--version").out
    )
  end)
end)
