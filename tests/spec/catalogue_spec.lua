-- A method is one module and its name in the catalogue: all the rest must follow.
local support = require("support.init")

local ADDED = [[
local catalogue = require("tilewright.layouts.methods.catalogue")
table.insert(catalogue.NAMES, "plain")
table.insert(catalogue.ALL_NAMES, "plain")
package.preload["tilewright.layouts.plain"] = function()
  local steps = require("tilewright.layouts.methods.steps")
  return {
    about = "Fits tiles to the outline as it is.",
    example = "{ tries = 2 }",
    class = "tw.MethodOptions",
    options = require("tilewright.base.options").declare("tw.PlainOptions", {
      { "tries", type = "integer", default = 3, min = 1, help = "how many grids" },
    }, require("tilewright.layouts.methods.options").RULES),
    drafts = function(land, options)
      return steps.assign(steps.fit(steps.shifts(land, options.tries), { tile = options.tile }))
    end,
    ranking = "coherent",
    weights = { roughness = 2, contacts = 0 },
  }
end
local map = tw.read(tw.sample("us-states.shp"))
local function layout(...)
  return tw.command.layout(map, tw.params({ tw.command.flags.tiles }, { ... }))
end
]]

local function run(code)
  return support.run(support.file("method.lua", ADDED .. code))
end

describe("a method that joins the catalogue", function()
  it("has its functions, its weights and its help", function()
    local result = run([[
      local function criteria(options)
        local costs = tw.candidates.plain(map, options)[1].costs
        return #costs, costs[#costs].name
      end
      print(tw.candidates.plain(map).tried, tw.tiles.plain(map).count)
      print(criteria())
      print(criteria({ weights = { rough = 0 } }))
      tw.help("tw.candidates.plain")
    ]])
    support.has(result.out, "3\t52\n3\troughness\n2\tlocation\n", "Fits tiles to the outline")
  end)

  it("is a --method, with its own flags and no others", function()
    local result = run('print(select(2, layout("--method=plain", "--tries=5", "--pick=2")).tried)')
    assert.equal("5\n", result.out, result.err)
    support.has(run('layout("--method=snake", "--tries=5")').err, "--tries is for --method plain")
    support.has(run('layout("--method=plain", "--cap=1")').err, "--cap is for --method snake")
  end)
end)
