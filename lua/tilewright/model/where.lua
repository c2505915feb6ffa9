-- Conditions on columns, such as "state!=AK,HI" or "population>5000". They are never run as code.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local where = {}

local SIGNS = {
  ["<"] = { [-1] = true },
  ["<="] = { [-1] = true, [0] = true },
  [">"] = { true },
  [">="] = { true, [0] = true },
}

---@param word string
---@return string
local function unquoted(word)
  word = text.trim(word)
  return word:match('^"(.*)"$') or word:match("^'(.*)'$") or word
end

---@param own tw.Column
---@param given string values, with commas between them
---@param noun string what a row is
---@return boolean[]
local function among(own, given, noun)
  local group_of, _, distinct = lists.group(column.texts(own))
  local cells, wanted = lists.map(distinct, text.loosely), {}
  -- Eurostat can add a label to each code, as in "PC:Percentage".
  local codes = lists.map(distinct, function(cell)
    return text.loosely(cell:match("^(%u[%u%d_-]*): ?%S") or cell)
  end)
  local present = check.merge(lists.set(cells), lists.set(codes))
  -- A value may hold a comma itself.
  for word in (present[text.loosely(unquoted(given))] and "" or given .. ","):gmatch("([^,]*),") do
    wanted[text.loosely(unquoted(word))] = true
    if not present[text.loosely(unquoted(word))] and word ~= "" then
      report.warn(
        "no %s has %s in the column %s: %s",
        noun,
        text.quote(unquoted(word)),
        text.quote(own.name),
        check.advice(unquoted(word), distinct)
      )
    end
  end
  wanted[text.loosely(unquoted(given))] = true
  return lists.map(group_of, function(group)
    return wanted[cells[group]] or wanted[codes[group]] or false
  end)
end

---@param own tw.Column
---@param operator string
---@param given string
---@param noun string
---@return boolean[]
local function holding(own, operator, given, noun)
  if not SIGNS[operator] then
    return lists.map(among(own, given, noun), function(found)
      return found == (operator == "=" or operator == "==")
    end)
  end
  local limit = tonumber(unquoted(given))
    or check.fail("after %s comes a number, not %s", operator, text.quote(given))
  return lists.map(column.numbers(own), function(value)
    return value and SIGNS[operator][value < limit and -1 or value > limit and 1 or 0] or false
  end)
end

---@param condition string
---@return string name of its column
---@return string operator
---@return string given
function where.parse(condition)
  local name, operator, given =
    check.value("a condition", condition, "string"):match("^([^=<>]-)([!~<>=]?[=<>])(.*)$")
  if not name or not (SIGNS[operator] or lists.set({ "=", "==", "!=", "~=", "<>" })[operator]) then
    check.fail(
      "%s is no condition: write one as state=OH,MI or state!=AK or population>=5000",
      text.quote(condition)
    )
  end
  return unquoted(name), operator, given
end

---@param owner string for messages
---@param columns tw.Column[]
---@param conditions string|string[]|nil all must hold
---@param later? string[] takes those on other columns, which are otherwise an error
---@param noun? string what a row is; "region" by default
---@return integer[]? rows nil if there was no condition
function where.rows(owner, columns, conditions, later, noun)
  local holds
  noun = noun or "region"
  for _, condition in ipairs(type(conditions) == "string" and { conditions } or conditions or {}) do
    local name, operator, given = where.parse(condition)
    if later and not column.lookup(columns, name) then
      later[#later + 1] = condition
    else
      local now = holding(column.need(columns, name, owner), operator, given, noun)
      holds = lists.fill(#now, function(row)
        return now[row] and (not holds or holds[row])
      end)
      if not lists.index(holds, true) then
        check.fail(
          "%s: no %s is left after %s: change the condition",
          owner,
          noun,
          text.quote(condition)
        )
      end
    end
  end
  local rows = holds and {}
  for row, kept in ipairs(holds or {}) do
    rows[#rows + 1] = kept and row or nil
  end
  return rows
end

return where
