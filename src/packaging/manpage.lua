-- Prepares a page of man/ for lowdown, with the parts that a man page has: lua manpage.lua PAGE.md VERSION
local file <close> = assert(io.open(arg[1]))
local title, body = file:read("a"):match("^# ([^\n]*)\n(.*)")

---@param page string
---@return string name
---@return integer section
local function named(page)
  return page == "commands" and "tilewright" or "tilewright-" .. page, page == "commands" and 1 or 7
end

local name, section = named(arg[1]:match("([^/]*)%.md$"))
body = body
  :gsub("!%b[]%b()\n", "")
  :gsub("<!%-%-.-%-%->\n\n", "")
  :gsub("%[([^%]\n]*)%]%(([%w./]*)[%w#-]*%)", function(words, target)
    local page = target:match("^(%a+)%.md$")
    return page and ("%s (see **%s**(%d))"):format(words, named(page)) or words
  end)
  :gsub("\n#(#+ )", "\n%1")

if section == 1 then
  body = body:gsub("^\n```.-```\n", "# SYNOPSIS\n%0\n# DESCRIPTION\n")
else
  body = "# DESCRIPTION\n" .. body
end

local OPENING = "title: %s\nsection: %d\nsource: tilewright %s\n\n# NAME\n\n%s - %s\n"
print(
  OPENING:format(
    name:upper(),
    section,
    arg[2],
    name,
    section == 1 and "grid maps and glyph maps" or title
  )
)

-- A terminal is too narrow for tables, so each row becomes a paragraph.
local header
for line in body:gmatch("(.-)\n") do
  local cells = {}
  for cell in (line:match("^|(.*|)$") or ""):gsub("\\|", "\0"):gmatch(" ?(.-) ?|") do
    cells[#cells + 1] = cell:gsub("\0", "|")
  end
  if not cells[1] then
    header = nil
    print((line:gsub("^# .*", string.upper)))
  elseif not header then
    header = cells
  elseif not cells[1]:find("^%-+$") then
    local told = {}
    for i = 2, #cells do
      told[#told + 1] = cells[i] ~= "" and (#cells > 2 and header[i] .. ": " or "") .. cells[i]
        or nil
    end
    print(("%s\n: %s\n"):format(cells[1], table.concat(told, "; ")))
  end
end
