-- A column whose cells are colours, and not categories.
local lists = require("tilewright.base.lists")
local oklab = require("tilewright.figure.oklab")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")
local tw = require("tilewright")

---Parts of a column's name that announce colours.
local HINTS = { "colou?r", "^fill", "rgb", "farbe", "couleur", "kleur" }

---@param name string
---@return boolean
local function announces_colours(name)
  for _, hint in ipairs(HINTS) do
    if name:lower():find(hint) then
      return true
    end
  end
  return false
end

---@param cell string
---@return string? colour
---@return boolean? is_code whether it can hardly be anything else, unlike "White" or "#101"
local function colour_in(cell)
  local red, green, blue = cell:lower():match("^rgb%( *(%d+)[, ]+(%d+)[, ]+(%d+) *%)$")
  if red and math.max(tonumber(red) or 0, tonumber(green) or 0, tonumber(blue) or 0) <= 255 then
    return ("#%02x%02x%02x"):format(tonumber(red), tonumber(green), tonumber(blue)), true
  elseif cell:find("^%x%x%x%x%x%x$") then
    return "#" .. cell:lower(), false
  end
  return oklab.parse(cell), cell:find("^#") ~= nil and not cell:find("^#%d%d%d$")
end

---The fill of a column that mostly holds colours. Names such as "Green" may be parties or people,
---so they count only beside codes, or in a column that is named for colours.
---@param map tw.Map
---@param name string
---@param title string? of the legend
---@return tw.Fill? fill nil for any other column
return function(map, name, title)
  if not map:is_category(name) then
    return nil
  end
  local cells, colours, others = map:texts(name), {}, {}
  local count, has_code, has_word, by_cell = 0, false, false, {}
  for i, cell in ipairs(cells) do
    local colour, is_code = colour_in(text.trim(cell))
    colours[i] = colour or false
    if colour then
      count, by_cell[cell] = count + 1, colour
      has_code = has_code or is_code == true
      has_word = has_word or not (is_code or cell:find("%d") or cell:find("^%x+$"))
    elseif cell ~= "" then
      others[#others + 1] = cell
    end
  end
  if count <= #others or not (has_code or announces_colours(name)) then
    return nil
  end
  report.note("%s holds colours, which are used as they are: --palette overrides", text.quote(name))
  if #others > 0 then
    local _, _, words = lists.group(others)
    report.warn(
      "in the column %s these are no colours, and are drawn as missing: %s",
      text.quote(name),
      text.list(words)
    )
  elseif has_word and not has_code then
    return tw.colour.categorical(name, { colours = by_cell, title = title })
  end
  return colours
end
