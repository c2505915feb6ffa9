-- Prints the C file that builds the given files into the program: lua embed.lua FILE...
local entries, comments = {}, {}

---Compiled now, to start sooner. The "=" tells built-in code from the user's in a traceback.
---@param path string
---@param code string
local function embed(path, code)
  local compiled = string.dump(assert(load(code, "=" .. path)))
  local literal = compiled:gsub("[^%w _]", function(byte)
    return ("\\%03o"):format(byte:byte())
  end)
  entries[#entries + 1] = ('{"%s", (const unsigned char *)"%s", %d},'):format(
    path,
    literal,
    #compiled
  )
end

---Each run of "---" lines, by the number of the line after it.
---@param code string
---@return string table
local function comments_in(code)
  local found, run, number = {}, {}, 0
  for line in (code .. "\n"):gmatch("(.-)\n") do
    number = number + 1
    if line:find("^%-%-%-") then
      run[#run + 1] = line:sub(4)
    elseif run[1] then
      local comment = table.concat(run, "\n")
      local wanted = comment:find("@usage") or comment:find("@class") or comment:find("@alias")
      found[#found + 1], run = wanted and ("[%d] = %q"):format(number, comment), {}
    end
  end
  return "{" .. table.concat(found, ",") .. "}"
end

for _, path in ipairs(arg) do
  local file <close> = assert(io.open(path, "rb"))
  local text = file:read("a")
  -- Any other file than Lua becomes a function that returns its text.
  embed(path, path:find("%.lua$") and text or ("return %q"):format(text))
  comments[#comments + 1] = path:find("^lua/.*%.lua$")
    and ("[%q] = %s"):format(path, comments_in(text))
end
embed("lua/tilewright/app/help/comments.lua", "return {" .. table.concat(comments, ",") .. "}")

print('#include "host/host.h"')
print(
  ("const TwSource tw_sources[] = {\n%s\n{NULL, NULL, 0}};"):format(table.concat(entries, "\n"))
)
