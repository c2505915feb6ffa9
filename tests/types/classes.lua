-- A plugin of lua-language-server. A class such as Map gets its methods in several files, and the
-- server sees them as the class's only where the file declares the class again. And the fields of a
-- class of options are in its call of options.declare, and not in its comment.

-- luacheck: globals OnSetText
function OnSetText(_, text)
  local insertions = {}
  for start, class in text:gmatch("\n()local (%u%w+) = require%(") do
    if text:find("\nfunction " .. class .. "[:.]") then
      table.insert(
        insertions,
        { start = start, finish = start - 1, text = ("---@class tw.%s\n"):format(class) }
      )
    end
  end
  local declaration = '\n()[^\n]*declare%(%s*"tw%.%w+",%s*(%b{})'
  for start in text:gmatch(declaration) do
    table.insert(
      insertions,
      { start = start, finish = start - 1, text = "---@field [string] any\n" }
    )
  end
  return insertions
end
