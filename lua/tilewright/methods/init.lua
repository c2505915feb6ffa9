-- tw.candidates: the methods whose tiles follow the outline. Each returns its ranked candidates.
local check = require("tilewright.util.check")

---@class tw.candidates
local candidates = {
  centroid = require("tilewright.methods.centroid"),
  coherent = require("tilewright.methods.coherent"),
  snake = require("tilewright.methods.snake"),
}

return check.strict("tw.candidates", candidates)
