-- A figure, once it is composed.
local check = require("tilewright.base.check")

---A picture, ready to be saved in any format.
---@class tw.Figure
---@field width integer pixels
---@field height integer
---@field package _page tw.Page
local Figure = check.class("tw.Figure")

---The glyphs that it shows.
---@return tw.DrawnGlyph[]
---@usage #tw.figure({ tw.draw.glyphs(tree) }):glyphs()
function Figure:glyphs()
  return (require("tilewright.figure.glyphs.rows").of(self._page.views))
end

function Figure:__tostring()
  return ("figure of %d x %d pixels"):format(self.width, self.height)
end

return Figure
