-- The settings of lua-language-server for `make types`.
-- Every source file is checked but those in unchecked.txt, which release 0.1.0 already had.
local ignored = { "/build", "/data", "/tests" }
for path in io.lines("tests/types/unchecked.txt") do
  ignored[#ignored + 1] = "/" .. path
end

return {
  ["runtime.version"] = "Lua 5.4",
  ["runtime.path"] = { "?.lua", "?/init.lua" },
  ["runtime.plugin"] = "tests/types/classes.lua",
  -- Here `@package` means private to tilewright. To the server it means private to one file.
  ["diagnostics.disable"] = { "invisible" },
  ["workspace.ignoreDir"] = ignored,
  -- As a library, the unchecked files still give their classes and signatures.
  ["workspace.library"] = { "lua" },
  ["workspace.checkThirdParty"] = "Disable",
}
