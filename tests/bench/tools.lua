-- What the benchmarks share: running and timing processes, and printing results against targets.
local clock = require("tilewright.native.host").clock
local tw = require("tilewright")

local tools = { missed = 0, peers = "build/peers/node_modules" }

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

-- The least time of each action. They take turns, so that a slow spell of the machine meets them all.
function tools.in_turns(rounds, ...)
  local least = {}
  for _ = 1, rounds do
    for i, action in ipairs({ ... }) do
      least[i] = math.min(least[i] or math.huge, (tools.fastest(1, action)))
    end
  end
  return table.unpack(least)
end

-- An action that runs the command, without the cost of measuring its memory.
function tools.command(format, ...)
  local command = ("exec " .. format .. " >/dev/null"):format(...)
  return function()
    assert(os.execute(command), "failed: " .. command)
  end
end

function tools.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

-- The file of a synthetic map, which is made when first asked for.
function tools.synthetic(count, steps)
  local path = ("%s/synthetic-%d-%d.geojson"):format(tools.folder, count, steps or 2)
  tools[path] = tools[path] or require("synthetic")(path, count, steps or 2)
  return path
end

-- The command for a batch of so many maps of the states, which go to the folder `maps`. It is a
-- format, which takes further flags.
function tools.batch(count)
  local jobs, path = { "title,colour" }, ("%s/jobs-%d.csv"):format(tools.folder, count)
  for number = 1, count do
    jobs[number + 1] = ("%d,%s"):format(number, ({ "low", "middle", "high" })[number % 3 + 1])
  end
  tw.write(path, table.concat(jobs, "\n"))
  local common = "data/us-states.shp --data data/us-states.csv --method compact --width 800"
  return ("%s batch tiles %s -q --force%%s -- %s -o '%s/maps/{title}.png'"):format(
    tools.program,
    path,
    common,
    tools.folder
  )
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
