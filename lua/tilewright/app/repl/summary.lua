-- A value as the prompt prints it: short, and a layout as a coloured grid.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local terminal = require("tilewright.app.repl.terminal")
local text = require("tilewright.base.text")

---A plain table by its first few entries.
---@param value any
---@param depth integer
---@return string
local function shown(value, depth)
  if type(value) ~= "table" or rawget(getmetatable(value) or {}, "__tostring") then
    return depth > 0 and text.quote(value) or text.printable(tostring(value))
  elseif depth > 1 then
    return "{...}"
  end
  local parts, keys, count = {}, check.keys(value), #value
  for i = 1, math.min(count + #keys, 20) do
    local key = keys[i - count]
    parts[i] = (key and text.printable(key, true) .. " = " or "")
      .. shown(value[key or i], depth + 1)
  end
  parts[#parts + 1] = count + #keys > 20 and ("... %d more"):format(count + #keys - 20) or nil
  return "{ " .. table.concat(parts, ", ") .. " }"
end

---@param name string
---@return string three columns wide
local function short(name)
  local letters = text.fold(name):gsub("[^%w]", "")
  local first, second = name:match("^(%w).-[ -](%w%w?)[^ -]*$")
  return ("%-3s"):format(
    first and first .. second
      or #name <= 3 and name:gsub("[^%g]", "")
      or letters:sub(1, 1):upper() .. letters:sub(2, 3)
  )
end

---Four columns for a tile, with the start of its name; or as blocks of colour, if that is too wide.
---@param layout tw.Layout
---@return string
local function grid(layout)
  local tiling, columns, rows = layout.tiles.tiling, terminal.size()
  local colours, box =
    require("tilewright.figure.colour").location():of(layout.map), layout:_used_bounds()
  local across, up =
    4 * tiling.columns / tiling.period.x,
    tiling.name == "hex-flat" and 2 / tiling._stretch.y or tiling.rows / tiling.period.y
  if
    tiling._definition
    or tiling._regular.uneven
    or (box.right - box.left) * across > columns
    or (box.top - box.bottom) * up > 2 * rows
  then
    return terminal.colours()
        and terminal.blocks({
          require("tilewright.figure.areas").tiles(layout, { gap = 0, legend = false }),
        })
      or ""
  end
  local lines, bottom = {}, math.huge
  for index, tile in ipairs(layout.tiles.cells) do
    local region, row =
      layout.region_of[index], tiling.name == "hex-flat" and 2 * tile.row + tile.col % 2 or tile.row
    if region > 0 then
      lines[row], bottom = lines[row] or {}, math.min(bottom, row)
      table.insert(
        lines[row],
        { at = math.floor((tile.x - box.left) * across - 1.5), region = region }
      )
    end
  end
  local written = {}
  for row = bottom, bottom + 2 * rows + 4 do
    local line, at = "", 0
    for _, cell in
      ipairs(lists.pick(lines[row] or {}, lists.order(lists.field(lines[row] or {}, "at"))))
    do
      local colour = colours[cell.region]
      line = line
        .. (" "):rep(cell.at - at)
        .. terminal.painted(
          short(layout.map.names[cell.region]),
          oklab.is_dark(colour) and "#ffffff" or "#000000",
          colour
        )
      at = math.max(cell.at, at) + 3
    end
    table.insert(written, 1, line)
  end
  return (table.concat(written, "\n"):gsub("^\n+", ""))
end

---@param value any
---@return string
return function(value)
  local picture = check.kind(value) == "tw.Layout" and grid(value) or ""
  return (picture ~= "" and picture .. "\n" or "") .. shown(value, 0)
end
