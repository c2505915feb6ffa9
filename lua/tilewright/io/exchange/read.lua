-- tw.read_layout: a layout from a file, matched to a map or with a map of its own.
local Map = require("tilewright.model.map")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local declared = require("tilewright.io.options")
local encoding = require("tilewright.io.read.encoding")
local files = require("tilewright.base.files")
local formats = require("tilewright.native.formats")
local geometry = require("tilewright.native.geometry")
local known = require("tilewright.io.formats")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local match = require("tilewright.io.exchange.match")
local repeats = require("tilewright.io.exchange.repeats")
local report = require("tilewright.base.report")
local sniff = require("tilewright.io.formats.sniff")
local source = require("tilewright.io.read.source")
local tables = require("tilewright.io.read.table")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

---What each format's reader gives: a row for each tile.
---@class tw.Sheet
---@field tiling tw.Tiling
---@field places { col: integer, row: integer }[]
---@field origin? tw.Point
---@field columns tw.Column[] the keys first, and then the names

---JSON keeps only the last member of each name.
---@param path string
---@param content string HexJSON
local function warn_of_lost_hexes(path, content)
  local _, members, keys = lists.group(formats.parse_json(content, "hexes").hexes[0] or {})
  local repeated = {}
  for k, key in ipairs(keys) do
    if #members[k] > 1 then
      repeated[#repeated + 1] = key
    end
  end
  if #repeated > 0 then
    report.warn(
      "%s: several hexes have one key, and only the last is read: %s\n  give each a key of its own",
      path,
      text.list(repeated)
    )
  end
end

---@param path string
---@param tile tw.Tiling?
---@return tw.Sheet
local function sheet_of(path, tile)
  local file = source.file(path)
  local reader = sniff.layout_reader(file)
  if reader then
    return reader(file, tile)
  end
  local content = sniff.is_zip(file) and "" or encoding.text_of(file)
  if content:find("^%s*{") then
    local json = files.about(path, formats.parse_json, content)
    if type(json.hexes) == "table" then
      warn_of_lost_hexes(path, content)
    end
    for _, format in ipairs(known.with("read_layout")) do
      if format.layout_json and format.layout_json(json) then
        return known.load(format.read_layout)(path, json, tile)
      end
    end
    check.fail("%s: this JSON holds no layout: give one as %s", path, known.names("read_layout"))
  end
  local columns = tables.read(file)
  for _, own in ipairs(columns) do
    local name = own.name:lower()
    if name == "column" and not column.find(columns, "col") then
      name = "col"
    end
    own.name = (" id x y row col name code "):find(" " .. name .. " ", 1, true) and name or own.name
  end
  -- A layout CSV counts its rows upwards, and a geofacet grid downwards.
  local kinds = column.find(columns, "tile")
  local by_centres = column.find(columns, "x")
    or kinds and lists.index(tilings.names, kinds.cells[1])
    or column.find(columns, "tile_definition")
    or not (column.find(columns, "row") and column.find(columns, "col"))
  local format = assert(known.by_extension(by_centres and "csv" or "geofacet.csv"))
  return known.load(format.read_layout)(path, columns, tile)
end

---The same cells with another aspect.
---@param sheet tw.Sheet
---@param aspect number?
---@return tw.Sheet
local function widened(sheet, aspect)
  local tiling = tilings.widened(sheet.tiling, aspect)
  local from, to, origin = sheet.tiling._stretch, tiling._stretch, sheet.origin
  return check.merge(sheet, {
    tiling = tiling,
    origin = origin and { x = origin.x * (to.x / from.x), y = origin.y * (to.y / from.y) },
  })
end

---A map with a region for each key, where its first tile is.
---@param path string
---@param sheet tw.Sheet
---@return tw.Map
---@return integer[] regions of each row
local function map_of(path, sheet)
  local regions, members = lists.group(column.texts(sheet.columns[1]))
  local firsts = lists.field(members, 1)
  local columns = lists.map(sheet.columns, function(own)
    return column.select(own, firsts)
  end)
  local shapes = geometry.shapes(lists.map(members, function(rows)
    return lists.map(lists.pick(sheet.places, rows), function(place)
      local x, y = sheet.tiling:centre(place.col, place.row)
      return lists.move(
        sheet.tiling:cell(place.col, place.row).corners,
        { x = 0, y = 0 },
        { x = x, y = y },
        1
      )
    end)
  end))
  return Map.create({
    file = path,
    _raw = shapes,
    _columns = columns,
    _key = columns[1],
    _label = columns[2] or columns[1],
    _cache = { of_tiles = true },
  }),
    regions
end

---The map's regions that have a tile. Tells of those that have none, and of tiles without a region.
---@param path string
---@param sheet tw.Sheet
---@param map tw.Map
---@param regions integer[]
---@param partial boolean?
---@return integer[]
local function housed(path, sheet, map, regions, partial)
  local has_tile, kept, lacking, extra = lists.set(regions), {}, {}, {}
  for region = 1, map.count do
    table.insert(
      has_tile[region] and kept or lacking,
      has_tile[region] and region or map.names[region]
    )
  end
  for row, region in ipairs(regions) do
    local name = sheet.columns[2] and sheet.columns[2].cells[row] or ""
    extra[#extra + 1] = region == 0 and (name ~= "" and name or sheet.columns[1].cells[row]) or nil
  end
  extra = select(3, lists.group(extra))
  if #kept == 0 or #lacking > 0 and not partial then
    local strays = extra[1]
        and ("\n  its tiles for %s match no region: correct them, or"):format(text.list(extra, 12))
      or "\n  add them, or"
    local format = "%s has no tile for %s: %s%s let --polish fit them in"
    check.fail(format, path, text.count(#lacking, "region"), text.list(lacking, 12), strays)
  elseif #extra > 0 then
    report.warn(
      "%s: left out %s that the map lacks: %s",
      path,
      text.count(#extra, "region"),
      text.list(extra, 60)
    )
  end
  return kept
end

---Reads a layout that was saved, here or by another program.
---@param path string a layout CSV, HexJSON, geofacet CSV or Tilegrams TopoJSON
---@param map? tw.Map without one, the tiles themselves are the map
---@param options? tw.ReadLayoutOptions
---@return tw.Layout
---@usage layout:save("layout.csv") tw.read_layout("layout.csv", map)
return function(path, map, options)
  check.value("tw.read_layout: the path", path, "string")
  check.value("tw.read_layout: the second argument", map, { "tw.Map" })
  options = check.options("tw.read_layout", options, declared.read_layout)
  local tile = options.tile and tilings.named(options.tile)
  local sheet = sheet_of(path, tile)
  if #sheet.places == 0 then
    check.fail("%s: it has no tiles: check how it was exported", path)
  elseif tile and tile._regular ~= sheet.tiling._regular then
    check.fail(
      "%s: its tiles are %s, not %s: leave out the tiling",
      path,
      sheet.tiling.name,
      tile.name
    )
  end
  sheet = widened(sheet, options.aspect or tile and tile.aspect ~= 1 and tile.aspect or nil)
  sheet = repeats.without_doubled_tiles(path, sheet)
  if not map or map.file == path then
    repeats.separate_keys(sheet)
  end
  local regions
  if map then
    regions = match(path, sheet, map)
  else
    map, regions = map_of(path, sheet)
  end
  local kept, position, places, owners =
    housed(path, sheet, map, regions, options.partial), {}, {}, {}
  for i, region in ipairs(kept) do
    position[region] = i
  end
  for row, region in ipairs(regions) do
    places[#places + 1], owners[#owners + 1] =
      position[region] and sheet.places[row], position[region]
  end
  local fields = { origin = sheet.origin, align = options.align }
  return layouts.from_places(
    #kept < map.count and map:select(kept) or map,
    sheet.tiling,
    places,
    owners,
    fields
  )
end
