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

local MOST_LISTED = 6

---Terms of one name, such as those of geography, are counted. `print` gives them all.
---@param cost tw.Cost
---@return string
local function cost_summary(cost)
  ---@diagnostic disable-next-line: invisible
  local terms = cost._terms
  local _, members, names = lists.group(lists.field(terms, "name"))
  local parts = lists.fill(#names, function(i)
    local weight = lists.sum(lists.field(lists.pick(terms, members[i]), "weight"))
    local sign = weight < 0 and "-" or "+"
    if #members[i] > 1 then
      return ("%s %s (%d terms)"):format(sign, names[i], #members[i])
    end
    return ("%s %g %s"):format(sign, math.abs(weight), names[i])
  end)
  return text.printable("cost " .. table.concat(parts, " "):gsub("^%+ ", ""))
end

---@param value any
---@return boolean
local function is_frontier(value)
  if check.kind(value) ~= "table" or getmetatable(value) or #value == 0 then
    return false
  end
  for _, point in ipairs(value) do
    if
      type(point) ~= "table"
      or getmetatable(point)
      or check.kind(point.layout) ~= "tw.Layout"
      or not (point.from and point.slack and point.S and point.D)
    then
      return false
    end
  end
  return true
end

---@param points tw.FrontierPoint[]
---@return string
local function frontier_summary(points)
  local lines =
    { "frontier of " .. text.count(#points, "layout"), "    from       slack       S       D" }
  for i, point in ipairs(points) do
    table.insert(
      lines,
      ("%2d  %-8s %7g %7.3f %7.3f"):format(i, point.from, point.slack, point.S, point.D)
    )
  end
  return table.concat(lines, "\n")
end

---@param drafts tw.Draft[]
---@return string
local function drafts_summary(drafts)
  local lines = lists.fill(math.min(#drafts, MOST_LISTED), function(i)
    return ("%2d  %s"):format(i, shown(drafts[i], 0))
  end)
  if #drafts > #lines then
    table.insert(lines, ("... %d more"):format(#drafts - #lines))
  end
  return table.concat(lines, "\n")
end

---@param value any
---@return string
return function(value)
  if check.kind(value) == "tw.Cost" then
    return cost_summary(value)
  elseif is_frontier(value) then
    return frontier_summary(value)
  elseif check.kind(value) == "table" and check.kind(rawget(value, 1)) == "tw.Draft" then
    return drafts_summary(value)
  end
  local picture = check.kind(value) == "tw.Layout" and grid(value) or ""
  return (picture ~= "" and picture .. "\n" or "") .. shown(value, 0)
end
