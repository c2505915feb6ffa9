-- A figure's own motion: a zoom into a map, or a morph between the true map and tiles or a cartogram.
local animation = require("tilewright.output.motion.animation")
local check = require("tilewright.base.check")
local compose = require("tilewright.figure.compose")
local declared = require("tilewright.output.options")
local lists = require("tilewright.base.lists")
local morph = require("tilewright.output.motion.morph")

---How often glyphs split while the zoom doubles, and the zoom if the figure has none.
local SPLITS, ZOOM = 2, 4

---@param page tw.Page
---@param options tw.AnimationOptions
---@return tw.Animation
local function zooming(page, options)
  local panel = page.panels[1]
  local zoom, goal = panel.zoom > 1 and panel.zoom or ZOOM, panel.centre or panel:_busiest()
  local middle = {
    x = (panel.bounds.left + panel.bounds.right) / 2,
    y = (panel.bounds.bottom + panel.bounds.top) / 2,
  }
  local function camera(time) -- one point of the map stays where it is, so nothing swings
    local now = zoom ^ time
    return {
      zoom = now,
      centre = lists.move({ goal }, middle, middle, (1 - 1 / now) / (1 - 1 / zoom))[1],
    }
  end
  local keys = math.ceil(SPLITS * math.log(zoom, 2))
  return animation.of_pictures(function(time)
    local key = math.min(math.floor(time * keys), keys - 1)
    local share = math.min(math.max(2 * (time * keys - key) - 0.5, 0), 1)
    local between = time > 0
      and time < 1
      and { camera(key / keys), camera((key + 1) / keys), share = share }
    return compose(page.options, { panel:_with(check.merge(camera(time), { between = between })) }).picture
  end, options)
end

---@param page tw.Page
---@param options tw.AnimationOptions
---@return tw.Animation
local function morphing(page, options)
  local view = page.views[1]
  local own, at = morph.of(page), lists.index(page.picture, view.group)
  if #own.stages < 2 then
    check.fail("an animation needs a second stage: name a map or another layout")
  end
  options.legs = #own.stages - 1
  return animation.of_pictures(function(time)
    local picture, position = check.merge(page.picture), 1 + time * options.legs
    if own.pages then
      picture[at] = morph.blended(own, position)
    elseif math.abs(position - own.base) >= 1e-9 then
      picture[at] = morph.panel(own, view, position)
    end
    picture[#picture + 1] = (options.legs > 1 or own.pages)
        and {
          kind = "text",
          text = own.stages[math.floor(position + 0.5)].title,
          size = 21 * view.unit,
          bold = true,
          fill = view.ink,
          x = view.window.left,
          y = view.window.top - 7 * view.unit,
        }
      or nil
    return picture
  end, options)
end

---@param page tw.Page
---@param given table with some of tw.AnimationOptions
---@return tw.Animation
return function(page, given)
  if #page.panels > 1 then
    check.fail("only a figure of one panel moves by itself: see tw.animation")
  end
  local morphs = morph.applies(page) and page.panels[1].zoom == 1
  local usual = morphs
      and { seconds = declared.SECONDS.morph, back = #(page.options.stages or {}) <= 2 }
    or { seconds = declared.SECONDS.zoom, back = false }
  local options = check.options("an animation", check.merge(usual, given), declared.animation)
  return (morphs and morphing or zooming)(page, options)
end
