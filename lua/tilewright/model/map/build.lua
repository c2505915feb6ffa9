-- Maps that a script describes itself.
local Map = require("tilewright.model.map")
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")

local build = {}

---@param where string
---@param rows table[]
---@param rings_of fun(row: table, place: string): tw.Point[][]
---@return tw.Map
local function from_rows(where, rows, rings_of)
  if #check.value(where .. ": the rows", rows, "table") == 0 then
    check.fail("%s needs at least one row", where)
  end
  local shapes, names = {}, {}
  for i, row in ipairs(rows) do
    local place = ("%s: row %d"):format(where, i)
    shapes[i] = rings_of(check.value(place, row, "table"), place)
    for name in pairs(row) do
      names[name] = name ~= "rings" or nil
    end
  end
  local columns = {}
  for position, name in ipairs(check.keys(names)) do
    columns[position] = column.computed(name, #rows, function(i)
      return rows[i][name]
    end)
  end
  local key = column.find(columns, "id") or column.computed("number", #rows, math.tointeger)
  local label = column.find(columns, "name") or key
  return Map.create({
    _raw = geometry.shapes(shapes),
    _columns = columns,
    _key = key,
    _label = label,
  })
end

---A planar map with a point for each row. Fields other than x and y become columns too.
---@param rows { x: number, y: number, id?: string, name?: string }[]
---@return tw.Map
---@usage tw.points({ { id = "a", x = 0, y = 0, votes = 3 }, { id = "b", x = 1, y = 2, votes = 5 } })
function build.points(rows)
  return from_rows("tw.points", rows, function(row, place)
    check.value(place .. ": x", row.x, "number")
    check.value(place .. ": y", row.y, "number")
    return { { row } }
  end)
end

---A planar map with a shape for each row. A ring is a list of { x, y } or { x =, y = }; one with
---`hole = true` is cut from the ring before it.
---@param rows { rings: table[], id?: string, name?: string }[]
---@return tw.Map
---@usage tw.polygons({ { id = "a", rings = { { { 0, 0 }, { 1, 0 }, { 0, 1 } } } } })
function build.polygons(rows)
  return from_rows("tw.polygons", rows, function(row, place)
    local rings = check.value(place .. ": rings", row.rings, "table")
    if #rings == 0 then
      check.fail("%s has no rings", place)
    end
    return lists.fill(#rings, function(r)
      local ring = { hole = check.value(place .. ": a ring", rings[r], "table").hole }
      for i, point in ipairs(rings[r]) do
        check.value(place .. ": a vertex", point, "table")
        ring[i] = {
          x = check.value(place .. ": each x", point.x or point[1], "number"),
          y = check.value(place .. ": each y", point.y or point[2], "number"),
        }
      end
      return ring[1] and ring or check.fail("%s has an empty ring", place)
    end)
  end)
end

return build
