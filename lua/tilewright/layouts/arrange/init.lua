-- tw.arrange: the answers to "who goes where?". Each takes a map and tiles, and returns a layout.
local check = require("tilewright.base.check")
local hybrid = require("tilewright.layouts.arrange.hybrid")

---@class tw.arrange
local arrange = {
  spatial = hybrid.spatial,
  data = hybrid.data,
  hybrid = hybrid.hybrid,
  frontier = hybrid.frontier,
  series = require("tilewright.layouts.arrange.series"),
  hierarchy = require("tilewright.layouts.arrange.hierarchy"),
}

return check.strict("tw.arrange", arrange)
