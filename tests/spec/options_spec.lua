-- No public function ignores an option.
local support = require("support.init")

-- Runs each function's example, and repeats its call with an option that nothing has.
local PROBE = [[
local check = require("tilewright.base.check")
local reference = require("tilewright.app.help.reference")
local globals = setmetatable({}, { __index = _G })
assert(load(reference.GIVEN, "given", "t", globals))()
for _, entry in ipairs(reference.entries) do
  local group, name = entry.name:match("^tw%.([%w_]+)%.(.*)")
  name = name or entry.name:match("[%w_]+$")
  local owner = entry.class and check.methods[entry.class] or group and tw[group] or tw
  owner = reference.modules[entry.name:match("^(.*)%.")] or owner
  local about = debug.getinfo(check.unwrapped(entry.value), "u")
  local last = debug.getlocal(check.unwrapped(entry.value), about.nparams)
  local has_options = last == "options" or last == "description" or last == "changes"
  local plain, tried = owner[name], about.isvararg
  owner[name] = function(...)
    if not tried then
      tried = true
      local arguments, at = { ... }, has_options and about.nparams or about.nparams + 1
      arguments[at] = check.merge(arguments[at] or {}, { bogus = 1 })
      local ok, problem = pcall(plain, table.unpack(arguments, 1, at))
      print(entry.name, not ok and tostring(problem):find("bogus") and "refuses" or "IGNORES")
    end
    return plain(...)
  end
  local example = load("return " .. entry.usage, entry.name, "t", globals)
  assert(example or load(entry.usage, entry.name, "t", globals))()
  owner[name] = plain
end
]]

describe("an unknown option", function()
  it("is refused by every public function", function()
    local before = "cd " .. support.folder() .. " && TILEWRIGHT_GRAPHICS=blocks"
    local result = support.run(support.file("probe.lua", PROBE), before)
    assert.equal(0, result.status, result.err)
    support.has(result.out, "tw.steps.drag\trefuses", "tw.steps.network\trefuses", "map:bounds\t")
    assert.equal("", result.out:gsub("[^\n]*\n", function(line)
      return line:find("IGNORES") and line or ""
    end) .. "")
  end)
end)
