-- tw.candidates: the methods whose tiles follow the outline. Each returns its ranked candidates.
local check = require("tilewright.base.check")

---@class tw.candidates
local candidates = {
  centroid = require("tilewright.layouts.centroid"),
  coherent = require("tilewright.layouts.coherent"),
  snake = require("tilewright.layouts.snake"),
}

return check.strict("tw.candidates", candidates)
