-- The counties by state, arranged by four columns and drawn with their glyphs. The baseline is the
-- same hierarchy arranged by one of them and drawn with circles. Each is a whole process.
local tools = require("tools")

local function hierarchy(value)
  return tools.command(
    "%s hierarchy data/us-counties.shp --data data/us-counties.csv --where 'state!=AK,HI,PR' -q"
      .. " --zones state=shrink --regions data --value %s --width 3200 -o %s/profiles.png",
    tools.program,
    value,
    tools.folder
  )
end

local one, four = tools.in_turns(2, hierarchy("deer"), hierarchy("bullfrog,robin,deer,gartersnake"))
tools.expect(
  "target",
  "four columns as glyphs, within 3 times one",
  four <= 3 * one,
  "%.1f s against %.1f s: %.1f times",
  four,
  one,
  four / one
)
