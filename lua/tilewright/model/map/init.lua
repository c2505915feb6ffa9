-- The class tw.Map, with the methods that each of these files adds.
require("tilewright.model.map.shapes")
require("tilewright.model.map.neighbours")
require("tilewright.model.map.profile")
require("tilewright.model.map.land")
require("tilewright.model.map.dissolve")
require("tilewright.model.map.cartogram")

return require("tilewright.model.map.class")
