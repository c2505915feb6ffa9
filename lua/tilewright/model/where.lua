-- Conditions on columns, such as "state!=AK,HI" or "population>5000". They are never run as code.
local arrays = require("tilewright.base.arrays")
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
---@return fun(row: integer): boolean
local function among(own, given, noun)
  local distinct, group_of = arrays.distinct(column.packed_texts(own))
  local cells, wanted = arrays.map(distinct, text.loosely), {}
  -- Eurostat can add a label to each code, as in "PC:Percentage".
  local codes = arrays.map(distinct, function(cell)
    local code = cell:match("^(%u[%u%d_-]*): ?%S")
    return code and text.loosely(code) or false
  end)
  local function is_present(word)
    local loose = text.loosely(unquoted(word))
    return arrays.index(cells, loose) or arrays.index(codes, loose)
  end
  -- A value may hold a comma itself.
  for word in (is_present(given) and "" or given .. ","):gmatch("([^,]*),") do
    wanted[text.loosely(unquoted(word))] = true
    if not is_present(word) and word ~= "" then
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
  return function(row)
    local group = group_of[row]
    return wanted[cells[group]] or wanted[codes[group]] or false
  end
end

---@param own tw.Column
---@param operator string
---@param given string
---@param noun string
---@return fun(row: integer): boolean
local function holding(own, operator, given, noun)
  if not SIGNS[operator] then
    local is_among, wanted = among(own, given, noun), operator == "=" or operator == "=="
    return function(row)
      return is_among(row) == wanted
    end
  end
  local limit = tonumber(unquoted(given))
    or check.fail("after %s comes a number, not %s", operator, text.quote(given))
  local values = column.packed_numbers(own)
  return function(row)
    local value = values[row]
    return value and SIGNS[operator][value < limit and -1 or value > limit and 1 or 0] or false
  end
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

---@class tw.WhereOptions
---@field noun string what a row is
---@field later? string[] takes the conditions on other columns, which are otherwise an error
---@field may_be_empty? boolean or else it is an error if no row is left

---@param owner string for messages
---@param columns tw.Column[]
---@param conditions string|string[]|nil all must hold
---@param options tw.WhereOptions
---@return integer[]? rows an array, or nil if there was no condition
function where.matching(owner, columns, conditions, options)
  local later, noun, rows = options.later, options.noun, nil
  for _, condition in ipairs(type(conditions) == "string" and { conditions } or conditions or {}) do
    local name, operator, given = where.parse(condition)
    if later and not column.lookup(columns, name) then
      later[#later + 1] = condition
    else
      local tested = column.need(columns, name, owner)
      local holds, before = holding(tested, operator, given, noun), rows
      rows = arrays.fill(before and #before or #tested.cells, function(i)
        local row = before and before[i] or i
        if holds(row) then
          return row
        end
      end)
      if #rows == 0 and not options.may_be_empty then
        check.fail(
          "%s: no %s is left after %s: change the condition",
          owner,
          noun,
          text.quote(condition)
        )
      end
    end
  end
  return rows
end

---The regions for which all conditions hold, as a plain list.
---@param owner string
---@param columns tw.Column[]
---@param conditions string|string[]|nil
---@param later? string[]
---@return integer[]? rows
function where.rows(owner, columns, conditions, later)
  local rows = where.matching(owner, columns, conditions, { noun = "region", later = later })
  return rows and arrays.list(rows)
end

return where
