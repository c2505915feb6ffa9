-- The glyphs of a figure, as data and as the glyph CSV.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")

---@class tw.DrawnGlyph: tw.Point in pixels
---@field radius number of the circle that holds it
---@field count integer
---@field ids string[] of its regions
---@field values table<string, number> by column; nil is missing

local rows = {}

---@param views tw.View[]
---@return tw.DrawnGlyph[] glyphs
---@return string[] names of all their values
function rows.of(views)
  local glyphs, names = {}, {}
  for _, view in ipairs(views) do
    for _, drawn in ipairs(view.glyphs) do
      local own, values = drawn.look.data, {}
      for _, k in ipairs(drawn.look.shown) do
        local name = own.names[k]
        values[name] = drawn.area.values[k] or nil
        names[#names + 1], names[name] = not names[name] and name or nil, true
      end
      glyphs[#glyphs + 1] = {
        x = drawn.x,
        y = drawn.y,
        radius = drawn.radius,
        count = drawn.area.count,
        values = values,
        ids = lists.pick(own.map.ids, drawn.area.regions),
      }
    end
  end
  return glyphs, names
end

---@param views tw.View[]
---@param with_ids boolean?
---@return string
function rows.csv(views, with_ids)
  local glyphs, names = rows.of(views)
  if #glyphs == 0 then
    check.fail("a figure's CSV lists its glyphs, and this one has none: save the layout instead")
  end
  local table_rows, own =
    { { "x", "y", "radius", "count" } },
    lists.set({ "x", "y", "radius", "count", with_ids and "ids" })
  for k, name in ipairs(names) do
    table_rows[1][4 + k] = own[name] and name .. " (value)" or name
  end
  table.insert(table_rows[1], with_ids and "ids" or nil)
  for i, glyph in ipairs(glyphs) do
    local row = {
      (glyph.x * 100 + 0.5) // 1 / 100,
      (glyph.y * 100 + 0.5) // 1 / 100,
      glyph.radius * 100 // 1 / 100,
      glyph.count,
    }
    for k, name in ipairs(names) do
      row[4 + k] = glyph.values[name] and tonumber(("%.15g"):format(glyph.values[name])) or false
    end
    row[#row + 1] = with_ids and table.concat(glyph.ids, "|") or nil
    table_rows[i + 1] = row
  end
  return serialise.csv(table_rows)
end

return rows
