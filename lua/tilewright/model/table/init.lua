-- The Table, with all its methods that need no file.
require("tilewright.model.table.group")
require("tilewright.model.table.pivot")
require("tilewright.model.table.summary")

return require("tilewright.model.table.class")
