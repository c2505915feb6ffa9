-- Prints the C file that builds the given Lua sources into the program: lua embed.lua FILE...
print('#include "host/host.h"')
local entries = {}
for index, path in ipairs(arg) do
  local file <close> = assert(io.open(path, "rb"))
  -- Any other file than Lua becomes a function that returns its text.
  local code = path:find("%.lua$") and file:read("a") or ("return %q"):format(file:read("a"))
  -- Compiled now, to start sooner. The "=" tells built-in code from the user's in a traceback.
  local text = string.dump(assert(load(code, "=" .. path)))
  local bytes = text:gsub(".", function(byte)
    return byte:byte() .. (byte == "\n" and ",\n" or ",")
  end)
  print(("static const unsigned char source_%d[] = {\n%s0};"):format(index, bytes))
  entries[index] = ('{"%s", source_%d, %d},'):format(path, index, #text)
end
print(
  ("const TwSource tw_sources[] = {\n%s\n{NULL, NULL, 0}};"):format(table.concat(entries, "\n"))
)
