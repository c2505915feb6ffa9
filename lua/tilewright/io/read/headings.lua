-- Headers of several rows: which rows belong to one, and the names that they give together.
local lists = require("tilewright.base.lists")
local numbers = require("tilewright.base.numbers")
local text = require("tilewright.base.text")

local headings = {}

---The most rows of one header, and how many rows below it show what its columns hold.
local DEEPEST, SAMPLE = 8, 30

---@param cell string|number|nil
---@return string
function headings.label(cell)
  if type(cell) == "number" then
    return text.exact(cell)
  end
  return (text.trim(cell or ""):gsub("%s*[\r\n]%s*", " "))
end

---@param cell string|number|nil
---@return "missing"|"word"|"year"|"amount"
function headings.kind(cell)
  local reading = numbers.read(cell or "")
  if reading == false then
    return "missing"
  elseif reading == nil then
    return "word"
  elseif type(reading) == "number" and reading % 1 == 0 and reading >= 1500 and reading <= 2200 then
    return "year"
  end
  return "amount"
end

---@param cell string|number|nil
---@return "missing"|"word"|"year"|"amount" kind where an open class such as "65+" is a word
local function kind_in_header(cell)
  if type(cell) == "string" and cell:find("^%d%d?%d?%+$") then
    return "word"
  end
  return headings.kind(cell)
end

---How much each kind of cell speaks for a column of numbers.
local EVIDENCE = { amount = 1, year = 1, missing = 0, word = -1 }

---The columns that mostly hold numbers below a row. Each is read only when the loop comes to it.
---@param rows tw.Row[]
---@param above integer
---@return fun(): integer? positions
local function numeric_below(rows, above)
  local sample, width, k = {}, 0, 0
  for i = above + 1, math.min(#rows, above + SAMPLE) do
    local row = rows[i]
    if row.filled > 1 then
      sample[#sample + 1], width = row, math.max(width, row.width)
    end
  end
  return function()
    while k < width do
      k = k + 1
      local lead = 0
      for _, row in ipairs(sample) do
        local kind = headings.kind(row.cells[k])
        if row.cells[1] ~= "" or kind ~= "word" then
          lead = lead + EVIDENCE[kind]
        end
      end
      if lead > 0 then
        return k
      end
    end
  end
end

---Each row's labels. A merged cell that was saved as text has its label only in its first column,
---so an empty cell above a label continues the one to its left.
---@param rows tw.Row[]
---@param first integer
---@param last integer
---@return string[][] levels
local function levels_of(rows, first, last)
  local width, levels = 0, {}
  for i = first, last do
    width = math.max(width, rows[i].width)
  end
  for i = first, last do
    levels[#levels + 1] = lists.fill(width, function(k)
      return headings.label(rows[i].cells[k])
    end)
  end
  local lowest = lists.fill(width, 0)
  for depth, level in ipairs(levels) do
    for k = 1, width do
      if level[k] ~= "" then
        lowest[k] = depth
      end
    end
  end
  local parted = {}
  for depth, level in ipairs(levels) do
    for k = 2, width do
      if level[k] == "" and not parted[k] and lowest[k] > depth and lowest[k - 1] > depth then
        level[k] = level[k - 1]
      end
      parted[k] = parted[k] or level[k] ~= level[k - 1]
    end
  end
  return levels
end

---@param levels string[][]
---@param position integer
---@return string[] labels from the top, without empty ones and those that are merged downwards
local function labels_at(levels, position)
  local labels = {}
  for _, level in ipairs(levels) do
    local label = level[position] or ""
    if label ~= "" and label ~= labels[#labels] then
      labels[#labels + 1] = label
    end
  end
  return labels
end

---@param levels string[][]
---@param positions integer[]
---@return boolean
local function tell_apart(levels, positions)
  local seen = { [""] = true }
  for _, position in ipairs(positions) do
    local name = table.concat(labels_at(levels, position), " ")
    if seen[name] then
      return false
    end
    seen[name] = true
  end
  return true
end

---Whether a row is more of the header, and not the first of the data.
---@param rows tw.Row[]
---@param first integer
---@param next_row integer
---@return boolean
local function continues(rows, first, next_row)
  local cells, above = rows[next_row].cells, rows[next_row - 1].cells
  local named, words, years = {}, 0, 0
  for k in numeric_below(rows, next_row) do
    local kind = kind_in_header(cells[k])
    if kind == "amount" then
      return false
    elseif kind == "word" then
      words, named[#named + 1] = words + 1, k
    elseif kind == "year" then
      years, named[#named + 1] = years + 1, k
    end
  end
  if #named == 0 or rows[next_row].filled == 1 and cells[1] ~= "" then
    return false
  end
  local has_no_key = cells[1] == "" or cells[1] == above[1]
  local values = named
  if named[1] == 1 and named[2] then
    values = table.move(named, 2, #named, 1, {})
  end
  if not tell_apart(levels_of(rows, first, next_row - 1), values) then
    return has_no_key or years == 0 or above[1] == ""
  end
  -- The names are complete, so only a row that names no region can belong to them: units, say.
  for k = 1, named[1] - 1 do
    if cells[k] ~= "" and cells[k] ~= above[k] then
      return false
    end
  end
  return has_no_key and (words > 0 or above[1] == "")
end

---@param row tw.Row
---@param below tw.Row
---@return boolean
local function may_span(row, below)
  for k = 1, row.width do
    if kind_in_header(row.cells[k]) == "amount" then
      return false
    end
  end
  return not below.apart and row.width > 1 and row.width <= below.width and row.filled > 1
end

---The rows of the header to which one row belongs.
---@param rows tw.Row[]
---@param known integer
---@return integer first
---@return integer last
function headings.extent(rows, known)
  local first, last = known, known
  while last - first + 1 < DEEPEST and last + 1 < #rows and continues(rows, first, last + 1) do
    last = last + 1
  end
  if first == 1 then
    return first, last
  end
  local labelled = {}
  for k in numeric_below(rows, last) do
    if (rows[last].cells[k] or "") ~= "" then
      labelled[#labelled + 1] = k
    end
  end
  while
    first > 1
    and last - first + 1 < DEEPEST
    and may_span(rows[first - 1], rows[first])
    and not tell_apart(levels_of(rows, first, last), labelled)
  do
    first = first - 1
  end
  return first, last
end

---The fewest levels, from the top, that tell these columns apart. One that is the same for all, such
---as "Date" above dates, is not among them.
---@param levels string[][]
---@param positions integer[]
---@return string[][]
local function telling_levels(levels, positions)
  local kept = {}
  for _, level in ipairs(levels) do
    local _, _, distinct = lists.group(lists.pick(level, positions))
    if #distinct > 1 or #positions == 1 then
      kept[#kept + 1] = level
      if tell_apart(kept, positions) then
        break
      end
    end
  end
  return kept
end

---Names such as "Men 2020". A column also answers to each label written above it, and to all together.
---@param rows tw.Row[]
---@param first integer
---@param last integer
---@return string[] names
---@return string[][] aliases
function headings.names(rows, first, last)
  local levels, stacked = levels_of(rows, first, last), {}
  for k = 2, #levels[1] do -- the labels of the first column are about the keys
    if labels_at(levels, k)[2] then
      stacked[#stacked + 1] = k
    end
  end
  local telling, is_stacked, names, aliases =
    telling_levels(levels, stacked), lists.set(stacked), {}, {}
  for k = 1, #levels[1] do
    local full = table.concat(labels_at(levels, k), " ")
    names[k], aliases[k] = full, {}
    if is_stacked[k] or labels_at(levels, k)[2] then
      local short = table.concat(labels_at(telling, k), " ")
      names[k], aliases[k] = short ~= "" and short or full, { full }
      for i = first, last do
        if (rows[i].cells[k] or "") ~= "" then
          table.insert(aliases[k], headings.label(rows[i].cells[k]))
        end
      end
    end
  end
  return names, aliases
end

return headings
