-- The calls that open gzip and OpenDocument files.
local sheets = require("support.sheets")

local row = "<table:table-row><table:table-cell><p>a</p></table:table-cell></table:table-row>"

return {
  ["containers.gunzip"] = { sheets.gzip("abc"), 10 },
  ["containers.read_ods"] = { sheets.ods_content("<table:table>" .. row .. "</table:table>") },
}
