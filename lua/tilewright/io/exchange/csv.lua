-- The layout CSV.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local common = require("tilewright.io.exchange.common")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local lattice = require("tilewright.model.tiles.lattice")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local serialise = require("tilewright.base.serialise")
local text = require("tilewright.base.text")

local csv = {}

---In tile widths: well above any rounding, and well below the step to another cell.
local ASTRAY = 0.2

---The columns that only place the tiles.
local PLACING = { "x", "y", "tile", "col", "row", "tile_aspect", "tile_definition" }

---@param columns tw.Column[]
---@param name string
---@return (number|false)[] numbers none if there is no such column
local function numbers_in(columns, name)
  local found = column.find(columns, name)
  return found and column.numbers(found) or {}
end

---The cells that `col` and `row` name, in the rows where both are whole numbers.
---@param columns tw.Column[]
---@return table<integer, { col: integer, row: integer }>
local function cells_in(columns)
  local cols, rows, cells = column.find(columns, "col"), column.find(columns, "row"), {}
  if not (cols and rows) then
    return cells
  end
  for i = 1, #cols.cells do
    local col, row =
      math.tointeger(tonumber(cols.cells[i])), math.tointeger(tonumber(rows.cells[i]))
    if col and row and math.max(math.abs(col + 0.0), math.abs(row + 0.0)) <= 1e6 then
      cells[i] = { col = col, row = row }
    end
  end
  return cells
end

---Where most rows put the cell 0, 0. That is not always at 0, 0: a layout may have been mirrored.
---@param tiling tw.Tiling
---@param centres (tw.Point|false)[]
---@param cells table<integer, { col: integer, row: integer }>
---@return tw.Point
local function usual_origin(tiling, centres, cells)
  local votes, usual, most = { ["0 0"] = 0.5 }, { x = 0.0, y = 0.0 }, 0.0 -- 0, 0 wins a tie
  for i, centre in ipairs(centres) do
    if centre and cells[i] then
      local x, y = tiling:centre(cells[i].col, cells[i].row)
      local origin = { x = centre.x - x, y = centre.y - y }
      local key = math.floor(origin.x / ASTRAY + 0.49)
        .. " "
        .. math.floor(origin.y / ASTRAY + 0.49)
      votes[key] = (votes[key] or 0) + 1
      if votes[key] > most then
        usual, most = origin, votes[key]
      end
    end
  end
  return usual
end

---Places the rows that have only a cell, and warns of those whose cell is not at their centre.
---@param tiling tw.Tiling
---@param centres (tw.Point|false)[] which are filled in
---@param cells table<integer, { col: integer, row: integer }>
---@param key tw.Column
local function reconcile(tiling, centres, cells, key)
  local origin, keys, astray = usual_origin(tiling, centres, cells), column.texts(key), {}
  for i, centre in ipairs(centres) do
    if cells[i] then
      local x, y = tiling:centre(cells[i].col, cells[i].row)
      local named = { x = origin.x + x, y = origin.y + y }
      if not centre then
        centres[i] = named
      elseif lists.distance(centre, named) > ASTRAY then
        astray[#astray + 1] = i
      end
    end
  end
  if #astray > 0 then
    report.warn(
      "%s: col and row disagree with x and y for %s\n  x and y are used: to move a tile by col and row, empty its x and y",
      key.place(astray[1]),
      text.list(lists.pick(keys, astray), 12)
    )
  end
end

---@param columns tw.Column[]
---@param name string
---@return string|number|nil cell the first that is not empty
local function first_in(columns, name)
  for _, cell in ipairs((column.find(columns, name) or { cells = {} }).cells) do
    if cell ~= "" then
      return cell
    end
  end
end

---What the file says of its tiling.
---@param path string
---@param columns tw.Column[]
---@return table
local function stated_in(path, columns)
  local stated = { name = first_in(columns, "tile") }
  local aspect, defined = first_in(columns, "tile_aspect"), first_in(columns, "tile_definition")
  if aspect then
    stated.aspect = tonumber((tostring(aspect):gsub(",", "."))) or aspect
  end
  if defined then
    stated.definition = files.about(path .. ": its tiling", formats.parse_json, tostring(defined))
  end
  return stated
end

---@param path string
---@param columns tw.Column[]
---@param tile tw.Tiling?
---@return tw.Sheet
function csv.read(path, columns, tile)
  local key = column.find(columns, "id")
    or common.guess_key(path, columns, PLACING)
    or column.need(columns, "id", path)
  local xs, ys, cells, given =
    numbers_in(columns, "x"), numbers_in(columns, "y"), cells_in(columns), {}
  if not next(cells) then
    column.need(columns, "x", path)
    column.need(columns, "y", path)
  end
  local centres = lists.fill(#key.cells, function(row)
    local x, y = xs[row], ys[row]
    if cells[row] and not x and not y then
      return false
    elseif not (x and y) or math.max(math.abs(x), math.abs(y)) > 1e6 then
      check.fail("%s: x or y is missing, or beyond a million: correct it", key.place(row))
    end
    given[#given + 1] = { x = x, y = y }
    return given[#given]
  end)
  if #centres == 0 then
    return { places = {} }
  end
  local named = common.tiling(path, stated_in(path, columns), tile)
  local choices, likely = named and { named, named._regular } or lattice.usual(#given), nil
  if next(cells) then
    local guess = #given > 0 and lattice.find(given, choices) or choices[1]
    reconcile(guess, centres, cells, key)
    -- Tiles of different shapes may have centres that cannot tell them apart.
    local usual = (guess._definition or guess.uneven) and usual_origin(guess, centres, cells)
    if usual and math.abs(usual.x) + math.abs(usual.y) > 0.01 then
      likely = usual
    end
  end
  local tiling, places, origin = lattice.find(centres, choices, likely)
  if not places then
    check.fail(
      "%s: this is no centre of a %s tile\n  %s",
      key.place(origin),
      tiling:_title(),
      tiling.uneven and "to move a tile, change its col and row, and empty its x and y"
        or "tiles that share a side must be exactly 1 apart"
    )
  end
  return {
    tiling = tiling,
    places = places,
    origin = origin,
    columns = common.in_order(
      columns,
      key,
      (column.find(columns, "name")),
      table.concat(PLACING, " ")
    ),
  }
end

---Adds the columns that a tiling needs, if its name does not say all.
---@param lines string[]
---@param tiling tw.Tiling
local function describe_tiling(lines, tiling)
  local function add_column(name, first, others)
    for i, line in ipairs(lines) do
      lines[i] = line .. "," .. (i == 1 and name or i == 2 and first or others)
    end
  end
  if tiling.aspect ~= 1 then
    add_column("tile_aspect", text.exact(tiling.aspect), text.exact(tiling.aspect))
  end
  if tiling._definition then
    add_column("tile_definition", serialise.cell(serialise.json(tiling._definition)), "")
  end
end

---@param layout tw.Layout
---@return string
function csv.write(layout)
  local written = {} -- few coordinates are distinct
  local function rounded(value)
    written[value] = ("%.9f"):format(value):gsub("%.?0*$", ""):gsub("^%-0$", "0")
    return written[value]
  end
  local lines, ids, names, cells =
    { "id,x,y,name,tile,col,row" }, layout.map.ids, layout.map.names, layout.tiles.cells
  local holdings, kind = layout.weighted and layout:_holdings(), layout.tiles.tiling.name
  for region, main in ipairs(layout.tile_of) do
    local id = serialise.cell(ids[region])
    local name = names[region] == ids[region] and id or serialise.cell(names[region])
    for k = 1, holdings and #holdings[region] or 1 do
      local tile = cells[holdings and holdings[region][k] or main]
      local x, y = written[tile.x] or rounded(tile.x), written[tile.y] or rounded(tile.y)
      local col, row =
        written[tile.col] or rounded(tile.col), written[tile.row] or rounded(tile.row)
      lines[#lines + 1] = id
        .. ","
        .. x
        .. ","
        .. y
        .. ","
        .. name
        .. ","
        .. kind
        .. ","
        .. col
        .. ","
        .. row
    end
  end
  describe_tiling(lines, layout.tiles.tiling)
  return table.concat(lines, "\n") .. "\n"
end

return csv
