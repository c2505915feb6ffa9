-- tw.cost: what a search weighs. Any cost can be measured, minimised, limited, or rank candidates.
local check = require("tilewright.base.check")

---@class tw.cost
local cost = {
  geography = require("tilewright.layouts.costs.geography"),
  measure = require("tilewright.layouts.costs.measure"),
  distortion = require("tilewright.layouts.costs.means").distortion,
  correlation = require("tilewright.layouts.costs.means").correlation,
  displacement = require("tilewright.layouts.costs.means").displacement,
  pairs = require("tilewright.layouts.costs.priced").pairs,
  places = require("tilewright.layouts.costs.priced").places,
}

return check.strict("tw.cost", cost)
