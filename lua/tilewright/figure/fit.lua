-- Fits labels into boxes: breaks lines, finds a size that suits most, and shortens the rest.
local items = require("tilewright.figure.items")
local lists = require("tilewright.base.lists")

local fit = {}

---From one baseline to the next, in ems.
fit.LEADING = 1.1

---@class tw.Fitted
---@field lines string[]
---@field size number

---Every way to set a label on up to so many lines, breaking after spaces, hyphens and slashes.
---@param label string
---@param most integer
---@return string[][]
local function breaks(label, most)
  local ways = { { label } }
  for at in label:sub(1, most > 1 and 80 or 0):gmatch("()[ /-]") do
    local head, tail = label:sub(1, at):gsub(" +$", ""), label:sub(at + 1):gsub("^ +", "")
    for _, rest in ipairs(#head > 1 and tail ~= "" and breaks(tail, most - 1) or {}) do
      ways[#ways + 1] = { head, table.unpack(rest) }
    end
  end
  return ways
end

---The fewest lines on which the label reaches the size, or else its largest setting.
---@param style tw.Style
---@param label string
---@param box { width: number, height: number, bold?: boolean }
---@param wanted number
---@return tw.Fitted
local function best_setting(style, label, box, wanted)
  local best = { size = -1 }
  for _, lines in ipairs(breaks(label, 3)) do
    local size = box.height / (#lines * fit.LEADING)
    for _, line in ipairs(lines) do
      size = math.min(size, box.width / math.max(items.text_width(style, line, box.bold), 0.1))
    end
    local both = math.min(size, best.size) >= wanted and #lines ~= #best.lines
    if both and #lines < #best.lines or not both and size > best.size then
      best = { lines = lines, size = size }
    end
  end
  return best
end

---@param style tw.Style
---@param line string
---@param ems number
---@param bold? boolean
---@return string
local function shortened(style, line, ems, bold)
  local cut = line
  while items.text_width(style, cut, bold) > ems * 1.001 and utf8.len(line) > 1 do
    line = line:sub(1, utf8.offset(line, math.min(utf8.len(line), 60)) - 1)
    cut = line:gsub("[ /-]$", "") .. "…"
  end
  return cut
end

---Most labels share one size, since a reader takes size for meaning. The longest shrink
---a little, and beyond that are cut short.
---@param style tw.Style
---@param labels string[]
---@param box { width: number, height: number, bold?: boolean }
---@param sizes { least: number, most: number, fixed?: number }
---@return tw.Fitted[]? nil if they would be too small to read
function fit.labels(style, labels, box, sizes)
  if not sizes.fixed and math.min(box.height, box.width) < sizes.least then
    return nil
  end
  local common = sizes.fixed
  if not common then
    local sample = math.min(#labels, 400)
    local possible = lists.known(lists.fill(sample, function(i)
      return best_setting(style, labels[i * #labels // sample], box, math.huge).size
    end))
    common = math.min(
      math.max(lists.quantile(possible, 0.12), math.min(sizes.least, lists.quantile(possible, 0.3))),
      sizes.most
    )
    if common < sizes.least then
      return nil
    end
  end
  local floor = math.max(0.72 * common, math.min(common, 0.85 * sizes.least))
  return lists.fill(#labels, function(i)
    local fitted = best_setting(style, labels[i], box, common)
    if fitted.size < floor then
      local tallest = math.max(1, math.floor(box.height / (floor * fit.LEADING)))
      local lines = table.move(fitted.lines, 1, math.min(tallest - 1, #fitted.lines), 1, {})
      lines[#lines + 1] = fitted.lines[tallest]
        and table.concat(fitted.lines, "\n", tallest):gsub("([/-])\n", "%1"):gsub("\n", " ")
      fitted = { size = floor, lines = {} }
      for k, line in ipairs(lines) do
        fitted.lines[k] = shortened(style, line, box.width / floor, box.bold)
      end
    end
    fitted.size = math.min(fitted.size, common)
    return fitted
  end)
end

return fit
