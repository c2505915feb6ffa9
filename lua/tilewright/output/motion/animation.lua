-- tw.animation: figures over time, as a GIF or as numbered PNG frames.
local check = require("tilewright.base.check")
local declared = require("tilewright.output.options")
local files = require("tilewright.base.files")
local progress = require("tilewright.base.progress")
local render = require("tilewright.native.render")
local run = require("tilewright.base.run")

---Figures in time.
---@class tw.Animation
---@field frames integer
---@field package _picture fun(time: number): table
---@field package _steps { time: number, frames: integer }[]
---@field package _fps number
local Animation = check.class("tw.Animation")

local animation = {}

---Each step's bytes. Those on the way back are drawn once.
---@param own tw.Animation
---@param format "png"|"gif"
---@param scale number
---@return string[]
local function rendered(own, format, scale)
  local task <close> = progress.start("Animating", #own._steps)
  local by_time, list, size = {}, {}, nil
  for i, step in ipairs(own._steps) do
    task:step()
    if not by_time[step.time] then
      local picture = check.merge(own._picture(step.time))
      size = size or { picture.width, picture.height }
      picture.width, picture.height = size[1], size[2]
      by_time[step.time] = render.render(picture, format, scale)
    end
    list[i] = by_time[step.time]
  end
  return list
end

---Joins GIFs of one frame each, which have 13 bytes before their image and one after it.
---@package
---@param scale number
---@return string
function Animation:_gif(scale)
  local frames = rendered(self, "gif", scale)
  local parts, elapsed = { "GIF89a", frames[1]:sub(7, 13), "\x21\xff\x0bNETSCAPE2.0\3\1\0\0\0" }, 0
  for i, frame in ipairs(frames) do
    local start = math.floor(100 * elapsed / self._fps + 0.5)
    elapsed = elapsed + self._steps[i].frames
    parts[#parts + 1] = ("<c4I2BB"):pack(
      "\x21\xf9\4\4",
      math.floor(100 * elapsed / self._fps + 0.5) - start,
      0,
      0
    )
    parts[#parts + 1] = frame:sub(14, -2)
  end
  return table.concat(parts) .. ";"
end

---@package
---@param path string
---@param scale number
---@return { [1]: string, [2]: string }[] files paths and their bytes
function Animation:_files(path, scale)
  files.check_output(path, { "gif", "png" })
  local before, number, after = files.numbered(path)
  if run.current.dry then
    return {}
  elseif files.extension(path) == "gif" then
    return { { path, files.about(path, self._gif, self, scale) } }
  elseif not before then
    check.fail("%s: frames need a number in their name, as in frame-%%03d.png", path)
  end
  local frames, list = files.about(path, rendered, self, "png", scale), {}
  for i, step in ipairs(self._steps) do
    for _ = 1, step.frames do
      list[#list + 1] = { before .. number:format(#list + 1) .. after, frames[i] }
    end
  end
  return list
end

---Draws and writes its frames.
---@param path string a .gif, or a name such as "frame-%03d.png"
---@param options? { scale?: number }
---@return tw.Animation self
---@usage tw.animation(function() return figure end, { fps = 2 }):save("frame-%03d.png")
function Animation:save(path, options)
  options =
    check.options("animation:save", options, { scale = { "number", default = 1, min = 0.01 } })
  files.write_all(self:_files(path, options.scale))
  return self
end

function Animation:__tostring()
  return ("animation of %d frames"):format(self.frames)
end

---@param picture fun(time: number): table
---@param options tw.AnimationOptions checked
---@return tw.Animation
function animation.of_pictures(picture, options)
  local count, steps, frames = math.max(1, math.floor(options.seconds * options.fps + 0.5)), {}, 0
  local total = count * options.legs
  for step = 0, options.back and 2 * total - 1 or total do
    local at = step > total and 2 * total - step or step
    local share = at % count / count
    steps[step + 1] = {
      time = (at // count + share * share * (3 - 2 * share)) / options.legs,
      frames = 1 + (share == 0 and math.floor(options.pause * options.fps) or 0),
    }
    frames = frames + steps[step + 1].frames
  end
  if frames > 10000 then
    check.fail(
      "%d frames are over the limit of 10,000: choose fewer seconds or frames a second",
      frames
    )
  end
  return setmetatable(
    { frames = frames, _picture = picture, _steps = steps, _fps = options.fps },
    Animation
  )
end

---Any sequence of figures of one size.
---@param figure fun(time: number): tw.Figure for each time from 0 to 1, which eases in and out
---@param options? tw.AnimationOptions
---@return tw.Animation
---@usage tw.animation(function(time) return tw.figure({ width = 300, tw.draw.tiles(layout, { gap = time / 2 }) }) end, { fps = 5 }):save("gaps.gif")
function animation.new(figure, options)
  check.value("tw.animation: the first argument", figure, "function")
  return animation.of_pictures(function(time)
    return check.value("what an animation's function returns", figure(time), "tw.Figure")._page.picture
  end, check.options("tw.animation", options, declared.animation))
end

return animation
