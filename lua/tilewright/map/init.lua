-- The class tw.Map, with the methods that each of these files adds.
require("tilewright.map.shapes")
require("tilewright.map.neighbours")
require("tilewright.map.land")
require("tilewright.map.join")
require("tilewright.map.dissolve")

return require("tilewright.map.class")
