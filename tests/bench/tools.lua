-- What the benchmarks share: running and timing processes, and printing results against targets.
local clock = require("tilewright.core.host").clock
local tw = require("tilewright")

local tools = { missed = 0 }

-- Returns the command's output, its wall time in seconds, and its peak memory in MB.
function tools.run(format, ...)
  local command, log = format:format(...), tools.folder .. "/memory"
  local start = clock()
  local pipe = io.popen(("/usr/bin/time -f %%M -o %s %s"):format(log, command))
  local output = pipe:read("a")
  assert(pipe:close(), "failed: " .. command)
  local seconds = clock() - start
  local file <close> = io.open(log)
  return output, seconds, file:read("n") / 1024
end

-- The least time of a few runs, since other work on the machine only ever adds to it.
function tools.fastest(runs, action)
  local least, result = math.huge, nil
  for _ = 1, runs do
    local start = clock()
    result = action()
    least = math.min(least, clock() - start)
  end
  return least, result
end

function tools.numbers(text)
  local numbers = {}
  for word in text:gmatch("%S+") do
    numbers[#numbers + 1] = tonumber(word)
  end
  return table.unpack(numbers)
end

function tools.show(what, format, ...)
  print(("  %-46s %s"):format(what, format:format(...)))
end

-- A guide depends on the machine, so missing one does not fail the run.
function tools.expect(kind, what, holds, format, ...)
  tools.missed = tools.missed + ((holds or kind == "guide") and 0 or 1)
  tools.show(what, "%s  [%s %s]", format:format(...), kind, holds and "met" or "MISSED")
end

-- The counties of the 48 states and DC, or of the states listed.
function tools.counties(states)
  tools.all = tools.all or tw.read("data/us-counties.shp"):join("data/us-counties.csv")
  return tools.all:filter(function(region)
    return states and states:find(region.state)
      or not states and not ("AK HI PR"):find(region.state)
  end)
end

return tools
