-- Items of the display list, as figures make them.
local check = require("tilewright.base.check")
local display = require("tilewright.core.display")

---What is fixed for a whole figure.
---@class tw.Style
---@field unit number pixels for each of a figure that is 1,600 wide
---@field width number of the figure
---@field picture_area fun(): number in pixels
---@field font string
---@field paper string the background, or white
---@field ink string for text
---@field muted string for lesser text
---@field rule string for grid lines
---@field ids table<string, integer> how often each SVG id has been asked for

local items = { FONT = display.FONT, text_width = display.text_width }

local RULES, NEEDS = display.RULES, display.NEEDS

---From the middle of a line of capitals and small letters down to its baseline, in ems.
items.DROP = 0.35

---Breaks text at spaces and line ends, and within a word that is longer than a line.
---@param style tw.Style
---@param text string
---@param ems number the longest line
---@param bold? boolean
---@return string[]
function items.wrap(style, text, ems, bold)
  local lines = {}
  for paragraph in text:gmatch("[^\n]+") do
    local line
    for word in paragraph:gmatch("[^ ]+") do
      if line and items.text_width(style, line .. " " .. word, bold) > ems then
        lines[#lines + 1], line = line, nil
      end
      line = line and line .. " " .. word or word
      while utf8.len(line) and utf8.len(line) > 1 and items.text_width(style, line, bold) > ems do
        local fits =
          math.max(1, math.floor(0.9 * utf8.len(line) * ems / items.text_width(style, line, bold)))
        lines[#lines + 1], line =
          line:sub(1, utf8.offset(line, fits + 1) - 1), line:sub(utf8.offset(line, fits + 1))
      end
    end
    lines[#lines + 1] = line
  end
  return lines
end

---Adds wrapped text below `top`, and returns where it ends.
---@param into tw.Item[]
---@param style tw.Style
---@param text string?
---@param block { x: number, top: number, width: number, size: number, fill: string, bold?: boolean }
---@return number bottom
function items.paragraph(into, style, text, block)
  local top = block.top
  for _, line in ipairs(items.wrap(style, text or "", block.width / block.size, block.bold)) do
    local y = top + 0.95 * block.size
    into[#into + 1] = {
      kind = "text",
      text = line,
      x = block.x,
      y = y,
      size = block.size,
      fill = block.fill,
      bold = block.bold,
    }
    top = top + 1.28 * block.size
  end
  return top
end

---@param x number
---@param y number
---@param width number
---@param height number
---@param fill string
---@return tw.Item
function items.rectangle(x, y, width, height, fill)
  local corners =
    { { x = 0, y = 0 }, { x = width, y = 0 }, { x = width, y = height }, { x = 0, y = height } }
  return { kind = "path", x = x, y = y, lines = { corners }, fill = fill }
end

---@param x1 number
---@param y1 number
---@param x2 number
---@param y2 number
---@param stroke string
---@param width number
---@return tw.Item
function items.line(x1, y1, x2, y2, stroke, width)
  local ends = { { x = x1, y = y1 }, { x = x2, y = y2 } }
  return { kind = "path", open = true, lines = { ends }, stroke = stroke, width = width }
end

---The mark of a missing value.
---@param x number
---@param y number
---@param reach number
---@param stroke string
---@param width number at most
---@return tw.Item
function items.cross(x, y, reach, stroke, width)
  local item =
    items.line(x - reach, y - reach, x + reach, y + reach, stroke, math.min(width, reach / 2))
  item.lines[2] = { { x = x - reach, y = y + reach }, { x = x + reach, y = y - reach } }
  return item
end

---Items that a user's function gave.
---@param what string
---@param list tw.Item[]
---@param depth? integer
---@return tw.Item[]
function items.checked(what, list, depth)
  if not depth and type(list) == "table" and list.kind and not list[1] then
    check.fail("%s must return a list of items: put braces around this one", what)
  end
  for _, item in ipairs(check.value(("what %s returns"):format(what), list, "table")) do
    check.options(
      "an item of " .. what,
      check.value("each item of " .. what, item, "table"),
      RULES,
      true
    )
    for name in (NEEDS[item.kind] or ""):gmatch("%S+") do
      check.value(("the %s of a %s in %s"):format(name, item.kind, what), item[name], RULES[name])
    end
    if item[1] and (depth or 1) < 32 then
      items.checked(what, item, (depth or 1) + 1)
    end
  end
  return list
end

---A list of items as a group at an offset.
---@param list tw.Item[]
---@param x number
---@param y number
---@return tw.Item
function items.at(list, x, y)
  return table.move(list, 1, #list, 1, { kind = "group", transform = { 1, 0, x, 0, 1, y } })
end

---A valid SVG id that no other item of the figure has.
---@param style tw.Style
---@param wanted string
---@return string
function items.id(style, wanted)
  wanted = wanted:gsub("[^%w%-_.\128-\255]", "_")
  local id = wanted
  while style.ids[id] do
    style.ids[wanted] = style.ids[wanted] + 1
    id = wanted .. "." .. style.ids[wanted]
  end
  style.ids[id] = 1
  return id
end

return items
