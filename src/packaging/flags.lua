-- Rewrites the tables of flags in pages of the manual, from the commands' parameters. Each table
-- follows a comment that names a command and sections of its --help: <!-- flags of tiles: Input, Tables -->
local help = require("tilewright.app.cli.help")
local lists = require("tilewright.base.lists")
local recipe = require("tilewright.app.cli.recipe")
local tw = require("tilewright")
local words = require("tilewright.app.cli.words")

local args = tw.params({
  { "pages", type = "file", positional = true, many = true, help = "Markdown files" },
  { "check", type = "boolean", help = "write nothing, and fail if a page is out of date" },
})

---@param param tw.Param
---@return string
local function row_of(param)
  local short = param.short and ("`-%s`, "):format(param.short) or ""
  local about = help.about(param):gsub("[\\|<*]", "\\%0"):gsub("%-%-%a[%a-]*", "`%0`")
  return ("| %s`%s` | %s |\n"):format(short, help.spelling(param), about)
end

---The rows of `tiles`, which the other commands' tables do not repeat.
local shared = lists.set(lists.map(assert(recipe.params("tiles")), row_of))

---@param command string
---@param sections string
---@return string
local function table_of(command, sections)
  local wanted, rows = lists.set(words.names(sections)), {}
  for _, param in ipairs(assert(recipe.params(command))) do
    local is_repeated = command ~= "tiles" and shared[row_of(param)]
    if wanted[param.section] and not (param.hidden or param.positional or is_repeated) then
      rows[#rows + 1] = row_of(param)
    end
  end
  assert(rows[1], ("%s has no flags under %s"):format(command, sections))
  return "| Flag | Meaning |\n|---|---|\n" .. table.concat(rows)
end

for _, path in ipairs(args.pages) do
  local file <close> = assert(io.open(path, "rb"))
  local page = file:read("a")
  local rewritten = page:gsub(
    "(<!%-%- flags of (%a+): ([^\n]*) %-%->\n\n)|.-|\n\n",
    function(marker, command, sections)
      return marker .. table_of(command, sections) .. "\n"
    end
  )
  if rewritten ~= page then
    assert(not args.check, path .. " is out of date: run make manual")
    tw.write(path, rewritten)
  end
end
