-- Lua's patterns, number formats and order of strings follow the C library's locale, which a script
-- or the program that loads us may have set. Our results must not.
local locale = {}

local setlocale = os.setlocale

local Restorer = {}

function Restorer:__close()
  setlocale(self.name)
end

---Calls a function in the "C" locale, and then puts the caller's back.
---@param action function
---@param ... any
---@return any ...
function locale.call(action, ...)
  local name = setlocale()
  if name == "C" then
    return action(...)
  end
  local _ <close> = setmetatable({ name = name }, Restorer)
  setlocale("C")
  return action(...)
end

---The function, made to run in the "C" locale.
---@param action function
---@return function
function locale.neutral(action)
  return function(...)
    return locale.call(action, ...)
  end
end

return locale
