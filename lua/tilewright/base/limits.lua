-- The most that an input may hold. The core holds its readers to the same, and limits nesting.
local check = require("tilewright.base.check")
local text = require("tilewright.base.text")

local limits = {
  ---Of a file, or of one unpacked from an archive.
  BYTES = 1000000000,
  ---What unpacks to over 50 MB may be this many times the size of its archive.
  EXPANSION = 200,
  REGIONS = 1000000,
  ROWS = 5000000,
  COLUMNS = 16384,
  CELLS = 50000000,
  VERTICES = 50000000,
}

---@param path string
---@param count number
---@param most integer
---@param what string
function limits.check(path, count, most, what)
  if count > most then
    check.fail(
      "%s: it has more than the limit of %s %s\n  keep only what you need, or simplify it",
      path,
      text.number(most),
      what
    )
  end
end

return limits
