-- Finds the region of each tile in a layout file, whose author may have had other keys in mind.
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")
local repeats = require("tilewright.io.exchange.repeats")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---@param key string
---@return string
local function loosely(key)
  return (text.fold(key):gsub("%p", ""))
end

---Each way to match the file's keys or names to the map's ids, names or other text.
---@param sheet tw.Sheet
---@param map tw.Map
---@return { found: integer[], trusted: boolean, by_name: boolean }[] pairings those that match the most regions first
local function pairings_of(sheet, map)
  local pairings, sides, misses = {}, { map.ids, map.names, map.ids }, {}
  for _, name in ipairs(map.columns) do
    sides[#sides + 1] = not map:is_numeric(name) and map:texts(name) or nil
  end
  for rank, keys in ipairs(sides) do
    local region_of, as_key = {}, rank == 1 and tostring or rank == 3 and text.loosely or loosely
    for region, key in ipairs(lists.map(keys, as_key)) do
      region_of[key] = key ~= "" and region_of[key] == nil and region
    end
    for k = 1, 2 do
      local found = lists.map(column.texts(sheet.columns[k]), function(key)
        return region_of[as_key(key)] or 0
      end)
      pairings[#pairings + 1] = { found = found, trusted = k == 2 and rank <= 2, by_name = k == 2 }
      misses[#pairings] = map.count
        - #select(2, lists.group(found))
        + (lists.set(found)[0] and 1 or 0)
    end
  end
  return lists.pick(pairings, lists.order(misses))
end

---Whether a tile's name is a region's with words shortened, as "St" for "Saint", or its key is the
---region's capitals, as "DC". Mere likeness would take North Dakota for South.
---@param key string
---@param short string
---@param name string
---@return boolean
local function abbreviates(key, short, name)
  local words = name:lower():gmatch("[^%s%p]+")
  for word in short:lower():gmatch("[^%s%p]+") do
    local whole = words() or ""
    if
      whole ~= word and not (#word == 2 and #whole > 3 and word == whole:sub(1, 1) .. whole:sub(-1))
    then
      return #key > 1 and key == name:gsub("%U", "")
    end
  end
  return short ~= "" and not words()
end

---Rows that share a key go by their names, if the map knows any of those. Otherwise the names are
---only labels of one region's tiles.
---@param sheet tw.Sheet
---@param pairings { found: integer[], by_name: boolean }[]
---@return table<integer, integer> regions by row; 0 for a name that the map lacks
local function by_names(sheet, pairings)
  local regions = {}
  for _, shared in ipairs(repeats.shared_keys(sheet)) do
    for _, pairing in ipairs(pairings) do
      if pairing.by_name and lists.sum(lists.pick(pairing.found, shared.rows)) > 0 then
        for _, row in ipairs(shared.rows) do
          regions[row] = pairing.found[row]
        end
        report.warn(
          "%s: the key %s stands for several regions, which are matched by name: %s",
          sheet.columns[1].place(shared.rows[#shared.rows]),
          text.quote(shared.key),
          text.list(shared.names)
        )
        break
      end
    end
  end
  return regions
end

---The pairing that matches most is taken, ids first. Names, and then their abbreviations, fill in
---what it leaves.
---@param path string
---@param sheet tw.Sheet
---@param map tw.Map
---@return integer[] regions for each row, or 0
return function(path, sheet, map)
  local keys, names = column.texts(sheet.columns[1]), column.texts(sheet.columns[2])
  local regions, key_of, left = lists.fill(#keys, 0), {}, {}
  local pairings = pairings_of(sheet, map)
  local settled = by_names(sheet, pairings)
  for row = 1, #keys do
    if settled[row] then
      regions[row], key_of[settled[row]] = settled[row], keys[row]
    end
  end
  for turn, pairing in ipairs(pairings) do
    for row, region in ipairs((turn == 1 or pairing.trusted) and pairing.found or {}) do
      local open = regions[row] == 0 and not settled[row]
      if open and region > 0 and (key_of[region] or keys[row]) == keys[row] then
        regions[row], key_of[region] = region, keys[row]
      end
    end
  end
  for region = 1, map.count do
    left[#left + 1] = not key_of[region] and region or nil
  end
  for row = 1, #left <= 0.2 * map.count and #keys or 0 do
    local fitting = {}
    for _, region in ipairs(regions[row] == 0 and left or {}) do
      local free = (key_of[region] or keys[row]) == keys[row]
      fitting[#fitting + 1] = free
          and abbreviates(keys[row], names[row], map.names[region])
          and region
        or nil
    end
    if #fitting == 1 then
      regions[row], key_of[fitting[1]] = fitting[1], keys[row]
      report.warn(
        "%s: %s matches no name, and was taken for %s",
        path,
        text.quote(names[row]),
        text.quote(map.names[fitting[1]])
      )
    end
  end
  return regions
end
