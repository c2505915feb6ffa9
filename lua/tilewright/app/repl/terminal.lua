-- tw.show: pictures in the terminal, as kitty or sixel images, or else as blocks of colour.
local check = require("tilewright.base.check")
local host = require("tilewright.native.host")
local progress = require("tilewright.base.progress")
local render = require("tilewright.native.render")
local tw = require("tilewright")

local terminal = {}

---@return integer columns
---@return integer rows
---@return integer width in pixels
---@return integer height
function terminal.size()
  local columns, rows, width, height = host.terminal_size()
  columns, rows = columns > 0 and columns or 80, rows > 0 and rows or 24
  return columns, rows, width > 0 and width or 10 * columns, height > 0 and height or 20 * rows
end

---@return boolean
function terminal.colours()
  return host.terminal(1) and (os.getenv("NO_COLOR") or "") == "" and os.getenv("TERM") ~= "dumb"
end

---@param layer 38|48 ink or background
---@param red integer
---@param green integer
---@param blue integer
---@return string
local function colour_code(layer, red, green, blue)
  if os.getenv("TERM_PROGRAM") == "Apple_Terminal" then -- which has only 256 colours
    return ("\27[%d;5;%dm"):format(layer, 16 + 36 * (red // 43) + 6 * (green // 43) + blue // 43)
  end
  return ("\27[%d;2;%d;%d;%dm"):format(layer, red, green, blue)
end

---@param words string
---@param ink string
---@param behind string
---@return string
function terminal.painted(words, ink, behind)
  local function code(layer, hex)
    local value = tonumber(hex:sub(2, 7), 16)
    return colour_code(layer, value >> 16, value >> 8 & 255, value & 255)
  end
  return terminal.colours() and code(38, ink) .. code(48, behind) .. words .. "\27[0m" or words
end

---@param figure tw.Figure
---@param scale number
---@return { width: integer, height: integer, palette: string, pixels: string }
local function indexed(figure, scale)
  local bytes = render.render(
    figure._page.picture,
    "indexed",
    math.max(scale, 1 / math.min(figure.width, figure.height))
  )
  local width, height = (">I2I2"):unpack(bytes)
  return { width = width, height = height, palette = bytes:sub(5, 772), pixels = bytes:sub(773) }
end

---Each character is two pixels.
---@param drawn tw.Figure|tw.Layer[]
---@return string
function terminal.blocks(drawn)
  local figure = check.kind(drawn) == "tw.Figure" and drawn
    or tw.figure(check.merge(drawn, { legend = "none" }))
  local columns, rows = terminal.size()
  local image, lines =
    indexed(figure, math.min(columns / figure.width, (2 * math.max(rows, 12) - 6) / figure.height)),
    {}
  local function code(layer, at)
    local index = image.pixels:byte(at) or image.pixels:byte(1)
    return colour_code(layer, image.palette:byte(3 * index + 1, 3 * index + 3))
  end
  for y = 0, image.height - 1, 2 do
    local cells, last = {}, nil
    for x = 1, image.width do
      local codes = code(38, y * image.width + x) .. code(48, (y + 1) * image.width + x)
      cells[x], last = (codes ~= last and codes or "") .. "▀", codes
    end
    lines[#lines + 1] = table.concat(cells) .. "\27[0m"
  end
  return table.concat(lines, "\n")
end

---Six rows of pixels, colour by colour, in runs.
---@param image table
---@param top integer
---@return string
local function sixel_band(image, top)
  local masks, order, parts = {}, {}, {}
  for row = 0, math.min(5, image.height - top - 1) do
    for x = 1, image.width do
      local index = image.pixels:byte((top + row) * image.width + x)
      order[#order + 1], masks[index] =
        not masks[index] and index or nil, masks[index] or { last = 0 }
      masks[index][x], masks[index].last =
        (masks[index][x] or 0) | 1 << row, math.max(masks[index].last, x)
    end
  end
  for _, index in ipairs(order) do
    local own, run = masks[index], 0
    parts[#parts + 1] = "$#" .. index
    for x = 1, own.last do
      run = run + 1
      if x == own.last or own[x] ~= own[x + 1] then
        local character = string.char(63 + (own[x] or 0))
        parts[#parts + 1], run = run > 3 and "!" .. run .. character or character:rep(run), 0
      end
    end
  end
  return table.concat(parts)
end

---@param figure tw.Figure
---@param scale number
---@return string
local function sixel(figure, scale)
  local image, bands = indexed(figure, scale), {}
  for top = 0, image.height - 1, 6 do
    bands[#bands + 1] = sixel_band(image, top)
  end
  local palette = image.palette:gsub("()(.)(.)(.)", function(at, red, green, blue)
    return ("#%d;2;%d;%d;%d"):format(
      at // 3,
      (red:byte() * 100 + 127) // 255,
      (green:byte() * 100 + 127) // 255,
      (blue:byte() * 100 + 127) // 255
    )
  end)
  return ('\27Pq"1;1;%d;%d%s%s\27\\'):format(
    image.width,
    image.height,
    palette,
    table.concat(bands, "-")
  )
end

local DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

---@param figure tw.Figure
---@param scale number
---@return string
local function kitty(figure, scale)
  local encoded = figure:render("png", { scale = scale }):gsub("..?.?", function(bytes)
    local value, digits = (">I3"):unpack(bytes .. "\0\0"), ""
    for k = 0, 3 do
      local digit = (value >> 18 - 6 * k & 63) + 1
      digits = digits .. (k <= #bytes and DIGITS:sub(digit, digit) or "=")
    end
    return digits
  end)
  local chunks = {}
  for at = 1, #encoded, 4096 do
    chunks[#chunks + 1] = ("\27_G%sm=%d;%s\27\\"):format(
      at == 1 and "a=T,f=100,q=2," or "",
      at + 4096 <= #encoded and 1 or 0,
      encoded:sub(at, at + 4095)
    )
  end
  return table.concat(chunks)
end

local graphics

---Asks the terminal about kitty's images, and then for its features, which every terminal answers.
---@return "kitty"|"sixel"|"blocks"
local function supported()
  if not graphics then
    local answer = host.ask_terminal("\27_Gi=1,s=1,v=1,a=q,t=d,f=24;AAAA\27\\\27[c\r\27[K", "c")
    graphics = answer:find("i=1;OK") and "kitty"
      or (answer:match("\27%[%?%d+(;[%d;]*)c") or ""):gsub("$", ";"):find(";4;") and "sixel"
      or "blocks"
  end
  return graphics
end

---@param value any
---@return tw.Layer[]
local function layers_of(value)
  local kind = check.kind(
    check.value(
      "tw.show: the argument",
      value,
      "tw.Map|tw.Layout|tw.Figure|tw.Layer|tw.Panel|tw.AreaTree|tw.Candidate|tw.Candidates|tw.Draft"
    )
  )
  value = (kind == "tw.Candidate" or kind == "tw.Candidates") and value:layout() or value
  return check.kind(value) == "tw.Layout" and { tw.draw.tiles(value), tw.draw.labels(value) }
    or {
      kind == "tw.Map" and tw.draw.map(value)
        or kind == "tw.AreaTree" and tw.draw.glyphs(value)
        or kind == "tw.Draft" and tw.draw.draft(value)
        or value,
    }
end

---Draws in the terminal: as an image where it has kitty's or sixel graphics, and else in blocks. The
---variable TILEWRIGHT_GRAPHICS can name the way.
---@param value tw.Map|tw.Layout|tw.Figure|tw.Layer|tw.Panel|tw.AreaTree|tw.Candidate|tw.Draft
---@param options? { graphics?: "kitty"|"sixel"|"blocks" }
---@usage tw.show(layout)
function terminal.show(value, options)
  local rule = { "string", choices = { "kitty", "sixel", "blocks" } }
  local way = check.options("tw.show", options, { graphics = rule }).graphics
    or check.value("TILEWRIGHT_GRAPHICS", os.getenv("TILEWRIGHT_GRAPHICS"), rule)
    or supported()
  local layers, _, _, width, height = layers_of(value), terminal.size()
  local figure = check.kind(value) == "tw.Figure" and value
  if way == "blocks" then
    return progress.aside(io.write, terminal.blocks(figure or { layers[1] }), "\n")
  end
  figure = figure
    or tw.figure(check.merge(layers, { width = math.max(math.min(width, 1200), 400) }))
  local scale = math.min(1, width / figure.width, 0.9 * height / figure.height)
  progress.aside(io.write, (way == "kitty" and kitty or sixel)(figure, math.max(scale, 0.01)), "\n")
end

return terminal
