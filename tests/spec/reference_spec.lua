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

  it("is what the manual's page and the definitions say: see `make manual`", function()
    local folder = support.folder()
    support.run(
      ("src/packaging/reference.lua --manual %s/page --definitions %s/types"):format(folder, folder)
    )
    assert(support.read("man/reference.md") == support.read(folder .. "/page"), "the page is stale")
    local defined = assert(loadfile(folder .. "/types", "t", {}))()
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
    ["tiles --til"] = "--tile\n",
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
