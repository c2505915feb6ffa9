-- Everything that runs on threads gives the same bytes on one and on several. `make races` runs this
-- under ThreadSanitizer.
local support = require("support.init")

describe("at any thread count", function()
  for _, command in ipairs({
    "tiles --effort 0.05",
    "tiles --method centroid --limit 12",
    "tiles --method snake --shifts 3",
    "tiles --method coherent --limit 8 --group division",
    "tiles --weight population --per 3000000",
    "hybrid --value high --slack 0.1 --swaps 20000 --restarts 4",
    "hierarchy --value high --zones division=data --regions data --swaps 5000",
    "glyphs --values low,high",
  }) do
    it(command .. " gives the same bytes", function()
      local outputs = {}
      for _, threads in ipairs({ 1, 4 }) do
        local path = support.folder() .. "/out.csv"
        local run = support.run(
          ("%s data/us-states.shp --data data/us-states.csv --threads %d -o %s"):format(
            command,
            threads,
            path
          )
        )
        assert.equal(0, run.status, run.err)
        outputs[#outputs + 1] = support.read(path)
      end
      assert.equal(outputs[1], outputs[2])
    end)
  end
end)
