-- Chooses the column of a table, and the one of a map, on which the two are joined.
local arrays = require("tilewright.base.arrays")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local is_named_as_key = require("tilewright.io.read.keys").is_named_as_key
local lists = require("tilewright.base.lists")
local match = require("tilewright.io.join.match")
local publishers = require("tilewright.io.read.publishers")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

local pairing = {}

---With more keys left over than this, each pair of columns would take too long to try.
local MOST_STRAYS = 20000

---The pair of columns that match best. Earlier ones win a tie, so the map's key does, but its names
---can beat a column of ranks that happens to look like it.
---@param keys tw.Column[] of the table
---@param sides tw.Column[] of the map
---@return tw.Column? key
---@return tw.Column? on
local function best_pair(keys, sides)
  local key, on, most = nil, nil, 0
  for _, side in ipairs(sides) do
    for _, candidate in ipairs(keys) do
      local score = most < #side.cells and match.score(candidate, side) or 0
      if score > most then
        key, on, most = candidate, side, score
      end
    end
  end
  return key, on
end

---The table's columns, without numbers that could equal the map's keys by chance: ranks, counts and
---measurements. Long numbers that mostly match do not.
---@param map tw.Map
---@param columns tw.Column[]
---@param on tw.Column
---@return tw.Column[]
local function likely_keys(map, columns, on)
  local kept = {}
  for position, own in ipairs(columns) do
    local likely = not column.is_numeric(own)
      or is_named_as_key(own)
      or column.find(map._columns, own.name)
      or position == 1 and not own.name:lower():find("rank")
    if not likely and 2 * match.score(own, on) > math.min(#own.cells, map.count) then
      local readable, values = pcall(column.packed_numbers, own)
      likely = readable and lists.quantile(lists.known(values), 0.5) > 4 * math.max(#values, 100)
    end
    if not likely then
      own.keys = nil -- as large as the column, and of no more use
    end
    if likely then
      table.insert(kept, own)
    end
  end
  return kept
end

---@param columns tw.Column[]
---@return tw.Column[] columns each followed by the other forms of its keys
local function with_forms(columns)
  local all = {}
  for _, each in ipairs(columns) do
    all[#all + 1] = each
    for _, form in ipairs(publishers.key_forms(each)) do
      all[#all + 1] = form
    end
  end
  return all
end

---A column without the values that several regions share, such as Natural Earth's -99.
---@param side tw.Column
---@return tw.Column? side nil unless it tells most regions apart
local function without_shared(side)
  local cells = column.texts(side)
  local group_of, members = lists.group(cells)
  local rows, shared = lists.range(#cells), 0
  for row, cell in ipairs(cells) do
    if cell ~= "" and members[group_of[row]][2] then
      rows[row], shared = 0, shared + 1
    end
  end
  if shared == 0 then
    return side
  elseif 4 * shared <= #cells then
    return column.select(side, rows)
  end
end

---The map's key, and then its other columns that tell regions apart.
---@param map tw.Map
---@return tw.Column[]
local function sides_of(map)
  local sides = with_forms({ map._key })
  for _, other in ipairs(map._columns) do
    if other.name ~= map._key.name and not column.is_numeric(other) then
      sides[#sides + 1] = without_shared(other)
    end
  end
  return sides
end

---Two columns match two of the map's or, run together with the zeros that they lost, its key.
---@param map tw.Map
---@param key tw.Column
---@return tw.Column key
---@return tw.Column on
local function for_parts(map, key)
  local keys, sides = { key }, { map._key }
  for extra = 0, 2 do
    local width = 0
    for _, cell in ipairs(column.packed_texts(key.parts[#key.parts])) do
      width = math.max(width, #cell + extra)
    end
    keys[#keys + 1] = column.new(
      key.name,
      arrays.fill(#key.cells, function(row)
        local cells = lists.map(key.parts, function(part)
          return text.trim(tostring(part.cells[row]))
        end)
        cells[#cells] = (cells[#cells]:find("^%d+$") and ("0"):rep(width - #cells[#cells]) or "")
          .. cells[#cells]
        return table.concat(cells)
      end),
      key.place
    )
  end
  local choices = { {} }
  for _, part in ipairs(key.parts) do
    local longer, misses =
      {}, lists.map(map._columns, function(own)
        return -match.score(part, own)
      end)
    for rank, position in ipairs(lists.order(misses)) do
      if rank <= 3 and misses[position] < 0 then
        for _, choice in ipairs(choices) do
          longer[#longer + 1] = #longer < 27
              and table.move(choice, 1, #choice, 1, { [#choice + 1] = map._columns[position] })
            or nil
        end
      end
    end
    choices = longer
  end
  table.move(lists.map(choices, column.joined), 1, #choices, 2, sides)
  local best, on = best_pair(keys, sides)
  return best or key, on or map._key
end

---@param key tw.Column
---@param on tw.Column
---@return (integer|false)[] regions for each row
local function regions_of(key, on)
  local region_of = {}
  for region, id in ipairs(column.texts(on)) do
    region_of[id] = region
  end
  return arrays.map(match.resolve(key, on), function(id)
    return id and region_of[id]
  end)
end

---@param regions (integer|false)[]
---@param others (integer|false)[]
---@return integer both the rows that have a region in each
---@return integer differing those of them for which it is not the same
local function compare(regions, others)
  local both, differing = 0, 0
  for row, region in ipairs(regions) do
    if region and others[row] then
      both = both + 1
      if region ~= others[row] then
        differing = differing + 1
      end
    end
  end
  return both, differing
end

---Whether a column counts its rows from 0 or 1, as R and pandas do, under no name of a key.
---@param key tw.Column
---@return boolean
local function is_row_numbers(key)
  local start = tonumber(key.cells[1])
  if start ~= 0 and start ~= 1 or is_named_as_key(key) or not column.is_numeric(key) then
    return false
  end
  for row, cell in ipairs(key.cells) do
    if tonumber(cell) ~= start + row - 1 then
      return false
    end
  end
  return true
end

---@param columns tw.Column[]
---@return tw.Column[]
local function without_numbers(columns)
  local kept = {}
  for _, each in ipairs(columns) do
    if not column.is_numeric(each) then
      kept[#kept + 1] = each
    end
  end
  return kept
end

---Numbers can match by chance, and names cannot. So names that mostly match win over row numbers,
---and over any numbers that would give their rows to other regions.
---@param path string
---@param keys tw.Column[]
---@param sides tw.Column[]
---@return tw.Column? key
---@return tw.Column? on
local function guessed_pair(path, keys, sides)
  local key, on = best_pair(keys, sides)
  if not (key and on and column.is_numeric(key)) then
    return key, on
  end
  local names, side = best_pair(without_numbers(keys), sides)
  if names and side then
    local both, differing = compare(regions_of(key, on), regions_of(names, side))
    local mostly = match.score(names, side) >= 0.45 * match.score(key, on)
    if mostly and (is_row_numbers(key) or 10 * differing > both) then
      return names, side
    elseif 2 * differing > both then
      report.warn(
        "%s: the key %s and the column %s point to different regions: if the key is wrong, name another with --key",
        path,
        text.quote(key.name),
        text.quote(names.name)
      )
    end
  end
  if is_row_numbers(key) and key.name:find("^column %d+$") then
    report.warn(
      "%s: it is joined on its row numbers: if they are not the map's ids, name the key with --key",
      path
    )
  end
  return key, on
end

---@class tw.Pairing
---@field key tw.Column the table's
---@field on tw.Column the map's
---@field keys? tw.Column[] the table's that were considered, if the map's column was guessed
---@field sides? tw.Column[] and the map's

---@param map tw.Map
---@param path string
---@param columns tw.Column[]
---@param options tw.JoinOptions
---@return tw.Pairing? pair nil if no column matches
function pairing.choose(map, path, columns, options)
  local on = options.on and column.named(map._columns, options.on, "the map")
  local key = options.key and column.named(columns, options.key, path)
  local parts = (on or map._key).parts
  if not key and parts then
    key = column.joined(lists.map(parts, function(part)
      return best_pair(columns, { part })
        or check.fail(
          "%s: none of its columns holds the map's %s: name the key",
          path,
          text.quote(part.name)
        )
    end))
    return { key = key, on = on or map._key }
  elseif key and key.parts and not on then
    key, on = for_parts(map, key)
    return { key = key, on = on }
  end
  local sides = on and with_forms({ on }) or sides_of(map)
  local found, side, keys
  if key then
    keys = with_forms({ key })
    found, side = best_pair(keys, sides)
  else
    keys = with_forms(likely_keys(map, columns, on or map._key))
    keys[#keys + 1] = publishers.geoid(columns)
    found, side = guessed_pair(path, keys, sides)
  end
  if found and not on then
    return { key = found, on = side, keys = keys, sides = sides }
  elseif found or key then
    return { key = found or key, on = side or on or map._key }
  end
end

---@param pair tw.Pairing
---@param regions (integer|false)[]
---@return integer[] strays the first row of each key that matches no region, up to one too many
---@return table<integer, boolean> taken the regions that have a row
---@return integer count of those
local function left_over(pair, regions)
  local strays, seen, taken, count = {}, { [""] = true }, {}, 0
  for row, region in ipairs(regions) do
    if region and not taken[region] then
      taken[region], count = true, count + 1
    elseif not region and #strays <= MOST_STRAYS and not seen[pair.key.cells[row]] then
      strays[#strays + 1], seen[pair.key.cells[row]] = row, true
    end
  end
  return strays, taken, count
end

---No one column of a map need have every key: Natural Earth's ISO_A3 lacks France, and its ADM0_A3
---has another code for South Sudan. So rows that are left over may find a region that has none by
---another pair of columns, if that pair agrees with the chosen one wherever both match.
---@param pair tw.Pairing
---@param names string[] of the regions
---@return tw.Column on with the table's keys for the regions that were found so
---@return string? account of those, for a note
function pairing.completed(pair, names)
  if not pair.keys or pair.on.parts then
    return pair.on
  end
  local regions = regions_of(pair.key, pair.on)
  local strays, taken, matched = left_over(pair, regions)
  if #strays == 0 or #strays > MOST_STRAYS or matched == #names then
    return pair.on
  end
  local on = column.select(pair.on, lists.range(#names))
  on.cells = arrays.list(on.cells)
  local cells, used, found = column.packed_texts(pair.key), {}, {}
  for _, key in ipairs(without_numbers(pair.keys)) do
    local rest = column.select(key, strays)
    for _, side in ipairs(pair.sides) do
      local agrees
      for i, region in ipairs(regions_of(rest, side)) do
        local cell = cells[strays[i]]
        if region and not taken[region] and not used[cell] then
          if agrees == nil then
            local both, differing = compare(regions, regions_of(key, side))
            agrees = both >= math.max(2, math.min(10, matched / 2)) and 50 * differing <= both
          end
          if agrees then
            on.cells[region], taken[region], used[cell] = cell, true, true
            found[#found + 1] = ("%s to %s by %s"):format(
              text.quote(cell),
              text.quote(names[region]),
              side.name
            )
          end
        end
      end
    end
  end
  if #found == 0 then
    return pair.on
  end
  local shown = table.concat(found, ", ", 1, math.min(#found, 5))
  return on,
    ("%s matched by other columns: %s%s"):format(
      text.count(#found, "more key"),
      shown,
      found[6] and ", and others" or ""
    )
end

return pairing
