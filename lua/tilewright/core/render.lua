-- The public module tilewright.core.render.
local arguments = require("tilewright.core.arguments")
local check = require("tilewright.base.check")
local display = require("tilewright.core.display")
local files = require("tilewright.base.files")
local native = require("tilewright.native.render")
local progress = require("tilewright.base.progress")

---A display list: its items, from the bottom up, and these fields.
---@class tw.Picture: { [integer]: tw.Item }
---@field width number in pixels
---@field height number
---@field background? string "#rrggbb" or "#rrggbbaa"; none by default
---@field font? string families, with commas between them
---@field title? string of an SVG

---A display list as PNG, SVG or PDF, and the measuring of its text.
---@class tw.core.render
local render = {}

local FORMATS = { "png", "svg", "pdf" }

---The most pixels that cairo can draw, and the deepest that groups may nest.
local LARGEST, DEEPEST = 32767, 31

local SIDE = { "number", required = true, min = 1, max = LARGEST }
local PICTURE =
  { width = SIDE, height = SIDE, background = "string", font = "string", title = "string" }

local LENGTH = { "number", min = 0, max = LARGEST }
local TEXT_SIZE = { "number", min = 0.01, max = LARGEST }
local ITEM = check.merge(display.RULES, {
  width = LENGTH,
  radius = LENGTH,
  size = TEXT_SIZE,
  anchor = { "string", choices = { "start", "middle", "end" } },
})

---@param where string
---@param colour string?
local function check_colour(where, colour)
  if colour and not (colour:find("^#%x+$") and (#colour == 7 or #colour == 9)) then
    arguments.refuse(where, 'a colour such as "#1a2b3c" or "#1a2b3c80"', colour)
  end
end

---@param where string
---@param words string?
local function check_text(where, words)
  if words and (not utf8.len(words) or words:find("\0", 1, true)) then
    check.fail("%s must be text in UTF-8, without zero bytes", where)
  end
end

---@param where string
---@param lines tw.Point[][]?
local function check_lines(where, lines)
  for i = 1, arguments.list(where, lines, "lists of points") do
    arguments.points(("%s[%d]"):format(where, i), assert(lines)[i])
  end
end

---@param where string
---@param item tw.Item
local function check_item(where, item)
  check.options(where, check.value(where, item, "table"), ITEM, true)
  for name in (display.NEEDS[item.kind] or ""):gmatch("%S+") do
    check.value(where .. ": " .. name, item[name], display.RULES[name])
  end
  check_colour(where .. ": fill", item.fill)
  check_colour(where .. ": stroke", item.stroke)
  for _, name in ipairs({ "text", "id", "region", "title" }) do
    check_text(where .. ": " .. name, item[name])
  end
  if item.transform then
    arguments.matrix(where .. ": transform", item.transform)
  end
  if item.clip then
    check_lines(where .. ": clip", item.clip)
  end
  if item.kind == "path" and item.shapes then
    arguments.shapes(where .. ": shapes", item.shapes)
    check.value(where .. ": index", item.index, arguments.position(#item.shapes))
  elseif item.kind == "path" then
    check_lines(where .. ": lines", item.lines)
  end
  if item.kind ~= "group" and item[1] then
    check.fail('%s holds items, so its kind must be "group"', where)
  end
end

---@param where string
---@param items tw.Item[]
---@param depth integer
local function check_items(where, items, depth)
  if depth > DEEPEST then
    check.fail("%s: groups may nest at most %d deep", where, DEEPEST)
  end
  for i = 1, #items do
    local place = ("%s[%d]"):format(where, i)
    check_item(place, items[i])
    if items[i].kind == "group" then
      check_items(place, items[i], depth + 1)
    end
  end
end

---@param font string?
---@return string
local function with_fallbacks(font)
  return font and font .. ", " .. display.FONT or display.FONT
end

---@param name string of the function
---@param picture tw.Picture
---@param format string
---@param options? { scale?: number }
---@return string
local function encode(name, picture, format, options)
  local where = name .. ": picture"
  local page = check.options(where, check.value(where, picture, "table"), PICTURE, true)
  check_colour(where .. ": background", page.background)
  check_text(where .. ": font", page.font)
  check_text(where .. ": title", page.title)
  check_items(where, picture, 0)
  local scale =
    check.options(name, options, { scale = { "number", default = 1, min = 0.01 } }).scale
  if format == "png" and scale * math.max(page.width, page.height) > LARGEST then
    check.fail("%s: scale makes a side longer than %d pixels: lower it", name, LARGEST)
  end
  page.font = with_fallbacks(page.font)
  local _ <close> = progress.start("Drawing")
  return arguments.call(
    where,
    native.render,
    table.move(picture, 1, #picture, 1, page),
    format,
    scale
  )
end

---The bytes of a picture's file.
---@param picture tw.Picture
---@param format "png"|"svg"|"pdf"
---@param options? { scale?: number } a PNG's pixels for each of the picture's
---@return string
---@usage #core.render.encode({ width = 40, height = 40, { kind = "circle", x = 20, y = 20, radius = 9, fill = "#cc0000" } }, "svg")
function render.encode(picture, format, options)
  check.value(
    "core.render.encode: format",
    format,
    { "string", required = true, choices = FORMATS }
  )
  return encode("core.render.encode", picture, format, options)
end

---Writes a picture, whole or not at all, in the format that the extension names: png, svg or pdf.
---@param picture tw.Picture
---@param path string
---@param options? { scale?: number } a PNG's pixels for each of the picture's
---@usage core.render.save({ width = 90, height = 30, { kind = "text", text = "Ohio", x = 5, y = 20, size = 16, fill = "#000000" } }, "ohio.png")
function render.save(picture, path, options)
  local where = "core.render.save: path"
  arguments.call(where, files.check_output, check.value(where, path, "string"), FORMATS)
  files.write(path, encode("core.render.save", picture, files.extension(path), options))
end

---The matrix that shows a box, with y up, as large as it fits in the middle of a frame, with y down.
---It is the `transform` of a group of items in the box's coordinates.
---@param box tw.Box
---@param frame { x?: number, y?: number, width: number, height: number } in pixels, from its top left corner
---@return tw.Matrix
---@usage core.render.view(tiles:bounds(), { x = 20, y = 20, width = 760, height = 460 })
function render.view(box, frame)
  local where = "core.render.view: "
  arguments.box(where .. "box", box)
  local offset = { "number", default = 0 }
  frame = check.options(
    where .. "frame",
    check.value(where .. "frame", frame, "table"),
    { x = offset, y = offset, width = SIDE, height = SIDE }
  )
  local scale =
    math.min(frame.width / (box.right - box.left), frame.height / (box.top - box.bottom))
  if scale == math.huge then
    check.fail("%sbox is a single point: give it a width or a height", where)
  end
  local x = frame.x + (frame.width - scale * (box.left + box.right)) / 2
  local y = frame.y + (frame.height + scale * (box.bottom + box.top)) / 2
  return { scale, 0, x, 0, -scale, y }
end

---How wide a line of text is drawn, in pixels.
---@param text string
---@param size number of the font, in pixels
---@param options? { bold?: boolean, font?: string }
---@return number
---@usage core.render.text_width("Ohio", 16, { bold = true })
function render.text_width(text, size, options)
  local name = "core.render.text_width"
  check_text(name .. ": text", check.value(name .. ": text", text, "string"))
  check.value(name .. ": size", size, check.merge(TEXT_SIZE, { required = true }))
  options = check.options(name, options, { bold = "boolean", font = "string" })
  check_text(name .. ": font", options.font)
  return size * display.text_width({ font = with_fallbacks(options.font) }, text, options.bold)
end

return arguments.public("core.render", render)
