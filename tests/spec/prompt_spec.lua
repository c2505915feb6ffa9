-- What the prompt prints and completes, and what help finds.
local complete = require("tilewright.app.repl.complete")
local summary = require("tilewright.app.repl.summary")
local support = require("support.init")
local tw = require("tilewright")

describe("a summary", function()
  local map = support.squares("aaa")

  it("counts the terms of a long cost", function()
    local cost = tw.cost.geography() - 2 * tw.cost.correlation("high")
    assert.matches("^cost geography %(%d+ terms%) %- 2 correlation$", summary(cost))
  end)

  it("says what a colouring shows, and how far a draft has come", function()
    support.has(summary(tw.colour.sequential("high")), "colouring by high")
    local draft = tw.steps.noise(tw.steps.lands(map)[1], 0.1)
    assert.equal("draft of 3 regions (noise 0.1)", summary(draft))
    support.has(summary(tw.steps.shifts(draft, 9)), "\n... 3 more")
  end)

  it("gives a frontier a line for each layout", function()
    local layout = tw.arrange.spatial(map, tw.tiles.compact(map))
    local point = { from = "data", slack = 0.1, layout = layout, S = 2, D = 0.5 }
    support.has(summary({ point }), "\n 1  data         0.1   2.000   0.500")
  end)
end)

describe("Tab after a call", function()
  for code, addition in pairs({
    ['tw.read("no such (file"):centr'] = "oids",
    ['tw.read"a":join("b", { k'] = "ey = ",
    ["tw.candidates.snake(map)[1]:layout():mea"] = "sure",
    ["tw.steps.lands(map)[1].si"] = "tes",
    ["print(tw.tiles.compact(map).tiling:cen"] = "tre",
    ["launch():sa"] = "",
  }) do
    it("completes " .. code .. " and runs nothing", function()
      local launch = spy.new(function() end)
      assert.equal(addition, (complete(code, { tw = tw, launch = launch })))
      assert.spy(launch).was_not_called()
    end)
  end
end)

describe("help", function()
  it("finds the functions that take an option, and corrects its spelling", function()
    local found = support.run([[-e 'tw.help("dilation")']]).out
    support.has(found, "tw.steps.partition")
    support.has(found, "tw.candidates.coherent")
    assert.error_matches(function()
      tw.help("dilaton")
    end, 'did you mean "dilation"')
  end)
end)
