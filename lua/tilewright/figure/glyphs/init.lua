-- tw.draw.glyphs: several values for each region, on tiles or on the true map.
local area_options = require("tilewright.model.areas.options")
local check = require("tilewright.base.check")
local data = require("tilewright.model.areas.data")
local declared = require("tilewright.figure.glyphs.options")
local look = require("tilewright.figure.glyphs.look")
local on_map = require("tilewright.figure.glyphs.on_map")
local on_tiles = require("tilewright.figure.glyphs.on_tiles")
local tree = require("tilewright.model.areas.tree")

---@class tw.GlyphsOptions: tw.TreeOptions, tw.LookOptions, tw.PlacingOptions
---@field axes? boolean on tiles, for bars and lines

---A small chart on each tile, or for each area of the true map.
---@param subject tw.Layout|tw.Map|tw.AreaTree
---@param options tw.GlyphsOptions
---@return tw.Layer
---@usage tw.draw.glyphs(layout, { glyph = "bar", values = { "low", "middle", "high" } })
return function(subject, options)
  local kind = check.kind(
    check.value("tw.draw.glyphs: the first argument", subject, "tw.Layout|tw.Map|tw.AreaTree")
  )
  if kind == "tw.Layout" then
    options = check.options(
      "tw.draw.glyphs on a layout",
      options,
      check.merge(area_options.data, declared.look, { axes = { "boolean", default = true } })
    )
    return on_tiles(subject, look.of(data.of(subject.map, options), options), options.axes)
  end
  local rules =
    check.merge(kind == "tw.Map" and area_options.tree or {}, declared.look, declared.placing)
  options = check.options(
    kind == "tw.Map" and "tw.draw.glyphs" or "tw.draw.glyphs on a tree",
    options,
    rules
  )
  if options.placement == "areas" then
    local built = kind == "tw.Map" and tree.build(subject, options) or subject
    return on_map.layer(look.of(built._data, options), built, options)
  end
  return on_map.layer(
    look.of(kind == "tw.Map" and data.of(subject, options) or subject._data, options),
    nil,
    options
  )
end
