-- Runs the specs with busted inside the host: tilewright tests/run.lua FILE_OR_FOLDER...
package.path = "tests/spec/?.lua;" .. package.path
table.insert(arg, 1, "--no-auto-insulate")
table.insert(arg, 1, "--output=tests/spec/support/output.lua")
require("busted.runner")({ standalone = false })
