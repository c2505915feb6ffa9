-- The calls of arithmetic on lists of points.
local native = require("tilewright.native.points")

local function plain()
  return { { x = 0, y = 0 }, { x = 1, y = 0 }, { x = 1, y = 2 } }
end

return {
  ["points.join"] = { { plain(), native.join({ plain() }) } },
  ["points.scatter"] = { { plain() }, { { 3, 1, 2 } }, 3 },
  ["points.fingerprint"] = { plain() },
  ["points.pick"] = { plain(), { 3, 1 } },
  ["points.move"] = { plain(), { x = 1, y = 1 }, { x = 0, y = 2 }, 2, 3 },
  ["points.between"] = { plain(), plain(), 0.5 },
  ["points.spread"] = { plain() },
  ["points.bounds"] = { plain() },
  ["points.longest"] = { plain() },
}
